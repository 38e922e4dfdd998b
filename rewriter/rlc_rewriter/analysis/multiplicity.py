"""Whether a statement can tell how many paths join two ends. Cypher gives a row for each, and the index one."""

from __future__ import annotations

from collections.abc import Iterator

from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import AGGREGATES
from rlc_rewriter.analysis.sequel import Ending, Sequel
from rlc_rewriter.cypher.syntax import Constant, FunctionCall, Node, Paging, Projection, Subquery
from rlc_rewriter.cypher.traversal import children


def what_counts_rows(sequel: Sequel) -> str | None:
    """Say what would notice a row being repeated, and what to change, or return None where nothing would."""
    for clause in sequel.clauses:
        if effect := effect_of(clause):
            return f"{effect} runs once for each path; put WITH DISTINCT before it"
        if isinstance(clause, Projection):
            calls = [call for item in clause.items for call in aggregates_in(item)]
            for call in calls:
                if not call.distinct and call.name not in ("min", "max"):
                    return f"{call.name}() sees one row for each path; add DISTINCT to it"
            if calls or clause.distinct:
                return None
        paging = clause.paging if isinstance(clause, Projection) else clause
        if isinstance(paging, Paging) and (paging.skip or paging.limit):
            if paging.skip is None and isinstance(paging.limit, Constant) and paging.limit.value in (0, 1):
                return None
            return "SKIP and LIMIT count one row for each path; add DISTINCT before them"
    if isinstance(sequel.ending, Sequel):
        return what_counts_rows(sequel.ending)
    return "the result has one row for each path; add DISTINCT" if sequel.ending is Ending.SHOWN else None


def aggregates_in(node: Node) -> Iterator[FunctionCall]:
    """The calls that aggregate the rows of the projection that holds this node."""
    if isinstance(node, FunctionCall) and node.name in AGGREGATES:
        yield node
    elif not isinstance(node, Subquery):
        for child in children(node):
            yield from aggregates_in(child)


def merges_rows(projection: Projection) -> bool:
    return projection.distinct or any(True for item in projection.items for _ in aggregates_in(item))
