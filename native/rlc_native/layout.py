"""The flat arrays that the kernels read. All can be pickled, saved as they are, and mapped read-only."""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# Mirrors the struct in product.pxd.
MOVE = np.dtype([("filter", "i8"), ("kind", "u4"), ("state", "u4"), ("low", "u4"), ("high", "u4")])
OUTGOING, INCOMING, STAY = range(3)
NO_FILTER = -1

# Mirrors the struct in labels.pxd.
SUMMARY = np.dtype(
    [("hubs_below", "u8"), ("hubs_above", "u8"), ("level", "u4"), ("rank", "u4"), ("start", "u4"), ("split", "u4")]
)


class Adjacency(NamedTuple):
    """The edges of vertex v lie at `offsets[v]:offsets[v + 1]`, sorted by type."""

    offsets: NDArray[np.uint32]
    neighbours: NDArray[np.uint32]
    types: NDArray[np.uint16]


class Moves(NamedTuple):
    """An automaton over a graph's type numbers, read in one direction, from the states in `starts`.

    The moves of state q lie at `offsets[q]:offsets[q + 1]`. A move follows edges with types in `low..high`, or stays
    at its vertex. Unless it has no filter, `filters[move.filter + x]` must be set for the edge's type or the vertex.
    """

    offsets: NDArray[np.uint32]
    moves: NDArray[np.void]
    starts: NDArray[np.uint32]


class Rows(NamedTuple):
    """The neighbours of component c lie at `offsets[c]:offsets[c + 1]`."""

    offsets: NDArray[np.uint32]
    neighbours: NDArray[np.uint32]


class Condensation(NamedTuple):
    """The product graph's strongly connected components, numbered so that every edge leads to a lower number.

    Component 0 stands for all nodes without any edge. `components` is indexed by state, then vertex.
    Each row of `successors` is ascending.
    """

    components: NDArray[np.uint32]
    cyclic: NDArray[np.uint8]
    successors: Rows
    predecessors: Rows


class Labels(NamedTuple):
    """All that a pair query needs. The last three are for search, and empty if every hub was finished."""

    source_components: NDArray[np.uint32]  # by vertex, in the start state
    other_components: NDArray[np.uint32]  # by accepting state other than the start, then vertex
    cyclic: NDArray[np.uint8]
    summaries: NDArray[np.void]  # one for each component, and one more to end the last label
    hubs: NDArray[np.uint32]
    finished: int  # every walk through a component of lower rank is covered by the masks and labels
    successor_offsets: NDArray[np.uint32]
    successors: NDArray[np.uint32]
    run_starts: NDArray[np.uint32]  # c reaches every component in run_starts[c]..c

    @property
    def nbytes(self) -> int:
        return sum(field.nbytes for field in self if isinstance(field, np.ndarray))
