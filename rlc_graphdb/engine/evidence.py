"""How the cost rule finds out what a way would cost: by a count of steps on the mirror, and by trials.

A mirror that is behind will do for the count. A trial times a read on our own connection, where it can be cut off and
its rows are dropped. It never writes, and the load that trials put on the server is bounded.
"""

from __future__ import annotations

import threading
from bisect import bisect_right
from collections.abc import Callable
from concurrent import futures
from contextlib import closing, suppress
from dataclasses import replace
from time import monotonic

import numpy as np
from neo4j.exceptions import Neo4jError

from rlc_graphdb.engine.answers import Rows
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.deadline import Deadline
from rlc_graphdb.engine.execution import Chooser, Execution
from rlc_graphdb.engine.requests import Background, Start, Steps, Wait
from rlc_graphdb.engine.timings import Size, Time, Way, digest_of
from rlc_graphdb.index import ExpressionTooLarge
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.server.errors import is_exhausted
from rlc_graphdb.server.reads import TimeRead
from rlc_native.expansion import count_steps
from rlc_native.expression import PathExpression
from rlc_rewriter.patterns.trails import longest_walk

# The classes of size end at these numbers of steps. Counting all takes under a millisecond, and Neo4j over five.
_SIZES = (2**9, 2**12, 2**15)
LARGE = len(_SIZES)
_MOST_ENDS = 64
_MOST_RACES = 4
_MOST_IN_BACKGROUND = 2
# A pause is this multiple of the last one's time.
_PAUSE = 2


class TrialLimits:
    """For one engine."""

    def __init__(self) -> None:
        self.races = threading.Semaphore(_MOST_RACES)
        """Held by a statement that waits for trials."""
        self._turns = threading.Semaphore(_MOST_IN_BACKGROUND)
        self._next_turn = 0.0

    def is_pausing(self) -> bool:
        return monotonic() < self._next_turn

    def in_turn(self, steps: Steps[None]) -> Steps[None]:
        """For the background. They are left out while others are under way."""
        if self._turns.acquire(blocking=False):
            self._next_turn, began = float("inf"), monotonic()
            try:
                yield from steps
            finally:
                self._next_turn = monotonic() + _PAUSE * (monotonic() - began)
                self._turns.release()


class Trials:
    """Of one call. Its parameters are copied, since the user may change them once it has returned."""

    def __init__(self, execution: Execution, before_index: Callable[[Execution], Steps[None]]) -> None:
        call, self.database = execution.call, execution.database.name
        earlier = None if call.earlier is None else ()
        own = {"database": self.database, "user": None, "timeout": None, "member": None}
        self._call = replace(call, parameters=dict(call.parameters), earlier=earlier, **own)  # type: ignore[arg-type]
        self._original, self._before_index = execution, before_index

    def execution(self, limit: float = 0.0, may_wait: bool = False) -> Execution:
        original = self._original
        deadline = Deadline(self._call, original.shared.settings.max_wait * may_wait, may_wait)
        deadline.answer_seconds = limit
        return Execution(original.shared, original.prepared, original.timings, original.database, self._call, deadline)

    def start(self, way: Way, limit: float = 0.0, may_wait: bool = False) -> Steps[Background[float]]:
        return iter(Start(self._seconds_of(way, limit, may_wait), self.database))

    def time(self, way: Way, limit: float) -> Steps[Time]:
        trial = yield from self.start(way, limit)
        yield Wait(trial.ended, limit)
        return time_of(trial)

    def _seconds_of(self, way: Way, limit: float, may_wait: bool) -> Steps[float]:
        """The server's time, and for the index our own besides."""
        if way is Way.DATABASE:
            return (yield from TimeRead(self.database, self._call.text, self._call.parameters)).seconds
        with closing(self.execution(limit, may_wait)) as execution:
            decision = yield from execution.run(_Only(way, self._before_index(execution)))
        ours = monotonic() - execution.deadline.began - execution.deadline.idle if way is Way.INDEX else 0
        read = execution.attempted or (yield from TimeRead(self.database, *decision.statement_for(self._call)))
        return ours + read.seconds


class _Only(Chooser):
    def __init__(self, way: Way, before_index: Steps[None]) -> None:
        self._way, self._before_index = way, before_index

    def require(self, way: Way) -> Steps[None]:
        if way is not self._way:
            raise Declined
        if way is Way.INDEX:
            yield from self._before_index

    def reject(self, way: Way, declined: Declined) -> None:
        if way is self._way:
            raise declined


def time_of(trial: Background[float]) -> Time:
    """Cut it off unless it has ended. Raises what it did, but for a lack of time or memory."""
    if not trial.ended.done():
        trial.cut_off()
    elif not ((error := trial.ended.exception()) and is_exhausted(error)):
        return Time(trial.ended.result())
    return Time(monotonic() - trial.began, at_least=True)


def first_of(*trials: Background[float]) -> futures.Future[None]:
    first: futures.Future[None] = futures.Future()

    def end(_: object) -> None:
        with suppress(futures.InvalidStateError):
            first.set_result(None)

    for trial in trials:
        trial.ended.add_done_callback(end)
    return first


def graph_to_count_on(execution: Execution) -> IndexedMirror | None:
    options = execution.options
    version = options.needs and options.sites[0].rewrites and execution.database.refresher.version_for(options.needs)
    return version.indexed if version else None


def size_of(execution: Execution, may_probe: bool, afresh: bool = False) -> Steps[Size]:
    """The class of the steps in the statement's first search."""
    if (graph := graph_to_count_on(execution)) is None:
        return None
    lookup, timings, began = execution.options.sites[0].rewrites[0].lookups[0], execution.timings, monotonic()
    key = id(graph.mirror), digest_of(execution.call)
    if not afresh and (size := timings.sizes.get(key)) is not None:
        return size
    prober = execution.prober
    rows = (yield from prober.guess(lookup, graph.mirror, execution.database.key_maps)) if lookup.seeks else None
    if rows is None and may_probe and (0, 0) not in timings.overflows:
        text = execution.plan.probe((), lookup)
        with suppress(Neo4jError):
            read = prober.early[text] = yield from prober.probe(text, {})
            rows = read.value
        timings.counting.add(Time(monotonic() - began, at_least=rows is None))
    if rows is None:
        return None
    size = LARGE
    if len(rows) <= _MOST_ENDS:
        with suppress(ExpressionTooLarge):
            size = bisect_right(_SIZES, _steps_from(rows, lookup.question.expression, graph, _SIZES[-1]))
    return timings.sizes.replace(key, size)


def _steps_from(rows: Rows, expression: PathExpression, graph: IndexedMirror, budget: int) -> int:
    """How many steps it takes to list every trail from the ends. Between two ends, Neo4j may start from either."""
    product, vertex = graph.indexes.index(expression).reachability.product, graph.mirror.vertex
    steps, longest = 0, int(min(longest_walk(expression), budget))
    for backward, ends in enumerate(zip(*rows, strict=True)):
        if steps < budget:
            sources = np.array([vertex(end) for end in ends if end], np.uint32)
            steps = max(steps, count_steps(product, sources, bool(backward), longest, budget))
    return steps
