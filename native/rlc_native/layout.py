"""The flat arrays that the kernels read. All can be pickled, saved as they are, and mapped read-only.

An index is a tuple of such arrays, without pointers. The kernels only read them, and trust them without a check.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

# Raised whenever the arrays of `IndexArrays` or `Adjacency` change in form or meaning.
VERSION = 1

# Mirrors the struct in product.pxd.
MOVE = np.dtype([("filter", "i8"), ("kind", "u4"), ("state", "u4"), ("low", "u4"), ("high", "u4")])
OUTGOING, INCOMING, STAY = range(3)
NO_FILTER = -1
LAST_TYPE = 0xFFFF

# Mirrors the struct in summary.pxd.
SUMMARY = np.dtype(
    [("hubs_below", "u8"), ("hubs_above", "u8"), ("level", "u4"), ("run_start", "u4"), ("start", "u4"), ("split", "u4")]
)


class Adjacency(NamedTuple):
    """The edges of vertex v lie at `offsets[v]:offsets[v + 1]`, sorted by type."""

    offsets: NDArray[np.uint32]
    neighbours: NDArray[np.uint32]
    types: NDArray[np.uint16]


class Patch(NamedTuple):
    """Rows that stand in for those of an `Adjacency`, sorted by owner and then type. It is never saved."""

    marks: NDArray[np.uint8]  # a bit for each vertex whose row is here, and for each that the adjacency lacks
    owners: NDArray[np.uint32]
    neighbours: NDArray[np.uint32]
    types: NDArray[np.uint16]
    vertex_count: int


class Moves(NamedTuple):
    """An automaton over a graph's type numbers, read in one direction, from the states in `starts`.

    The moves of state q lie at `offsets[q]:offsets[q + 1]`. A move follows edges with types in `low..high`, or stays
    at its vertex. Unless it has no filter, `filters[move.filter + x]` must be set for the edge's type or the vertex.
    """

    offsets: NDArray[np.uint32]
    moves: NDArray[np.void]
    starts: NDArray[np.uint32]


class Rows(NamedTuple):
    """Row r is `entries[offsets[r]:offsets[r + 1]]`."""

    offsets: NDArray[np.uint32]
    entries: NDArray[np.uint32]


class Condensation(NamedTuple):
    """The product graph's strongly connected components, numbered so that every edge leads to a lower number.

    Component 0 has no edges, and stands for nodes that lie on no matching walk.
    """

    components: NDArray[np.uint32]  # by state, then vertex: the start state, then the other accepting states
    first_accepting: int  # the rows of `components` from this one on are of accepting states
    cyclic: NDArray[np.uint8]
    successors: Rows
    predecessors: Rows

    def edges(self, backward: bool) -> Rows:
        return self.predecessors if backward else self.successors

    def far_components(self, backward: bool) -> NDArray[np.uint32]:
        """The rows of `components` for the states in which a walk in this direction ends."""
        return self.components[:1] if backward else self.components[self.first_accepting :]


class Labels(NamedTuple):
    """If a walk between two components touches a finished hub, their masks or their labels share a hub."""

    summaries: NDArray[np.void]  # one for each component, and one more to end the last label
    hubs: NDArray[np.uint32]  # ranks, ascending in each label
    finished: NDArray[np.uint8]  # by component


class Closure(NamedTuple):
    """What the top hub reaches in one direction, itself included."""

    components: NDArray[np.uint8]
    vertices: NDArray[np.uint8]  # one bit each, the lowest first
    vertex_count: int


class Ends(NamedTuple):
    """Where walks in one direction end."""

    members: Rows  # for each component, the vertices at which a walk may end there
    closure: Closure


class IndexArrays(NamedTuple):
    """All that a prepared expression needs to answer. It refers to neither the graph nor the automaton."""

    condensation: Condensation
    labels: Labels
    targets: Ends
    sources: Ends
    accepts_empty: bool


def size_in_bytes(*layouts: object) -> int:
    """The size of all arrays in nested tuples. One that occurs twice counts once."""
    sizes = {}
    pending = list(layouts)
    while pending:
        part = pending.pop()
        if isinstance(part, np.ndarray):
            sizes[id(part)] = part.nbytes
        elif isinstance(part, tuple):
            pending.extend(part)
    return sum(sizes.values())
