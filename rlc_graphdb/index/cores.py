"""Runs two halves of one piece of work on two cores."""

from __future__ import annotations

import os
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import TypeVar

from rlc_native.budget import current

# Below this many edges or pairs, starting a thread costs more than it saves.
LEAST_SHARED = 100_000

_A = TypeVar("_A")
_B = TypeVar("_B")


def has_idle_core() -> bool:
    """Tell whether this process may use a second core that nothing runs on just now. Only Linux says what runs."""
    try:
        running = int(Path("/proc/loadavg").read_text().split()[3].partition("/")[0])
        return len(os.sched_getaffinity(0)) > 1 and running < (os.cpu_count() or 1)
    except (OSError, AttributeError, IndexError, ValueError):
        return (os.cpu_count() or 1) > 1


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
