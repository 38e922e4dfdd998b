"""When a refresher's one background thread refreshes, and when it does its chores.

Without the feed, a mirror is current for as long as Neo4j's bookmark stays the same. A refresh compares a checksum of
each type and label, and exports those that differ. Between refreshes we pause for 4 to 16 times as long as they take.
If a refresh served no statement, the next waits until the database has been quiet for twice the time of a scan.

We find the feed's plugin within ten seconds of a write. While a mirror is in use, we also read the feed once a second.
"""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from time import monotonic

from rlc_graphdb.mirror.mirror import Needs

# A pause is a multiple of a recent refresh's time, so that refreshes take a bounded share of the server's.
_IDLE_PAUSE = 4
_LONGEST_PAUSE = 16
_LEAST_IDLE_SECONDS = 0.1
_CHORE_SECONDS = 1.0
# A few slow refreshes, on a server that is stopping or has just started, must not keep the index away.
# So the quickest of the last few counts, and until there are that many, the pauses are the least.
_REMEMBERED_REFRESHES = 3


class Schedule:
    """Neither `refresh` nor `maintain` may raise. `maintain` tells whether it has more to do.

    `refresh` is told whether a statement waits for it, or the last one has served any. It tells whether it
    gave a mirror that no write has overtaken.
    """

    def __init__(
        self, refresh: Callable[[list[Needs], bool], bool], maintain: Callable[[], bool], closing: threading.Event
    ) -> None:
        self._refresh, self._maintain, self._closing = refresh, maintain, closing
        self.is_busy = False
        """Whether writes overtook the last refresh."""
        self._wasted = 0
        self._ended = 0.0
        self._durations = deque([0.0], _REMEMBERED_REFRESHES)
        self._lock = threading.Condition()
        self._running = self._awaited = self._has_chores = False
        self._wanted: list[Needs] = []
        self._next: Future[None] = Future()
        self._under_way: tuple[list[Needs], bool, Future[None]] | None = None

    def ask(self, needs: Needs, awaited: bool) -> Future[None]:
        """Return the end, good or bad, of a refresh that covers the needs. It is shared."""
        with self._lock:
            if self._under_way and any(each.covers(needs) for each in self._under_way[0]):
                return self._under_way[2]
            if needs not in self._wanted:
                self._wanted.append(needs)
            self._awaited |= awaited
            self._start()
            return self._next

    def add_chores(self) -> None:
        with self._lock:
            self._has_chores = True
            self._start()

    def note_use(self) -> None:
        """The mirror has answered a statement, so refreshes are not wasted."""
        self._wasted = 0

    def wake(self) -> None:
        """Have a pause notice that the server's pool is closing."""
        with self._lock:
            self._lock.notify()

    def _start(self) -> None:
        if not self._running:
            threading.Thread(target=self._run, name="rlc-export", daemon=True).start()
            self._running = True
        self._lock.notify()

    def _run(self) -> None:
        while task := self._next_task():
            task()

    def _next_task(self) -> Callable[[], None] | None:
        chores_due = monotonic() + _CHORE_SECONDS
        with self._lock:
            while self._wanted or (self._has_chores and not self._closing.is_set()):
                pause = self._pause() if self._wanted else _CHORE_SECONDS
                if self._wanted and (pause <= 0 or self._closing.is_set()):
                    self._under_way = self._wanted, self._awaited or not self._wasted, self._next
                    self._wanted, self._next, self._awaited = [], Future(), False
                    return self._refresh_now
                if self._has_chores and monotonic() >= chores_due:
                    self._has_chores = False
                    return self._maintain_now
                self._lock.wait(min(pause, chores_due - monotonic()) if self._has_chores else pause)
            self._running = False
        return None

    def _refresh_now(self) -> None:
        assert self._under_way
        (wanted, is_useful, done), began = self._under_way, monotonic()
        is_current = self._refresh(wanted, is_useful)
        with self._lock:
            self._wasted += 1
            self.is_busy = not is_current
            self._under_way, self._ended = None, monotonic()
            self._durations.append(self._ended - began)
        done.set_result(None)

    def _maintain_now(self) -> None:
        if self._maintain():
            self.add_chores()

    def _pause(self) -> float:
        growth = min(max(1, self._wasted), _LONGEST_PAUSE // _IDLE_PAUSE)
        seconds = 0 if self._awaited else max(min(self._durations) * _IDLE_PAUSE, _LEAST_IDLE_SECONDS) * growth
        return self._ended + seconds - monotonic()
