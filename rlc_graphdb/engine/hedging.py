"""A hedged request: the statement is sent as it came, and our work starts only if its rows are late.

That work runs in a thread and on connections of our own, while Neo4j runs on. At the point where it needs the user's
session it yields `TakeOver`. If Neo4j's rows have still not come by the time that the policy gives, `RESET` ends that
run, and the same steps go on in the user's session. Nothing is done twice, and the user has seen no row yet.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future, wait
from dataclasses import replace
from functools import partial
from math import inf
from time import monotonic
from typing import Any

from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call, Decision
from rlc_graphdb.engine.execution import HOLD_SECONDS, Execution
from rlc_graphdb.engine.parameters import count_values
from rlc_graphdb.engine.policy import History, Run, Turn, patience, with_newest
from rlc_graphdb.engine.requests import AwaitRows, Progress, Send, Start, Steps, TakeOver, Wait
from rlc_graphdb.engine.shapes import Shape
from rlc_graphdb.server.pool import RoundTrips
from rlc_graphdb.threads import in_background

IN_TIME = "Neo4j's rows came in time, so nothing else was tried"
_CAME_FIRST = "Neo4j's rows came before ours would have"
_MOST_HELD_ROWS = 100_000
_OVERLAPS_IN_A_TIMEOUT = 4

Ours = Callable[[Call, bool], Steps[Decision]]
"""Our work for a call, which is told whether the user's session is in read mode."""


class Hedge:
    """For one call. `execution` is to be set by our work, once that has one."""

    def __init__(self, shape: Shape, history: History, turn: Turn, budget: StatementBudget, trips: RoundTrips) -> None:
        self._history, self._turn, self._budget, self._trips = history, turn, budget, trips
        self._most_rows = _MOST_HELD_ROWS * shape.may_stall
        self.execution: Execution | None = None
        self._replied = self._started = self._prepared = self._stopped = 0.0
        self._was_cut_off = False

    def run(self, call: Call, ours: Ours) -> Steps[Decision]:
        sent = monotonic()
        in_read_mode = yield Send(call.text)
        self._replied = monotonic()
        self._trips.note(self._replied - sent)
        progress = yield AwaitRows(self._turn.delay, None, self._most_rows)
        if self._has_come(progress):
            return self._left_to_neo4j(IN_TIME)
        # The first statement of a transaction can be run again unseen, as an auto-commit one can.
        steps = ours(replace(call, earlier=None, member=None), in_read_mode)
        self._budget.spanned_since = inf
        self._budget.insist()
        self._started, over = monotonic(), Future[None]()
        ready: Future[Decision | TakeOver] = yield from Start(until_takeover(steps), self._budget)
        try:
            decision = yield from self._race(steps, ready, progress)
            if decision.graph and decision.is_open:
                decision.on_end.append(partial(_set, over))
            else:
                _set(over)
            return decision
        except BaseException:
            _set(over)
            self._history.note_run(Run(self._seconds_until(self._stopped or monotonic()), False), True, monotonic())
            raise
        finally:
            in_background("rlc-hedge", partial(self._clean_up, steps, ready, over))

    def _race(self, steps: Steps[Decision], ready: Future[Decision | TakeOver], progress: Progress) -> Steps[Decision]:
        """Neo4j's run is ended early if it has listed paths for too long, or fills our memory or its own."""
        # A short timeout bounds the run by itself, and would leave too little for a second one if we declined.
        may_cut_off = self._budget.call.time_limit > _OVERLAPS_IN_A_TIMEOUT * self._turn.overlap
        seconds = self._replied + self._turn.overlap - monotonic() if may_cut_off else inf
        while not (ready.done() or self._stopped):
            if progress is Progress.LATE:
                progress, seconds = (yield AwaitRows(seconds, ready, self._most_rows)), inf
            if self._has_come(progress) or (progress is Progress.FULL and not self._lists_paths):
                return self._left_to_neo4j(_CAME_FIRST)
            if not ready.done() and (self._lists_paths or progress is Progress.EXHAUSTED):
                self._stopped, self._was_cut_off = monotonic(), True
                if may_cut_off:
                    self._budget.keep_half()
        while not ready.done():
            yield Wait(ready, HOLD_SECONDS)
        outcome, self._prepared = ready.result(), monotonic() - self._started - self._budget.idle
        if not self._stopped:
            if isinstance(outcome, Decision):
                return self._left_to_neo4j(outcome.reason)
            if progress is Progress.LATE and self._has_come(
                (yield AwaitRows(self._wait(outcome), None, self._most_rows))
            ):
                return self._left_to_neo4j(_CAME_FIRST)
            self._stopped = monotonic()
            if outcome.decision is None:
                self._budget.keep_half()
        decision = outcome if isinstance(outcome, Decision) else (yield from steps)
        decision.on_end.append(partial(self._note_takeover, decision, monotonic()))
        return decision

    def _has_come(self, progress: Progress) -> bool:
        return progress is Progress.ENDED or (progress is Progress.FULL and not self._most_rows)

    @property
    def _lists_paths(self) -> bool:
        options = self.execution and getattr(self.execution.context, "options", None)
        return not options or options.lists_paths

    def _wait(self, takeover: TakeOver) -> float:
        call, values = self._budget.call, count_values(takeover.decision.answers) if takeover.decision else None
        return call.began + patience(self._history, self._trips.seconds, values, call.time_limit) - monotonic()

    def _seconds_until(self, time: float) -> float:
        """What Neo4j's run has taken by then, without its planning, which a later call does not pay for."""
        return time - self._replied + self._trips.seconds

    def _left_to_neo4j(self, reason: str) -> Decision:
        return Decision("database", reason, held=True, on_end=[partial(self._note_run, monotonic())])

    def _note_run(self, decided: float, server_seconds: float, is_cut_off: bool) -> None:
        seconds = max(self._seconds_until(decided), server_seconds)
        self._history.note_run(Run(seconds, not is_cut_off), bool(self._started), decided)

    def _note_takeover(self, decision: Decision, decided: float, server_seconds: float, is_cut_off: bool) -> None:
        """Where we have declined after all, the statement has been sent again, and that run is Neo4j's time."""
        history, statement = self._history, self._trips.seconds + server_seconds
        history.takeovers = with_newest(history.takeovers, max(decided - self._stopped, statement))
        if decision.route == "database":
            history.note_run(Run(statement, not is_cut_off), True, decided)
            return
        history.note_run(Run(inf if self._was_cut_off else self._seconds_until(self._stopped), False), True, decided)
        if self.execution and self.execution.tried:
            history.note_ours(self.execution.tried[-1], self._prepared + statement)

    def _clean_up(self, steps: Steps[Decision], ready: Future[Any], over: Future[None]) -> None:
        """A slice's transaction holds its ids until the rewritten statement has read them all."""
        wait([ready])
        wait([over], HOLD_SECONDS)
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
