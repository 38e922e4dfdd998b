"""A test with one open end becomes a search by breadth, which stops at the nearest node that fits."""

from __future__ import annotations

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.anchors import anchored_nodes
from rlc_rewriter.patterns.clause_builder import ClauseBuilder
from rlc_rewriter.patterns.fallbacks import path_of
from rlc_rewriter.patterns.preconditions import lone_segment, require_only_ends
from rlc_rewriter.patterns.printing import keyword
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.plan import Rewrite


def reword_open(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    segment = lone_segment(graph)
    # Ruling out a trail to each node that only a walk reaches can take Neo4j longer than listing paths.
    if segment is None or context.test is None or segment.filtered or not segment.exact or graph.has_searches:
        return []
    open_ends = {segment.left, segment.right} - anchored_nodes(context, graph)
    if len(open_ends) != 1 or segment.left == segment.right or graph.read:
        return []
    require_only_ends(context, graph)
    builder = ClauseBuilder(context, graph, names)
    builder.bind(*({segment.left, segment.right} - open_ends))
    builder.pieces += [keyword(context.match), "SHORTEST 1 ", *path_of(segment), " "]
    builder.bind(*open_ends)
    return [
        Rewrite("reword", "Neo4j stops at the nearest node that fits when asked for a shortest path", (builder.edit(),))
    ]
