"""The engine's door: what all statements of one driver share, and what is settled before an `Execution` begins.

No failure of ours comes out of here. It leaves the statement to the database, unless that is PGQL with no translation.
"""

from __future__ import annotations

import logging
import weakref
from collections.abc import Generator
from functools import partial
from time import monotonic
from typing import Any

from neo4j.exceptions import AuthError, ClientError, DriverError, Neo4jError

from rlc_graphdb.budget import Budget, Cache, Share
from rlc_graphdb.engine.access import Access
from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call, Decision, Declined
from rlc_graphdb.engine.cost import CostRule, is_worth_a_mirror
from rlc_graphdb.engine.counters import Counters
from rlc_graphdb.engine.evidence import TrialLimits
from rlc_graphdb.engine.execution import Chooser, Execution
from rlc_graphdb.engine.explain import ExplainCheck
from rlc_graphdb.engine.pgql import Pgql
from rlc_graphdb.engine.plans import SHORT, Plans, Prepared
from rlc_graphdb.engine.requests import LONG_TEXT, CarryOut, Steps, serve
from rlc_graphdb.engine.server_timeout import ServerTimeout
from rlc_graphdb.engine.sources import CallContext, Shared
from rlc_graphdb.engine.timings import Time, Timings, TimingsByStatement, Way
from rlc_graphdb.engine.verification import DIFFERED, Verifier
from rlc_graphdb.mirror.databases import Database, Databases
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.pool import Server
from rlc_graphdb.server.reads import ReadBookmark
from rlc_graphdb.settings import Settings
from rlc_graphdb.threads import after_fork
from rlc_native.budget import Cancelled
from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.cypher.scan import may_repeat
from rlc_rewriter.pgql.scan import is_pgql
from rlc_rewriter.planner import NO_REPEAT, TOO_LONG

_HAS_WRITTEN = "the transaction may have written, and the mirror holds only what is committed"
_FORBIDDEN = "our own account, with which the mirror is read, has no access to the database"
_FORBIDDEN_SECONDS = 60
_MOST_FORBIDDEN = 256

# Kept from the collector, which would close the sockets of a parent process.
_INHERITED: list[Databases] = []

_log = logging.getLogger(__name__)


