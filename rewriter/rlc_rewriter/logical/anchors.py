"""Tells which nodes of a `MATCH` are pinned: narrowed to a few by a property or an id."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from enum import IntEnum

from rlc_rewriter.analysis.scopes import column_of, conjuncts, identified, mentioned, unwrapped
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import (
    Constant,
    Expression,
    LabelName,
    LabelOperation,
    MapLiteral,
    Match,
    NodePattern,
    Operation,
    Parameter,
    Projection,
    Property,
)
from rlc_rewriter.logical.query_graph import QueryGraph
from rlc_rewriter.logical.scan import PathScan
from rlc_rewriter.plan import KeySeek

_SELECTIVE = ("=", "IN", "=~", "STARTS WITH", "ENDS WITH", "CONTAINS")


class Narrowness(IntEnum):
    """How few nodes an end is likely to be."""

    ANY = 0
    LABELLED = 1
    TESTED = 2
    SELECTED = 3
    """By a test that most nodes are likely to fail."""
    LISTED = 4
    """Pinned to a list that is the same for every row."""
    PINNED = 5
    BOUND = 6


def narrowness_of(name: str, scan: PathScan) -> Narrowness:
    graph = scan.graph
    if name in scan.scope:
        return Narrowness.BOUND
    if pins := [(value, many) for pinned, value, many in _pins(graph) if pinned == name]:
        are_lists = all(many and not mentioned(value) & scan.scope for value, many in pins)
        return Narrowness.LISTED if are_lists else Narrowness.PINNED
    tests, patterns = (
        [each for each in graph.conditions if mentioned(each) & graph.own_variables == {name}],
        graph.nodes[name],
    )
    if any(map(_is_selective, tests)):
        return Narrowness.SELECTED
    if tests or any(pattern.properties for pattern in patterns):
        return Narrowness.TESTED
    return Narrowness(any(pattern.labels for pattern in patterns))


def _is_selective(test: Expression) -> bool:
    inner = unwrapped(test)
    if not isinstance(inner, Operation):
        return False
    if inner.operator in ("OR", "AND"):
        return (all if inner.operator == "OR" else any)(map(_is_selective, inner.operands))
    return inner.operator in _SELECTIVE and not any(map(_is_boolean, inner.operands))


def _is_boolean(value: Expression) -> bool:
    return isinstance(value, Constant) and isinstance(value.value, bool)


def pinned_nodes(graph: QueryGraph) -> set[str]:
    return {name for name, _, _ in _pins(graph)}


def _pins(graph: QueryGraph) -> list[tuple[str, Expression, bool]]:
    """Each node, what a property or its id must equal, and whether that is a list. True or false pins nothing."""
    values = [(name, value, False) for name, patterns in graph.nodes.items() for _, value in _properties(patterns)]
    values += [(identified(subject) or "", value, many) for subject, value, many in _equalities(graph.conditions)]
    return [
        (name, value, many)
        for name, value, many in values
        if name in graph.nodes and not _is_boolean(value) and not mentioned(value) & graph.own_variables
    ]


def anchored_nodes(scan: PathScan) -> set[str]:
    """Those that are pinned, or bound already."""
    return pinned_nodes(scan.graph) | (scan.graph.nodes.keys() & scan.scope)


def key_seek_of(name: str, scan: PathScan) -> KeySeek | None:
    """The label, property and value that the statement finds a node by, as far as can be seen at a glance."""
    if name not in scan.scope:
        return _key_seek(name, scan.graph.nodes.get(name, []), scan.graph.conditions, True)
    for piece in reversed(scan.context.upstream.pieces):
        if isinstance(piece, Match):
            nodes = [each for path in piece.paths for each in path.elements if isinstance(each, NodePattern)]
            nodes = [node for node in nodes if node.variable and node.variable.name == name]
            wheres = [piece.where, *(node.where for node in nodes)]
            if seek := _key_seek(
                name, nodes, [each for where in wheres for each in conjuncts(where)], not piece.optional
            ):
                return seek
        elif isinstance(piece, Projection):
            passed = any(column_of(item) == name and item.alias is None for item in piece.items)
            if not (passed or piece.star) or any(item.alias and item.alias.name == name for item in piece.items):
                return None
        elif piece == f" AS {quote(name)}":
            return None
    return None


def _key_seek(name: str, nodes: list[NodePattern], conditions: list[Expression], binding: bool) -> KeySeek | None:
    tests = [node.labels for node in nodes]
    tests += [
        each for test in tests if isinstance(test, LabelOperation) and test.operator == "&" for each in test.operands
    ]
    label = next((test.name for test in tests if isinstance(test, LabelName)), None)
    keys = [(*entry, False) for entry in _properties(nodes)]
    for subject, value, many in _equalities(conditions):
        if isinstance(subject, Property) and identified(subject) == name:
            keys.append((subject.key, value, many))
    for key, value, many in keys:
        if label and isinstance(value, Parameter):
            return KeySeek(label, key, value.name, None, many, binding)
        if label and isinstance(value, Constant) and type(value.value) in (int, str):
            return KeySeek(label, key, None, value.value, many, binding)
    return None


def _properties(nodes: list[NodePattern]) -> list[tuple[str, Expression]]:
    return [entry for node in nodes if isinstance(node.properties, MapLiteral) for entry in node.properties.entries]


def _equalities(conditions: Iterable[Expression]) -> Iterator[tuple[Expression, Expression, bool]]:
    """Each subject, what it must equal, and whether that is a list to be in."""
    for condition in map(unwrapped, conditions):
        if isinstance(condition, Operation) and condition.operator in ("=", "IN"):
            left, right = condition.operands
            yield left, right, condition.operator == "IN"
            if condition.operator == "=":
                yield right, left, False
