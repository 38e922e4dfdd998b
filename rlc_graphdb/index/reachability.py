"""Reachability for one path expression on one graph."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.index.binding import bind
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.integers import as_integers
from rlc_native.automaton import build_automaton
from rlc_native.expression import PathExpression
from rlc_native.pairs import PairKernel
from rlc_native.search import ProductSearch


class Reachability:
    """Answers for walks, by search until `prepare` has built labels. Any number of threads may use it at once."""

    def __init__(self, graph: Graph, expression: PathExpression) -> None:
        self.graph = graph
        self.expression = expression
        self._product = bind(graph, build_automaton(expression))
        self._search = ProductSearch(self._product)
        self._pairs: PairKernel = self._search

    def prepare(self, work_budget: int | None = None) -> None:
        """Search answers every question so far."""

    @property
    def prepared(self) -> bool:
        return self._pairs is not self._search

    @property
    def nbytes(self) -> int:
        return self._product.nbytes

    def reaches(self, source: int, target: int) -> bool:
        return self._pairs.reaches(source, target)

    def reaches_many(self, sources: ArrayLike, targets: ArrayLike) -> NDArray[np.bool_]:
        """For each i, whether `sources[i]` reaches `targets[i]`."""
        return self._pairs.reaches_many(
            np.ascontiguousarray(as_integers(sources, "sources"), np.int64),
            np.ascontiguousarray(as_integers(targets, "targets"), np.int64),
        )

    def targets(self, source: int) -> NDArray[np.int64]:
        """The vertices that `source` reaches, ascending."""
        return self._search.far_ends(source, False)

    def sources(self, target: int) -> NDArray[np.int64]:
        """The vertices that reach `target`, ascending."""
        return self._search.far_ends(target, True)
