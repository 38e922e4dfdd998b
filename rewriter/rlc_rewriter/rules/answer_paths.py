"""Where paths are counted, measured or taken apart, the index gives their number, their lengths or their elements."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.anchors import Narrowness, key_seek_of, narrowness_of
from rlc_rewriter.patterns.demands import demand_of
from rlc_rewriter.patterns.end_hops import with_end_hop
from rlc_rewriter.patterns.listing import with_tables
from rlc_rewriter.patterns.preconditions import has_only_ends, lone_segment
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.patterns.searches import searches_for
from rlc_rewriter.plan import Gain, Rewrite


def answer_paths(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    if has_only_ends(context, graph):
        if not _are_ends_sets(context, graph):
            return []
        reason, demand = "the index gives the ends of the paths", demand_of(context, graph)
        return [
            replace(each, gain=Gain.IF_LISTING) for each in with_tables("answer", reason, context, graph, demand, names)
        ]
    graph = with_end_hop(context, graph) or graph
    demand = demand_of(context, graph)
    if demand.is_witnessed:
        return []
    reason = "the index finds what lies on the paths" if demand.element else "the index counts the paths"
    return with_tables("answer", reason, context, graph, demand, names)


def _are_ends_sets(context: MatchContext, graph: QueryGraph) -> bool:
    """Ends alone are the other rules' matter, unless either may meet a test, or many rows look for a rare one."""
    segment = lone_segment(graph)
    if segment is None or segment.filtered or segment.obstacle:
        return False
    rank = {narrowness_of(end, context, graph): end for end in segment.ends}
    if rank.keys() == {Narrowness.BOUND, Narrowness.SELECTED}:
        return key_seek_of(rank[Narrowness.BOUND], context, graph) is None
    return searches_for(context, graph)[0].either is not None
