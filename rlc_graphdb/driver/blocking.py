"""The blocking driver, session and transactions. Each is a subclass of Neo4j's that changes only how text is run."""

from __future__ import annotations

from concurrent import futures
from functools import partial
from time import monotonic
from typing import Any, TypeVar, cast

import neo4j
from neo4j._api import TelemetryAPI
from neo4j._conf import WorkspaceConfig
from neo4j._sync.config import PoolConfig
from neo4j._sync.work.transaction import TransactionBase
from neo4j.exceptions import DriverError, Neo4jError

from rlc_graphdb.driver.calls import Origin, remember
from rlc_graphdb.driver.flows import Carrier, Flow, Manner
from rlc_graphdb.driver.results import passed
from rlc_graphdb.engine import Engine
from rlc_graphdb.settings import Settings
from rlc_graphdb.sync.source import Source

_T = TypeVar("_T")

_BLOCKING = Manner(offload=lambda function: function(), wait=lambda future, seconds: futures.wait([future], seconds))


def _finish(flow: Flow[_T]) -> _T:
    value = None
    try:
        while True:
            value = flow.send(value)
    except StopIteration as stop:
        return cast(_T, stop.value)


class _Routing(TransactionBase):
    _origin: Origin
    _deadline: float | None
    _earlier: set[str]

    def run(self, query: Any, parameters: dict[str, Any] | None = None, **kwparameters: Any) -> neo4j.Result:
        if not isinstance(query, str) or self._closed_flag or self._last_error:
            return super().run(query, parameters, **kwparameters)
        origin = self._origin
        try:
            if reason := origin.engine.passes(query):
                return passed(super().run(query, parameters, **kwparameters), reason)
            if not self._results:
                # The transaction must be open before the mirror is confirmed, and its BEGIN may still be unsent.
                self._error_handling_connection.send_all()
                self._error_handling_connection.fetch_all()
            left = self._deadline and self._deadline - monotonic()
            call = origin.call(query, dict(parameters or {}, **kwparameters), left, self._earlier)
            return cast(neo4j.Result, _finish(Carrier(origin.engine, _BLOCKING, super().run, call).run()))
        finally:
            remember(self._earlier, query)


class Transaction(_Routing, neo4j.Transaction):
    pass


class ManagedTransaction(_Routing, neo4j.ManagedTransaction):
    pass


class Session(neo4j.Session):
    _origin: Origin

    def run(self, query: Any, parameters: dict[str, Any] | None = None, **kwargs: Any) -> neo4j.Result:
        text = query.text if isinstance(query, neo4j.Query) else query
        if not isinstance(text, str) or self._closed or self._transaction:
            return super().run(query, parameters, **kwargs)
        origin = self._origin
        if reason := origin.engine.passes(text):
            return passed(super().run(query, parameters, **kwargs), reason)
        if self._auto_result:
            # An error of the statement before must not be taken for one of our probe.
            cast(Any, self._auto_result)._buffer_all()
        call = origin.call(text, dict(parameters or {}, **kwargs), getattr(query, "timeout", None))
        carrier = Carrier(origin.engine, _BLOCKING, super().run, call, getattr(query, "metadata", None))
        return cast(neo4j.Result, _finish(carrier.run()))

    def _open_transaction(self, *, tx_cls: Any, timeout: float | None = None, **options: Any) -> None:
        ours = ManagedTransaction if tx_cls is neo4j.ManagedTransaction else Transaction
        super()._open_transaction(tx_cls=ours, timeout=timeout, **options)
        transaction = cast(_Routing, self._transaction)
        transaction._origin, transaction._earlier = self._origin, set()
        transaction._deadline = monotonic() + float(timeout) if timeout else None

    def _run_transaction(self, access_mode: Any, api: Any, transaction_function: Any, args: Any, kwargs: Any) -> Any:
        """`execute_query` sends its one statement through here. A read needs no BEGIN and COMMIT around it."""
        origin = self._origin
        if api is not TelemetryAPI.DRIVER or not isinstance(args[0], str) or not origin.engine.may_attempt(args[0]):
            return super()._run_transaction(access_mode, api, transaction_function, args, kwargs)
        text, parameters, transform = args
        metadata, timeout = (getattr(transaction_function, name, None) for name in ("metadata", "timeout"))
        self._config.default_access_mode = access_mode
        carrier = Carrier(origin.engine, _BLOCKING, super().run, origin.call(text, parameters, timeout), metadata)
        try:
            decision = _finish(carrier.decide())
            if decision.held:
                result = _finish(carrier.send(decision))
                transformed = transform(result)
                result._tx_end()
                return transformed
        except (DriverError, Neo4jError) as error:
            if not error.is_retryable():
                raise
            return super()._run_transaction(access_mode, api, transaction_function, args, kwargs)

        @neo4j.unit_of_work(metadata, timeout)
        def work(transaction: Any) -> Any:
            return transform(_finish(carrier.send(decision, partial(TransactionBase.run, transaction))))

        return super()._run_transaction(access_mode, api, work, (), {})


