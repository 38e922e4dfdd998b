"""Reachability for expressions with large bounds, such as `a{1,500}`."""

from __future__ import annotations

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.pacing import each_row, paced
from rlc_graphdb.index.reachability import Reachability
from rlc_graphdb.index.walks import Walks
from rlc_native.counting import large_repeats, relaxed, without_idle_bounds
from rlc_native.expression import PathExpression, reverse
from rlc_native.layout import IndexArrays


def reachability_of(graph: Graph, expression: PathExpression, arrays: IndexArrays | None = None) -> Reachability:
    """`arrays` are labels that were built before."""
    if not any(large_repeats(expression)):
        return Reachability(graph, expression, arrays)
    if any(large_repeats(without_idle_bounds(expression, graph.vertex_count))):
        reachability: Reachability = CountedReachability(graph, expression)
    else:
        reachability = Reachability(graph, relaxed(expression))
        # On an overlay with more vertices the bounds may matter again.
        reachability.expression = expression
    if arrays is not None:
        reachability.adopt(arrays)
    return reachability


class CountedReachability(Reachability):
    """The labels are those of the expression without its large bounds. They can say no, and a search says the rest."""

    def __init__(self, graph: Graph, expression: PathExpression) -> None:
        super().__init__(graph, relaxed(expression))
        self.expression = expression
        self._forward, self._backward = Walks(graph, expression), Walks(graph, reverse(expression))

    def reaches(self, source: int, target: int) -> bool:
        if (self.prepared or not 0 <= target < self.graph.vertex_count) and not super().reaches(source, target):
            return False
        return self._forward.links(source, target)

    def reaches_many(self, sources: ArrayLike, targets: ArrayLike) -> NDArray[np.bool_]:
        answers = super().reaches_many(sources, targets)
        pairs = np.stack([np.asarray(ends, np.int64)[answers] for ends in (sources, targets)], axis=1)
        answers[answers] = [self._forward.links(*pair) for pair in paced(each_row(pairs))]
        return answers

    def targets(self, source: int) -> NDArray[np.int64]:
        return self._forward.tree([source]).ends

    def sources(self, target: int) -> NDArray[np.int64]:
        return self._backward.tree([target]).ends

    def count_targets(self, source: int) -> int:
        return len(self.targets(source))

    def count_sources(self, target: int) -> int:
        return len(self.sources(target))
