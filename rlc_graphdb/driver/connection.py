"""Our own connection: the user's server and account, through a blocking pool of our own.

Waiting for the user's pool could deadlock it.
"""

from __future__ import annotations

import inspect
from functools import partial
from typing import Any, cast
from urllib.parse import urlencode

import neo4j
from neo4j._async.auth_management import AsyncStaticAuthManager
from neo4j._conf import WorkspaceConfig
from neo4j._sync.config import PoolConfig
from neo4j.auth_management import AuthManager
from neo4j.exceptions import Neo4jError

from rlc_graphdb.threads import Threads

_UNBOUNDED = {"max_connection_pool_size": -1}


def beside_blocking(inner: Any) -> neo4j.Driver:
    pool = inner._pool
    config = PoolConfig(pool.pool_config, _UNBOUNDED)
    workspace = WorkspaceConfig({"database": inner._default_workspace_config.database})  # type: ignore[no-untyped-call]
    return cast(neo4j.Driver, type(inner)(type(pool)(pool.opener, config, workspace, pool.address), workspace))


def beside_asynchronous(inner: Any, threads: Threads) -> neo4j.Driver:
    """The application's auth manager, resolver and certificate provider are called on its event loop."""
    theirs = inner._pool.pool_config
    config: dict[str, Any] = {key: value for key, value in theirs.items() if value is not None}
    config |= _UNBOUNDED
    is_static = type(theirs.auth) is AsyncStaticAuthManager
    config["auth"] = theirs.auth._auth if is_static else _LoopAuth(theirs.auth, threads)
    if theirs.resolver:
        config["resolver"] = partial(threads.on_loop, theirs.resolver)
    config.pop("client_certificate", None)
    own = neo4j.GraphDatabase.driver(_uri_of(inner), database=inner._default_workspace_config.database, **config)
    if theirs.client_certificate:
        # A provider hands each certificate out once, so both pools must use the one context that holds it.
        own._pool.pool_config.get_ssl_context = partial(threads.on_loop, theirs.get_ssl_context)
    return own


def _uri_of(inner: Any) -> str:
    """TLS is left out: by now it stands in the configuration."""
    pool = inner._pool
    if isinstance(inner, neo4j.AsyncBoltDriver):
        return f"bolt://{pool.address}"
    context = inspect.getclosurevars(pool.opener).nonlocals["routing_context"]
    return f"neo4j://{pool.address}?{urlencode({key: value for key, value in context.items() if key != 'address'})}"


class _LoopAuth(AuthManager):
    def __init__(self, manager: Any, threads: Threads) -> None:
        self._manager, self._threads = manager, threads

    def get_auth(self) -> Any:
        return self._threads.on_loop(self._manager.get_auth)

    def handle_security_exception(self, auth: Any, error: Neo4jError) -> bool:
        return bool(self._threads.on_loop(self._manager.handle_security_exception, auth, error))
