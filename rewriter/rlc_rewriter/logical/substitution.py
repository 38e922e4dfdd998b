"""Makes new expressions from the user's. A new node carries the pieces that write it, so its text is still spliced."""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import replace
from typing import Any, TypeVar

from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Iteration, Node, Operation, Property, Variable
from rlc_rewriter.cypher.traversal import child_fields, children, descendants
from rlc_rewriter.plan import NotApplicable
from rlc_rewriter.splice import Piece

_Node = TypeVar("_Node", bound=Node)

# Each substitution may double an expression, so a short statement could otherwise grow without end.
MOST_NODES = 200


def written(node: _Node, *pieces: Piece) -> _Node:
    node.pieces = pieces
    return node


def variable(name: str, place: Node) -> Variable:
    return written(Variable(place.start, place.end, name), quote(name))


def operation(operator: str, *operands: Expression) -> Operation:
    """Apply `NOT`, `IS NULL` or an operator that stands between two operands."""
    first, last = operands[0], operands[-1]
    node = Operation(first.start, first.end, operator, list(operands))
    if operator == "NOT":
        return written(node, "NOT (", first, ")")
    return written(node, "(", first, f") {operator}", *((" (", last, ")") if len(operands) > 1 else ()))


def substituted(root: Expression, change: Callable[[Node], Expression | None]) -> Expression:
    """Replace each outermost part for which `change` returns something. Raises `NotApplicable` if one cannot go."""
    result = _substituted(root, change)
    assert isinstance(result, Expression)
    return result


def renamed(root: Expression, names: Mapping[str, str]) -> Expression:
    """Give variables new names, which nothing else may have."""

    def change(node: Node) -> Expression | None:
        return variable(names[node.name], node) if isinstance(node, Variable) and node.name in names else None

    return substituted(root, change)


def with_value(root: Expression, name: str, value: Expression) -> Expression:
    """Put the value in the place of a variable. No variable of the value may be bound inside the root."""
    result = substituted(root, lambda node: value if isinstance(node, Variable) and node.name == name else None)
    if len(descendants(result)) > MOST_NODES:
        raise NotApplicable("the expression is too long")
    return result


def copied(node: _Node, changes: Mapping[Node, Node]) -> _Node:
    """Return a node with other children. No edit of the original's whole span applies to it."""
    pieces: list[Piece] = []
    for piece in getattr(node, "pieces", None) or _cut_at_children(node):
        pieces += [piece] if isinstance(piece, str) or piece not in changes else [" ", changes[piece], " "]
    fields = {name: _changed(getattr(node, name), changes) for name in child_fields(type(node))}
    return written(replace(node, **fields), *pieces)


def _substituted(node: Node, change: Callable[[Node], Expression | None]) -> Node:
    if (new := change(node)) is not None:
        return _enclosed(new)
    changes = {child: result for child in children(node) if (result := _substituted(child, change)) is not child}
    for old, result in changes.items():
        if isinstance(old, Variable):
            _require_replaceable(old, result, node)
    return copied(node, changes) if changes else node


def _enclosed(value: Expression) -> Expression:
    """Return the same expression, written so that it binds more tightly than any operator."""
    if isinstance(value, Variable):
        return value
    pieces = getattr(value, "pieces", None) or _cut_at_children(value)
    return written(replace(value), *(pieces if isinstance(value, FunctionCall | Property) else ["(", *pieces, ")"]))


def _require_replaceable(old: Variable, new: Node, parent: Node) -> None:
    is_projection = isinstance(parent, Operation) and parent.operator == "MAP PROJECTION"
    if is_projection and old is not children(parent)[0]:
        raise NotApplicable("a step's condition puts its variable into a map projection; use a plain map")
    is_declared = not isinstance(parent, Expression) or (isinstance(parent, Iteration) and old in parent.variables)
    if (is_projection or is_declared) and not isinstance(new, Variable):
        raise NotApplicable("an alias stands where only a variable may")


def _cut_at_children(node: Node) -> list[Piece]:
    pieces: list[Piece] = []
    position = node.start
    for child in children(node):
        pieces += [Node(position, child.start), child]
        position = child.end
    return [*pieces, Node(position, node.end)]


def _changed(value: Any, changes: Mapping[Node, Node]) -> Any:
    if isinstance(value, list | tuple):
        return type(value)(_changed(each, changes) for each in value)
    return changes.get(value, value) if isinstance(value, Node) else value
