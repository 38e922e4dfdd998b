"""Decides who goes first, Neo4j or we, and for how long, as a pure function of a shape's history and the time.

All times are the caller's, so they include the network.

A shape is a statement without the values of its literals. For a statement that can be hedged:

- We take over only once the call has lasted four times as long as taking over will.
- After two wins we go first, unless Neo4j is quicker for some of the shape's calls. Neo4j still gets the first try now
  and then, except where we need only one round trip.
- After two losses in a row, we wait longer before we start.
- Listing paths can take Neo4j 500 MB a second. So we stop its run after 1.5 seconds, or after 0.25 seconds if paths may
  have over 12 relationships. It gets longer if we have been slow, or if it has finished before. A timeout of under four
  times that long is left to stop it.

For a statement that is sent only once, Neo4j's plan decides:

- If it lists no paths, or none of over three relationships, Neo4j gets the statement. Once that has twice taken over 50
  ms, we try, and go on if we are quicker.
- If it lists paths to test one pair, we get the statement.
- If it lists other paths, Neo4j first counts the steps of its search. With fewer than 8,192 it gets the statement. The
  count costs a round trip, so we skip it more often while its outcome stays the same.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable
from dataclasses import dataclass, field
from enum import IntEnum, auto
from math import inf
from typing import NamedTuple

# The promise is 1.25 times Neo4j's time plus 3 ms. Some of that is kept for noise.
_RATIO, _SLACK_SECONDS = 1.2, 0.002
# Taking over wastes the time so far if Neo4j was about to finish. After four times our cost, that is a quarter.
_PATIENCE = 4
_DELAY_SECONDS = 0.01
# Neo4j may take 500 MB for each second that it lists paths.
_OVERLAP_SECONDS = 1.5
# While those paths are long, it also takes several times as long to plan and run our statements.
_DEEP_OVERLAP_SECONDS = 0.25
# The calls between two turns of the side that keeps losing.
_PAUSES = (2, 4, 16, 256, 1024)
_LONGEST_PAUSE_SECONDS = 300
_SLOW_SECONDS = 0.05
_SLOW_REWORDING_SECONDS = 0.25
_REMEMBERED, _REMEMBERED_OF_OURS, _ENOUGH_TO_JUDGE = 32, 5, 3
# What Neo4j takes for a small statement of ours, and to read one value of an answer.
_STATEMENT_SECONDS, _VALUE_SECONDS = 0.005, 2e-6
_ROUND_TRIPS_TO_ANSWER = 3


class Strategy(IntEnum):
    KEYED = auto()
    """This uses the mirror with ends from a key map, which saves the probe's round trip."""
    MIRROR = auto()
    SLICE = auto()
    REWORD = auto()


_SLICE_BEFORE_REWORDING = Strategy.MIRROR, Strategy.SLICE, Strategy.REWORD
_REWORDING_BEFORE_SLICE = Strategy.MIRROR, Strategy.REWORD, Strategy.SLICE


class Run(NamedTuple):
    """A run is a call in which Neo4j went first. One that did not finish would have taken longer than `seconds`."""

    seconds: float
    finished: bool = True


@dataclass(slots=True)
class History:
    """A history has the last calls of one shape. Threads may lose one another's notes, which only delays a choice."""

    is_hedged: bool = True
    """Whether Neo4j's run can be taken back. Otherwise a count of its steps stands in for the hedge."""
    is_pair: bool = False
    """Whether it tests pinned pairs, for which the reworded form is Neo4j's best."""
    may_not_end: bool = True
    """Whether Neo4j may list paths without end. It does not where they are short, or its plan lists none."""
    is_deep: bool = False
    """Whether its paths have no small bound."""
    finished: tuple[float, ...] = ()
    """Neo4j's last runs took these seconds. One that was cut off has zero."""
    expected: tuple[float, ...] = ()
    """These are the same runs, but one that was cut off is taken to have been halfway."""
    ours: dict[Strategy, tuple[float, ...]] = field(default_factory=dict)
    """Each strategy takes these seconds if it goes first."""
    takeovers: tuple[float, ...] = ()
    """These seconds passed from ending Neo4j's run until the rows came."""
    counts: tuple[float, ...] = ()
    losses: int = 0
    """This many times in a row, our work has begun beside Neo4j, or its steps have been counted, for nothing."""
    calls_since_loss: int = 0
    calls_since_run: int = 0
    retests: int = 0
    last_run_at: float = 0.0
    last_loss_at: float = 0.0

    def note_run(self, run: Run, is_contested: bool, now: float) -> None:
        """Neo4j has had the first turn. It `is_contested` if our work began too."""
        if self.calls_since_run:
            self.retests += 1
            # Each strategy is timed anew, since what made it slow may have passed.
            self.ours = {strategy: times[1 - _ENOUGH_TO_JUDGE :] for strategy, times in self.ours.copy().items()}
        self.finished = with_newest(self.finished, max(run.seconds, 1e-6) if run.finished else 0.0, _REMEMBERED)
        self.expected = with_newest(self.expected, run.seconds if run.finished else 2 * run.seconds, _REMEMBERED)
        self.calls_since_run, self.last_run_at = 0, now
        self.losses = self.losses + is_contested if run.finished else 0
        self.calls_since_loss, self.last_loss_at = (
            (0, now) if is_contested else (self.calls_since_loss + 1, self.last_loss_at)
        )

    def note_ours(self, strategy: Strategy, seconds: float) -> None:
        self.ours[strategy] = with_newest(self.ours.get(strategy, ()), seconds)


