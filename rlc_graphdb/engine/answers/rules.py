"""Turns a `PathValue` and the numbers of a slice into a rule for the kernels, or declines where it could go wrong."""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from math import inf, isnan, log2, nextafter
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.engine.answers.comparisons import EXACT
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.step_values import Kind, StepValues
from rlc_graphdb.index.line_graph import Floats
from rlc_graphdb.index.pacing import each_row
from rlc_native.values import Extension, Place, Rule
from rlc_rewriter.computation import PathValue, ValueLimit

_TOLERANCE = 1e-12
_PICKS = (Extension.LEAST, Extension.GREATEST)
_TOO_LARGE = "a whole number that is computed along the paths may pass 2 ** 53; start the reduce() from a float"
# No sum of terms below this overflows.
_HUGE = 2.0**900
_INFINITE = "a float that is computed along the paths may become infinite"


class Weighed:
    """This is one value of the paths, with its steps' weights. The kernels compute in floats, and we restore types."""

    def __init__(self, value: PathValue, steps: StepValues, given: Mapping[str, Any], is_reversed: bool) -> None:
        initial = value.initial.of(given) if value.initial else value.extension.identity
        weights, is_null = steps.numbers, steps.kinds == Kind.NULL
        if initial is None or isnan(initial) or not (np.isfinite(weights) | is_null).all():
            raise Declined("a value along the paths is computed from something that is no finite number")
        self.value, self._initial, self._is_whole = value, initial, steps.kinds == Kind.INTEGER
        self.has_nulls, self._has_floats = bool(is_null.any()), bool((steps.kinds == Kind.FLOAT).any())
        self._is_arithmetic = value.extension in (Extension.PLUS, Extension.TIMES)
        self._starts_whole = value.initial is None or type(initial) is int
        self._may_be_whole = self._starts_whole and bool(self._is_whole.any() or not self._has_floats or value.initial)
        """Whether some path may have a whole number, if the value is no least or greatest step."""
        self._require_one_type(weights)
        terms = np.append(weights[~is_null], [float(initial)] * self._is_arithmetic)
        self._largest = float(np.abs(terms).max(initial=0))
        self._largest_whole = float(np.abs(weights[self._is_whole]).max(initial=0))
        if self._largest_whole >= EXACT or (self._may_grow and abs(initial) >= EXACT):
            raise Declined(_TOO_LARGE)
        if self._is_arithmetic and self._largest >= _HUGE:
            raise Declined(_INFINITE)
        has_floats = self._has_floats or not self._starts_whole
        self.is_rounded = self._is_arithmetic and has_floats and not _are_never_rounded(terms, value.extension)
        """Whether the order of the terms can change the last digits."""
        place = Place.TAIL if value.skipped[1] else Place.HEAD if value.step.of_nodes else Place.EDGE
        rule = Rule(weights, value.extension, float(initial), place, place is Place.HEAD and not value.skipped[0])
        if self.is_rounded and (is_reversed or value.is_regrouped):
            rule = rule._replace(tolerance=_TOLERANCE)
        if self.is_rounded and value.extension is Extension.PLUS and terms.min() < 0 < terms.max():
            rule = rule._replace(cancelling=self._largest)
        for limit in value.limits:
            rule = _with_limit(rule, limit, given, is_reversed)
        self.rule = rule

    @property
    def is_mixed(self) -> bool:
        """Whether some paths may have a whole number, and others a float."""
        return self._may_be_whole and self._has_floats and self.value.extension not in _PICKS

    def with_nulls(self) -> Rule:
        """Return a rule that bars no step, and whose value means nothing."""
        return Rule(np.zeros(len(self.rule.weights)), Extension.PLUS, 0, self.rule.place)

    def without_floats(self) -> Rule:
        """Return a rule that bars each step whose weight is no whole number."""
        return self.rule._replace(weights=np.where(self._is_whole, self.rule.weights, np.nan))

    def kinds_of(self, numbers: Floats) -> NDArray[Any]:
        """Return the type that each path's value has in Cypher. Where that `is_mixed`, it is taken to be a float."""
        if self.value.extension in _PICKS:
            is_whole = np.where(numbers == self.rule.initial, type(self._initial) is int, not self._has_floats)
        else:
            is_whole = np.full(len(numbers), self._may_be_whole and not self._has_floats)
        return np.where(is_whole, Kind.INTEGER, Kind.FLOAT)

    def typed(self, numbers: Floats, kinds: NDArray[Any]) -> Iterator[float | None]:
        """Yield the numbers as values of those kinds. Only a start that was picked can be too large for a float."""
        start = {self.rule.initial: self._initial} if type(self._initial) is int else {}
        if (kinds == Kind.FLOAT).all():
            return each_row(numbers)
        if (kinds == Kind.INTEGER).all() and np.abs(numbers).max() < EXACT:
            return each_row(numbers.astype(np.int64))
        return (
            start.get(number, int(number)) if kind == Kind.INTEGER else number if kind else None
            for number, kind in zip(each_row(numbers), each_row(kinds), strict=True)
        )

    def require_small(self, peak: float) -> None:
        """Decline if whole numbers have grown too large for floats. A later zero could hide a product that had."""
        if self._may_grow and self._largest_whole and peak >= (2**31 if self._may_vanish else EXACT):
            raise Declined(_TOO_LARGE)
        if self._is_arithmetic and peak == inf:
            raise Declined(_INFINITE)

    def require_never_large(self, most_steps: int) -> None:
        """Decline if any path of so many steps could have such a number, since a search may leave that path out."""
        start, steps = abs(self._initial), most_steps + self.rule.counts_origin
        if self.value.extension is Extension.PLUS:
            self.require_small(start + self._largest_whole * steps)
        elif self.value.extension is Extension.TIMES:
            if self._may_grow and _bits(start) + _bits(self._largest_whole) * steps >= _bits(EXACT):
                raise Declined(_TOO_LARGE)
            # Infinity times zero is NaN, which has no place in the order of a search.
            if self._may_vanish and _bits(self._largest) * (steps + 1) >= _bits(_HUGE):
                raise Declined(_INFINITE)

    @property
    def _may_grow(self) -> bool:
        return self._may_be_whole and self._is_arithmetic

    @property
    def _may_vanish(self) -> bool:
        """Whether the value is a product that can grow, and that a later factor can turn into zero."""
        weights = self.rule.weights
        return self.value.extension is Extension.TIMES and bool((weights == 0).any() and (np.abs(weights) > 1).any())

    def _require_one_type(self, weights: Floats) -> None:
        is_mixed = self._has_floats and self._is_whole.any()
        if self.value.extension is Extension.LAST and (is_mixed or self.has_nulls):
            raise Declined("the last step's value may be null, or is a whole number here and a float there")
        is_tied = self._starts_whole == self._has_floats and (weights == self._initial).any()
        if self.value.extension in _PICKS and (self.has_nulls or is_tied or is_mixed):
            raise Declined("the least or greatest step is chosen among nulls, or among both whole numbers and floats")


