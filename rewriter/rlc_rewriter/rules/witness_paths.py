"""Where paths are wanted, or the lengths of the shortest, the index finds them, and Neo4j rebuilds them from ids."""

from __future__ import annotations

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.demands import demand_of
from rlc_rewriter.patterns.listing import with_tables
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.plan import Rewrite


def witness_paths(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    demand = demand_of(context, graph)
    if not demand.is_witnessed:
        return []
    is_for_a_page = demand.page is not None and demand.shortest is demand.page.rows
    reason = (
        "the index finds the shortest paths" if demand.shortest and not is_for_a_page else "the index finds the paths"
    )
    return with_tables("witness", reason, context, graph, demand, names)
