"""Tells which vertices reach which, for one path expression on one graph.

Until the hub labels exist, a search of the product graph answers, from both ends for a pair. The finished labels
replace it in one assignment. `rlc_native.lookup` then makes these tests, and the first that decides ends the question.

1. No, if a bit says that no matching walk leaves the source, or that none enters the target. Yes, if two more bits
   say that the top hub has a cycle and lies between them.
2. If both ends are in one component, yes if that has a cycle, and otherwise no.
3. No, if the target's component comes earlier in topological order.
4. Yes, if the masks share a hub, or the target lies in a run of components that the source is known to reach.
5. No, if the source's level is not above the target's, or the masks rule a walk out.
6. Yes, if the labels share a hub. They are joined with AVX2 where the processor has it, and else by a plain merge.
7. No, if either end is a finished hub. All are, if the work budget sufficed.
8. A search of the components from both ends decides. It skips finished hubs.

On a large graph a yes waits for memory twice in a row. A batch can overlap those waits, and one call cannot.
A second core takes half of a batch of 200,000 pairs or more.

An expression keeps scratch memory for at most eight searches, and only one of those keeps queues of more than 64 kB.
"""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.index.binding import bind
from rlc_graphdb.index.construction import Progress, build_index
from rlc_graphdb.index.cores import LEAST_SHARED, side_by_side
from rlc_graphdb.index.far_ends import FarEnds
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.integers import as_integers
from rlc_graphdb.index.memoized import memoized
from rlc_graphdb.index.pacing import each_row, paced
from rlc_graphdb.index.walks import Walks
from rlc_native.automaton import build_automaton
from rlc_native.budget import current
from rlc_native.counting import large_repeats, relaxed, without_idle_bounds
from rlc_native.expression import PathExpression, reverse
from rlc_native.layout import IndexArrays, size_in_bytes
from rlc_native.lookup import LabelLookup
from rlc_native.pairs import PairKernel
from rlc_native.product import Product
from rlc_native.search import ProductSearch

# About what a search keeps between questions for each node of the product.
_SCRATCH_BYTES = 8
_WAIT_SECONDS = 0.02


class _Prepared:
    """These kernels answer from one set of arrays."""

    def __init__(self, arrays: IndexArrays) -> None:
        self.arrays = arrays
        self.nbytes = size_in_bytes(arrays)
        self.pairs = LabelLookup(arrays.condensation, arrays.labels, arrays.accepts_empty)
        self.far_ends = (FarEnds(arrays, backward=False), FarEnds(arrays, backward=True))


