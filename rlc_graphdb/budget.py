"""One budget of memory for mirrors, statements, hub labels, key maps and plans, and the cache that draws on it.

What was used longest ago goes first. What has just been charged always stays, even if it alone is past the limit.
"""

from __future__ import annotations

import os
import threading
from collections import OrderedDict
from collections.abc import Callable, Hashable
from contextlib import suppress
from functools import partial
from itertools import count
from pathlib import Path
from typing import Generic, NamedTuple, TypeVar

_K = TypeVar("_K", bound=Hashable)
_V = TypeVar("_V")
_CLOCK = count()

_ASSUMED_MEMORY = 2**34


class _Entry(NamedTuple):
    nbytes: int
    drop: Callable[[], object] | None
    is_mirror: bool


class MemoryBudget:
    def __init__(self, limit: int) -> None:
        self.limit = limit
        self.spent = 0
        self._held: OrderedDict[Hashable, _Entry] = OrderedDict()
        self._reserved: dict[Hashable, int] = {}
        self._lock = threading.Lock()

    def charge(self, item: Hashable, nbytes: int, drop: Callable[[], object] | None, is_mirror: bool = False) -> None:
        """Count an item at its new size, and drop others to make room. `drop` may take only an innermost lock.

        Only a mirror drops a mirror, or a plan could cause an export for each statement.
        """
        dropped = []
        with self._lock:
            self._forget(item)
            for other, entry in list(self._held.items()) if self.spent + nbytes > self.limit else ():
                if self.spent + nbytes > self.limit and entry.drop and (is_mirror or not entry.is_mirror):
                    self._forget(other)
                    dropped.append(entry.drop)
            self._held[item] = _Entry(nbytes, drop, is_mirror)
            self.spent += nbytes
        for each in dropped:
            each()

    def reserve(self, item: Hashable, nbytes: int) -> bool:
        """Count what is in use and cannot be dropped, and return whether it fits.

        All such items may drop mirrors to get half of the limit. They get more only where no mirror needs it.
        """
        with self._lock:
            total = sum(self._reserved.values()) - self._reserved.get(item, 0) + nbytes
            if total > self.limit // 2 and total + self._mirror_bytes() > self.limit:
                return False
            self._reserved[item] = nbytes
        self.charge(item, nbytes, None, is_mirror=True)
        return True

    def touch(self, item: Hashable) -> None:
        # Each statement touches several items, and this is atomic without the lock.
        try:
            self._held.move_to_end(item)
        except KeyError:
            return

    def release(self, item: Hashable) -> None:
        with self._lock:
            self._reserved.pop(item, None)
            self._forget(item)

    def _mirror_bytes(self) -> int:
        return sum(entry.nbytes for entry in list(self._held.values()) if entry.is_mirror and entry.drop)

    def _forget(self, item: Hashable) -> None:
        if item in self._held:
            self.spent -= self._held.pop(item).nbytes


class Share:
    """One statement's part of a budget, which is at most half. Calling it reserves a new total, if that fits."""

    __slots__ = ("_budget", "_is_closed", "_is_used", "limit")

    def __init__(self, budget: MemoryBudget) -> None:
        self._budget, self.limit, self._is_used, self._is_closed = budget, budget.limit // 2, False, False

    def __call__(self, nbytes: int) -> bool:
        self._is_used = True
        is_granted = nbytes <= self.limit and self._budget.reserve(self, nbytes)
        # A cancelled search may still be running in its thread.
        if self._is_closed:
            self._budget.release(self)
        return is_granted

    def close(self) -> None:
        self._is_closed = True
        if self._is_used:
            self._budget.release(self)


class _Cached(Generic[_V]):
    __slots__ = ("used", "value")

    def __init__(self, value: _V) -> None:
        self.value, self.used = value, next(_CLOCK)


class Cache(Generic[_K, _V]):
    """At most `most` values, each of which the budget may drop. It takes no lock, so two threads may both miss."""

    def __init__(
        self, most: int, budget: MemoryBudget | None = None, on_drop: Callable[[], object] | None = None
    ) -> None:
        self._most, self._budget, self._on_drop = most, budget, on_drop
        self._held: dict[_K, _Cached[_V]] = {}

    def __len__(self) -> int:
        return len(self._held)

    @property
    def is_counted(self) -> bool:
        return self._budget is not None

    def get(self, key: _K) -> _V | None:
        if (cached := self._held.get(key)) is None:
            return None
        cached.used = next(_CLOCK)
        if budget := self._budget:
            budget.touch(cached)
        return cached.value

    def put(self, key: _K, value: _V, nbytes: int = 0) -> _V:
        """Return the value that is held, which is another thread's if that came first."""
        if len(self._held) >= self._most:
            # Several go at once, which spreads the cost of the sort.
            for oldest, _ in sorted(self._held.copy().items(), key=lambda item: item[1].used)[: 1 + self._most // 8]:
                self.remove(oldest)
        held = self._held.setdefault(key, _Cached(value)).value
        self.resize(key, nbytes)
        return held

    def replace(self, key: _K, value: _V, nbytes: int = 0) -> _V:
        self.remove(key)
        self.put(key, value, nbytes)
        return value

    def resize(self, key: _K, nbytes: int) -> None:
        if (budget := self._budget) and (cached := self._held.get(key)):
            # The budget must not lead back here: a cycle would keep the values until Python's next full collection.
            budget.charge(cached, nbytes, partial(_drop, self._held, key, self._on_drop))
            if self._budget is None:
                budget.release(cached)

    def remove(self, key: _K) -> None:
        if (cached := _drop(self._held, key, self._on_drop)) and (budget := self._budget):
            budget.release(cached)

    def items(self) -> list[tuple[_K, _V]]:
        return [(key, cached.value) for key, cached in self._held.copy().items()]

    def leave_budget(self) -> None:
        """Whoever holds the cache may go on using it, but it is no longer counted."""
        if budget := self._budget:
            self._budget = None
            for cached in self._held.copy().values():
                budget.release(cached)


def _drop(held: dict[_K, _Cached[_V]], key: _K, on_drop: Callable[[], object] | None) -> _Cached[_V] | None:
    if (cached := held.pop(key, None)) and on_drop:
        on_drop()
    return cached


def default_memory_budget() -> int:
    """For an index of all minimum repeats: a quarter of the memory, as its build takes three times its size."""
    limits = []
    with suppress(AttributeError, ValueError, OSError):
        limits.append(os.sysconf("SC_PHYS_PAGES") * os.sysconf("SC_PAGE_SIZE"))
    with suppress(ValueError, OSError):
        limits.append(int(Path("/sys/fs/cgroup/memory.max").read_text()))
    return min(limits, default=_ASSUMED_MEMORY) // 4
