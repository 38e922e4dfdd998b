"""What a blocking and an asynchronous wrapper have in common."""

from __future__ import annotations

from collections.abc import Callable
from operator import attrgetter
from typing import Any

import neo4j

from rlc_graphdb.driver.calls import Origin
from rlc_graphdb.driver.flows import Manner
from rlc_graphdb.engine import Engine
from rlc_graphdb.settings import Settings
from rlc_graphdb.sync.source import Source


class Wrapper:
    """Shares the pool, the bookmarks and the life of the driver that it wraps."""

    _session_type: Any
    _closed: Any = property(attrgetter("_inner._closed"))

    def _adopt(self, inner: Any, connect: Callable[[], neo4j.Driver], manner: Manner, settings: Settings) -> None:
        vars(self).update(vars(inner))
        self._inner, self._manner = inner, manner
        self._engine = Engine(Source(connect), settings)

    def __del__(self, _unclosed_resource_warn: Any = None) -> None:
        """The wrapped driver warns if it is left open."""

    def _session(self, session_config: Any) -> Any:
        pool = self._inner._pool
        origin = Origin(self._engine, self._manner, session_config, pool.pool_config.auth)
        session = self._session_type(pool, session_config)
        session._origin = origin
        return session
