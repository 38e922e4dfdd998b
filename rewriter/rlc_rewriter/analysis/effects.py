"""Tells what a part of a statement does besides computing rows."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rlc_rewriter.analysis.functions import AGGREGATES, STABLE
from rlc_rewriter.cypher.syntax import (
    FunctionCall,
    Item,
    LoadCsv,
    Node,
    NodePattern,
    Path,
    ProcedureCall,
    Quantifier,
    UnwindClause,
    Variable,
    Write,
)
from rlc_rewriter.cypher.traversal import descendants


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
    if isinstance(node, NodePattern | Path | UnwindClause | Write):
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
