"""One process's event loop: accepts clients until it is told to drain."""

from __future__ import annotations

import asyncio
import signal
import socket
import sys
from collections.abc import Callable
from contextlib import suppress
from time import monotonic
from typing import Any

from rlc_graphdb.engine import Engine
from rlc_graphdb.gateway.cluster import Cluster
from rlc_graphdb.gateway.connection import ClientSide, Shared
from rlc_graphdb.gateway.options import Options
from rlc_graphdb.server.pool import Server

# For how long a thread that exports may keep the loop from running. Python's default is ten times that.
_SWITCH_SECONDS = 0.0005
BACKLOG = 2048


def run_loop(main: Callable[[], Any]) -> None:
    factory: Any = None
    with suppress(ImportError):
        import uvloop

        factory = uvloop.new_event_loop
    with asyncio.Runner(loop_factory=factory) as runner:
        runner.run(main())


class Worker:
    def __init__(self, options: Options, listener: socket.socket) -> None:
        self._listener = listener
        upstream = options.upstream
        cluster = None if upstream.routing is None else Cluster(upstream)
        engine = Engine(Server(cluster.driver if cluster else upstream.driver), options.settings)
        engine.preload()
        self._shared = Shared(options, engine, upstream.context(), cluster)
        self._told_to_end = False

    @property
    def is_ending(self) -> bool:
        return self._told_to_end

    def report(self) -> list[dict[str, Any]]:
        engine, servers = self._shared.engine, self._shared.servers()
        state = {"mirrors": engine.databases.status(), "is_warm": engine.is_warm, "servers": servers}
        return [engine.counters.report() | state]

    def end(self, *_: object) -> None:
        """Any thread may call this, and so may a signal."""
        self._told_to_end = True

    def run(self) -> None:
        sys.setswitchinterval(_SWITCH_SECONDS)
        for number in signal.SIGTERM, signal.SIGINT:
            signal.signal(number, self.end)
        run_loop(self._serve)

    async def _serve(self) -> None:
        shared, options = self._shared, self._shared.options
        tls: dict[str, Any] = {}
        if context := options.context():
            tls = {"ssl": context, "ssl_handshake_timeout": options.login_seconds}
        loop = asyncio.get_running_loop()
        server = await loop.create_server(lambda: ClientSide(shared), sock=self._listener, backlog=BACKLOG, **tls)
        await self._serve_while(lambda: not self._told_to_end)
        server.close()
        shared.draining, deadline = True, monotonic() + options.drain_seconds
        await self._serve_while(lambda: bool(shared.connections) and monotonic() < deadline)
        for connection in list(shared.connections):
            connection.close()
        await shared.threads.close(shared.engine.close)

    async def _serve_while(self, condition: Callable[[], bool]) -> None:
        while condition():
            await asyncio.sleep(0.1)
            for connection in list(self._shared.connections) if self._shared.draining else ():
                connection.flush()