def _with_limit(rule: Rule, limit: ValueLimit, given: Mapping[str, Any], is_reversed: bool) -> Rule:
    """Add a limit to the rule. If no later step can come back within it, it is tested after each step."""
    bound = limit.bound.of(given)
    if bound is None or isnan(bound) or (type(bound) is int and abs(bound) >= EXACT):
        raise Declined("a value along the paths is compared with something that is no number, or too large a one")
    sign = 1 if limit.operator[0] == "<" else -1
    if "=" not in limit.operator:
        if bound == -sign * inf:
            raise Declined("no value can be within the limit")
        bound = nextafter(bound, -sign * inf)
    is_final = rule.never_moves(sign)
    if limit.at_each_step and is_reversed and not is_final:
        raise Declined("the limit of allReduce() depends on the order of the steps; pin the pattern's left end")
    at_end, at_steps = (
        bound if applies else sign * inf for applies in (not limit.at_each_step, is_final or limit.at_each_step)
    )
    if sign > 0:
        return rule._replace(sign=sign, high=min(rule.high, at_end), step_high=min(rule.step_high, at_steps))
    return rule._replace(sign=sign, low=max(rule.low, at_end), step_low=max(rule.step_low, at_steps))


def _are_never_rounded(terms: Floats, extension: Extension) -> bool:
    """Tell whether the terms have so few binary digits that their sum, or their product, is exact in any order."""
    if extension is Extension.TIMES:
        return bool(np.isin(np.frexp(terms)[0], (-0.5, 0, 0.5)).all())
    return bool(((terms * 2**10 % 1 == 0) & (np.abs(terms) < 2**20)).all())


def _bits(size: float) -> float:
    return log2(max(size, 1))
