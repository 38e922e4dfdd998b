"""Maps from a property's value to the nodes that have it, read once enough probes have asked for them."""

from __future__ import annotations

import logging
import threading
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from functools import partial

import numpy as np

from rlc_graphdb.sync.budget import Budget
from rlc_graphdb.sync.columns import read_labels
from rlc_graphdb.sync.errors import describe
from rlc_graphdb.sync.mirror import Mirror
from rlc_graphdb.sync.paging import NODES, count_by_name
from rlc_graphdb.sync.reader import Reader, reading
from rlc_graphdb.sync.source import Source

MOST_MAPS = 8
# Reading this many nodes takes about as long as one probe.
_NODES_PER_PROBE = 500
_FIRST_PROBES, _LEAST_PROBES = 4, 20
_MOST_NODES = 5_000_000
_BYTES_PER_NODE = 16
_PAGE = 50_000
_VALUES = """
    UNWIND $ids AS number MATCH (n) WHERE id(n) = number WITH number, n[$key] AS value
    WHERE CASE WHEN value IS :: STRING NOT NULL THEN size(value) <= 200 ELSE value IS :: INTEGER NOT NULL END
    RETURN [collect(value), collect(number)]"""

_log = logging.getLogger(__name__)


class KeyMap:
    """One property of the nodes of one label. It holds only hashes, of integers and short strings."""

    def __init__(self, reader: Reader, label: str, key: str, max_bytes: int) -> None:
        """It is empty if it would be too large."""
        counts = count_by_name(reader, NODES, [label])
        fits = sum(counts.values()) <= min(_MOST_NODES, max_bytes // _BYTES_PER_NODE)
        pages = [np.empty((2, 0), np.int64)]
        for ids in read_labels(reader, counts if fits else {}).values():
            for start in range(0, len(ids), _PAGE):
                values, numbers = reader.value(_VALUES, ids=ids[start : start + _PAGE].tolist(), key=key)
                pages.append(np.array([list(map(_hash, values)), numbers], np.int64))
        hashes, numbers = np.concatenate(pages, axis=1)
        order = np.argsort(hashes)
        self._hashes, self._numbers = hashes[order].data, numbers[order].data
        self.nbytes = _BYTES_PER_NODE * len(order)

    def numbers(self, values: Iterable[object]) -> list[int] | None:
        """The ids of the nodes, or None if a value is of a type that is not held."""
        hashes, found = self._hashes, []
        for value in values:
            if type(value) not in (int, str):
                return None
            hashed = _hash(value)
            at = bisect_left(hashes, hashed)
            while at < len(hashes) and hashes[at] == hashed:
                found.append(self._numbers[at])
                at += 1
        return found


def _hash(value: object) -> int:
    return value if isinstance(value, int) else hash(value)


class Hints:
    """The maps of one database. They are never confirmed, so they may name the wrong nodes, or none."""

    def __init__(self, source: Source, budget: Budget) -> None:
        self._source, self._budget = source, budget
        self._maps: dict[tuple[str, str], KeyMap] = {}
        self._probes: Counter[tuple[str, str]] = Counter()
        self._read_before: set[tuple[str, str]] = set()
        self._loading: set[tuple[str, str]] = set()

    def get(self, pin: tuple[str, str]) -> KeyMap | None:
        if (held := self._maps.get(pin)) is not None:
            self._budget.touch(held)
        return held

    def forget(self, pin: tuple[str, str]) -> None:
        self._budget.release(self._maps.pop(pin, None))

    def note_probe(self, pin: tuple[str, str], mirror: Mirror) -> None:
        """Read a map, or read it again, once the probes that it might have saved have cost as much."""
        if pin in self._loading or (pin not in self._probes and len(self._probes) >= 16 * MOST_MAPS):
            return
        self._probes[pin] += 1
        held = self._maps.get(pin)
        nodes = max(mirror.absent, held.nbytes // _BYTES_PER_NODE if held else 0)
        least = _LEAST_PROBES if pin in self._read_before else _FIRST_PROBES
        if self._probes[pin] >= least + nodes // _NODES_PER_PROBE and (held or len(self._maps) < MOST_MAPS):
            self._read_before.add(pin)
            self._loading.add(pin)
            arguments = pin, mirror.database, self._budget.limit - mirror.nbytes
            threading.Thread(target=self._load, args=arguments, name="rlc-hints", daemon=True).start()

    def _load(self, pin: tuple[str, str], database: str, room: int) -> None:
        try:
            with self._source.driver() as driver, reading(driver, database, None, self._source.closing) as reader:
                held = KeyMap(reader, *pin, room // 2)
            self.forget(pin)
            self._maps[pin] = held
            self._budget.charge(held, held.nbytes, partial(self._maps.pop, pin, None))
        except Exception as error:
            _log.debug("Hints could not be read: %s", describe(error))
        finally:
            del self._probes[pin]
            self._loading.discard(pin)
