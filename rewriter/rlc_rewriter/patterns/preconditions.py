"""The conditions under which a segment may be replaced by the pairs of ends that it joins."""

from __future__ import annotations

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.path_uses import uses_of
from rlc_rewriter.cypher.syntax import Path
from rlc_rewriter.patterns.lowering import step_of
from rlc_rewriter.patterns.query_graph import QueryGraph, Segment
from rlc_rewriter.patterns.trails import may_share_edges, steps_in
from rlc_rewriter.plan import NotApplicable


def require_only_ends(context: MatchContext, graph: QueryGraph) -> None:
    """The statement sees which ends the segments join, and nothing else of their paths."""
    for path in context.match.paths:
        if path.function or path.mode:
            raise NotApplicable(f"{path.function or path.mode} is left to the database")
        if chooses(path) and (len(graph.segments) > 1 or graph.hops):
            raise NotApplicable("the selector chooses among paths whose inner nodes or relationships are read")
        if path.selector and not (isinstance(path.selector.count, int) and path.selector.count > 0):
            raise NotApplicable("the selector's count is a parameter; write it out")
    for segment in graph.segments:
        if read := segment.read - only_tested(context, graph):
            raise NotApplicable(f"the statement reads the paths, through `{min(read)}`; return their ends alone")
    if not all(picks_one(segment.path) for segment in graph.segments):
        require_rows_uncounted(context)
    others = [step_of(hop.pattern.types) for hop in graph.hops]
    for segment in graph.segments if not context.match.follows_walks else ():
        steps = steps_in(segment.unfiltered)
        if may_share_edges(steps, others):
            raise NotApplicable("two parts of the MATCH may need the same relationship; give each a MATCH of its own")
        others += steps


def require_rows_uncounted(context: MatchContext) -> None:
    if reason := what_counts_rows(context.downstream):
        raise NotApplicable(reason)


def require_applicable_filters(segment: Segment) -> None:
    if segment.obstacle:
        raise NotApplicable(segment.obstacle)


def chooses(path: Path) -> bool:
    return path.selector is not None and path.selector.kind != "ALL"


def picks_one(path: Path) -> bool:
    """Whether a selector leaves one row for each pair of ends."""
    return path.selector is not None and path.selector.kind in ("ANY", "SHORTEST") and path.selector.count == 1


def only_tested(context: MatchContext, graph: QueryGraph) -> set[str]:
    """The path variables of which later clauses read only whether they are null."""
    names = {name for segment in graph.segments for name in segment.read & segment.names if graph.mentions[name] == 1}
    return {name for name in names if not ((uses := uses_of(name, context.downstream)).whole or uses.lengths)}


def lone_segment(graph: QueryGraph) -> Segment | None:
    """The segment, where the `MATCH` has nothing but that and its ends."""
    segment = graph.segments[0]
    return (
        segment
        if len(graph.segments) == 1 and not graph.hops and graph.nodes.keys() == {segment.left, segment.right}
        else None
    )


def bare_pair(context: MatchContext, graph: QueryGraph) -> Segment | None:
    """The segment, where the `MATCH` is a test of it alone between two nodes that are bound already."""
    bare = not any(node.labels or node.properties for patterns in graph.nodes.values() for node in patterns)
    bound = context.test and not graph.conditions and graph.nodes.keys() <= context.upstream.scope
    return lone_segment(graph) if bare and bound else None


def is_plain_end(graph: QueryGraph, name: str) -> bool:
    """Whether nothing but labels narrows a node that ends just one segment."""
    ends = [end for part in graph.parts for end in (part.left, part.right)]
    unmentioned = graph.mentions[name] <= 1 and ends.count(name) == 1
    return unmentioned and not any(node.properties or node.where for node in graph.nodes[name])
