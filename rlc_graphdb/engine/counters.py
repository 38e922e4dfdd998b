"""What one engine's front end counts, and the slowest statements that it did not accelerate."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from rlc_rewriter.masking import without_literals

_MOST_SLOW = 20
MOST_CHARACTERS = 2000
_SUMS = ("statements", "seconds", "connections", "verified")


class Counters:
    def __init__(self) -> None:
        self.statements: Counter[str] = Counter()
        self.seconds: dict[str, float] = Counter()  # type: ignore[assignment]
        self.connections: Counter[str] = Counter()
        self.verified: Counter[str] = Counter()
        self._slowest: dict[str, tuple[float, str]] = {}
        self._least_slow = 0.0
        self._lock = threading.Lock()

    def note_start(self, route: str) -> None:
        with self._lock:
            self.statements[route] += 1

    def note_check(self, outcome: str) -> None:
        with self._lock:
            self.verified[outcome] += 1

    def note_end(self, text: str, route: str, reason: str, seconds: float) -> None:
        with self._lock:
            self.seconds[route] += seconds
            if route == "database" and seconds > self._least_slow:
                self._note_slow(text, reason, seconds)

    def _note_slow(self, text: str, reason: str, seconds: float) -> None:
        shown = _masked(text[:MOST_CHARACTERS])
        if seconds > self._slowest.get(shown, (0.0, ""))[0]:
            self._slowest[shown] = seconds, reason
            if len(self._slowest) > _MOST_SLOW:
                self._least_slow = self._slowest.pop(min(self._slowest, key=self._slowest.__getitem__))[0]

    def report(self) -> dict[str, Any]:
        """Another thread may call this."""
        slowest = [
            {"statement": shown, "seconds": seconds, "reason": reason}
            for shown, (seconds, reason) in sorted(self._slowest.copy().items(), key=lambda item: -item[1][0])
        ]
        return {name: dict(getattr(self, name)) for name in _SUMS} | {"slowest": slowest}


_masked = lru_cache(256)(without_literals)


def merged(reports: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """The reports of several workers as one."""
    sums: dict[str, Counter[str]] = {name: Counter() for name in _SUMS}
    mirrors, slow = [], []
    for worker, report in enumerate(reports):
        for name, counts in sums.items():
            counts.update(report[name])
        mirrors += [mirror | {"worker": worker} for mirror in report["mirrors"]]
        slow += report["slowest"]
    slow.sort(key=lambda entry: entry["seconds"])
    slowest = sorted({entry["statement"]: entry for entry in slow}.values(), key=lambda entry: -entry["seconds"])
    return {**sums, "mirrors": mirrors, "slowest": slowest[:_MOST_SLOW]}
