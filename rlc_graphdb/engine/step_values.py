"""Holds what Neo4j has evaluated for each relationship or node of a slice, as arrays."""

from __future__ import annotations

from collections.abc import Sequence
from enum import IntEnum
from struct import pack, unpack
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.pacing import paced
from rlc_graphdb.server.columns import Ids
from rlc_native.budget import current
from rlc_native.sorting import stable_order

_TEXT_BYTES = 150


class Kind(IntEnum):
    """These are the kinds of value. The last four are also the numbers that `emit.slices` sends."""

    NULL = 0
    INTEGER = 1
    FLOAT = 2
    BOOLEAN = 3
    STRING = 4
    DATE = 5
    LOCAL_DATETIME = 6
    ZONED_DATETIME = 7
    OTHER = 8


class StepValues(NamedTuple):
    """There is a row for each id.

    `major` is an integer, a float's bits, a boolean, the number of a text or the seconds since 1970. A point in time
    also has its nanoseconds in `minor`, and the number of its time zone's text in `zones`.
    """

    ids: Ids
    kinds: Ids
    major: Ids
    minor: Ids
    zones: Ids

    def only(self, rows: NDArray[Any]) -> StepValues:
        return StepValues(*(column[rows] for column in self))

    @property
    def numbers(self) -> NDArray[np.float64]:
        """Each number as a float, with NaN for anything else."""
        whole = np.where(self.kinds == Kind.INTEGER, self.major, np.nan)
        return np.where(self.kinds == Kind.FLOAT, self.major.view(np.float64), whole)


class ValueStore:
    """A store collects the pages of one expression's values. All stores of a slice number their `texts` together."""

    def __init__(self, texts: dict[str, int]) -> None:
        self.texts = texts
        self._pages = [StepValues(*np.zeros((5, 1), np.int64))._replace(ids=np.array([2**63 - 1]))]
        """A last row that is null stands for what another transaction has deleted."""

    def add(self, ids: Ids, values: Sequence[Any]) -> None:
        columns, types = np.zeros((4, len(ids)), np.int64), set(map(type, values))
        if types == {int}:
            columns[0], columns[1] = Kind.INTEGER, values
        elif types == {float}:
            columns[0], columns[1] = Kind.FLOAT, np.array(values, np.float64).view(np.int64)
        elif values:
            columns[:] = np.array([self._row_of(value) for value in paced(values)], np.int64).T
        self._pages.append(StepValues(ids, *columns))

    def of(self, ids: Ids) -> StepValues:
        """Return the values of these relationships or nodes, in their order."""
        if len(self._pages) > 1:
            whole = StepValues(*map(np.concatenate, zip(*self._pages, strict=True)))
            self._pages = [whole.only(stable_order(whole.ids))]
        # Binary searches in the order of the ids stay in the cache, and are several times as fast.
        known, order, rows = self._pages[0], stable_order(ids), np.empty(len(ids), np.intp)
        rows[order] = known.ids.searchsorted(ids[order])
        return known.only(np.where(known.ids[rows] == ids, rows, -1))

    def _row_of(self, value: Any) -> tuple[int, int, int, int]:
        if isinstance(value, list):
            return (value[0], value[1], value[2], self._number_of(value[3])) if len(value) > 1 else (value[0], 0, 0, 0)
        if isinstance(value, float):
            return Kind.FLOAT, unpack("q", pack("d", value))[0], 0, 0
        if isinstance(value, str):
            return Kind.STRING, self._number_of(value), 0, 0
        return Kind.BOOLEAN if isinstance(value, bool) else Kind.INTEGER, value, 0, 0

    def _number_of(self, text: str) -> int:
        if text not in self.texts:
            current().charge(_TEXT_BYTES + len(text))
        return self.texts.setdefault(text, len(self.texts))