class Turn(NamedTuple):
    first: tuple[Strategy, ...]
    """These go before Neo4j. Where there are none, or none serves, Neo4j is sent the statement."""
    order: tuple[Strategy, ...]
    """These are tried if its rows are late."""
    delay: float
    """The rows are late this many seconds after Neo4j has planned the statement."""
    overlap: float
    """Neo4j may list paths beside us for this long."""
    needs_count: bool
    """Whether the steps are counted first, for a statement that cannot be hedged."""
    is_needed: bool
    """Whether Neo4j has finished none of the runs that are remembered."""


def choose(history: History, round_trip: float, now: float) -> Turn:
    slowest, cut_off, order = max(history.finished, default=0.0), history.finished.count(0.0), _order(history)
    # One slow call says nothing of the next, so we are measured against Neo4j's quickest.
    quickest = min(history.expected, default=0.0)
    has_lost = cut_off >= 2 or (not history.is_hedged and len(history.finished) >= 2 and quickest > _SLOW_SECONDS)
    is_retest = _is_due(history.retests, history.calls_since_run, now - history.last_run_at)
    sits_out = history.losses >= 2 and not _is_due(
        history.losses - 2, history.calls_since_loss, now - history.last_loss_at
    )
    is_count_cheap = _typical(history.counts) <= _SLACK_SECONDS + (_RATIO - 1) * quickest
    first: tuple[Strategy, ...] = ()
    if has_lost and not is_retest:
        first = _within(history, order, quickest, _typical(history.expected), history.is_hedged)
    elif history.ours:
        # Neo4j cannot beat what takes one round trip, so that needs no evidence of it.
        first = _within(history, order, round_trip, round_trip, is_strict=True)
    return Turn(
        first,
        order,
        max(_DELAY_SECONDS, 2 * slowest * sits_out),
        max(_overlap(history), 2 * slowest),
        needs_count=history.may_not_end and not history.is_hedged and (not sits_out or is_count_cheap or cut_off > 0),
        is_needed=not slowest,
    )


def patience(history: History, round_trip: float, values: int | None, time_limit: float) -> float:
    """Return the age of a call at which Neo4j's run may be ended. `values` is the size of our answer, once ready."""
    statement = round_trip + _STATEMENT_SECONDS
    guessed = _ROUND_TRIPS_TO_ANSWER * statement if values is None else statement + _VALUE_SECONDS * values
    # The first takeover runs a statement that is new to Neo4j, and takes several times as long as the next.
    cost = max(guessed, _typical(history.takeovers) if len(history.takeovers) > 1 else 0.0)
    return min(_PATIENCE * cost, max(time_limit / 2, time_limit - 2 * cost) if values is not None else time_limit / 4)


def pause(turns: int) -> int:
    """Return the number of calls for which a side sits out, after it has been given this many turns in vain."""
    return _PAUSES[min(turns, len(_PAUSES) - 1)]


def with_newest(times: tuple[float, ...], seconds: float, most: int = _REMEMBERED_OF_OURS) -> tuple[float, ...]:
    return (*times, seconds)[-most:]


def _is_due(turns: int, calls: int, seconds: float) -> bool:
    return calls >= pause(turns) or seconds > _LONGEST_PAUSE_SECONDS


def _overlap(history: History) -> float:
    """Once we have been timed, Neo4j gets as long as we take, so that it can show itself to be quicker."""
    if not history.is_deep:
        return _OVERLAP_SECONDS
    ours = min(map(_typical, history.ours.copy().values()), default=0.0)
    return min(_OVERLAP_SECONDS, max(_DEEP_OVERLAP_SECONDS, _RATIO * ours))


def _order(history: History) -> tuple[Strategy, ...]:
    """Order the strategies. The reworded form searches for each pair of ends, and a slice is read once, but whole."""
    reworded = _typical(history.ours.get(Strategy.REWORD, ()))
    is_slice_better = reworded > _SLOW_REWORDING_SECONDS and _typical(history.ours.get(Strategy.SLICE, ())) < reworded
    if is_slice_better or not history.is_pair:
        return _SLICE_BEFORE_REWORDING
    # In a transaction the mirror takes two round trips, and the reworded form one.
    is_judged = not history.is_hedged and _is_judged(history, Strategy.MIRROR)
    if is_judged and _RATIO * reworded < _typical(history.ours[Strategy.MIRROR]):
        return Strategy.REWORD, Strategy.MIRROR, Strategy.SLICE
    return _REWORDING_BEFORE_SLICE


def _within(
    history: History, order: Iterable[Strategy], quickest: float, typical: float, is_strict: bool
) -> tuple[Strategy, ...]:
    """Return the strategies that keep the promise against these times of Neo4j's, or have yet to be judged.

    If `is_strict`, only those of the latter are taken that should be quicker than one which keeps it.
    """
    passed = {
        strategy
        for strategy, times in history.ours.copy().items()
        if min(times) <= _RATIO * quickest + _SLACK_SECONDS and _typical(times) <= _RATIO * typical + _SLACK_SECONDS
    }
    hopeful: Collection[Strategy] = {Strategy.KEYED} if passed else ()
    if Strategy.SLICE in passed:
        hopeful = Strategy.KEYED, Strategy.MIRROR
    if quickest == inf or not is_strict:
        hopeful = tuple(Strategy)
    passed.update(strategy for strategy in hopeful if not _is_judged(history, strategy))
    # With a mirror, the ends are guessed where they can be.
    keyed = [Strategy.KEYED] * (Strategy.MIRROR not in passed)
    return tuple(strategy for strategy in (*keyed, *order) if strategy in passed)


def _is_judged(history: History, strategy: Strategy) -> bool:
    return len(history.ours.get(strategy, ())) >= _ENOUGH_TO_JUDGE


def _typical(times: tuple[float, ...]) -> float:
    return sorted(times)[(len(times) - 1) // 2] if times else 0.0
