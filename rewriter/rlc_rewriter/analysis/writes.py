"""Tells whether writes leave the same graph and the same counters however often a row comes."""

from __future__ import annotations

from collections.abc import Sequence

from rlc_rewriter.cypher.syntax import (
    Clause,
    DynamicLabel,
    FunctionCall,
    LabelPredicate,
    Node,
    Path,
    Property,
    RelationshipPattern,
    Subquery,
    Write,
)
from rlc_rewriter.cypher.traversal import descendants


def are_idempotent(clauses: Sequence[Clause]) -> bool:
    """Tell whether a second run of the clauses on the same row changes nothing, and counts nothing.

    Setting a property does not qualify, since Neo4j counts it each time. Nor do writes of several kinds, or
    two `MERGE`s, since one could undo or feed another.
    """
    writes = [node for clause in clauses for node in descendants(clause) if isinstance(node, Write)]
    kinds = [write.keyword.removeprefix("DETACH ") for write in writes if write.keyword != "FOREACH"]
    return len(set(kinds)) == 1 and kinds.count("MERGE") < 2 and all(map(_is_idempotent, writes))


def _is_idempotent(write: Write) -> bool:
    values = [node for part in (*write.paths, *write.expressions) for node in descendants(part)]
    reads = (node for node in values if isinstance(node, LabelPredicate | Property) and node not in write.expressions)
    if any(_may_see_writes(node, write) for node in values) or (write.keyword != "MERGE" and any(reads)):
        return False
    if write.keyword == "SET":
        return all(isinstance(each, LabelPredicate) for each in write.expressions)
    if write.keyword == "MERGE":
        # The direction of a new relationship would depend on the order of the rows.
        is_undirected = any(isinstance(node, RelationshipPattern) and node.direction == "both" for node in values)
        return not (write.expressions or is_undirected)
    if write.keyword == "REMOVE":
        return all(isinstance(each, LabelPredicate | Property) for each in write.expressions)
    return write.keyword in ("DELETE", "DETACH DELETE", "FOREACH")


def _may_see_writes(node: Node, write: Write) -> bool:
    if isinstance(node, FunctionCall):
        return node.name not in ("nodes", "relationships", "head", "last", "tail", "length", "size")
    return isinstance(node, Subquery | DynamicLabel) or (isinstance(node, Path) and node not in write.paths)
