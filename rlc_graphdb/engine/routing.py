"""Routes one call: it lets one side go first, falls back if that does not serve, and updates the history."""

from __future__ import annotations

import logging
from collections.abc import Callable
from functools import partial
from math import inf
from time import monotonic

from neo4j.exceptions import DriverError, Neo4jError

from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call, Decision, Declined
from rlc_graphdb.engine.context import CallContext, Shared
from rlc_graphdb.engine.execution import Execution
from rlc_graphdb.engine.hedging import Hedge
from rlc_graphdb.engine.policy import History, Run, Strategy, Turn, with_newest
from rlc_graphdb.engine.requests import Steps
from rlc_graphdb.engine.shapes import Shape
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.pool import Server
from rlc_native.budget import Cancelled

_EVERY = Strategy.MIRROR, Strategy.SLICE, Strategy.REWORD
_WAS_QUICK = "Neo4j goes first with this statement until it has been seen to be slow"
_FEW_STEPS = "a count shows that Neo4j has few steps to take from these ends"
_NO_LISTING = "Neo4j's plan does not list paths, so it goes first until it has been seen to be slow"

_log = logging.getLogger(__name__)


class Routing:
    """The routing of one call lets no failure of ours out. It leaves the statement to the database instead."""

    def __init__(
        self,
        shared: Shared,
        shape: Shape,
        budget: StatementBudget,
        server: Server,
        context_of: Callable[[Call], Steps[CallContext]],
    ) -> None:
        self._shared, self._shape, self._budget = shared, shape, budget
        self._server, self._context_of = server, context_of
        self.execution: Execution | None = None
        """This is the last execution that was begun."""

    def always(self, call: Call) -> Steps[Decision]:
        self._budget.is_patient = True
        return self._guarded(call, lambda execution: execution.run(_EVERY))

    def explain(self, call: Call) -> Steps[Decision]:
        """Show the route that the statement takes if Neo4j's rows are late."""

        def steps(execution: Execution) -> Steps[Decision]:
            yield from execution.prepare()
            if not (execution.context.options.lists_paths or execution.context.options.is_bounded):
                raise Declined(_NO_LISTING)
            return (yield from execution.run(_EVERY))

        return self._guarded(call, steps)

    def auto(self, call: Call, history: History, turn: Turn) -> Steps[Decision]:
        decision = None
        if turn.first:
            history.calls_since_run += 1
            decision = yield from self._guarded(call, partial(self._go_first, history, turn))
            if decision.route != "database":
                return self._timed(decision, history)
        if history.is_hedged:
            self._note_ours(history, inf)
            hedge = Hedge(self._shape, history, turn, self._budget, self._server)
            return (yield from hedge.run(call, partial(self._beside, hedge, turn)))
        if turn.needs_count and not (self.execution and self.execution.tried):
            return (yield from self._after_a_count(call, history, turn))
        return self._timed(decision or Decision("database", _WAS_QUICK), history)

    def _go_first(self, history: History, turn: Turn, execution: Execution) -> Steps[Decision]:
        """Where Neo4j could answer meanwhile, no call waits for it to plan a statement of ours."""
        execution.context.may_wait = turn.is_needed or not history.is_hedged
        if turn.is_needed:
            self._budget.insist()
        return execution.run(turn.first)

    def _beside(self, hedge: Hedge, turn: Turn, call: Call, in_read_mode: bool) -> Steps[Decision]:
        def steps(execution: Execution) -> Steps[Decision]:
            hedge.execution, context = execution, execution.context
            context.is_beside = True
            context.may_lag = (
                in_read_mode and context.may_use_pool and not (yield from self._shared.access.is_community())
            )
            return (yield from execution.run(turn.order))

        return self._guarded(call, steps)

    def _after_a_count(self, call: Call, history: History, turn: Turn) -> Steps[Decision]:
        is_counted = False

        def require_many_steps(context: CallContext) -> Steps[None]:
            nonlocal is_counted
            if not (is_counted or history.is_pair):
                began, is_counted = self._spent(), True
                if (yield from context.has_few_steps()):
                    history.counts = with_newest(history.counts, self._spent() - began)
                    raise Declined(_FEW_STEPS)
            self._budget.is_patient = True

        def steps(execution: Execution) -> Steps[Decision]:
            yield from execution.prepare()
            if not execution.context.options.lists_paths:
                history.may_not_end = False
                raise Declined(_NO_LISTING)
            return (yield from execution.run(turn.order, require_many_steps))

        decision = yield from self._guarded(call, steps)
        if decision.route != "database":
            history.note_run(Run(inf, finished=False), True, monotonic())
        return self._timed(decision, history, is_contested=True)

    def _guarded(self, call: Call, steps: Callable[[Execution], Steps[Decision]]) -> Steps[Decision]:
        try:
            return (yield from self._shared.access.with_or_without_account(partial(self._execute, call, steps)))
        except Declined as declined:
            return Decision("database", str(declined))
        except Cancelled:
            raise
        except Exception as error:
            call.timeline.has_failed = True
            level = logging.DEBUG if isinstance(error, Neo4jError | DriverError) else logging.WARNING
            _log.log(level, "A statement is left to the database after %s", describe(error))
            return Decision("database", f"the way through the index failed: {describe(error)}")

    def _execute(self, call: Call, steps: Callable[[Execution], Steps[Decision]]) -> Steps[Decision]:
        execution = self.execution = Execution((yield from self._context_of(call)))
        try:
            return (yield from steps(execution))
        except Exception:
            yield from execution.roll_back()
            raise

    def _spent(self) -> float:
        """Return the caller's time so far, without the waiting that a later call is spared."""
        return monotonic() - self._budget.began - self._budget.idle

    def _timed(self, decision: Decision, history: History, is_contested: bool = False) -> Decision:
        """Have the history learn the call's time, once its statement has ended."""
        spent = self._spent()

        def note(server_seconds: float, is_cut_off: bool) -> None:
            statement = self._server.round_trips.seconds + server_seconds
            seconds = max(spent, statement) if decision.held else spent + statement
            self._note_ours(history, inf if is_cut_off else seconds)
            if decision.route == "database":
                history.note_run(Run(statement, not is_cut_off), is_contested, monotonic())

        decision.on_end.append(note)
        return decision

    def _note_ours(self, history: History, seconds: float) -> None:
        """Each strategy that was tried is charged with the whole call."""
        for strategy in self.execution.tried if self.execution else ():
            history.note_ours(strategy, seconds)
