"""Defines each metric once, and holds its values for this process. The gateway and the wrapper both show these."""

from __future__ import annotations

import os
import threading
from bisect import bisect_left
from collections import defaultdict
from collections.abc import Callable, Iterable
from typing import Any, NamedTuple, TypeAlias

from rlc_rewriter.plan import ROUTES

Labels: TypeAlias = tuple[str, ...]
Values: TypeAlias = dict[Any, float]

BUCKETS = (0.001, 0.0025, 0.005, 0.01, 0.025, 0.05, 0.1, 0.25, 0.5, 1.0, 2.5, 5.0, 10.0, 30.0, 60.0, 300.0)
SUM = -1
"""A histogram keeps its sum in the place of a bucket with this number."""

lock = threading.RLock()
"""Every value is written under this lock, and a fork waits for it. So no child inherits a write that is half done."""


class Metric:
    def __init__(self, name: str, meaning: str, *labels: str, known: Iterable[str] = ()) -> None:
        self.name, self.meaning, self.labels = name, meaning, labels
        self.known = tuple(known)
        """These values of its label are shown even while nothing has been counted for them."""
        self.values: Values = defaultdict(float)
        self.listener: Callable[[Labels, float], None] | None = None
        """The listener is told of each amount too."""


class Counter(Metric):
    def add(self, label: str, amount: float = 1) -> None:
        with lock:
            self.values[label] += amount
            if self.listener:
                self.listener((label,), amount)


class Histogram(Metric):
    def observe(self, labels: Labels, amount: float) -> None:
        with lock:
            self.values[labels, bisect_left(BUCKETS, amount)] += 1
            self.values[labels, SUM] += amount
            if self.listener:
                self.listener(labels, amount)


class MirrorGauge(NamedTuple):
    """A gauge shows the entry `key` of each mirror's status."""

    name: str
    meaning: str
    key: str
    labels: Labels = ("database", "worker")


STATEMENTS = Counter("rlc_statements", "Statements by route.", "route", known=ROUTES)
SECONDS = Counter("rlc_statement_seconds", "The time that callers have waited, by route.", "route", known=ROUTES)
DURATION = Histogram("rlc_statement_duration_seconds", "A statement's time as its caller sees it.", "route", "graph")
DECLINES = Counter("rlc_declines", "Statements with a repeated pattern that were left to Neo4j.", "cause")
ERRORS = Counter("rlc_errors", "Failures of our own work.", "part", known=("statement", "mirror"))
HEDGES = Counter("rlc_hedges", "Races against a statement that was late on Neo4j.", "outcome", known=("won", "lost"))
ADDED = Counter(
    "rlc_added_statements",
    "Statements that Neo4j was sent in addition to the application's.",
    "purpose",
    known=("probe", "check", "bookmark", "feed", "export", "verify", "rerun"),
)
VERIFIED = Counter(
    "rlc_verifications", "Results that verify has sampled.", "outcome", known=("same", "different", "skipped")
)
METRICS = (STATEMENTS, SECONDS, DURATION, DECLINES, ERRORS, HEDGES, ADDED, VERIFIED)
MIRROR_GAUGES = (
    MirrorGauge("rlc_mirror_bytes", "A mirror's bytes.", "bytes"),
    MirrorGauge("rlc_mirror_relationships", "A mirror's relationships.", "relationships"),
    MirrorGauge("rlc_mirror_age_seconds", "The time since a mirror was last confirmed.", "age"),
)


def values_now() -> dict[str, Values]:
    """Return a copy of each metric's values, by its name. Those of several processes can be added up."""
    with lock:
        return {metric.name: dict(metric.values) for metric in METRICS}


def _start_from_zero() -> None:
    """What a parent process has counted is the parent's to report."""
    for metric in METRICS:
        metric.values.clear()
    lock.release()


if hasattr(os, "register_at_fork"):
    os.register_at_fork(before=lock.acquire, after_in_parent=lock.release, after_in_child=_start_from_zero)
