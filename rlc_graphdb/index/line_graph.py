"""Applies comparisons between steps to a product graph, by turning it into its line graph.

A node of the line graph stands for the last arc that a walk has taken, so its walks are just those that pass. Every
search of a product graph then works on it unchanged.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.integers import Words, owners_of, sort_keys
from rlc_native.line_graph import build_line_graph
from rlc_native.product_graph import Work
from rlc_native.sorting import stable_order

Floats = NDArray[np.float64]

# These are the masks and the kinds of line_graph.pyx.
_MASKS = {"<": 1, "=": 2, "<=": 3, ">": 4, "<>": 5, ">=": 6}
_SORTED, _NEXT, _EVERY, _LAST = range(4)


class Comparison(NamedTuple):
    """A comparison holds of two steps if `later[the second] - earlier[the first]` stands so to the margin.

    The columns have a number for each edge. NaN fails every comparison, and a column that is None is all zeros.
    """

    earlier: Floats | None
    later: Floats | None
    operator: str
    margin: float = 0.0
    spans_path: bool = False
    """Whether the two steps are the first and the last. Otherwise they are each step and the next."""

    def holds_of(self, edges: Words) -> NDArray[np.bool_]:
        """Apply a comparison that has only one column."""
        column = self.later if self.later is not None else -np.asarray(self.earlier)
        difference = column[edges]
        outcome = (difference < self.margin) + 2 * (difference == self.margin) + 4 * (difference > self.margin)
        passes: NDArray[np.bool_] = outcome & _MASKS[self.operator] != 0
        return passes


class Nodes(NamedTuple):
    """These are a product graph's nodes, with the sources first, and the arcs that leave them."""

    vertices: Words
    accepts: NDArray[np.bool_]
    offsets: Words
    arcs: Words
    """Each row is an arc's head and its edge."""


def line_graph(
    graph: Nodes,
    source_count: int,
    comparisons: Sequence[Comparison],
    longest: int,
    is_tree: bool,
    most: int,
    work: Work,
) -> tuple[Nodes, Words]:
    """Return the line graph, and for each of its nodes but the sources the edge that leads there.

    A tree has only one shortest walk to each node, from all sources together.
    """
    of_ends = [each for each in comparisons if each.spans_path and (each.earlier is None or each.later is None)]
    pairs = [each for each in comparisons if not any(each is other for other in of_ends)]
    key = next((each.later for each in pairs if not each.spans_path and each.operator != "<>"), None)
    heads, edges = _sorted_by(key, graph)
    firsts = np.arange(graph.offsets[source_count], dtype=np.uint32)
    for each in (each for each in of_ends if each.later is None):
        firsts = firsts[each.holds_of(edges[firsts])]
    width = 1 + int(edges.max()) if len(edges) else 0
    earlier, later = np.zeros((2, len(pairs), width))
    for row, each in enumerate(pairs):
        earlier[row], later[row] = (0 if column is None else column[:width] for column in (each.earlier, each.later))
    masks = np.array([_MASKS[each.operator] for each in pairs], np.uint8)
    kinds = np.array([_kind_of(each, key, pairs) for each in pairs], np.uint8)
    arcs, may_end, offsets, new_heads = build_line_graph(
        (graph.offsets, heads, edges),
        (firsts.searchsorted(graph.offsets[: source_count + 1]).astype(np.uint32), firsts),
        (earlier, later, masks, np.array([each.margin for each in pairs], np.float64), kinds),
        *(longest, is_tree, most, work),
    )
    entering, last_nodes = edges[arcs], heads[arcs]
    may_end &= graph.accepts[last_nodes]
    for each in (each for each in of_ends if each.later is not None):
        may_end &= each.holds_of(entering)
    may_be_empty = not any(each.spans_path for each in comparisons)
    vertices = np.concatenate([graph.vertices[:source_count], graph.vertices[last_nodes]])
    accepts = np.concatenate([graph.accepts[:source_count] & may_be_empty, may_end])
    return Nodes(vertices, accepts, offsets, np.stack([new_heads, entering[new_heads - source_count]], 1)), entering


def _sorted_by(key: Floats | None, graph: Nodes) -> tuple[Words, Words]:
    """Return the heads and the edges of the arcs, with those of each node in the order of the key."""
    heads, edges = graph.arcs.T
    if key is None:
        return heads.copy(), edges.copy()
    order = stable_order(owners_of(graph.offsets), sort_keys(key[edges]))
    return heads[order], edges[order]


def _kind_of(comparison: Comparison, key: Floats | None, others: Sequence[Comparison]) -> int:
    """Tell the kernel when to test the comparison. `key` is the column by which the arcs are sorted."""
    if not comparison.spans_path:
        return _SORTED if key is not None and comparison.later is key and comparison.operator != "<>" else _NEXT
    return _EVERY if any(_keeps_failing(comparison, each) for each in others) else _LAST


def _keeps_failing(window: Comparison, order: Comparison) -> bool:
    """Tell whether a window that one step fails is failed by all later ones, since the steps come in an order."""
    is_order = order.earlier is order.later and not (order.spans_path or order.margin)
    if not is_order or order.later is None or window.later is None or {window.operator, order.operator} & {"=", "<>"}:
        return False
    known = np.flatnonzero(~np.isnan(order.later))
    known = known[stable_order(sort_keys(order.later[known]))]
    growth = np.diff(window.later[known]) * (1 if window.operator[0] != order.operator[0] else -1)
    return bool(((growth == 0) | ((growth > 0) & (np.diff(order.later[known]) > 0))).all())
