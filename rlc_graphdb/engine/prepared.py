"""A plan, with what the engine works out from it once."""

from __future__ import annotations

import logging
from dataclasses import dataclass
from functools import lru_cache

from rlc_graphdb.sync.errors import describe
from rlc_graphdb.sync.mirror import Needs
from rlc_native.expression import edge_types, node_labels
from rlc_native.notation import format_expression
from rlc_rewriter.plan import Choice, Plan
from rlc_rewriter.planner import plan_statement

_log = logging.getLogger(__name__)


@dataclass(slots=True)
class Prepared:
    plan: Plan
    needs: Needs | None
    """None where no site can use the index."""
    resting_until: float = 0.0
    """After a probe that took too long, none is tried until this time."""


def prepare(text: str) -> Prepared:
    try:
        plan = plan_statement(text)
    except Exception as error:
        _log.warning("A statement is left to the database, since planning it raised %s", describe(error))
        plan = Plan(text, f"our own part failed: {describe(error)}")
    needs = None
    for lookup in (lookup for site in plan.sites for tactic in site.tactics for lookup in tactic.lookups):
        expression = lookup.question.expression
        needs = (needs or Needs()) | Needs(edge_types(expression), node_labels(expression))
    return Prepared(plan, needs)


@lru_cache(256)
def expressions_of(choice: Choice) -> tuple[str, ...]:
    return tuple(format_expression(lookup.question.expression) for tactic in choice for lookup in tactic.lookups)
