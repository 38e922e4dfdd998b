"""In a hedged request, the statement is sent as it came, and our work starts only if its rows are late.

That work runs in a thread and on connections of our own, while Neo4j runs on. At the point where it needs the user's
session it yields `TakeOver`. If Neo4j's rows have still not come by the time that the policy gives, `RESET` ends that
run, and the same steps go on in the user's session. Nothing is done twice, and the user has seen no row yet.

Hedging covers `session.run`, `execute_query` and the first statement of a transaction. Such a transaction is begun
again, with its metadata and the rest of its timeout.

A statement with `RETURN DISTINCT x` may send some rows at once and then never end, so up to 100,000 rows or 16 MB are
held back. If a held batch fails, the statement is sent again.

Sometimes Neo4j must be stopped before we can start, and then we wait longer. That is so for another user on Enterprise,
for a slice in a cluster's read mode, and at a gateway with no account.
"""

from __future__ import annotations

import weakref
from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial
from math import inf
from time import monotonic
from typing import Any

from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call, Decision
from rlc_graphdb.engine.execution import HOLD_SECONDS, TOO_SLOW, Execution
from rlc_graphdb.engine.parameters import count_values
from rlc_graphdb.engine.plans import Options
from rlc_graphdb.engine.policy import History, Run, Turn, patience, with_newest
from rlc_graphdb.engine.requests import AwaitRows, Progress, Send, Start, Steps, TakeOver, Wait
from rlc_graphdb.engine.shapes import Shape
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.pool import Server
from rlc_graphdb.threads import in_background
from rlc_rewriter.plan import Route

IN_TIME = "Neo4j's rows came in time, so nothing else was tried"
_CAME_FIRST = "Neo4j's rows came before ours would have"
_MOST_HELD_ROWS = 100_000
_OVERLAPS_IN_A_TIMEOUT = 4
_POLL_SECONDS = 0.1

Ours = Callable[[Call, bool], Steps[Decision]]
"""This does our work for a call. It is told whether the user's session is in read mode."""


