"""A link as seen from one end, with the labels of the other, so that the index hands back fewer nodes."""

from __future__ import annotations

from contextlib import suppress

from rlc_native.expression import PathExpression, reverse
from rlc_rewriter.patterns.lowering import in_turn, node_test
from rlc_rewriter.patterns.shape import Link, Shape
from rlc_rewriter.plan import Unsuited


def outward(link: Link, start: str, shape: Shape) -> PathExpression:
    if start == link.left:
        return in_turn([link.expression, *label_tests(link.right, shape)])
    return in_turn([reverse(link.expression), *label_tests(link.left, shape)])


def label_tests(name: str, shape: Shape) -> list[PathExpression]:
    """Those of the node's labels that the index can test."""
    tests = []
    for pattern in shape.nodes[name]:
        with suppress(Unsuited):
            tests += [node_test(pattern.labels)] if pattern.labels else []
    return tests


def has_only_known_labels(name: str, shape: Shape) -> bool:
    return len(label_tests(name, shape)) == sum(pattern.labels is not None for pattern in shape.nodes[name])
