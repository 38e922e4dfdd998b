"""`(s)-[:A*]->(m)-[r:A]->(x)`: a step at an end that may need one of the repeat's relationships becomes part of it.

Each last step of any trail then gives a row, where two parts would have to be listed and compared.
"""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.patterns.anchors import anchored_nodes
from rlc_rewriter.patterns.lowering import lower
from rlc_rewriter.patterns.preconditions import chooses, may_share_edges_in
from rlc_rewriter.patterns.query_graph import QueryGraph


def with_end_hop(context: MatchContext, graph: QueryGraph) -> QueryGraph | None:
    if (len(graph.segments), len(graph.hops), len(graph.nodes)) != (1, 1, 3) or not may_share_edges_in(context, graph):
        return None
    segment, hop = graph.segments[0], graph.hops[0]
    if hop.path is not segment.path or chooses(hop.path) or hop.path.mode or segment.filtered or graph.read:
        return None
    is_last = hop.span.start > segment.span.start
    inner = hop.left if is_last else hop.right
    between = [each for each in graph.nodes[inner] if each in hop.path.elements]
    is_filtered = hop.pattern.properties or hop.pattern.where or any(each.properties or each.where for each in between)
    if is_filtered or between != graph.nodes[inner] or inner in anchored_nodes(context, graph):
        return None
    if hop.name in context.upstream.scope or what_counts_rows(context.downstream):
        return None
    elements = [*segment.elements, *between, hop.pattern] if is_last else [hop.pattern, *between, *segment.elements]
    left, right = (segment.left, hop.right) if is_last else (hop.left, segment.right)
    whole = replace(segment, left=left, right=right, elements=elements, expression=lower(elements), exact=False)
    nodes = {name: patterns for name, patterns in graph.nodes.items() if name != inner}
    needed = graph.needed | {right if is_last else left}
    return replace(graph, nodes=nodes, hops=[], segments=[whole], needed=needed, end_hop=hop)
