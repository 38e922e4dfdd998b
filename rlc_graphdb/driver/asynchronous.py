"""The asynchronous driver, session and transactions: subclasses of Neo4j's that await the same flows.

Neo4j's driver drops its connection when a call is cancelled. So do these, wherever in a flow the cancellation comes.
"""

from __future__ import annotations

import asyncio
from contextlib import suppress
from functools import partial
from typing import Any

import neo4j

from rlc_graphdb.driver.installing import plain_factory
from rlc_graphdb.driver.statements import TransactionContext
from rlc_graphdb.driver.user_session import Flow, IoBackend
from rlc_graphdb.driver.wrapper import Wrapper
from rlc_graphdb.driver_internals import (
    AsyncTransactionBase,
    SessionHooks,
    TransactionHooks,
    blocking_twin_of_async,
    fail_transaction,
)
from rlc_graphdb.driver_internals.connections import await_input
from rlc_graphdb.settings import Settings
from rlc_graphdb.threads import Threads


async def _finish(flow: Flow[Any]) -> Any:
    try:
        pending = next(flow)
        while True:
            try:
                value = await pending
            except BaseException as error:
                pending = flow.throw(error)
            else:
                pending = flow.send(value)
    except StopIteration as stop:
        return stop.value


class _Routing(TransactionHooks, AsyncTransactionBase):
    rlc: TransactionContext
    run_natively = AsyncTransactionBase.run

    async def run(self, query: Any, parameters: dict[str, Any] | None = None, **kwparameters: Any) -> Any:
        try:
            return await self.rlc.session.io.finish(self.rlc.run(self, query, parameters, kwparameters))
        except asyncio.CancelledError as cancelled:
            await fail_transaction(self, cancelled)
            raise


class AsyncTransaction(_Routing, neo4j.AsyncTransaction):
    pass


class AsyncManagedTransaction(_Routing, neo4j.AsyncManagedTransaction):
    pass


class AsyncSession(SessionHooks, neo4j.AsyncSession):
    rlc_transaction_types = AsyncTransaction, AsyncManagedTransaction
    run_natively = neo4j.AsyncSession.run

    async def run(self, query: Any, parameters: dict[str, Any] | None = None, **kwargs: Any) -> Any:
        try:
            return await self.rlc.io.finish(self.rlc.run(self, query, parameters, kwargs))
        except asyncio.CancelledError:
            self.cancel()
            raise


class _Driver(Wrapper, neo4j.AsyncDriver):
    def rlc_wrap(self, inner: neo4j.AsyncDriver, settings: Settings) -> None:
        threads = self._threads = Threads()
        # Preloading may need the loop before the first call. A driver may also be made before any loop runs.
        with suppress(RuntimeError):
            threads.note_loop()

        def finish(flow: Flow[Any]) -> Any:
            threads.note_loop()
            return _finish(flow)

        io = IoBackend(finish, threads.offload, threads.wait, await_input, has_event_loop=True)
        connect = partial(blocking_twin_of_async, inner, threads.on_loop, plain_factory(neo4j.GraphDatabase))
        self.rlc_adopt(inner, AsyncSession, connect, io, settings)

    async def close(self) -> None:
        closing = self._threads.close(self.rlc_close)
        try:
            await self.rlc_inner.close()
        finally:
            await asyncio.shield(closing)


class AsyncBoltDriver(_Driver, neo4j.AsyncBoltDriver):
    pass


class AsyncNeo4jDriver(_Driver, neo4j.AsyncNeo4jDriver):
    pass


WRAPPERS: list[tuple[type, type]] = [
    (neo4j.AsyncBoltDriver, AsyncBoltDriver),
    (neo4j.AsyncNeo4jDriver, AsyncNeo4jDriver),
]
