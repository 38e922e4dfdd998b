"""The ways to ask for a path's length, and the conditions that its shortest path meets if any does."""

from __future__ import annotations

from collections.abc import Collection
from typing import NamedTuple

from rlc_rewriter.analysis.scopes import mentioned, unwrapped
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Node, Operation, Variable


class Length(NamedTuple):
    call: FunctionCall
    variable: Variable
    """A path, or the list of its relationships."""
    extra: int
    """How much more the call gives than the number of relationships."""


def length_in(node: Node, names: Collection[str]) -> Length | None:
    """For `length(p)`, `size(relationships(p))`, `size(nodes(p))` and `size(r)` of one of these variables."""
    if not isinstance(node, FunctionCall) or node.name not in ("length", "size") or len(node.arguments) != 1:
        return None
    subject, extra = node.arguments[0], 0
    if isinstance(subject, FunctionCall) and subject.name in ("nodes", "relationships") and len(subject.arguments) == 1:
        extra, subject = int(subject.name == "nodes"), subject.arguments[0]
    return Length(node, subject, extra) if isinstance(subject, Variable) and subject.name in names else None


def bounded_length(condition: Expression, names: Collection[str]) -> Length | None:
    """For `length(p) <= $most` and its like."""
    comparison = unwrapped(condition)
    if not isinstance(comparison, Operation) or comparison.operator not in ("<", "<=", ">", ">="):
        return None
    lesser, greater = comparison.operands[:: 1 if comparison.operator[0] == "<" else -1]
    return length_in(unwrapped(lesser), names) if mentioned(greater).isdisjoint(names) else None
