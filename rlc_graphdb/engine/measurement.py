"""Measures one statement from its arrival to its end, for the counters, the metrics, its span and the log.

No failure of a measurement gets out of it.
"""

from __future__ import annotations

import logging
from collections.abc import Generator
from functools import cache
from time import monotonic
from typing import Any

from rlc_graphdb.engine.calls import Call, Decision
from rlc_graphdb.engine.causes import cause_of
from rlc_graphdb.engine.counters import Counters
from rlc_graphdb.engine.shown import MOST_CHARACTERS, fingerprint_of, shown
from rlc_graphdb.engine.timeline import Timeline, seconds_by_phase
from rlc_graphdb.engine.tracing import end_span, start_span
from rlc_graphdb.metrics import ADDED, DECLINES, DURATION, ERRORS, HEDGES
from rlc_graphdb.server.errors import describe, is_out_of_memory, is_timeout
from rlc_rewriter.cypher.scan import may_repeat
from rlc_rewriter.planner import NO_REPEAT

_UNDECIDED = "the statement ended before its route was known"
# A caller that gives up sooner than this has hardly done so because the statement was slow.
_SLOW_SECONDS = 1.0

_log = logging.getLogger(__name__)


class Measurement:
    """Every statement is counted and timed, and one that is cut off is logged."""

    _route, _graph, _has_ended = "database", "none", False
    _fingerprint: str | None = None

    def __init__(self, counters: Counters, text: str, reason: str, arrived: float) -> None:
        self._counters, self._text, self._reason, self._arrived = counters, text, reason, arrived
        try:
            self._note_start()
        except Exception as failure:
            _warn_once(describe(failure))

    def end(self, error: BaseException | None = None) -> None:
        """Only the first call counts. An error that is no `Exception` shows that the caller has given up."""
        if not self._has_ended:
            self._has_ended = True
            try:
                self._note_end(monotonic() - self._arrived, error)
            except Exception as failure:
                _warn_once(describe(failure))

    def _note_start(self) -> None:
        self._counters.note_start(self._route)

    def _note_end(self, seconds: float, error: BaseException | None) -> None:
        DURATION.observe((self._route, self._graph), seconds)
        self._counters.note_end(self._text, self._route, self._reason, seconds, self._fingerprint)
        if error is not None and (fate := self._fate_of(error, seconds)):
            # It has no summary, in which its caller would find the route and the reason.
            fingerprint = self._fingerprint or fingerprint_of(self._text)
            text = shown(self._text, fingerprint)
            if self._counters.is_news((fate, fingerprint or text)):
                message = "A statement %s after %.1f s; this is logged once. Route %s: %s. Fingerprint %s: %r"
                _log.warning(message, fate, seconds, self._route, self._reason, fingerprint or "unknown", text)

    def _fate_of(self, error: BaseException, seconds: float) -> str | None:
        if not isinstance(error, Exception):
            return "was given up by its caller" if seconds >= _SLOW_SECONDS and self._reason != NO_REPEAT else None
        return "timed out" if is_timeout(error) else "ran out of memory" if is_out_of_memory(describe(error)) else None


class _Routed(Measurement):
    """A statement that may have a repeated pattern also has what became of it counted, and gets a span."""

    _span: Any = None
    _hedge: str | None = None
    _cause: str | None = None
    _has_failed = False

    def __init__(self, counters: Counters, call: Call, decision: Decision) -> None:
        timeline = call.timeline
        self._route, self._graph, self._fingerprint = decision.route, decision.graph or "none", call.fingerprint
        self._call, self._reruns = call, timeline.runs - decision.held
        super().__init__(counters, call.text, decision.reason, timeline.marks[0][1])

    def _note_start(self) -> None:
        super()._note_start()
        timeline, is_left = self._call.timeline, self._route == "database"
        if timeline.is_raced:
            self._hedge = "lost" if is_left else "won"
            HEDGES.add(self._hedge)
        if self._reruns > 0:
            ADDED.add("rerun", self._reruns)
        if is_left and self._reason not in (_UNDECIDED, NO_REPEAT):
            self._cause = cause_of(self._reason)
            DECLINES.add(self._cause)
        self._has_failed = timeline.has_failed or self._cause == "our_error"
        if span := start_span(self._arrived, self._call.metadata):
            # The work of a hedge that was lost may go on in its thread for a moment, and enter further phases.
            self._span, self._marks = span, [*timeline.marks, ("neo4j" if is_left else "run", monotonic())]

    def _note_end(self, seconds: float, error: BaseException | None) -> None:
        super()._note_end(seconds, error)
        name = None if error is None else describe(error)
        # Where the statement as it came has failed just as our form of it did, the error is the user's.
        if self._has_failed and not (name and name in self._reason):
            ERRORS.add("statement")
        if self._span:
            end_span(self._span, self._attributes(seconds), name)

    def _attributes(self, seconds: float) -> dict[str, Any]:
        """A reason may have a name from the statement and the code of an error, but never a value or a message."""
        named = {
            "db.system.name": "neo4j",
            "db.namespace": self._call.database,
            "rlc.route": self._route,
            "rlc.reason": self._reason,
            "rlc.graph": None if self._graph == "none" else self._graph,
            "rlc.hedge": self._hedge,
            "rlc.cause": self._cause,
        }
        facts: dict[str, Any] = {name: value for name, value in named.items() if value}
        if fingerprint := self._fingerprint or fingerprint_of(self._text):
            facts["rlc.fingerprint"], facts["db.query.text"] = fingerprint, shown(self._text, fingerprint)
        for phase, spent in seconds_by_phase(self._marks, self._arrived + seconds).items():
            facts[f"rlc.phase.{phase}"] = spent
        return facts


def measure_passing(counters: Counters, text: str, reason: str, arrived: float) -> Measurement:
    """Begin to measure a statement that goes to the database without the engine."""
    if reason == NO_REPEAT or not may_repeat(text[:MOST_CHARACTERS]):
        return Measurement(counters, text, reason, arrived)
    return _Routed(counters, Call(text, {}, timeline=Timeline(arrived)), Decision("database", reason))


def measured(counters: Counters, call: Call, deciding: Generator[Any, Any, Decision]) -> Generator[Any, Any, Decision]:
    """Give the decision its measurement, which the front end ends. That of a call which fails here is ended here."""
    try:
        decision = yield from deciding
    except BaseException as error:
        attempt = call.timeline.attempt if call.timeline.marks[-1][0] == "run" else None
        route, reason, graph = attempt or ("database", _UNDECIDED, None)
        _Routed(counters, call, Decision(route, reason, held=True, graph=graph)).end(error)
        raise
    decision.measurement = _Routed(counters, call, decision)
    if decision.refusal:
        decision.measurement.end(SyntaxError())
    return decision


@cache
def _warn_once(error: str) -> None:
    _log.warning("A statement could not be measured or traced, after %s. It has run as usual", error)
