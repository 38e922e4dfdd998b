"""All that an index keeps for one expression."""

from __future__ import annotations

from collections.abc import Callable
from functools import cached_property

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.integers import Integers
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.index.paper import PaperIndex
from rlc_graphdb.index.walks import Walks
from rlc_native.pairs import PairKernel


class Entry(LazyIndex):
    """Where the paper's index covers the expression, that answers for pairs."""

    _covering: tuple[PaperIndex, int] | None = None

    def consult(self, paper: PaperIndex | None) -> None:
        kernel = None if paper is None else paper.kernel_of(self.reachability.expression)
        self._covering = None if paper is None or kernel is None else (paper, kernel)

    @property
    def shortcut(self) -> PairKernel | Callable[[int, int], bool] | None:
        """What answers for a pair once there is nothing left to build."""
        if self._covering:
            return self.reaches
        return self.reachability.shortcut if self.reachability.prepared else None

    @cached_property
    def walks(self) -> Walks:
        return Walks(self.reachability.graph, self.reachability.expression)

    def reaches(self, source: int, target: int) -> bool:
        if covering := self._covering:
            return covering[0].reaches(source, target, covering[1])
        return super().reaches(source, target)

    def reaches_many(self, sources: Integers, targets: Integers) -> NDArray[np.bool_]:
        if covering := self._covering:
            tails, heads = np.ascontiguousarray(sources, np.int64), np.ascontiguousarray(targets, np.int64)
            return covering[0].reaches_many(tails, heads, covering[1])
        return super().reaches_many(sources, targets)
