"""The conditions under which a segment may be replaced by the pairs of ends that it joins."""

from __future__ import annotations

from itertools import combinations

from rlc_rewriter.analysis.functions import aggregates_in
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.path_uses import ENDS
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.syntax import FunctionCall, Path, Projection, Variable
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.filters import given_in
from rlc_rewriter.patterns.ends import has_only_known_labels
from rlc_rewriter.patterns.query_graph import QueryGraph, Segment
from rlc_rewriter.patterns.trails import may_share_edges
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
    uses = graph.uses(context.downstream)
    if graph.read & context.upstream.scope or any(graph.declarations[name] > 1 for name in graph.read):
        raise NotApplicable("a list of relationships stands in two patterns")
    if read := uses.whole | {use.variable.name for use in uses.found if use.part not in ENDS}:
        raise NotApplicable(f"the statement reads the paths, through `{min(read)}`; return their ends alone")
    if not all(picks_one(segment.path) for segment in graph.segments):
        require_rows_uncounted(context)
    if may_share_edges_in(context, graph):
        raise NotApplicable("two parts of the MATCH may need the same relationship; give each a MATCH of its own")


def has_only_ends(context: MatchContext, graph: QueryGraph) -> bool:
    try:
        require_only_ends(context, graph)
    except NotApplicable:
        return False
    return True


def may_share_edges_in(context: MatchContext, graph: QueryGraph) -> bool:
    """Whether a segment and another part of the `MATCH` must be kept from using the same relationship."""
    pairs = (pair for pair in combinations(graph.parts, 2) if isinstance(pair[0], Segment))
    return not context.match.follows_walks and any(may_share_edges(one.steps, other.steps) for one, other in pairs)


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


def mergeable_segment(context: MatchContext, graph: QueryGraph) -> Segment | None:
    """The segment, where its rows may be merged in the place of the `MATCH`."""
    segment, upstream = lone_segment(graph), context.upstream
    if segment is None or upstream.depth or upstream.is_ordered or context.match.optional or graph.has_searches:
        return None
    is_plain = segment.exact and segment.left != segment.right and not given_in(segment.expression)
    return segment if is_plain and not any(mentioned(each) & graph.read for each in graph.conditions) else None


def distinct_counts(clause: Projection, graph: QueryGraph, end: str) -> list[FunctionCall]:
    """The calls `count(DISTINCT end)`, where the clause aggregates nothing else, and reads no more of that end."""
    calls = list(aggregates_in(clause))
    arguments = [argument for call in calls if call.name == "count" and call.distinct for argument in call.arguments]
    mentions = [each for each in descendants(clause) if isinstance(each, Variable) and each.name == end]
    fits = not clause.star and len(arguments) == len(calls) and arguments == list(mentions)
    return calls if fits and is_plain_end(graph, end) and has_only_known_labels(end, graph) else []