class Hedge:
    """A hedge runs one call on Neo4j and, if that is late, our work beside it. That work sets `execution`."""

    def __init__(self, shape: Shape, history: History, turn: Turn, budget: StatementBudget, server: Server) -> None:
        self._shape, self._history, self._turn, self._budget = shape, history, turn, budget
        self._trips, self._closing = server.round_trips, server.closing
        self.execution: Execution | None = None
        self._progress = Progress.LATE
        self._replied = self._started = self._prepared = self._stopped = 0.0
        self._was_cut_off = False
        self._is_ahead = False
        """Whether we have asked for more batches than the user has."""

    def run(self, call: Call, ours: Ours) -> Steps[Decision]:
        sent, timeline = monotonic(), call.timeline
        timeline.enter("neo4j")
        timeline.runs += 1
        in_read_mode = yield Send(call.text)
        self._replied = monotonic()
        self._trips.note(self._replied - sent)
        if (yield from self._rows_come_by(self._replied + self._turn.delay)):
            return self._left_to_neo4j(IN_TIME)
        # The first statement of a transaction can be run again unseen, as an auto-commit one can.
        steps = ours(replace(call, earlier=None, member=None), in_read_mode)
        self._budget.spanned_since = inf
        self._budget.insist()
        timeline.is_raced = True
        timeline.enter("plan")
        self._started, over = monotonic(), Future[None]()
        ready: Future[Decision | TakeOver] = yield from Start(until_takeover(steps), self._budget)
        try:
            decision = yield from self._first_to_answer(steps, ready)
            if decision.is_open and self.execution and self.execution.context.own:
                decision.on_end.append(partial(_set, over))
                # A driver tells of no end for a result that is abandoned.
                weakref.finalize(decision, _set, over)
            else:
                _set(over)
            return decision
        except BaseException:
            _set(over)
            self._history.note_run(Run(self._seconds_until(self._stopped or monotonic()), False), True, monotonic())
            raise
        finally:
            # That thread must not keep the decision alive through `ready`.
            ready.add_done_callback(lambda _: in_background("rlc-hedge", partial(self._clean_up, steps, over)))

    def _first_to_answer(self, steps: Steps[Decision], ready: Future[Decision | TakeOver]) -> Steps[Decision]:
        if reason := (yield from self._await_ours(ready)):
            return self._left_to_neo4j(reason)
        outcome, self._prepared = ready.result(), monotonic() - self._started - self._budget.idle
        if isinstance(outcome, Decision):
            return self._left_to_neo4j(outcome.reason)
        if not self._stopped:
            self._budget.call.timeline.enter("neo4j")
            if (yield from self._rows_come_by(self._time_for(outcome))):
                return self._left_to_neo4j(_CAME_FIRST)
            self._stopped = monotonic()
            if outcome.decision is None:
                self._budget.keep_half()
        return self._timed((yield from steps))

    def _await_ours(self, ready: Future[Any]) -> Steps[str | None]:
        """Return a reason unless our work has come to its end, or to the takeover.

        Neo4j's run is ended meanwhile if it has listed paths for too long, or fills our memory or its own.
        """
        budget = self._budget
        # A short timeout bounds the run by itself, and would leave too little for a second one if we declined.
        may_cut_off = budget.call.time_limit > _OVERLAPS_IN_A_TIMEOUT * self._turn.overlap
        cut_off_at = self._replied + self._turn.overlap if may_cut_off else inf
        while not ready.done():
            if monotonic() > budget.deadline:
                return TOO_SLOW
            if self._stopped:
                yield Wait(ready, budget.seconds_left)
            elif (yield from self._rows_come_by(min(cut_off_at, budget.deadline), ready)):
                return _CAME_FIRST
            elif self._progress is Progress.LATE and not self._options:
                cut_off_at = max(cut_off_at, monotonic() + _POLL_SECONDS)
            elif self._progress is not Progress.LATE or monotonic() >= cut_off_at:
                cut_off_at = inf
                if self._lists_paths or self._progress is Progress.EXHAUSTED:
                    self._stopped, self._was_cut_off = monotonic(), True
                    budget.keep_half()
        return f"our own part failed: {describe(error)}" if (error := ready.exception()) else None

    def _rows_come_by(self, time: float, ready: Future[Any] | None = None) -> Steps[bool]:
        """Wait until then, or until our work is ready. Return whether Neo4j's run is now the user's."""
        if self._progress is Progress.LATE and not self._is_ahead:
            self._progress = yield AwaitRows(time - monotonic(), ready, 0)
            if self._progress is Progress.FULL and self._shape.may_stall:
                self._progress, self._is_ahead = Progress.LATE, True
        if self._progress is Progress.LATE and self._is_ahead:
            self._progress = yield AwaitRows(time - monotonic(), ready, _MOST_HELD_ROWS)
        if self._progress is Progress.FULL:
            return not (self._is_ahead and self._lists_paths)
        return self._progress is Progress.ENDED or self._progress is Progress.FAILED

    @property
    def _options(self) -> Options | None:
        """There are no options until Neo4j's plan is known."""
        return getattr(self.execution.context, "options", None) if self.execution else None

    @property
    def _lists_paths(self) -> bool:
        return not self._options or self._options.lists_paths

    def _time_for(self, takeover: TakeOver) -> float:
        call, values = self._budget.call, count_values(takeover.decision.answers) if takeover.decision else None
        return call.began + patience(self._history, self._trips.seconds, values, call.time_limit)

    def _seconds_until(self, time: float) -> float:
        """Return what Neo4j's run has taken by then, without its planning, which a later call does not pay for."""
        return time - self._replied + self._trips.seconds

    def _left_to_neo4j(self, reason: str) -> Decision:
        """A user who wants only the first rows must meet neither a later error nor a batch that never comes."""
        is_late = self._progress is Progress.LATE and self._lists_paths
        if self._stopped or (self._is_ahead and (is_late or self._progress is Progress.FAILED)):
            self._stopped = self._stopped or monotonic()
            return self._timed(Decision("database", reason))
        return Decision("database", reason, held=True, on_end=[partial(self._note_run, monotonic())])

    def _timed(self, decision: Decision) -> Decision:
        decision.on_end.append(partial(self._note_takeover, decision.route, monotonic()))
        return decision

    def _note_run(self, decided: float, server_seconds: float, is_cut_off: bool) -> None:
        seconds = max(self._seconds_until(decided), server_seconds)
        self._history.note_run(Run(seconds, not is_cut_off), bool(self._started), decided)

    def _note_takeover(self, route: Route, decided: float, server_seconds: float, is_cut_off: bool) -> None:
        """Where we have declined after all, the statement has been sent again, and that run is Neo4j's time."""
        history, statement = self._history, self._trips.seconds + server_seconds
        history.takeovers = with_newest(history.takeovers, max(decided - self._stopped, statement))
        if route == "database":
            history.note_run(Run(statement, not is_cut_off), True, decided)
            return
        history.note_run(Run(inf if self._was_cut_off else self._seconds_until(self._stopped), False), True, decided)
        if self.execution and self.execution.tried:
            history.note_ours(self.execution.tried[-1], self._prepared + statement)

    def _clean_up(self, steps: Steps[Decision], over: Future[None]) -> None:
        """A slice's transaction holds its ids until the rewritten statement has read them all."""
        end = monotonic() + HOLD_SECONDS
        while not (wait([over], _POLL_SECONDS).done or self._closing.is_set() or monotonic() > end):
            pass
        steps.close()
        if self.execution and self.execution.context.own:
            self.execution.context.own.close()


def until_takeover(steps: Steps[Decision]) -> Steps[Decision | TakeOver]:
    """Pass requests on until the steps need the user's session. They are left open then, to go on from there."""
    try:
        request = next(steps)
        while not isinstance(request, TakeOver):
            try:
                reply = yield request
            except Exception as error:
                request = steps.throw(error)
            else:
                request = steps.send(reply)
    except StopIteration as stop:
        decision: Decision = stop.value
        return decision
    return request


def _set(future: Future[None], *_: object) -> None:
    if not future.done():
        future.set_result(None)
