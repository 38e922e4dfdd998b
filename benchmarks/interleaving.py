"""Times several contenders in turns, so that each meets the same machine."""

import random
from collections.abc import Callable, Iterable, Mapping
from time import perf_counter
from typing import Any, TypeVar

import numpy as np
from numpy.typing import NDArray

T = TypeVar("T")


def interleave(
    contenders: Mapping[str, Callable[[T], Any]], cases: Iterable[T], *, compare: bool = False, seed: int = 0
) -> dict[str, NDArray[np.float64]]:
    """Give each case to every contender, in a new order each time, and return each one's seconds by case.

    With `compare`, all that return anything must return the same.
    """
    chance = random.Random(seed)
    names = list(contenders)
    seconds: dict[str, list[float]] = {name: [] for name in names}
    for case in cases:
        chance.shuffle(names)
        answers = {}
        for name in names:
            started = perf_counter()
            answers[name] = contenders[name](case)
            seconds[name].append(perf_counter() - started)
        given = [answer for answer in answers.values() if answer is not None]
        if compare and any(answer != given[0] for answer in given):
            raise SystemExit(f"the answers differ for {case}: {answers}")
    return {name: np.array(times) for name, times in seconds.items()}
