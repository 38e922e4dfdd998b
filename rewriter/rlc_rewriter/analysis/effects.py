"""What a part of a statement does besides computing rows."""

from __future__ import annotations

from collections.abc import Iterable

from rlc_rewriter.analysis.functions import AGGREGATES, STABLE
from rlc_rewriter.cypher.syntax import FunctionCall, LoadCsv, Node, Path, ProcedureCall, Quantifier, Write
from rlc_rewriter.cypher.traversal import descendants


def is_read_only(nodes: Iterable[Node]) -> bool:
    """A procedure may write, for all that its name tells."""
    return not any(isinstance(node, Write | ProcedureCall) for node in nodes)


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
