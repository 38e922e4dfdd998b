"""Answers on an overlay by the labels of the graph beneath where they still prove the answer, and else by search."""

from __future__ import annotations

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.integers import Integers
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.index.memoized import memoized
from rlc_graphdb.index.reachability import Reachability, reachability_of


class OverlayIndex:
    """`gained` and `lost` tell whether the expression may have walks that it had not beneath, and the reverse."""

    def __init__(self, beneath: LazyIndex, graph: Graph, gained: bool, lost: bool) -> None:
        self._beneath, self._graph = beneath, graph
        self._gained, self._lost = gained, lost
        self._old_vertices = 0 if gained and lost else beneath.reachability.graph.vertex_count

    def reaches(self, source: int, target: int) -> bool:
        if source < self._old_vertices and target < self._old_vertices:
            found = self._beneath.reaches(source, target)
            if not (self._lost if found else self._gained):
                return found
        return self._beneath.landmarks.reaches(self.reachability, source, target)

    def reaches_many(self, sources: Integers, targets: Integers) -> NDArray[np.bool_]:
        answers = np.zeros(len(sources), np.bool_)
        old = np.maximum(sources, targets) < self._old_vertices
        answers[old] = self._beneath.reaches_many(sources[old], targets[old])
        unproved = ~old | np.where(answers, self._lost, self._gained)
        tails, heads = (ends[unproved].astype(np.int64) for ends in (sources, targets))
        answers[unproved] = self._beneath.landmarks.reaches_many(self.reachability, tails, heads)
        return answers

    def targets(self, source: int) -> NDArray[np.int64]:
        return self._lister(source).targets(source)

    def count_targets(self, source: int) -> int:
        return self._lister(source).count_targets(source)

    def _lister(self, source: int) -> LazyIndex | Reachability:
        return self.reachability if self._gained or self._lost or source >= self._old_vertices else self._beneath

    @memoized
    def reachability(self) -> Reachability:
        return reachability_of(self._graph, self._beneath.reachability.expression)
