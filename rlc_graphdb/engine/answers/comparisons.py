"""Turns the values of a slice's relationships into numbers that compare as Cypher compares the values."""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from heapq import merge
from itertools import islice
from math import gcd, isfinite
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.step_values import Kind, StepValues
from rlc_graphdb.index.integers import sort_keys, sorted_distinct
from rlc_graphdb.index.line_graph import Comparison, Floats
from rlc_graphdb.index.pacing import paced
from rlc_native.sorting import stable_order
from rlc_rewriter.computation import Computation, StepComparison, StepValue

EXACT = 2**53
"""A float holds every whole number below this."""

_TIMES = {Kind.DATE, Kind.LOCAL_DATETIME, Kind.ZONED_DATETIME}
_NUMBERS = {Kind.INTEGER, Kind.FLOAT}
_DAY, _NANOSECONDS = 86_400, 10**9
_RUN = 2**14


def comparisons_of(
    computation: Computation,
    values_of: Callable[[StepValue], StepValues],
    texts: Sequence[str],
    given: Mapping[str, Any],
) -> tuple[Comparison, ...]:
    """Return the comparisons in the kernels' form, or raise `Declined` if numbers cannot stand for the values."""
    for values in map(values_of, computation.never_true):
        if ((values.kinds == Kind.BOOLEAN) & (values.major == 1)).any():
            raise Declined("a step can follow the sentinel of the reduce(); compare the steps with all() instead")
    known: dict[tuple[StepValue, bytes], Floats] = {}
    comparisons = []
    for each in computation.comparisons:
        sides = [side for side in (each.earlier, each.later) if side]
        margin = each.margin.of(given) if each.margin else 0
        if margin is None or not (isfinite(margin) and abs(margin) < EXACT):
            raise Declined("the difference between two steps is compared with something that is no small number")
        columns, operator, margin = _as_numbers(each, list(map(values_of, sides)), texts, margin)
        # Comparisons that have one column in common can share a binary search.
        shared = (
            known.setdefault((side, column.tobytes()), column) for side, column in zip(sides, columns, strict=True)
        )
        earlier, later = (next(shared) if side else None for side in (each.earlier, each.later))
        comparisons.append(Comparison(earlier, later, operator, margin, each.spans_path))
    return tuple(comparisons)


def ranks_of(sides: Sequence[StepValues], texts: Sequence[str]) -> list[Floats]:
    """Return numbers in the order that Cypher's `<` gives the values, with NaN for null."""
    values, kinds = _together(sides)
    if kinds <= _NUMBERS and _are_exact(values):
        return [side.numbers for side in sides]
    if len(kinds) > 1 or kinds & {Kind.FLOAT, Kind.OTHER}:
        raise Declined("the steps are compared by values of several types, or by NaN, durations or lists")
    major = values.major
    if kinds == {Kind.STRING}:
        major = _ranks_of_texts(texts)[major]
    order = stable_order(values.kinds, sort_keys(major), values.minor)
    is_tie = np.logical_and.reduce([np.diff(each[order]) == 0 for each in (values.kinds, major, values.minor)])
    if (is_tie & (np.diff(values.zones[order]) != 0)).any():
        raise Declined("the steps are compared by datetimes that give one instant in several time zones")
    ranks = np.empty(len(order))
    ranks[order] = np.append(0, (~is_tie).cumsum())[: len(order)]
    return _apart(ranks, values, sides)


def _ranks_of_texts(texts: Sequence[str]) -> NDArray[np.int64]:
    """Sort the texts in short runs and merge those, since the budget cannot stop one long sort."""
    numbers = iter(paced(range(len(texts))))
    runs = [sorted(islice(numbers, _RUN), key=texts.__getitem__) for _ in range(0, len(texts), _RUN)]
    ranks = np.empty(len(texts), np.int64)
    ranks[np.fromiter(paced(merge(*runs, key=texts.__getitem__)), np.int64)] = np.arange(len(texts))
    return ranks


