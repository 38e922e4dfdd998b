"""Carries the engine's requests out on a session or transaction of the driver, and presents the result as the user's.

A flow yields the outcome of each call that may do I/O, and is sent its value. A blocking front end sends it straight
back, and an asynchronous one awaits it first.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping
from contextlib import nullcontext
from dataclasses import dataclass
from functools import partial
from time import monotonic
from typing import Any, TypeAlias, TypeVar

from neo4j import Query
from neo4j.exceptions import Neo4jError

from rlc_graphdb import driver_internals as internals
from rlc_graphdb.driver_internals import connections
from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.calls import REFUSAL_CODE, Call, Decision
from rlc_graphdb.engine.parameters import is_large
from rlc_graphdb.engine.requests import Begin, Check, FrontEndRequest, Offload, Probe, Rollback, Wait
from rlc_graphdb.server.errors import is_exhausted
from rlc_graphdb.server.reads import Explained, Read
from rlc_native.budget import OutOfTime

_T = TypeVar("_T")
Flow: TypeAlias = Generator[Any, Any, _T]
Run: TypeAlias = Callable[..., Any]

_MOST_HELD_ROWS = 1000


@dataclass(frozen=True, slots=True)
class IoBackend:
    """How a front end waits."""

    finish: Callable[[Flow[Any]], Any]
    offload: Callable[[Callable[[], Any]], Any]
    wait: Callable[[Any, float], Any]
    wait_for_input: Callable[[Any, float], Any]
    has_event_loop: bool = False


@dataclass(slots=True)
class RequestRunner:
    """For one statement. It runs in the `session`, or else in the user's open `transaction`."""

    engine: Engine
    io: IoBackend
    call: Call
    session: Any = None
    transaction: Any = None
    metadata: dict[str, Any] | None = None
    in_read_mode: bool = False
    _held: Any = None
    _opened: Any = None

    def result(self) -> Flow[Any]:
        return (yield from self.finish((yield from self.decide())))

    def finish(self, decision: Decision) -> Flow[Any]:
        """`send`, and end a transaction that was opened for it. A read whose rows are still coming streams on."""
        if decision.commits and decision.held and internals.is_open(self._held):
            internals.leave_to_session(self.session, self._held)
            decision.commits = False
        result = yield from self.send(decision)
        if decision.commits:
            yield internals.fetch_all(result)
            internals.metadata_of(result)["bookmark"] = yield internals.commit_keeping_results(self._opened)
        return result

    def decide(self) -> Flow[Decision]:
        try:
            decision = yield from self.engine.decide(self.call, self._carry_out, self.io.has_event_loop)
        except KeyboardInterrupt:
            # Otherwise the driver would wait for what we have sent, as it closes the session.
            if self.session:
                internals.drop_connection(self.session)
            elif internals.is_awaiting_responses(self.transaction):
                internals.cancel_transaction(self.transaction)
            raise
        if not decision.held:
            yield from self._drop_held()
        if decision.refusal:
            raise internals.server_error(REFUSAL_CODE, decision.refusal)
        return decision

    def send(self, decision: Decision, transaction: Any = None) -> Flow[Any]:
        """Return the result of the decision, which is sent in the `transaction` if one has been opened for it."""
        call, result = self.call, self._held
        note_failure = partial(_note_failure, decision, monotonic())
        if not decision.held:
            self.transaction = transaction or self.transaction
            try:
                result = yield from self._start(*decision.statement_for(call), call.timeout_left())
            except BaseException as error:
                note_failure(error)
                counted(self.engine, call.text, decision.route, decision.reason, call.began)()
                raise
        internals.add_report(result, decision.report())
        metadata = internals.metadata_of(result)
        if decision.rewritten:
            metadata["query"], metadata["parameters"] = call.text, call.parameters
        note_end = counted(self.engine, call.text, decision.route, decision.reason, call.began)

        def on_summary() -> None:
            decision.note_summary(metadata, call.text)
            note_end()

        def on_error(error: BaseException) -> None:
            note_failure(error)
            note_end()

        internals.watch(result, on_summary, on_error)
        return result

    def _carry_out(self, request: FrontEndRequest) -> Flow[Any]:
        if isinstance(request, Offload):
            return (yield self.io.offload(request.function))
        yield from self._drop_held()
        if isinstance(request, Wait):
            return (yield self.io.wait(request.future, request.seconds))
        if isinstance(request, Begin):
            with internals.holding_begin_back(self.session) if request.may_wait else nullcontext():
                self._opened = yield self.session.begin_transaction(self.metadata, self.call.timeout_left())
            return Read(None, None, None, self._opened.rlc.member)
        if isinstance(request, Rollback):
            opened, self._opened = self._opened, None
            return (yield opened.rollback()) if opened else None
        if isinstance(request, Probe):
            return (yield from self._probe(request))
        result = yield from self._start(request.text, request.parameters, self.call.timeout_left())
        if isinstance(request, Check):
            yield from internals.fetch_first_batch(result, 0)
            return Explained.of(internals.metadata_of(result)["fields"], (yield result.consume()).plan)
        yield from internals.fetch_first_batch(result, _MOST_HELD_ROWS)
        self._held = result
        return self._read_of(result, internals.rows_held_by(result))

    def _probe(self, probe: Probe) -> Flow[Read]:
        end = monotonic() + probe.timeout
        result = yield from self._start(probe.text, probe.parameters, probe.timeout)
        connection = connections.connection_of(result)
        has_input = None if probe.is_fatal else lambda: self.io.wait_for_input(connection, end - monotonic())
        if self.io.has_event_loop:
            connections.decode_in_threads(connection, self.io.offload)
        try:
            is_in_time = yield from internals.fetch_first_batch(result, 1, has_input)
        finally:
            connections.decode_as_usual(connection)
        if not is_in_time:
            yield from connections.interrupt(connection)
            yield connection.fetch_all()
            yield internals.detach(result)
            raise OutOfTime
        return self._read_of(result, (yield result.single(strict=True))[0])

    def _read_of(self, result: Any, value: Any) -> Read:
        database, bookmark, member = internals.position_of(result)
        return Read(value, database, bookmark, member if self.in_read_mode else None, is_open=internals.is_open(result))

    def _start(self, text: str, parameters: Mapping[str, Any], timeout: float | None) -> Flow[Any]:
        transaction = self._opened or self.transaction
        if self.io.has_event_loop and is_large(parameters):
            connection = yield from internals.connection_for(transaction or self.session)
            connections.encode_in_a_thread(connection, self.io.offload)
        if transaction:
            return (yield transaction.run_natively(text, parameters))
        is_bare = timeout is None and self.metadata is None
        return (yield self.session.run_natively(text if is_bare else Query(text, self.metadata, timeout), parameters))

    def _drop_held(self) -> Flow[None]:
        held, self._held = self._held, None
        if held is not None:
            try:
                yield held.consume()
            except Neo4jError:
                return


def counted(engine: Engine, text: str, route: str, reason: str, began: float) -> Callable[..., None]:
    """Count a statement, and return what is to be called at its end."""
    counters = engine.counters
    counters.note_start(route)
    return lambda *_: counters.note_end(text, route, reason, monotonic() - began)


def _note_failure(decision: Decision, began: float, error: BaseException) -> None:
    """A statement that runs out of time or memory, or that its user gives up, is the best evidence of all."""
    if decision.note_time and (is_exhausted(error) or not isinstance(error, Exception)):
        decision.note_time(monotonic() - began, True)
