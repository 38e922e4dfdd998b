"""An immutable directed multigraph with typed edges, stored once for each direction."""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from dataclasses import dataclass, replace
from functools import cached_property

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.index.cores import side_by_side
from rlc_graphdb.index.integers import Integers, as_indices, as_integers, check_same_length, owners_of
from rlc_graphdb.index.memoized import memoized
from rlc_native.adjacency import group_edges
from rlc_native.layout import Adjacency, Patch

MAX_TYPES = 2**16 - 1
MAX_VERTICES = 2**31 - 1
MAX_EDGES = 2**32 - 1
# Checking and copying this many numbers takes about as long as sorting one edge.
_COPIES_PER_STEP = 8


@dataclass(frozen=True, eq=False, repr=False)
class Graph:
    """Takes 12 bytes an edge and 8 a vertex, and 4 or 8 more for each edge id. Make one with `build`."""

    type_names: tuple[str, ...]
    outgoing: Adjacency
    incoming: Adjacency
    edge_ids: Integers | None  # in the order of `outgoing`
    labels: Mapping[str, NDArray[np.uint32]]

    @classmethod
    def build(
        cls,
        vertex_count: int,
        sources: ArrayLike,
        types: ArrayLike,
        targets: ArrayLike,
        type_names: Iterable[str],
        *,
        edge_ids: ArrayLike | None = None,
        labels: Mapping[str, ArrayLike] | None = None,
    ) -> Graph:
        """Copy edges over the vertices 0 to `vertex_count` - 1. `labels` gives the vertices of each node label."""
        names = tuple(type_names)
        _check_count(len(names), MAX_TYPES, "edge types")
        _check_count(vertex_count, MAX_VERTICES, "vertices")
        if len(set(names)) != len(names):
            raise ValueError("The names of the edge types must all differ")
        tails, heads = side_by_side(
            lambda: np.ascontiguousarray(as_indices(sources, vertex_count, "sources"), np.uint32),
            lambda: np.ascontiguousarray(as_indices(targets, vertex_count, "targets"), np.uint32),
            getattr(sources, "size", 0) // _COPIES_PER_STEP,
        )
        kinds = np.ascontiguousarray(as_indices(types, len(names), "types"), np.uint16)
        check_same_length(sources=tails, types=kinds, targets=heads)
        _check_count(len(tails), MAX_EDGES, "edges")
        ids = None
        if edge_ids is not None:
            ids = _narrowed(as_integers(edge_ids, "edge ids"))
            check_same_length(sources=tails, edge_ids=ids)

        forward, backward = side_by_side(
            lambda: group_edges(tails, heads, kinds, vertex_count, ids is not None),
            lambda: group_edges(heads, tails, kinds, vertex_count, False),
            len(tails),
        )
        outgoing, incoming, order = Adjacency(*forward[:3]), Adjacency(*backward[:3]), forward[3]
        members = {
            label: _distinct(as_indices(vertices, vertex_count, f"vertices of the label {label!r}"), vertex_count)
            for label, vertices in (labels or {}).items()
        }
        graph = cls(names, outgoing, incoming, None if ids is None else ids[order], members)
        for array in graph._arrays():
            array.flags.writeable = False
        return graph

    @property
    def vertex_count(self) -> int:
        return len(self.outgoing.offsets) - 1

    @property
    def edge_count(self) -> int:
        return len(self.outgoing.neighbours)

    @property
    def nbytes(self) -> int:
        return sum(array.nbytes for array in self._arrays())

    @property
    def patches(self) -> tuple[Patch, ...]:
        """Only an overlay has any: one for each direction."""
        return ()

    @cached_property
    def type_numbers(self) -> Mapping[str, int]:
        return {name: number for number, name in enumerate(self.type_names)}

    @memoized
    def with_places(self) -> tuple[Graph, NDArray[np.uint32]]:
        """This is the same graph, and the place of each of its incoming edges among the outgoing ones."""
        _, heads, kinds = self.outgoing
        *incoming, places = group_edges(heads, owners_of(self.outgoing.offsets), kinds, self.vertex_count, True)
        return replace(self, incoming=Adjacency._make(incoming)), places

    def edges(self) -> tuple[NDArray[np.uint32], NDArray[np.uint16], NDArray[np.uint32], NDArray[np.int64] | None]:
        """Sources, types, targets and edge ids (None if none were given), by source and then type."""
        ids = None if self.edge_ids is None else self.edge_ids.astype(np.int64)
        return owners_of(self.outgoing.offsets), self.outgoing.types, self.outgoing.neighbours, ids

    def ids_between(self, source: int, kind: int, target: int) -> list[int]:
        """The ids of the parallel edges of one type."""
        assert self.edge_ids is not None
        offsets, neighbours, types = self.outgoing
        row = slice(offsets[source], offsets[source + 1])
        found: list[int] = self.edge_ids[row][(neighbours[row] == target) & (types[row] == kind)].tolist()
        return found

    def ids_at(self, places: Integers) -> NDArray[np.int64]:
        """The ids of edges, by their places among the outgoing ones."""
        assert self.edge_ids is not None
        return self.edge_ids[places].astype(np.int64)

    def vertices_with(self, label: str) -> NDArray[np.uint32]:
        """The vertices that have a node label, ascending."""
        return self.labels.get(label, np.empty(0, np.uint32))

    def __repr__(self) -> str:
        return f"<Graph of {self.vertex_count} vertices, {self.edge_count} edges and {len(self.type_names)} types>"

    def _arrays(self) -> list[Integers]:
        ids = [] if self.edge_ids is None else [self.edge_ids]
        return [*self.outgoing, *self.incoming, *ids, *self.labels.values()]


def _check_count(count: int, limit: int, what: str) -> None:
    if not 0 <= count <= limit:
        raise ValueError(f"A graph can have from 0 to {limit:,} {what}, not {count:,}")


def _narrowed(ids: Integers) -> Integers:
    fits = ids.size == 0 or (ids.min() >= 0 and int(ids.max()) <= np.iinfo(np.uint32).max)
    return ids.astype(np.uint32) if fits else ids.astype(np.int64, copy=False)


def _distinct(vertices: Integers, vertex_count: int) -> NDArray[np.uint32]:
    present = np.zeros(vertex_count, np.bool_)
    present[vertices] = True
    return np.flatnonzero(present).astype(np.uint32)
