"""One budget of memory for mirrors, labels, hints and plans. What was used longest ago goes first."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable


class Budget:
    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.spent = 0
        self._held: OrderedDict[Hashable, tuple[int, Callable[[], object]]] = OrderedDict()
        self._lock = threading.Lock()

    def charge(self, item: Hashable, nbytes: int, drop: Callable[[], object]) -> None:
        """Count an item at its new size, and drop others to make room. `drop` must take no lock."""
        dropped = []
        with self._lock:
            self._forget(item)
            while self._held and self.spent + nbytes > self.limit:
                size, drop_oldest = self._held.popitem(last=False)[1]
                self.spent -= size
                dropped.append(drop_oldest)
            self._held[item] = nbytes, drop
            self.spent += nbytes
        for each in dropped:
            each()

    def touch(self, item: Hashable) -> None:
        with self._lock:
            if item in self._held:
                self._held.move_to_end(item)

    def release(self, item: Hashable) -> None:
        with self._lock:
            self._forget(item)

    def _forget(self, item: Hashable) -> None:
        if item in self._held:
            self.spent -= self._held.pop(item)[0]
