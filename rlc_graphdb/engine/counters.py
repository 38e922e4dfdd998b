"""Counts the statements of one engine, and keeps the slowest that it did not accelerate."""

from __future__ import annotations

import threading
from collections import Counter
from collections.abc import Iterable
from functools import lru_cache
from typing import Any

from rlc_rewriter.fingerprint import fingerprint
from rlc_rewriter.masking import masked

_MOST_SLOW = 20
MOST_CHARACTERS = 2000
_SUMS = ("statements", "seconds", "connections", "verified")


class Counters:
    def __init__(self) -> None:
        self.statements: Counter[str] = Counter()
        self.seconds: dict[str, float] = Counter()  # type: ignore[assignment]
        self.connections: Counter[str] = Counter()
        self.verified: Counter[str] = Counter()
        self._slowest: dict[str, tuple[float, str, str]] = {}
        """This has the seconds, reason and text of the slowest call, by fingerprint."""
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
        key = _fingerprint(text := text[:MOST_CHARACTERS])
        if key not in self._slowest or seconds > self._slowest[key][0]:
            self._slowest[key] = seconds, reason, text
            if len(self._slowest) > _MOST_SLOW:
                self._least_slow = self._slowest.pop(min(self._slowest, key=self._slowest.__getitem__))[0]

    def report(self) -> dict[str, Any]:
        """Another thread may call this. Masking takes a parse, so it is done here and not in a user's call."""
        slowest = _slowest_of(
            {"statement": _masked(text), "seconds": seconds, "reason": reason}
            for seconds, reason, text in self._slowest.copy().values()
        )
        return {name: dict(getattr(self, name)) for name in _SUMS} | {"slowest": slowest}


_fingerprint, _masked = lru_cache(256)(fingerprint), lru_cache(2 * _MOST_SLOW)(masked)


def _slowest_of(entries: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Of those that are shown alike, only the slowest is kept."""
    kept: dict[str, dict[str, Any]] = {}
    for entry in sorted(entries, key=lambda entry: -entry["seconds"]):
        kept.setdefault(entry["statement"], entry)
    return list(kept.values())[:_MOST_SLOW]


def merged(reports: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """Merge the reports of several workers into one."""
    sums: dict[str, Counter[str]] = {name: Counter() for name in _SUMS}
    mirrors, slow = [], []
    for worker, report in enumerate(reports):
        for name, counts in sums.items():
            counts.update(report[name])
        mirrors += [mirror | {"worker": worker} for mirror in report["mirrors"]]
        slow += report["slowest"]
    return {**sums, "mirrors": mirrors, "slowest": _slowest_of(slow)}
