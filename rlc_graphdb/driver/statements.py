"""One flow for each way of running a statement: `session.run`, `transaction.run` and `execute_query`.

The blocking and the asynchronous front end share them. Each leaves whatever is no plain statement on a sound
session to the driver, so that misuse fails in the driver's words.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable
from dataclasses import dataclass, field
from functools import partial
from time import monotonic
from typing import Any, TypeAlias

from neo4j import READ_ACCESS, Query, unit_of_work
from neo4j.exceptions import DriverError, Neo4jError

from rlc_graphdb import driver_internals as internals
from rlc_graphdb.driver.request_runner import RequestRunner
from rlc_graphdb.driver.user_session import Flow, IoBackend, UserSession
from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.calls import Call, remember
from rlc_graphdb.engine.measurement import Measurement, measure_passing
from rlc_graphdb.engine.requests import LONG_TEXT
from rlc_graphdb.engine.timeline import Timeline

Run: TypeAlias = Callable[..., Any]


class SessionContext:
    """A session's part in each of its calls. Made before the session, which wraps the credentials in its `config`."""

    def __init__(self, engine: Engine, io: IoBackend, config: Any, own_auth: Any) -> None:
        self.engine, self.io, self._config = engine, io, config
        name = None if config.auth is None else _user_of(config.auth)
        self._user = None if name and name == _user_of(own_auth) else name
        self._bookmarks: Collection[str] = ()
        self.keeps_bookmarks = False
        """Set for a read that may be stale. Its own bookmark would bar the next one from being so."""
        self._arrived: float | None = None
        """`execute_query` was called at this time, and its statement has yet to be measured."""
        self._ending: list[Measurement] | None = None
        """These measurements end when the present call returns."""

    def call(
        self, text: str, parameters: dict[str, Any], timeout: float | None, metadata: object, arrived: float
    ) -> Call:
        config, timeline = self._config, Timeline(arrived)
        who = config.database, self._user, bool(config.impersonated_user)
        return Call(text, parameters, *who, timeout, None, self._bookmarks, metadata=metadata, timeline=timeline)

    def take_arrival(self) -> float:
        """Return the time from which the next statement is measured."""
        arrived, self._arrived = self._arrived, None
        return arrived or monotonic()

    def runner(self, user: UserSession) -> RequestRunner:
        return RequestRunner(self.engine, user, self._end)

    def passed(self, run: Run, text: str, reason: str) -> Flow[Any]:
        """Run a statement that needs no engine."""
        measurement = measure_passing(self.engine.counters, text, reason, self.take_arrival())
        try:
            result = yield run()
        except BaseException as error:
            measurement.end(error)
            raise
        internals.add_report(result, {"route": "database", "reason": reason})
        internals.watch(result, partial(self._end, measurement), measurement.end)
        return result

    def _end(self, measurement: Measurement) -> None:
        if self._ending is None:
            measurement.end()
        else:
            self._ending.append(measurement)

    def _measured_whole(self, flow: Flow[Any]) -> Flow[Any]:
        """A statement whose summary comes within the flow is measured to its end, since a commit may follow."""
        ending = self._ending = list[Measurement]()
        try:
            return (yield from flow)
        except BaseException as error:
            for measurement in ending:
                measurement.end(error)
            raise
        finally:
            self._ending = None
            for measurement in ending:
                measurement.end()

    def run(self, session: Any, query: Any, parameters: Any, more: dict[str, Any]) -> Flow[Any]:
        native, text = session.run_natively, query.text if isinstance(query, Query) else query
        if not isinstance(text, str) or internals.is_closed(session) or internals.open_transaction_of(session):
            return (yield native(query, parameters, **more))
        if reason := self.engine.passes(text):
            self.keeps_bookmarks = False
            return (yield from self.passed(lambda: native(query, parameters, **more), text, reason))
        if unread := internals.unread_result_of(session):
            # An error of the statement before must not be taken for one of our probe.
            yield internals.fetch_all(unread)
        runner = yield from self._runner(session, text, dict(parameters or {}, **more), query)
        try:
            return (yield from self._measured_whole(runner.result()))
        except BaseException:
            # The driver ends a transaction of ours that the server has failed. Any other ends with its connection.
            if internals.open_transaction_of(session):
                internals.drop_connection(session)
            raise

    def execute_query(self, session: Any, managed: Run, work: Any, args: Any) -> Flow[Any]:
        self._arrived = monotonic()
        return self._measured_whole(self._execute_query(session, managed, work, args))

    def _execute_query(self, session: Any, managed: Run, work: Any, args: Any) -> Flow[Any]:
        """A read needs no BEGIN and COMMIT around it, so where we go first it is an auto-commit statement."""
        text, parameters, transform = args
        call = self.call(text, parameters, None, getattr(work, "metadata", None), monotonic())
        if not (yield from self._may_run_again(call)) or self.engine.sends_first(call):
            return (yield managed(work, args, {}))
        runner = yield from self._runner(session, text, parameters, work)
        try:
            decisions = [(yield from runner.decide())]
            # It is ended even if no transaction can be opened for it.
            assert decisions[0].measurement
            self._end(decisions[0].measurement)
            if decisions[0].held:
                result = yield from runner.finish(decisions[0])
                transformed = yield transform(result)
                yield internals.put_out_of_scope(result)
                return transformed
        except (DriverError, Neo4jError) as error:
            if not error.is_retryable():
                raise
            return (yield managed(work, args, {}))

        def send(transaction: Any) -> Flow[Any]:
            """A retry is routed anew: the mirror may have come since, and the failure has been seen."""
            self.keeps_bookmarks = self.engine.accepts_staleness
            if not decisions:
                return (yield work(transaction, *args))
            runner.user.transaction = transaction
            return (yield transform((yield from runner.send(decisions.pop()))))

        configured = unit_of_work(runner.user.metadata, runner.user.call.timeout_left())
        return (yield managed(configured(lambda opened: self.io.finish(send(opened))), (), {}))

    def open_transaction(
        self, session: Any, native: Run, timeout: float | None, access_mode: str, metadata: object
    ) -> Flow[None]:
        began = monotonic()
        yield native()
        yield from self._note_bookmarks(session)
        member = internals.member_of(session) if access_mode == READ_ACCESS else None
        internals.open_transaction_of(session).rlc = TransactionContext(self, began, timeout, member, metadata)

    def _runner(self, session: Any, text: str, parameters: dict[str, Any], options: Any) -> Flow[RequestRunner]:
        """`options` is a `Query` or a unit of work, if it has `metadata` and a `timeout`."""
        arrived = self.take_arrival()
        yield from self._note_bookmarks(session)
        metadata = getattr(options, "metadata", None)
        call = self.call(text, parameters, getattr(options, "timeout", None), metadata, arrived)
        self.keeps_bookmarks = self.engine.accepts_staleness and (yield from self._may_run_again(call))
        reads = self._config.default_access_mode == READ_ACCESS
        return self.runner(UserSession(self.io, call, session, None, metadata, reads))

    def _note_bookmarks(self, session: Any) -> Flow[None]:
        """This is called before a statement, and at the start of a transaction."""
        if self.engine.accepts_staleness:
            self._bookmarks = tuple((yield internals.bookmarks_of(session)))
            self.keeps_bookmarks = False

    def _may_run_again(self, call: Call) -> Flow[bool]:
        ask = partial(self.engine.may_run_again, call)
        return bool((yield self.io.offload(ask)) if self.io.has_event_loop and len(call.text) > LONG_TEXT else ask())


