"""Maps from a property's value to the nodes that have it, read once enough probes have asked for them.

Such a map is never confirmed, so it may name the wrong nodes, or none. It only spares a probe where it is right.
"""

from __future__ import annotations

import logging
from bisect import bisect_left
from collections import Counter
from collections.abc import Iterable
from dataclasses import dataclass
from typing import TypeAlias

import numpy as np

from rlc_graphdb.budget import Cache, MemoryBudget
from rlc_graphdb.mirror.mirror import Mirror
from rlc_graphdb.server.columns import read_labels
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.paging import NODES, count_by_name
from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.server.transactions import Reader, reading

LabelKey: TypeAlias = tuple[str, str]
"""A node label, and the name of a property."""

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


class KeyMaps:
    """The maps of one database."""

    def __init__(self, budget: MemoryBudget) -> None:
        self.held: Cache[LabelKey, KeyMap] = Cache(2 * MOST_MAPS, budget)
        self._limit = budget.limit
        self._probes: Counter[LabelKey] = Counter()
        self._read_before: set[LabelKey] = set()
        self._loading: set[LabelKey] = set()

    def note_probe(self, key: LabelKey, mirror: Mirror) -> LoadKeyMap | None:
        """Ask for a map to be read, or read again, once the probes that it might have saved have cost as much."""
        if key in self._loading or (key not in self._probes and len(self._probes) >= 16 * MOST_MAPS):
            return None
        self._probes[key] += 1
        held = self.held.get(key)
        nodes = max(mirror.absent, held.nbytes // _BYTES_PER_NODE if held else 0)
        least = _LEAST_PROBES if key in self._read_before else _FIRST_PROBES
        if self._probes[key] < least + nodes // _NODES_PER_PROBE or not (held or len(self.held) < MOST_MAPS):
            return None
        self._read_before.add(key)
        self._loading.add(key)
        return LoadKeyMap(self, key, mirror.database, (self._limit - mirror.nbytes) // 2)

    def note_loaded(self, key: LabelKey) -> None:
        del self._probes[key]
        self._loading.discard(key)


@dataclass
class LoadKeyMap(Task[None]):
    maps: KeyMaps
    key: LabelKey
    database: str
    max_bytes: int

    def run(self, server: Server) -> None:
        try:
            with server.driver() as driver, reading(driver, self.database, None, server.closing) as reader:
                loaded = KeyMap(reader, *self.key, self.max_bytes)
            self.maps.held.replace(self.key, loaded, loaded.nbytes)
        except Exception as error:
            _log.debug("A key map could not be read: %s", describe(error))
        finally:
            self.maps.note_loaded(self.key)
