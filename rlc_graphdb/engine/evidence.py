"""How the cost rule finds out what a way would cost: by a count of steps, and by trials.

Steps are counted on the mirror, or else by Neo4j, up to a limit. A trial times a read on our own connection, where it
can be cut off and its rows are dropped. It never writes, and the load that trials put on the server is bounded.
"""

from __future__ import annotations

import threading
from bisect import bisect_right
from collections.abc import Callable
from concurrent import futures
from contextlib import suppress
from copy import deepcopy
from dataclasses import replace
from math import inf
from time import monotonic

import numpy as np
from neo4j.exceptions import Neo4jError

from rlc_graphdb.budget import Share
from rlc_graphdb.engine.answers import Rows
from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call, Declined
from rlc_graphdb.engine.execution import Chooser, Execution
from rlc_graphdb.engine.explain import FailedCheck
from rlc_graphdb.engine.requests import Background, Start, Steps, Wait
from rlc_graphdb.engine.sources import CallContext
from rlc_graphdb.engine.timings import Size, Time, Way, digest_of
from rlc_graphdb.index import ExpressionTooLarge
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.mirror.refresher import Refresh
from rlc_graphdb.server.errors import is_exhausted
from rlc_graphdb.server.reads import TimeRead
from rlc_rewriter.plan import Lookup
from rlc_rewriter.questions import Question

# The classes of size end at these numbers of steps. Counting all takes under a millisecond, and Neo4j over five.
_SIZES = (2**9, 2**12, 2**15)
LARGE = len(_SIZES)
_MOST_ENDS = 64
# With no mirror Neo4j counts, which takes it about as long as those steps would.
_MOST_STEPS_IN_NEO4J = _SIZES[1]
_LARGE_IN_A_ROW = 2
_COUNT_LASTS_SECONDS = 2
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

    def __init__(self, context: CallContext, before_index: Callable[[CallContext], Steps[None]]) -> None:
        call, self.database = context.call, context.database.name
        earlier = () if call.is_in_users_transaction else None
        self._call = Call(call.text, dict(call.parameters), self.database, earlier=earlier, bookmarks=call.bookmarks)
        self._original, self._before_index = context, before_index

    def freeze_parameters(self) -> None:
        """Copy what lies inside them too, where results and not only times are compared."""
        self._call.parameters = deepcopy(self._call.parameters)

    def execution(self, limit: float = inf, is_awaited: bool = False) -> Execution:
        original, call = self._original, replace(self._call, began=monotonic())
        budget = StatementBudget(call, Share(original.shared.memory))
        budget.deadline, budget.is_patient = min(budget.deadline, call.began + limit), is_awaited
        return Execution(
            CallContext(original.shared, original.prepared, original.timings, original.database, call, budget)
        )

    def start(self, way: Way, limit: float = inf, is_awaited: bool = False) -> Steps[Background[float]]:
        execution = self.execution(limit, is_awaited)
        return iter(Start(self._seconds_of(way, execution), self.database, job=execution.context.budget))

    def time(self, way: Way, limit: float) -> Steps[Time]:
        trial = yield from self.start(way, limit)
        yield Wait(trial.ended, limit)
        return time_of(trial)

    def _seconds_of(self, way: Way, execution: Execution) -> Steps[float]:
        """The server's time, and for the index our own besides."""
        if way is Way.DATABASE:
            return (yield from TimeRead(self.database, self._call.text, self._call.parameters)).seconds
        decision = yield from execution.run(Only(way, self._before_index(execution.context)))
        budget = execution.context.budget
        ours = 0 if way is Way.REWORD else monotonic() - budget.began - budget.idle
        read = execution.attempted or (yield from TimeRead(self.database, *decision.statement_for(self._call)))
        return ours + read.seconds


class Only(Chooser):
    def __init__(self, way: Way, before_index: Steps[None]) -> None:
        self._way, self._before_index = way, before_index

    def require(self, way: Way) -> Steps[None]:
        if way is not self._way:
            raise Declined
        if way is not Way.REWORD:
            yield from self._before_index

    def reject(self, way: Way, declined: Declined) -> None:
        if way is self._way:
            raise declined


