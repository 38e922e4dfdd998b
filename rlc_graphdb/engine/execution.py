"""One statement's way: plan, choose, get a graph, ask, run, confirm.

Whatever goes wrong on that way, the statement is still sent, and no row is shown before it has been confirmed.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import suppress
from dataclasses import replace
from time import monotonic
from typing import Any

from neo4j.exceptions import AuthError, DriverError, Neo4jError

from rlc_graphdb.engine.answers import AnswerTooLarge, TooManyPaths
from rlc_graphdb.engine.calls import Decision, Declined, Unavailable
from rlc_graphdb.engine.consistency import MirrorSource
from rlc_graphdb.engine.explain import FailedCheck
from rlc_graphdb.engine.parameters import is_large
from rlc_graphdb.engine.plans import SHORT
from rlc_graphdb.engine.probes import keys_of
from rlc_graphdb.engine.requests import Attempt, Begin, Rollback, Steps
from rlc_graphdb.engine.slices import SliceSource
from rlc_graphdb.engine.sources import SLOW_PROBE, Asked, CallContext, GraphSource, Retry
from rlc_graphdb.engine.timings import Backoff, Way
from rlc_graphdb.server.errors import describe, is_timeout
from rlc_graphdb.server.reads import Read
from rlc_native.budget import OutOfMemory, OutOfTime
from rlc_rewriter.overflow import may_overflow
from rlc_rewriter.plan import ROUTES, Choice, Lookup, Rewrite, Site, best_choice, blank_answers, reworded_choice
from rlc_rewriter.questions import FUSE, STRICT, TRUNCATED, Paths

GRAPH_SOURCES: dict[Way, type[GraphSource]] = {Way.INDEX: MirrorSource, Way.SLICE: SliceSource}
_BY_GRAPH: dict[str | None, Way] = {source.name: way for way, source in GRAPH_SOURCES.items()}

_MOST_ROUNDS = 9
_MOST_REREADS = 4
# Drivers fetch this many rows at first, and only rows that are held can be counted.
_LARGEST_LIMIT = 1000
_SPARE_ENDS = 50
_TOO_MANY_ENDS = "the pattern has too many ends to hand to Neo4j; pin one of them"
_TOO_MANY_PATHS = "the pattern has too many paths to list or to count; give it an upper bound, or read less of them"
_OVER_BUDGET = {
    OutOfTime: "reading or searching the part of the graph that the statement can touch takes too long",
    OutOfMemory: "the search, or the part of the graph that it can touch, is larger than memory_budget allows",
}
_UNCONFIRMED = "no mirror could be confirmed: the database keeps changing, or the export fails"


def way_of(decision: Decision) -> Way:
    return {"database": Way.DATABASE, "reword": Way.REWORD}.get(decision.route) or _BY_GRAPH[decision.graph]


class Chooser:
    """Takes the first way that is possible, as `use_index="always"` asks. `CostRule` is the one for `auto`."""

    reason = ""
    """Why the ways so far were not taken."""
    _is_index_unfit = False

    def require(self, way: Way) -> Steps[None]:
        """Raise `Declined` unless this way is to be taken. What failed on a mirror would fail on a slice."""
        yield from ()
        if way is Way.SLICE and self._is_index_unfit:
            raise Declined(self.reason)

    def reject(self, way: Way, declined: Declined) -> None:
        if isinstance(declined, FailedCheck) or not self.reason or (way is Way.SLICE and not self._is_index_unfit):
            self.reason = str(declined)
        self._is_index_unfit |= not isinstance(declined, Unavailable)


class Execution:
    def __init__(self, context: CallContext) -> None:
        self.context, self._plan, self._as_it_came = context, context.prepared.plan, context.call
        self.attempted: Read | None = None
        self._always = context.shared.settings.use_index == "always"
        self._may_truncate, self._excess, self._rereads = True, _TOO_MANY_ENDS, 0
        context.prober.may_guess = not context.timings.streams
        # These are of the present round.
        self._asked: dict[Lookup, Asked] = {}
        self._guessed: list[Lookup] = []
        self._is_strict = False
        """Whether the rewritten statement fails at an id whose node or relationship has gone."""
        self._rows_due = 0
        """How many rows the result must have, where an answer has been truncated."""

    def run(self, chooser: Chooser) -> Steps[Decision]:
        context = self.context
        yield from self.prepare()  # plan
        for way in context.options.ways:
            try:
                source = GRAPH_SOURCES[way](context) if way in GRAPH_SOURCES else None
                if source:
                    yield from source.admit()
                yield from chooser.require(way)  # choose
                if source is None or self._plan.mode == "EXPLAIN":
                    return (yield from self._without_answers(source, chooser.reason))
                for _ in range(_MOST_ROUNDS):
                    yield from self._begin_if_needed(source)
                    try:
                        context.budget.check()
                        yield from source.acquire()  # get a graph
                        decision = yield from self._ask(source)  # ask
                        if self._can_run_again:
                            read = yield from self._attempt(decision)  # run
                            yield from source.confirm(read, list(self._asked.values()))  # confirm
                        return self._answered(decision, source)
                    except (Retry, Neo4jError) as error:
                        self._recover(error)
                        if source.needs_transaction:
                            yield from self.roll_back()
                raise Unavailable(_UNCONFIRMED)
            except (Declined, OutOfTime, OutOfMemory) as error:
                yield from self.roll_back()
                chooser.reject(way, error if isinstance(error, Declined) else Declined(_OVER_BUDGET[type(error)]))
        return Decision("database", chooser.reason)

    def prepare(self) -> Steps[None]:
        """Neo4j's own plan tells which of the rewrites can pay."""
        context = self.context
        explained = yield from context.shared.checks.explained((), context)
        if any(name.startswith("Error") for name in explained.operators):
            raise Declined("the server forbids the exhaustive search that this shortestPath() may need")
        # Neo4j's SHORTEST fails at a node that has been deleted.
        context.options = context.prepared.options_for(explained, self._always, not context.may_see_deleted_nodes)
        if not context.options.sites:
            raise Declined(context.options.advice or SHORT)

    def roll_back(self) -> Steps[None]:
        if self.context.call is not self._as_it_came:
            self.context.call, self.context.budget.spanned_since = self._as_it_came, float("inf")
            with suppress(DriverError, Neo4jError):
                yield Rollback()

    @property
    def _can_run_again(self) -> bool:
        """Whether the rewritten statement may fail, or be dropped, unseen by the user."""
        return self._plan.read_only and not self.context.call.is_in_users_transaction

    def _begin_if_needed(self, source: GraphSource) -> Steps[None]:
        """A write cannot be taken back once it has committed, so its answers are confirmed inside its transaction."""
        context = self.context
        if context.call.earlier is None and (source.needs_transaction or not self._plan.read_only):
            context.call = replace(context.call, earlier=(), is_in_our_transaction=True)
            if not (opened := (yield Begin(may_wait=source.needs_transaction))):
                raise Declined("no transaction could be opened for it")
            context.call.member, context.budget.spanned_since = opened.member, monotonic()
            if not source.needs_transaction:
                context.prober.early.clear()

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
        decision.commits = context.call.is_in_our_transaction
        return decision

    def _ask(self, source: GraphSource) -> Steps[Decision]:
        choice: Choice = ()
        self._asked, self._guessed, self._rows_due, self._is_strict = {}, [], 0, False
        for number, site in enumerate(self.context.options.sites):
            if rewrite := (yield from self._answer_site(source, number, site, choice)):
                choice += (rewrite,)
        if not self._asked:
            raise Declined(self.context.options.advice or self._excess)
        answered = [(lookup.question, asked.answer) for lookup, asked in self._asked.items()]
        if not self._can_run_again and may_overflow(answered):
            raise Declined(_TOO_MANY_PATHS)
        # A guard could fail in the user's hands, in rows that Neo4j computes after the first batch.
        is_one_batch = not (self.context.timings.streams or is_large(self._answers))
        self._is_strict = source.needs_transaction and self._can_run_again and is_one_batch
        for _, answer in answered if self._is_strict else ():
            answer[STRICT] = 0
        self.context.budget.checkpoint(True)
        return (yield from self._checked(choice, self._answers))

    def _attempt(self, decision: Decision) -> Steps[Read]:
        decision.held, began = True, monotonic()
        read: Read = yield Attempt(*decision.statement_for(self.context.call), counted=bool(self._rows_due))
        self.context.budget.idle += monotonic() - began
        self.attempted = read
        self.context.timings.streams = read.is_open
        if read.is_open and (self._guessed or self._is_strict):
            # Neo4j computes rows as they are fetched, so a guard could still fail in the user's hands.
            self.context.prober.may_guess = False
            raise Retry
        if self._rows_due and read.value < self._rows_due:
            self._may_truncate = False
            raise Retry
        return read

    def _recover(self, error: Retry | Neo4jError) -> None:
        """Return if another round may do better."""
        self.context.prober.early.clear()
        if isinstance(error, AuthError):
            raise error
        if isinstance(error, Retry):
            if error.database:
                self.context.database = self.context.shared.databases.note(
                    self.context.call.user, self.context.call.database, error.database
                )
        elif self._guessed and self.context.call.earlier is None and describe(error).endswith(".ArithmeticError"):
            self.context.prober.may_guess = False
            for key in set().union(*map(keys_of, self._guessed)):
                self.context.database.key_maps.held.remove(key)
        elif self._is_strict and self._rereads < _MOST_REREADS and describe(error).endswith(".ArithmeticError"):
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
        """A statement is known by the best route that any of its sites takes."""
        explained = yield from self.context.shared.checks.explained(choice, self.context)
        if explained.columns != self.context.options.columns:
            raise FailedCheck("other columns")
        best = min(choice, key=lambda rewrite: ROUTES.index(rewrite.route))
        expressions = self.context.prepared.expressions_of(choice)
        return Decision(best.route, best.reason, self._plan.rewritten(choice), answers, expressions)

    def _answer_site(self, source: GraphSource, number: int, site: Site, before: Choice) -> Steps[Rewrite | None]:
        """Take the first rewrite whose probes and answers stay within their bounds.

        One that has been past them twice in a row is tried last, for more and more calls.
        """
        overflows, earlier = self.context.timings.overflows, dict(self._asked)
        keys = [(number, position) for position in range(len(site.rewrites))]
        for key in sorted(keys, key=lambda key: key in overflows and not overflows[key].is_due()):
            rewrite = site.rewrites[key[1]]
            try:
                for lookup in rewrite.lookups:
                    self._asked[lookup] = yield from self._look_up(source, site, lookup, before)
            except TooManyPaths:
                self._asked, self._excess = earlier, _TOO_MANY_PATHS
                break
            except AnswerTooLarge:
                if key in overflows:
                    overflows[key].lost()
                overflows.setdefault(key, Backoff())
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
        text = self._plan.probe(before, lookup)
        if guess := (yield from source.guess(lookup, text)):
            self._guessed.append(lookup)
        rows = guess or (yield from source.probe(lookup, text, self._answers))
        if len(rows) > lookup.most_rows:
            raise AnswerTooLarge
        question, limit = lookup.question, self._limit_of(site)
        if limit:
            question = replace(question, most_ends=_SPARE_ENDS + 2 * limit)
        if isinstance(question, Paths):
            must_save = not (self._always or site.is_required or self.context.options.starts_elsewhere)
            question = replace(question, parameters=self.context.call.parameters, must_save=must_save)
        answer = yield from source.answer(lookup, question, rows)
        if TRUNCATED in answer:
            self._rows_due = limit
        # Where the index is required, Neo4j's own search would follow trails in the place of walks.
        if (guess and self.context.call.earlier is None) or site.is_required:
            answer[FUSE] = 0
        return Asked(lookup, rows, answer)

    def _limit_of(self, site: Site) -> int:
        """0 unless a few of the ends are worth a try."""
        limit = site.limit and site.limit.of(self.context.call.parameters)
        may_truncate = self._may_truncate and self.context.call.earlier is None
        return limit if may_truncate and limit and limit <= _LARGEST_LIMIT else 0


def _is_open(walked: dict[str, Any] | int) -> bool:
    return any(map(_is_open, walked.values())) if isinstance(walked, dict) else bool(walked)
