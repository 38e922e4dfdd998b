"""A `MATCH` whose paths are neither read nor counted gets the ends of its segments from the index."""

from __future__ import annotations

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.analysis.multiplicity import what_counts_rows
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.clause_builder import ClauseBuilder, orders_for
from rlc_rewriter.patterns.ends import has_only_known_labels, outward
from rlc_rewriter.patterns.guards import guarded_ends, guarded_pair
from rlc_rewriter.patterns.preconditions import (
    bare_pair,
    is_plain_end,
    require_applicable_filters,
    require_only_ends,
)
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.patterns.rebuilding import declare_parts
from rlc_rewriter.plan import Gain, Rewrite
from rlc_rewriter.questions import Grouping, Reach


def answer_match(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    if bare_pair(context, graph):
        return []
    require_only_ends(context, graph)
    for segment in graph.segments:
        require_applicable_filters(segment)
    rewrites: list[Rewrite] = []
    uses = graph.uses(context.downstream)
    for order in orders_for(context, graph):
        builder, gain = ClauseBuilder(context, graph, names), Gain.ALWAYS
        for join in builder.joins(order):
            segment, end = join.segment, join.open_end
            if end is None:
                answer = builder.ask(
                    Reach(segment.expression, Grouping.PAIRS, segment.exact), [segment.left, segment.right]
                )
                builder.keep_rows([guarded_pair(context, segment, answer)])
                continue
            unseen = (
                end not in graph.needed
                and not uses.found
                and is_plain_end(graph, end)
                and has_only_known_labels(end, graph)
            )
            one_will_do = unseen and not what_counts_rows(context.downstream)
            answer = builder.ask(
                Reach(outward(segment, join.start, graph), Grouping.LISTS, segment.exact, one_will_do), [join.start]
            )
            builder.bind_each(end, guarded_ends(context, segment, join.start, end, answer, names))
            gain = min(gain, Gain.IF_LISTING if one_will_do else Gain.IF_NOT_REWORDED)
        if rewrites and rewrites[0].gain is Gain.ALWAYS:
            # This one serves where there are too many pairs, and rewording would search for each of them.
            gain = max(gain, Gain.IF_LISTING)
        declare_parts(builder, graph, uses.parts)
        builder.finish()
        reason = "the index gives the ends of the paths"
        rewrites.append(Rewrite("answer", reason, (*uses.edits(names), builder.edit()), tuple(builder.lookups), gain))
    return rewrites
