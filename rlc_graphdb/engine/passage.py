"""One statement's way through the index: probe, ask, run, confirm."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from functools import partial
from time import monotonic
from typing import Any

from neo4j.exceptions import Neo4jError

from rlc_graphdb.engine.answers import AnswerTooLarge, Rows, answer, is_quick
from rlc_graphdb.engine.answers.nodes import number_of
from rlc_graphdb.engine.freshness import Behind, Freshness
from rlc_graphdb.engine.guesses import guess_rows
from rlc_graphdb.engine.patience import Patience
from rlc_graphdb.engine.prepared import Options, Prepared, expressions_of
from rlc_graphdb.engine.requests import Attempt, Call, Decision, Declined, Offload, Probe, Steps
from rlc_graphdb.engine.staleness import Staleness
from rlc_graphdb.engine.vetting import FAILS_ITS_CHECK, Vetting
from rlc_graphdb.index import ExpressionTooLarge
from rlc_graphdb.sync.databases import Databases
from rlc_graphdb.sync.errors import describe, is_timeout
from rlc_graphdb.sync.indexed import Indexed
from rlc_graphdb.sync.keeper import Keeper
from rlc_graphdb.sync.source import Source
from rlc_graphdb.sync.standing import Standing
from rlc_rewriter.plan import ROUTES, Choice, Lookup, Plan, Site, Tactic, best_choice
from rlc_rewriter.questions import CUT, FUSE, Linked, Question

_MOST_ROUNDS = 8
_REST_SECONDS = 60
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
    staleness: Staleness | None


def decision_for(plan: Plan, choice: Choice, answers: Mapping[str, Any]) -> Decision:
    """A statement is known by the best route that any of its sites takes."""
    best = min(choice, key=lambda tactic: ROUTES.index(tactic.route))
    return Decision(best.route, best.reason, plan.rewritten(choice), answers, expressions_of(choice))


class Passage:
    def __init__(self, call: Call, prepared: Prepared, options: Options, patience: Patience, parts: Parts) -> None:
        assert options.needs is not None
        self._call, self._plan, self._needs = call, prepared.plan, options.needs
        self._prepared, self._options, self._patience, self._parts = prepared, options, patience, parts
        self._may_guess = call.earlier is None
        self._may_cut = call.earlier is None
        self._rows_due = 0
        """How many rows the result must have, where an answer has been cut."""
        self._guessed: list[Lookup] = []
        self._asked: dict[Lookup, Rows] = {}

    def through(self, keeper: Keeper) -> Steps[Decision]:
        if self._prepared.resting_until > monotonic():
            raise Declined(_SLOW_PROBE)
        call, parts = self._call, self._parts
        # A write that rested on an old answer would outlast it.
        stale = self._plan.read_only and parts.staleness and parts.staleness.ends_for(call, self._options, keeper)
        if stale and (decision := (yield from self._answer_stale(keeper, *stale))):
            return decision
        freshness = Freshness(call, self._needs, self._patience, parts.source, keeper)
        try:
            for _ in range(_MOST_ROUNDS):
                try:
                    if not freshness.take_standing():
                        yield from freshness.await_refresh()
                        continue
                    return (yield from self._answer(freshness))
                except Behind as behind:
                    if behind.database != freshness.keeper.database:
                        keeper = parts.databases.note(call.user, call.database, behind.database)
                        freshness = Freshness(call, self._needs, self._patience, parts.source, keeper)
                except ExpressionTooLarge:
                    raise Declined("the pattern is too large for the index") from None
                except Neo4jError as error:
                    self._recover(error, freshness.keeper)
        finally:
            freshness.close()
        raise Declined("no mirror could be confirmed: the database keeps changing, or the export fails")

    def _recover(self, error: Neo4jError, keeper: Keeper) -> None:
        """Return only after a wrong guess."""
        if self._guessed and self._may_guess and _may_be_the_fuse(error):
            self._may_guess = False
            for pin in (pin for lookup in self._guessed for pin in lookup.pins):
                keeper.hints.forget((pin.label, pin.key))
            return
        if describe(error).endswith(".SyntaxError"):
            # A probe has the rewrites of the sites before its own, which Neo4j has yet to check.
            raise Declined(f"{FAILS_ITS_CHECK}: {describe(error)}") from None
        if not is_timeout(error):
            raise error
        if not self._patience.needed:
            self._prepared.resting_until = monotonic() + _REST_SECONDS
        raise Declined(_SLOW_PROBE) from None

    def _answer(self, freshness: Freshness) -> Steps[Decision]:
        choice: Choice = ()
        answers: dict[str, Any] = {}
        self._asked.clear()
        self._rows_due = 0
        for site in self._options.sites:
            if tactic := (yield from self._choose(site, choice, answers, freshness)):
                choice += (tactic,)
        if not answers:
            raise Declined(_TOO_MANY_ENDS)
        decision = yield from self._decision(choice, answers, freshness.keeper)
        if self._call.earlier is None:
            read = yield self._attempt(decision)
            if self._rows_due and read.value < self._rows_due:
                self._may_cut = False
                return (yield from self._answer(freshness))
            mirror = freshness.standing.indexed.mirror
            asked = {lookup: rows for lookup, rows in self._asked.items() if lookup.parameter in answers}
            yield from freshness.after_attempt(
                read,
                lambda: {number_of(end, mirror) for rows in asked.values() for row in rows for end in row if end},
                partial(_are_the_same, asked, answers) if all(type(one.question) is Linked for one in asked) else None,
            )
        freshness.keeper.note_use()
        decision.age = 0.0 if self._parts.staleness else None
        return decision

    def _answer_stale(self, keeper: Keeper, standing: Standing, ends: dict[Lookup, Rows]) -> Steps[Decision | None]:
        arrived, answers = monotonic(), {}
        for lookup, rows in ends.items():
            found = answers[lookup.parameter] = yield from _ask(lookup.question, rows, standing.indexed)
            if self._call.earlier is None or self._call.is_translated:
                found[FUSE] = 0
        decision = yield from self._decision(best_choice(self._options.sites), answers, keeper)
        if self._call.earlier is None:
            try:
                read = yield self._attempt(decision)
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

    def _decision(self, choice: Choice, answers: dict[str, Any], keeper: Keeper) -> Steps[Decision]:
        seconds = self._patience.for_a_check()
        yield from self._parts.vetting.require(self._plan, choice, self._call, keeper.database, seconds)
        return decision_for(self._plan, choice, answers)

    def _attempt(self, decision: Decision) -> Attempt:
        assert decision.rewritten
        decision.held = True
        return Attempt(decision.rewritten.text, {**self._call.parameters, **decision.answers}, bool(self._rows_due))

    def _choose(
        self, site: Site, before: Choice, answers: dict[str, Any], freshness: Freshness
    ) -> Steps[Tactic | None]:
        """Take the first tactic whose probes and answers stay within their bounds, and add its answers."""
        passed_over, limit = self._options.passed_over, self._limit_of(site)
        for tactic in sorted(site.tactics, key=passed_over.__contains__) if passed_over else site.tactics:
            found = dict(answers)
            for lookup in tactic.lookups:
                guess = self._guess(lookup, freshness) if self._may_guess and lookup.pins else None
                rows = guess or (yield from self._probe(self._plan.probe(before, lookup), found, freshness))
                if len(rows) > lookup.most_rows:
                    break
                question = replace(lookup.question, most_ends=_SPARE_ENDS + 2 * limit) if limit else lookup.question
                try:
                    found[lookup.parameter] = yield from _ask(question, rows, freshness.standing.indexed)
                except AnswerTooLarge:
                    break
                if CUT in found[lookup.parameter]:
                    self._rows_due = limit
                self._asked[lookup] = rows
                # Neo4j's own search would follow trails.
                if guess or site.is_required:
                    found[lookup.parameter][FUSE] = 0
            else:
                answers.update(found)
                return tactic
            passed_over.add(tactic)
        if site.is_required:
            raise Declined(_TOO_MANY_ENDS)
        return site.reworded

    def _limit_of(self, site: Site) -> int:
        """0 unless a few of the ends are worth a try."""
        limit = self._call.parameters[site.limit] if isinstance(site.limit, str) else site.limit
        return limit if self._may_cut and type(limit) is int and 0 < limit <= _LARGEST_LIMIT else 0

    def _guess(self, lookup: Lookup, freshness: Freshness) -> Rows | None:
        hints, mirror = freshness.keeper.hints, freshness.standing.indexed.mirror
        if rows := guess_rows(lookup, self._call.parameters, hints.get, mirror.node_prefix):
            self._guessed.append(lookup)
        else:
            for pin in {(pin.label, pin.key) for pin in lookup.pins}:
                hints.note_probe(pin, mirror)
        return rows

    def _probe(self, text: str, answers: Mapping[str, Any], freshness: Freshness) -> Steps[Rows]:
        call, seconds = self._call, self._patience.for_a_probe()
        parameters = {**call.parameters, **answers}
        if call.earlier is None:
            read = yield Probe(text, parameters, seconds)
        else:
            # An error there cannot end the user's transaction, and a read inside that would give no bookmark.
            read = yield Offload(partial(self._parts.source.read, call.database, text, parameters, seconds))
        yield from freshness.after_probe(read, may_move=not answers)
        rows: Rows = read.value
        return rows


def _ask(question: Question, rows: Rows, indexed: Indexed) -> Steps[Any]:
    if is_quick(question, rows, indexed):
        return answer(question, rows, indexed)
    return (yield Offload(partial(answer, question, rows, indexed)))


def _are_the_same(asked: Mapping[Lookup, Rows], answers: Mapping[str, Any], indexed: Indexed) -> bool:
    return all(
        answer(lookup.question, rows, indexed) | {FUSE: 0} == answers[lookup.parameter] | {FUSE: 0}
        for lookup, rows in asked.items()
    )


def _may_be_the_fuse(error: Neo4jError) -> bool:
    return describe(error).endswith(".ArithmeticError")
