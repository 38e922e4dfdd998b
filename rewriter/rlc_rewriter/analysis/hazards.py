"""What could raise an error, in a read of ours that runs in the user's transaction and so would end it.

A *hazard* is a part of the statement that may raise. One that depends only on parameters can be tried beforehand, on
our own connection. Any other keeps the read from being made.
"""

from __future__ import annotations

from collections.abc import Collection, Iterable, Iterator

from rlc_rewriter.analysis.effects import COMPARISONS, LOGIC, may_fail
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
    Property,
    RelationshipPattern,
    Unwind,
    Variable,
)
from rlc_rewriter.cypher.traversal import children, descendants
from rlc_rewriter.splice import Piece

_TOTAL_FUNCTIONS = ("id", "elementid", "coalesce", "count", "collect", "min", "max", "exists")


def hazards_in(node: Node, elements: Collection[str] = (), left_out: Collection[Node] = ()) -> Iterator[Node]:
    """The outermost ones. `elements` are variables that are known to hold nodes or relationships."""
    if node in left_out or (isinstance(node, Property) and identified(node) in elements):
        return
    if _may_raise(node):
        yield node
    else:
        for child in children(node):
            yield from hazards_in(child, elements, left_out)


def hazards_in_filter(condition: Expression, elements: set[str]) -> Iterator[Node]:
    """A slice evaluates it where the original may not, so a value that is no boolean counts too."""
    if may_fail(condition, elements) or _may_be_no_boolean(condition):
        yield Operation(condition.start, condition.end, "()", [condition])
    else:
        yield from hazards_in(condition, elements)


def trials_of(hazards: Iterable[Node], query: Node) -> list[list[Piece]] | None:
    """Expressions that raise every error that the hazards could. None if that depends on the graph."""
    nodes = descendants(query)
    unwinds = [node for node in nodes if isinstance(node, Unwind)]
    values = [node.variable.name for node in unwinds]
    values += [node.alias.name for node in nodes if isinstance(node, Item) and node.alias and _renames(node)]
    values += [variable.name for node in nodes if isinstance(node, Iteration) for variable in node.variables]
    matched = {
        node.variable.name for node in nodes if isinstance(node, NodePattern | RelationshipPattern) and node.variable
    }
    lists = {node.variable.name: node.expression for node in unwinds if _is_constant(node.expression)}
    trials: list[list[Piece]] = []
    for hazard in hazards:
        name = min(mentioned(hazard), default="")
        if _is_constant(hazard):
            trials.append([hazard])
        elif name in lists and name not in matched and values.count(name) == 1 and _is_constant(hazard, name):
            trials.append([f"[{quote(name)} IN ", lists[name], " | ", hazard, "]"])
        elif not (isinstance(hazard, Property) and identified(hazard) in matched.difference(values)):
            return None
    return trials


def _may_raise(node: Node) -> bool:
    if isinstance(node, Operation):
        return node.operator not in (*LOGIC, *COMPARISONS, "IN", "LIST")
    if isinstance(node, FunctionCall):
        return node.name not in _TOTAL_FUNCTIONS
    return isinstance(node, Property | Iteration | DynamicLabel) or bool(getattr(node, "function", None))


def _may_be_no_boolean(condition: Expression) -> bool:
    if isinstance(condition, Operation) and condition.operator in LOGIC:
        return any(map(_may_be_no_boolean, condition.operands))
    return isinstance(condition, Property | Variable | FunctionCall)


def _renames(item: Item) -> bool:
    named = unwrapped(item.expression)
    return not (isinstance(named, Variable) and named.name == column_of(item))


def _is_constant(root: Node, but_for: str = "") -> bool:
    return mentioned(root) <= {but_for} and not any(isinstance(node, Path | DynamicLabel) for node in descendants(root))
