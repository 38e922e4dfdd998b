"""The engine holds what all statements of one driver share, and settles what it can before a route is chosen."""

from __future__ import annotations

import logging
import weakref
from collections.abc import Generator
from functools import partial
from time import monotonic
from typing import Any

from neo4j.exceptions import AuthError, ClientError

from rlc_graphdb.budget import Cache, MemoryBudget, Share
from rlc_graphdb.engine.access import Access
from rlc_graphdb.engine.budget import ServerTimeout, StatementBudget
from rlc_graphdb.engine.calls import Call, Decision, Declined
from rlc_graphdb.engine.context import CallContext, Shared
from rlc_graphdb.engine.control import Control
from rlc_graphdb.engine.counters import Counters
from rlc_graphdb.engine.measurement import measured
from rlc_graphdb.engine.pgql import Pgql
from rlc_graphdb.engine.plans import Plans, why_not_planned
from rlc_graphdb.engine.policy import History, Turn, choose
from rlc_graphdb.engine.preloading import Preloading
from rlc_graphdb.engine.requests import LONG_TEXT, CarryOut, Steps, serve
from rlc_graphdb.engine.routing import Routing
from rlc_graphdb.engine.saved_histories import SavedHistories
from rlc_graphdb.engine.shapes import Shape, Shapes
from rlc_graphdb.engine.verification import DIFFERED, Verifier
from rlc_graphdb.mirror.databases import Database, Databases
from rlc_graphdb.server.pool import Server
from rlc_graphdb.server.reads import ReadBookmark
from rlc_graphdb.settings import Settings
from rlc_graphdb.threads import after_fork
from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.fingerprint import fingerprint_id
from rlc_rewriter.pgql.scan import is_pgql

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
        self._server_timeout = ServerTimeout()
        self._forbidden: Cache[str | None, float] = Cache(_MOST_FORBIDDEN)
        """Our own account could not open these databases. Each has the time of the next try."""
        self._open(server)
        after_fork(self._open_again)
        if settings.preload:
            self.preload()

    def _open(self, server: Server) -> None:
        settings, budget = self._settings, MemoryBudget(self._settings.memory_budget)
        plans = Plans(budget)
        self.server, self._plans, self._shapes = server, plans, Shapes(budget, lambda text: plans.get(text).plan)
        self.databases = Databases(server, budget, settings.snapshot_dir)
        self._shared = Shared(settings, budget, self.databases, Access(settings.indexed_users))
        self._pgql, self.counters = Pgql(self._shared), Counters()
        self._verifier = Verifier(settings.verify, self.counters)
        self._control, self._histories = Control(settings), SavedHistories(settings.snapshot_dir)
        self._preloading: Preloading | None = None
        self.close = weakref.finalize(self, _close, self._histories, self.databases)

    def _open_again(self) -> None:
        """Start anew in a forked child, which has the parent's locks and sockets but none of its threads."""
        parent = self.databases
        if self.close.detach():
            _INHERITED.append(parent)
            self._open(Server(self.server.connect))
            self.databases.inherit(parent)
            if self._settings.preload:
                self.preload()

    def preload(self) -> None:
        """Begin to load the saved mirrors and the statements of the `preload` file, unless that has begun."""
        settings = self._settings
        if not self._preloading and settings.use_index != "never" and (settings.preload or settings.snapshot_dir):
            self._preloading = Preloading(self.server, self._shared, self._plans, self._refusal, self._context_for)

    @property
    def is_warm(self) -> bool:
        return not self._preloading or self._preloading.has_ended

    def passes(self, text: str) -> str | None:
        """Say why a statement goes to the database, where one cheap scan shows it."""
        return None if self._shapes.known(text) or is_pgql(text) else self._passes_cypher(text)

    def may_run_again(self, call: Call) -> bool:
        """Whether the statement only reads and has a route of ours, so that it may be run more than once."""
        text = call.text
        if not (shape := self._shapes.known(text)) and (is_pgql(text) or self._passes_cypher(text)):
            return is_pgql(text)
        if self._refusal(call):
            return False
        shape = shape or self._shapes.of(text)
        return shape.read_only and not shape.refusal

    def sends_first(self, call: Call) -> bool:
        """Whether Neo4j gets a statement that does not pass before we send anything. `decide` keeps to this."""
        if not (shape := self._shapes.known(call.text)) and (len(call.text) > LONG_TEXT or is_pgql(call.text)):
            return False
        if self._refusal(call):
            return True
        shape = shape or self._shapes.of(call.text)
        if shape.refusal or self._always or shape.is_explained:
            return bool(shape.refusal)
        call.turn = self._turn(shape.history_for(call, self._histories))
        return not (call.turn.first or call.turn.needs_count)

    def decide(self, call: Call, carry_out: CarryOut, has_event_loop: bool) -> Generator[Any, Any, Decision]:
        """Decide what to send, for a statement that does not pass. The front end serves the requests on the way."""
        return measured(self.counters, call, self._decide(call, carry_out, has_event_loop))

    def _decide(self, call: Call, carry_out: CarryOut, has_event_loop: bool) -> Generator[Any, Any, Decision]:
        # The engine also reads the statements before this one in its transaction.
        is_light = not has_event_loop or len(call.text) + sum(map(len, call.earlier or ())) <= LONG_TEXT
        budget = StatementBudget(call, Share(self._shared.memory), self._settings.max_wait)
        try:
            decision = yield from serve(self._route_text(call, budget), self.server, budget, carry_out, is_light)
        finally:
            budget.close()
        decision.fingerprint = call.fingerprint
        self._histories.save_if_due()
        return decision

    def _refusal(self, call: Call) -> str | None:
        """Say why a call is turned off. That is settled once, so a switch never moves in the middle of a call."""
        if not call.fingerprint:
            shape = self._shapes.known(call.text)
            call.fingerprint = shape.fingerprint_id if shape else fingerprint_id(call.text)
            call.refusal = self._control.refusal(call.text, call.fingerprint, call.metadata)
        return call.refusal

    def _route_text(self, call: Call, budget: StatementBudget) -> Steps[Decision]:
        self._refusal(call)
        if self._shapes.known(call.text) or not is_pgql(call.text):
            return (yield from self._route(budget, False, call))
        route = partial(self._pgql.route, call, partial(self._route, budget, True))
        return (yield from self._shared.access.with_or_without_account(route))

    def _passes_cypher(self, text: str) -> str | None:
        if self._settings.use_index == "never":
            return 'use_index is "never"'
        return why_not_planned(text)

    def _route(self, budget: StatementBudget, is_translation: bool, call: Call) -> Steps[Decision]:
        if reason := call.refusal or (is_translation and self._passes_cypher(call.text)):
            return Decision("database", reason)
        shape = self._shapes.of(call.text, self._plans.get(call.text, marked=True).plan if is_translation else None)
        if shape.refusal or shape.fingerprint in self._verifier.distrusted:
            return Decision("database", shape.refusal or DIFFERED)
        context_of = partial(self._context_of, budget, shape, is_translation)
        routing = Routing(self._shared, shape, budget, self.server, context_of)
        if self._always or shape.is_required:
            decision = yield from routing.always(call)
        elif shape.is_explained:
            decision = yield from routing.explain(call)
        else:
            history = shape.history_for(call, self._histories)
            decision = yield from routing.auto(call, history, call.turn or self._turn(history))
        _log.debug("Route %s: %s", decision.route, decision.reason)
        if self._settings.verify and routing.execution and decision.route != "database":
            yield from self._verifier.consider(routing.execution)
        return decision

    def _turn(self, history: History) -> Turn:
        return choose(history, self.server.round_trips.seconds, monotonic())

    def _context_for(self, call: Call, budget: StatementBudget) -> Steps[CallContext]:
        return self._context_of(budget, self._shapes.of(call.text), False, call)

    def _context_of(
        self, budget: StatementBudget, shape: Shape, is_translation: bool, call: Call
    ) -> Steps[CallContext]:
        prepared = self._plans.get(call.text, is_translation)
        if not prepared.plan.sites:
            raise Declined(prepared.plan.reason)
        if missing := [name for name in prepared.plan.parameters if name not in call.parameters]:
            raise Declined(f"the parameter {missing[0]} is missing")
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
        return CallContext(self._shared, prepared, shape, database, call, budget, may_use_pool, refusal, dangling)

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


def _close(histories: SavedHistories, databases: Databases) -> None:
    databases.close()
    histories.save()
