"""Puts a test of whether there is a path in the form that Neo4j searches best. That needs no index."""

from __future__ import annotations

from rlc_rewriter.emit.clause_builder import ClauseBuilder
from rlc_rewriter.emit.fallbacks import pair_search, path_of
from rlc_rewriter.emit.patterns import keyword
from rlc_rewriter.emit.rebuilding import declare_ends
from rlc_rewriter.emit.summaries import later_edits
from rlc_rewriter.logical.anchors import anchored_nodes, pinned_nodes
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.scan import JoinOrder, PathScan
from rlc_rewriter.plan import Rewrite
from rlc_rewriter.splice import Edit

_REASON = "Neo4j stops at the first path when asked for a shortest one"


def reworded(tree: Tree) -> Rewrite | None:
    """Return the rewording of a scan that needs only its ends, if it has one."""
    graph = tree.scan.graph
    if any(each.tests or (each.filtered and not graph.lone_segment) for each in graph.segments):
        return None
    return _between_pairs(tree) or _to_the_nearest(tree.scan)


def _between_pairs(tree: Tree) -> Rewrite | None:
    scan, context = tree.scan, tree.scan.context
    if scan.is_pair_test and context.test:
        search = pair_search(context, scan.graph.segments[0])
        return Rewrite("reword", _REASON, (Edit(context.test, [" ", *search, " "]),))
    builder = ClauseBuilder(scan)
    for join in builder.joins(JoinOrder(paired=frozenset(pinned_nodes(scan.graph)))):
        if join.open_end:
            return None
        builder.keep_rows([pair_search(context, join.segment)])
    declare_ends(builder, scan)
    builder.finish()
    return Rewrite("reword", _REASON, (*later_edits(tree, scan.columns), builder.edit()))


def _to_the_nearest(scan: PathScan) -> Rewrite | None:
    """A test with one open end becomes a breadth-first search, which stops at the nearest node that fits."""
    graph, segment = scan.graph, scan.graph.lone_segment
    # Ruling out a trail to each node that only a walk reaches can take Neo4j longer than listing paths.
    if segment is None or scan.context.test is None or segment.filtered or not segment.exact or graph.has_searches:
        return None
    open_ends = set(segment.ends) - anchored_nodes(scan)
    if len(open_ends) != 1 or segment.left == segment.right or graph.read:
        return None
    builder = ClauseBuilder(scan)
    builder.bind(*(set(segment.ends) - open_ends))
    builder.pieces += [keyword(scan.context.match), "SHORTEST 1 ", *path_of(segment), " "]
    builder.bind(*open_ends)
    reason = "Neo4j stops at the nearest node that fits when asked for a shortest path"
    return Rewrite("reword", reason, (builder.edit(),))