def time_of(trial: Background[float]) -> Time:
    """Cut it off unless it has ended. Raises what it did, but for a lack of time or memory."""
    if not trial.ended.done():
        trial.cut_off()
    if not trial.cut_at and not ((error := trial.ended.exception()) and is_exhausted(error)):
        return Time(trial.ended.result())
    return Time((trial.cut_at or monotonic()) - trial.began, at_least=True)


def cut_off_after(trial: Background[float], seconds: float) -> Steps[None]:
    yield Wait(trial.ended, seconds)
    if not trial.ended.done():
        trial.cut_off()


def first_of(*trials: Background[float]) -> futures.Future[None]:
    first: futures.Future[None] = futures.Future()

    def end(_: object) -> None:
        with suppress(futures.InvalidStateError):
            first.set_result(None)

    for trial in trials:
        trial.ended.add_done_callback(end)
    return first


def size_of(context: CallContext, may_probe: bool, afresh: bool = False) -> Steps[Size]:
    """The class of the steps in the statement's first search."""
    options, timings, refresher = context.options, context.timings, context.database.refresher
    if not options.sites[0].rewrites:
        return None
    lookup = options.sites[0].rewrites[0].lookups[0]
    version = refresher.version_for(options.needs) if options.needs and not context.refusal else None
    if options.needs and version and not version.cursor and monotonic() > version.checked + _COUNT_LASTS_SECONDS:
        # Nothing else would notice that it is behind, if all calls go to Neo4j.
        yield Refresh(refresher, options.needs)
    if options.starts_elsewhere:
        return LARGE
    graph = version.indexed if version and not version.behind else None
    if graph is None and options.has_only_pairs:
        return None
    if graph is None and not afresh and timings.large_in_a_row >= _LARGE_IN_A_ROW:
        context.is_size_assumed = True
        return LARGE
    key = id(graph.mirror) if graph else monotonic() // _COUNT_LASTS_SECONDS, digest_of(context.call)
    if not (afresh or context.refusal) and (size := timings.sizes.get(key)) is not None:
        return size
    rows, steps = None, None
    if graph and lookup.seeks:
        rows = yield from context.prober.guess(lookup, context.call, graph.mirror, context.database.key_maps)
    if rows is None and may_probe and (0, 0) not in timings.overflows:
        rows, steps = yield from _probe(context, lookup, is_counting=graph is None)
    if rows is None:
        return None
    if graph and len(rows) <= _MOST_ENDS:
        with suppress(ExpressionTooLarge):
            steps = _steps_from(rows, lookup.question, graph, _SIZES[-1])
    is_large = steps is None or (graph is None and steps >= _MOST_STEPS_IN_NEO4J)
    return timings.sizes.replace(key, LARGE if is_large else bisect_right(_SIZES, steps or 0))


def _probe(context: CallContext, lookup: Lookup, is_counting: bool) -> Steps[tuple[Rows | None, int | None]]:
    text, began, idle, rows, steps = (
        context.prepared.plan.probe((), lookup),
        monotonic(),
        context.budget.idle,
        None,
        None,
    )
    with suppress(Neo4jError, FailedCheck):
        sent = context.prepared.counting_probes(lookup, _MOST_STEPS_IN_NEO4J) if is_counting else text
        read = yield from context.probe(sent, {}, context.may_probe_on_pool)
        rows, steps = read.value if is_counting else (read.value, None)
        context.prober.early[text] = read._replace(value=rows)
    if steps is not None and steps >= _MOST_STEPS_IN_NEO4J:
        # Its time tells nothing of what a count costs where Neo4j is quick.
        context.timings.large_in_a_row += 1
        return rows, steps
    context.timings.counting.add(Time(monotonic() - began - (context.budget.idle - idle)))
    return rows, steps


def _steps_from(rows: Rows, question: Question, graph: IndexedMirror, budget: int) -> int:
    """Between two ends, Neo4j may start from either."""
    steps = 0
    for column, backward in question.sides:
        if steps < budget:
            ends = np.array([graph.mirror.vertex(row[column]) for row in rows if row[column]], np.uint32)
            steps = max(steps, graph.count_steps(question.expression, ends, backward, budget))
    return steps
