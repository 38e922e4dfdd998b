"""The indexes of one graph, within the budget."""

from __future__ import annotations

import threading
from collections.abc import Callable
from functools import partial
from weakref import WeakMethod

from rlc_graphdb.index import Graph, Reachability
from rlc_graphdb.index.counted import reachability_of
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.sync.budget import Budget
from rlc_native.expression import PathExpression
from rlc_native.layout import IndexArrays

_MOST_EXPRESSIONS = 256


class Shelf:
    """`changed` is called when labels have been built."""

    def __init__(self, graph: Graph, mirror_bytes: int, budget: Budget, changed: Callable[[], None]) -> None:
        self.graph = graph
        self._budget, self._room, self._changed = budget, max(0, budget.limit - mirror_bytes) * 3 // 4, changed
        self._indexes: dict[PathExpression, LazyIndex] = {}
        self._builder = threading.Semaphore()
        self.is_cleared = False
        # A cycle would keep a replaced graph and its labels until Python's next full collection, which may be far off.
        built = WeakMethod(self._built)
        self._on_built: Callable[[LazyIndex], object] = lambda index: (method := built()) and method(index)

    def index(self, expression: PathExpression, arrays: IndexArrays | None = None) -> LazyIndex:
        if (index := self._indexes.get(expression)) is not None:
            self._budget.touch(index)
            return index
        if len(self._indexes) >= _MOST_EXPRESSIONS:
            self._drop(next(iter(self._indexes.copy())))
        made = LazyIndex(reachability_of(self.graph, expression, arrays), self._builder, self._room, self._on_built)
        index = self._indexes.setdefault(expression, made)
        self._charge(index)
        return index

    def has_labels(self, expression: PathExpression) -> bool:
        """Whether labels answer, and no count of rounds."""
        index = self._indexes.get(expression)
        return index is not None and index.reachability.prepared and type(index.reachability) is Reachability

    def labels(self) -> dict[PathExpression, IndexArrays]:
        held = self._indexes.copy().items()
        return {expression: arrays for expression, index in held if (arrays := index.reachability.arrays) is not None}

    def guided(self) -> list[PathExpression]:
        """The expressions whose searches of overlays have paid for hub trees."""
        return [expression for expression, index in self._indexes.copy().items() if index.landmarks.is_wanted]

    def landmarks(self, expressions: list[PathExpression]) -> None:
        for index in map(self.index, expressions):
            if index.landmarks.build(self._room - index.reachability.nbytes):
                self._charge(index)

    def clear(self) -> None:
        """Statements under way may go on using the shelf, but it is no longer counted."""
        self.is_cleared = True
        for index in self._indexes.copy().values():
            self._budget.release(index)

    def _built(self, index: LazyIndex) -> None:
        if self._indexes.get(index.reachability.expression) is index:
            self._charge(index)
            self._changed()

    def _charge(self, index: LazyIndex) -> None:
        reachability = index.reachability
        nbytes = min(self._room, reachability.nbytes + reachability.scratch_bytes + index.landmarks.nbytes)
        self._budget.charge(index, nbytes, partial(self._indexes.pop, reachability.expression, None))
        if self.is_cleared:
            self._budget.release(index)

    def _drop(self, expression: PathExpression) -> None:
        self._budget.release(self._indexes.pop(expression, None))
