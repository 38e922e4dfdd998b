"""Builds the arrays of a product graph's index: first components, then labels, then what lists the far ends.

1. `automaton` has found an automaton with few states, since each costs a copy of the vertices. `(a/b)+` has two.
2. `product` lists the neighbours of a (vertex, state) node on demand. The product graph is never stored.
3. `components` shrinks each strongly connected component to one node, and drops what lies on no matching walk.
4. Twins are merged. They are acyclic components with the same few neighbours, such as the leaves around a giant one.
5. `labelling` ranks the components by degree, as hubs. The top 64 become bit masks, and the rest pruned 2-hop labels.

Full labels can take quadratic time, as on deep acyclic graphs. So labelling stops at a work budget, which counts the
edges and label entries that are read. The hub in progress is finished first. The budget changes the speed of answers,
and never the answers.

A second core shares the search for the largest component, and finds the far ends during the labelling.
The kernels release the GIL, and none recurses along a walk.

Labels need fewer than 2 ** 31 product nodes. Beyond that a build raises `ExpressionTooLarge`, and search goes on
answering. That limit is untested.
"""

from __future__ import annotations

from collections.abc import Callable
from functools import partial
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.cores import side_by_side
from rlc_native.adjacency import transpose
from rlc_native.component_bfs import ComponentBfs
from rlc_native.components import find_components, merge_twins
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
    """Return None if even arrays with no label entries exceed the memory budget. An error in `progress` stops it."""

    def report(done: float) -> None:
        if progress is not None:
            progress(int(done), _DONE)

    report(0)
    if memory_budget is not None and _WORD * product.vertex_count > memory_budget:
        return None
    condensation = _condense(product, lambda share: report(share * _CONDENSED))
    report(_CONDENSED)
    ranking = rank_hubs(condensation.successors.offsets, condensation.predecessors.offsets)
    size = len(condensation.cyclic) + len(condensation.successors.entries)
    work = max(_LEAST_WORK, _WORK_PER_ITEM * size) if work_budget is None else work_budget
    label = partial(_label, condensation, ranking, work, lambda share: report(_RANKED + share * (_LABELLED - _RANKED)))
    find_ends = partial(_find_ends, condensation, ranking[:1])
    if memory_budget is None:
        labels, ends = side_by_side(label, find_ends, size)
    else:
        ends = find_ends()
        summaries = (SUMMARY.itemsize + 1) * (len(condensation.cyclic) + 1)
        most_entries = (memory_budget - size_in_bytes(condensation, ends) - summaries) // _WORD
        if most_entries < 0:
            return None
        labels = label(most_entries)
    report(_DONE)
    return IndexArrays(condensation, labels, *ends, product.accepts_empty)


def _condense(product: Product, report: Callable[[float], None]) -> Condensation:
    components, cyclic, offsets, successors = find_components(product, report, side_by_side)
    accepting = product.accepting.tolist()
    components, first_accepting = components[sorted({0, *accepting})], 0 if 0 in accepting else 1
    condensation = Condensation(components, first_accepting, cyclic, *_both_ways(offsets, successors))
    if (merged := merge_twins(condensation)) is None:
        return condensation
    numbers, cyclic, offsets, successors = merged
    return Condensation(numbers.take(components), first_accepting, cyclic, *_both_ways(offsets, successors))


def _both_ways(offsets: NDArray[np.uint32], successors: NDArray[np.uint32]) -> tuple[Rows, Rows]:
    return Rows(offsets, successors), Rows(*transpose(offsets, successors, len(offsets) - 1))


def _label(
    condensation: Condensation,
    ranking: NDArray[np.uint32],
    work_budget: int,
    report: Callable[[float], None],
    most_entries: int | None = None,
) -> Labels:
    # A budget too small to fill the masks gets one masked hub for each unit.
    labelling = Labelling(condensation, ranking, min(work_budget, len(ranking)), most_entries)
    while labelling.advance(min(work_budget, labelling.work + _WORK_PER_SLICE)) and labelling.work < work_budget:
        report(labelling.work / work_budget)
    return labelling.labels()


def _find_ends(condensation: Condensation, top_hub: NDArray[np.uint32]) -> tuple[Ends, Ends]:
    """Find where walks end, and where they start."""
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
    return Rows(*transpose(offsets, by_vertex.ravel().take(np.flatnonzero(on_a_walk)), component_count))


def _closure(edges: Rows, members: Rows, components: NDArray[np.uint32], top_hub: NDArray[np.uint32]) -> Closure:
    reached = np.zeros(len(edges.offsets) - 1, np.uint8)
    reached[ComponentBfs(edges, members).components(top_hub)] = True
    vertices = np.asarray(reached.take(components).any(axis=0))
    return Closure(reached, np.packbits(vertices, bitorder="little"), int(np.count_nonzero(vertices)))
