"""What all statements of one driver share: plans, mirrors and our own connection."""

from __future__ import annotations

import logging
import weakref
from functools import partial
from time import monotonic

from neo4j.exceptions import AuthError, DriverError, Neo4jError

from rlc_graphdb.engine import access
from rlc_graphdb.engine.cost import SHORT, CostRule, Slower, is_worth_a_mirror
from rlc_graphdb.engine.passage import Parts, Passage
from rlc_graphdb.engine.patience import Patience
from rlc_graphdb.engine.pgql import Pgql
from rlc_graphdb.engine.plans import Plans
from rlc_graphdb.engine.prepared import Prepared
from rlc_graphdb.engine.rehearsal import Rehearsals
from rlc_graphdb.engine.requests import Call, Decision, Declined, Offload, Steps
from rlc_graphdb.engine.staleness import Staleness
from rlc_graphdb.engine.timings import Time, Timings, TimingsByStatement, Way
from rlc_graphdb.engine.vetting import FAILS_ITS_CHECK, Vetting
from rlc_graphdb.settings import Settings
from rlc_graphdb.sync.budget import Budget
from rlc_graphdb.sync.databases import Databases
from rlc_graphdb.sync.errors import describe
from rlc_graphdb.sync.source import Source
from rlc_graphdb.threads import after_fork
from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.cypher.scan import may_repeat
from rlc_rewriter.pgql.scan import is_pgql
from rlc_rewriter.plan import reworded_choice
from rlc_rewriter.planner import NO_REPEAT, TOO_LONG

# Failed logins would have the server lock the account.
_SHUT_OUT_SECONDS = 30
_IMPERSONATED = "an impersonated user may see less than the mirror holds"
_SHUT_OUT = "Neo4j refuses the driver's own auth, with which the mirror is read"

# Kept from the collector, which would close the sockets of a parent process.
_INHERITED: list[Databases] = []

_log = logging.getLogger(__name__)


