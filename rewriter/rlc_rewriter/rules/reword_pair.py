"""A test between two bound or pinned nodes is put in the form that Neo4j searches best, with no index."""

from __future__ import annotations

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.clause_builder import ClauseBuilder, Order
from rlc_rewriter.patterns.fallbacks import pair_search
from rlc_rewriter.patterns.preconditions import bare_pair, lone_segment, require_only_ends
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.patterns.rebuilding import declare_parts
from rlc_rewriter.plan import Rewrite
from rlc_rewriter.splice import Edit

_REASON = "Neo4j stops at the first path when asked for a shortest one"


def reword_pair(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    require_only_ends(context, graph)
    if any(segment.tests for segment in graph.segments):
        return []
    if any(segment.filtered for segment in graph.segments) and not lone_segment(graph):
        return []
    if (segment := bare_pair(context, graph)) and context.test:
        return [Rewrite("reword", _REASON, (Edit(context.test, [" ", *pair_search(context, segment), " "]),))]
    builder = ClauseBuilder(context, graph, names)
    for join in builder.joins(Order(pairs=True)):
        if join.open_end:
            return []
        builder.keep_rows([pair_search(context, join.segment)])
    uses = graph.uses(context.downstream)
    declare_parts(builder, graph, uses.parts)
    builder.finish()
    return [Rewrite("reword", _REASON, (*uses.edits(names), builder.edit()))]
