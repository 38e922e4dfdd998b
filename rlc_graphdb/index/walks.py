"""Finds shortest walks for one path expression on one graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.index.binding import bind
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.integers import first_places, starts_of_runs
from rlc_graphdb.index.memoized import memoized
from rlc_graphdb.index.pacing import each_row, paced, require_room
from rlc_native.automaton import build_automaton
from rlc_native.counting import large_repeats, relaxed, safe_length, with_counter, without_idle_bounds
from rlc_native.expression import PathExpression
from rlc_native.product import Product
from rlc_native.reuse import find_reuse
from rlc_native.shortest_walks import bfs, meet, seek
from rlc_native.sorting import stable_order

if TYPE_CHECKING:
    from rlc_native.shortest_walks import ProductTransition, Transitions

StoredEdge = tuple[int, int, int]
"""An edge is its source, type and target as it is stored, in whichever direction the walk takes it.

It is a plain tuple, which Python's collector soon forgets. A long walk of any other would make that hold the GIL.
"""

# A search may always hold this many entries, of about 30 bytes, and more on a graph that is larger.
_ENTRIES = 2**24
# About what one edge of a walk takes as Python objects.
TRANSITION_BYTES = 250
# The parent of a seed, and the via of a move that takes no edge.
_NOTHING = 2**32 - 1


def hops_of(transitions: Iterable[ProductTransition]) -> list[StoredEdge]:
    return [
        (end, via >> 1, start) if via & 1 else (start, via >> 1, end) for start, _, via, end, _ in paced(transitions)
    ]


def _unpacked(transitions: Transitions) -> Iterator[ProductTransition]:
    require_room(TRANSITION_BYTES * len(transitions))
    return each_row(transitions)


class Tree:
    """A tree has the shortest walks from some vertices to all that they reach. Those are its `ends`, ascending."""

    def __init__(self, product: Product, sources: ArrayLike, most: int) -> None:
        entries = bfs(product, np.ascontiguousarray(sources, np.int64), most)
        self._vertex, state, _, self._parent, self._via, _ = entries.T
        is_end = np.where(self._parent == _NOTHING, product.accepts_empty, np.isin(state, product.accepting))
        accepted = np.flatnonzero(is_end)
        self._first = accepted[first_places(self._vertex[accepted])]
        self.ends: NDArray[np.int64] = self._vertex[self._first].astype(np.int64)

    def repeats_an_edge(self) -> NDArray[np.bool_]:
        """Tell for each end whether its walk goes twice between the same two vertices by the same type."""
        return find_reuse(np.ascontiguousarray(self._parent), self._edges())[self._first]

    def _edges(self) -> NDArray[np.uint32]:
        """Return for each entry a number for its edge, if it has one."""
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


class Walks:
    """Any number of threads may search for walks at once. A search that would hold too much raises `MemoryError`."""

    def __init__(self, graph: Graph, expression: PathExpression) -> None:
        # This refuses an expression that nests too deep, so it comes first.
        if any(large_repeats(expression)):
            expression = without_idle_bounds(expression, graph.vertex_count)
        self.graph, self._expression = graph, expression
        self.safe_length = safe_length(expression)
        """Up to this length, the large bounds of the expression make no difference."""
        self._counted = bind(graph, build_automaton(with_counter(expression)))
        self._most = max(_ENTRIES, 2 * graph.vertex_count * self._counted.state_count)

    def links(self, source: int, target: int) -> bool:
        return self._shortest(source, target) is not None

    def shortest(self, source: int, target: int) -> list[StoredEdge] | None:
        transitions = self._shortest(source, target)
        return None if transitions is None else hops_of(_unpacked(transitions))

    def avoiding(
        self, source: int, target: int, bans: Iterable[ProductTransition]
    ) -> list[ProductTransition] | Literal[False] | None:
        """Return a shortest walk without these transitions, None if none exists, or False past the safe length."""
        transitions = self._meet(source, target, bans)
        return transitions if transitions is None or transitions is False else list(_unpacked(transitions))

    def tree(self, sources: ArrayLike) -> Tree:
        return Tree(self._counted, sources, self._most)

    def _shortest(self, source: int, target: int) -> Transitions | None:
        transitions = self._meet(source, target, ())
        return seek(self._counted, source, target, self._most) if transitions is False else transitions

    def _meet(self, source: int, target: int, bans: Iterable[ProductTransition]) -> Transitions | Literal[False] | None:
        return self.safe_length >= 0 and meet(self._relaxed, source, target, self.safe_length, self._most, bans)

    @memoized
    def _relaxed(self) -> Product:
        expression = relaxed(self._expression)
        return self._counted if expression == self._expression else bind(self.graph, build_automaton(expression))
