"""Writes the rewrites for a scan whose paths are neither read nor counted. The index tells which ends they join."""

from __future__ import annotations

from dataclasses import replace

from rlc_native.expression import reverse
from rlc_rewriter.emit.clause_builder import ClauseBuilder, for_each_order
from rlc_rewriter.emit.guards import guarded_ends, guarded_member, guarded_pair
from rlc_rewriter.emit.rebuilding import declare_ends
from rlc_rewriter.emit.summaries import later_edits
from rlc_rewriter.logical.ends import is_told_by_labels, outward
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.scan import JoinOrder
from rlc_rewriter.plan import Gain, Rewrite
from rlc_rewriter.questions import Grouping, Reach
from rlc_rewriter.splice import Edit, Pieces

GIVES_ENDS = "the index gives the ends of the paths"


def pair_tests(tree: Tree) -> list[Rewrite]:
    """`EXISTS { (s)-[:A*]->(t) }` between bound nodes becomes a look-up in a map, or for very many pairs in a set."""
    scan = tree.scan
    context, segment = scan.context, scan.graph.segments[0]

    def rewrite(builder: ClauseBuilder, guard: Pieces) -> Rewrite:
        assert context.test
        edits, reason = (Edit(context.test, [" (", *guard, ") "]),), "the index tells whether the two nodes are linked"
        return Rewrite("answer", reason, edits, tuple(builder.lookups), Gain.ALWAYS)

    builder = ClauseBuilder(scan)
    answer = builder.ask(Reach(segment.expression, Grouping.PAIRS, segment.exact), list(segment.ends))
    rewrites = [rewrite(builder, guarded_pair(context, segment, answer))]
    if segment.exact and segment.left != segment.right:
        for start, end in segment.ends, segment.ends[::-1]:
            builder = ClauseBuilder(scan)
            expression = segment.expression if start == segment.left else reverse(segment.expression)
            answer = builder.ask(Reach(expression, Grouping.SETS), [start])
            rewrites.append(rewrite(builder, guarded_member(context, segment, start, end, answer)))
    return rewrites


def reached_ends(tree: Tree) -> list[Rewrite]:
    """Each segment of the `MATCH` gets its ends from the index."""
    orders = [each for each in tree.scan.orders if not each.reads_tables]
    first, *others = for_each_order(orders, lambda order: _reached_ends(tree, order))
    # After a test of pairs, the others serve where there are too many, and a rewording would search for each of them.
    least = Gain.IF_LISTING if first.gain is Gain.ALWAYS else Gain.IF_NOT_REWORDED
    return [first, *(replace(each, gain=max(each.gain, least)) for each in others)]


def _reached_ends(tree: Tree, order: JoinOrder) -> Rewrite:
    scan, graph = tree.scan, tree.scan.graph
    builder, gain = ClauseBuilder(scan), Gain.ALWAYS
    for join in builder.joins(order):
        segment, end = join.segment, join.open_end
        if end is None:
            answer = builder.ask(Reach(segment.expression, Grouping.PAIRS, segment.exact), list(segment.ends))
            builder.keep_rows([guarded_pair(scan.context, segment, answer)])
            continue
        one_will_do = end not in scan.columns.seen and is_told_by_labels(end, graph) and not scan.counted_by
        question = Reach(outward(segment, join.start, graph), Grouping.LISTS, segment.exact, one_will_do)
        answer = builder.ask(question, [join.start])
        builder.bind_each(end, guarded_ends(scan.context, segment, join.start, end, answer, scan.names))
        gain = min(gain, Gain.IF_LISTING if one_will_do else Gain.IF_NOT_REWORDED)
    declare_ends(builder, scan)
    builder.finish()
    edits = (*later_edits(tree, scan.columns), builder.edit())
    return Rewrite("answer", GIVES_ENDS, edits, tuple(builder.lookups), gain)
