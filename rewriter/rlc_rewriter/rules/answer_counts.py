"""`RETURN s.name, count(DISTINCT x)`: for each group of starts, the index counts the ends that they reach together."""

from __future__ import annotations

from rlc_rewriter.analysis.functions import aggregates
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.scopes import identified, mentioned
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Projection
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.anchors import Narrowness, narrowness_of
from rlc_rewriter.patterns.clause_builder import MOST_CHEAP_ROWS, ClauseBuilder
from rlc_rewriter.patterns.ends import outward
from rlc_rewriter.patterns.fallbacks import distinct_ends
from rlc_rewriter.patterns.guards import by_ids
from rlc_rewriter.patterns.preconditions import (
    distinct_counts,
    mergeable_segment,
    require_applicable_filters,
    require_only_ends,
)
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.plan import Gain, Rewrite
from rlc_rewriter.questions import Grouping, Reach
from rlc_rewriter.splice import Edit, Piece


def answer_counts(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    segment, clause = mergeable_segment(context, graph), next(iter(context.downstream.clauses), None)
    if segment is None or not isinstance(clause, Projection) or clause.grouping:
        return []
    keys = [item.expression for item in clause.items if not aggregates(item)]
    start = identified(keys[0]) if keys else None
    if start is None or start not in segment.ends or any(identified(key) != start for key in keys):
        return []
    (end,) = {*segment.ends} - {start}
    counts, others = distinct_counts(clause, graph, end), mentioned(clause) & (graph.declared | context.upstream.scope)
    if not counts or others != {start, end} or end in context.upstream.scope:
        return []
    require_only_ends(context, graph)
    require_applicable_filters(segment)

    builder, node = ClauseBuilder(context, graph, names), quote(start)
    starts, first, each, known, number = map(names.fresh, ("starts", "first", "node", "known", "count"))
    builder.bind(start)
    builder.pieces += ["WITH ", *(piece for key in keys for piece in (key, f" AS {names.fresh('key')}, "))]
    builder.pieces += [f"collect(DISTINCT {node}) AS {starts} "]
    grouped = list(builder.pieces)
    builder.pieces += [f"UNWIND {starts} AS {node} WITH {node}, head({starts}) AS {first} "]
    answer = builder.ask(Reach(outward(segment, start, graph), Grouping.GROUP_COUNTS), [start, first], MOST_CHEAP_ROWS)
    is_known = f"{known}[1] = size({starts}) AND all({each} IN {starts} WHERE {by_ids(answer, 'of', each)} = {known})"
    pieces: list[Piece] = [
        " ",
        *grouped,
        f"WITH {starts}, {answer}.of[elementId(head({starts}))] AS {known}",
        f" WITH {starts}, CASE WHEN {is_known} THEN {known}[2] ELSE COUNT {{ UNWIND {starts} AS {node} ",
        *distinct_ends(context, graph, segment, end),
        f" }} END AS {number} WHERE {number} > 0 WITH head({starts}) AS {node}, {number} ",
    ]
    edits = [names.keep(item) for item in clause.items if item.alias is None and aggregates(item)]
    edits += [Edit(context.match, pieces), *(Edit(call, [f" max({number}) "]) for call in counts)]
    are_many = narrowness_of(start, context, graph) < Narrowness.LISTED
    reason = "the index counts the ends of the paths"
    return [Rewrite("answer", reason, tuple(edits), tuple(builder.lookups), Gain.ALWAYS, spares_searches=are_many)]
