"""Shortest walks for one path expression on one graph."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from functools import cached_property
from typing import TYPE_CHECKING, Literal

from rlc_graphdb.index.binding import bind
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.trees import Hop, Tree
from rlc_native.automaton import build_automaton
from rlc_native.counting import relaxed, safe_length, with_counter
from rlc_native.expression import PathExpression
from rlc_native.product import Product
from rlc_native.walks import meet, seek

if TYPE_CHECKING:
    from rlc_native.walks import Stride

__all__ = ["Hop", "Walks", "hops_of"]

# A search may always hold this many entries, of about 30 bytes, and more on a graph that is larger.
_ENTRIES = 2**24


def hops_of(strides: Iterable[Stride]) -> list[Hop]:
    return [Hop.of(start, via, end) for start, _, via, end, _ in strides]


class Walks:
    """Any number of threads may use it at once. A search that would hold too much raises `MemoryError`."""

    def __init__(self, graph: Graph, expression: PathExpression) -> None:
        self.graph, self._expression = graph, expression
        self.safe_length = safe_length(expression)
        """Up to this length, the large bounds of the expression make no difference."""
        self._counted = bind(graph, build_automaton(with_counter(expression)))
        self._most = max(_ENTRIES, 2 * graph.vertex_count * self._counted.state_count)

    def shortest(self, source: int, target: int) -> list[Hop] | None:
        strides = self.avoiding(source, target, ())
        if strides is False:
            strides = seek(self._counted, source, target, self._most)
        return None if strides is None else hops_of(strides)

    def avoiding(self, source: int, target: int, bans: Iterable[Stride]) -> list[Stride] | Literal[False] | None:
        """A shortest walk with none of these strides, None if there is none, or False if it is past the safe length."""
        return self.safe_length >= 0 and meet(self._relaxed, source, target, self.safe_length, self._most, bans)

    def tree(self, sources: Sequence[int]) -> Tree:
        return Tree(self._counted, sources, self._most)

    @cached_property
    def _relaxed(self) -> Product:
        expression = relaxed(self._expression)
        return self._counted if expression == self._expression else bind(self.graph, build_automaton(expression))
