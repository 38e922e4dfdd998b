"""From a product graph to the arrays of its index: components, then labels, then what listing needs."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rlc_native.adjacency import transpose
from rlc_native.components import find_components
from rlc_native.flood import Flood
from rlc_native.labelling import Labelling, rank_hubs
from rlc_native.layout import Closure, Condensation, Ends, IndexArrays, Labels, Rows
from rlc_native.product import Product

# The default budget: this much for each component and edge of the condensation, and enough for any small one.
_WORK_PER_ITEM = 32
_LEAST_WORK = 4_000_000
# Between slices of work the interpreter can deliver Ctrl-C.
_WORK_PER_SLICE = 4_000_000


def build_index(product: Product, work_budget: int | None) -> IndexArrays:
    condensation = _condense(product)
    ranking = rank_hubs(condensation.successors.offsets, condensation.predecessors.offsets)
    if work_budget is None:
        size = len(condensation.cyclic) + len(condensation.successors.entries)
        work_budget = max(_LEAST_WORK, _WORK_PER_ITEM * size)
    return IndexArrays(
        condensation,
        _label(condensation, ranking, work_budget),
        _find_ends(condensation, ranking[:1], backward=False),
        _find_ends(condensation, ranking[:1], backward=True),
        product.accepts_empty,
    )


def _condense(product: Product) -> Condensation:
    components, cyclic, offsets, successors = find_components(product)
    accepting = product.accepting.tolist()
    return Condensation(
        components[sorted({0, *accepting})],
        0 if 0 in accepting else 1,
        cyclic,
        Rows(offsets, successors),
        Rows(*transpose(offsets, successors, len(cyclic))),
    )


def _label(condensation: Condensation, ranking: NDArray[np.uint32], work_budget: int) -> Labels:
    # A budget too small to fill the masks gets one masked hub for each unit.
    labelling = Labelling(condensation, ranking, min(work_budget, len(ranking)))
    while labelling.advance(min(work_budget, labelling.work + _WORK_PER_SLICE)) and labelling.work < work_budget:
        pass
    return labelling.labels()


def _find_ends(condensation: Condensation, top_hub: NDArray[np.uint32], backward: bool) -> Ends:
    by_vertex = condensation.far_components(backward).T
    on_a_walk = by_vertex != 0
    offsets = np.zeros(len(by_vertex) + 1, np.uint32)
    np.cumsum(on_a_walk.sum(axis=1, dtype=np.uint32), out=offsets[1:])
    members = Rows(*transpose(offsets, by_vertex[on_a_walk], len(condensation.cyclic)))

    components = np.zeros(len(condensation.cyclic), np.uint8)
    components[Flood(condensation.edges(backward), members).components(top_hub)] = True
    vertices = np.asarray(components[by_vertex].any(axis=1))
    return Ends(members, Closure(components, vertices, int(np.count_nonzero(vertices))))
