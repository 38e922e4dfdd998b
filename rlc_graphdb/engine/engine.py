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

from neo4j.exceptions import AuthError, DriverError, Neo4jError

from rlc_graphdb.budget import Budget
from rlc_graphdb.engine.access import Access
from rlc_graphdb.engine.calls import Call, Decision, Declined
from rlc_graphdb.engine.cost import CostRule, is_worth_a_mirror
from rlc_graphdb.engine.counters import Counters
from rlc_graphdb.engine.deadline import Deadline
from rlc_graphdb.engine.evidence import TrialLimits
from rlc_graphdb.engine.execution import Chooser, Execution
from rlc_graphdb.engine.explain import ExplainCheck
from rlc_graphdb.engine.pgql import Pgql
from rlc_graphdb.engine.plans import SHORT, Plans, Prepared
from rlc_graphdb.engine.requests import LONG_TEXT, CarryOut, Start, Steps, off_the_loop, serve
from rlc_graphdb.engine.sources import CallContext, Shared
from rlc_graphdb.engine.timings import Time, Timings, TimingsByStatement, Way
from rlc_graphdb.engine.verification import DIFFERED, Verifier
from rlc_graphdb.mirror.databases import Database, Databases
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.pool import Server
from rlc_graphdb.server.reads import ReadBookmark, ReadTimeout
from rlc_graphdb.settings import Settings
from rlc_graphdb.threads import after_fork
from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.cypher.scan import may_repeat
from rlc_rewriter.pgql.scan import is_pgql
from rlc_rewriter.planner import NO_REPEAT, TOO_LONG

_HAS_WRITTEN = "the transaction may have written, and the mirror holds only what is committed"
# The server's timeout can be changed while it runs, and it may not tell us.
_TIMEOUT_LASTS_SECONDS = 60
_ASSUMED_TIMEOUT_SECONDS = 2.0

# Kept from the collector, which would close the sockets of a parent process.
_INHERITED: list[Databases] = []

_log = logging.getLogger(__name__)


class Engine:
    def __init__(self, server: Server, settings: Settings) -> None:
        self._settings, self._always = settings, settings.use_index == "always"
        self.accepts_staleness = bool(settings.max_staleness)
        self._timings = TimingsByStatement()
        self._timeout_read = 0.0
        self._server_timeout = _ASSUMED_TIMEOUT_SECONDS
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
        """`route`, served by a front end. The engine also reads the statements before this one in its transaction."""
        is_long = has_event_loop and len(call.text) + sum(map(len, call.earlier or ())) > LONG_TEXT
        return serve(off_the_loop(self.route(call)) if is_long else self.route(call), self.server, carry_out)

    def route(self, call: Call) -> Steps[Decision]:
        """Decide what to send, for a statement that does not pass."""
        try:
            return (yield from self._route_text(call))
        except AuthError:
            self._shared.access.note_refused_login()
        return (yield from self._route_text(call))

    def _route_text(self, call: Call) -> Steps[Decision]:
        prepared = self._plans.with_sites(call.text)
        if not prepared and is_pgql(call.text):
            return self._pgql.route(call, self._route_translation)
        return self._route(call, prepared or self._plans.get(call.text))

    def _passes_cypher(self, text: str) -> str | None:
        if self._settings.use_index == "never":
            return 'use_index is "never"'
        if len(text) > MAX_LENGTH:
            return TOO_LONG
        return None if may_repeat(text) else NO_REPEAT

    def _route_translation(self, call: Call) -> Steps[Decision]:
        if reason := self._passes_cypher(call.text):
            return Decision("database", reason)
        return (yield from self._route(call, self._plans.get(call.text, marked=True)))

    def _route(self, call: Call, prepared: Prepared) -> Steps[Decision]:
        try:
            decision = yield from self._execute(call, prepared)
        except Declined as declined:
            decision = Decision("database", str(declined))
        except AuthError:
            raise
        except Exception as error:
            level = logging.DEBUG if isinstance(error, Neo4jError | DriverError) else logging.WARNING
            _log.log(level, "A statement is left to the database after %s", describe(error))
            decision = Decision("database", f"the way through the index failed: {describe(error)}")
        _log.debug("Route %s: %s", decision.route, decision.reason)
        return decision

    def _execute(self, call: Call, prepared: Prepared) -> Steps[Decision]:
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
        execution = Execution((yield from self._context_of(call, prepared, timings, must_use_index)))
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

    def _context_of(self, call: Call, prepared: Prepared, timings: Timings, must_use_index: bool) -> Steps[CallContext]:
        may_use_pool, refusal, dangling = self._shared.access.has_account, None, False
        for text in call.earlier or ():
            if not is_pgql(text):
                plan = self._plans.get(text).plan if len(text) <= MAX_LENGTH else None
                # What is no query may have changed the schema, and then blocks our own connection.
                may_use_pool &= bool(plan and plan.query)
                refusal = refusal if plan and plan.read_only else _HAS_WRITTEN
                dangling |= not plan or plan.may_leave_dangling
        refusal = refusal or (yield from self._shared.access.refusal(call))
        database = self.databases.unresolved
        if may_use_pool:
            database = self.databases.known(call.user, call.database) or (yield from self._resolve(call))
        deadline = Deadline(call, self._settings.max_wait, must_use_index)
        if call.earlier is not None and not call.timeout:
            if may_use_pool and not self._timeout_read:
                yield from self._read_timeout()
            elif may_use_pool and monotonic() > self._timeout_read + _TIMEOUT_LASTS_SECONDS:
                self._timeout_read = monotonic()
                yield Start(self._read_timeout())
            deadline.set_time_left(self._server_timeout - call.age)
        return CallContext(self._shared, prepared, timings, database, call, deadline, may_use_pool, refusal, dangling)

    def _resolve(self, call: Call) -> Steps[Database]:
        """Ask the server where the name leads our own account."""
        resolved = (yield from ReadBookmark(call.database)).database
        assert resolved is not None
        return self.databases.note(call.user, call.database, resolved)

    def _read_timeout(self) -> Steps[None]:
        self._server_timeout = (yield from ReadTimeout()) or _ASSUMED_TIMEOUT_SECONDS
        self._timeout_read = monotonic()


def _note_time(timings: Timings, seconds: float, at_least: bool) -> None:
    timings.add(Way.DATABASE, None, Time(seconds, at_least))
