"""Lets one row stand for many: the edits by which the aggregates after a pattern heed a variable, the row's weight.

Each aggregate is rewritten once, around a *unit* that is 1. Each pattern whose rows have weights multiplies the unit.
"""

from __future__ import annotations

from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import aggregates_in, merges_rows
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.scopes import paging_of
from rlc_rewriter.cypher.syntax import FunctionCall, Node, Projection
from rlc_rewriter.naming import Names
from rlc_rewriter.splice import Edit, Piece

_LARGEST = 2**63 - 1


def weighted_by(weight: str, context: MatchContext, names: Names) -> list[Edit] | None:
    """None where the rows themselves are needed. The weight is null in the row of an `OPTIONAL MATCH` that has none."""
    edits: list[Edit] = []
    factor = f" coalesce({weight}, 1) * " if context.match.optional else f" {weight} * "
    for clause in context.downstream.clauses:
        if effect_of(clause):
            return None
        if isinstance(clause, Projection) and merges_rows(clause):
            calls = [call for call in aggregates_in(clause) if not call.distinct and call.name not in ("min", "max")]
            if clause.star or any(call.name not in ("count", "sum", "avg") for call in calls):
                return None
            edits += [names.keep(item) for item in clause.items if item.alias is None and any(aggregates_in(item))]
            for call in calls:
                unit = Node(call.start, call.start + 1)
                edits += [names.around_unit(call, unit, _weighted(call, unit, names)), Edit(unit, [factor, unit])]
            return edits
        if (paging := paging_of(clause)) and (paging.skip or paging.limit):
            return None
        if isinstance(clause, Projection) and not (clause.star or clause.final):
            edits.append(Edit(clause.items[0], [f" {weight}, ", clause.items[0]]))
    if context.counter is None:
        return None
    unit = context.counter.inner[0].span
    return [*edits, context.counter, Edit(unit, [factor, unit])]


def _weighted(call: FunctionCall, unit: Node, names: Names) -> list[Piece]:
    if not call.arguments:
        return [" sum(", unit, ") "]
    value = call.arguments[0]
    count: list[Piece] = ["sum(CASE WHEN (", value, ") IS NOT NULL THEN ", unit, " END)"]
    if call.name == "count":
        return [" ", *count, " "]
    if call.name == "avg":
        mean: list[Piece] = ["sum((", value, ") * toFloat(", unit, ")) / nullIf(", *count, ", 0)"]
        # Neo4j's mean of durations has its whole days as days. A mixed list hides the type from Cypher's check.
        each = names.scratch
        shift = f"duration({{days: {each}.seconds / 86400, seconds: {each}.seconds / 86400 * -86400}})"
        in_days = f"CASE WHEN {each} IS :: DURATION THEN CASE WHEN {each}.seconds > 0 THEN {each} + {shift} END END"
        return [f" [{each} IN [[", *mean, f", '', 0][0]] | coalesce({in_days}, {each})][0] "]
    # Neo4j's sum goes over to a float where it would overflow, and a product would raise an error.
    pair = names.scratch
    fits = f"-{_LARGEST} / {pair}[1] <= {pair}[0] <= {_LARGEST} / {pair}[1]"
    product = f"{pair}[0] * coalesce(CASE WHEN NOT {fits} THEN toFloat({pair}[1]) END, {pair}[1])"
    return [f" sum([{pair} IN [[", value, ", ", unit, f"]] | {product}][0]) "]
