"""Times the reads that can be served, with us and without, and compares their results.

Nothing is written: only what the rewriter knows to be a read is sent, and in read mode, in which Neo4j refuses writes.
"""

from __future__ import annotations

import os
from collections.abc import Callable, Iterable
from contextlib import closing
from dataclasses import dataclass, field
from functools import partial
from pathlib import Path
from statistics import median

import neo4j
from neo4j.exceptions import Neo4jError

from rlc_graphdb import Settings, wrap
from rlc_graphdb.cli.advise.advice import Advice, Timing
from rlc_graphdb.cli.advise.parameter_sets import Call, Given
from rlc_graphdb.cli.stopwatch import Run, ServerLostError, Stopwatch
from rlc_graphdb.cli.terminal import progress_bar
from rlc_graphdb.engine.plans import prepare
from rlc_graphdb.server.rows import digests_of
from rlc_rewriter.pgql.scan import is_pgql
from rlc_rewriter.plan import Plan, Uninterruptible

# Neo4j goes first until we have won twice, and again in the fifth call. The median of the calls after those is what a
# statement takes in the long run, even if planning or the mirror's export has put that off by a call.
_FIRST_CALLS = 5
_TIMED_ROUNDS = 3
_MOST_MEASURED = 50
_LOST = "Neo4j did not stop at the time limit, or was lost; look for it in SHOW TRANSACTIONS"


@dataclass
class _Series:
    """A series holds the runs of a statement with one set of parameters."""

    call: Call
    plan: Plan
    mine: list[Run] = field(default_factory=list)
    theirs: list[Run] = field(default_factory=list)
    failure: str = ""

    @property
    def may_run_alone(self) -> bool:
        return self.plan.uninterruptible < Uninterruptible.OFTEN and not (self.theirs and self.theirs[-1].cut_off)


def measure_all(
    advice: list[Advice], given: Given, most_sets: int, limit: float, plain: neo4j.Driver, database: str | None
) -> None:
    served = [each for each in advice if each.can_be_served]
    with (
        wrap(plain, _settings()) as ours,
        closing(Stopwatch(database)) as stopwatch,
        progress_bar("Measuring") as show,
    ):
        left, obstacle = _MOST_MEASURED, ""

        def time(series: _Series, is_ours: bool) -> Run:
            read = partial(digests_of, determined=series.plan.determined)
            return stopwatch.time(ours if is_ours else plain, series.call.text, series.call.parameters, limit, read)

        for done, each in enumerate(served):
            show(done, len(served))
            calls = list(given.calls_of(each.shape, each.verdict.plan.parameters))
            sound = _distinct(call for call in calls if not call.obstacle)[:most_sets]
            each.obstacle = obstacle or _obstacle_in(each) or ("" if sound else calls[0].obstacle)
            if each.obstacle:
                continue
            try:
                each.timings = _measure([_Series(call, prepare(call.text).plan) for call in sound], time, limit)
            except ServerLostError:
                each.obstacle, obstacle = _LOST, "an earlier statement may still be running"
            if not (left := left - 1):
                obstacle = obstacle or f"only the first {_MOST_MEASURED} are"


def _settings() -> Settings:
    """Take the user's settings, but for those that choose a running application's statements or keep its state."""
    return Settings(
        opt_in=False,
        allow=frozenset(),
        deny=frozenset(),
        control_file=Path(os.devnull, "none"),
        preload=None,
        snapshot_dir=None,
        verify=0,
    )


def _distinct(calls: Iterable[Call]) -> list[Call]:
    return list({(call.text, repr(call.parameters)): call for call in calls}.values())


def _obstacle_in(advice: Advice) -> str:
    plan = advice.verdict.plan
    if is_pgql(advice.shape.example.text):
        return "Neo4j alone reads no PGQL"
    if not plan.read_only:
        return "it may write"
    return f"it begins with {plan.mode}" if plan.mode else ""


def _measure(all_series: list[_Series], time: Callable[[_Series, bool], Run], limit: float) -> list[Timing]:
    """The sets take turns, as in an application, since the wrapper chooses who goes first by a shape's last calls."""
    first_rounds = max(2, -(-_FIRST_CALLS // len(all_series)))
    for round_ in range(first_rounds + _TIMED_ROUNDS):
        for series in (each for each in all_series if not each.failure):
            try:
                series.mine.append(time(series, True))
                if series.may_run_alone and round_ >= first_rounds - 1:
                    series.theirs.append(time(series, False))
            except Neo4jError as error:
                series.failure = f"it fails with {error.code}"
    return [_timing_of(series, limit) for series in all_series]


def _timing_of(series: _Series, limit: float) -> Timing:
    if series.failure:
        return Timing(f"not measured: {series.failure}")
    mine, theirs = series.mine, series.theirs
    typical = sorted(mine[-_TIMED_ROUNDS:], key=lambda run: run.seconds)[_TIMED_ROUNDS // 2]
    is_cut_off = bool(theirs) and theirs[-1].cut_off
    alone = median(run.seconds for run in theirs[-1 if is_cut_off else -_TIMED_ROUNDS :]) if theirs else None
    if typical.cut_off:
        if is_cut_off or alone is None:
            return Timing(f"it was cut off after {limit:g} s, also with the index; try a higher --limit")
        return Timing(f"it was cut off after {limit:g} s with the index, and took {alone:.2f} s without", alone)
    is_served = typical.served_by not in ("database", None)
    pairs = zip(reversed(mine), (run for run in reversed(theirs) if run.answer is not None), strict=False)
    agree = {a.answer == b.answer for a, b in pairs if a.answer is not None and a.bookmarks == b.bookmarks}
    if not theirs:
        outcome = "Neo4j alone is not tried, since it cannot be stopped in this search"
    elif not series.plan.determined:
        agree, outcome = set(), "not compared, as Neo4j may give any of several results"
    elif not all(agree):
        outcome = "THE RESULTS DIFFER"
    elif is_cut_off:
        outcome = "Neo4j alone was cut off"
    else:
        outcome = "the same result" if agree else "not compared, as the database changed or there are too many rows"
    by = f"by {typical.served_by}" if is_served else "left to Neo4j"
    return Timing(f"{by}; {outcome}", alone, typical.seconds, is_cut_off, is_served, differs=not all(agree))
