"""Runs a read again on our own connections, either through the index or by Neo4j alone, and gives its digest."""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from concurrent.futures import Future
from contextlib import closing
from copy import deepcopy
from dataclasses import replace
from functools import partial
from time import monotonic
from typing import Any, NamedTuple, TypeVar

from neo4j.exceptions import Neo4jError

from rlc_graphdb.budget import Share
from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call, Decision
from rlc_graphdb.engine.confirmation import Overtaken, Skipped
from rlc_graphdb.engine.context import CallContext
from rlc_graphdb.engine.execution import Execution
from rlc_graphdb.engine.policy import Strategy
from rlc_graphdb.engine.requests import SpeculativeRun, Start, Steps, Wait
from rlc_graphdb.server.commits import AwaitLastCommit
from rlc_graphdb.server.errors import describe, is_exhausted
from rlc_graphdb.server.reads import Read
from rlc_graphdb.server.rows import Digest, ReadRows
from rlc_rewriter.plan import reworded_choice
from rlc_rewriter.questions import STRICT

_SECONDS = 5.0
# Neo4j lists this many partial paths in about a second.
_MOST_STEPS = 2**19
# Neo4j takes memory quickly while it lists long paths, even to count them. So what may do that is only tried briefly.
_LISTING_SECONDS = 1.0
# Our statements divide by zero where something in an answer is gone. Neo4j raises the others for what it has found.
_DELETED = ".ArithmeticError", ".EntityNotFound", ".Transaction.Outdated"

_ENDLESS = "Neo4j alone might list paths without end, and there is no reworded form"

_T = TypeVar("_T")


class TooCostly(Skipped):
    """The check has cost the server much, and the next one of the same statement may do so too."""


class _Judge(NamedTuple):
    """The judge is the statement by which Neo4j alone computes the result."""

    text: str
    seconds: float
    probe: str | None = None
    """This read counts the judge's steps, and must first show that they are few."""


class _OwnContext(CallContext):
    """This context has no session of the user's, so it stays on our own connections to the end."""

    def take_over(self, decision: Decision | None = None) -> Steps[None]:
        yield from ()


