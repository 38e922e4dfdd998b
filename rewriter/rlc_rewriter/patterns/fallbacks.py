"""A segment as Neo4j searches it by itself, which is what a rewrite falls back on where the index gave no answer."""

from __future__ import annotations

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Element, RelationshipPattern
from rlc_rewriter.patterns.printing import all_of, bounds, relationship
from rlc_rewriter.patterns.query_graph import Segment
from rlc_rewriter.splice import Piece, Pieces


def pair_search(context: MatchContext, segment: Segment) -> list[Piece]:
    """Whether a path joins two bound ends, in Neo4j's best form: a selector stops it from listing paths."""
    if segment.tests:
        return ["EXISTS { ", *search_of(context, segment), " }"]
    return [f"EXISTS {{ {keyword(context)}SHORTEST 1 ", *path_of(segment), " }"]


def ends_search(context: MatchContext, segment: Segment, open_end: str) -> list[Piece]:
    """Clauses that return the distinct element ids at the open end."""
    return [*search_of(context, segment), f" RETURN DISTINCT elementId({quote(open_end)})"]


def search_of(context: MatchContext, segment: Segment, more_patterns: Pieces = ()) -> list[Piece]:
    """A `MATCH` of the segment, with its tests."""
    if not segment.tests:
        return [keyword(context), *path_of(segment), *more_patterns]
    path: Pieces = [f"({quote(segment.left)})", segment.span, f"({quote(segment.right)})"]
    named = [f"{quote(name)} = " for name in segment.names]
    return [keyword(context), *named, *path, *more_patterns, " WHERE ", *all_of(tests_of(segment))]


def tests_of(segment: Segment) -> list[Pieces]:
    return [[test.condition] for test in segment.tests]


def keyword(context: MatchContext) -> str:
    return f"MATCH {context.match.mode} " if context.match.mode else "MATCH "


def path_of(segment: Segment) -> list[Piece]:
    pieces: list[Piece] = [segment.span]
    if segment.has_old_lower_bound:
        pieces = [piece for element in segment.elements for piece in _quantified(element)]
    return [f"({quote(segment.left)})", *pieces, f"({quote(segment.right)})"]


def _quantified(element: Element) -> list[Piece]:
    if not isinstance(element, RelationshipPattern) or element.length is None:
        return [element]
    return [*relationship(element), bounds(element.length)]
