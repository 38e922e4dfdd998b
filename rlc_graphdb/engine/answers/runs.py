"""Turns what a search has found of each group of paths into a few runs, each a value with a number of paths.

Together a group's runs have its count, its least and greatest value and its total. Neo4j's own aggregates therefore
give the same from them as from all the paths.
"""

from __future__ import annotations

from collections.abc import Sequence
from itertools import compress
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.engine.answers.comparisons import EXACT
from rlc_graphdb.engine.answers.rules import Weighed
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.step_values import Kind
from rlc_graphdb.index.integers import sorted_distinct
from rlc_graphdb.index.line_graph import Floats
from rlc_graphdb.index.product_graph import TOO_MANY
from rlc_graphdb.index.values import ValueRows
from rlc_rewriter.computation import Statistic

Counts = NDArray[np.int64]


class Runs(NamedTuple):
    """Each group has a row of runs, of which those with no paths are left out in the end."""

    values: Floats
    kinds: NDArray[Any]
    counts: Counts


def runs_of(own: Weighed, numbers: ValueRows, whole: ValueRows, counts: Counts | None) -> Runs:
    """Return each group's runs. `counts` has the number of its paths, or is None if no number is asked for.

    `numbers` tells of the group's paths whose value is not null, and `whole` of those that have no float either.
    """
    statistics, count = own.value.statistics, numbers.counts.astype(np.int64)
    has_whole, whole_count = whole.counts > 0, whole.counts.astype(np.int64)
    extremes = [
        (each, np.where(has_whole & (each == of_whole), Kind.INTEGER, own.kinds_of(each)))
        for each, of_whole in [(numbers.least, whole.least), (numbers.greatest, whole.greatest)]
    ]
    seen = list(compress(extremes, [Statistic.LEAST in statistics, Statistic.GREATEST in statistics]))
    if counts is None:
        # Each group then stands for two paths in every column, since one of those may have both extremes.
        share = (count > 0) * (2 // len(seen))
        return _stacked([*((*each, share) for each in seen), (0, Kind.NULL, 2 * (count == 0))])
    (least, least_kinds), (greatest, greatest_kinds) = extremes
    are_whole = (least_kinds == Kind.INTEGER) & (greatest_kinds == Kind.INTEGER)
    is_whole = has_whole & (whole_count == count) if own.is_mixed else are_whole
    if len(seen) == 2:
        # Of two paths with the values 1 and 1.0, the float must not be lost from the total.
        seen[1] = greatest, np.where((count == 2) & (least == greatest) & ~is_whole, Kind.FLOAT, greatest_kinds)
    runs: list[tuple[Any, ...]] = [(*each, count > at) for at, each in enumerate(seen)]
    others = np.maximum(count - len(seen), 0)
    varies = (others > 0) & ((least != greatest) | has_whole) & (Statistic.TOTAL in statistics)
    runs += [(least, least_kinds, others * ~varies), (0, Kind.NULL, counts - count)]
    if Statistic.TOTAL in statistics:
        if not np.isfinite(numbers.totals).all():
            raise Declined("the sum of the paths' values is no finite number")
        taken = [values for values, _ in seen]
        runs += _whole_rest(numbers, taken, others * (varies & is_whole))
        runs += _float_rest(numbers, taken, others * (varies & ~is_whole))
    return _stacked(runs)


def zipped(columns: Sequence[Runs]) -> tuple[NDArray[np.intp], Counts, list[tuple[Floats, NDArray[Any]]]]:
    """Cut the runs of several columns into rows. Return each row's group and count, and each column's values."""
    ends = [each.counts.cumsum() for each in columns]
    cuts = ends[0][columns[0].counts.ravel() > 0] if len(ends) == 1 else sorted_distinct(np.concatenate(ends))
    cuts = cuts[cuts > 0]
    places = [each.searchsorted(cuts) for each in ends]
    cells = [(each.values.ravel()[at], each.kinds.ravel()[at]) for each, at in zip(columns, places, strict=True)]
    return places[0] // columns[0].counts.shape[1], np.diff(cuts, prepend=0), cells


def _whole_rest(numbers: ValueRows, taken: list[Floats], others: Counts) -> list[tuple[Any, ...]]:
    """Share out what is left of each total among the other paths, as two whole numbers that differ by one."""
    size = np.where(others > 0, np.maximum(np.abs(numbers.least), np.abs(numbers.greatest)), 0)
    if ((size >= EXACT) | (numbers.counts * size >= TOO_MANY)).any():
        raise Declined("the sum of the paths' values may not fit in 64 bits")
    rest = numbers.wrapped - sum(np.where(others > 0, each, 0).astype(np.int64) for each in taken)
    mean, above = np.divmod(rest, np.maximum(others, 1))
    return [(mean, Kind.INTEGER, others - above), (mean + 1, Kind.INTEGER, above)]


def _float_rest(numbers: ValueRows, taken: list[Floats], others: Counts) -> list[tuple[Any, ...]]:
    if not taken:
        # A mean would not give exactly this total back.
        return [(numbers.totals, Kind.FLOAT, others > 0), (0, Kind.FLOAT, np.maximum(others - 1, 0))]
    mean = (numbers.totals - sum(taken)) / np.maximum(others, 1)
    return [(np.clip(mean, numbers.least, numbers.greatest), Kind.FLOAT, others)]


def _stacked(runs: list[tuple[Any, ...]]) -> Runs:
    shape = len(runs[-1][2]), len(runs)
    stacked = Runs(np.empty(shape), np.empty(shape, np.uint8), np.empty(shape, np.int64))
    for at, run in enumerate(runs):
        for table, column in zip(stacked, run, strict=True):
            table[:, at] = column
    return stacked
