"""Checks integer arrays from outside, and groups integers. The kernels trust what passes the checks."""

from __future__ import annotations

from typing import Any, TypeAlias, TypeVar

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_native.sorting import stable_order

Integers: TypeAlias = NDArray[np.integer[Any]]
Words: TypeAlias = NDArray[np.uint32]
_Integer = TypeVar("_Integer", bound=np.integer[Any])


def as_integers(values: ArrayLike, what: str) -> Integers:
    """Return a one-dimensional array of integers that fit in 64 signed bits. Nothing is rounded or wrapped."""
    array = np.asarray(values)
    if array.ndim != 1:
        raise ValueError(f"The {what} must be a one-dimensional array, not one of shape {array.shape}")
    if array.size == 0:
        return np.empty(0, np.int64)
    if array.dtype.kind not in "iu":
        raise TypeError(f"The {what} must be integers of at most 64 bits, not {array.dtype}")
    if array.dtype.kind == "u" and array.dtype.itemsize == 8:
        if array.max() > np.iinfo(np.int64).max:
            raise ValueError(f"The {what} must be below 2**63, but one is {array.max()}")
        return array.astype(np.int64)
    return array


def as_indices(values: ArrayLike, count: int, what: str) -> Integers:
    """Return the values as integers, which must be from 0 to `count` - 1."""
    array = as_integers(values, what)
    if not are_indices(array, count):
        extreme = int(array.min()) if array.min() < 0 else int(array.max())
        raise ValueError(f"The {what} must be at least 0 and below {count}, but one is {extreme}")
    return array


def are_indices(array: Integers, count: int) -> bool:
    """Tell whether all are from 0 to `count` - 1. That takes one pass, in which a negative number reads as huge."""
    if array.dtype.kind == "i":
        array, count = array.view(array.dtype.str.replace("i", "u")), min(count, 1 << 8 * array.itemsize - 1)
    return not array.size or int(array.max()) < count


def check_same_length(**columns: Integers) -> None:
    if len({len(column) for column in columns.values()}) > 1:
        lengths = ", ".join(f"{len(column)} {name}" for name, column in columns.items())
        raise ValueError(f"The arrays differ in length: {lengths}")


def sorted_distinct(values: NDArray[_Integer]) -> NDArray[_Integer]:
    # np.unique hashes in recent versions, which is many times slower.
    ordered = np.sort(values)
    is_new = np.ones(len(ordered), np.bool_)
    is_new[1:] = ordered[1:] != ordered[:-1]
    return ordered[is_new]


def starts_of_runs(*columns: Integers) -> NDArray[np.uint32]:
    """Return where each run of equal rows starts, and after them the end of the last."""
    is_start = np.ones(len(columns[0]) + 1, np.bool_)
    is_start[1:-1] = columns[0][1:] != columns[0][:-1]
    for column in columns[1:]:
        is_start[1:-1] |= column[1:] != column[:-1]
    return np.flatnonzero(is_start).astype(np.uint32)


def owners_of(offsets: Words) -> Words:
    """Return the row of each entry, given where each row starts."""
    return np.repeat(np.arange(len(offsets) - 1, dtype=np.uint32), np.diff(offsets))


def first_places(values: Integers) -> NDArray[np.intp]:
    """Return the place where each distinct value first comes, by ascending value. None may be negative."""
    order = stable_order(values)
    return order[starts_of_runs(values[order])[:-1]]


def sort_keys(numbers: NDArray[np.float64] | NDArray[np.int64]) -> NDArray[np.uint64]:
    """Return keys for `stable_order` that are in the order of the numbers, with NaN last."""
    bits = numbers
    if numbers.dtype == np.float64:
        # Adding zero turns -0.0 into 0.0. The bits of a negative float grow as the float falls.
        bits = np.where(np.isnan(numbers), np.nan, numbers + 0.0).view(np.int64)
        bits = np.where(bits < 0, bits ^ (2**63 - 1), bits)
    keys: NDArray[np.uint64] = (bits - bits.min(initial=2**63 - 1)).view(np.uint64)
    return keys
