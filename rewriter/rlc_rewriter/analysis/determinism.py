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


class Determined(IntEnum):
    """The order of the rows is never counted."""

    NOTHING = 0
    ROW_COUNT = 1
    ROWS_WITHOUT_FLOATS = 2
    """As the next, and apart from their floats: a sum depends on its order, and wholly so where its terms cancel."""
    ROWS_WITH_BAGS = 3
    """The rows, apart from the order within their lists."""
    ROWS = 4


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
    if any(isinstance(node, FunctionCall) and node.name.startswith(("sum", "avg", "stdev")) for node in nodes):
        return Determined.ROWS_WITHOUT_FLOATS
    return Determined.ROWS_WITH_BAGS if any(map(_gathers, nodes)) else Determined.ROWS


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