class Reachability:
    """Answers for walks, by search until `prepare` has built labels. Any number of threads may use it at once."""

    def __init__(self, graph: Graph, expression: PathExpression, arrays: IndexArrays | None = None) -> None:
        """With `arrays`, as for `adopt`, pairs are answered without reading the graph."""
        self.graph = graph
        self.expression = expression
        # Set once, whole, so questions take no lock.
        self._prepared: _Prepared | None = None
        self._preparing = threading.Lock()
        if arrays is None:
            # Bound now, so that an expression that is too large is refused at once.
            _ = self.product
        else:
            self.adopt(arrays)

    def prepare(
        self, work_budget: int | None = None, *, progress: Progress | None = None, memory_budget: int | None = None
    ) -> None:
        """Build the labels, unless they exist. Search answers meanwhile, and also if this fails.

        `work_budget` counts the edges and label entries read while labelling, and by default grows linearly with the
        graph. Answers are the same under any budget. If no labels fit in `memory_budget` bytes, none are kept.
        """
        if work_budget is not None and work_budget < 0:
            raise ValueError(f"The work budget must be at least 0, not {work_budget}")
        while not self._preparing.acquire(timeout=_WAIT_SECONDS):
            current().check()
        try:
            if self._prepared is None:
                arrays = build_index(self.product, work_budget, progress, memory_budget)
                if arrays is not None:
                    self.adopt(arrays)
        finally:
            self._preparing.release()

    def adopt(self, arrays: IndexArrays) -> None:
        """Answer from the `arrays` of an equal expression on an equal graph. They are trusted, and not copied."""
        self._prepared = _Prepared(arrays)

    @property
    def arrays(self) -> IndexArrays | None:
        return self._prepared.arrays if self._prepared else None

    @property
    def shortcut(self) -> PairKernel | Callable[[int, int], bool]:
        """This is the kernel that `reaches` asks for now, unless a subclass has more to say."""
        return self._pairs if type(self).reaches is Reachability.reaches else self.reaches

    @property
    def prepared(self) -> bool:
        return self._prepared is not None

    @property
    def is_complete(self) -> bool:
        """Whether there are labels, and they leave no pair to a search."""
        return self._prepared is not None and self._prepared.pairs.complete

    @property
    def nbytes(self) -> int:
        """The automaton and the labels take this many bytes, without the graph."""
        return self.product.nbytes + (self._prepared.nbytes if self._prepared else 0)

    @property
    def scratch_bytes(self) -> int:
        """Searches keep about this many bytes between questions."""
        return _SCRATCH_BYTES * self.graph.vertex_count * self.product.state_count if "_search" in vars(self) else 0

    def reaches(self, source: int, target: int) -> bool:
        return self._pairs.reaches(source, target)

    def reaches_many(self, sources: ArrayLike, targets: ArrayLike) -> NDArray[np.bool_]:
        """Tell for each i whether `sources[i]` reaches `targets[i]`."""
        ask = self._pairs.reaches_many
        tails = np.ascontiguousarray(as_integers(sources, "sources"), np.int64)
        heads = np.ascontiguousarray(as_integers(targets, "targets"), np.int64)
        half = len(tails) // 2
        if half < LEAST_SHARED or len(tails) != len(heads):
            return ask(tails, heads)
        return np.concatenate(
            side_by_side(lambda: ask(tails[:half], heads[:half]), lambda: ask(tails[half:], heads[half:]), half)
        )

    def targets(self, source: int) -> NDArray[np.int64]:
        """Return the vertices that `source` reaches, ascending."""
        return self._far_ends(source, backward=False)

    def sources(self, target: int) -> NDArray[np.int64]:
        """Return the vertices that reach `target`, ascending."""
        return self._far_ends(target, backward=True)

    def count_targets(self, source: int) -> int:
        """Count the vertices that `source` reaches."""
        return self._count_far_ends(source, backward=False)

    def count_sources(self, target: int) -> int:
        """Count the vertices that reach `target`."""
        return self._count_far_ends(target, backward=True)

    def __getstate__(self) -> dict[str, Any]:
        return {name: value for name, value in vars(self).items() if name != "_preparing"}

    def __setstate__(self, state: dict[str, Any]) -> None:
        vars(self).update(state, _preparing=threading.Lock())

    @memoized
    def product(self) -> Product:
        return bind(self.graph, build_automaton(self.expression))

    @memoized
    def _search(self) -> ProductSearch:
        return ProductSearch(self.product)

    @property
    def _pairs(self) -> PairKernel:
        return self._prepared.pairs if self._prepared else self._search

    def _far_ends(self, vertex: int, backward: bool) -> NDArray[np.int64]:
        if self._prepared is None:
            return self._search.far_ends(vertex, backward)
        return self._prepared.far_ends[backward].listed(self._search.checked(vertex))

    def _count_far_ends(self, vertex: int, backward: bool) -> int:
        if self._prepared is None:
            return len(self._search.far_ends(vertex, backward))
        return self._prepared.far_ends[backward].count(self._search.checked(vertex))


def reachability_of(graph: Graph, expression: PathExpression, arrays: IndexArrays | None = None) -> Reachability:
    """Return the index that suits the expression's bounds. `arrays` are labels that were built before."""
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
    """This index is for large bounds, such as `a{1,500}`. Labels built without them say no, and a search the rest."""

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

    def _far_ends(self, vertex: int, backward: bool) -> NDArray[np.int64]:
        return (self._backward if backward else self._forward).tree([vertex]).ends

    def _count_far_ends(self, vertex: int, backward: bool) -> int:
        return len(self._far_ends(vertex, backward))
