"""Offers the rewrites for one tree. What was pushed into its scan decides which they are."""

from __future__ import annotations

from collections.abc import Callable, Iterator
from contextlib import suppress
from dataclasses import replace

from rlc_native.expression import longest_walk
from rlc_rewriter.analysis.context import MatchContext
from rlc_rewriter.emit.groupings import grouped_ends
from rlc_rewriter.emit.prune import pruned
from rlc_rewriter.emit.reach import pair_tests, reached_ends
from rlc_rewriter.emit.reword import reworded
from rlc_rewriter.emit.tables import with_tables
from rlc_rewriter.logical.conditions import ignores_null_lengths
from rlc_rewriter.logical.lowering import lower
from rlc_rewriter.logical.neo4j_defects import require_no_defect
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.scan import PathScan
from rlc_rewriter.passes import optimised
from rlc_rewriter.passes.choose_start import join_orders
from rlc_rewriter.plan import NotApplicable, Rewrite, Site

_SHORT = 3


def site_of(tree: Tree) -> Site:
    """Raises `NotApplicable` where there is no rewrite of any kind."""
    scan, context, is_marked = tree.scan, tree.scan.context, tree.scan.context.match.is_marked
    require_no_defect(scan)
    obstacle = scan.graph.obstacle or next(filter(None, (each.obstacle for each in scan.graph.segments)), None)
    rewrites, refusals = list[Rewrite](), [obstacle] if obstacle else []
    for write, own in () if obstacle else _writers(tree):
        try:
            rewrites += _completed(write(own), own.scan.context)
        except NotApplicable as refusal:
            refusals.append(str(refusal))
    rewording = None
    with suppress(NotApplicable):
        rewording = reworded(tree) if scan.needs_only_ends and not is_marked else None
    with suppress(NotApplicable):
        rewrites = rewrites or ([] if is_marked else _completed(pruned(scan, refusals[-1]), context))
    if not rewrites and not rewording:
        raise NotApplicable(refusals[-1])
    return Site(
        tree,
        tuple(rewrites),
        rewording and replace(rewording, edits=context.aliases + rewording.edits),
        is_short=sum(longest_walk(each.unfiltered) for each in scan.graph.segments) <= _SHORT and not is_marked,
        is_required=is_marked,
        limit=scan.enough,
    )


def _writers(tree: Tree) -> Iterator[tuple[Callable[[Tree], list[Rewrite]], Tree]]:
    """Yield what writes the rewrites that use the index, best first, each with the tree that it is for."""
    scan = tree.scan
    if scan.needs_only_ends and scan.is_pair_test:
        yield pair_tests, tree
        return
    if any(each.reads_tables for each in scan.orders):
        if whole := _with_ends_as_sets(scan):
            yield with_tables, whole
        yield with_tables, tree
    if scan.grouped:
        yield grouped_ends, tree
    if scan.needs_only_ends:
        yield reached_ends, tree


def _with_ends_as_sets(scan: PathScan) -> Tree | None:
    """Ends that are found by a `MATCH` of their own are searched as sets too, and not only pair by pair."""
    if not (merged := scan.context.merged) or not scan.graph.lone_segment or scan.graph.end_hop:
        return None
    try:
        tree = optimised(lower(merged, scan.names))
    except NotApplicable:
        return None
    if merged.drops_nulls and not ignores_null_lengths(tree):
        return None
    return tree.pushed(orders=tuple(each for each in join_orders(tree.scan, reads_tables=True) if each.starts))


def _completed(rewrites: list[Rewrite], context: MatchContext) -> list[Rewrite]:
    return [replace(each, edits=context.barriers + context.aliases + each.edits) for each in rewrites]
