"""One budget of memory for mirrors, labels, hints and plans. What was used longest ago goes first."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from typing import NamedTuple


class _Entry(NamedTuple):
    nbytes: int
    drop: Callable[[], object]
    is_mirror: bool


class Budget:
    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.spent = 0
        self._held: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._lock = threading.Lock()

    def charge(self, item: Hashable, nbytes: int, drop: Callable[[], object], is_mirror: bool = False) -> None:
        """Count an item at its new size, and drop others to make room. `drop` must take no lock but ours.

        Only a mirror drops a mirror, or a plan could cause an export for each statement.
        """
        dropped = []
        with self._lock:
            self._forget(item)
            for other, entry in list(self._held.items()) if self.spent + nbytes > self.limit else ():
                if self.spent + nbytes > self.limit and (is_mirror or not entry.is_mirror):
                    self._forget(other)
                    dropped.append(entry.drop)
            self._held[item] = _Entry(nbytes, drop, is_mirror)
            self.spent += nbytes
        for each in dropped:
            each()

    def touch(self, item: Hashable) -> None:
        # Each statement touches several items, and this is atomic without the lock.
        try:
            self._held.move_to_end(item)
        except KeyError:
            return

    def release(self, item: Hashable) -> None:
        with self._lock:
            self._forget(item)

    def _forget(self, item: Hashable) -> None:
        if item in self._held:
            self.spent -= self._held.pop(item).nbytes
