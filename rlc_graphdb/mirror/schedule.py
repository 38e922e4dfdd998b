"""When a refresher's one background thread refreshes, and when it does its chores."""

from __future__ import annotations

import threading
from collections import deque
from collections.abc import Callable
from concurrent.futures import Future
from enum import Enum, auto
from time import monotonic

from rlc_graphdb.mirror.mirror import Needs

# A pause is a multiple of a recent refresh's time, so that refreshes take a bounded share of the server's.
_IDLE_PAUSE = 4
_LONGEST_PAUSE = 16
_LEAST_IDLE_SECONDS = 0.1
_HOPELESS_FAILURES = 3
_CHORE_SECONDS = 1.0
# A few slow refreshes, on a server that is stopping or has just started, must not keep the index away.
# So the quickest of the last few counts, and until there are that many, the pauses are the least.
_REMEMBERED_REFRESHES = 3


class Outcome(Enum):
    DONE = auto()
    OVERTAKEN = auto()
    """It gave a mirror, but the database has been written to since it began."""
    FAILED = auto()


class Schedule:
    """Neither `refresh` nor `maintain` may raise. `maintain` tells whether it has more to do."""

    def __init__(
        self, refresh: Callable[[list[Needs]], Outcome], maintain: Callable[[], bool], closing: threading.Event
    ) -> None:
        self._refresh, self._maintain, self._closing = refresh, maintain, closing
        self.is_busy = False
        """Whether writes overtook the last refresh."""
        self._failures = self._wasted = 0
        self._ended = 0.0
        self._durations = deque([0.0], _REMEMBERED_REFRESHES)
        self._lock = threading.Condition()
        self._running = self._awaited = self._has_chores = False
        self._wanted: list[Needs] = []
        self._next: Future[None] = Future()
        self._under_way: tuple[list[Needs], float, Future[None]] | None = None

    @property
    def is_failing(self) -> bool:
        return self._failures >= _HOPELESS_FAILURES

    @property
    def expected_seconds(self) -> float:
        """About how long a statement would wait for a refresh."""
        return self._durations[-1] * (1 + self.is_busy) or float("inf")

    def ask(self, needs: Needs, awaited: bool, since: float = 0.0) -> Future[None]:
        """Return the end, good or bad, of a refresh that covers the needs and begins after `since`. It is shared."""
        with self._lock:
            if self._under_way:
                wanted, began, done = self._under_way
                if began > since and any(each.covers(needs) for each in wanted):
                    return done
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
                    self._under_way = self._wanted, monotonic(), self._next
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
        wanted, began, done = self._under_way
        outcome = self._refresh(wanted)
        with self._lock:
            self._failures = self._failures + 1 if outcome is Outcome.FAILED else 0
            self._wasted += 1
            self.is_busy = outcome is not Outcome.DONE
            self._under_way, self._ended = None, monotonic()
            self._durations.append(self._ended - began)
        done.set_result(None)

    def _maintain_now(self) -> None:
        if self._maintain():
            self.add_chores()

    def _pause(self) -> float:
        took = min(self._durations)
        if self._awaited:
            seconds = took * min(2 ** min(self._failures, 10) // 2 or self.is_busy, _LONGEST_PAUSE)
        else:
            growth = min(max(1, self._wasted), _LONGEST_PAUSE // _IDLE_PAUSE)
            seconds = max(took * _IDLE_PAUSE, _LEAST_IDLE_SECONDS) * growth
        return self._ended + seconds - monotonic()