class _Wrapper(neo4j.Driver):
    """Shares the pool, the bookmarks and the life of the driver that it wraps."""

    def _wrap(self, inner: neo4j.Driver, settings: Settings) -> None:
        vars(self).update(vars(inner))
        self._inner = inner
        self._engine = Engine(Source(_own_driver(inner)), settings)

    @property
    def _closed(self) -> bool:  # type: ignore[override]
        return self._inner._closed

    def __del__(self, _unclosed_resource_warn: Any = None) -> None:
        """The wrapped driver warns if it is left open."""

    def close(self) -> None:
        self._engine.close()
        self._inner.close()

    def _session(self, session_config: Any) -> neo4j.Session:
        origin = Origin(self._engine, session_config, self._pool.pool_config.auth)
        session = Session(self._pool, session_config)  # type: ignore[no-untyped-call]
        session._origin = origin
        return session


class BoltDriver(_Wrapper, neo4j.BoltDriver):
    pass


class Neo4jDriver(_Wrapper, neo4j.Neo4jDriver):
    pass


def _own_driver(inner: Any) -> neo4j.Driver:
    """The same server and account through a pool of our own: waiting for the user's could deadlock it."""
    pool = inner._pool
    config = PoolConfig(pool.pool_config, {"max_connection_pool_size": -1})
    workspace = WorkspaceConfig({"database": inner._default_workspace_config.database})  # type: ignore[no-untyped-call]
    return cast(neo4j.Driver, type(inner)(type(pool)(pool.opener, config, workspace, pool.address), workspace))


def wrap(driver: neo4j.Driver, rlc: Settings | None = None) -> neo4j.Driver:
    """Return a driver that answers path patterns from the index. Closing it closes `driver` too."""
    if not isinstance(driver, neo4j.Driver):
        raise TypeError(f"wrap takes a neo4j.Driver, not {type(driver).__name__}")
    if not isinstance(rlc, Settings | None):
        raise TypeError(f"rlc must be an rlc_graphdb.Settings, not {type(rlc).__name__}")
    inner = driver._inner if isinstance(driver, _Wrapper) else driver
    if not isinstance(inner, neo4j.BoltDriver | neo4j.Neo4jDriver):
        return inner
    settings = rlc or Settings()
    wrapper = object.__new__(BoltDriver if isinstance(inner, neo4j.BoltDriver) else Neo4jDriver)
    wrapper._wrap(inner, settings)
    return wrapper


class GraphDatabase(neo4j.GraphDatabase):
    @classmethod
    def driver(cls, uri: str, *, rlc: Settings | None = None, **config: Any) -> neo4j.Driver:
        """Takes every argument of `neo4j.GraphDatabase.driver`, and `rlc`."""
        inner = super().driver(uri, **config)
        try:
            return wrap(inner, rlc)
        except BaseException:
            inner.close()
            raise
