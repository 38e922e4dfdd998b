"""`EXISTS { (s)-[:A*]->(t) }` between bound nodes becomes a look-up in a map, or for very many pairs in a set."""

from __future__ import annotations

from rlc_native.expression import reverse
from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.clause_builder import ClauseBuilder
from rlc_rewriter.patterns.guards import guarded_member, guarded_pair
from rlc_rewriter.patterns.preconditions import bare_pair, require_applicable_filters, require_only_ends
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.plan import Gain, Rewrite
from rlc_rewriter.questions import Grouping, Reach
from rlc_rewriter.splice import Edit, Pieces

_REASON = "the index tells whether the two nodes are linked"


def answer_pair(context: MatchContext, graph: QueryGraph, names: Names) -> list[Rewrite]:
    segment, test = bare_pair(context, graph), context.test
    if segment is None or test is None:
        return []
    require_only_ends(context, graph)
    require_applicable_filters(segment)

    def rewrite(builder: ClauseBuilder, guard: Pieces) -> Rewrite:
        return Rewrite("answer", _REASON, (Edit(test, [" (", *guard, ") "]),), tuple(builder.lookups), Gain.ALWAYS)

    builder = ClauseBuilder(context, graph, names)
    answer = builder.ask(Reach(segment.expression, Grouping.PAIRS, segment.exact), [segment.left, segment.right])
    rewrites = [rewrite(builder, guarded_pair(context, segment, answer))]
    if segment.exact and segment.left != segment.right:
        for start, end in (segment.left, segment.right), (segment.right, segment.left):
            builder = ClauseBuilder(context, graph, names)
            answer = builder.ask(
                Reach(segment.expression if start == segment.left else reverse(segment.expression), Grouping.SETS),
                [start],
            )
            rewrites.append(rewrite(builder, guarded_member(context, segment, start, end, answer)))
    return rewrites
