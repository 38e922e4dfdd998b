"""Lists the join orders for a scan: which ends Neo4j finds first, and what is left for the index to find."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.scopes import unwrapped
from rlc_rewriter.cypher.syntax import Operation
from rlc_rewriter.filters import given_in
from rlc_rewriter.logical.anchors import Narrowness, anchored_nodes, key_seek_of, narrowness_of, pinned_nodes
from rlc_rewriter.logical.ends import compares_ends, is_independent, variables_in
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.query_graph import Segment
from rlc_rewriter.logical.scan import Either, JoinOrder, PathScan


def choose_start(tree: Tree) -> Tree:
    scan = tree.scan
    if not scan.needs_only_ends:
        return tree.pushed(orders=tuple(join_orders(scan, reads_tables=True)))
    tables = join_orders(scan, reads_tables=True) if _are_ends_sets(scan) else []
    return tree.pushed(orders=(*tables, *join_orders(scan, reads_tables=False)))


def join_orders(scan: PathScan, reads_tables: bool) -> list[JoinOrder]:
    graph, base = scan.graph, JoinOrder(reads_tables=reads_tables)
    may_read_whole = reads_tables and graph.lone_segment is not None
    if len(graph.parts) == 1:
        orders = _orders_of_segment(graph.segments[0], scan, base, may_read_whole)
    else:
        pairs = [replace(base, paired=frozenset(pinned_nodes(graph)))] * (len(anchored_nodes(scan)) > 1)
        orders = [*pairs, base, replace(base, from_right=True)]
    costly = len(orders) - 1 if may_read_whole else 0 if reads_tables else len(orders)
    return [*orders[:costly], *(replace(order, has_cheap_rows=True) for order in orders[costly:])]


def _orders_of_segment(segment: Segment, scan: PathScan, base: JoinOrder, may_read_whole: bool) -> list[JoinOrder]:
    """An end is *keyed* if the statement should bind it ahead. A list of ends is better served by one whole table."""
    rank = {end: narrowness_of(end, scan) for end in segment.ends}
    ends, given = sorted(rank, key=rank.__getitem__, reverse=True), set(given_in(segment.expression))
    if may_read_whole:
        keyed = [end for end in ends if rank[end] >= Narrowness.PINNED or _depends_on_rows(end, segment, scan)]
    else:
        keyed = [end for end in ends if rank[end] >= Narrowness.LISTED]
    orders = []
    if len(ends) == 2 and (len(keyed) == 2 or given.issuperset(ends) or (may_read_whole and _are_tied(segment, scan))):
        orders.append(replace(base, paired=frozenset(ends), has_cheap_rows=base.reads_tables and not keyed))
    if may_read_whole and not keyed and not given:
        if either := _either_in(segment, scan):
            orders.append(replace(base, starts=segment.ends, either=either))
        narrowed = [end for end in ends if rank[end] > Narrowness.ANY]
        return [*orders, *(replace(base, starts=(end,)) for end in [*narrowed * (len(narrowed) > 1), ends[0]])]
    starts = [end for end in ends if end in given or end in keyed or rank[end] >= Narrowness.TESTED or not keyed]
    unbound = (end for end in starts if all(other == end or other not in scan.scope for other in ends))
    return [*orders, *(replace(base, first=end) for end in unbound)]


def _are_ends_sets(scan: PathScan) -> bool:
    """Tell whether a table beats a list of ends: where either end may meet a test, or many rows look for a rare end."""
    segment = scan.graph.lone_segment
    if segment is None or segment.filtered or segment.obstacle:
        return False
    rank = {narrowness_of(end, scan): end for end in segment.ends}
    if rank.keys() == {Narrowness.BOUND, Narrowness.SELECTED}:
        return key_seek_of(rank[Narrowness.BOUND], scan) is None
    return _either_in(segment, scan) is not None and join_orders(scan, reads_tables=True)[0].either is not None


def _depends_on_rows(end: str, segment: Segment, scan: PathScan) -> bool:
    """Tell whether an earlier variable narrows the end, other than the other end."""
    reads = (variables_in(each, scan) for each in scan.graph.conditions if not repeats(each))
    earlier = scan.scope.difference(segment.ends)
    return not is_independent(end, scan) or any({end} < each <= earlier | {end} for each in reads)


def _either_in(segment: Segment, scan: PathScan) -> Either | None:
    for condition in scan.graph.conditions:
        inner = unwrapped(condition)
        if isinstance(inner, Operation) and inner.operator == "OR" and not repeats(inner):
            options = {
                end: [each for each in inner.operands if variables_in(each, scan) == {end}] for end in segment.ends
            }
            if len(options) == 2 and all(options.values()) and sum(map(len, options.values())) == len(inner.operands):
                return Either(condition, options)
    return None


def _are_tied(segment: Segment, scan: PathScan) -> bool:
    tests = (each for each in map(unwrapped, scan.graph.conditions) if isinstance(each, Operation))
    return any(test.operator == "=" and compares_ends(test, segment) for test in tests)
