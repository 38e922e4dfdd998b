"""Writes node patterns, relationship patterns and conditions out again, from the spans of their parts."""

from __future__ import annotations

from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Node, NodePattern, Quantifier, RelationshipPattern
from rlc_rewriter.splice import Piece, Pieces, joined


def node(pattern: NodePattern, name: str, where: Pieces = ()) -> list[Piece]:
    """With this `WHERE` in the place of its own."""
    return [f"({quote(name)}", *_details(pattern.labels, pattern.properties, where), ")"]


def relationship(pattern: RelationshipPattern, name: str | None = None, where: Pieces = ()) -> list[Piece]:
    """A single step, with this `WHERE` in the place of its own."""
    tail, head = "<-" if pattern.direction == "left" else "-", "->" if pattern.direction == "right" else "-"
    return [f"{tail}[{quote(name) if name else ''}", *_details(pattern.types, pattern.properties, where), f"]{head}"]


def bounds(quantifier: Quantifier) -> str:
    return f"{{{quantifier.lower},{'' if quantifier.upper is None else quantifier.upper}}}"


def all_of(conditions: list[Pieces]) -> list[Piece]:
    return joined(" AND ", (["(", *condition, ")"] for condition in conditions))


def _details(labels: Node | None, properties: Node | None, where: Pieces) -> list[Piece]:
    pieces: list[Piece] = [":", labels] if labels else []
    pieces += [" ", properties] if properties else []
    return [*pieces, " WHERE ", *where] if where else pieces
