"""Keeps Python's loops and lists within the current budget, as `tick` and `allocate` keep the kernels.

A loop over the data goes through `paced`, and an array becomes a list through `listed`. Both let other threads have
the GIL, which one call of `tolist`, `list` or `dict` would hold to its end.

`tick` looks at the budget every 16,384 steps. In the main thread the kernels also look for Ctrl-C every 10 ms, with a
budget or without. A single NumPy call cannot be stopped, and on the largest product graph takes about 0.2 seconds.

Memory is reserved in steps of 1 MB, and a statement that stays below 1 MB reserves none. An array counts in full, even
where its pages are never touched. Python's objects count by estimates of their sizes.

Labels that a statement builds are under its budget. If that ends first, nothing is kept, and a later statement builds
again. If its memory does not suffice, search answers. Finished labels are counted by their cache, and no longer by the
statement. A build in the background is under no statement's budget.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from typing import Any, TypeVar

from numpy.typing import NDArray

from rlc_native.budget import current

# About what Python takes for an integer in a list, and for a short tuple or list of them without its items.
INTEGER_BYTES, ROW_BYTES = 40, 80
_ROWS_AT_ONCE = 4096

_T = TypeVar("_T")


def paced(items: Iterable[_T], kept_bytes: int = 0) -> Iterator[_T]:
    """Check the budget before each item. `kept_bytes` are charged for each, for as long as the statement lasts."""
    budget = current()
    for item in items:
        budget.check()
        if kept_bytes:
            budget.charge(kept_bytes)
        yield item


def each_row(array: NDArray[Any]) -> Iterator[Any]:
    """Yield an array's items, or a table's rows as tuples, with only a few in memory at a time.

    Many lists would bring on a full collection by Python, which holds the GIL.
    """
    for start in paced(range(0, len(array), _ROWS_AT_ONCE)):
        part = array[start : start + _ROWS_AT_ONCE].T.tolist()
        yield from part if array.ndim == 1 else zip(*part, strict=True)


def listed(array: NDArray[Any]) -> list[Any]:
    """Return a one-dimensional array as a list, which is charged for as long as the statement lasts."""
    current().charge(INTEGER_BYTES * len(array))
    items: list[Any] = []
    for start in paced(range(0, len(array), _ROWS_AT_ONCE)):
        items += array[start : start + _ROWS_AT_ONCE].tolist()
    return items


def require_room(nbytes: int) -> None:
    """Raise `OutOfMemory` unless the budget has room for objects that will soon be dropped again."""
    budget = current()
    budget.charge(nbytes)
    budget.refund(nbytes)
