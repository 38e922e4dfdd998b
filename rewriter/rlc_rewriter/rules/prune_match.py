"""Where Neo4j must list the paths between two ends itself, it does so only if a walk joins them."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Node
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.anchors import anchored_nodes
from rlc_rewriter.patterns.clause_builder import ClauseBuilder
from rlc_rewriter.patterns.guards import by_ids
from rlc_rewriter.patterns.preconditions import chooses
from rlc_rewriter.patterns.printing import keyword
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.plan import Gain, Rewrite
from rlc_rewriter.questions import Grouping, Reach
from rlc_rewriter.splice import Edit, joined


def prune_match(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    anchored, match = anchored_nodes(context, graph), context.match
    segments = [segment for segment in graph.segments if anchored.issuperset(segment.ends)]
    # A search for the shortest is quick by itself where there is no walk.
    if not segments or any(chooses(path) or path.function for path in match.paths):
        return []
    builder = ClauseBuilder(context, graph, names, safe_conditions_only=True)
    for segment in segments:
        builder.bind(*segment.ends)
        answer = builder.ask(Reach(segment.unfiltered, Grouping.PAIRS), list(segment.ends))
        builder.keep_rows([[f"coalesce({by_ids(answer, '', *segment.ends)} = true, true)"]])
    named = tuple(
        Edit(pattern, [f"({quote(name)} ", Node(pattern.start + 1, pattern.end)])
        for name in sorted({end for segment in segments for end in segment.ends})
        for pattern in graph.nodes[name]
        if pattern.variable is None
    )
    builder.pieces += [keyword(context.match), *joined(", ", ([path] for path in match.paths))]
    builder.pieces += [" WHERE ", match.where, " "] if match.where else [" "]
    builder.bind_all()
    return [Rewrite("prune", "", (replace(builder.edit(), inner=named),), tuple(builder.lookups), Gain.IF_LISTING)]
