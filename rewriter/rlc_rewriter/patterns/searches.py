"""A link as Neo4j searches it by itself, and the guards that fall back on that where the index gave no answer."""

from __future__ import annotations

from rlc_rewriter.analysis.places import Place
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.patterns.shape import Link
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
    return [f"({quote(link.left)})", link.span, f"({quote(link.right)})"]
