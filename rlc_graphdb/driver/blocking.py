"""The blocking driver, session and transactions. Each is a subclass of Neo4j's that changes only how text is run."""

from __future__ import annotations

from concurrent import futures
from functools import partial
from typing import Any

import neo4j

from rlc_graphdb.driver import statements
from rlc_graphdb.driver.user_session import Flow, IoBackend
from rlc_graphdb.driver.wrapper import Wrapper
from rlc_graphdb.driver_internals import SessionHooks, TransactionBase, TransactionHooks, blocking_twin
from rlc_graphdb.driver_internals.connections import wait_for_input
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
        if cause and left and left.tb_frame.f_globals is vars(statements):
            raise cause from None
        raise


_BLOCKING = IoBackend(
    _finish, lambda function: function(), lambda future, seconds: futures.wait([future], seconds), wait_for_input
)


class _Routing(TransactionHooks, TransactionBase):
    rlc: statements.TransactionContext
    run_natively = TransactionBase.run

    def run(self, query: Any, parameters: dict[str, Any] | None = None, **kwparameters: Any) -> Any:
        return _finish(self.rlc.run(self, query, parameters, kwparameters))


class Transaction(_Routing, neo4j.Transaction):
    pass


class ManagedTransaction(_Routing, neo4j.ManagedTransaction):
    pass


class Session(SessionHooks, neo4j.Session):
    rlc_transaction_types = Transaction, ManagedTransaction
    run_natively = neo4j.Session.run

    def run(self, query: Any, parameters: dict[str, Any] | None = None, **kwargs: Any) -> Any:
        return _finish(self.rlc.run(self, query, parameters, kwargs))


class _Driver(Wrapper, neo4j.Driver):
    def rlc_wrap(self, inner: neo4j.Driver, settings: Settings) -> None:
        self.rlc_adopt(inner, Session, partial(blocking_twin, inner), _BLOCKING, settings)

    def close(self) -> None:
        self.rlc_close()
        self.rlc_inner.close()


class BoltDriver(_Driver, neo4j.BoltDriver):
    pass


class Neo4jDriver(_Driver, neo4j.Neo4jDriver):
    pass


WRAPPERS: list[tuple[type, type]] = [(neo4j.BoltDriver, BoltDriver), (neo4j.Neo4jDriver, Neo4jDriver)]
