"""One statement's way through the index: probe, ask, run, confirm.

A mirror answers only if a check that began after the statement arrived confirms it. That check also begins after the
statement's transaction, since Neo4j reuses no id while a transaction from before the delete is open.
"""

from __future__ import annotations

from collections.abc import Mapping
from functools import partial
from time import monotonic
from typing import Any

from neo4j.exceptions import Neo4jError

from rlc_graphdb.engine.answers import AnswerTooLarge, Rows, answer, is_quick
from rlc_graphdb.engine.guesses import guess_rows
from rlc_graphdb.engine.patience import Patience
from rlc_graphdb.engine.prepared import Options, Prepared, expressions_of
from rlc_graphdb.engine.requests import Attempt, Call, Decision, Declined, Offload, Probe, Steps, Wait
from rlc_graphdb.engine.vetting import Vetting
from rlc_graphdb.index import ExpressionTooLarge
from rlc_graphdb.sync.databases import Databases
from rlc_graphdb.sync.errors import describe, is_timeout
from rlc_graphdb.sync.indexed import Indexed
from rlc_graphdb.sync.keeper import Keeper
from rlc_graphdb.sync.source import Read, Source
from rlc_rewriter.plan import ROUTES, Choice, Pin, Plan, Site, Tactic
from rlc_rewriter.questions import FUSE

_MOST_ROUNDS = 6
_REST_SECONDS = 60
_SLOW_PROBE = "finding the pattern's ends takes too long; pin them by an indexed property"


class _Behind(Exception):
    """A check did not confirm the mirror. `database` is the one that the statement runs in."""

    def __init__(self, database: str) -> None:
        self.database = database


def decision_for(plan: Plan, choice: Choice, answers: Mapping[str, Any]) -> Decision:
    """A statement is known by the best route that any of its sites takes."""
    best = min(choice, key=lambda tactic: ROUTES.index(tactic.route))
    return Decision(best.route, best.reason, plan.rewritten(choice), answers, expressions_of(choice))


class Passage:
    def __init__(
        self,
        call: Call,
        prepared: Prepared,
        options: Options,
        patience: Patience,
        source: Source,
        databases: Databases,
        vetting: Vetting,
    ) -> None:
        assert options.needs is not None
        self._call, self._plan, self._needs = call, prepared.plan, options.needs
        self._source, self._databases, self._vetting = source, databases, vetting
        self._prepared, self._options, self._patience = prepared, options, patience
        self._may_guess = call.earlier is None
        self._guessed: list[Pin] = []

    def through(self, keeper: Keeper) -> Steps[Decision]:
        if self._prepared.resting_until > monotonic():
            raise Declined(_SLOW_PROBE)
        for _ in range(_MOST_ROUNDS):
            indexed = keeper.candidate(self._needs)
            if indexed is None:
                yield from self._await_refresh(keeper)
                continue
            try:
                return (yield from self._answer(indexed))
            except _Behind as behind:
                if behind.database == keeper.database:
                    keeper.found_behind(indexed)
                else:
                    keeper = self._databases.note(self._call.user, self._call.database, behind.database)
            except ExpressionTooLarge:
                raise Declined("the pattern is too large for the index") from None
            except Neo4jError as error:
                if self._guessed and self._may_guess and describe(error).endswith(".ArithmeticError"):
                    self._may_guess = False
                    for pin in self._guessed:
                        indexed.hints.forget(pin.label, pin.key)
                    continue
                if not is_timeout(error):
                    raise
                if not self._patience.needed:
                    self._prepared.resting_until = monotonic() + _REST_SECONDS
                raise Declined(_SLOW_PROBE) from None
        raise Declined("no mirror could be confirmed: the database keeps changing, or the export fails")

    def _await_refresh(self, keeper: Keeper) -> Steps[None]:
        if keeper.is_too_large(self._needs):
            raise Declined("the mirror would be larger than memory_budget")
        patience = self._patience
        seconds = patience.for_waiting() if patience.always or (patience.needed and not keeper.is_failing) else 0
        refreshed = keeper.refresh(self._needs, awaited=seconds > 0)
        if seconds <= 0:
            raise Declined("the mirror is not current, and is being refreshed")
        yield Wait(refreshed, seconds)

    def _answer(self, indexed: Indexed) -> Steps[Decision]:
        call, plan = self._call, self._plan
        choice: Choice = ()
        answers: dict[str, Any] = {}
        for site in self._options.sites:
            if tactic := (yield from self._choose(site, choice, answers, indexed)):
                choice += (tactic,)
        if not answers:
            raise Declined("the pattern has too many ends to hand to Neo4j; pin one of them")
        yield from self._vetting.require(plan, choice, call, indexed.mirror.database, self._patience.for_a_check())
        decision = decision_for(plan, choice, answers)
        if call.earlier is None:
            assert decision.rewritten
            read = yield Attempt(decision.rewritten.text, {**call.parameters, **answers})
            yield from self._confirm(read, indexed)
            decision.held = True
        return decision

    def _choose(self, site: Site, before: Choice, answers: dict[str, Any], indexed: Indexed) -> Steps[Tactic | None]:
        """Take the first tactic whose probes and answers stay within their bounds, and add its answers."""
        passed_over = self._options.passed_over
        for tactic in sorted(site.tactics, key=passed_over.__contains__) if passed_over else site.tactics:
            found = dict(answers)
            for lookup in tactic.lookups:
                # Outside a transaction, the statement's own bookmark confirms the mirror.
                rows = guess_rows(lookup, self._call.parameters, indexed.hints) if self._may_guess else None
                if guessed := rows is not None:
                    self._guessed += lookup.pins
                if rows is None:
                    rows = yield from self._probe(self._plan.probe(before, lookup), found, indexed)
                if len(rows) > lookup.most_rows:
                    break
                ask = partial(answer, lookup.question, rows, indexed)
                try:
                    found[lookup.parameter] = (
                        ask() if is_quick(lookup.question, rows, indexed) else (yield Offload(ask))
                    )
                except AnswerTooLarge:
                    break
                if guessed:
                    found[lookup.parameter][FUSE] = 0
            else:
                answers.update(found)
                return tactic
            passed_over.add(tactic)
        return site.reworded

    def _probe(self, text: str, answers: Mapping[str, Any], indexed: Indexed) -> Steps[Rows]:
        call = self._call
        parameters = {**call.parameters, **answers}
        if call.earlier is None:
            read = yield Probe(text, parameters, self._patience.for_a_probe())
        else:
            # An error there cannot end the user's transaction, and a read inside that would give no bookmark.
            read = yield Offload(
                partial(self._source.read, call.database, text, parameters, self._patience.for_a_probe())
            )
        yield from self._confirm(read, indexed)
        rows: Rows = read.value
        return rows

    def _confirm(self, read: Read, indexed: Indexed) -> Steps[None]:
        database = indexed.mirror.database
        if read.database != database:
            raise _Behind(read.database)
        if indexed.is_at(read.bookmark):
            return
        position = yield Offload(partial(self._source.position, database))
        if not indexed.is_at(position.bookmark):
            raise _Behind(database)
        if read.bookmark:
            indexed.also_at(read.bookmark)
