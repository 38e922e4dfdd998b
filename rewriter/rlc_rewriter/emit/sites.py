"""Offers the rewrites for one tree. What was pushed into its scan decides which they are."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace
from functools import partial

from rlc_native.expression import longest_walk
from rlc_rewriter.emit.groupings import grouped_ends
from rlc_rewriter.emit.prune import pruned
from rlc_rewriter.emit.reach import pair_tests, reached_ends
from rlc_rewriter.emit.reword import reworded
from rlc_rewriter.emit.tables import with_tables
from rlc_rewriter.logical.neo4j_defects import require_no_defect
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.plan import NotApplicable, Rewrite, Site

_SHORT = 3


def site_of(tree: Tree) -> Site:
    """Raises `NotApplicable` where there is no rewrite of any kind."""
    scan, context, is_marked = tree.scan, tree.scan.context, tree.scan.context.match.is_marked
    require_no_defect(scan)
    rewrites: list[Rewrite] = []
    refusals = []
    for write in _writers(tree):
        try:
            rewrites += write(tree)
        except NotApplicable as refusal:
            refusals.append(str(refusal))
    rewording = None
    with suppress(NotApplicable):
        rewording = reworded(tree) if scan.needs_only_ends and not is_marked else None
    with suppress(NotApplicable):
        rewrites = rewrites or ([] if is_marked else pruned(scan, refusals[0]))
    if not rewrites and not rewording:
        raise NotApplicable(refusals[0])
    return Site(
        tree,
        tuple(replace(each, edits=context.barriers + context.aliases + each.edits) for each in rewrites),
        rewording and replace(rewording, edits=context.aliases + rewording.edits),
        is_short=sum(longest_walk(each.unfiltered) for each in scan.graph.segments) <= _SHORT and not is_marked,
        is_required=is_marked,
        limit=scan.enough,
    )


def _writers(tree: Tree) -> list[Callable[[Tree], list[Rewrite]]]:
    """Return what writes the rewrites that use the index, best first. Each gives one at least, or says why not."""
    scan = tree.scan
    if obstacle := scan.graph.obstacle or next((each.obstacle for each in scan.graph.segments if each.obstacle), None):
        return [partial(_refuse, obstacle)]
    if scan.needs_only_ends and scan.is_pair_test:
        return [pair_tests]
    writers: list[Callable[[Tree], list[Rewrite]]] = [with_tables] * any(each.reads_tables for each in scan.orders)
    return writers + [grouped_ends] * bool(scan.grouped) + [reached_ends] * scan.needs_only_ends


def _refuse(reason: str, tree: Tree) -> list[Rewrite]:
    raise NotApplicable(reason)
