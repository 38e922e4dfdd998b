"""The shortest walks from some vertices to all that they reach, as a tree of the search's entries."""

from __future__ import annotations

from collections.abc import Sequence
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_native.product import Product
from rlc_native.walks import flood

# The parent of a seed, and the via of a move that takes no edge.
_NOTHING = 2**32 - 1


class Hop(NamedTuple):
    """An edge as it is stored, whichever way the walk takes it."""

    source: int
    type: int
    target: int

    @classmethod
    def of(cls, start: int, via: int, end: int) -> Hop:
        return cls(end, via >> 1, start) if via & 1 else cls(start, via >> 1, end)


class Tree:
    """`ends` are the vertices reached, ascending. The method goes by position in `ends`."""

    def __init__(self, product: Product, sources: Sequence[int], most: int) -> None:
        entries = flood(product, sources, most)
        self._vertex, state, _, self._parent, self._via, self._depth = entries.T
        is_end = np.where(self._parent == _NOTHING, product.accepts_empty, np.isin(state, product.accepting))
        accepted = np.flatnonzero(is_end)
        vertices, first = np.unique(self._vertex[accepted], return_index=True)
        self.ends: NDArray[np.int64] = vertices.astype(np.int64)
        self._first = accepted[first]

    def repeats_an_edge(self) -> NDArray[np.bool_]:
        """For each end, whether its walk goes twice between the same two vertices by the same type."""
        repeats = np.zeros(len(self._vertex), np.bool_)
        parent = np.where(self._parent == _NOTHING, np.arange(len(repeats)), self._parent)
        edge, shallowest = self._edges(parent)
        # Only an edge that the tree also takes higher up can be a repeat, so the climb ends at that depth.
        entries = np.flatnonzero(self._depth > shallowest)
        above = parent[entries]
        while len(entries):
            same = edge[above] == edge[entries]
            repeats[entries[same]] = True
            climbing = ~same & (self._depth[above] >= shallowest[entries])
            entries, above = entries[climbing], parent[above[climbing]]
        while repeats.any():
            repeats |= repeats[parent]
            if np.array_equal(higher := parent[parent], parent):
                break
            parent = higher
        return repeats[self._first]

    def _edges(self, parent: NDArray[np.int64]) -> tuple[NDArray[np.int64], NDArray[np.uint32]]:
        """For each entry a number for its edge, or -1, and the least depth at which the tree takes that edge."""
        edge, shallowest = np.full(len(parent), -1), self._depth.copy()
        taken = np.flatnonzero(self._via != _NOTHING)
        via, start, end = self._via[taken], self._vertex[parent[taken]], self._vertex[taken]
        pairs = np.where(via & 1, end, start).astype(np.int64) << 32 | np.where(via & 1, start, end)
        keys = np.unique(pairs, return_inverse=True)[1] << 16 | via >> 1
        _, first, edge[taken] = np.unique(keys, return_index=True, return_inverse=True)
        shallowest[taken] = self._depth[taken[first]][edge[taken]]
        return edge, shallowest
