"""`Settings(verify=...)`: now and then, an accelerated read is run again in the background, both by us and as written.

The two are compared only if nothing was committed meanwhile. Once they have differed, that text is left to Neo4j.
"""

from __future__ import annotations

import logging
import random
import threading
from collections import Counter
from collections.abc import Callable

from rlc_graphdb.engine.calls import Decision
from rlc_graphdb.engine.counters import MOST_CHARACTERS, Counters
from rlc_graphdb.engine.evidence import LARGE, Only, Trials, cut_off_after, size_of
from rlc_graphdb.engine.execution import Execution, way_of
from rlc_graphdb.engine.requests import Start, Steps
from rlc_graphdb.engine.sources import CallContext
from rlc_graphdb.engine.timings import Way
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.reads import ReadBookmark
from rlc_graphdb.server.rows import ReadRows
from rlc_rewriter.masking import without_literals
from rlc_rewriter.plan import Runaway, reworded_choice

DIFFERED = "a check found that our result for this statement differed from Neo4j's"
_SECONDS = 5.0

_log = logging.getLogger(__name__)


class Verifier:
    """For one engine."""

    def __init__(self, share: float, counters: Counters) -> None:
        self._share, self._counters, self._turn = share, counters, threading.Lock()
        self._chance: Callable[[], float] = random.Random().random
        self.distrusted: set[str] = set()
        """The texts whose results have differed."""

    def consider(self, context: CallContext, decision: Decision) -> Steps[None]:
        plan, way = context.prepared.plan, way_of(decision)
        if way is Way.DATABASE or not plan.read_only or plan.mode or self._chance() >= self._share:
            return
        # PGQL's walks have no original in Cypher.
        has_a_judge = context.may_use_pool and not (context.refusal or any(site.is_required for site in plan.sites))
        if not (has_a_judge and plan.determined):
            self._counters.note_check(_skipped("it cannot be repeated with a fixed result on our own connection"))
            return
        if not self._turn.acquire(blocking=False):
            self._counters.note_check(_skipped("another is under way"))
            return
        trials = Trials(context, _nothing)
        try:
            trials.freeze_parameters()
            execution = trials.execution(_SECONDS)
            check = yield Start(self._check(execution, way), trials.database, job=execution.context.budget)
        except BaseException as error:
            self._turn.release()
            if not isinstance(error, Exception):
                raise
            self._counters.note_check(_skipped(describe(error)))
            return
        yield Start(cut_off_after(check, _SECONDS))

    def _check(self, execution: Execution, way: Way) -> Steps[None]:
        outcome = "skipped"
        try:
            outcome = yield from self._compare(execution, way)
        except Exception as error:
            _skipped(describe(error))
        finally:
            self._turn.release()
            self._counters.note_check(outcome)

    def _compare(self, execution: Execution, way: Way) -> Steps[str]:
        context, plan = execution.context, execution.context.prepared.plan
        before = yield from ReadBookmark(context.database.name)
        yield from execution.prepare()
        if (judge := (yield from _judge_for(context, way))) is None:
            return _skipped("Neo4j alone might list paths without end, and there is no reworded form")
        decision = yield from execution.run(Only(way, _nothing(context)))
        results: list[Counter[int] | None] = []
        for text, parameters in decision.statement_for(context.call), (judge, context.call.parameters):
            results.append((yield from ReadRows(context.database.name, text, parameters, _SECONDS, plan.determined)))
        after = yield from ReadBookmark(context.database.name)
        if None in results or before.bookmark != after.bookmark:
            return _skipped("it has too many rows" if None in results else "something was committed meanwhile")
        if results[0] == results[1]:
            return "same"
        self.distrusted.add(plan.text)
        shown = without_literals(plan.text[:MOST_CHARACTERS])
        _log.warning("Route %s gave another result than Neo4j, which now gets this as it is: %r", decision.route, shown)
        return "different"


def _skipped(reason: str) -> str:
    _log.debug("A check is skipped: %s", reason)
    return "skipped"


def _nothing(_: CallContext) -> Steps[None]:
    yield from ()


def _judge_for(context: CallContext, way: Way) -> Steps[str | None]:
    """The original where it is known to come to an end, or else the reworded form."""
    plan, options = context.prepared.plan, context.options
    if not (options.lists_paths or plan.runaway is Runaway.OFTEN):
        return plan.text
    size = yield from size_of(context, may_probe=True, afresh=True)
    if size is not None and size < LARGE and options.is_one_search:
        return plan.text
    reworded = reworded_choice(plan.sites)
    return plan.rewritten(reworded).text if len(reworded) == len(plan.sites) and way is not Way.REWORD else None
