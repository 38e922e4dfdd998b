"""Lists and counts the far ends of one vertex's walks, from the condensation.

Most large answers pass through the top hub. Its closure is stored, so only what lies outside it is searched.

That is very little on a graph with one giant component. On an acyclic graph the closure may cover little, and listing
or counting then costs a search of the components.
"""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.integers import sorted_distinct
from rlc_native.component_bfs import ComponentBfs
from rlc_native.layout import IndexArrays

# With more than one in this many of all vertices, marking them is quicker than sorting them.
_DENSE = 32


class FarEnds:
    """This finds the far ends in one direction. The vertices that it is given must be in range."""

    def __init__(self, arrays: IndexArrays, backward: bool) -> None:
        far, near = (arrays.sources, arrays.targets) if backward else (arrays.targets, arrays.sources)
        self._condensation = arrays.condensation
        self._vertex_count: int = arrays.condensation.components.shape[1]
        self._backward = backward
        self._accepts_empty = arrays.accepts_empty
        self._closure = far.closure
        self._leads_to_hub = near.closure.components
        self._bfs = ComponentBfs(arrays.condensation.edges(backward), far.members)

    def listed(self, vertex: int) -> NDArray[np.int64]:
        through_hub, others = self._search(vertex)
        if through_hub or self._is_dense(others):
            return np.flatnonzero(self._marks(through_hub, others)).astype(np.int64, copy=False)
        return sorted_distinct(others).astype(np.int64)

    def count(self, vertex: int) -> int:
        through_hub, others = self._search(vertex)
        if self._is_dense(others):
            return int(np.count_nonzero(self._marks(through_hub, others)))
        if through_hub:
            outside = self._closure.vertices[others >> 3] >> (others & 7) & 1 == 0
            return self._closure.vertex_count + len(sorted_distinct(others[outside]))
        return len(sorted_distinct(others))

    def _search(self, vertex: int) -> tuple[bool, NDArray[np.uint32]]:
        """Whether the hub's closure is part of the answer, and the rest, with repeats and in no order."""
        seeds = self._seeds(vertex)
        through_hub = bool(self._leads_to_hub[seeds].any())
        components = self._bfs.components(seeds, self._closure.components if through_hub else None)
        others = self._bfs.list_members(components)
        return through_hub, np.append(others, np.uint32(vertex)) if self._accepts_empty else others

    def _seeds(self, vertex: int) -> NDArray[np.uint32]:
        """Return components from which on all is reached by at least one step. The vertex's own must be cyclic."""
        own = self._condensation.far_components(not self._backward)[:, vertex]
        offsets, neighbours = self._condensation.edges(self._backward)
        cyclic = self._condensation.cyclic[own] != 0
        rows = [neighbours[offsets[component] : offsets[component + 1]] for component in own[~cyclic].tolist()]
        return np.concatenate([own[cyclic], *rows])

    def _is_dense(self, vertices: NDArray[np.uint32]) -> bool:
        return len(vertices) * _DENSE > self._vertex_count

    def _marks(self, through_hub: bool, others: NDArray[np.uint32]) -> NDArray[np.bool_]:
        if through_hub:
            marks = np.unpackbits(self._closure.vertices, count=self._vertex_count, bitorder="little").view(np.bool_)
        else:
            marks = np.zeros(self._vertex_count, np.bool_)
        marks[others] = True
        return marks
