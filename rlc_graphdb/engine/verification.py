"""Under `Settings(verify=...)`, some accelerated reads are run again in the background, both by us and as written.

The two are compared only if nothing was committed meanwhile. Once they have differed, that statement is left to Neo4j.
"""

from __future__ import annotations

import logging
import random
import threading
from collections.abc import Callable
from concurrent.futures import Future
from copy import deepcopy

from rlc_graphdb.budget import Share
from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call, Decision
from rlc_graphdb.engine.context import CallContext
from rlc_graphdb.engine.counters import MOST_CHARACTERS, Counters
from rlc_graphdb.engine.execution import Execution
from rlc_graphdb.engine.hedging import until_takeover
from rlc_graphdb.engine.policy import Strategy
from rlc_graphdb.engine.requests import Start, Steps, Wait
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.reads import ReadBookmark
from rlc_graphdb.server.rows import Digest, ReadRows
from rlc_rewriter.masking import masked
from rlc_rewriter.plan import reworded_choice

DIFFERED = "a check found that our result for this statement differed from Neo4j's"
_SECONDS = 5.0

_log = logging.getLogger(__name__)


class Verifier:
    """The verifier repeats a share of one engine's calls, one at a time."""

    def __init__(self, share: float, counters: Counters) -> None:
        self._share, self._counters, self._turn = share, counters, threading.Lock()
        self._chance: Callable[[], float] = random.Random().random
        self.distrusted: set[str] = set()
        """The results of the statements with these fingerprints have differed."""

    def consider(self, execution: Execution) -> Steps[None]:
        context, plan = execution.context, execution.context.prepared.plan
        if not plan.read_only or plan.mode or self._chance() >= self._share:
            return
        # PGQL's walks have no original in Cypher.
        if not (context.sees_as_we_do and plan.determined) or context.shape.is_required:
            self._counters.note_check(_skipped("it cannot be repeated with a fixed result on our own connection"))
            return
        try:
            # The user may change the parameters once the call has returned.
            call = Call(context.call.text, deepcopy(dict(context.call.parameters)), context.database.name)
        except Exception as error:
            self._counters.note_check(_skipped(describe(error)))
            return
        if not self._turn.acquire(blocking=False):
            self._counters.note_check(_skipped("another is under way"))
            return
        budget = StatementBudget(call, Share(context.shared.memory))
        again = CallContext(
            context.shared, context.prepared, context.shape, context.database, call, budget, is_beside=True
        )
        strategy = Strategy.MIRROR if execution.tried[-1] is Strategy.KEYED else execution.tried[-1]
        check: Future[None] = yield from Start(self._check(Execution(again), strategy), budget)
        yield Start(_cut_off(check, budget))

    def _check(self, execution: Execution, strategy: Strategy) -> Steps[None]:
        outcome = "skipped"
        try:
            outcome = yield from self._compare(execution, strategy)
        except Exception as error:
            _skipped(describe(error))
        finally:
            if execution.context.own:
                execution.context.own.close()
            self._turn.release()
            self._counters.note_check(outcome)

    def _compare(self, execution: Execution, strategy: Strategy) -> Steps[str]:
        context, plan, database = execution.context, execution.context.prepared.plan, execution.context.database.name
        context.may_guess = execution.may_truncate = False
        before = yield from ReadBookmark(database)
        yield from execution.prepare()
        if (judge := (yield from _judge_for(context, strategy))) is None:
            return _skipped("Neo4j alone might list paths without end, and there is no reworded form")
        ready = yield from until_takeover(execution.run([strategy]))
        if isinstance(ready, Decision) or not (decision := ready.decision):
            return _skipped("we declined it this time")
        results: list[Digest | None] = []
        for text, parameters in decision.statement_for(context.call), (judge, context.call.parameters):
            results.append((yield from ReadRows(database, text, parameters, _SECONDS, plan.determined)))
        after = yield from ReadBookmark(database)
        if None in results or before.bookmark != after.bookmark:
            return _skipped("it has too many rows" if None in results else "something was committed meanwhile")
        if results[0] == results[1]:
            return "same"
        self.distrusted.add(context.shape.fingerprint)
        shown = masked(plan.text)[:MOST_CHARACTERS]
        _log.warning("Route %s gave another result than Neo4j, which now gets this as it is: %r", decision.route, shown)
        return "different"


def _cut_off(check: Future[None], budget: StatementBudget) -> Steps[None]:
    yield Wait(check, _SECONDS)
    budget.close()


def _skipped(reason: str) -> str:
    _log.debug("A check is skipped: %s", reason)
    return "skipped"


def _judge_for(context: CallContext, strategy: Strategy) -> Steps[str | None]:
    """Return the original statement where it is known to come to an end, or else the reworded form."""
    plan, may_not_end = context.prepared.plan, context.options.lists_paths or not context.shape.can_be_stopped
    if not may_not_end or (yield from context.has_few_steps()):
        return plan.text
    reworded = reworded_choice(plan.sites)
    is_another = len(reworded) == len(plan.sites) and strategy is not Strategy.REWORD
    return plan.rewritten(reworded).text if is_another else None
