"""Lets one row stand for many: the edits by which the aggregates after a pattern heed a variable, the row's weight.

Each aggregate is rewritten once, around a *unit* that is 1. Each pattern whose rows have weights multiplies the unit.
"""

from __future__ import annotations

from collections.abc import Collection

from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import aggregates_in, merges_rows
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.scopes import paging_of
from rlc_rewriter.cypher.syntax import Filter, FunctionCall, Let, Match, Node, NodePattern, Paging, Projection
from rlc_rewriter.naming import Names
from rlc_rewriter.questions import LARGEST_INTEGER
from rlc_rewriter.splice import Edit, Piece, Pieces, joined

_HALF = 2**32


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


def reads_rows_once(context: MatchContext, ends: Collection[str]) -> bool:
    """Whether each pair of the pattern's ends comes to the next aggregate, or to its `COUNT {}`, in one row at most."""
    for clause in context.downstream.clauses:
        if isinstance(clause, Projection) and merges_rows(clause):
            break
        if not isinstance(clause, Projection | Filter | Let | Paging):
            return False
    return all(_finds_only(clause, ends) for clause in context.upstream.in_same_query)


def _finds_only(clause: Node, ends: Collection[str]) -> bool:
    return isinstance(clause, Match) and all(
        isinstance(each, NodePattern) and each.variable and each.variable.name in ends
        for path in clause.paths
        for each in path.elements
    )


def _weighted(call: FunctionCall, unit: Node, names: Names) -> list[Piece]:
    if not call.arguments:
        return _count(["sum(", unit, ")"], names.scratch)
    value = call.arguments[0]
    count: list[Piece] = ["sum(CASE WHEN (", value, ") IS NOT NULL THEN ", unit, " END)"]
    if call.name == "count":
        return _count(count, names.scratch)
    if call.name == "avg":
        mean: list[Piece] = ["sum((", value, ") * toFloat(", unit, ")) / nullIf(", *count, ", 0)"]
        # Neo4j's mean of durations has its whole days as days. A mixed list hides the type from Cypher's check.
        each = names.scratch
        shift = f"duration({{days: {each}.seconds / 86400, seconds: {each}.seconds / 86400 * -86400}})"
        in_days = f"CASE WHEN {each} IS :: DURATION THEN CASE WHEN {each}.seconds > 0 THEN {each} + {shift} END END"
        return [f" [{each} IN [[", *mean, f", '', 0][0]] | coalesce({in_days}, {each})][0] "]
    return _sum(value, unit, names.scratch)


def _count(total: Pieces, each: str) -> list[Piece]:
    """A total of weights that is past 64 bits has become a float, which no count may be. That is an error."""
    return [f" [{each} IN [", *total, f"] | {each} * (1 / toInteger({each} IS :: INTEGER))][0] "]


def _sum(value: Node, unit: Node, each: str) -> list[Piece]:
    """Neo4j's sum of integers stays exact unless its running total overflows, and ours runs in another order.

    So the high and low halves of the integers are added up apart. If they give a total that fits, that is the result.
    """

    def weighted(term: str) -> str:
        # A sum goes over to a float where it would overflow, but a product would raise an error.
        fits = f"-{LARGEST_INTEGER} / {each}[1] <= {term} <= {LARGEST_INTEGER} / {each}[1]"
        return f"{term} * coalesce(CASE WHEN NOT {fits} THEN toFloat({each}[1]) END, {each}[1])"

    def total(term: str) -> list[Piece]:
        return [f"sum([{each} IN [[", value, ", ", unit, f", '']] | {term}][0])"]

    halves = (
        total(f"CASE WHEN {each}[0] IS :: INTEGER THEN {weighted(half)} ELSE 0.0 END")
        for half in (f"{each}[0] / {_HALF}", f"{each}[0] % {_HALF}")
    )
    sums = joined(", ", [*halves, total(weighted(f"{each}[0]"))])
    low = f"({each}[1] % {_HALF} + {_HALF}) % {_HALF}"
    carry = f"({each}[1] / {_HALF} - toInteger({each}[1] % {_HALF} < 0))"
    fits = f"-{_HALF // 2} - {carry} <= {each}[0] < {_HALF // 2} - {carry}"
    are_exact = f"{each}[..2] IS :: LIST<INTEGER>"
    exact = f"CASE WHEN {are_exact} THEN CASE WHEN {fits} THEN ({each}[0] + {carry}) * {_HALF} + {low} END END"
    return [f" [{each} IN [[", *sums, f", '']] | coalesce({exact}, {each}[2])][0] "]
