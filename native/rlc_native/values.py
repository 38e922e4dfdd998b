"""Describes a value that is computed along a path, in the form that the kernels take."""

from __future__ import annotations

from enum import IntEnum
from math import inf
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

MOST_VALUES = 8


class Extension(IntEnum):
    """This says how a step changes a path's value. The numbers are those of valuation.pxd."""

    PLUS = 0
    TIMES = 1
    LEAST = 2
    GREATEST = 3
    LAST = 4

    @property
    def identity(self) -> float:
        """The value that the first step replaces by its own."""
        return (0.0, 1.0, inf, -inf, 0.0)[self]


class Place(IntEnum):
    """This says whose weight a step takes: its edge's, or that of the vertex which it leads to or comes from."""

    EDGE = 0
    HEAD = 1
    TAIL = 2


class Rule(NamedTuple):
    """A rule computes one value, and keeps it within limits after each step and at the end."""

    weights: NDArray[np.float64]
    """There is one for each edge or each vertex. No path takes a step whose weight is NaN."""
    extension: Extension
    initial: float
    place: Place = Place.EDGE
    counts_origin: bool = False
    step_low: float = -inf
    step_high: float = inf
    low: float = -inf
    high: float = inf
    tolerance: float = 0.0
    """A value is doubtful if it is this near to a limit, relative to its size."""
    cancelling: float = 0.0
    """This is the size of the terms that may cancel out. It counts as part of a value's size."""
    sign: int = 1
    """This is 1 if a lesser value is better, and -1 if a greater one is."""

    @property
    def has_limits(self) -> bool:
        return (self.step_low, self.step_high, self.low, self.high) != (-inf, inf, -inf, inf)

    @property
    def is_one_sided(self) -> bool:
        """Whether a better value is never the one that fails a limit."""
        return max(self.low, self.step_low) == -inf if self.sign > 0 else min(self.high, self.step_high) == inf

    def without_limits(self) -> Rule:
        return self._replace(step_low=-inf, step_high=inf, low=-inf, high=inf, tolerance=0.0)

    def turned(self) -> Rule:
        """Return the rule for the rest of a path, which is read from its end. It has no start value and no limits."""
        place = {Place.HEAD: Place.TAIL, Place.TAIL: Place.HEAD}.get(self.place, self.place)
        return self.without_limits()._replace(initial=self.extension.identity, place=place, counts_origin=False)

    def never_moves(self, sign: int) -> bool:
        """Tell whether no step can lower a value, or for a sign of -1 raise one."""
        if self.extension in (Extension.PLUS, Extension.TIMES):
            identity = self.extension.identity
            extreme = (np.fmin if sign > 0 else np.fmax).reduce(self.weights, initial=identity)
            return self.keeps_order and bool(extreme == identity)
        return self.extension is (Extension.GREATEST if sign > 0 else Extension.LEAST)

    @property
    def keeps_order(self) -> bool:
        """Whether the better of two paths is still no worse once both have taken the same step."""
        if self.extension is Extension.TIMES:
            return self.initial >= 0 and not (self.weights < 0).any()
        return self.extension is not Extension.LAST
