"""Says of a shape whether it can be served. That takes its text alone: no parameter, and no database."""

from __future__ import annotations

import re
from enum import StrEnum
from typing import NamedTuple

from rlc_graphdb.cli.advise.obfuscation import filled
from rlc_graphdb.cli.advise.shapes import Shape
from rlc_graphdb.cli.planning import plan_of
from rlc_rewriter.cypher.alphabet import DASHES
from rlc_rewriter.fingerprint import fingerprint
from rlc_rewriter.pgql.scan import is_pgql
from rlc_rewriter.pgql.tokens import Refused
from rlc_rewriter.plan import ROUTES, Plan, best_choice
from rlc_rewriter.planner import NO_REPEAT, TOO_LONG

_RELATIONSHIP = re.compile(rf"[\-{DASHES}]\s*+[\[\-{DASHES}]|\\u")
# Some forms are served only with a certain number, as `count(*) > 0` and `nodes(p)[-1]` are.
_STAND_INS = "1", "0", "-1"


class Served(StrEnum):
    """These go from best to worst."""

    YES = "yes"
    SOMETIMES = "sometimes"
    NO = "no"
    NO_PATHS = "no paths"


class Verdict(NamedTuple):
    served: Served
    route: str
    reason: str
    """After a semicolon comes the change that would help."""
    plan: Plan


def verdict_on(shape: Shape) -> Verdict:
    """An obfuscated statement gets the best verdict of a few numbers that it may have had."""
    if not shape.is_obfuscated:
        return _verdict_on(shape.example.text)
    verdicts = []
    for literal in _STAND_INS:
        verdicts.append(_verdict_on(filled(shape.example.text, literal)))
        if verdicts[-1].served in (Served.YES, Served.NO_PATHS):
            break
    return min(verdicts, key=lambda each: list(Served).index(each.served))


def _verdict_on(text: str) -> Verdict:
    try:
        plan = plan_of(text)
    except Refused:
        # Its message may quote the statement.
        reason = "this PGQL is not translated; `rlc explain` says why"
        return Verdict(Served.NO, "database", reason, Plan(text, reason))
    if not plan.sites:
        # The parser reads no command, and the star of `SHOW INDEXES YIELD * WHERE ...` looks like a repeat's.
        is_unread = plan.query is None and plan.reason != TOO_LONG and not is_pgql(text)
        if plan.reason == NO_REPEAT or (is_unread and not _RELATIONSHIP.search(fingerprint(text))):
            return Verdict(Served.NO_PATHS, "database", NO_REPEAT, plan)
        return Verdict(Served.NO, "database", plan.reason, plan)
    best = min(best_choice(plan.sites), key=lambda rewrite: ROUTES.index(rewrite.route))
    if best.route == "prune":
        return Verdict(Served.SOMETIMES, best.route, f"only where there is no path, since {best.reason}", plan)
    if plan.reason != NO_REPEAT:
        reason = f"one of its patterns is left to Neo4j, since {plan.reason}"
        return Verdict(Served.SOMETIMES, best.route, reason, plan)
    return Verdict(Served.YES, best.route, best.reason, plan)
