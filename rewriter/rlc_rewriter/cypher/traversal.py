"""Walks the syntax tree."""

from operator import attrgetter
from typing import get_args, get_type_hints

from . import syntax
from .syntax import MapLiteral, Node

_START = attrgetter("start")


def children(node: Node) -> list[Node]:
    """The nodes directly below `node`, in the order of the text."""
    if type(node) is MapLiteral:
        return [value for _, value in node.entries]
    found: list[Node] = []
    for field in _CHILD_FIELDS[type(node)]:
        value = getattr(node, field)
        if type(value) is list:
            found += value
        elif isinstance(value, Node):
            found.append(value)
    if len(found) > 1:
        found.sort(key=_START)
    return found


def child_fields(kind: type[Node]) -> tuple[str, ...]:
    """Return the names of the fields that hold nodes, alone or in lists."""
    return _CHILD_FIELDS[kind]


def descendants(root: Node) -> list[Node]:
    """`root` and all below it, each before its children and in the order of the text. A tree is walked only once."""
    if not hasattr(root, "walked"):
        _walk(root)
    nodes, start, end = root.walked
    return nodes[start:end]


def _walk(root: Node) -> None:
    nodes: list[Node] = []
    pending: list[Node | int] = [root]
    while pending:
        node = pending.pop()
        if isinstance(node, int):
            nodes[node].walked = nodes, node, len(nodes)
        else:
            pending.append(len(nodes))
            pending += children(node)[::-1]
            nodes.append(node)


def _holds_nodes(hint: object) -> bool:
    return (isinstance(hint, type) and issubclass(hint, Node)) or any(map(_holds_nodes, get_args(hint)))


_CHILD_FIELDS = {
    kind: tuple(field for field, hint in get_type_hints(kind).items() if _holds_nodes(hint) and field != "pieces")
    for kind in vars(syntax).values()
    if isinstance(kind, type) and issubclass(kind, Node)
}
