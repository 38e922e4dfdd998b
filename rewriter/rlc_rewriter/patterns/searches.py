"""A link as Neo4j searches it by itself, which is what a rewrite falls back on where the index gave no answer."""

from __future__ import annotations

from rlc_rewriter.analysis.places import Place
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Element, RelationshipPattern
from rlc_rewriter.patterns.shape import Link
from rlc_rewriter.patterns.writing import bounds, relationship
from rlc_rewriter.splice import Piece


def pair_search(place: Place, link: Link) -> list[Piece]:
    """Whether a path joins two bound ends, in Neo4j's best form: a selector stops it from listing paths."""
    return [f"EXISTS {{ {keyword(place)}SHORTEST 1 ", *path_of(link), " }"]


def ends_search(place: Place, link: Link, open_end: str) -> list[Piece]:
    """Clauses that return the distinct element ids at the open end."""
    return [keyword(place), *path_of(link), f" RETURN DISTINCT elementId({quote(open_end)})"]


def keyword(place: Place) -> str:
    return f"MATCH {place.match.mode} " if place.match.mode else "MATCH "


def path_of(link: Link) -> list[Piece]:
    pieces: list[Piece] = [link.span]
    if link.has_old_lower_bound:
        pieces = [piece for element in link.elements for piece in _quantified(element)]
    return [f"({quote(link.left)})", *pieces, f"({quote(link.right)})"]


def _quantified(element: Element) -> list[Piece]:
    if not isinstance(element, RelationshipPattern) or element.length is None:
        return [element]
    return [*relationship(element), bounds(element.length)]
