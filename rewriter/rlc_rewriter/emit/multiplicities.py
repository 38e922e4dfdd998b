"""Lets one row stand for many paths, by edits that make the next aggregate heed the row's multiplicity.

Each aggregating call is rewritten once, around a *unit* that is 1. Each pattern whose rows have a multiplicity then
multiplies the unit.
"""

from __future__ import annotations

from collections.abc import Collection
from itertools import takewhile

from rlc_rewriter.analysis.functions import aggregates
from rlc_rewriter.cypher.syntax import FunctionCall, Match, Node, NodePattern, Projection
from rlc_rewriter.logical.operators import Aggregate, Distinct, Opaque, Project, Tree, Unwind, Yield
from rlc_rewriter.naming import Names
from rlc_rewriter.questions import LARGEST_INTEGER
from rlc_rewriter.splice import Edit, Piece, Pieces, joined

_HALF = 2**32


def multiplied_by(multiplicity: str, tree: Tree) -> list[Edit]:
    """Return the edits that carry the variable to the aggregate. It is null where an optional part found nothing."""
    context, names = tree.scan.context, tree.scan.names
    edits: list[Edit] = []
    is_optional = context.match.optional
    for operator in tree.operators:
        clause = operator.clause
        is_optional |= isinstance(operator, Yield) and operator.is_optional
        factor = f" coalesce({multiplicity}, 1) * " if is_optional else f" {multiplicity} * "
        if isinstance(operator, Aggregate):
            edits += [names.keep(item) for item in operator.items if item.alias is None and aggregates(item)]
            for call in operator.calls:
                if not call.distinct and call.name not in ("min", "max"):
                    unit = Node(call.start, call.start + 1)
                    edits += [names.around_unit(call, unit, _multiplied(call, unit, names)), Edit(unit, [factor, unit])]
            return edits
        if isinstance(operator, Project) and isinstance(clause, Projection) and not clause.star:
            keyword = Node(clause.start, clause.items[0].start)
            edits += [Edit(keyword, [keyword, f" {multiplicity}, "])] * (not clause.final or context.counter is None)
    assert context.counter
    unit = context.counter.inner[0].span
    return [*edits, context.counter, Edit(unit, [factor, unit])]


def reads_rows_once(tree: Tree, ends: Collection[str]) -> bool:
    """Tell whether each pair of ends comes to the next aggregate, or to its `COUNT {}`, in one row at most."""
    upstream = tree.scan.context.upstream
    for operator in takewhile(lambda each: not isinstance(each, Aggregate | Distinct), tree.operators):
        if isinstance(operator, Unwind | Opaque) or (isinstance(operator, Yield) and not upstream.runs_once):
            return False
    return all(_finds_only(clause, ends) for clause in upstream.in_same_query)


def _finds_only(clause: Node, ends: Collection[str]) -> bool:
    return isinstance(clause, Match) and all(
        isinstance(each, NodePattern) and each.variable and each.variable.name in ends
        for path in clause.paths
        for each in path.elements
    )


def _multiplied(call: FunctionCall, unit: Node, names: Names) -> list[Piece]:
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
    """A total of multiplicities that is past 64 bits has become a float, which no count may be. That is an error."""
    return [f" [{each} IN [", *total, f"] | {each} * (1 / toInteger({each} IS :: INTEGER))][0] "]


def _sum(value: Node, unit: Node, each: str) -> list[Piece]:
    """Neo4j's sum of integers stays exact unless its running total overflows, and ours runs in another order.

    So the high and low halves of the integers are added up apart. If they give a total that fits, that is the result.
    """

    def multiplied(term: str) -> str:
        # A sum goes over to a float where it would overflow, but a product would raise an error.
        fits = f"-{LARGEST_INTEGER} / {each}[1] <= {term} <= {LARGEST_INTEGER} / {each}[1]"
        return f"{term} * coalesce(CASE WHEN NOT {fits} THEN toFloat({each}[1]) END, {each}[1])"

    def total(term: str) -> list[Piece]:
        return [f"sum([{each} IN [[", value, ", ", unit, f", '']] | {term}][0])"]

    halves = (
        total(f"CASE WHEN {each}[0] IS :: INTEGER THEN {multiplied(half)} ELSE 0.0 END")
        for half in (f"{each}[0] / {_HALF}", f"{each}[0] % {_HALF}")
    )
    sums = joined(", ", [*halves, total(multiplied(f"{each}[0]"))])
    low = f"({each}[1] % {_HALF} + {_HALF}) % {_HALF}"
    carry = f"({each}[1] / {_HALF} - toInteger({each}[1] % {_HALF} < 0))"
    fits = f"-{_HALF // 2} - {carry} <= {each}[0] < {_HALF // 2} - {carry}"
    are_exact = f"{each}[..2] IS :: LIST<INTEGER>"
    exact = f"CASE WHEN {are_exact} THEN CASE WHEN {fits} THEN ({each}[0] + {carry}) * {_HALF} + {low} END END"
    return [f" [{each} IN [[", *sums, f", '']] | coalesce({exact}, {each}[2])][0] "]
