"""A segment as seen from one end, with the labels of the other, so that the index hands back fewer nodes."""

from __future__ import annotations

from contextlib import suppress

from rlc_native.expression import PathExpression, reverse
from rlc_rewriter.patterns.lowering import in_turn, node_test
from rlc_rewriter.patterns.query_graph import QueryGraph, Segment
from rlc_rewriter.plan import NotApplicable


def outward(segment: Segment, start: str, graph: QueryGraph) -> PathExpression:
    if start == segment.left:
        return in_turn([segment.expression, *label_tests(segment.right, graph)])
    return in_turn([reverse(segment.expression), *label_tests(segment.left, graph)])


def label_tests(name: str, graph: QueryGraph) -> list[PathExpression]:
    """Those of the node's labels that the index can test."""
    tests = []
    for pattern in graph.nodes[name]:
        with suppress(NotApplicable):
            tests += [node_test(pattern.labels)] if pattern.labels else []
    return tests


def has_only_known_labels(name: str, graph: QueryGraph) -> bool:
    return len(label_tests(name, graph)) == sum(pattern.labels is not None for pattern in graph.nodes[name])
