"""Walking the syntax tree."""

from collections.abc import Iterator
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


def descendants(node: Node) -> Iterator[Node]:
    """`node` and all below it, each before its children and in the order of the text."""
    pending = [node]
    while pending:
        node = pending.pop()
        yield node
        pending += children(node)[::-1]


def _holds_nodes(hint: object) -> bool:
    return (isinstance(hint, type) and issubclass(hint, Node)) or any(map(_holds_nodes, get_args(hint)))


_CHILD_FIELDS = {
    kind: tuple(field for field, hint in get_type_hints(kind).items() if _holds_nodes(hint))
    for kind in vars(syntax).values()
    if isinstance(kind, type) and issubclass(kind, Node)
}
