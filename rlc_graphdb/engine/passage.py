"""One statement's way through the index: probe, ask, run, confirm."""

from __future__ import annotations

from bisect import bisect_right
from collections.abc import Mapping
from contextlib import suppress
from dataclasses import dataclass, replace
from functools import partial
from time import monotonic
from typing import Any

from neo4j.exceptions import Neo4jError

from rlc_graphdb.engine.answers import AnswerTooLarge, Rows, answer, is_quick
from rlc_graphdb.engine.answers.nodes import number_of, steps_from
from rlc_graphdb.engine.freshness import Behind, Freshness, require_waiting
from rlc_graphdb.engine.guesses import guess_rows
from rlc_graphdb.engine.patience import Patience
from rlc_graphdb.engine.prepared import Options, expressions_of
from rlc_graphdb.engine.rehearsal import Rehearsals
from rlc_graphdb.engine.requests import Attempt, Call, Decision, Declined, Offload, Probe, Steps, Unavailable
from rlc_graphdb.engine.staleness import Staleness
from rlc_graphdb.engine.timings import Backoff, Size, Time, Timings, Way, digest_of
from rlc_graphdb.engine.vetting import FAILS_ITS_CHECK, Vetting
from rlc_graphdb.index import ExpressionTooLarge
from rlc_graphdb.sync.databases import Databases
from rlc_graphdb.sync.errors import describe, is_timeout
from rlc_graphdb.sync.indexed import Indexed
from rlc_graphdb.sync.keeper import Keeper
from rlc_graphdb.sync.mirror import Mirror
from rlc_graphdb.sync.source import Read, Source
from rlc_graphdb.sync.standing import Standing
from rlc_rewriter.plan import ROUTES, Choice, Lookup, Plan, Rewrite, Site, best_choice, blank_answers, reworded_choice
from rlc_rewriter.questions import FUSE, TRUNCATED, Corridor, Pair, Question

_MOST_ROUNDS = 8
# The classes of size end at these numbers of steps. Counting all takes under a millisecond, and Neo4j over five.
_SIZES = (2**9, 2**12, 2**15)
MOST_SIZE = len(_SIZES)
_MOST_COUNTED_ENDS = 64
_MOST_SIZES = 64
# Drivers fetch this many rows at first, and only rows that are held can be counted.
_LARGEST_LIMIT = 1000
_SPARE_ENDS = 50
_TOO_MANY_ENDS = "the pattern has too many ends to hand to Neo4j; pin one of them"
_SLOW_PROBE = "finding the pattern's ends takes too long; pin them by an indexed property"


@dataclass(frozen=True, slots=True)
class Parts:
    """What the passages of one engine share."""

    source: Source
    databases: Databases
    vetting: Vetting
    rehearsals: Rehearsals
    staleness: Staleness | None


def decision_for(plan: Plan, choice: Choice, answers: Mapping[str, Any]) -> Decision:
    """A statement is known by the best route that any of its sites takes."""
    best = min(choice, key=lambda rewrite: ROUTES.index(rewrite.route))
    return Decision(best.route, best.reason, plan.rewritten(choice), answers, expressions_of(choice))


