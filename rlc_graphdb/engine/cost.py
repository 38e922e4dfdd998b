"""Never slower: under `auto`, a way of ours is taken only on evidence that it is no slower than Neo4j alone.

The evidence is the times seen for the same statement, from ends that give Neo4j about as many steps to take. Where
there are none and Neo4j might list paths without end, the two ways race as trials, Neo4j with a head start. The winner
is then run for the user, so the statement takes at most about twice its time. A slice takes too long to read twice, so
it is the user's own that races. Whichever way has lost gets another trial in the background, more and more rarely.
"""

from __future__ import annotations

from concurrent.futures import Future
from contextlib import suppress
from functools import cached_property, partial
from time import monotonic

from neo4j.exceptions import AuthError

from rlc_graphdb.engine.calls import Decision, Declined, Unavailable
from rlc_graphdb.engine.evidence import LARGE, TrialLimits, Trials, cut_off_after, first_of, size_of, time_of
from rlc_graphdb.engine.execution import Chooser, way_of
from rlc_graphdb.engine.requests import Background, Start, Steps
from rlc_graphdb.engine.sources import CallContext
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
# The first count is mostly Neo4j's planning. If the second takes this long too, more will not get quick.
_SLOW_COUNT_SECONDS = 0.1
_HEAD_START_SECONDS = 0.02
# Neo4j may take 500 MB for each second that it lists paths, and other transactions fail once it has no more.
_LISTING_SECONDS = 1.0
# A search without end slows the server's planning of a slice several times over, and fills its memory.
_RACE_WITH_A_SLICE_SECONDS = 0.2
_WORTH_A_MIRROR_SECONDS = 0.05
_PLANNING_SECONDS = 5.0
# A run that is cut off sooner may only have met a server that has just started.
_LONG_SECONDS = 1.0

_UNTRIED = "Neo4j's plan does not list paths, so it goes first; the index is used once it has been timed to be faster"
_UNTIMED = "the index has yet to be timed for this statement"
_REWORDED = "a slice would cost more than the reworded form"
_FEW_STEPS = "a count shows that Neo4j has few steps to take from these ends"


class Slower(Declined):
    """Neo4j alone is to be preferred, and is quick enough that no other way need be tried."""


def is_worth_a_mirror(timings: Timings) -> bool:
    theirs = timings.of(Way.DATABASE, None)
    seen = theirs.estimate
    return seen is not None and (seen.at_least or (len(theirs) > 1 and seen.seconds > _WORTH_A_MIRROR_SECONDS))


