"""Times the reads that would be served, with us and without, and compares their results.

Nothing is written: only what the rewriter knows to be a read is sent, and in read mode, in which Neo4j refuses writes.
"""

from __future__ import annotations

from collections.abc import Mapping
from contextlib import closing
from functools import partial
from statistics import median
from typing import Any

import neo4j
from neo4j.exceptions import Neo4jError

from rlc_graphdb import Settings, wrap
from rlc_graphdb.cli.advise.logs import parameters_of
from rlc_graphdb.cli.advise.verdicts import Advice, Measurement, Verdict
from rlc_graphdb.cli.connection import connect
from rlc_graphdb.cli.stopwatch import Run, ServerLostError, Stopwatch
from rlc_graphdb.cli.terminal import progress_bar
from rlc_graphdb.engine.plans import prepare
from rlc_graphdb.server.rows import digests_of
from rlc_rewriter.pgql.scan import is_pgql
from rlc_rewriter.plan import Plan, Uninterruptible

# Neo4j goes first until we have won twice, and again in the fifth call. The median of the calls after those is what a
# statement takes in the long run, even if planning or the mirror's export has put that off by a call.
_FIRST_ROUNDS = 5
_TIMED_ROUNDS = 3
_MOST_MEASURED = 50
_LOST = "Neo4j did not stop at the time limit, or was lost; look for it in SHOW TRANSACTIONS"


def measure_all(advice: list[Advice], given: Mapping[str, Any], limit: float) -> None:
    served = [each for each in advice if each.verdict in (Verdict.YES, Verdict.SOMETIMES)]
    with (
        connect() as (plain, database),
        wrap(plain, Settings()) as ours,
        closing(Stopwatch(database)) as stopwatch,
        progress_bar("Measuring") as show,
    ):
        left, obstacle = _MOST_MEASURED, ""
        for done, each in enumerate(served):
            show(done, len(served))
            example = each.shape.example
            plan, parameters = prepare(example.text).plan, parameters_of(example) | dict(given)
            if reason := obstacle or _obstacle_in(plan, parameters, example.is_template):
                each.measurement = Measurement(f"not measured: {reason}")
                continue
            try:
                each.measurement = _measure(stopwatch, plain, ours, plan, parameters, limit)
            except Neo4jError as error:
                each.measurement = Measurement(f"not measured: it fails with {error.code}")
            except ServerLostError:
                each.measurement, obstacle = Measurement(_LOST), "an earlier statement may still be running"
            if not (left := left - 1):
                obstacle = f"only the first {_MOST_MEASURED} are"


def _obstacle_in(plan: Plan, parameters: Mapping[str, Any], is_template: bool) -> str | None:
    if is_pgql(plan.text):
        return "Neo4j alone reads no PGQL"
    if not plan.read_only:
        return "it may write"
    if plan.mode:
        return f"it begins with {plan.mode}"
    if is_template:
        return "the program puts parts into it"
    return next((f"add -p {name}=TEXT or -p {name}:=JSON" for name in plan.parameters if name not in parameters), None)


def _measure(
    stopwatch: Stopwatch, plain: neo4j.Driver, ours: neo4j.Driver, plan: Plan, parameters: dict[str, Any], limit: float
) -> Measurement:
    read = partial(digests_of, determined=plan.determined)
    time = partial(stopwatch.time, text=plan.text, parameters=parameters, limit=limit, read=read)
    mine: list[Run] = []
    theirs: list[Run] = []
    for round_ in range(_FIRST_ROUNDS + _TIMED_ROUNDS):
        mine.append(time(ours))
        if sum(run.cut_off for run in mine[-_TIMED_ROUNDS:]) == _TIMED_ROUNDS:
            break
        is_due = round_ >= _FIRST_ROUNDS - 1 and plan.uninterruptible < Uninterruptible.OFTEN
        if is_due and not (theirs and theirs[-1].cut_off):
            theirs.append(time(plain))
    typical = sorted(mine[-_TIMED_ROUNDS:], key=lambda run: run.seconds)[_TIMED_ROUNDS // 2]
    if typical.cut_off:
        return Measurement(f"with the index, too, it takes over {limit:g} s")
    seconds, by = typical.seconds, "left to Neo4j" if typical.served_by == "database" else f"by {typical.served_by}"
    if not theirs:
        return Measurement(f"{by}; Neo4j alone is not tried, since it cannot be stopped in this search", None, seconds)
    if theirs[-1].cut_off:
        return Measurement(f"{by}; Neo4j alone was cut off", theirs[-1].seconds, seconds, is_theirs_cut_off=True)
    pairs = zip(reversed(mine), reversed(theirs), strict=False)
    agree = {a.answer == b.answer for a, b in pairs if a.answer is not None and a.bookmarks == b.bookmarks}
    if not plan.determined:
        agree, outcome = set(), "not compared, as Neo4j may give any of several results"
    elif not agree:
        outcome = "not compared, as the database changed or there are too many rows"
    else:
        outcome = "the same result" if all(agree) else "THE RESULTS DIFFER"
    alone = median(run.seconds for run in theirs[-_TIMED_ROUNDS:])
    return Measurement(f"{by}; {outcome}", alone, seconds, differs=not all(agree))