class Engine:
    def __init__(self, source: Source, settings: Settings) -> None:
        self._settings = settings
        self._off = settings.use_index == "never"
        self.accepts_staleness = bool(settings.max_staleness)
        self._timings = TimingsByStatement()
        self._community: bool | None = None
        self._shut_out_until = 0.0
        self._open(source)
        after_fork(self._open_again)

    def _open(self, source: Source) -> None:
        settings, budget = self._settings, Budget(self._settings.memory_budget)
        self._source = source
        self._plans = Plans(budget)
        self._prepare, self._known = self._plans.get, self._plans.with_sites
        self._vetting = Vetting(source)
        self._databases = Databases(source, budget, settings.snapshot_dir)
        staleness = Staleness(settings.max_staleness) if settings.max_staleness else None
        self._parts = Parts(source, self._databases, self._vetting, Rehearsals(source), staleness)
        self.status = self._databases.status
        self._pgql = Pgql(source, self._databases, self._route_cypher, self._refusal)
        self.close = weakref.finalize(self, self._databases.close)

    def _open_again(self) -> None:
        """In a forked child. The parent's threads are gone, its locks may be held, and its sockets are not ours."""
        parent = self._databases
        if self.close.detach():
            _INHERITED.append(parent)
            self._open(Source(self._source.connect))
            self._databases.inherit(parent)

    def passes(self, text: str) -> str | None:
        """Say why a statement goes to the database, where one cheap scan shows it."""
        return None if self._known(text) or is_pgql(text) else self._passes_cypher(text)

    def _passes_cypher(self, text: str) -> str | None:
        if self._off:
            return 'use_index is "never"'
        if len(text) > MAX_LENGTH:
            return TOO_LONG
        return None if may_repeat(text) else NO_REPEAT

    def may_attempt(self, text: str) -> bool:
        """Whether the statement only reads and has a route of ours, so that it may be run more than once."""
        prepared = self._planned(text)
        return prepared.plan.read_only and bool(prepared.plan.sites) if prepared else is_pgql(text)

    def needs_transaction(self, text: str) -> bool:
        """Whether the statement writes and could use the index, which it gets only in a transaction opened for it."""
        prepared = self._planned(text)
        return bool(prepared and prepared.needs and not prepared.plan.read_only and prepared.plan.mode != "EXPLAIN")

    def _planned(self, text: str) -> Prepared | None:
        """None for PGQL, and for a statement that passes."""
        return self._known(text) or (None if is_pgql(text) or self._passes_cypher(text) else self._prepare(text))

    def route(self, call: Call) -> Steps[Decision]:
        """Decide what to send. No failure of ours comes out of here, unless PGQL cannot be translated for it."""
        is_cypher = self._known(call.text) or not is_pgql(call.text)
        return self._route_cypher(call) if is_cypher else self._pgql.route(call)

    def _route_cypher(self, call: Call) -> Steps[Decision]:
        try:
            decision = yield from self._route(call)
        except Declined as declined:
            decision = Decision("database", str(declined))
        except AuthError:
            self._shut_out_until = monotonic() + _SHUT_OUT_SECONDS
            decision = Decision("database", _SHUT_OUT)
        except Exception as error:
            level = logging.DEBUG if isinstance(error, Neo4jError | DriverError) else logging.WARNING
            _log.log(level, "A statement is left to the database after %s", describe(error))
            decision = Decision("database", f"the way through the index failed: {describe(error)}")
        _log.debug("Route %s: %s", decision.route, decision.reason)
        return decision

    def _route(self, call: Call) -> Steps[Decision]:
        if call.is_translated and (reason := self._passes_cypher(call.text)):
            raise Declined(reason)
        prepared = self._prepare(call.text, call.is_translated)
        plan = prepared.plan
        if not plan.sites:
            raise Declined(plan.reason)
        if call.impersonated:
            raise Declined(_IMPERSONATED)
        if missing := [name for name in plan.parameters if name not in call.parameters]:
            raise Declined(f"the parameter {missing[0]} is missing")
        if not all(map(self._is_a_query, call.earlier or ())):
            raise Declined("the transaction may have changed the schema, and then blocks our own connection")
        if self._shut_out_until > monotonic():
            raise Declined(_SHUT_OUT)
        timings, always = self._timings.of(plan, call), self._settings.use_index == "always"
        if not always and all(site.is_short for site in plan.sites) and not is_worth_a_mirror(timings):
            note_time = None if plan.mode == "EXPLAIN" else partial(_note_time, timings)
            return Decision("database", SHORT, note_time=note_time)
        patience = Patience(call.timeout, self._settings.max_wait, always, bool(call.earlier))
        keeper = self._databases.known(call.user, call.database)
        if keeper is None:
            keeper = yield Offload(partial(self._databases.resolve, call.user, call.database))
        if call.earlier is not None and not call.timeout:
            patience.heed(call, self._databases.transaction_timeout())
        explained = yield from self._vetting.original(plan, call, keeper.database, patience)
        options = prepared.options_for(explained, always)
        if not options.sites:
            raise Declined(options.advice or SHORT)
        planning, patience.idle, is_required = patience.idle, 0.0, any(site.is_required for site in options.sites)
        patience.needed |= is_required
        passage_for = partial(Passage, plan, options, timings, self._parts, keeper)
        passage = passage_for(call, patience)
        rule = None if always or is_required else CostRule(passage, self._parts, passage_for, planning)
        try:
            decision = yield from self._choose(prepared, passage, rule)
        except GeneratorExit:
            if rule:
                rule.abandon()
            raise
        return rule.timed(decision) if rule else decision

    def _choose(self, prepared: Prepared, passage: Passage, rule: CostRule | None) -> Steps[Decision]:
        """The first of the index, the rewording and Neo4j alone that is possible and that the cost rule allows."""
        options, reason = passage.options, ""
        for way in Way.INDEX, Way.REWORD:
            if not (options.needs if way is Way.INDEX else reworded_choice(options.sites)):
                continue
            try:
                if way is Way.INDEX:
                    yield from self._admit(prepared, passage.call)
                    if rule:
                        yield from rule.count()
                if rule:
                    yield from rule.require(way)
                return (yield from passage.take(way, reason))
            except Declined as declined:
                reason = str(declined) if FAILS_ITS_CHECK in str(declined) else reason or str(declined)
                if rule:
                    rule.give_up(way, declined)
                if isinstance(declined, Slower) and not (rule and rule.must_reword):
                    reason = options.advice or str(declined)
                    break
        return Decision("database", reason)

    def _admit(self, prepared: Prepared, call: Call) -> Steps[None]:
        if not prepared.plan.read_only and call.earlier is None and prepared.plan.mode != "EXPLAIN":
            raise Declined("a statement that may write must be probed and run in one transaction")
        if not all(is_pgql(text) or self._prepare(text).plan.read_only for text in call.earlier or ()):
            raise Declined("the transaction may have written, and the mirror holds only what is committed")
        if call.user is not None and (reason := (yield from self._refusal(call))):
            raise Declined(reason)

    def _refusal(self, call: Call) -> Steps[str | None]:
        if call.impersonated:
            return _IMPERSONATED
        if call.user is not None and self._community is None:
            self._community = yield Offload(self._source.is_community)
        return access.refusal(call, bool(self._community), self._settings.indexed_users)

    def _is_a_query(self, text: str) -> bool:
        return is_pgql(text) or (len(text) <= MAX_LENGTH and self._prepare(text).plan.query is not None)


def _note_time(timings: Timings, seconds: float, at_least: bool) -> None:
    timings.add(Way.DATABASE, None, Time(seconds, at_least))