class CostRule(Chooser):
    """For one call. "Theirs" is the time of Neo4j alone, and "ours" that of the way that is being weighed."""

    def __init__(self, context: CallContext, limits: TrialLimits) -> None:
        self._context, self._timings, self._limits, self._plan = context, context.timings, limits, context.prepared.plan
        self._rival: Background[float] | None = None
        self._explaining = self._plan.mode == "EXPLAIN"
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
        yield from super().require(way)
        budget, timings, self._challenger = self._context.budget, self._timings, way
        self._options = options = self._context.options
        if self._planning is None:
            self._planning = budget.idle
        if way is not Way.REWORD:
            yield from self._count(way)
        ours, theirs = timings.of(way, self._size).estimate, self._theirs(way)
        # A way that guards against a search without end, or that costs the same for any ends, may lose by a little.
        is_tolerant = self._is_exposed or way is Way.REWORD or (way is Way.INDEX and options.is_bounded)
        if way is Way.SLICE and all(site.reworded for site in options.sites):
            self._with_a_rewording(ours)
        if way is Way.REWORD and self._must_reword:
            if ours is None and not timings.finished:
                # Planning the reworded form can take several times as long as the whole of a first call.
                self._revisit(way, _NEGLIGIBLE)
                yield from self._race(way)
        elif (way is Way.SLICE and self._must_reword) or (is_tolerant and _is_negligible(ours)):
            pass
        elif theirs is None:
            yield from self._with_neo4j_untimed(way, ours)
        elif theirs.at_least:
            if not self._plan.runaway:
                self._revisit(Way.DATABASE, ours)
        elif ours is None:
            yield from self._with_ours_untimed(way, theirs, is_tolerant)
        else:
            self._with_both_timed(way, ours, theirs, is_tolerant)
        if theirs is None or theirs.at_least:
            budget.insist()
        self._tried.append(way)

    def reject(self, way: Way, declined: Declined) -> None:
        """A way that was taken, and has declined for a reason that will not pass, is charged with the whole call."""
        super().reject(way, declined)
        self.end_race()
        if way in self._tried and isinstance(declined, Unavailable | Slower):
            self._tried.remove(way)
        elif way in self._tried:
            self._timings.refusals[way] = str(declined)
        if isinstance(declined, Slower) and not self._must_reword:
            self._is_settled, self.reason = True, self._options.advice or str(declined)

    def observe(self, decision: Decision) -> Steps[None]:
        """Have the front end report the server's time. No trial competes with the statement that it is for."""
        # Times from a small search must not be taken for those of a large one.
        if self._explaining or (self._context.is_size_assumed and not self._timings.large_in_a_row):
            return
        taken = way_of(decision)
        self._timings.refusals.pop(taken, None)
        if taken is Way.DATABASE and self._tried:
            # The call itself will time Neo4j.
            self._afterwards.clear()
        if taken is Way.SLICE and self._size is None and self._timings.large_in_a_row:
            self._adopt(LARGE)
        counting = self._timings.counting.retry
        if self._is_uncounted and self._may_try and counting.is_due():
            counting.lost(8)
            self._afterwards.append(self._count_afresh(self._trials))
        ended = Future[None]() if self._afterwards else None
        for steps in self._afterwards:
            yield Start(self._limits.in_turn(steps), self._trials.database, after=ended)
        budget = self._context.budget
        spent = dict.fromkeys(self._tried, max(0.0, monotonic() - budget.began - budget.idle))
        decision.note_time = partial(self._note_time, spent | ({} if decision.graph else {taken: 0.0}), ended)

    def abandon(self) -> None:
        """The call has ended before its decision: it was cancelled, or ran out of time."""
        for way in self._tried:
            self._add(way, Time(monotonic() - self._context.budget.began, at_least=True))

    def end_race(self) -> None:
        """Of Neo4j against the user's slice."""
        rival, self._rival, self._context.budget.checkpoint = self._rival, None, bool
        if rival:
            self._limits.races.release()
            with suppress(Slower, AuthError):
                self._note_race(rival)

    # What is known

    def _count(self, way: Way) -> Steps[None]:
        """Have the steps counted, unless that could not change the choice, or would itself slow the statement."""
        timings, options = self._timings, self._options
        ours, theirs = timings.of(way, None).estimate, timings.of(Way.DATABASE, None).estimate
        is_bounded = options.is_bounded and way is Way.INDEX
        if self._explaining or (is_bounded and _is_negligible(ours)):
            return
        if not (options.lists_paths or is_bounded or is_worth_a_mirror(timings)):
            return
        counting = timings.counting.estimate
        if theirs is None:
            may_probe = not self._may_try_original or ours is not None
        elif counting is None or len(timings.counting) < (2 if counting.seconds > _SLOW_COUNT_SECONDS else _FEW_CALLS):
            may_probe = options.lists_paths
        else:
            is_needed_anyway = theirs.at_least or (ours is not None and ours.seconds < theirs.seconds)
            allowed = _PROMISED_SECONDS if options.lists_paths else _TOLERATED_SECONDS
            may_probe = is_needed_anyway or counting.seconds <= allowed + theirs.seconds / 8
        self._size = yield from size_of(self._context, may_probe)
        self._is_uncounted = self._size is None and not may_probe

    def _theirs(self, way: Way) -> Time | None:
        if way is not Way.REWORD and self._must_reword:
            return self._timings.of(Way.REWORD, self._size).estimate
        theirs = self._timings.of(Way.DATABASE, self._size).estimate
        return theirs or (self._timings.of(Way.DATABASE, None).estimate if self._is_repeated else None)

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
        return bool(self._timings.finished) and digest_of(self._context.call) in self._timings.finished

    @property
    def _must_reword(self) -> bool:
        """For a pair, the reworded form is Neo4j's best. Only luck beats it, and the next pair may have none."""
        return self._options.has_only_pairs and not (self._is_small and self._options.is_one_search)

    @property
    def _may_try(self) -> bool:
        return self._plan.read_only and not (self._explaining or self._context.refusal)

    @property
    def _may_try_original(self) -> bool:
        is_brief = (self._is_small and self._options.is_one_search) or self._options.is_limited
        return self._may_try and (is_brief or self._plan.runaway < Runaway.OFTEN)

    # The harder cases. Each raises unless the way is to be taken.

    def _with_a_rewording(self, sliced: Time | None) -> None:
        """That searches once for each pair, and stops at the first path. A slice is read once, but whole."""
        times = self._timings.of(Way.REWORD, self._size)
        reworded = times.estimate
        if sliced and reworded:
            is_better = not sliced.at_least and sliced.seconds < reworded.seconds
        else:
            is_better = not self._must_reword or bool(
                reworded and reworded.at_least and reworded.seconds > _LONG_SECONDS
            )
        if not is_better:
            if reworded and len(times) > 1 and reworded.seconds > _WORTH_A_MIRROR_SECONDS:
                self._revisit(Way.SLICE, reworded)
            raise Unavailable(self.reason or _REWORDED)
        if sliced and (self._must_reword or sliced.seconds > _WORTH_A_MIRROR_SECONDS):
            self._revisit(Way.REWORD, sliced)

    def _with_neo4j_untimed(self, way: Way, ours: Time | None) -> Steps[None]:
        options, elsewhere = self._options, self._timings.of(Way.DATABASE, None).estimate
        if self._is_small and (options.is_one_search or (elsewhere and not elsewhere.at_least)):
            raise Slower(_FEW_STEPS)
        if ours and ours.at_least and not self._may_try_original:
            raise Slower(f"{way.value} took {ours} when it was last timed, and Neo4j alone has yet to be")
        if self._must_reword and not self._explaining:
            self._revisit(way, _NEGLIGIBLE)
            raise Slower(_UNTIMED)
        if options.lists_paths:
            yield from self._race(way)
        elif elsewhere and elsewhere.at_least and elsewhere.seconds > _LONG_SECONDS and not self._is_small:
            self._revisit(Way.DATABASE, ours)
        elif not (self._explaining and options.is_bounded):
            raise Slower(_UNTRIED)

    def _with_ours_untimed(self, way: Way, theirs: Time, is_tolerant: bool) -> Steps[None]:
        options = self._options
        is_unsettled = self._timings.of(Way.DATABASE, self._size).count < 4 * _FEW_CALLS
        is_lucky = options.may_stop_early or self._size is None or theirs.seconds < _LUCKY_SECONDS
        may_race = self._may_try_original and not self._must_reword and not self._is_repeated
        if self._is_exposed and is_lucky and is_unsettled and may_race:
            self._revisit(way, theirs)
            yield from self._race(way)
        else:
            # Where Neo4j lists no paths, it finds an end about as fast as it can be handed one.
            if is_tolerant or theirs.seconds > (
                _NEGLIGIBLE.seconds if options.lists_paths else _WORTH_A_MIRROR_SECONDS
            ):
                self._revisit(way, theirs)
            # What gets no trial, such as a write, can be timed only on the user's own call.
            if self._may_try or self._explaining or theirs.seconds <= _WORTH_A_MIRROR_SECONDS:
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
        return Trials(self._context, self._note_size)

    def _race(self, way: Way) -> Steps[None]:
        """Where there can be no race, and where neither ends in time, Neo4j is taken to be listing paths."""
        budget = self._context.budget
        if not self._may_try_original or not self._limits.races.acquire(blocking=False):
            return
        # Half of the time that we may take is kept for the winner.
        seconds = min(_LISTING_SECONDS, budget.explain_seconds / 2)
        theirs = ours = None
        try:
            theirs = yield from self._trials.start(Way.DATABASE)
            head_start = _HEAD_START_SECONDS + 1.5 * (self._planning or 0)
            # Against a slice Neo4j runs on, and may still come first.
            yield from budget.wait(theirs.ended, min(seconds, head_start * (1 if way is Way.SLICE else 2)) / 2)
            if not theirs.ended.done() and way is Way.SLICE:
                self._rival, budget.checkpoint = theirs, self._heed_rival
                yield Start(cut_off_after(theirs, _RACE_WITH_A_SLICE_SECONDS))
                return
            if not theirs.ended.done():
                ours = yield from self._trials.start(way, seconds, is_awaited=True)
                yield from budget.wait(first_of(theirs, ours), theirs.began + seconds - monotonic())
            if ours and ours.ended.done() and not theirs.ended.done() and (error := ours.ended.exception()):
                self._tried.append(way)
                raise error if isinstance(error, Declined) else Declined(f"{way.value} failed: {describe(error)}")
            self._note_race(theirs)
        finally:
            if not self._rival:
                for trial in filter(None, (theirs, ours)):
                    trial.cut_off()
                self._limits.races.release()

    def _heed_rival(self, is_answered: bool) -> None:
        if (rival := self._rival) and (is_answered or rival.ended.done()):
            self._rival = None
            self._limits.races.release()
            self._note_race(rival)

    def _note_race(self, theirs: Background[float]) -> None:
        """Raises if Neo4j alone has come to an end."""
        try:
            time = time_of(theirs)
        except AuthError:
            raise
        except Exception as error:
            raise Slower(f"Neo4j alone ends the statement with {describe(error)}") from None
        self._add(Way.DATABASE, time)
        self._timings.of(Way.DATABASE, self._size).retry.lost(2)
        if not time.at_least:
            raise Slower(f"Neo4j alone took {time} in a trial, and came first")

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
        if loser is Way.DATABASE and self._is_exposed and (not times.estimate or times.estimate.at_least):
            limit = min(limit, _LISTING_SECONDS)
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
            yield from self._note_size(execution.context, afresh=True)

    def _note_size(self, trial: CallContext, afresh: bool = False) -> Steps[None]:
        """A trial counts the steps, for a call that could not afford to."""
        if (size := (yield from size_of(trial, True, afresh))) is not None:
            self._adopt(size)

    def _adopt(self, size: int) -> None:
        self._size, self._is_uncounted, unsized, self._unsized = size, False, self._unsized, []
        for way, time in unsized:
            self._timings.of(way, size).add(time)

    def _note_time(self, spent: dict[Way, float], ended: Future[None] | None, seconds: float, at_least: bool) -> None:
        for way, before in spent.items():
            self._add(way, Time(before + seconds, at_least))
        if Way.DATABASE in spent and not at_least:
            self._timings.finished.append(digest_of(self._context.call))
        if ended and not ended.done():
            ended.set_result(None)

    def _add(self, way: Way, time: Time) -> None:
        self._timings.add(way, self._size, time)
        if self._size is None:
            self._unsized.append((way, time))


def _is_negligible(time: Time | None) -> bool:
    return time is not None and not time.at_least and time.seconds <= _NEGLIGIBLE.seconds