class Engine:
    def __init__(self, server: Server, settings: Settings) -> None:
        self._settings, self._always = settings, settings.use_index == "always"
        self.accepts_staleness = bool(settings.max_staleness)
        self._timings = TimingsByStatement()
        self._server_timeout = ServerTimeout()
        self._forbidden: Cache[str | None, float] = Cache(_MOST_FORBIDDEN)
        """The databases that our own account could not open, each with the time of the next try."""
        self._open(server)
        after_fork(self._open_again)

    def _open(self, server: Server) -> None:
        settings, budget = self._settings, Budget(self._settings.memory_budget)
        self.server, self._plans, self._trial_limits = server, Plans(budget), TrialLimits()
        self.databases = Databases(server, budget, settings.snapshot_dir)
        self._shared = Shared(settings, budget, self.databases, Access(settings.indexed_users), ExplainCheck())
        self._pgql, self.counters = Pgql(self._shared), Counters()
        self._verifier = Verifier(settings.verify, self.counters)
        self.close = weakref.finalize(self, self.databases.close)

    def _open_again(self) -> None:
        """In a forked child. The parent's threads are gone, its locks may be held, and its sockets are not ours."""
        parent = self.databases
        if self.close.detach():
            _INHERITED.append(parent)
            self._open(Server(self.server.connect))
            self.databases.inherit(parent)

    def passes(self, text: str) -> str | None:
        """Say why a statement goes to the database, where one cheap scan shows it."""
        return None if self._plans.with_sites(text) or is_pgql(text) else self._passes_cypher(text)

    def may_attempt(self, text: str) -> bool:
        """Whether the statement only reads and has a route of ours, so that it may be run more than once."""
        if not (prepared := self._plans.with_sites(text)):
            if is_pgql(text) or self._passes_cypher(text):
                return is_pgql(text)
            prepared = self._plans.get(text)
        return prepared.plan.read_only and bool(prepared.plan.sites)

    def decide(self, call: Call, carry_out: CarryOut, has_event_loop: bool) -> Generator[Any, Any, Decision]:
        """Decide what to send, for a statement that does not pass. The front end serves the requests on the way."""
        # The engine also reads the statements before this one in its transaction.
        is_light = has_event_loop and len(call.text) + sum(map(len, call.earlier or ())) <= LONG_TEXT
        budget = StatementBudget(call, Share(self._shared.memory), self._settings.max_wait)
        try:
            return (
                yield from serve(self._route_again_if_refused(call, budget), self.server, budget, carry_out, is_light)
            )
        finally:
            budget.close()

    def _route_again_if_refused(self, call: Call, budget: StatementBudget) -> Steps[Decision]:
        try:
            return (yield from self._route_text(call, budget))
        except AuthError:
            self._shared.access.note_refused_login()
        return (yield from self._route_text(call, budget))

    def _route_text(self, call: Call, budget: StatementBudget) -> Steps[Decision]:
        prepared = self._plans.with_sites(call.text)
        if not prepared and is_pgql(call.text):
            return self._pgql.route(call, partial(self._route_translation, budget))
        return self._route(call, budget, prepared or self._plans.get(call.text))

    def _passes_cypher(self, text: str) -> str | None:
        if self._settings.use_index == "never":
            return 'use_index is "never"'
        if len(text) > MAX_LENGTH:
            return TOO_LONG
        return None if may_repeat(text) else NO_REPEAT

    def _route_translation(self, budget: StatementBudget, call: Call) -> Steps[Decision]:
        if reason := self._passes_cypher(call.text):
            return Decision("database", reason)
        return (yield from self._route(call, budget, self._plans.get(call.text, marked=True)))

    def _route(self, call: Call, budget: StatementBudget, prepared: Prepared) -> Steps[Decision]:
        try:
            decision = yield from self._execute(call, budget, prepared)
        except Declined as declined:
            decision = Decision("database", str(declined))
        except (AuthError, Cancelled):
            raise
        except Exception as error:
            level = logging.DEBUG if isinstance(error, Neo4jError | DriverError) else logging.WARNING
            _log.log(level, "A statement is left to the database after %s", describe(error))
            decision = Decision("database", f"the way through the index failed: {describe(error)}")
        _log.debug("Route %s: %s", decision.route, decision.reason)
        return decision

    def _execute(self, call: Call, budget: StatementBudget, prepared: Prepared) -> Steps[Decision]:
        plan = prepared.plan
        if not plan.sites:
            raise Declined(plan.reason)
        if plan.text in self._verifier.distrusted:
            raise Declined(DIFFERED)
        if missing := [name for name in plan.parameters if name not in call.parameters]:
            raise Declined(f"the parameter {missing[0]} is missing")
        timings = self._timings.of(plan, call)
        if not self._always and all(site.is_short for site in plan.sites) and not is_worth_a_mirror(timings):
            note_time = None if plan.mode == "EXPLAIN" else partial(_note_time, timings)
            return Decision("database", SHORT, note_time=note_time)
        must_use_index = self._always or any(site.is_required for site in plan.sites)
        budget.is_patient = must_use_index
        execution = Execution((yield from self._context_of(call, budget, prepared, timings)))
        rule = None if must_use_index else CostRule(execution.context, self._trial_limits)
        try:
            decision = yield from execution.run(rule or Chooser())
        except Exception:
            yield from execution.roll_back()
            raise
        except GeneratorExit:
            if rule:
                rule.abandon()
            raise
        finally:
            if rule:
                rule.end_race()
        if rule:
            yield from rule.observe(decision)
        if self._settings.verify:
            yield from self._verifier.consider(execution.context, decision)
        return decision

    def _context_of(
        self, call: Call, budget: StatementBudget, prepared: Prepared, timings: Timings
    ) -> Steps[CallContext]:
        may_use_pool, refusal, dangling = self._shared.access.has_account, None, False
        for text in call.earlier or ():
            if not is_pgql(text):
                plan = self._plans.get(text).plan if len(text) <= MAX_LENGTH else None
                # What is no query may have changed the schema, and then blocks our own connection.
                may_use_pool &= bool(plan and plan.query)
                refusal = refusal if plan and plan.read_only else _HAS_WRITTEN
                dangling |= not plan or plan.may_leave_dangling
        refusal = refusal or (yield from self._shared.access.refusal(call))
        database = (yield from self._database_of(call)) if may_use_pool else self.databases.unresolved
        if may_use_pool and database is self.databases.unresolved:
            may_use_pool, refusal = False, refusal or _FORBIDDEN
        if call.timeout is None:
            yield from self._server_timeout.apply(budget, may_use_pool)
        return CallContext(self._shared, prepared, timings, database, call, budget, may_use_pool, refusal, dangling)

    def _database_of(self, call: Call) -> Steps[Database]:
        """Ask the server where the name leads our own account. That may lack the access that the call's user has."""
        if known := self.databases.known(call.user, call.database):
            return known
        if monotonic() < (self._forbidden.get(call.database) or 0):
            return self.databases.unresolved
        try:
            resolved = (yield from ReadBookmark(call.database)).database
        except ClientError as error:
            if isinstance(error, AuthError) or (call.user is None and not call.impersonated):
                raise
            self._forbidden.replace(call.database, monotonic() + _FORBIDDEN_SECONDS)
            return self.databases.unresolved
        assert resolved is not None
        return self.databases.note(call.user, call.database, resolved)


def _note_time(timings: Timings, seconds: float, at_least: bool) -> None:
    timings.add(Way.DATABASE, None, Time(seconds, at_least))