def _as_numbers(
    comparison: StepComparison, sides: list[StepValues], texts: Sequence[str], margin: float
) -> tuple[list[Floats], str, float]:
    """Return a column for each side, with the operator and the margin that apply to those."""
    if comparison.margin is None:
        is_one_column = comparison.earlier == comparison.later
        return ranks_of(sides[:1], texts) * 2 if is_one_column else ranks_of(sides, texts), comparison.operator, 0
    values, kinds = _together(sides)
    if comparison.unit:
        return _as_elapsed(comparison, sides, texts, margin)
    if kinds == {Kind.INTEGER} and len(sides) == 2:
        # Large whole numbers, such as nanoseconds, keep their differences when the least is taken from each.
        whole = values.major[values.kinds == Kind.INTEGER]
        if int(whole.max()) - int(whole.min()) < EXACT:
            return _apart((values.major - whole.min()).astype(np.float64), values, sides), comparison.operator, margin
    if kinds <= _NUMBERS and _are_exact(values, EXACT // 2):
        return [side.numbers for side in sides], comparison.operator, margin
    raise Declined("a difference between steps is taken of values that are not all small, finite numbers")


def _as_elapsed(
    comparison: StepComparison, sides: list[StepValues], texts: Sequence[str], margin: float
) -> tuple[list[Floats], str, float]:
    """Turn a limit on whole units of time, which are cut towards zero, into a limit on the exact time."""
    (values, kinds), operator = _together(sides), comparison.operator
    known = values.only(values.kinds != Kind.NULL)
    zones = [texts[zone] for zone in sorted_distinct(known.zones).tolist()]
    # A zone that has a name, such as Europe/Paris or CET, may have days of 23 and 25 hours.
    are_offsets = all(zone in ("", "Z", "UTC") or zone[0] in "+-" for zone in zones)
    are_days_even = comparison.unit < _DAY or (len(zones) < 2 and are_offsets)
    # The planner has turned the comparison round if the margin's sign is negative.
    sign = comparison.margin.sign if comparison.margin else 1
    is_upper, units = (operator[0] == "<") == (sign > 0), sign * margin
    units += ("=" in operator) == is_upper
    if not (len(kinds) < 2 and kinds <= _TIMES and are_days_even and type(margin) is int and units > 0):
        raise Declined("the time between steps is measured between unlike values, or against no positive whole number")
    first, limit = int(known.major.min(initial=2**62)), int(units) * comparison.unit * _NANOSECONDS
    tick = gcd(int(np.gcd.reduce(known.minor, initial=0)), _NANOSECONDS)
    if max((int(known.major.max(initial=first)) - first + 1) * _NANOSECONDS, limit) // tick >= EXACT:
        raise Declined("the times of the steps are too fine, or too far apart, to take their differences")
    ticks = (values.major - first) * float(_NANOSECONDS // tick) + values.minor // tick
    operator = ("<" if is_upper else ">=") if sign > 0 else (">" if is_upper else "<=")
    return _apart(ticks, values, sides), operator, sign * (limit // tick)


def _together(sides: Sequence[StepValues]) -> tuple[StepValues, set[Kind]]:
    values = StepValues(*map(np.concatenate, zip(*sides, strict=True)))
    return values, {Kind(kind) for kind in np.flatnonzero(np.bincount(values.kinds)).tolist()} - {Kind.NULL}


def _apart(numbers: Floats, values: StepValues, sides: Sequence[StepValues]) -> list[Floats]:
    return np.split(np.where(values.kinds == Kind.NULL, np.nan, numbers), len(sides))


def _are_exact(values: StepValues, bound: int = EXACT) -> bool:
    numbers = values.numbers
    are_small = (np.abs(numbers[values.kinds == Kind.INTEGER]) < bound).all()
    return bool(are_small and np.isfinite(numbers[values.kinds == Kind.FLOAT]).all())
