"""Says of each shape whether it would be served. That takes its text alone: no parameter, and no database."""

from __future__ import annotations

from dataclasses import dataclass
from enum import StrEnum

from rlc_graphdb.cli.advise.shapes import Shape, Workload
from rlc_graphdb.cli.planning import plan_of
from rlc_rewriter.pgql.tokens import Refused
from rlc_rewriter.plan import ROUTES, best_choice
from rlc_rewriter.planner import NO_REPEAT


class Verdict(StrEnum):
    """From best to worst."""

    YES = "yes"
    SOMETIMES = "sometimes"
    NO = "no"
    NO_PATHS = "no paths"


@dataclass
class Measurement:
    """Medians, in seconds."""

    note: str
    theirs: float | None = None
    ours: float | None = None
    is_theirs_cut_off: bool = False
    differs: bool = False


@dataclass
class Advice:
    shape: Shape
    verdict: Verdict
    route: str
    reason: str
    """After a semicolon comes the change that would help."""
    measurement: Measurement | None = None


def advice_for(workload: Workload) -> list[Advice]:
    """Within each verdict, those that took longest come first."""
    advice = [Advice(shape, *_judge(shape.example.text)) for shape in workload.shapes.values()]
    order = list(Verdict)
    return sorted(advice, key=lambda each: (order.index(each.verdict), -each.shape.milliseconds, -each.shape.calls))


def _judge(text: str) -> tuple[Verdict, str, str]:
    try:
        plan = plan_of(text)
    except Refused:
        # Its message may quote the statement.
        return Verdict.NO, "database", "this PGQL is not translated; `rlc explain` says why"
    if not plan.sites:
        return Verdict.NO_PATHS if plan.reason == NO_REPEAT else Verdict.NO, "database", plan.reason
    best = min(best_choice(plan.sites), key=lambda rewrite: ROUTES.index(rewrite.route))
    if best.route == "prune":
        return Verdict.SOMETIMES, best.route, f"only where there is no path, since {best.reason}"
    if plan.reason != NO_REPEAT:
        return Verdict.SOMETIMES, best.route, f"one of its patterns is left to Neo4j, since {plan.reason}"
    return Verdict.YES, best.route, best.reason
