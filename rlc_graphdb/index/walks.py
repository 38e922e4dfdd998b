"""Shortest walks for one path expression on one graph."""

from __future__ import annotations

from functools import cached_property
from typing import NamedTuple

from rlc_graphdb.index.binding import bind
from rlc_graphdb.index.graph import Graph
from rlc_native.automaton import build_automaton
from rlc_native.counting import relaxed, safe_length, with_counter
from rlc_native.expression import PathExpression
from rlc_native.product import Product
from rlc_native.walks import Tree, meet

# A search may always hold this many entries, of about 30 bytes, and more on a graph that is larger.
_ENTRIES = 2**24


class Hop(NamedTuple):
    """An edge as it is stored, whichever way the walk takes it."""

    source: int
    type: int
    target: int


class Walks:
    """Any number of threads may use it at once. A search that would hold too much raises `MemoryError`."""

    def __init__(self, graph: Graph, expression: PathExpression) -> None:
        self._graph, self._expression = graph, expression
        self._safe_length = safe_length(expression)
        self._counted = bind(graph, build_automaton(with_counter(expression)))
        self._most = max(_ENTRIES, 2 * graph.vertex_count * self._counted.state_count)

    def shortest(self, source: int, target: int) -> list[Hop] | None:
        hops = meet(self._relaxed, source, target, self._safe_length, self._most) if self._safe_length >= 0 else False
        if hops is False:
            hops = Tree(self._counted, source, self._most, target).walk_to_goal()
        return None if hops is None else list(map(Hop._make, hops))

    def tree(self, source: int) -> Tree:
        return Tree(self._counted, source, self._most)

    @cached_property
    def _relaxed(self) -> Product:
        expression = relaxed(self._expression)
        return self._counted if expression == self._expression else bind(self._graph, build_automaton(expression))
