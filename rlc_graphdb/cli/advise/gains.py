"""Says whether a statement that can be served will gain. Most do not, since Neo4j is quick at them."""

from __future__ import annotations

from enum import StrEnum
from math import inf
from typing import NamedTuple

from rlc_graphdb.cli.advise.advice import Advice
from rlc_graphdb.cli.advise.verdicts import Served
from rlc_graphdb.engine.policy import History, choose, patience
from rlc_rewriter.plan import Site

# Less than both of these is put down to a cold cache or a pause.
_LEAST_SHARE, _LEAST_MILLISECONDS = 0.2, 1000
# Taking over takes about a quarter of the time for which the engine waits before it does.
_TAKING_OVER = 1.25


class Gain(StrEnum):
    """These go from best to worst."""

    MEASURED = "measured"
    LIKELY = "likely"
    POSSIBLE = "possible"
    UNKNOWN = "unknown"
    UNLIKELY = "unlikely"
    NONE = "none"


class Forecast(NamedTuple):
    gain: Gain
    evidence: str


def threshold_for(round_trip: float) -> float:
    """Return the milliseconds that a call must take on Neo4j to gain, if a round trip takes so many."""
    history, seconds = History(), round_trip / 1000
    return 1000 * _TAKING_OVER * max(choose(history, seconds, 0).delay, patience(history, seconds, 0, inf))


def ranked(advice: list[Advice], threshold: float) -> list[Advice]:
    """Sort by the forecast, and within it by the time to be saved, or else by the rows that Neo4j expects."""

    def key(each: Advice) -> tuple[float, ...]:
        gain, shape = forecast(each, threshold).gain, each.shape
        # A call that was not measured may well save more than one that was.
        level = max(list(Gain).index(gain), list(Gain).index(Gain.LIKELY))
        served = 0 if gain is not Gain.NONE else list(Served).index(each.verdict.served)
        measured = max((timing.saved for timing in each.timings), default=0)
        rows = each.planned.rows if each.planned and not shape.timed_calls else 0
        excess = shape.excess * (gain is not Gain.NONE)
        return level, served, -excess, -measured, -rows, -shape.milliseconds, each.verdict.served != "yes", -shape.calls

    return sorted(advice, key=key)


def forecast(advice: Advice, threshold: float) -> Forecast:
    """Judge by the best evidence that there is: a measurement, else the log's times, else Neo4j's plan."""
    if not advice.can_be_served:
        return Forecast(Gain.NONE, "")
    timed = [each for each in advice.timings if each.theirs is not None]
    if gaining := sum(each.saved > 0 for each in timed):
        return Forecast(Gain.MEASURED, f"it gained with {gaining} of {_sets(len(timed))}")
    if (planned := advice.planned) and planned.options and not planned.options.sites:
        return Forecast(Gain.NONE, "by Neo4j's plan, no route of ours would be quicker")
    expected = _from_the_log(advice, threshold) if advice.shape.timed_calls or advice.shape.started else None
    if not timed:
        return expected or _from_the_plan(advice)
    was_slow = any(1000 * (each.theirs or 0) > threshold for each in timed)
    if expected and expected.gain in (Gain.LIKELY, Gain.POSSIBLE) and not was_slow:
        return Forecast(Gain.POSSIBLE, f"no measured call was slow, though in the log {expected.evidence}")
    return Forecast(Gain.UNLIKELY, f"it gained with none of {_sets(len(timed))}")


def _sets(count: int) -> str:
    return f"{count} set{'s' * (count > 1)} of parameters"


def _from_the_log(advice: Advice, threshold: float) -> Forecast:
    shape, limit = advice.shape, f"{threshold:,.0f} ms"
    evidence = f"{shape.slow_calls:,} of {shape.timed_calls:,} calls ran for over {limit}"
    if shape.excess <= min(_LEAST_MILLISECONDS, _LEAST_SHARE * shape.milliseconds):
        if (unfinished := shape.started - shape.timed_calls) > 0:
            return Forecast(Gain.POSSIBLE, f"{unfinished:,} of {shape.started:,} calls have no end in the log")
        return Forecast(Gain.UNLIKELY, f"{evidence}, and by little" if shape.slow_calls else f"no call ran for {limit}")
    doubt = _doubt_about(advice)
    if shape.slow_calls == 1 and shape.excess < _LEAST_MILLISECONDS:
        doubt = doubt or "one slow call may have met a cold cache"
    if doubt:
        return Forecast(Gain.POSSIBLE, f"{evidence}, but {doubt}")
    is_listing = advice.planned and advice.planned.options and advice.planned.options.lists_paths
    return Forecast(Gain.LIKELY, evidence + ", and Neo4j's plan lists paths" * bool(is_listing))


def _from_the_plan(advice: Advice) -> Forecast:
    planned, doubt = advice.planned, _doubt_about(advice)
    if doubt and advice.verdict.served is Served.YES:
        return Forecast(Gain.UNLIKELY, doubt)
    if not (planned and planned.options):
        return Forecast(Gain.UNKNOWN, planned.note if planned else "")
    if not planned.options.lists_paths:
        return Forecast(Gain.UNLIKELY, "Neo4j's plan lists no paths")
    return Forecast(Gain.POSSIBLE, f"Neo4j's plan lists paths, and expects up to {planned.rows:,.0f} rows")


def _doubt_about(advice: Advice) -> str:
    """Say why a slow call of this statement may be as slow with us."""
    sites, options = advice.verdict.plan.sites, advice.planned and advice.planned.options
    if advice.verdict.served is Served.SOMETIMES:
        return "it is served only sometimes"
    if options and not (options.lists_paths or options.is_bounded):
        return "Neo4j's plan lists no paths"
    if all(site.is_short for site in sites):
        return "its paths are short"
    if all(map(_gives_each_path, sites)):
        return "it reads every path, which takes us time too"
    return ""


def _gives_each_path(site: Site) -> bool:
    """Tell whether Neo4j gets a row for each path from us, as it would from its own search."""
    scan = site.tree.scan
    is_reduced = scan.shortest or scan.top or scan.element or scan.has_multiplicity or scan.longest_only
    return bool(scan.counted_by) and not (is_reduced or scan.needs_only_ends or scan.computation or scan.applied)
