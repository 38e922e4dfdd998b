"""Where paths are counted, measured or taken apart, the index gives their number, their lengths or their elements."""

from __future__ import annotations

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.demands import demand_of
from rlc_rewriter.patterns.end_hops import with_end_hop
from rlc_rewriter.patterns.listing import with_tables
from rlc_rewriter.patterns.preconditions import has_only_ends, lone_segment
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.patterns.searches import searches_for
from rlc_rewriter.plan import Rewrite


def answer_paths(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    """Ends alone are the other rules' matter, unless a condition on either of them calls for a search from each."""
    if has_only_ends(context, graph):
        if not (lone_segment(graph) and searches_for(context, graph)[0].either):
            return []
        return with_tables(
            "answer", "the index gives the ends of the paths", context, graph, demand_of(context, graph), names
        )
    graph = with_end_hop(context, graph) or graph
    demand = demand_of(context, graph)
    if demand.is_witnessed:
        return []
    reason = "the index finds what lies on the paths" if demand.element else "the index counts the paths"
    return with_tables("answer", reason, context, graph, demand, names)
