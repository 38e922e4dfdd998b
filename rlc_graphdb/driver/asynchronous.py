"""The asynchronous driver, session and transactions: subclasses of Neo4j's that await the same flows.

Neo4j's driver drops its connection when a call is cancelled. So do these, wherever in a flow the cancellation comes.
"""

from __future__ import annotations

import asyncio
from functools import partial
from typing import Any

import neo4j
from neo4j._async.work.transaction import AsyncTransactionBase

from rlc_graphdb.driver import ways
from rlc_graphdb.driver.calls import Origin
from rlc_graphdb.driver.connection import beside_asynchronous
from rlc_graphdb.driver.flows import Flow, Manner
from rlc_graphdb.driver.wrapper import Wrapper
from rlc_graphdb.engine.carrying import LONG_TEXT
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


class _Routing(AsyncTransactionBase):
    _run_natively = AsyncTransactionBase.run

    async def run(self, query: Any, parameters: dict[str, Any] | None = None, **kwparameters: Any) -> Any:
        try:
            return await _finish(ways.run_in_transaction(self, super().run, query, parameters, kwparameters))
        except asyncio.CancelledError as cancelled:
            await self._error_handler(cancelled)  # type: ignore[no-untyped-call]
            raise


class AsyncTransaction(_Routing, neo4j.AsyncTransaction):
    pass


class AsyncManagedTransaction(_Routing, neo4j.AsyncManagedTransaction):
    pass


class AsyncSession(neo4j.AsyncSession):
    _origin: Origin

    async def run(self, query: Any, parameters: dict[str, Any] | None = None, **kwargs: Any) -> Any:
        try:
            return await _finish(ways.run_in_session(self, super().run, query, parameters, kwargs))
        except asyncio.CancelledError:
            self.cancel()
            raise

    async def _open_transaction(self, *, tx_cls: Any, timeout: float | None = None, **options: Any) -> None:
        options["tx_cls"] = AsyncManagedTransaction if tx_cls is neo4j.AsyncManagedTransaction else AsyncTransaction
        await _finish(ways.open_transaction(self, super()._open_transaction, timeout, options))

    async def _update_bookmark(self, bookmark: Any) -> None:
        if not self._origin.keeps_bookmarks:
            await super()._update_bookmark(bookmark)  # type: ignore[no-untyped-call]

    async def _run_transaction(
        self, access_mode: Any, api: Any, transaction_function: Any, args: Any, kwargs: Any
    ) -> Any:
        native = super()._run_transaction
        if ways.is_execute_query(api, args):
            return await _finish(ways.execute_query(self, native, super().run, access_mode, transaction_function, args))
        return await native(access_mode, api, transaction_function, args, kwargs)


class _Driver(Wrapper, neo4j.AsyncDriver):
    _session_type = AsyncSession

    def _wrap(self, inner: neo4j.AsyncDriver, settings: Settings) -> None:
        threads = self._threads = Threads()
        manner = Manner(_finish, threads.offload, threads.wait, LONG_TEXT)
        self._adopt(inner, partial(beside_asynchronous, inner, threads), manner, settings)

    async def close(self) -> None:
        closing = self._threads.close(self._engine.close)
        try:
            await self._inner.close()
        finally:
            await asyncio.shield(closing)


class AsyncBoltDriver(_Driver, neo4j.AsyncBoltDriver):
    pass


class AsyncNeo4jDriver(_Driver, neo4j.AsyncNeo4jDriver):
    pass
