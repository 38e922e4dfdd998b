"""The cost rule: under `auto`, a way of ours is taken only on evidence that it is no slower than Neo4j alone.

The evidence is the times seen for the same statement, from ends that give Neo4j about as many steps to take. Where
there are none and Neo4j might list paths without end, the two ways race on our own connection, Neo4j with a head start.
The winner is then run for the user, so the statement takes at most about twice its time. Whichever way has lost is
rehearsed again in the background, more and more rarely.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import replace
from functools import partial
from time import monotonic

from rlc_graphdb.engine.passage import MOST_SIZE, Parts, Passage
from rlc_graphdb.engine.patience import Patience
from rlc_graphdb.engine.prepared import Options
from rlc_graphdb.engine.rehearsal import Rehearsal, first_of
from rlc_graphdb.engine.requests import Call, Decision, Declined, Steps, Unavailable
from rlc_graphdb.engine.timings import Size, Time, Timings, Way, digest_of
from rlc_graphdb.sync.errors import describe
from rlc_rewriter.plan import Runaway

# The promise allows 1.25 times Neo4j's time plus 3 ms. A part of that is spent on safety from searches without end.
_PROMISED_SECONDS = 0.003
_TOLERATED_RATIO = 1.1
_TOLERATED_SECONDS = 0.0015
# A way that takes no longer than this cannot break the promise, and one that Neo4j needs no more for cannot be beaten.
_NEGLIGIBLE_SECONDS = 0.002
# Neo4j cannot take all the steps that are counted in this time, so it has stopped early, and may not next time.
_LUCKY_SECONDS = 0.006
_FEW_CALLS = 5
_HEAD_START_SECONDS = 0.02
_RACE_SECONDS = 5.0
# A statement that Neo4j has not finished by then waits for the mirror.
_SLOW_SECONDS = 1.0
_WORTH_A_MIRROR_SECONDS = 0.05
_PLANNING_SECONDS = 5.0

SHORT = "paths of at most three relationships are left to Neo4j until it has been seen to be slow at them"
UNTRIED = "Neo4j's plan does not list paths, so it goes first; the index is used once it has been timed to be faster"
_UNTIMED = "the index has yet to be timed for this statement"
_FEW_STEPS = "the mirror shows that Neo4j has few steps to take from these ends"


class Slower(Declined):
    """Neo4j alone is to be preferred, and is quick enough that no other way need be tried."""


def is_worth_a_mirror(timings: Timings) -> bool:
    theirs = timings.of(Way.DATABASE, None)
    seen = theirs.estimate
    return seen is not None and (seen.at_least or (len(theirs) > 1 and seen.seconds > _WORTH_A_MIRROR_SECONDS))


class CostRule:
    """For one call. `passage_for` makes a rehearsal's passage. Neo4j has just taken `planning` seconds to plan."""

    def __init__(
        self, passage: Passage, parts: Parts, passage_for: Callable[[Call, Patience], Passage], planning: float
    ) -> None:
        self._passage, self._parts, self._passage_for, self._planning = passage, parts, passage_for, planning
        self._explaining = passage.plan.mode == "EXPLAIN"
        self._options: Options = passage.options
        self._timings: Timings = passage.timings
        self._size: Size = None
        self._is_uncounted = False
        self._challenger = Way.INDEX
        self._began = monotonic()
        self._tried: list[Way] = []
        self._unsized: list[tuple[Way, Time]] = []
        self._afterwards: list[Callable[[], None]] = []

    def count(self) -> Steps[None]:
        """Have the steps counted, unless that could not change the choice, or would itself slow the statement."""
        timings, passage = self._timings, self._passage
        ours, theirs = timings.of(Way.INDEX, None).estimate, timings.of(Way.DATABASE, None).estimate
        if self._explaining or (self._options.is_bounded and _is_negligible(ours) and passage.has_mirror):
            return
        if not self._options.lists_paths and not self._options.is_bounded and not is_worth_a_mirror(timings):
            return
        counting = timings.counting.estimate
        if theirs is None:
            may_probe = not self._may_rehearse_original or ours is not None
        elif counting is None or len(timings.counting) < _FEW_CALLS:
            may_probe = self._options.lists_paths
        else:
            is_needed_anyway = theirs.at_least or (ours is not None and ours.seconds < theirs.seconds)
            allowed = _PROMISED_SECONDS if self._options.lists_paths else _TOLERATED_SECONDS
            may_probe = is_needed_anyway or counting.seconds <= allowed + theirs.seconds / 8
        self._size = yield from passage.count(may_probe)
        self._is_uncounted = self._size is None and not may_probe

    def require(self, way: Way) -> Steps[None]:
        """Raise `Declined` unless this way is to be taken."""
        options, passage, timings, self._challenger = self._options, self._passage, self._timings, way
        ours, theirs = timings.of(way, self._size).estimate, timings.of(Way.DATABASE, self._size).estimate
        if way is Way.INDEX and self.must_reword:
            theirs = timings.of(Way.REWORD, self._size).estimate
        elif theirs is None and timings.finished and digest_of(passage.call) in timings.finished:
            theirs = timings.of(Way.DATABASE, None).estimate
        wait = passage.expected_wait() if way is Way.INDEX and not self._explaining else 0.0
        is_exposed = options.lists_paths and self._size in (None, MOST_SIZE)
        is_tolerant = is_exposed or options.is_bounded or way is Way.REWORD
        # Where Neo4j lists no paths, it finds an end about as fast as it can be handed one.
        worth = _NEGLIGIBLE_SECONDS if options.lists_paths else _WORTH_A_MIRROR_SECONDS
        if way is Way.REWORD and self.must_reword:
            if ours is None and not timings.finished:
                # Planning the reworded form can take several times as long as the whole of a first call.
                self._revisit(way, Time(_NEGLIGIBLE_SECONDS))
                yield from self._race(way, wait)
        elif not wait and is_tolerant and _is_negligible(ours):
            pass
        elif theirs is None:
            yield from self._without_evidence(way, wait)
        elif theirs.at_least:
            if wait > theirs.seconds < _SLOW_SECONDS and not passage.plan.runaway:
                yield from self._race(way, wait)
            elif not passage.plan.runaway:
                self._revisit(Way.DATABASE, ours)
        elif ours is None or wait:
            is_unsettled = wait or timings.of(Way.DATABASE, self._size).count < 4 * _FEW_CALLS
            is_lucky = options.may_stop_early or self._size is None or theirs.seconds < _LUCKY_SECONDS
            if is_exposed and is_lucky and is_unsettled and self._may_race:
                if not wait:
                    self._revisit(way, theirs)
                yield from self._race(way, wait)
            elif wait:
                if 2 * wait > theirs.seconds:
                    raise Unavailable
            elif not (is_tolerant or theirs.seconds > worth) or not self._explore(way, theirs):
                raise Slower(f"Neo4j took {theirs} when it was last timed, from ends like these")
        elif not ours.at_least and ours.seconds <= (
            _tolerated(theirs) if is_tolerant else theirs.seconds / _TOLERATED_RATIO
        ):
            self._revisit(Way.DATABASE, ours)
        else:
            self._revisit(way, theirs)
            comparison = f"Neo4j took {theirs} when it was last timed, and {way.value} {ours}"
            raise Declined(timings.refusals[way]) if way in timings.refusals else Slower(comparison)
        passage.patience.needed |= theirs is None or theirs.at_least or bool(wait)
        self._tried.append(way)

    @property
    def must_reword(self) -> bool:
        """For one pair, the reworded form is Neo4j's best. Only luck beats it, and the next pair may have none."""
        options = self._options
        return options.is_one_pair and bool(options.sites[0].reworded) and self._size in (None, MOST_SIZE)

    def give_up(self, way: Way, declined: Declined) -> None:
        """A way that was taken has declined. Unless that will pass, it is charged with all that the call takes."""
        if way in self._tried:
            if isinstance(declined, Unavailable):
                self._tried.remove(way)
            else:
                self._timings.refusals[way] = str(declined)

    def timed(self, decision: Decision) -> Decision:
        """Have the front end report the time that the server takes for the decision."""
        if not self._explaining:
            taken = {"database": Way.DATABASE, "reword": Way.REWORD}.get(decision.route, Way.INDEX)
            self._timings.refusals.pop(taken, None)
            if taken is Way.DATABASE and self._tried:
                # The call itself will time Neo4j.
                self._afterwards.clear()
            spent = dict.fromkeys(self._tried, self._passage.patience.busy_since(self._began))
            spent |= {} if taken is Way.INDEX else {taken: 0.0}
            decision.note_time = partial(self._note_time, spent)
            if self._is_uncounted and self._passage.can_count and self._timings.counting.retry.is_due():
                self._timings.counting.retry.lost(8)
                self._afterwards.append(partial(self._parts.rehearsals.start, self._counter(), is_first=True))
        return decision

    def abandon(self) -> None:
        """The call has ended before its decision: it was cancelled, or ran out of time."""
        for way in self._tried:
            self._add(way, Time(monotonic() - self._began, at_least=True))

    def _note_time(self, spent: dict[Way, float], seconds: float, at_least: bool) -> None:
        for way, before in spent.items():
            self._add(way, Time(before + seconds, at_least))
        if Way.DATABASE in spent and not at_least:
            self._timings.finished.append(digest_of(self._passage.call))
        # No rehearsal competes with the statement that it is for.
        while self._afterwards:
            self._afterwards.pop()()

    def _add(self, way: Way, time: Time) -> None:
        self._timings.add(way, self._size, time)
        if self._size is None:
            self._unsized.append((way, time))

    def _note_size(self, size: Size) -> None:
        """A rehearsal has counted the steps, for a call that could not afford to."""
        if size is not None:
            self._size, unsized, self._unsized = size, self._unsized, []
            for way, time in unsized:
                self._timings.of(way, size).add(time)

    @property
    def _may_rehearse_original(self) -> bool:
        plan, is_counted = self._passage.plan, self._size not in (None, MOST_SIZE) and self._options.is_one_search
        will_stop = is_counted or self._options.is_limited or plan.runaway < Runaway.OFTEN
        return plan.read_only and not self._explaining and will_stop

    @property
    def _may_race(self) -> bool:
        """Luck holds for the very same call."""
        is_repeated = digest_of(self._passage.call) in self._timings.finished
        return self._may_rehearse_original and not self.must_reword and not is_repeated

    def _without_evidence(self, way: Way, wait: float) -> Steps[None]:
        options = self._options
        if self._size not in (None, MOST_SIZE):
            elsewhere = self._timings.of(Way.DATABASE, None).estimate
            if options.is_one_search or (elsewhere and not elsewhere.at_least):
                raise Slower(_FEW_STEPS)
        if (ours := self._timings.of(way, self._size).estimate) and ours.at_least and not self._may_rehearse_original:
            raise Slower(f"{way.value} took {ours} when it was last timed, and Neo4j alone has yet to be")
        if self.must_reword and not self._explaining:
            self._revisit(way, Time(_NEGLIGIBLE_SECONDS))
            raise Slower(_UNTIMED)
        if not options.lists_paths:
            if not (self._explaining and options.is_bounded):
                raise Slower(UNTRIED)
        else:
            yield from self._race(way, wait)

    def _race(self, way: Way, wait: float) -> Steps[None]:
        """Where there can be no race, and where neither ends in time, Neo4j is taken to be listing paths."""
        races, patience = self._parts.rehearsals.races, self._passage.patience
        if not self._may_rehearse_original or not races.acquire(blocking=False):
            return
        seconds = min(_SLOW_SECONDS, patience.for_waiting() / 2) if wait else patience.for_a_race(_RACE_SECONDS)
        theirs, ours = Rehearsal(self._original()), None
        try:
            yield from patience.wait(theirs.ended, min(seconds / 2, _HEAD_START_SECONDS + 1.5 * self._planning))
            if not theirs.ended.done():
                ours = Rehearsal(self._ours(way, seconds, may_wait=True))
                yield from patience.wait(first_of(theirs, ours), seconds - theirs.elapsed)
            if ours and ours.ended.done() and not theirs.ended.done() and (error := ours.ended.exception()):
                declined = error if isinstance(error, Declined) else Declined(f"{way.value} failed: {describe(error)}")
                self._tried.append(way)
                raise declined
            try:
                time = theirs.time()
            except Exception as error:
                raise Slower(f"Neo4j alone ends the statement with {describe(error)}") from None
            self._add(Way.DATABASE, time)
            self._timings.of(Way.DATABASE, self._size).retry.lost(2)
            if not time.at_least:
                raise Slower(f"Neo4j alone took {time} in a rehearsal, and came first")
        finally:
            for rehearsal in filter(None, (theirs, ours)):
                rehearsal.cut_off()
            races.release()

    def _explore(self, way: Way, theirs: Time) -> bool:
        """Whether to try the way on the user's own call, since a write cannot be rehearsed."""
        self._revisit(way, theirs)
        return not self._passage.plan.read_only and theirs.seconds > _WORTH_A_MIRROR_SECONDS

    def _revisit(self, loser: Way, best: Time | None) -> None:
        may_rehearse = self._passage.plan.read_only and not self._explaining
        if loser is Way.DATABASE and self.must_reword:
            return
        if best is None or not (self._may_rehearse_original if loser is Way.DATABASE else may_rehearse):
            return
        times = self._timings.of(loser, self._size)
        if times.retry.is_due():
            limit = 3 * best.seconds + _HEAD_START_SECONDS
            winner = self._challenger if loser is Way.DATABASE else Way.DATABASE
            runs = {
                way: self._original() if way is Way.DATABASE else self._ours(way, limit, may_wait=False)
                for way in (loser, winner)
            }
            rehearse = partial(self._rehearse, loser, runs[loser], runs[winner], best, limit)
            self._afterwards.append(partial(self._parts.rehearsals.start, rehearse, is_first=not times))

    def _rehearse(
        self, loser: Way, run: Callable[[], float], winners: Callable[[], float], best: Time, limit: float
    ) -> None:
        """In the background. A rehearsal sends no rows, so one that seems to win is set against one of the winner."""
        times = self._timings.of(loser, self._size)
        is_paired = self._may_rehearse_original and not self.must_reword
        times.retry.lost(2 if len(times) < 2 else 4)
        try:
            if loser is not Way.DATABASE and not times and Rehearsal(run).time(limit + _PLANNING_SECONDS).at_least:
                time = Time(limit, at_least=True)
            else:
                time = Rehearsal(run).time(limit)
            self._timings.refusals.pop(loser, None)
        except Unavailable:
            return
        except Declined as declined:
            self._timings.refusals[loser], time = str(declined), Time(limit, at_least=True)
        if not time.at_least and _NEGLIGIBLE_SECONDS < time.seconds < best.seconds and is_paired:
            theirs = Rehearsal(winners).time(3 * time.seconds)
            time = time if theirs.at_least else Time(max(time.seconds, best.seconds + time.seconds - theirs.seconds))
        self._add(loser, time)
        if not time.at_least and time.seconds < best.seconds:
            self._timings.of(loser, self._size).retry.reset()

    def _original(self) -> Callable[[], float]:
        call, database = self._passage.call, self._passage.keeper.database
        return partial(self._parts.rehearsals.as_written, database, call.text, dict(call.parameters))

    def _own_call(self) -> Call:
        call, database = self._passage.call, self._passage.keeper.database
        earlier = None if call.earlier is None else ()
        return replace(
            call, parameters=dict(call.parameters), database=database, user=None, earlier=earlier, member=None
        )

    def _counter(self) -> Callable[[], None]:
        call, database = self._own_call(), self._passage.keeper.database

        def count() -> None:
            # The first time is mostly Neo4j's planning.
            for _ in range(2):
                passage = self._passage_for(call, self._passage.patience.for_a_rehearsal(0, may_wait=False))
                self._note_size(self._parts.rehearsals.carry_out(database, passage.count(True, afresh=True))[0])

        return count

    def _ours(self, way: Way, limit: float, may_wait: bool) -> Callable[[], float]:
        call, database = self._own_call(), self._passage.keeper.database

        def steps(passage: Passage) -> Steps[Decision]:
            if way is Way.INDEX:
                self._note_size((yield from passage.count(True)))
            return (yield from passage.take(way))

        def run() -> float:
            patience, began = self._passage.patience.for_a_rehearsal(limit, may_wait), monotonic()
            passage = self._passage_for(call, patience)
            seconds = self._parts.rehearsals.as_decided(database, dict(call.parameters), steps(passage))
            return seconds + (passage.decided - began - patience.idle if way is Way.INDEX else 0)

        return run


def _is_negligible(time: Time | None) -> bool:
    return time is not None and not time.at_least and time.seconds <= _NEGLIGIBLE_SECONDS


def _tolerated(theirs: Time) -> float:
    return _TOLERATED_RATIO * theirs.seconds + _TOLERATED_SECONDS
