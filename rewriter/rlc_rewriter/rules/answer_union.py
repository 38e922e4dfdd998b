"""Where later clauses see only the far end, the index gives what all the starts reach together, or just how much."""

from __future__ import annotations

from rlc_rewriter.analysis.functions import aggregates_in
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import FunctionCall, Projection, Variable
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.filters import given_in
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.anchors import anchored_nodes
from rlc_rewriter.patterns.clause_builder import ClauseBuilder
from rlc_rewriter.patterns.ends import has_only_known_labels, outward
from rlc_rewriter.patterns.fallbacks import ends_search, search_of
from rlc_rewriter.patterns.guards import by_ids, element_ids
from rlc_rewriter.patterns.preconditions import (
    is_plain_end,
    lone_segment,
    require_applicable_filters,
    require_only_ends,
)
from rlc_rewriter.patterns.printing import node
from rlc_rewriter.patterns.query_graph import QueryGraph, Segment
from rlc_rewriter.plan import Gain, Rewrite
from rlc_rewriter.questions import TargetUnion
from rlc_rewriter.splice import Edit, Piece


def answer_union(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    segment = lone_segment(graph)
    if segment is None or given_in(segment.expression) or not (ends := _ends(context, graph, segment)):
        return []
    require_only_ends(context, graph)
    require_applicable_filters(segment)
    start, end = ends
    counts = _counts(context, graph, end)
    builder = ClauseBuilder(context, graph, names)
    builder.bind(start)
    answer = builder.ask(TargetUnion(outward(segment, start, graph), bool(counts)), [start])
    starts, each = names.fresh("starts"), names.fresh("node")
    builder.pieces += [f"WITH collect(DISTINCT {quote(start)}) AS {starts} "]
    known = f"{by_ids(answer, 'starts', each)} IS NOT NULL"
    case = f"CASE WHEN size({starts}) = {answer}.count AND all({each} IN {starts} WHERE {known}) THEN"
    unwind = f"UNWIND {starts} AS {quote(start)} "
    if not counts:
        ids = element_ids(f"{answer}.targets", f"{answer}.prefix", names)
        builder.bind_each(
            end, [f"{case} {ids} ELSE COLLECT {{ {unwind}", *ends_search(context, segment, end), " } END"]
        )
        edit = Edit(context.match, [" ", *builder.pieces, f"WITH {quote(end)} "])
        return [Rewrite("answer", "the index gives the ends of the paths", (edit,), tuple(builder.lookups))]

    number = names.fresh("count")
    labelled: list[Piece] = [piece for pattern in graph.nodes[end] for piece in (", ", *node(pattern, end))]
    search = [unwind, *search_of(context, segment, labelled), f" RETURN DISTINCT {quote(end)}"]
    pieces = [" ", *builder.pieces, f"WITH {case} {answer}.targets ELSE COUNT {{ ", *search, f" }} END AS {number} "]
    projection = context.downstream.clauses[0]
    assert isinstance(projection, Projection)
    edits = [names.keep(item) for item in projection.items if item.alias is None]
    edits += [Edit(context.match, pieces), *(Edit(call, [f" max({number}) "]) for call in counts)]
    return [
        Rewrite("answer", "the index counts the ends of the paths", tuple(edits), tuple(builder.lookups), Gain.ALWAYS)
    ]


def _ends(context: MatchContext, graph: QueryGraph, segment: Segment) -> tuple[str, str] | None:
    """The start and the far end, where dropping every other variable and merging the rows cannot be seen."""
    upstream = context.upstream
    if (
        upstream.depth
        or upstream.is_ordered
        or context.match.optional
        or not segment.exact
        or segment.left == segment.right
    ):
        return None
    needed = context.downstream.needs(graph.declared | upstream.scope)
    anchored = anchored_nodes(context, graph)
    for start, end in (segment.left, segment.right), (segment.right, segment.left):
        if needed == {end} and end not in anchored and start in anchored and not what_counts_rows(context.downstream):
            parts = [*graph.conditions, *graph.nodes[end]]
            apart = all(names == {end} or end not in names for names in map(mentioned, parts))
            return (start, end) if apart and not graph.has_searches else None
    return None


def _counts(context: MatchContext, graph: QueryGraph, end: str) -> list[FunctionCall]:
    """The calls `count(DISTINCT end)`, where they are all that the next clause asks of its rows."""
    clause = context.downstream.clauses[0]
    if not isinstance(clause, Projection) or clause.star or not is_plain_end(graph, end):
        return []
    # With a key, even a constant one, no ends give no row rather than a count of 0.
    if clause.grouping and clause.grouping.keys:
        return []
    by_item = [list(aggregates_in(item)) for item in clause.items]
    calls = [call for calls in by_item for call in calls]
    arguments = [argument for call in calls if call.name == "count" and call.distinct for argument in call.arguments]
    mentions = [each for each in descendants(clause) if isinstance(each, Variable) and each.name == end]
    fits = all(by_item) and len(arguments) == len(calls) and arguments == list(mentions)
    return calls if fits and has_only_known_labels(end, graph) else []
