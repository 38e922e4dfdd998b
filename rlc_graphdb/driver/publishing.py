"""Offers this process's metrics through `prometheus_client`, where the application may already serve its own.

They stand in the default registry. In that library's multi-process mode, they are written to its files instead.
"""

from __future__ import annotations

import atexit
import logging
import os
import time
from collections.abc import Callable, Iterator
from contextlib import suppress
from functools import partial
from typing import Any
from weakref import WeakSet

import prometheus_client
from prometheus_client import values
from prometheus_client.core import Metric

from rlc_graphdb import metrics
from rlc_graphdb.engine import Engine
from rlc_graphdb.metrics import ADDED, BUCKETS, METRICS, MIRROR_GAUGES, Histogram, Labels
from rlc_graphdb.metrics.families import families
from rlc_graphdb.threads import in_background

_GAUGE_SECONDS = 1.0

_log = logging.getLogger(__name__)


class _Publisher:
    """All wrapped drivers of a process share one publisher. It is also the default registry's collector."""

    def __init__(self) -> None:
        self._engines: WeakSet[Engine] = WeakSet()
        self._has_begun = False
        self._files: _Files | None = None

    def add(self, engine: Engine) -> None:
        """Begin to publish, unless that is done, and show the engine's mirrors until it is closed."""
        with metrics.lock:
            self._engines.add(engine)
            is_first, self._has_begun = not self._has_begun, True
        if not is_first:
            return
        try:
            if values.ValueClass is not values.MutexValue:
                self._files = _Files(self._mirrors)
                return
            if "PROMETHEUS_MULTIPROC_DIR" in os.environ:
                _log.warning(
                    "Metrics are not shared between workers: prometheus_client has not heeded "
                    "PROMETHEUS_MULTIPROC_DIR. Set it before the program starts, and in lower case before version 0.10"
                )
            prometheus_client.REGISTRY.register(self)
        except Exception as error:
            _warn_of(error)

    def note_closed(self) -> None:
        """A process may end at once after closing its driver, and its mirrors must not stay on show."""
        if self._files:
            self._files.write_gauges()

    def describe(self) -> list[Metric]:
        """Claim no name, so that an application which defines one of ours itself meets no error."""
        return []

    def collect(self) -> Iterator[Metric]:
        return families(metrics.values_now(), self._mirrors())

    def _mirrors(self) -> list[dict[str, Any]]:
        """Where several drivers mirror one database, their sizes are added up, and the age is the greatest."""
        with metrics.lock:
            engines = [engine for engine in self._engines if engine.close.alive]
        by_database: dict[str, list[dict[str, Any]]] = {}
        for mirror in (mirror for engine in engines for mirror in engine.databases.status()):
            by_database.setdefault(mirror["database"], []).append(mirror)
        return [
            {
                "database": database,
                "worker": os.getpid(),
                "bytes": sum(each["bytes"] for each in alike),
                "relationships": sum(each["relationships"] for each in alike),
                "age": max((each["age"] for each in alike if each["age"] is not None), default=None),
            }
            for database, alike in by_database.items()
        ]


class _Files:
    """Writes each amount through to the files as it is counted, so that a worker which is killed loses none.

    `prometheus_client` notices a fork by itself, and gives the child files of its own.
    """

    def __init__(self, mirrors: Callable[[], list[dict[str, Any]]]) -> None:
        self._mirrors, self._is_ending = mirrors, False
        self._gauges = {
            gauge: prometheus_client.Gauge(*gauge[:2], gauge.labels, registry=None, multiprocess_mode="livesum")
            for gauge in MIRROR_GAUGES
        }
        self._shown: set[Any] = set()
        """These series of the gauges have a value."""
        self._watched_in = 0
        """The process with this id has a thread that keeps the gauges current."""
        for metric in METRICS:
            metric.listener = self._listener_for(metric)
        atexit.register(self._end)

    def _listener_for(self, metric: metrics.Metric) -> Callable[[Labels, float], None]:
        is_histogram, writers = isinstance(metric, Histogram), dict[Labels, Callable[[float], None]]()
        kind = partial(prometheus_client.Histogram, buckets=BUCKETS) if is_histogram else prometheus_client.Counter
        theirs: Any = kind(metric.name, metric.meaning, metric.labels, registry=None)

        def write(labels: Labels, amount: float) -> None:
            try:
                if labels not in writers:
                    writers[labels] = getattr(theirs.labels(*labels), "observe" if is_histogram else "inc")
                writers[labels](amount)
                # A process that has sent Neo4j nothing of its own has no mirror in use, and is spared the thread.
                if metric is ADDED and self._watched_in != os.getpid():
                    self._watched_in = os.getpid()
                    in_background("rlc-metrics", self._keep_gauges_current)
            except Exception as error:
                for each in METRICS:
                    each.listener = None
                _warn_of(error)

        for label in metric.known:
            theirs.labels(label)
        return write

    def write_gauges(self) -> None:
        """A series cannot be taken out of the files, so that of a mirror which has gone is set to zero."""
        if self._watched_in != os.getpid():
            return
        # A failure of the files is logged where the counters meet it.
        with suppress(Exception):
            mirrors = self._mirrors()
            with metrics.lock:
                current = {
                    theirs.labels(*(mirror[label] for label in gauge.labels)): mirror[gauge.key] or 0
                    for mirror in mirrors
                    for gauge, theirs in self._gauges.items()
                    if not self._is_ending
                }
                for series in self._shown | current.keys():
                    series.set(current.get(series, 0))
                self._shown = set(current)

    def _end(self) -> None:
        self._is_ending = True
        self.write_gauges()

    def _keep_gauges_current(self) -> None:
        while True:
            time.sleep(_GAUGE_SECONDS)
            self.write_gauges()


def _warn_of(error: Exception) -> None:
    _log.warning("Metrics are not published. PROMETHEUS_MULTIPROC_DIR must be a writable folder, if set: %s", error)


PUBLISHER = _Publisher()
