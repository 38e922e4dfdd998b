"""Finds the *fallible* parts of a statement, which may raise an error.

A read of ours that runs in the user's transaction must raise none, since that would end the transaction. A part that
depends only on parameters can be checked beforehand, on our own connection. Any other keeps the read from being made.
A fallible part also limits what may be moved or dropped, since the same errors must come.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from rlc_rewriter.analysis.scopes import column_of, identified, mentioned, unwrapped
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import (
    DynamicLabel,
    Expression,
    FunctionCall,
    Item,
    Iteration,
    Node,
    NodePattern,
    Operation,
    Path,
    PatternComprehension,
    PatternPredicate,
    Property,
    RelationshipPattern,
    Subquery,
    UnwindClause,
    Variable,
)
from rlc_rewriter.cypher.traversal import children, descendants
from rlc_rewriter.splice import Piece

_LOGIC = ("AND", "OR", "XOR", "NOT", "()")
_COMPARISONS = ("=", "<>", "<", "<=", ">", ">=", "CHAIN", "IN", "STARTS WITH", "ENDS WITH", "CONTAINS")
_TOTAL_OPERATORS = (*_LOGIC, *_COMPARISONS, "IS NULL", "IS NOT NULL", "LIST")
_TOTAL_FUNCTIONS = ("id", "elementid", "coalesce", "count", "collect", "min", "max", "exists")
_OF_ELEMENTS = ("type", "labels", "startnode", "endnode", "keys", "properties")


def fallible_in(node: Node, elements: Collection[str] = (), left_out: Collection[Node] = ()) -> Iterator[Node]:
    """Yield the outermost fallible parts. `elements` are variables that are known to hold nodes or relationships."""
    subject = element_read_by(node)
    if node in left_out or (isinstance(subject, Variable) and subject.name in elements):
        return
    has_pattern = isinstance(node, Subquery | PatternPredicate | PatternComprehension)
    if _may_raise(node) or (has_pattern and not mentioned(node).isdisjoint(elements)):
        yield node
    elif isinstance(node, Operation) and node.operator in _LOGIC and node.operator != "()":
        yield from fallible_in_filter(node, elements, left_out)
    else:
        for child in children(node):
            yield from fallible_in(child, elements, left_out)


def fallible_in_filter(
    condition: Expression, elements: Collection[str], left_out: Collection[Node] = ()
) -> Iterator[Node]:
    """Yield the fallible parts of a condition, where a value that is no boolean is an error too."""
    if condition in left_out and not isinstance(condition, Property | Variable):
        return
    if isinstance(condition, Operation) and condition.operator in _LOGIC:
        for operand in condition.operands:
            yield from fallible_in_filter(operand, elements, left_out)
    elif isinstance(condition, Property | Variable | FunctionCall):
        yield Operation(condition.start, condition.end, "()", [condition])
    else:
        yield from fallible_in(condition, elements, left_out)


def may_fail(condition: Expression, elements: set[str]) -> bool:
    """Tell whether a condition can raise an error for some values of these nodes and relationships, and not for all."""
    return any(mentioned(part) & elements for part in fallible_in_filter(condition, elements))


def element_read_by(node: Node) -> Expression | None:
    """Return the `x` of `x.key`, `type(x)` and their like, which raise no error if it is a node or a relationship."""
    if isinstance(node, FunctionCall) and node.name in _OF_ELEMENTS and len(node.arguments) == 1:
        return node.arguments[0]
    return node.subject if isinstance(node, Property) else None


def checks_of(parts: Iterable[Node], query: Node) -> list[list[Piece]] | None:
    """Return expressions that raise every error that the parts could, or None if that depends on the graph."""
    nodes = descendants(query)
    unwinds = [node for node in nodes if isinstance(node, UnwindClause)]
    values = [node.variable.name for node in unwinds]
    values += [node.alias.name for node in nodes if isinstance(node, Item) and node.alias and _renames(node)]
    values += [variable.name for node in nodes if isinstance(node, Iteration) for variable in node.variables]
    matched = {
        node.variable.name for node in nodes if isinstance(node, NodePattern | RelationshipPattern) and node.variable
    }
    lists = {node.variable.name: node.expression for node in unwinds if _is_constant(node.expression)}
    checks: list[list[Piece]] = []
    for part in parts:
        name = min(mentioned(part), default="")
        if _is_constant(part):
            checks.append([part])
        elif name in lists and name not in matched and values.count(name) == 1 and _is_constant(part, name):
            checks.append([f"[{quote(name)} IN ", lists[name], " | ", part, "]"])
        elif not (isinstance(part, Property) and identified(part) in matched.difference(values)):
            return None
    return checks


def _may_raise(node: Node) -> bool:
    if isinstance(node, Operation):
        return node.operator not in _TOTAL_OPERATORS
    if isinstance(node, FunctionCall):
        return node.name not in _TOTAL_FUNCTIONS
    return isinstance(node, Property | Iteration | DynamicLabel) or bool(getattr(node, "function", None))


def _renames(item: Item) -> bool:
    named = unwrapped(item.expression)
    return not (isinstance(named, Variable) and named.name == column_of(item))


def _is_constant(root: Node, but_for: str = "") -> bool:
    return mentioned(root) <= {but_for} and not any(isinstance(node, Path | DynamicLabel) for node in descendants(root))