class Replay:
    """A replay holds one sampled call."""

    def __init__(self, execution: Execution) -> None:
        context, settings = execution.context, execution.context.shared.settings
        self._determined = context.prepared.plan.determined
        # PGQL's walks have no original in Cypher.
        if not (context.sees_as_we_do and self._determined) or context.shape.is_required:
            raise Skipped("it cannot be repeated with a fixed result on our own connection")
        # A stale answer is allowed to differ.
        self._shared = replace(context.shared, settings=settings.model_copy(update={"max_staleness": None}))
        self._prepared, self._database = context.prepared, context.database
        # What a replay learns of the shape must not steer the user's calls.
        self._shape = replace(context.shape, overflows={})
        # The user may change the parameters once the call has returned.
        self._call = Call(context.call.text, deepcopy(dict(context.call.parameters)), context.database.name)
        # Where the mirror has fallen behind since the call, a slice still checks the rewrite and the search.
        is_mirrored = execution.tried[-1] in (Strategy.KEYED, Strategy.MIRROR)
        self._strategies = [Strategy.MIRROR, Strategy.SLICE] if is_mirrored else execution.tried[-1:]
        self.text, self.fingerprint = context.prepared.plan.text, context.shape.fingerprint
        self._judge = _Judge(self.text, _SECONDS)
        self.route = "database"
        """Our last run took this route."""

    def choose_judge(self) -> Steps[None]:
        self._judge = yield from self._bounded(self._find_judge, _SECONDS)
        if probe := self._judge.probe:
            steps = yield from self._bounded(lambda each: each.context.probe(probe, {}, on_pool=True), _LISTING_SECONDS)
            if steps.value >= _MOST_STEPS:
                raise TooCostly(_ENDLESS)

    def ours(self) -> Steps[Digest]:
        return self._bounded(self._run_ours, _SECONDS)

    def theirs(self) -> Steps[Digest]:
        return self._bounded(lambda _: self._read(self._judge.text, self._call.parameters), self._judge.seconds)

    def last_commit(self) -> Steps[str]:
        return self._bounded(lambda _: AwaitLastCommit(self._database.name), _SECONDS)

    def _bounded(self, steps_of: Callable[[Execution], Iterable[Any]], seconds: float) -> Steps[Any]:
        """Run the steps in a thread and under a budget of their own, which ends them after these seconds."""
        call = replace(self._call, began=monotonic())
        with closing(StatementBudget(call, Share(self._shared.memory))) as budget:
            context = _OwnContext(
                self._shared, self._prepared, self._shape, self._database, call, budget, is_beside=True
            )
            execution = Execution(context)
            context.may_guess = False
            outcome: Future[Any] = yield from Start(steps_of(execution), budget)
            yield Wait(outcome, seconds)
            if not outcome.done():
                raise TooCostly("it takes too long")
        try:
            return outcome.result()
        except Neo4jError as error:
            if is_exhausted(error):
                raise TooCostly(describe(error)) from None
            raise Overtaken if describe(error).endswith(_DELETED) else error from None

    def _find_judge(self, execution: Execution) -> Steps[_Judge]:
        """The original is the best judge, since it owes nothing to our rewriter."""
        yield from execution.prepare()
        context, plan, options = execution.context, self._prepared.plan, execution.context.options
        may_not_end = options.lists_paths or not self._shape.can_be_stopped
        if not may_not_end or (yield from context.has_few_steps()):
            return _Judge(plan.text, _SECONDS)
        reworded = reworded_choice(plan.sites)
        if len(reworded) == len(plan.sites) and Strategy.REWORD not in self._strategies:
            return _Judge(plan.rewritten(reworded).text, _SECONDS)
        if options.is_one_search and not options.starts_elsewhere:
            lookup = options.sites[0].rewrites[0].lookups[0]
            return _Judge(plan.text, _SECONDS, self._prepared.counting_probe(lookup, _MOST_STEPS))
        if self._shape.can_be_stopped:
            return _Judge(plan.text, _LISTING_SECONDS)
        raise TooCostly(_ENDLESS)

    def _run_ours(self, execution: Execution) -> Steps[Digest]:
        """Do all that is done for a user's call, up to the confirmation of the mirror."""
        context, held = execution.context, list[Digest]()

        def speculate(run: SpeculativeRun) -> Steps[Read]:
            # Under writes, a run must fail where something in its answers is gone, and not just lose those rows. In
            # the first run on a mirror, that loss may be the very defect, and any other is found by its confirmation.
            names = run.parameters.keys() - context.call.parameters.keys() if context.own or held else ()
            strict = {name: {**run.parameters[name], STRICT: 0} for name in names}
            held.append((yield from self._read(run.text, {**run.parameters, **strict})))
            return Read(held[-1].rows.total(), None, None)

        try:
            decision = yield from _with_speculation(execution.run(self._strategies), speculate)
        finally:
            if context.own:
                context.own.close()
        if decision.route == "database":
            raise Skipped(f"we declined it this time: {decision.reason}")
        self.route = decision.route
        return held[-1] if decision.held else (yield from self._read(*decision.statement_for(context.call)))

    def _read(self, text: str, parameters: Mapping[str, Any]) -> Steps[Digest]:
        digest = yield from ReadRows(self._database.name, text, parameters, _SECONDS, self._determined)
        if digest is None:
            raise TooCostly("it has too many rows")
        return digest


def _with_speculation(steps: Steps[_T], speculate: Callable[[SpeculativeRun], Steps[Read]]) -> Steps[_T]:
    """Serve each `SpeculativeRun` of the steps, as a front end would, and pass their other requests on."""
    resume: Callable[[], Any] = steps.__next__
    with closing(steps):
        while True:
            try:
                request = resume()
            except StopIteration as stop:
                outcome: _T = stop.value
                return outcome
            if isinstance(request, SpeculativeRun):
                resume = partial(steps.send, (yield from speculate(request)))
                continue
            try:
                resume = partial(steps.send, (yield request))
            except Exception as error:
                resume = partial(steps.throw, error)
