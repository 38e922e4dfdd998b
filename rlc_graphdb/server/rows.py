"""Reads a statement's rows, in a form that tells whether two results are the same, and if not, in which parts.

Values are kept only as hashes, apart from each column's total and the floats that may differ in their last digits.
"""

from __future__ import annotations

from array import array
from collections import Counter, defaultdict
from collections.abc import Hashable, Iterable, Mapping
from contextlib import closing
from dataclasses import dataclass
from math import isfinite
from typing import Any

import numpy as np
from neo4j import Record
from neo4j.graph import Entity, Path
from numpy.typing import NDArray

from rlc_graphdb.driver_internals import holding_begin_back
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
    totals: Mapping[int, float]
    """These are the totals of `_Columns`. They play no part in equality."""

    def __eq__(self, other: object) -> bool:
        if not isinstance(other, Digest) or self.rows != other.rows or not np.array_equal(self.places, other.places):
            return False
        return not _are_apart(self.floats, other.floats).any()

    def __hash__(self) -> int:
        return hash(frozenset(self.rows.items()))

    def differences(self, other: Digest) -> NDArray[np.int64]:
        """Return a hash for each part whose amount differs between the two. Its last bit says which has more."""
        (our_parts, our_amounts), (their_parts, their_amounts) = self._parts(), other._parts()
        parts, at = np.unique(np.concatenate([our_parts, their_parts]), return_inverse=True)
        ours = np.bincount(at[: len(our_parts)], our_amounts, len(parts))
        theirs = np.bincount(at[len(our_parts) :], their_amounts, len(parts))
        found: NDArray[np.int64] = ((parts << 1) | (ours > theirs))[_are_apart(ours, theirs)]
        return found

    def _parts(self) -> tuple[NDArray[np.int64], NDArray[np.float64]]:
        """Return the hashes and amounts of the parts: each distinct row, the number of rows, each total and float."""
        ranks = np.arange(len(self.places)) - self.places.searchsorted(self.places)
        parts = np.array([*self.rows, hash("rows"), *self.totals], np.int64)
        amounts = np.array([*self.rows.values(), self.rows.total(), *self.totals.values()], np.float64)
        return np.concatenate([parts, self.places + ranks]), np.concatenate([amounts, self.floats])


def _are_apart(first: NDArray[Any], second: NDArray[Any]) -> NDArray[np.bool_]:
    allowed = np.maximum(RELATIVE_TOLERANCE * np.maximum(abs(first), abs(second)), ABSOLUTE_TOLERANCE)
    with np.errstate(over="ignore", invalid="ignore"):
        are_apart: NDArray[np.bool_] = abs(first - second) > allowed
    return are_apart


class _Columns:
    """Adds up each column's numbers, and counts the items of its lists.

    Where writes keep changing a count or a collected list, no row is seen twice. These still show a lasting difference.
    """

    def __init__(self, determined: Determined) -> None:
        self._determined = determined
        self._sums: defaultdict[int, float] = defaultdict(float)
        self._items: Counter[int] = Counter()

    def add(self, values: list[Any]) -> None:
        has_floats = self._determined is not Determined.ROWS_WITHOUT_FLOATS
        for column, value in enumerate(values):
            if isinstance(value, list):
                self._sums[hash(("length", column))] += len(value)
                if len(self._items) <= MOST_ROWS:
                    self._items.update(hash((column, _frozen(item, self._determined, []))) for item in value)
            elif isinstance(value, int) or (isinstance(value, float) and has_floats):
                self._sums[hash(("sum", column))] += value

    def totals(self) -> dict[int, float]:
        # Past the limit, which items were counted depends on the order of the rows.
        return {**self._sums, **(self._items if len(self._items) <= MOST_ROWS else {})}


@dataclass
class ReadRows(Task[Digest | None]):
    database: str | None
    text: str
    parameters: Mapping[str, Any]
    timeout: float
    determined: Determined

    def run(self, server: Server) -> Digest | None:
        with server.session(self.database) as session:
            with holding_begin_back(session):
                transaction = session.begin_transaction({"rlc": "verify"}, self.timeout)
            # Closing the transaction drops the rest, and it never commits.
            with closing(transaction):
                return digests_of(transaction.run(self.text, dict(self.parameters)), self.determined)


def digests_of(records: Iterable[Record], determined: Determined) -> Digest | None:
    """Return None where there are too many rows, or too many floats that must be kept."""
    rows: Counter[int] = Counter()
    places, floats, columns = array("q"), array("d"), _Columns(determined)
    for count, record in enumerate(records, 1):
        found: _Floats = []
        values = record.values() if determined > Determined.ROW_COUNT else []
        row = hash(_in_order(values, determined, found))
        rows[row] += 1
        columns.add(values)
        for place, number in found:
            places.append(hash((row, place)))
            floats.append(number)
        if count > MOST_ROWS or len(floats) > MOST_FLOATS:
            return None
    order = np.lexsort((floats, places))
    return Digest(rows, np.asarray(places)[order], np.asarray(floats)[order], columns.totals())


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
