"""From a product graph to the arrays of its index: components, then labels, then what listing needs."""

from __future__ import annotations

from collections.abc import Callable
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.twins import merge_twins
from rlc_native.adjacency import transpose
from rlc_native.component_bfs import ComponentBfs
from rlc_native.components import find_components
from rlc_native.labelling import Labelling, rank_hubs
from rlc_native.layout import SUMMARY, Closure, Condensation, Ends, IndexArrays, Labels, Rows, size_in_bytes
from rlc_native.product import Product

# The default budget: this much for each component and edge of the condensation, and enough for any small one.
_WORK_PER_ITEM = 4
_LEAST_WORK = 4_000_000
# Progress is reported between slices of work.
_WORK_PER_SLICE = 1_000_000
# Progress is in hundredths. These are reached when the components are known, and when labelling starts and ends.
_CONDENSED, _RANKED, _LABELLED, _DONE = 50, 60, 95, 100
_WORD = 4

Progress: TypeAlias = Callable[[int, int], object]


def build_index(
    product: Product, work_budget: int | None, progress: Progress | None, memory_budget: int | None
) -> IndexArrays | None:
    """None if even arrays without label entries would exceed the memory budget. An error in `progress` stops it."""

    def report(done: float) -> None:
        if progress is not None:
            progress(int(done), _DONE)

    report(0)
    if memory_budget is not None and _WORD * product.vertex_count > memory_budget:
        return None
    condensation = merge_twins(_condense(product, lambda share: report(share * _CONDENSED)))
    report(_CONDENSED)
    ranking = rank_hubs(condensation.successors.offsets, condensation.predecessors.offsets)
    if work_budget is None:
        size = len(condensation.cyclic) + len(condensation.successors.entries)
        work_budget = max(_LEAST_WORK, _WORK_PER_ITEM * size)
    targets, sources = _find_ends(condensation, ranking[:1])
    most_entries = None
    if memory_budget is not None:
        summaries = (SUMMARY.itemsize + 1) * (len(condensation.cyclic) + 1)
        most_entries = (memory_budget - size_in_bytes(condensation, targets, sources) - summaries) // _WORD
        if most_entries < 0:
            return None
    labels = _label(
        condensation, ranking, work_budget, most_entries, lambda share: report(_RANKED + share * (_LABELLED - _RANKED))
    )
    report(_DONE)
    return IndexArrays(condensation, labels, targets, sources, product.accepts_empty)


def _condense(product: Product, report: Callable[[float], None]) -> Condensation:
    components, cyclic, offsets, successors = find_components(product, report)
    accepting = product.accepting.tolist()
    return Condensation(
        components[sorted({0, *accepting})],
        0 if 0 in accepting else 1,
        cyclic,
        Rows(offsets, successors),
        Rows(*transpose(offsets, successors, len(cyclic))),
    )


def _label(
    condensation: Condensation,
    ranking: NDArray[np.uint32],
    work_budget: int,
    most_entries: int | None,
    report: Callable[[float], None],
) -> Labels:
    # A budget too small to fill the masks gets one masked hub for each unit.
    labelling = Labelling(condensation, ranking, min(work_budget, len(ranking)), most_entries)
    while labelling.advance(min(work_budget, labelling.work + _WORK_PER_SLICE)) and labelling.work < work_budget:
        report(labelling.work / work_budget)
    return labelling.labels()


def _find_ends(condensation: Condensation, top_hub: NDArray[np.uint32]) -> tuple[Ends, Ends]:
    """Where walks end, and where they start."""
    last, first = condensation.far_components(backward=False), condensation.far_components(backward=True)
    targets = _members(last, len(condensation.cyclic))
    sources = targets if np.array_equal(last, first) else _members(first, len(condensation.cyclic))
    return (
        Ends(targets, _closure(condensation.successors, targets, last, top_hub)),
        Ends(sources, _closure(condensation.predecessors, sources, first, top_hub)),
    )


def _members(components: NDArray[np.uint32], component_count: int) -> Rows:
    by_vertex = components.T
    on_a_walk = by_vertex != 0
    offsets = np.zeros(len(by_vertex) + 1, np.uint32)
    np.cumsum(on_a_walk.sum(axis=1, dtype=np.uint32), out=offsets[1:])
    return Rows(*transpose(offsets, by_vertex[on_a_walk], component_count))


def _closure(edges: Rows, members: Rows, components: NDArray[np.uint32], top_hub: NDArray[np.uint32]) -> Closure:
    reached = np.zeros(len(edges.offsets) - 1, np.uint8)
    reached[ComponentBfs(edges, members).components(top_hub)] = True
    vertices = np.asarray(reached.take(components).any(axis=0))
    return Closure(reached, np.packbits(vertices, bitorder="little"), int(np.count_nonzero(vertices)))
