"""Maps from a property's value to the nodes that have it, read once enough probes have asked for them."""

from __future__ import annotations

import logging
import threading
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable

import numpy as np

from rlc_graphdb.sync.columns import read_labels
from rlc_graphdb.sync.errors import describe
from rlc_graphdb.sync.mirror import Mirror
from rlc_graphdb.sync.paging import NODES, count_by_name
from rlc_graphdb.sync.reader import Reader, reading
from rlc_graphdb.sync.source import Source

# Reading this many nodes takes about as long as one probe.
_NODES_PER_PROBE = 500
_LEAST_PROBES = 20
_MOST_NODES = 5_000_000
_MOST_MAPS = 8
_PAGE = 50_000
_VALUES = """
    UNWIND $ids AS number MATCH (n) WHERE id(n) = number WITH number, n[$key] AS value
    WHERE CASE WHEN value IS :: STRING NOT NULL THEN size(value) <= 200 ELSE value IS :: INTEGER NOT NULL END
    RETURN [collect(value), collect(number)]"""

_log = logging.getLogger(__name__)


class Hints:
    """Hints for one mirror. They are never confirmed, and hold only hashes, so they may name the wrong nodes."""

    def __init__(self, source: Source, mirror: Mirror) -> None:
        self._source, self._mirror = source, mirror
        self._maps: dict[tuple[str, str], tuple[memoryview, memoryview]] = {}
        self._asked: Counter[tuple[str, str]] = Counter()
        self._started: set[tuple[str, str]] = set()

    def element_ids(self, label: str, key: str, values: Iterable[object]) -> list[str] | None:
        """None until the map has been read, and for values that it does not hold."""
        if (held := self._maps.get((label, key))) is None:
            self._note_miss(label, key)
            return None
        hashes, numbers = held
        found = []
        for value in values:
            if type(value) not in (int, str):
                return None
            hashed = hash(value)
            at = bisect_left(hashes, hashed)
            while at < len(hashes) and hashes[at] == hashed:
                found.append(f"{self._mirror.node_prefix}{numbers[at]}")
                at += 1
        return found

    def forget(self, label: str, key: str) -> None:
        """A map that has misled is read again once enough probes have asked for it."""
        if self._maps.pop((label, key), None):
            del self._asked[label, key]
            self._started.discard((label, key))

    def _note_miss(self, label: str, key: str) -> None:
        if len(self._started) < _MOST_MAPS and (label, key) not in self._started:
            self._asked[label, key] += 1
            if self._asked[label, key] >= _LEAST_PROBES + self._mirror.absent // _NODES_PER_PROBE:
                self._started.add((label, key))
                threading.Thread(target=self._load, args=(label, key), name="rlc-hints", daemon=True).start()

    def _load(self, label: str, key: str) -> None:
        mirror = self._mirror
        try:
            with (
                self._source.driver() as driver,
                reading(driver, mirror.database, mirror.bookmark, self._source.closing) as reader,
            ):
                self._read(reader, label, key)
        except Exception as error:
            _log.debug("Hints could not be read: %s", describe(error))

    def _read(self, reader: Reader, label: str, key: str) -> None:
        counts = count_by_name(reader, NODES, [label])
        if not 0 < sum(counts.values()) <= _MOST_NODES:
            return
        ids = read_labels(reader, counts)[label]
        pages = []
        for start in range(0, len(ids), _PAGE):
            values, numbers = reader.value(_VALUES, ids=ids[start : start + _PAGE].tolist(), key=key)
            pages.append(np.array([list(map(hash, values)), numbers], np.int64))
        hashes, numbers = np.concatenate(pages, axis=1)
        order = np.argsort(hashes)
        self._maps[label, key] = hashes[order].data, numbers[order].data
