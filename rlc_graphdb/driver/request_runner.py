"""Carries the engine's requests out on a session or transaction of the driver, and presents the result as the user's.

A flow yields the outcome of each call that may do I/O, and is sent its value. A blocking front end sends it straight
back, and an asynchronous one awaits it first.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Mapping
from concurrent.futures import Future
from contextlib import nullcontext
from dataclasses import dataclass, field
from functools import partial
from time import monotonic
from typing import Any, TypeAlias, TypeVar

from neo4j import Query
from neo4j.exceptions import Neo4jError

from rlc_graphdb import driver_internals as internals
from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.calls import REFUSAL_CODE, Call, Decision
from rlc_graphdb.engine.requests import Begin, Check, FrontEndRequest, Offload, Probe, Rollback, Wait
from rlc_graphdb.server.errors import is_exhausted
from rlc_graphdb.server.reads import Explained, Read

_T = TypeVar("_T")
Flow: TypeAlias = Generator[Any, Any, _T]
Run: TypeAlias = Callable[..., Any]

_MOST_HELD_ROWS = 1000


@dataclass(frozen=True, slots=True)
class IoBackend:
    """How a front end waits."""

    finish: Callable[[Flow[Any]], Any]
    offload: Callable[[Callable[[], Any]], Any]
    wait: Callable[[Future[Any], float], Any]
    has_event_loop: bool = False


@dataclass(slots=True)
class RequestRunner:
    """For one statement. `run` is the driver's own `run` of the `session`, or of its open transaction."""

    engine: Engine
    io: IoBackend
    call: Call
    run: Run
    session: Any = None
    metadata: dict[str, Any] | None = None
    in_read_mode: bool = False
    began: float = field(default_factory=monotonic)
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
        decision = yield from self.engine.decide(self.call, self._carry_out, self.io.has_event_loop)
        if not decision.held:
            yield from self._drop_held()
        if decision.refusal:
            raise internals.server_error(REFUSAL_CODE, decision.refusal)
        return decision

    def send(self, decision: Decision, run: Run | None = None) -> Flow[Any]:
        """Return the result of the decision. `run` is that of a transaction that was opened for it."""
        call, result = self.call, self._held
        note_failure = partial(_note_failure, decision, monotonic())
        if not decision.held:
            text, parameters = decision.statement_for(call)
            try:
                result = yield (run(text, parameters) if run else self._start(text, parameters, call.timeout))
            except BaseException as error:
                note_failure(error)
                counted(self.engine, call.text, decision.route, decision.reason, self.began)()
                raise
        internals.add_report(result, decision.report())
        metadata = internals.metadata_of(result)
        if decision.rewritten:
            metadata["query"], metadata["parameters"] = call.text, call.parameters
        note_end = counted(self.engine, call.text, decision.route, decision.reason, self.began)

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
                self._opened = yield self.session.begin_transaction(self.metadata, self.call.timeout)
            return Read(None, None, None, self._opened.rlc.member)
        if isinstance(request, Rollback):
            opened, self._opened = self._opened, None
            return (yield opened.rollback()) if opened else None
        if isinstance(request, Check):
            result = yield self._start(request.text, request.parameters, self.call.timeout)
            yield from internals.fetch_first_batch(result, 0)
            return Explained.of(internals.metadata_of(result)["fields"], (yield result.consume()).plan)
        is_probe = isinstance(request, Probe)
        result = yield self._start(
            request.text, request.parameters, request.timeout if isinstance(request, Probe) else self.call.timeout
        )
        value = yield from internals.fetch_first_batch(result, _MOST_HELD_ROWS)
        if is_probe:
            value = (yield result.single(strict=True))[0]
        else:
            self._held = result
        database, bookmark, member = internals.position_of(result)
        return Read(value, database, bookmark, member if self.in_read_mode else None)

    def _start(self, text: str, parameters: Mapping[str, Any], timeout: float | None) -> Any:
        if self._opened:
            return self._opened.run_natively(text, parameters)
        bare = self.session is None or (timeout is None and self.metadata is None)
        return self.run(text if bare else Query(text, self.metadata, timeout), parameters)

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