@dataclass(slots=True)
class TransactionContext:
    session: SessionContext
    began: float
    timeout: float | None
    member: Hashable
    metadata: object
    earlier: set[str] = field(default_factory=set)

    def run(self, transaction: Any, query: Any, parameters: Any, more: dict[str, Any]) -> Flow[Any]:
        native, engine = transaction.run_natively, self.session.engine
        if not isinstance(query, str) or internals.has_ended(transaction):
            return (yield native(query, parameters, **more))
        try:
            if reason := engine.passes(query):
                return (yield from self.session.passed(lambda: native(query, parameters, **more), query, reason))
            age, arrived = monotonic() - self.began, self.session.take_arrival()
            timeout = self.timeout and float(self.timeout) - age
            call = self.session.call(query, dict(parameters or {}, **more), timeout, self.metadata, arrived)
            call.earlier, call.age, call.member = self.earlier, age, self.member
            if not engine.sends_first(call):
                # The transaction must be open before the mirror is confirmed.
                yield from internals.send_begin(transaction)
                call.note_transaction_opened()
            user = UserSession(self.session.io, call, transaction=transaction, in_read_mode=self.member is not None)
            return (yield from self.session.runner(user).result())
        finally:
            remember(self.earlier, query)


def _user_of(auth: Any) -> str:
    """The user's name, where the server checks it against a password."""
    if isinstance(auth, tuple):
        return str(auth[0]) if len(auth) == 2 else ""
    is_basic = getattr(auth, "scheme", None) == "basic" and not getattr(auth, "realm", None)
    return str(getattr(auth, "principal", "")) if is_basic else ""
