"""Never slower: under `auto`, a way of ours is taken only on evidence that it is no slower than Neo4j alone.

The evidence is the times seen for the same statement, from ends that give Neo4j about as many steps to take. Where
there are none and Neo4j might list paths without end, the two ways race as trials, Neo4j with a head start. The winner
is then run for the user, so the statement takes at most about twice its time. Whichever way has lost gets another
trial in the background, more and more rarely.
"""

from __future__ import annotations

from concurrent.futures import Future
from functools import cached_property, partial
from time import monotonic

from rlc_graphdb.engine.calls import Decision, Declined, Unavailable
from rlc_graphdb.engine.evidence import LARGE, TrialLimits, Trials, first_of, graph_to_count_on, size_of, time_of
from rlc_graphdb.engine.execution import Chooser, Execution
from rlc_graphdb.engine.requests import Start, Steps
from rlc_graphdb.engine.timings import Size, Time, Timings, Way, digest_of
from rlc_graphdb.server.errors import describe
from rlc_rewriter.plan import Runaway

# The promise allows 1.25 times Neo4j's time plus 3 ms. A part of that is spent on safety from searches without end.
_PROMISED_SECONDS = 0.003
_TOLERATED_RATIO = 1.1
_TOLERATED_SECONDS = 0.0015
# A way that takes no longer than this cannot break the promise, and one that Neo4j needs no more for cannot be beaten.
_NEGLIGIBLE = Time(0.002)
# Neo4j cannot take all the steps that are counted in this time, so it has stopped early, and may not next time.
_LUCKY_SECONDS = 0.006
_FEW_CALLS = 5
_HEAD_START_SECONDS = 0.02
_RACE_SECONDS = 5.0
# A statement that Neo4j has not finished by then waits for the mirror.
_SLOW_SECONDS = 1.0
_WORTH_A_MIRROR_SECONDS = 0.05
_PLANNING_SECONDS = 5.0

_UNTRIED = "Neo4j's plan does not list paths, so it goes first; the index is used once it has been timed to be faster"
_UNTIMED = "the index has yet to be timed for this statement"
_FEW_STEPS = "the mirror shows that Neo4j has few steps to take from these ends"


class Slower(Declined):
    """Neo4j alone is to be preferred, and is quick enough that no other way need be tried."""


def is_worth_a_mirror(timings: Timings) -> bool:
    theirs = timings.of(Way.DATABASE, None)
    seen = theirs.estimate
    return seen is not None and (seen.at_least or (len(theirs) > 1 and seen.seconds > _WORTH_A_MIRROR_SECONDS))


