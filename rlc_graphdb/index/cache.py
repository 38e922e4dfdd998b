"""Keeps the indexes of the expressions that have been asked of one graph, within a budget of memory."""

from __future__ import annotations

import threading
from collections.abc import Callable
from typing import Generic, TypeVar
from weakref import WeakMethod

from rlc_graphdb.budget import Cache
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.index.reachability import Reachability, reachability_of
from rlc_native.expression import PathExpression
from rlc_native.layout import IndexArrays

_Index = TypeVar("_Index", bound=LazyIndex)


class IndexCache(Generic[_Index]):
    """One index may take `room` bytes. `on_built` is called when one has got hub labels."""

    def __init__(
        self,
        kind: type[_Index],
        graph: Graph,
        indexes: Cache[PathExpression, _Index],
        room: int | None = None,
        on_built: Callable[[], object] | None = None,
    ) -> None:
        self.graph, self.held = graph, indexes
        self._kind, self._room, self._on_built = kind, room, on_built
        self._builder = threading.Semaphore()
        # A cycle would keep a replaced graph and its labels until Python's next full collection, which may be far off.
        grown = WeakMethod(self._note_growth)
        self._on_grown: Callable[[LazyIndex], object] = lambda index: (method := grown()) and method(index)

    def index(self, expression: PathExpression, arrays: IndexArrays | None = None) -> _Index:
        if (index := self.held.get(expression)) is not None:
            return index
        index = self._kind(reachability_of(self.graph, expression, arrays), self._builder, self._room, self._on_grown)
        return self.held.put(expression, index, self._size_of(index))

    def has_hub_labels(self, expression: PathExpression) -> bool:
        """Whether they settle every pair alone, with no search and no count of rounds."""
        index = self.held.get(expression)
        return index is not None and index.reachability.is_complete and type(index.reachability) is Reachability

    def hub_labels(self) -> dict[PathExpression, IndexArrays]:
        held = self.held.items()
        return {expression: arrays for expression, index in held if (arrays := index.reachability.arrays) is not None}

    def wanting_landmarks(self) -> list[PathExpression]:
        """Return the expressions whose searches of overlays have paid for landmarks."""
        return [expression for expression, index in self.held.items() if index.landmarks.is_wanted]

    def build_landmarks(self, expressions: list[PathExpression]) -> None:
        for index in map(self.index, expressions):
            if index.landmarks.build((self._room or 0) - index.reachability.nbytes):
                self._note_growth(index)

    def _note_growth(self, index: LazyIndex) -> None:
        if self.held.get(index.reachability.expression) is index:
            self.held.resize(index.reachability.expression, self._size_of(index))
            if self._on_built and index.reachability.prepared:
                self._on_built()

    def _size_of(self, index: LazyIndex) -> int:
        nbytes = index.reachability.nbytes + index.reachability.scratch_bytes + index.landmarks.nbytes
        return nbytes if self._room is None else min(self._room, nbytes)
