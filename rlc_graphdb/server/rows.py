"""Reads a statement's rows, in a form that tells whether two results are the same.

Values are kept only as hashes, apart from floats that may differ in their last digits.
"""

from __future__ import annotations

from array import array
from collections import Counter
from collections.abc import Hashable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from math import isfinite
from typing import Any

import numpy as np
from neo4j import Record
from neo4j.graph import Entity, Path
from numpy.typing import NDArray

from rlc_graphdb.server.pool import Server, Task
from rlc_rewriter.analysis.determinism import Determined

MOST_ROWS = 100_000
MOST_FLOATS = 1_000_000
RELATIVE_TOLERANCE = 1e-9
ABSOLUTE_TOLERANCE = 1e-6
"""Where terms cancel, the error of a sum follows their size and not its own. This allows for terms of millions."""

_Floats = list[tuple[int, float]]
"""Each float comes with a hash of its place within a value."""


@dataclass(frozen=True, eq=False, repr=False)
class Digest:
    """Two digests are equal if their rows are, with floats within the tolerance. None is ever shown."""

    rows: Counter[int]
    """This counts the rows by their hashes, which leave out the floats below."""
    places: NDArray[np.int64]
    """For each float, this is a hash of its row and its place there."""
    floats: NDArray[np.float64]
    """These are sorted by place and then by value, which pairs each with its counterpart in an equal result."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Digest) or self.rows != other.rows or not np.array_equal(self.places, other.places):
            return False
        allowed = np.maximum(RELATIVE_TOLERANCE * np.maximum(abs(self.floats), abs(other.floats)), ABSOLUTE_TOLERANCE)
        with np.errstate(over="ignore"):
            return bool(np.all(abs(self.floats - other.floats) <= allowed))

    def __hash__(self) -> int:
        return hash(frozenset(self.rows.items()))


@dataclass
class ReadRows(Task[Digest | None]):
    database: str | None
    text: str
    parameters: Mapping[str, Any]
    timeout: float
    determined: Determined

    def run(self, server: Server) -> Digest | None:
        # Closing the transaction drops the rest, and it never commits.
        with (
            server.session(self.database) as session,
            closing(session.begin_transaction({"rlc": "verify"}, self.timeout)) as transaction,
        ):
            return digests_of(transaction.run(self.text, dict(self.parameters)), self.determined)


def digests_of(records: Iterable[Record], determined: Determined) -> Digest | None:
    """Return None where there are too many rows, or too many floats that must be kept."""
    rows: Counter[int] = Counter()
    places, floats = array("q"), array("d")
    for count, record in enumerate(records, 1):
        found: _Floats = []
        row = 0 if determined <= Determined.ROW_COUNT else hash(_in_order(record.values(), determined, found))
        rows[row] += 1
        for place, number in found:
            places.append(hash((row, place)))
            floats.append(number)
        if count > MOST_ROWS or len(floats) > MOST_FLOATS:
            return None
    order = np.lexsort((floats, places))
    return Digest(rows, np.asarray(places)[order], np.asarray(floats)[order])


def _frozen(value: Any, determined: Determined, found: _Floats) -> Hashable:
    """Return what is compared exactly, and add the rest to `found`. Numbers are text, since -1 and -2 have one hash."""
    if isinstance(value, Path):
        return tuple(each.element_id for each in (value.start_node, *value.relationships))
    if isinstance(value, Entity):
        return value.element_id
    if isinstance(value, dict):
        keys = sorted(value)
        return frozenset(keys), _in_order([value[key] for key in keys], determined, found)
    if isinstance(value, list):
        return _in_order(value, determined, found) if determined.orders_lists else _as_bag(value, determined, found)
    if not isinstance(value, float):
        return repr(value)
    if determined.fixes_floats:
        return repr(value + 0.0)
    if determined is Determined.ROWS_WITHOUT_FLOATS:
        return "a float"
    if not isfinite(value):
        # Neo4j's mean of an infinity is that or NaN, by the order of the rows.
        return "no finite float"
    found.append((0, value))
    return "a float"


def _in_order(values: list[Any], determined: Determined, found: _Floats) -> Hashable:
    items = []
    for position, value in enumerate(values):
        inner: _Floats = []
        items.append(_frozen(value, determined, inner))
        found += [(hash((position, place)), number) for place, number in inner]
    return tuple(items)


def _as_bag(values: list[Any], determined: Determined, found: _Floats) -> Hashable:
    items: Counter[Hashable] = Counter()
    for value in values:
        inner: _Floats = []
        item = _frozen(value, determined, inner)
        items[item] += 1
        found += [(hash((item, place)), number) for place, number in inner]
    return frozenset(items.items())
