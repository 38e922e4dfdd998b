"""All that an index keeps for one expression."""

from __future__ import annotations

from collections.abc import Callable

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.integers import Integers
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.index.memoized import memoized
from rlc_graphdb.index.paper import PaperIndex
from rlc_graphdb.index.repeat_index import RepeatIndex
from rlc_graphdb.index.walks import Walks
from rlc_native.pairs import PairKernel


class Entry(LazyIndex):
    """Where an index of all minimum repeats covers the expression, that answers for pairs."""

    _covering: PairKernel | None = None

    def consult(self, *indexes: RepeatIndex | PaperIndex | None) -> None:
        lookups = (index.lookup_for(self.reachability.expression) for index in indexes if index)
        self._covering = next(filter(None, lookups), None)

    @property
    def shortcut(self) -> PairKernel | Callable[[int, int], bool] | None:
        """What answers for a pair once there is nothing left to build."""
        return self._covering or (self.reachability.shortcut if self.reachability.prepared else None)

    @memoized
    def walks(self) -> Walks:
        return Walks(self.reachability.graph, self.reachability.expression)

    def reaches(self, source: int, target: int) -> bool:
        if covering := self._covering:
            return covering.reaches(source, target)
        return super().reaches(source, target)

    def reaches_many(self, sources: Integers, targets: Integers) -> NDArray[np.bool_]:
        if covering := self._covering:
            tails, heads = np.ascontiguousarray(sources, np.int64), np.ascontiguousarray(targets, np.int64)
            return covering.reaches_many(tails, heads)
        return super().reaches_many(sources, targets)
