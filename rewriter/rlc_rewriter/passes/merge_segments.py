"""Joins the parts of one path that may need the same relationship, so that one search for trails covers them all.

Otherwise the paths of each part would have to be listed and compared. A node between two parts becomes a test on the
way, as in `(s)-[:A*]->(:N {key: $k})-[:A*]->(t)`. A single step at an end, as in `(s)-[:A*]->(m)-[r:A]->(x)`, may even
be read, since each last step of any trail then gives a row.
"""

from __future__ import annotations

from dataclasses import replace
from itertools import pairwise

from rlc_native.expression import PathExpression
from rlc_native.matches import Element
from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher import syntax
from rlc_rewriter.filters import given_in
from rlc_rewriter.logical.anchors import anchored_nodes
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.path_expressions import expression_of, in_turn
from rlc_rewriter.logical.query_graph import Hop, QueryGraph, Segment
from rlc_rewriter.logical.scan import PathScan
from rlc_rewriter.logical.step_filters import StepFilters
from rlc_rewriter.plan import NotApplicable


def merge_segments(tree: Tree) -> Tree:
    scan, graph = tree.scan, tree.scan.graph
    if scan.counted_by or not graph.may_share_edges or scan.columns.inside or scan.columns.whole or graph.obstacle:
        return tree
    parts = sorted(graph.parts, key=lambda part: part.span.start)
    path, inner = parts[0].path, [part.right for part in parts[:-1]]
    if any(part.path is not path for part in parts) or path.chooses or path.mode or len(graph.nodes) != len(parts) + 1:
        return tree
    if any(each not in path.elements for name in inner for each in graph.nodes[name]):
        return tree
    if any(hop.pattern.properties or hop.pattern.where or hop.name in scan.scope for hop in graph.hops):
        return tree
    if any(segment.obstacle for segment in graph.segments) or graph.read - graph.path_names[0]:
        return tree
    try:
        return _with_end_hop(parts, tree) or _with_tests_on_the_way(parts, tree) or tree
    except NotApplicable:
        return tree


def _with_end_hop(parts: list[Segment | Hop], tree: Tree) -> Tree | None:
    scan, graph, inner = tree.scan, tree.scan.graph, parts[0].right
    if len(parts) != 2 or not graph.hops or graph.segments[0].filtered or graph.read or inner in anchored_nodes(scan):
        return None
    if any(each.properties or each.where for each in graph.nodes[inner]):
        return None
    hop = graph.hops[0]
    elements = _elements(parts, graph)
    merged = replace(_merged(parts, graph, expression_of(elements)), end_hop=hop)
    is_last = hop is parts[-1]
    required = replace(scan.columns, seen=scan.columns.seen | {hop.right if is_last else hop.left})
    return tree.pushed(graph=merged, required=required, element=Element.LAST_EDGE if is_last else Element.FIRST_EDGE)


def _with_tests_on_the_way(parts: list[Segment | Hop], tree: Tree) -> Tree | None:
    scan, graph = tree.scan, tree.scan.graph
    hidden = ({part.right for part in parts[:-1]} | {hop.name for hop in graph.hops}) - scan.scope
    given = {name for segment in graph.segments for name in given_in(segment.expression)}
    if hidden & (scan.columns.seen | given) or anchored_nodes(scan).isdisjoint([parts[0].left, parts[-1].right]):
        return None
    tests = {each: mentioned(each) & graph.own_variables for each in graph.conditions if mentioned(each) & hidden}
    if any(len(names) > 1 or not names <= graph.nodes.keys() or repeats(each) for each, names in tests.items()):
        return None
    expressions = [_expression_of(parts[0])]
    for before, after in pairwise(parts):
        own = [each for each, names in tests.items() if names == {before.right}]
        expressions += [_node_filter(before.right, own, scan), _expression_of(after)]
    merged = _merged(parts, graph, in_turn(expressions))
    # A search that Neo4j makes by itself names only those nodes that the user has named.
    if any(not names <= graph.declared for names in tests.values()):
        return None
    whole = replace(merged.segments[0], filtered=True, tests=(*merged.segments[0].tests, *tests))
    conditions = [each for each in graph.conditions if each not in tests]
    return tree.pushed(graph=replace(merged, segments=[whole], conditions=conditions))


def _node_filter(name: str, conditions: list[syntax.Expression], scan: PathScan) -> PathExpression:
    filters = StepFilters({*scan.scope}, (), False, scan.context.match)
    return filters.node(name, scan.graph.nodes[name], conditions)


def _expression_of(part: Segment | Hop) -> PathExpression:
    return part.expression if isinstance(part, Segment) else expression_of([part.pattern])


def _elements(parts: list[Segment | Hop], graph: QueryGraph) -> list[syntax.Element]:
    elements: list[syntax.Element] = []
    for part in parts:
        elements += graph.nodes[part.left] if elements else []
        elements += part.elements if isinstance(part, Segment) else [part.pattern]
    return elements


def _merged(parts: list[Segment | Hop], graph: QueryGraph, expression: PathExpression) -> QueryGraph:
    left, right, elements = parts[0].left, parts[-1].right, _elements(parts, graph)
    whole = replace(
        graph.segments[0],
        left=left,
        right=right,
        elements=elements,
        unfiltered=expression_of(elements),
        expression=expression,
        read=graph.read,
        exact=False,
        tests=tuple(test for segment in graph.segments for test in segment.tests),
    )
    return replace(graph, nodes={end: graph.nodes[end] for end in (left, right)}, hops=[], segments=[whole])
