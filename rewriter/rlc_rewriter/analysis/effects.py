"""What a part of a statement does besides computing rows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rlc_rewriter.analysis.functions import AGGREGATES, STABLE
from rlc_rewriter.analysis.scopes import identified, mentioned
from rlc_rewriter.cypher.syntax import (
    Expression,
    FunctionCall,
    Item,
    LabelPredicate,
    LoadCsv,
    Node,
    NodePattern,
    Operation,
    Path,
    ProcedureCall,
    Quantifier,
    Unwind,
    Variable,
    Write,
)
from rlc_rewriter.cypher.traversal import descendants

LOGIC = ("AND", "OR", "XOR", "NOT", "()")
COMPARISONS = (
    "=",
    "<>",
    "<",
    "<=",
    ">",
    ">=",
    "CHAIN",
    "IS NULL",
    "IS NOT NULL",
    "STARTS WITH",
    "ENDS WITH",
    "CONTAINS",
)


def is_read_only(nodes: Iterable[Node]) -> bool:
    """A procedure may write, for all that its name tells."""
    return not any(isinstance(node, Write | ProcedureCall) for node in nodes)


def may_leave_dangling(nodes: Sequence[Node]) -> bool:
    """Whether a DELETE with no DETACH may meet a node, since it is given more than the names of relationships."""
    deleted = [
        each for node in nodes if isinstance(node, Write) and node.keyword == "DELETE" for each in node.expressions
    ]
    if not deleted:
        return False
    others = {name for node in nodes for name in _declared_by(node)}
    return not all(isinstance(each, Variable) and each.name not in others for each in deleted)


def _declared_by(node: Node) -> list[str]:
    declared: list[Variable | None] = []
    if isinstance(node, NodePattern | Path | Unwind | Write):
        declared = [node.variable]
    elif isinstance(node, Item):
        declared = [node.alias]
    elif isinstance(node, ProcedureCall):
        declared = [*node.declares]
    return [variable.name for variable in declared if variable]


def effect_of(root: Node) -> str | None:
    """Name what would make a second run of this part differ from the first, or change anything."""
    for node in descendants(root):
        if isinstance(node, FunctionCall):
            if node.name not in STABLE and node.name not in AGGREGATES:
                return f"{node.name}()"
        elif isinstance(node, Write):
            return node.keyword
        elif isinstance(node, ProcedureCall):
            return "a procedure call"
        elif isinstance(node, LoadCsv):
            return "LOAD CSV"
    return None


def repeats(root: Node) -> bool:
    """Whether there is a repeated pattern anywhere in this part."""
    return any(isinstance(node, Quantifier) or (isinstance(node, Path) and node.function) for node in descendants(root))


def has_shortest_path(root: Node) -> bool:
    return any(isinstance(node, Path) and node.function for node in descendants(root))


def may_fail(condition: Expression, elements: set[str]) -> bool:
    """Whether a condition can raise an error for some values of these nodes and relationships, and not for others."""
    if not mentioned(condition) & elements or isinstance(condition, LabelPredicate):
        return False
    if not isinstance(condition, Operation):
        return True
    if condition.operator in LOGIC:
        return any(may_fail(operand, elements) for operand in condition.operands)
    varying = [operand for operand in condition.operands if mentioned(operand) & elements]
    total = condition.operator in COMPARISONS or (condition.operator == "IN" and varying == condition.operands[:1])
    return not (total and all(map(identified, varying)))
