"""How much of a read's result two runs on the same graph must have in common."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum

from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import reads_the_clock
from rlc_rewriter.analysis.scopes import declared_by, paging_of
from rlc_rewriter.cypher.syntax import (
    FunctionCall,
    Iteration,
    Node,
    NodePattern,
    Operation,
    Paging,
    Path,
    PatternComprehension,
    Projection,
    Query,
    ShortestPathExpression,
    SingleQuery,
    Subquery,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants

_SUMS = ("sum", "avg", "stdev")
_ROUNDINGS = ("round", "floor", "ceil", "ceiling", "sign")


class Determined(IntEnum):
    """The order of the rows is never counted."""

    NOTHING = 0
    ROW_COUNT = 1
    ROWS_WITHOUT_FLOATS = 2
    """The rows are fixed, apart from their floats and the order in their lists. Rounding can magnify a last digit."""
    CLOSE_ROWS_WITH_BAGS = 3
    CLOSE_ROWS = 4
    """The rows are fixed, apart from the last digits of their floats, which depend on the order of a sum or product."""
    ROWS_WITH_BAGS = 5
    """The rows are fixed, apart from the order within their lists."""
    ROWS = 6

    @property
    def orders_lists(self) -> bool:
        return self in (Determined.CLOSE_ROWS, Determined.ROWS)

    @property
    def fixes_floats(self) -> bool:
        return self >= Determined.ROWS_WITH_BAGS


def determined_by(query: Query) -> Determined:
    nodes = descendants(query)
    if effect_of(query) or any(isinstance(node, FunctionCall) and reads_the_clock(node) for node in nodes):
        return Determined.NOTHING
    last = paging_of(query.clauses[-1]) if isinstance(query, SingleQuery) else None
    pages = [node for node in nodes if isinstance(node, Paging) and (node.skip or node.limit)]
    if any(page is not last for page in pages) or any(_shows_a_choice(node, nodes) for node in nodes):
        return Determined.NOTHING
    if not _are_only_gathered(query, nodes):
        return Determined.NOTHING
    if pages:
        return Determined.ROW_COUNT
    has_bags = any(map(_gathers, nodes))
    if not any(map(_accumulates, nodes)):
        return Determined.ROWS_WITH_BAGS if has_bags else Determined.ROWS
    if any(isinstance(node, FunctionCall) and node.name in _ROUNDINGS for node in nodes):
        return Determined.ROWS_WITHOUT_FLOATS
    return Determined.CLOSE_ROWS_WITH_BAGS if has_bags else Determined.CLOSE_ROWS


def _accumulates(node: Node) -> bool:
    """Tell whether it may add or multiply floats, which we may do in another order than Neo4j."""
    if isinstance(node, FunctionCall):
        return node.name.startswith(_SUMS)
    return isinstance(node, Iteration) and node.kind == "reduce"


def _shows_a_choice(node: Node, nodes: Sequence[Node]) -> bool:
    """Of a path that Neo4j picks among several, only the ends are fixed, and of a shortest one the length."""
    measured = {
        each for call in nodes if isinstance(call, FunctionCall) and call.name == "length" for each in call.arguments
    }
    if isinstance(node, ShortestPathExpression):
        return node.path.function == "shortestpath" and node not in measured
    kind = node.selector.kind if isinstance(node, Path) and node.selector else None
    if not isinstance(node, Path) or not (kind in ("ANY", "SHORTEST") or node.function == "shortestpath"):
        return False
    ends = [each.variable for each in (node.elements[0], node.elements[-1]) if isinstance(each, NodePattern)]
    free, own = set(declared_by(node)).difference(end.name for end in ends if end), set(descendants(node))
    reads = (each for each in nodes if isinstance(each, Variable) and each.name in free and each not in own)
    has_star = any(isinstance(each, Projection) and each.star for each in nodes)
    return (bool(free) and has_star) or any(kind == "ANY" or each not in measured for each in reads)


def _gathers(node: Node) -> bool:
    """Whether it makes a list in the order in which rows happen to come."""
    if isinstance(node, FunctionCall):
        return node.name.startswith("collect")
    if isinstance(node, ShortestPathExpression):
        return node.path.function == "allshortestpaths"
    return isinstance(node, PatternComprehension) or (isinstance(node, Subquery) and node.kind == "COLLECT")


def _are_only_gathered(query: Query, nodes: Sequence[Node]) -> bool:
    """Whether each such list is returned by the last clause, or at once counted or searched."""
    last = query.clauses[-1] if isinstance(query, SingleQuery) else None
    harmless: set[Node] = (
        {item.expression for item in last.items} if isinstance(last, Projection) and not last.distinct else set()
    )
    for node in nodes:
        if isinstance(node, FunctionCall) and node.name in ("size", "isempty"):
            harmless.update(node.arguments)
        elif isinstance(node, Operation) and node.operator == "IN":
            harmless.add(node.operands[1])
        elif isinstance(node, Iteration) and node.kind in ("any", "all", "none", "single"):
            harmless.update(node.outer)
    return all(node in harmless for node in nodes if _gathers(node))
