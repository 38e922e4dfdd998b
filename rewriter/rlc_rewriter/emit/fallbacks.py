"""Writes the search by which Neo4j finds a segment's paths itself, for the ends that the index has not answered."""

from __future__ import annotations

from collections.abc import Sequence

from rlc_rewriter.analysis.context import MatchContext
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Element, Expression, RelationshipPattern
from rlc_rewriter.emit.patterns import bounds, keyword, node, relationship, where
from rlc_rewriter.logical.query_graph import QueryGraph, Segment
from rlc_rewriter.splice import Piece, Pieces


def pair_search(context: MatchContext, segment: Segment) -> list[Piece]:
    """Whether a path joins two bound ends, in Neo4j's best form: a selector stops it from listing paths."""
    if segment.tests:
        return ["EXISTS { ", *search_of(context, segment), " }"]
    return [f"EXISTS {{ {keyword(context.match)}SHORTEST 1 ", *path_of(segment), " }"]


def ends_search(context: MatchContext, segment: Segment, open_end: str) -> list[Piece]:
    """Clauses that return the distinct element ids at the open end."""
    return [*search_of(context, segment), f" RETURN DISTINCT elementId({quote(open_end)})"]


def distinct_ends(context: MatchContext, graph: QueryGraph, segment: Segment, open_end: str) -> list[Piece]:
    """Clauses that return the distinct nodes at the open end that have its labels."""
    labelled: list[Piece] = [piece for pattern in graph.nodes[open_end] for piece in (", ", *node(pattern, open_end))]
    return [*search_of(context, segment, labelled), f" RETURN DISTINCT {quote(open_end)}"]


def paths_search(
    context: MatchContext,
    segment: Segment,
    name: str,
    conditions: Sequence[Expression],
    far_end: Pieces,
    differences: list[Expression],
) -> list[Piece]:
    """Clauses that bind each path to `name`. The `conditions` hold before any choice. `far_end` matches that end."""
    path, tests = segment.path, [*tests_of(segment), *([each] for each in conditions)]
    pattern: Pieces = [f"({quote(segment.left)})", segment.span, f"({quote(segment.right)})"]
    apart: list[Pieces] = [[each] for each in differences]
    if path.function:
        # One node twice was declined if the probe saw it. Any other such row has yet to be filtered out.
        apart += [[f"{quote(segment.left)} <> {quote(segment.right)}"]] * segment.fails_on_loops
        function = "shortestPath" if path.function == "shortestpath" else "allShortestPaths"
        return [*far_end, keyword(context.match), f"{name} = {function}(", *pattern, ")", *where(tests + apart)]
    prefix: Pieces = [path.selector, " "] if path.selector else [f"{path.mode} "] if path.mode else []
    if tests and path.chooses:
        pattern, tests = [*prefix, f"({name} = ", *pattern, *where(tests), ")"], []
    else:
        pattern = [f"{name} = ", *prefix, *pattern]
    return [keyword(context.match), *pattern, *where(tests + apart), " ", *far_end]


def search_of(context: MatchContext, segment: Segment, more_patterns: Pieces = ()) -> list[Piece]:
    """A `MATCH` of the segment, with its tests."""
    if not segment.tests:
        return [keyword(context.match), *path_of(segment), *more_patterns]
    path: Pieces = [f"({quote(segment.left)})", segment.span, f"({quote(segment.right)})"]
    named = [f"{quote(name)} = " for name in segment.names]
    return [keyword(context.match), *named, *path, *more_patterns, *where(tests_of(segment))]


def tests_of(segment: Segment) -> list[Pieces]:
    return [[test] for test in segment.tests]


def path_of(segment: Segment) -> list[Piece]:
    pieces: list[Piece] = [segment.span]
    if segment.has_old_lower_bound:
        pieces = [piece for element in segment.elements for piece in _quantified(element)]
    return [f"({quote(segment.left)})", *pieces, f"({quote(segment.right)})"]


def _quantified(element: Element) -> list[Piece]:
    if not isinstance(element, RelationshipPattern) or element.length is None:
        return [element]
    return [*relationship(element), bounds(element.length)]
