"""Does our work for one statement: it gets a graph, asks it, runs the rewritten statement, and confirms its rows.

Whatever goes wrong meanwhile, the statement is still sent, and no row is shown before it has been confirmed.

We prefer a current mirror, then a slice, and then the route `reword`. For a test of one pair, `reword` comes before a
slice unless it has taken over 250 ms.

- We take `prune` only where there is no path at all.
- We leave a large result of paths to Neo4j if its search takes under ten steps for each relationship in that result.
- Under a final `LIMIT` of up to 1,000 with no `ORDER BY` or `SKIP`, we first try a few of the ends. In an explicit
  transaction we do so only if nothing can drop a path.

The original is sent if Neo4j refuses the rewrite, if the columns differ, or if a rewritten read fails outside a
transaction. If the statement's bookmark is not the mirror's, the read starts again, at most eight times.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Mapping
from contextlib import suppress
from dataclasses import replace
from math import inf
from time import monotonic
from typing import Any

from neo4j.exceptions import AuthError, DriverError, Neo4jError

from rlc_graphdb.engine.answers import AnswerTooLarge, Arguments, TooManyPaths
from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Decision, Declined, Unavailable
from rlc_graphdb.engine.checks import FailedCheck
from rlc_graphdb.engine.consistency import MirrorSource
from rlc_graphdb.engine.context import SLOW_PROBE, CallContext
from rlc_graphdb.engine.parameters import is_large
from rlc_graphdb.engine.policy import Strategy
from rlc_graphdb.engine.probes import keys_of
from rlc_graphdb.engine.requests import Begin, Rollback, SpeculativeRun, Steps
from rlc_graphdb.engine.shapes import Backoff
from rlc_graphdb.engine.slices import SliceSource
from rlc_graphdb.engine.sources import Asked, GraphSource, Retry
from rlc_graphdb.server.errors import describe, is_timeout
from rlc_graphdb.server.open_transaction import OpenTransaction
from rlc_graphdb.server.reads import Read
from rlc_graphdb.threads import in_background
from rlc_native.budget import OutOfMemory, OutOfTime
from rlc_native.expression import longest_walk
from rlc_rewriter.overflow import may_overflow
from rlc_rewriter.plan import ROUTES, Choice, Lookup, Rewrite, Site, best_choice, blank_answers, reworded_choice
from rlc_rewriter.questions import GUARD, STRICT, TRUNCATED

GRAPH_SOURCES: dict[Strategy, type[GraphSource]] = {
    Strategy.KEYED: MirrorSource,
    Strategy.MIRROR: MirrorSource,
    Strategy.SLICE: SliceSource,
}

_MOST_ROUNDS = 9
_MOST_REREADS = 4
_CALLS_THAT_STREAM = 16
HOLD_SECONDS = 600
"""A slice that was read beside Neo4j holds its ids for this long, for a result that streams."""
# Drivers fetch this many rows at first, and only rows that are held can be counted.
_LARGEST_LIMIT = 1000
_SPARE_ENDS = 50
_TOO_MANY_ENDS = "the pattern has too many ends to hand to Neo4j; pin one of them"
_TOO_MANY_PATHS = "the pattern has too many paths to list or to count; {}, or read less of them"
_NO_STRATEGY = "no route of ours would be quicker than Neo4j"
TOO_SLOW = "reading or searching the part of the graph that the statement can touch takes too long"
_TOO_LARGE = "the search, or the part of the graph that it can touch, is larger than memory_budget allows"
_UNCONFIRMED = "no mirror could be confirmed: the database keeps changing, or the export fails"

Gate = Callable[[CallContext], Steps[None]]


class Execution:
    def __init__(self, context: CallContext) -> None:
        self.context, self._plan, self._as_it_came = context, context.prepared.plan, context.call
        self._timeline = context.call.timeline
        self.tried: list[Strategy] = []
        """These strategies were available, and the last of them made the decision."""
        self._always = context.shared.settings.use_index == "always"
        self.may_truncate, self._excess, self._rereads = True, _TOO_MANY_ENDS, 0
        context.may_guess = not context.shape.streams
        # These are of the present round.
        self._asked: dict[Lookup, Asked] = {}
        self._guessed: list[Lookup] = []
        self._must_guess = False
        self._is_one_batch = False
        """Whether a slice's result is expected to end with its first batch, which is held back."""
        self._rows_due = 0
        """Where an answer has been truncated, the result must have this many rows."""

    def run(self, strategies: Iterable[Strategy], gate: Gate | None = None) -> Steps[Decision]:
        """Take the first strategy that serves. `gate` is called before a graph is used, and may decline the call."""
        context, reason, is_index_unfit = self.context, "", False
        yield from self.prepare()
        for strategy in strategies:
            # What has failed on a mirror would fail on a slice.
            if strategy not in context.options.strategies or (is_index_unfit and strategy in GRAPH_SOURCES):
                continue
            source, is_gate = GRAPH_SOURCES[strategy](context) if strategy in GRAPH_SOURCES else None, False
            try:
                if source:
                    self._enter_graph(source)
                    yield from source.admit()
                    self._timeline.enter("probe")
                    is_gate = True
                    yield from gate(context) if gate else ()
                    is_gate = False
                return (yield from self._by(strategy, source, reason))
            except (Declined, OutOfTime, OutOfMemory, MemoryError) as error:
                if is_gate:
                    raise
                yield from self.roll_back()
                if not isinstance(error, Unavailable):
                    self.tried.append(strategy)
                    is_index_unfit = True
                if isinstance(error, FailedCheck) or not reason or strategy is Strategy.SLICE:
                    reason = str(error) if isinstance(error, Declined) else _over_budget(error, context.budget)
        return Decision("database", reason or context.options.advice or _NO_STRATEGY)

    def _by(self, strategy: Strategy, source: GraphSource | None, reason: str) -> Steps[Decision]:
        if source is None or self._plan.mode == "EXPLAIN":
            decision = yield from self._without_answers(source, reason)
            yield from self.context.take_over(decision)
        else:
            self._must_guess = strategy is Strategy.KEYED
            decision = yield from self._in_rounds(source)
        self.tried.append(Strategy.KEYED if source and self._guessed else strategy)
        return decision

    def _in_rounds(self, source: GraphSource) -> Steps[Decision]:
        for _ in range(_MOST_ROUNDS):
            yield from self._begin_if_needed(source)
            try:
                self.context.budget.check()
                self._enter_graph(source)
                yield from source.acquire()
                decision = yield from self._ask(source)
                if self._can_run_again:
                    read = yield from self._speculate(decision, source)
                    self._timeline.enter("confirm")
                    yield from source.confirm(read, list(self._asked.values()))
                return self._answered(decision, source)
            except (Retry, Neo4jError) as error:
                self._recover(error)
                if source.needs_transaction:
                    yield from self.roll_back()
        raise Unavailable(_UNCONFIRMED)

    def _enter_graph(self, source: GraphSource) -> None:
        self._timeline.enter("mirror" if isinstance(source, MirrorSource) else "probe")

    def prepare(self) -> Steps[None]:
        """Choose the rewrites that can pay, by Neo4j's own plan for the statement."""
        context = self.context
        explained = yield from context.explained(())
        if any(name.startswith("Error") for name in explained.operators):
            raise Declined("the server forbids the exhaustive search that this shortestPath() may need")
        # Neo4j's SHORTEST fails at a node that has been deleted.
        context.options = context.prepared.options_for(explained, self._always, not context.may_see_deleted_nodes)
        if not context.options.sites:
            raise Declined(context.options.advice or _NO_STRATEGY)

    def roll_back(self) -> Steps[None]:
        if self.context.own:
            in_background("rlc-rollback", self.context.own.close)
            self.context.own = None
        if self.context.call is not self._as_it_came:
            self.context.call, self.context.budget.spanned_since = self._as_it_came, inf
            with suppress(DriverError, Neo4jError):
                yield Rollback()

    @property
    def _can_run_again(self) -> bool:
        """Whether the rewritten statement may fail, or be dropped, unseen by the user."""
        return self._plan.read_only and not self.context.call.is_in_users_transaction

    def _begin_if_needed(self, source: GraphSource) -> Steps[None]:
        """A write cannot be taken back once it has committed, so its answers are confirmed inside its transaction."""
        context = self.context
        if context.is_beside and source.needs_transaction and context.sees_as_we_do and not context.may_lag:
            context.own = OpenTransaction(context.call.database, context.budget.seconds_left + HOLD_SECONDS)
        elif context.call.earlier is None and (source.needs_transaction or not self._plan.read_only):
            yield from context.take_over()
            context.call = replace(context.call, earlier=(), is_in_our_transaction=True)
            if not (opened := (yield Begin(may_wait=source.needs_transaction))):
                raise Declined("no transaction could be opened for it")
            context.call.member, context.budget.spanned_since = opened.member, monotonic()

    def _without_answers(self, source: GraphSource | None, reason: str) -> Steps[Decision]:
        choice = (best_choice if source else reworded_choice)(self.context.options.sites)
        decision = yield from self._checked(choice, blank_answers(choice))
        if source:
            decision.graph = source.name
        else:
            decision.reason = reason or decision.reason
        return decision

    def _answered(self, decision: Decision, source: GraphSource) -> Decision:
        context = self.context
        if isinstance(source, MirrorSource):
            context.database.note_use()
        decision.graph, decision.age = source.name, source.age if context.shared.settings.max_staleness else None
        return decision

    def _ask(self, source: GraphSource) -> Steps[Decision]:
        choice: Choice = ()
        self._asked, self._guessed, self._rows_due, self._is_one_batch = {}, [], 0, False
        for number, site in enumerate(self.context.options.sites):
            if rewrite := (yield from self._answer_site(source, number, site, choice)):
                choice += (rewrite,)
        if not self._asked:
            raise Declined(self.context.options.advice or self._excess)
        answered = [(lookup.question, asked.answer) for lookup, asked in self._asked.items()]
        if not self._can_run_again and may_overflow(answered):
            raise Declined(_too_many_paths(self._asked))
        # A guard could fail in the user's hands, in rows that Neo4j computes after the first batch.
        if source.needs_transaction and self._can_run_again:
            self._is_one_batch = not (self.context.shape.streams or is_large(self._answers))
        for _, answer in answered if self._is_one_batch else ():
            answer[STRICT] = 0
        return (yield from self._checked(choice, self._answers))

    def _speculate(self, decision: Decision, source: GraphSource) -> Steps[Read]:
        context, shape = self.context, self.context.shape
        yield from context.take_over(decision)
        self._timeline.note_attempt(decision.route, decision.reason, source.name)
        read: Read = yield SpeculativeRun(
            *decision.statement_for(context.call), bool(self._rows_due), self._is_one_batch
        )
        decision.held, decision.is_open = True, read.is_open
        shape.streams = _CALLS_THAT_STREAM if read.is_open else max(0, shape.streams - 1)
        if read.is_open and (self._guessed or self._is_one_batch):
            # Neo4j computes rows as they are fetched, so a guard could still fail in the user's hands.
            self.context.may_guess = False
            raise Retry
        if self._rows_due and read.value < self._rows_due:
            self.may_truncate = False
            raise Retry
        return read

    def _recover(self, error: Retry | Neo4jError) -> None:
        """Return if another round may do better."""
        if isinstance(error, AuthError):
            raise error
        if isinstance(error, Retry):
            if error.database:
                self.context.database = self.context.shared.databases.note(
                    self.context.call.user, self.context.call.database, error.database
                )
        elif self._guessed and self.context.call.earlier is None and describe(error).endswith(".ArithmeticError"):
            self.context.may_guess = False
            for key in set().union(*map(keys_of, self._guessed)):
                self.context.database.key_maps.held.remove(key)
        elif self._is_one_batch and self._rereads < _MOST_REREADS and describe(error).endswith(".ArithmeticError"):
            # Something in the slice has been deleted since it was read.
            self._rereads += 1
        elif describe(error).endswith(".SyntaxError"):
            # A probe has the rewrites of the sites before its own, which Neo4j has yet to check.
            raise FailedCheck(describe(error)) from None
        else:
            raise Declined(SLOW_PROBE) if is_timeout(error) else error

    @property
    def _answers(self) -> dict[str, Any]:
        return {lookup.parameter: asked.answer for lookup, asked in self._asked.items()}

    def _checked(self, choice: Choice, answers: Mapping[str, Any]) -> Steps[Decision]:
        """Have Neo4j check the rewrites, and return a decision that is named by the best route among them."""
        self._timeline.enter("plan")
        explained = yield from self.context.explained(choice)
        if explained.columns != self.context.options.columns:
            raise FailedCheck("other columns")
        best = min(choice, key=lambda rewrite: ROUTES.index(rewrite.route))
        expressions = self.context.prepared.expressions_of(choice)
        return Decision(best.route, best.reason, self._plan.rewritten(choice), answers, expressions)

    def _answer_site(self, source: GraphSource, number: int, site: Site, before: Choice) -> Steps[Rewrite | None]:
        """Take the first rewrite whose probes and answers stay within their bounds.

        One that has been past them twice in a row is tried last, for more and more calls.
        """
        overflows, earlier = self.context.shape.overflows, dict(self._asked)
        keys = [(number, position) for position in range(len(site.rewrites))]
        for key in sorted(keys, key=lambda key: key in overflows and not overflows[key].is_due()):
            rewrite = site.rewrites[key[1]]
            try:
                for lookup in rewrite.lookups:
                    self._asked[lookup] = yield from self._look_up(source, site, lookup, before)
            except TooManyPaths:
                self._asked, self._excess = earlier, _too_many_paths(rewrite.lookups)
                break
            except AnswerTooLarge:
                overflows.setdefault(key, Backoff()).note_failure()
                self._asked = dict(earlier)
                continue
            overflows.pop(key, None)
            if (
                rewrite.route != "prune"
                or self._always
                or not any(_is_open(self._asked[each].answer) for each in rewrite.lookups)
            ):
                return rewrite
            # It pays only with no path to list.
            self._asked = earlier
            break
        if site.is_required:
            raise Declined(self._excess)
        return site.reworded

    def _look_up(self, source: GraphSource, site: Site, lookup: Lookup, before: Choice) -> Steps[Asked]:
        self._timeline.enter("probe")
        if guess := (yield from source.guess(lookup)):
            self._guessed.append(lookup)
        elif self._must_guess:
            raise Unavailable("no key map has the pattern's ends")
        rows = guess or (yield from source.probe(lookup, self._plan.probe(before, lookup), self._answers))
        if len(rows) > lookup.most_rows:
            raise AnswerTooLarge
        limit = self._limit_of(site)
        question = lookup.question.truncated(_SPARE_ENDS + 2 * limit) if limit else lookup.question
        must_save = not (self._always or site.is_required or self.context.options.starts_elsewhere)
        self._timeline.enter("search")
        answer = yield from source.answer(lookup, question, Arguments(rows, self.context.call.parameters, must_save))
        if TRUNCATED in answer:
            self._rows_due = limit
        # Where the index is required, Neo4j's own search would follow trails in the place of walks.
        if (guess and self.context.call.earlier is None) or site.is_required:
            answer[GUARD] = 0
        return Asked(lookup, rows, answer)

    def _limit_of(self, site: Site) -> int:
        """Return the statement's `LIMIT` if an answer with only a few ends is worth a try, and otherwise 0."""
        limit = site.limit and site.limit.of(self.context.call.parameters)
        may_truncate = self.may_truncate and self.context.call.earlier is None
        return limit if may_truncate and limit and limit <= _LARGEST_LIMIT else 0


def _too_many_paths(lookups: Iterable[Lookup]) -> str:
    questions = [lookup.question for lookup in lookups]
    are_bounded = all(longest_walk(each.expression) < inf or getattr(each, "longest", ()) for each in questions)
    return _TOO_MANY_PATHS.format("lower its bound" if are_bounded else "give it an upper bound")


def _over_budget(error: Exception, budget: StatementBudget) -> str:
    """Say which limit was passed. NumPy raises `MemoryError` for any array that the budget refuses."""
    return TOO_SLOW if isinstance(error, OutOfTime) or monotonic() >= budget.deadline else _TOO_LARGE


def _is_open(walked: dict[str, Any] | int) -> bool:
    return any(map(_is_open, walked.values())) if isinstance(walked, dict) else bool(walked)
