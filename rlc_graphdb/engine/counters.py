"""Counts the statements of one engine, and keeps the slowest that it did not accelerate."""

from __future__ import annotations

from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable
from functools import lru_cache
from typing import Any

from rlc_graphdb.budget import Cache
from rlc_graphdb.engine.shown import MOST_CHARACTERS as MOST_CHARACTERS
from rlc_graphdb.engine.shown import fingerprint_of, shown
from rlc_graphdb.metrics import SECONDS, STATEMENTS, VERIFIED, lock, values_now
from rlc_rewriter.fingerprint import fingerprint

_MOST_SLOW = 20
_MOST_LOGGED = 1024
_SUMS = ("statements", "seconds", "connections", "verified")


class Counters:
    """What is counted here is also added to the metrics, which all engines of the process share."""

    def __init__(self) -> None:
        self.statements: Counter[str] = Counter()
        self.seconds: dict[str, float] = Counter()  # type: ignore[assignment]
        self.connections: Counter[str] = Counter()
        self.verified: Counter[str] = Counter()
        self._slowest: dict[str, tuple[float, str, str, str | None]] = {}
        """This has the seconds, reason, text and public fingerprint of the slowest call of each shape."""
        self._least_slow = 0.0
        self._logged: Cache[Hashable, bool] = Cache(_MOST_LOGGED)

    def note_start(self, route: str) -> None:
        with lock:
            self.statements[route] += 1
            STATEMENTS.add(route)

    def note_check(self, outcome: str) -> None:
        with lock:
            self.verified[outcome] += 1
            VERIFIED.add(outcome)

    def note_end(self, text: str, route: str, reason: str, seconds: float, fingerprint_id: str | None = None) -> None:
        with lock:
            self.seconds[route] += seconds
            SECONDS.add(route, seconds)
            if route == "database" and seconds > self._least_slow:
                self._note_slow(text[:MOST_CHARACTERS], reason, seconds, fingerprint_id)

    def _note_slow(self, text: str, reason: str, seconds: float, fingerprint_id: str | None) -> None:
        key = fingerprint_id or _fingerprint(text)
        if key not in self._slowest or seconds > self._slowest[key][0]:
            self._slowest[key] = seconds, reason, text, fingerprint_id
            if len(self._slowest) > _MOST_SLOW:
                self._least_slow = self._slowest.pop(min(self._slowest, key=self._slowest.__getitem__))[0]

    def is_news(self, event: Hashable) -> bool:
        """Tell whether an event is yet to be logged. Only those that have come lately are remembered."""
        with lock:
            return not self._logged.get(event) and self._logged.put(event, True)

    def report(self) -> dict[str, Any]:
        """Another thread may call this. Masking takes a parse, so it is done here and not in a user's call."""
        slowest = _slowest_of(
            {"statement": shown(text), "seconds": took, "reason": reason, "fingerprint": known or fingerprint_of(text)}
            for took, reason, text, known in self._slowest.copy().values()
        )
        return {name: dict(getattr(self, name)) for name in _SUMS} | {"slowest": slowest, "metrics": values_now()}


_fingerprint = lru_cache(256)(fingerprint)


def _slowest_of(entries: Iterable[dict[str, Any]]) -> list[dict[str, Any]]:
    """Of those that are shown alike, only the slowest is kept."""
    kept: dict[str, dict[str, Any]] = {}
    for entry in sorted(entries, key=lambda entry: -entry["seconds"]):
        kept.setdefault(entry["statement"], entry)
    return list(kept.values())[:_MOST_SLOW]


def merged(reports: Iterable[dict[str, Any]]) -> dict[str, Any]:
    """Merge the reports of several workers into one."""
    sums: dict[str, Counter[str]] = {name: Counter() for name in _SUMS}
    metrics: dict[str, Counter[Any]] = defaultdict(Counter)
    mirrors, slow = [], []
    for worker, report in enumerate(reports):
        for name, counts in sums.items():
            counts.update(report[name])
        for name, values in report["metrics"].items():
            metrics[name].update(values)
        mirrors += [mirror | {"worker": worker} for mirror in report["mirrors"]]
        slow += report["slowest"]
    return {**sums, "mirrors": mirrors, "slowest": _slowest_of(slow), "metrics": metrics}
