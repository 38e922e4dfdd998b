"""Runs two halves of one piece of work on two cores."""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from typing import TypeVar

from rlc_native.budget import current

# Below this many edges or pairs, starting a thread costs more than it saves.
LEAST_SHARED = 100_000

_A = TypeVar("_A")
_B = TypeVar("_B")


def side_by_side(first: Callable[[], _A], second: Callable[[], _B], size: int) -> tuple[_A, _B]:
    """Both must spend their time without the GIL. The first runs on this thread, and both under its budget."""
    if size < LEAST_SHARED:
        return first(), second()
    budget = current()
    with ThreadPoolExecutor(1, "rlc-half") as pool:
        try:
            other = pool.submit(budget.run, second)
        except RuntimeError:
            # No thread can be started, as when the interpreter is shutting down.
            return first(), second()
        try:
            return first(), other.result()
        except KeyboardInterrupt:
            budget.cancel()
            raise
