"""Shortest walks for one path expression on one graph."""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import TYPE_CHECKING, Literal

from numpy.typing import ArrayLike

from rlc_graphdb.index.binding import bind
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.memoized import memoized
from rlc_graphdb.index.pacing import each_row, paced, require_room
from rlc_graphdb.index.trees import Tree
from rlc_native.automaton import build_automaton
from rlc_native.counting import large_repeats, relaxed, safe_length, with_counter, without_idle_bounds
from rlc_native.expression import PathExpression
from rlc_native.product import Product
from rlc_native.shortest_walks import meet, seek

if TYPE_CHECKING:
    from rlc_native.shortest_walks import ProductTransition, Transitions

StoredEdge = tuple[int, int, int]
"""An edge's source, type and target as it is stored, whichever way the walk takes it.

It is a plain tuple, which Python's collector soon forgets. A long walk of any other would make that hold the GIL.
"""

# A search may always hold this many entries, of about 30 bytes, and more on a graph that is larger.
_ENTRIES = 2**24
# About what one edge of a walk takes as Python objects.
TRANSITION_BYTES = 250


def hops_of(transitions: Iterable[ProductTransition]) -> list[StoredEdge]:
    return [
        (end, via >> 1, start) if via & 1 else (start, via >> 1, end) for start, _, via, end, _ in paced(transitions)
    ]


def _unpacked(transitions: Transitions) -> Iterator[ProductTransition]:
    require_room(TRANSITION_BYTES * len(transitions))
    return each_row(transitions)


class Walks:
    """Any number of threads may use it at once. A search that would hold too much raises `MemoryError`."""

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
