"""Writes node patterns, relationship patterns and conditions out again, from the spans of their parts."""

from __future__ import annotations

from collections.abc import Sequence

from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Match, Node, NodePattern, Quantifier, RelationshipPattern
from rlc_rewriter.splice import Piece, Pieces, joined


def node(pattern: NodePattern, name: str) -> list[Piece]:
    """Without its `WHERE`."""
    return [f"({quote(name)}", *_details(pattern.labels, pattern.properties), ")"]


def nodes(name: str, patterns: Sequence[NodePattern]) -> list[Pieces]:
    return [node(pattern, name) for pattern in patterns] or [[f"({quote(name)})"]]


def match_of(name: str, patterns: Sequence[NodePattern], conditions: list[Pieces]) -> list[Piece]:
    return ["MATCH ", *joined(", ", nodes(name, patterns)), *where(conditions), " "]


def where(conditions: list[Pieces]) -> list[Piece]:
    return [" WHERE ", *all_of(conditions)] if conditions else []


def relationship(pattern: RelationshipPattern, name: str | None = None) -> list[Piece]:
    """A single step, without its `WHERE`."""
    tail, head = "<-" if pattern.direction == "left" else "-", "->" if pattern.direction == "right" else "-"
    return [f"{tail}[{quote(name) if name else ''}", *_details(pattern.types, pattern.properties), f"]{head}"]


def bounds(quantifier: Quantifier) -> str:
    return f"{{{quantifier.lower},{'' if quantifier.upper is None else quantifier.upper}}}"


def all_of(conditions: list[Pieces]) -> list[Piece]:
    return joined(" AND ", (["(", *condition, ")"] for condition in conditions))


def _details(labels: Node | None, properties: Node | None) -> list[Piece]:
    pieces: list[Piece] = [":", labels] if labels else []
    return [*pieces, " ", properties] if properties else pieces


def keyword(match: Match) -> str:
    """Begin a `MATCH` that has the same match mode."""
    return f"MATCH {match.mode} " if match.mode else "MATCH "
