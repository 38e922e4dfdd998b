"""Which nodes of a `MATCH` are pinned: narrowed to a few by a property or an id."""

from __future__ import annotations

from collections.abc import Iterable, Iterator

from rlc_rewriter.analysis.matches import MatchContext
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
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.plan import KeySeek


def pinned_nodes(graph: QueryGraph) -> set[str]:
    """A property that is true or false pins nothing."""
    values = [(name, value) for name, patterns in graph.nodes.items() for _, value in _properties(patterns)]
    values += [(identified(subject) or "", value) for subject, value, _ in _equalities(graph.conditions)]
    return {
        name
        for name, value in values
        if name in graph.nodes
        and not (isinstance(value, Constant) and isinstance(value.value, bool))
        and not mentioned(value) & graph.declared
    }


def anchored_nodes(context: MatchContext, graph: QueryGraph) -> set[str]:
    """Those that are pinned, or bound already."""
    return pinned_nodes(graph) | (graph.nodes.keys() & context.upstream.scope)


def key_seek_of(name: str, context: MatchContext, graph: QueryGraph) -> KeySeek | None:
    """The label, property and value that the statement finds a node by, as far as can be seen at a glance."""
    if name not in context.upstream.scope:
        return _key_seek(name, graph.nodes[name], graph.conditions, True)
    for piece in reversed(context.upstream.pieces):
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