class CostRule(Chooser):
    """For one call. "Theirs" is the time of Neo4j alone, and "ours" that of the way that is being weighed."""

    def __init__(self, execution: Execution, limits: TrialLimits) -> None:
        self._execution, self._timings, self._limits = execution, execution.timings, limits
        self._explaining = execution.plan.mode == "EXPLAIN"
        self._planning: float | None = None
        self._size: Size = None
        self._is_uncounted = self._is_settled = False
        self._challenger = Way.INDEX
        self._tried: list[Way] = []
        self._unsized: list[tuple[Way, Time]] = []
        self._afterwards: list[Steps[None]] = []

    def require(self, way: Way) -> Steps[None]:
        if self._is_settled:
            raise Slower(self.reason)
        execution, timings, self._challenger = self._execution, self._timings, way
        self._options = options = execution.options
        if self._planning is None:
            self._planning = execution.deadline.idle
        if way is Way.INDEX:
            yield from self._count()
        ours, theirs = timings.of(way, self._size).estimate, self._theirs(way)
        wait = (yield from self._expected_wait()) if way is Way.INDEX and not self._explaining else 0.0
        # A way that guards against a search without end, or that costs the same for any ends, may lose by a little.
        is_tolerant = self._is_exposed or options.is_bounded or way is Way.REWORD
        if way is Way.REWORD and self._must_reword:
            if ours is None and not timings.finished:
                # Planning the reworded form can take several times as long as the whole of a first call.
                self._revisit(way, _NEGLIGIBLE)
                yield from self._race(way, wait)
        elif not wait and is_tolerant and _is_negligible(ours):
            pass
        elif theirs is None:
            yield from self._with_neo4j_untimed(way, ours, wait)
        elif theirs.at_least:
            yield from self._with_neo4j_cut_off(way, ours, theirs, wait)
        elif ours is None or wait:
            yield from self._with_ours_untimed(way, theirs, wait, is_tolerant)
        else:
            self._with_both_timed(way, ours, theirs, is_tolerant)
        execution.deadline.is_index_needed |= theirs is None or theirs.at_least or bool(wait)
        self._tried.append(way)

    def reject(self, way: Way, declined: Declined) -> None:
        """A way that was taken, and has declined for a reason that will not pass, is charged with the whole call."""
        super().reject(way, declined)
        if way in self._tried and isinstance(declined, Unavailable):
            self._tried.remove(way)
        elif way in self._tried:
            self._timings.refusals[way] = str(declined)
        if isinstance(declined, Slower) and not self._must_reword:
            self._is_settled, self.reason = True, self._options.advice or str(declined)

    def observe(self, decision: Decision) -> Steps[None]:
        """Have the front end report the server's time. No trial competes with the statement that it is for."""
        if self._explaining:
            return
        taken = {"database": Way.DATABASE, "reword": Way.REWORD}.get(decision.route, Way.INDEX)
        self._timings.refusals.pop(taken, None)
        if taken is Way.DATABASE and self._tried:
            # The call itself will time Neo4j.
            self._afterwards.clear()
        counting = self._timings.counting.retry
        if self._is_uncounted and graph_to_count_on(self._execution) and counting.is_due():
            counting.lost(8)
            self._afterwards.append(self._count_afresh(self._trials))
        ended = Future[None]() if self._afterwards else None
        for steps in self._afterwards:
            yield Start(self._limits.in_turn(steps), self._trials.database, after=ended)
        deadline = self._execution.deadline
        spent = dict.fromkeys(self._tried, max(0.0, monotonic() - deadline.began - deadline.idle))
        decision.note_time = partial(self._note_time, spent | ({} if taken is Way.INDEX else {taken: 0.0}), ended)

    def abandon(self) -> None:
        """The call has ended before its decision: it was cancelled, or ran out of time."""
        for way in self._tried:
            self._add(way, Time(monotonic() - self._execution.deadline.began, at_least=True))

    # What is known

    def _count(self) -> Steps[None]:
        """Have the steps counted, unless that could not change the choice, or would itself slow the statement."""
        timings, options = self._timings, self._options
        ours, theirs = timings.of(Way.INDEX, None).estimate, timings.of(Way.DATABASE, None).estimate
        if self._explaining or not (options.lists_paths or options.is_bounded or is_worth_a_mirror(timings)):
            return
        version = self._execution.database.replica.version
        if options.is_bounded and _is_negligible(ours) and version and not version.behind:
            return
        counting = timings.counting.estimate
        if theirs is None:
            may_probe = not self._may_try_original or ours is not None
        elif counting is None or len(timings.counting) < _FEW_CALLS:
            may_probe = options.lists_paths
        else:
            is_needed_anyway = theirs.at_least or (ours is not None and ours.seconds < theirs.seconds)
            allowed = _PROMISED_SECONDS if options.lists_paths else _TOLERATED_SECONDS
            may_probe = is_needed_anyway or counting.seconds <= allowed + theirs.seconds / 8
        self._size = yield from size_of(self._execution, may_probe)
        self._is_uncounted = self._size is None and not may_probe

    def _theirs(self, way: Way) -> Time | None:
        if way is Way.INDEX and self._must_reword:
            return self._timings.of(Way.REWORD, self._size).estimate
        theirs = self._timings.of(Way.DATABASE, self._size).estimate
        return theirs or (self._timings.of(Way.DATABASE, None).estimate if self._is_repeated else None)

    def _expected_wait(self) -> Steps[float]:
        for source in self._execution.sources:
            if (seconds := (yield from source.expected_wait())) is not None:
                return seconds
        raise Unavailable

    @property
    def _is_small(self) -> bool:
        return self._size not in (None, LARGE)

    @property
    def _is_exposed(self) -> bool:
        """Whether Neo4j alone might list paths without end."""
        return self._options.lists_paths and not self._is_small

    @property
    def _is_repeated(self) -> bool:
        """Whether Neo4j has just finished the very same call, so that its luck will hold."""
        return bool(self._timings.finished) and digest_of(self._execution.call) in self._timings.finished

    @property
    def _must_reword(self) -> bool:
        """For one pair, the reworded form is Neo4j's best. Only luck beats it, and the next pair may have none."""
        return self._options.is_one_pair and bool(self._options.sites[0].reworded) and not self._is_small

    @property
    def _may_try(self) -> bool:
        return self._options.read_only and not self._explaining

    @property
    def _may_try_original(self) -> bool:
        is_brief = (self._is_small and self._options.is_one_search) or self._options.is_limited
        return self._may_try and (is_brief or self._execution.plan.runaway < Runaway.OFTEN)

    # The four cases. Each raises unless the way is to be taken.

    def _with_neo4j_untimed(self, way: Way, ours: Time | None, wait: float) -> Steps[None]:
        options, elsewhere = self._options, self._timings.of(Way.DATABASE, None).estimate
        if self._is_small and (options.is_one_search or (elsewhere and not elsewhere.at_least)):
            raise Slower(_FEW_STEPS)
        if ours and ours.at_least and not self._may_try_original:
            raise Slower(f"{way.value} took {ours} when it was last timed, and Neo4j alone has yet to be")
        if self._must_reword and not self._explaining:
            self._revisit(way, _NEGLIGIBLE)
            raise Slower(_UNTIMED)
        if options.lists_paths:
            yield from self._race(way, wait)
        elif not (self._explaining and options.is_bounded):
            raise Slower(_UNTRIED)

    def _with_neo4j_cut_off(self, way: Way, ours: Time | None, theirs: Time, wait: float) -> Steps[None]:
        if self._execution.plan.runaway:
            return
        if wait > theirs.seconds < _SLOW_SECONDS:
            yield from self._race(way, wait)
        else:
            self._revisit(Way.DATABASE, ours)

    def _with_ours_untimed(self, way: Way, theirs: Time, wait: float, is_tolerant: bool) -> Steps[None]:
        """Or the mirror is behind, so that its times do not hold."""
        options = self._options
        is_unsettled = wait or self._timings.of(Way.DATABASE, self._size).count < 4 * _FEW_CALLS
        is_lucky = options.may_stop_early or self._size is None or theirs.seconds < _LUCKY_SECONDS
        may_race = self._may_try_original and not self._must_reword and not self._is_repeated
        if self._is_exposed and is_lucky and is_unsettled and may_race:
            if not wait:
                self._revisit(way, theirs)
            yield from self._race(way, wait)
        elif wait:
            if 2 * wait > theirs.seconds:
                raise Unavailable
        else:
            # Where Neo4j lists no paths, it finds an end about as fast as it can be handed one.
            if is_tolerant or theirs.seconds > (
                _NEGLIGIBLE.seconds if options.lists_paths else _WORTH_A_MIRROR_SECONDS
            ):
                self._revisit(way, theirs)
            # A write can be timed only on the user's own call.
            if options.read_only or theirs.seconds <= _WORTH_A_MIRROR_SECONDS:
                raise Slower(f"Neo4j took {theirs} when it was last timed, from ends like these")

    def _with_both_timed(self, way: Way, ours: Time, theirs: Time, is_tolerant: bool) -> None:
        tolerated = _TOLERATED_RATIO * theirs.seconds + _TOLERATED_SECONDS
        if not ours.at_least and ours.seconds <= (tolerated if is_tolerant else theirs.seconds / _TOLERATED_RATIO):
            self._revisit(Way.DATABASE, ours)
            return
        self._revisit(way, theirs)
        if way in self._timings.refusals:
            raise Declined(self._timings.refusals[way])
        raise Slower(f"Neo4j took {theirs} when it was last timed, and {way.value} {ours}")

    # How more is found out

    @cached_property
    def _trials(self) -> Trials:
        return Trials(self._execution, self._note_size)

    def _race(self, way: Way, wait: float) -> Steps[None]:
        """Where there can be no race, and where neither ends in time, Neo4j is taken to be listing paths."""
        deadline = self._execution.deadline
        if not self._may_try_original or not self._limits.races.acquire(blocking=False):
            return
        # Half of the time that we may take is kept for the winner.
        seconds = (
            min(_SLOW_SECONDS, deadline.wait_seconds / 2) if wait else min(_RACE_SECONDS, deadline.explain_seconds / 2)
        )
        theirs = ours = None
        try:
            theirs = yield from self._trials.start(Way.DATABASE)
            yield from deadline.wait(theirs.ended, min(seconds / 2, _HEAD_START_SECONDS + 1.5 * (self._planning or 0)))
            if not theirs.ended.done():
                ours = yield from self._trials.start(way, seconds, may_wait=True)
                yield from deadline.wait(first_of(theirs, ours), theirs.began + seconds - monotonic())
            if ours and ours.ended.done() and not theirs.ended.done() and (error := ours.ended.exception()):
                self._tried.append(way)
                raise error if isinstance(error, Declined) else Declined(f"{way.value} failed: {describe(error)}")
            try:
                time = time_of(theirs)
            except Exception as error:
                raise Slower(f"Neo4j alone ends the statement with {describe(error)}") from None
            self._add(Way.DATABASE, time)
            self._timings.of(Way.DATABASE, self._size).retry.lost(2)
            if not time.at_least:
                raise Slower(f"Neo4j alone took {time} in a trial, and came first")
        finally:
            for trial in filter(None, (theirs, ours)):
                trial.cut_off()
            self._limits.races.release()

    def _revisit(self, loser: Way, best: Time | None) -> None:
        """Give the loser a trial after the statement, if one is due. All but its first also heed the pauses."""
        may_try = self._may_try_original and not self._must_reword if loser is Way.DATABASE else self._may_try
        times = self._timings.of(loser, self._size)
        if best and may_try and times.retry.is_due() and not (times and self._limits.is_pausing()):
            winner = self._challenger if loser is Way.DATABASE else Way.DATABASE
            self._afterwards.append(self._try_again(self._trials, loser, winner, best))

    def _try_again(self, trials: Trials, loser: Way, winner: Way, best: Time) -> Steps[None]:
        """A trial sends no rows, so one that seems to win is set against a trial of the winner."""
        times, limit = self._timings.of(loser, self._size), 3 * best.seconds + _HEAD_START_SECONDS
        is_paired = self._may_try_original and not self._must_reword
        times.retry.lost(2 if len(times) < 2 else 4)
        try:
            must_plan = loser is not Way.DATABASE and not times
            if must_plan and (yield from trials.time(loser, limit + _PLANNING_SECONDS)).at_least:
                time = Time(limit, at_least=True)
            else:
                time = yield from trials.time(loser, limit)
            self._timings.refusals.pop(loser, None)
        except Unavailable:
            return
        except Declined as declined:
            self._timings.refusals[loser], time = str(declined), Time(limit, at_least=True)
        if not time.at_least and _NEGLIGIBLE.seconds < time.seconds < best.seconds and is_paired:
            theirs = yield from trials.time(winner, 3 * time.seconds)
            time = time if theirs.at_least else Time(max(time.seconds, best.seconds + time.seconds - theirs.seconds))
        self._add(loser, time)
        if not time.at_least and time.seconds < best.seconds:
            self._timings.of(loser, self._size).retry.reset()

    def _count_afresh(self, trials: Trials) -> Steps[None]:
        """Twice, as the first time is mostly Neo4j's planning."""
        for execution in trials.execution(), trials.execution():
            yield from execution.prepare()
            yield from self._note_size(execution, afresh=True)

    def _note_size(self, trial: Execution, afresh: bool = False) -> Steps[None]:
        """A trial counts the steps, for a call that could not afford to."""
        if (size := (yield from size_of(trial, True, afresh))) is not None:
            self._size, unsized, self._unsized = size, self._unsized, []
            for way, time in unsized:
                self._timings.of(way, size).add(time)

    def _note_time(self, spent: dict[Way, float], ended: Future[None] | None, seconds: float, at_least: bool) -> None:
        for way, before in spent.items():
            self._add(way, Time(before + seconds, at_least))
        if Way.DATABASE in spent and not at_least:
            self._timings.finished.append(digest_of(self._execution.call))
        if ended and not ended.done():
            ended.set_result(None)

    def _add(self, way: Way, time: Time) -> None:
        self._timings.add(way, self._size, time)
        if self._size is None:
            self._unsized.append((way, time))


def _is_negligible(time: Time | None) -> bool:
    return time is not None and not time.at_least and time.seconds <= _NEGLIGIBLE.seconds
