"""What a blocking and an asynchronous wrapper have in common."""

from __future__ import annotations

from collections.abc import Callable
from typing import Any

import neo4j

from rlc_graphdb.driver.publishing import PUBLISHER
from rlc_graphdb.driver.statements import SessionContext
from rlc_graphdb.driver.user_session import IoBackend
from rlc_graphdb.driver_internals import DriverHooks
from rlc_graphdb.engine import Engine
from rlc_graphdb.server.pool import Server
from rlc_graphdb.settings import Settings


class Wrapper(DriverHooks):
    def rlc_adopt(
        self, inner: Any, session_type: Any, connect: Callable[[], neo4j.Driver], io: IoBackend, settings: Settings
    ) -> None:
        vars(self).update(vars(inner))
        engine = self.rlc_engine = Engine(Server(connect), settings)
        PUBLISHER.add(engine)

        def session(pool: Any, config: Any, own_auth: Any) -> Any:
            context = SessionContext(engine, io, config, own_auth)
            made = session_type(pool, config)
            made.rlc = context
            return made

        self.rlc_inner, self.rlc_session = inner, session

    def rlc_close(self) -> None:
        self.rlc_engine.close()
        PUBLISHER.note_closed()
