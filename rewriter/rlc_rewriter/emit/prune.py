"""Where Neo4j must list the paths between two ends itself, it does so only if a walk joins them."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Node
from rlc_rewriter.emit.clause_builder import ClauseBuilder
from rlc_rewriter.emit.guards import by_ids
from rlc_rewriter.emit.patterns import keyword
from rlc_rewriter.logical.anchors import anchored_nodes
from rlc_rewriter.logical.scan import PathScan
from rlc_rewriter.plan import Gain, Rewrite
from rlc_rewriter.questions import Grouping, Reach
from rlc_rewriter.splice import Edit, joined


def pruned(scan: PathScan, reason: str) -> list[Rewrite]:
    """Return the rewrite, if there is one. The reason says why the index cannot do more."""
    anchored, match, graph = anchored_nodes(scan), scan.context.match, scan.graph
    segments = [segment for segment in graph.segments if anchored.issuperset(segment.ends)]
    # A search for the shortest is quick by itself where there is no walk.
    if not segments or any(path.chooses or path.function for path in match.paths):
        return []
    builder = ClauseBuilder(scan, safe_conditions_only=True)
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
    builder.pieces += [keyword(match), *joined(", ", ([path] for path in match.paths))]
    builder.pieces += [" WHERE ", match.where, " "] if match.where else [" "]
    builder.bind_all()
    return [Rewrite("prune", reason, (replace(builder.edit(), inner=named),), tuple(builder.lookups), Gain.IF_LISTING)]
