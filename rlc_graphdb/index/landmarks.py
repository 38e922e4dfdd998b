"""Spares searches of a changing graph by hub trees, once those searches have cost as much as the trees would.

Hub labels still give each yes after inserts, and each no after deletes. They prove nothing once edges have both come
and gone. Two breadth-first trees are then built, to and from a landmark, the busiest node of the product graph. They
suggest a walk for most linked pairs, and only that walk's steps are checked in the overlay.
"""

from __future__ import annotations

from time import perf_counter

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.reachability import Reachability
from rlc_native.counting import large_repeats
from rlc_native.hubtrees import HubTrees

_BYTES_PER_NODE = 8


class Landmarks:
    """For one expression on the overlays of one graph. `beneath` is that expression on that graph."""

    def __init__(self, beneath: Reachability, cost: float) -> None:
        self._beneath, self._cost = beneath, cost
        self._trees: HubTrees | None = None
        self._spent = 0.0

    @property
    def is_wanted(self) -> bool:
        return self._spent >= self._cost

    @property
    def nbytes(self) -> int:
        return self._size if self._trees else 0

    def build(self, room: int) -> bool:
        """Tell whether trees were built now. The product of an expression with large bounds does not count rounds."""
        self._spent = max(self._spent, self._cost)
        if self._trees or any(large_repeats(self._beneath.expression)) or not 0 < self._size <= min(room, 2**32):
            return False
        self._trees = HubTrees(self._beneath.product)
        return True

    def reaches(self, search: Reachability, source: int, target: int) -> bool:
        if self._trees:
            return self._trees.vouch(search.product, source, target) or search.reaches(source, target)
        started = perf_counter()
        found = search.reaches(source, target)
        self._spent += perf_counter() - started
        return found

    def reaches_many(
        self, search: Reachability, sources: NDArray[np.int64], targets: NDArray[np.int64]
    ) -> NDArray[np.bool_]:
        started, trees = perf_counter(), self._trees
        answers = trees.vouch_many(search.product, sources, targets) if trees else np.zeros(len(sources), np.bool_)
        rest = ~answers
        answers[rest] = search.reaches_many(sources[rest], targets[rest])
        self._spent += perf_counter() - started
        return answers

    @property
    def _size(self) -> int:
        product = self._beneath.product
        return _BYTES_PER_NODE * product.vertex_count * product.state_count
