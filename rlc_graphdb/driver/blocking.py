"""The blocking driver, session and transactions. Each is a subclass of Neo4j's that changes only how text is run."""

from __future__ import annotations

from concurrent import futures
from functools import partial
from typing import Any

import neo4j
from neo4j._sync.work.transaction import TransactionBase

from rlc_graphdb.driver import ways
from rlc_graphdb.driver.calls import Origin
from rlc_graphdb.driver.connection import beside_blocking
from rlc_graphdb.driver.flows import Flow, Manner
from rlc_graphdb.driver.wrapper import Wrapper
from rlc_graphdb.settings import Settings


def _finish(flow: Flow[Any]) -> Any:
    value = None
    try:
        while True:
            value = flow.send(value)
    except StopIteration as stop:
        return stop.value
    except RuntimeError as error:
        # A result transformer such as `next` may raise StopIteration, which Python replaces as it leaves a flow.
        cause = error.__cause__
        left = cause.__traceback__ if isinstance(cause, StopIteration) else None
        if cause and left and left.tb_frame.f_globals is vars(ways):
            raise cause from None
        raise


_BLOCKING = Manner(_finish, lambda function: function(), lambda future, seconds: futures.wait([future], seconds))


class _Routing(TransactionBase):
    _run_natively = TransactionBase.run

    def run(self, query: Any, parameters: dict[str, Any] | None = None, **kwparameters: Any) -> Any:
        return _finish(ways.run_in_transaction(self, super().run, query, parameters, kwparameters))


class Transaction(_Routing, neo4j.Transaction):
    pass


class ManagedTransaction(_Routing, neo4j.ManagedTransaction):
    pass


class Session(neo4j.Session):
    _origin: Origin

    def run(self, query: Any, parameters: dict[str, Any] | None = None, **kwargs: Any) -> Any:
        return _finish(ways.run_in_session(self, super().run, query, parameters, kwargs))

    def _open_transaction(self, *, tx_cls: Any, timeout: float | None = None, **options: Any) -> None:
        options["tx_cls"] = ManagedTransaction if tx_cls is neo4j.ManagedTransaction else Transaction
        _finish(ways.open_transaction(self, super()._open_transaction, timeout, options))

    def _update_bookmark(self, bookmark: Any) -> None:
        if not self._origin.keeps_bookmarks:
            super()._update_bookmark(bookmark)  # type: ignore[no-untyped-call]

    def _run_transaction(self, access_mode: Any, api: Any, transaction_function: Any, args: Any, kwargs: Any) -> Any:
        native = super()._run_transaction
        if ways.is_execute_query(api, args):
            return _finish(ways.execute_query(self, native, super().run, access_mode, transaction_function, args))
        return native(access_mode, api, transaction_function, args, kwargs)


class _Driver(Wrapper, neo4j.Driver):
    _session_type = Session

    def _wrap(self, inner: neo4j.Driver, settings: Settings) -> None:
        self._adopt(inner, partial(beside_blocking, inner), _BLOCKING, settings)

    def close(self) -> None:
        self._engine.close()
        self._inner.close()


class BoltDriver(_Driver, neo4j.BoltDriver):
    pass


class Neo4jDriver(_Driver, neo4j.Neo4jDriver):
    pass
