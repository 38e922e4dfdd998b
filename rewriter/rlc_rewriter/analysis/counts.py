"""Recognises a number that is only compared with zero."""

from __future__ import annotations

from rlc_rewriter.analysis.scopes import unwrapped
from rlc_rewriter.cypher.syntax import Constant, Expression, FunctionCall, Node, Operation
from rlc_rewriter.cypher.traversal import descendants

MIRRORED = {"=": "=", "<>": "<>", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
"""This gives the comparison that holds when the two operands change places."""

_ABOVE_ZERO: dict[tuple[str, object], bool] = {
    (">", 0): True,
    (">=", 1): True,
    ("<>", 0): True,
    ("=", 0): False,
    ("<", 1): False,
    ("<=", 0): False,
}


def compared_with_zero(node: Node) -> tuple[Expression, bool] | None:
    """Return the `n` of `n > 0`, `n = 0` and their like, and whether the comparison holds where it is above 0."""
    if not isinstance(node, Operation) or node.operator not in MIRRORED or len(node.operands) != 2:
        return None
    left, right = map(unwrapped, node.operands)
    for subject, operator, bound in (left, node.operator, right), (right, MIRRORED[node.operator], left):
        if isinstance(bound, Constant) and type(bound.value) is int and (operator, bound.value) in _ABOVE_ZERO:
            return subject, _ABOVE_ZERO[operator, bound.value]
    return None


def counts_tested(root: Node) -> set[Node]:
    """Return the calls of `count` that are only compared with zero."""
    subjects = (compared[0] for compared in map(compared_with_zero, descendants(root)) if compared)
    return {subject for subject in subjects if isinstance(subject, FunctionCall) and subject.name == "count"}
