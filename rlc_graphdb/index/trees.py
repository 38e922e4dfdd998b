"""The shortest walks from some vertices to all that they reach, as a tree of the search's entries."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.index.integers import first_places, starts_of_runs
from rlc_native.product import Product
from rlc_native.reuse import find_reuse
from rlc_native.shortest_walks import bfs
from rlc_native.sorting import stable_order

# The parent of a seed, and the via of a move that takes no edge.
_NOTHING = 2**32 - 1


class Tree:
    """`ends` are the vertices reached, ascending. The method goes by position in `ends`."""

    def __init__(self, product: Product, sources: ArrayLike, most: int) -> None:
        entries = bfs(product, np.ascontiguousarray(sources, np.int64), most)
        self._vertex, state, _, self._parent, self._via, _ = entries.T
        is_end = np.where(self._parent == _NOTHING, product.accepts_empty, np.isin(state, product.accepting))
        accepted = np.flatnonzero(is_end)
        self._first = accepted[first_places(self._vertex[accepted])]
        self.ends: NDArray[np.int64] = self._vertex[self._first].astype(np.int64)

    def repeats_an_edge(self) -> NDArray[np.bool_]:
        """For each end, whether its walk goes twice between the same two vertices by the same type."""
        return find_reuse(np.ascontiguousarray(self._parent), self._edges())[self._first]

    def _edges(self) -> NDArray[np.uint32]:
        """For each entry a number for its edge, if it has one."""
        taken = np.flatnonzero(self._via != _NOTHING)
        via, start, end = self._via[taken], self._vertex[self._parent[taken]], self._vertex[taken]
        columns = np.where(via & 1, end, start), np.where(via & 1, start, end), via >> 1
        order = stable_order(*columns)
        firsts = starts_of_runs(*(column[order] for column in columns))[:-1]
        is_first = np.zeros(len(order), np.bool_)
        is_first[firsts[1:]] = True
        edges = np.full(len(self._via), _NOTHING, np.uint32)
        edges[taken[order]] = is_first.cumsum(dtype=np.uint32)
        return edges