class Passage:
    def __init__(
        self,
        plan: Plan,
        options: Options,
        timings: Timings,
        parts: Parts,
        keeper: Keeper,
        call: Call,
        patience: Patience,
    ) -> None:
        self.call, self.plan, self.options, self.timings = call, plan, options, timings
        self.patience, self.keeper, self._parts = patience, keeper, parts
        self.decided = 0.0
        """When the last decision was made."""
        self._arrived = monotonic()
        self._may_guess = call.earlier is None and not timings.streams
        self._may_cut = call.earlier is None
        self._rows_due = 0
        """How many rows the result must have, where an answer has been cut."""
        self._guessed: list[Lookup] = []
        self._asked: dict[Lookup, Rows] = {}
        self._probed: dict[str, Read] = {}
        self._guesses: dict[tuple[Lookup, str], Rows | None] = {}

    @property
    def has_mirror(self) -> bool:
        standing = self.keeper.holding(self.options.needs) if self.options.needs else None
        return standing is not None and not standing.behind

    @property
    def can_count(self) -> bool:
        needs = self.options.needs
        return bool(self.options.sites[0].rewrites and needs and self.keeper.holding(needs))

    def expected_wait(self) -> float:
        """The seconds until the mirror can answer. Raises where the statement is not to wait."""
        assert self.options.needs is not None
        if self.has_mirror or (self._parts.staleness and self._stale_ends()):
            return 0.0
        require_waiting(self.keeper, self.options.needs, self.patience, self.options.must_wait)
        self.keeper.refresh(self.options.needs, awaited=False)
        return self.keeper.schedule.expected_seconds

    def count(self, may_probe: bool, afresh: bool = False) -> Steps[Size]:
        """The class of the steps that Neo4j would take in the first search. A mirror that is behind will do."""
        site, standing = self.options.sites[0], self.keeper.standing
        if standing is None or not self.can_count:
            return None
        lookup, began, indexed = site.rewrites[0].lookups[0], monotonic(), standing.indexed
        sizes, key = self.timings.sizes, (id(indexed.mirror), digest_of(self.call))
        if key in sizes and not afresh:
            return sizes.get(key)
        rows = self._guess(lookup, indexed.mirror) if lookup.seeks else None
        if rows is None and may_probe and (0, 0) not in self.timings.overflows:
            text = self.plan.probe((), lookup)
            try:
                self._probed[text] = yield from self._read(text, {})
            except Neo4jError:
                self.timings.counting.add(Time(monotonic() - began, at_least=True))
                return None
            rows = self._probed[text].value
            self.timings.counting.add(Time(monotonic() - began))
        if rows is None:
            return None
        size, expression = MOST_SIZE, lookup.question.expression
        if len(rows) <= _MOST_COUNTED_ENDS:
            with suppress(ExpressionTooLarge):
                size = bisect_right(_SIZES, steps_from(rows, expression, indexed, _SIZES[-1]))
        if len(sizes) >= _MOST_SIZES:
            sizes.clear()
        sizes[key] = size
        return size

    def take(self, way: Way, reason: str = "") -> Steps[Decision]:
        sites = self.options.sites
        if way is Way.REWORD:
            choice = reworded_choice(sites)
            yield from self._vet(choice)
            return Decision("reword", reason or choice[0].reason, self.plan.rewritten(choice))
        if self.plan.mode == "EXPLAIN":
            return (yield from self._decision(best_choice(sites), blank_answers(best_choice(sites))))
        decision = yield from self._through()
        self.decided = monotonic()
        return decision

    def _stale_ends(self) -> tuple[Standing, dict[Lookup, Rows]] | None:
        # A write that rested on an old answer would outlast it.
        staleness = self._parts.staleness if self.plan.read_only else None
        return staleness.ends_for(self.call, self.options, self.keeper) if staleness else None

    def _through(self) -> Steps[Decision]:
        call, parts, needs = self.call, self._parts, self.options.needs
        assert needs is not None
        stale = self._stale_ends()
        if stale and (decision := (yield from self._answer_stale(self.keeper, *stale))):
            return decision
        freshness = Freshness(call, needs, self.patience, parts.source, self.keeper, self._arrived)
        try:
            for _ in range(_MOST_ROUNDS):
                try:
                    if freshness.take_standing():
                        return (yield from self._answer(freshness))
                    yield from freshness.await_refresh(self.options.must_wait and self.patience.needed)
                except Behind as behind:
                    if behind.database != self.keeper.database:
                        self.keeper = parts.databases.note(call.user, call.database, behind.database)
                        freshness = Freshness(call, needs, self.patience, parts.source, self.keeper, self._arrived)
                except ExpressionTooLarge:
                    raise Declined("the pattern is too large for the index") from None
                except Neo4jError as error:
                    self._recover(error, self.keeper)
                self._probed.clear()
        finally:
            freshness.close()
        raise Unavailable("no mirror could be confirmed: the database keeps changing, or the export fails")

    def _recover(self, error: Neo4jError, keeper: Keeper) -> None:
        """Return only after a wrong guess."""
        if self._guessed and self._may_guess and _may_be_the_fuse(error):
            self._may_guess = False
            for seek in (seek for lookup in self._guessed for seek in lookup.seeks):
                keeper.hints.forget((seek.label, seek.key))
            return
        if describe(error).endswith(".SyntaxError"):
            # A probe has the rewrites of the sites before its own, which Neo4j has yet to check.
            raise Declined(f"{FAILS_ITS_CHECK}: {describe(error)}") from None
        if not is_timeout(error):
            raise error
        raise Declined(_SLOW_PROBE) from None

    def _answer(self, freshness: Freshness) -> Steps[Decision]:
        choice: Choice = ()
        answers: dict[str, Any] = {}
        self._asked.clear()
        self._guessed.clear()
        self._rows_due = 0
        for number in range(len(self.options.sites)):
            if rewrite := (yield from self._choose(number, choice, answers, freshness)):
                choice += (rewrite,)
        if not answers:
            raise Declined(self.options.advice or _TOO_MANY_ENDS)
        decision = yield from self._decision(choice, answers)
        if self.call.earlier is None:
            read = yield from self._attempt(decision)
            if self._guessed and self.timings.streams:
                # Neo4j computes rows as they are fetched, so the fuse could still blow in the user's hands.
                self._may_guess = False
                return (yield from self._answer(freshness))
            if self._rows_due and read.value < self._rows_due:
                self._may_cut = False
                return (yield from self._answer(freshness))
            mirror = freshness.standing.indexed.mirror
            asked = {lookup: rows for lookup, rows in self._asked.items() if lookup.parameter in answers}
            yield from freshness.after_attempt(
                read,
                lambda: {number_of(end, mirror) for rows in asked.values() for row in rows for end in row if end},
                partial(_are_the_same, asked, answers, self.patience.for_an_answer)
                if all(type(one.question) is Pair for one in asked)
                else None,
            )
        freshness.keeper.note_use()
        decision.age = 0.0 if self._parts.staleness else None
        return decision

    def _answer_stale(self, keeper: Keeper, standing: Standing, ends: dict[Lookup, Rows]) -> Steps[Decision | None]:
        arrived, answers = monotonic(), {}
        for lookup, rows in ends.items():
            found = answers[lookup.parameter] = yield from self._ask(lookup.question, rows, standing.indexed)
            if self.call.earlier is None or self.call.is_translated:
                found[FUSE] = 0
        decision = yield from self._decision(best_choice(self.options.sites), answers)
        if self.call.earlier is None:
            try:
                read = yield from self._attempt(decision)
            except Neo4jError as error:
                if not _may_be_the_fuse(error):
                    raise
                return None
            if read.database != keeper.database:
                return None
            if standing.is_at(read.bookmark):
                standing.checked = max(standing.checked, arrived)
        keeper.note_use()
        decision.age = max(0.0, arrived - standing.checked)
        return decision

    def _decision(self, choice: Choice, answers: dict[str, Any]) -> Steps[Decision]:
        yield from self._vet(choice)
        return decision_for(self.plan, choice, answers)

    def _vet(self, choice: Choice) -> Steps[None]:
        database, columns = self.keeper.database, self.options.columns
        return self._parts.vetting.require(self.plan, choice, self.call, database, self.patience, columns)

    def _attempt(self, decision: Decision) -> Steps[Read]:
        assert decision.rewritten
        decision.held, began = True, monotonic()
        parameters = {**self.call.parameters, **decision.answers}
        read: Read = yield Attempt(decision.rewritten.text, parameters, bool(self._rows_due))
        self.patience.idle += monotonic() - began
        self.timings.streams = read.bookmark is None
        return read

    def _choose(
        self, number: int, before: Choice, answers: dict[str, Any], freshness: Freshness
    ) -> Steps[Rewrite | None]:
        """Take the first rewrite whose probes and answers stay within their bounds, and add its answers.

        One that has been past them twice in a row is tried last, for more and more calls.
        """
        site, overflows = self.options.sites[number], self.timings.overflows
        keys = [(number, position) for position in range(len(site.rewrites))]
        for key in sorted(keys, key=lambda key: key in overflows and not overflows[key].is_due()):
            rewrite, found = site.rewrites[key[1]], dict(answers)
            try:
                for lookup in rewrite.lookups:
                    found[lookup.parameter] = yield from self._look_up(site, lookup, before, found, freshness)
            except AnswerTooLarge:
                if key in overflows:
                    overflows[key].lost()
                overflows.setdefault(key, Backoff())
                continue
            overflows.pop(key, None)
            if (
                rewrite.route == "prune"
                and not self.patience.always
                and any(_is_open(found[each.parameter]["open"]) for each in rewrite.lookups)
            ):
                # A test on each node makes Neo4j's expansion many times slower, so it pays only with no path to list.
                break
            answers.update(found)
            return rewrite
        if site.is_required:
            raise Declined(_TOO_MANY_ENDS)
        return site.reworded

    def _look_up(
        self, site: Site, lookup: Lookup, before: Choice, answers: dict[str, Any], freshness: Freshness
    ) -> Steps[dict[str, Any]]:
        text = self.plan.probe(before, lookup)
        may_guess = self._may_guess and lookup.seeks and text not in self._probed
        if guess := self._guess(lookup, freshness.standing.indexed.mirror) if may_guess else None:
            self._guessed.append(lookup)
        rows = guess or (yield from self._probe(text, answers, freshness))
        if len(rows) > lookup.most_rows:
            raise AnswerTooLarge
        question, limit = lookup.question, self._limit_of(site)
        if limit:
            question = replace(question, most_ends=_SPARE_ENDS + 2 * limit)
        if isinstance(question, Corridor) and not self.patience.always:
            question = replace(question, cuts=())
        found = yield from self._ask(question, rows, freshness.standing.indexed)
        if TRUNCATED in found:
            self._rows_due = limit
        self._asked[lookup] = rows
        # Neo4j's own search would follow trails.
        if guess or site.is_required:
            found[FUSE] = 0
        return found

    def _limit_of(self, site: Site) -> int:
        """0 unless a few of the ends are worth a try."""
        limit = self.call.parameters[site.limit] if isinstance(site.limit, str) else site.limit
        return limit if self._may_cut and type(limit) is int and 0 < limit <= _LARGEST_LIMIT else 0

    def _guess(self, lookup: Lookup, mirror: Mirror) -> Rows | None:
        if (key := (lookup, mirror.node_prefix)) not in self._guesses:
            hints = self.keeper.hints
            rows = self._guesses[key] = guess_rows(lookup, self.call.parameters, hints.get, mirror.node_prefix)
            for seek in () if rows else {(seek.label, seek.key) for seek in lookup.seeks}:
                hints.note_probe(seek, mirror)
        return self._guesses[key]

    def _probe(self, text: str, answers: Mapping[str, Any], freshness: Freshness) -> Steps[Rows]:
        read = self._probed.pop(text, None) or (yield from self._read(text, answers))
        yield from freshness.after_probe(read, may_move=not answers)
        rows: Rows = read.value
        return rows

    def _read(self, text: str, answers: Mapping[str, Any]) -> Steps[Read]:
        call, seconds = self.call, self.patience.for_a_probe()
        parameters = {**call.parameters, **answers}
        # In a transaction, an error would end the user's work, and a read would give no bookmark.
        own = Offload(partial(self._parts.source.read, call.database, text, parameters, seconds))
        read: Read = yield Probe(text, parameters, seconds) if call.earlier is None else own
        return read

    def _ask(self, question: Question, rows: Rows, indexed: Indexed) -> Steps[dict[str, Any]]:
        ask = partial(answer, question, rows, indexed, self.patience.for_an_answer)
        found: dict[str, Any] = ask() if is_quick(question, rows, indexed) else (yield Offload(ask))
        return found


def _is_open(walked: dict[str, Any] | bool) -> bool:
    return any(map(_is_open, walked.values())) if isinstance(walked, dict) else walked


def _are_the_same(asked: Mapping[Lookup, Rows], answers: Mapping[str, Any], seconds: float, indexed: Indexed) -> bool:
    return all(
        answer(lookup.question, rows, indexed, seconds) | {FUSE: 0} == answers[lookup.parameter] | {FUSE: 0}
        for lookup, rows in asked.items()
    )


def _may_be_the_fuse(error: Neo4jError) -> bool:
    return describe(error).endswith(".ArithmeticError")
