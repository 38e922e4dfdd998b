"""A link as Neo4j searches it by itself, and the guards that fall back on that where the index gave no answer."""

from __future__ import annotations

from rlc_rewriter.analysis.places import Place
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Element, RelationshipPattern
from rlc_rewriter.patterns.shape import Link
from rlc_rewriter.patterns.writing import relationship
from rlc_rewriter.splice import Piece


def pair_search(place: Place, link: Link) -> list[Piece]:
    """Whether a path joins two bound ends, in Neo4j's best form: a selector stops it from listing paths."""
    return [f"EXISTS {{ {_keyword(place)}SHORTEST 1 ", *_path(link), " }"]


def guarded_pair(place: Place, link: Link, answer: str) -> list[Piece]:
    known = f"{answer}[elementId({quote(link.left)})][elementId({quote(link.right)})]"
    return [f"CASE {known} WHEN true THEN true WHEN false THEN false ELSE ", *pair_search(place, link), " END"]


def guarded_ends(place: Place, link: Link, start: str, open_end: str, answer: str, element: str) -> list[Piece]:
    """The element ids of the nodes at the open end."""
    position = f"{answer}.of[elementId({quote(start)})]"
    return [
        f"CASE WHEN {position} IS NULL THEN COLLECT {{ {_keyword(place)}",
        *_path(link),
        f" RETURN DISTINCT elementId({quote(open_end)}) }}",
        f" ELSE [{element} IN {answer}.lists[{position}] | {answer}.prefix + toString({element})] END",
    ]


def _keyword(place: Place) -> str:
    return f"MATCH {place.match.mode} " if place.match.mode else "MATCH "


def _path(link: Link) -> list[Piece]:
    pieces: list[Piece] = [link.span]
    # Under SHORTEST, Neo4j 5.26 ignores the lower bound of `[*2..]`, and honours that of `{2,}`.
    if any(isinstance(each, RelationshipPattern) and each.length and each.length.lower > 1 for each in link.elements):
        pieces = [piece for element in link.elements for piece in _quantified(element)]
    return [f"({quote(link.left)})", *pieces, f"({quote(link.right)})"]


def _quantified(element: Element) -> list[Piece]:
    if not isinstance(element, RelationshipPattern) or element.length is None:
        return [element]
    lower, upper = element.length.lower, element.length.upper
    return [*relationship(element), f"{{{lower},{'' if upper is None else upper}}}"]
