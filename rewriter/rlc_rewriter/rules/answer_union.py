"""Where later clauses see only the far end, the index gives what all the starts reach together, or just how much."""

from __future__ import annotations

from rlc_rewriter.analysis.functions import aggregates
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import FunctionCall, Projection
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.anchors import Narrowness, narrowness_of
from rlc_rewriter.patterns.clause_builder import MOST_CHEAP_ROWS, ClauseBuilder
from rlc_rewriter.patterns.ends import outward
from rlc_rewriter.patterns.fallbacks import distinct_ends, ends_search
from rlc_rewriter.patterns.guards import by_ids, element_ids
from rlc_rewriter.patterns.preconditions import (
    distinct_counts,
    mergeable_segment,
    require_applicable_filters,
    require_only_ends,
)
from rlc_rewriter.patterns.query_graph import QueryGraph, Segment
from rlc_rewriter.plan import Gain, Rewrite
from rlc_rewriter.questions import Grouping, Reach
from rlc_rewriter.splice import Edit


def answer_union(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    segment = mergeable_segment(context, graph)
    if segment is None or not (ends := _ends(context, graph, segment)):
        return []
    require_only_ends(context, graph)
    require_applicable_filters(segment)
    start, end = ends
    counts = _counts(context, graph, end)
    builder = ClauseBuilder(context, graph, names)
    builder.bind(start)
    grouping = Grouping.UNION_COUNT if counts else Grouping.UNION
    answer = builder.ask(Reach(outward(segment, start, graph), grouping), [start], MOST_CHEAP_ROWS)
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
    search = [unwind, *distinct_ends(context, graph, segment, end)]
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
    needed = context.downstream.needs(graph.declared | context.upstream.scope)
    for start, end in (segment.left, segment.right), (segment.right, segment.left):
        near, far = (narrowness_of(each, context, graph) for each in (start, end))
        if needed == {end} and far <= min(near, Narrowness.SELECTED) and not what_counts_rows(context.downstream):
            parts = [*graph.conditions, *graph.nodes[end]]
            return (start, end) if all(names == {end} or end not in names for names in map(mentioned, parts)) else None
    return None


def _counts(context: MatchContext, graph: QueryGraph, end: str) -> list[FunctionCall]:
    """With a key, even a constant one, no ends would give no row rather than a count of 0."""
    clause = context.downstream.clauses[0]
    if not isinstance(clause, Projection) or (clause.grouping and clause.grouping.keys):
        return []
    return distinct_counts(clause, graph, end) if all(map(aggregates, clause.items)) else []
