"""Turns a `PathValue` and the numbers of a slice into a rule for the kernels, or declines where it could go wrong."""

from __future__ import annotations

from collections.abc import Mapping
from math import inf, isfinite, isnan, log2, nextafter
from typing import Any

import numpy as np

from rlc_graphdb.engine.answers.comparisons import EXACT
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.step_values import Kind, StepValues
from rlc_native.values import Extension, Place, Rule
from rlc_rewriter.computation import PathValue, ValueLimit

_TOLERANCE = 1e-12
_PICKS = (Extension.LEAST, Extension.GREATEST)
_TOO_LARGE = "a whole number that is computed along the paths may pass 2 ** 53; start the reduce() from a float"


class Weighed:
    """This is one value of the paths, with its steps' weights. The kernels compute in floats, and we restore types."""

    def __init__(self, value: PathValue, steps: StepValues, given: Mapping[str, Any], is_reversed: bool) -> None:
        self.value, weights = value, steps.numbers
        self._initial = value.initial.of(given) if value.initial else value.extension.identity
        self._is_null, self._is_whole = steps.kinds == Kind.NULL, steps.kinds == Kind.INTEGER
        if self._initial is None or isnan(self._initial) or not (np.isfinite(weights) | self._is_null).all():
            raise Declined("a value along the paths is computed from something that is no finite number")
        if (np.abs(weights[self._is_whole]) >= EXACT).any():
            raise Declined(_TOO_LARGE)
        self.has_nulls, self._has_floats = bool(self._is_null.any()), bool((steps.kinds == Kind.FLOAT).any())
        self._starts_whole = value.initial is None or type(self._initial) is int
        self.may_be_whole = self._starts_whole and (self._is_whole.any() or not self._has_floats or bool(value.initial))
        """Whether some path may have a whole number, if the value is no least or greatest step."""
        self._require_one_type(weights)
        place = Place.TAIL if value.skipped[1] else Place.HEAD if value.step.of_nodes else Place.EDGE
        rule = Rule(weights, value.extension, self._initial, place, place is Place.HEAD and not value.skipped[0])
        self.is_rounded = value.extension in (Extension.PLUS, Extension.TIMES) and not _are_short(
            weights, self._initial
        )
        """Whether the order of the terms can change the last digits."""
        if self.is_rounded and (is_reversed or value.is_regrouped):
            rule = rule._replace(tolerance=_TOLERANCE)
        for limit in value.limits:
            rule = _with_limit(rule, limit, given, is_reversed)
        self.rule = rule

    @property
    def is_mixed(self) -> bool:
        """Whether some paths may have a whole number, and others a float."""
        return bool(self.may_be_whole) and self._has_floats and self.value.extension not in _PICKS

    def with_nulls(self) -> Rule:
        """Return a rule that bars no step, and whose value means nothing."""
        return Rule(np.zeros(len(self.rule.weights)), Extension.PLUS, 0, self.rule.place)

    def without_floats(self) -> Rule:
        return self.rule._replace(weights=np.where(self._is_whole, self.rule.weights, np.nan))

    def typed(self, number: float) -> float:
        """Give a path's value the type that it has in Cypher. Where that `is_mixed`, it is taken to be a float."""
        if self.value.extension in _PICKS:
            assert self._initial is not None
            return self._initial if number == self._initial else number if self._has_floats else int(number)
        return int(number) if self.may_be_whole and not self._has_floats else number

    def require_small(self, peak: float) -> None:
        """Decline if whole numbers have grown too large for floats. A later zero could hide a product that had."""
        has_zero = self.value.extension is Extension.TIMES and (self.rule.weights == 0).any()
        if self._may_grow and peak >= (2**31 if has_zero else EXACT):
            raise Declined(_TOO_LARGE)

    def require_never_large(self, most_steps: int) -> None:
        """Decline if any path of so many steps could have such a number, since a search may leave that path out."""
        if not self._may_grow:
            return
        assert self._initial is not None
        sizes = np.abs(self.rule.weights[self._is_whole])
        largest, steps = float(sizes.max(initial=1)), most_steps + 1
        if self.value.extension is Extension.PLUS:
            self.require_small(abs(self._initial) + largest * steps)
        elif log2(abs(self._initial) or 1) + log2(max(largest, 1)) * steps >= log2(EXACT):
            raise Declined(_TOO_LARGE)

    @property
    def _may_grow(self) -> bool:
        return bool(self.may_be_whole) and self.value.extension in (Extension.PLUS, Extension.TIMES)

    def _require_one_type(self, weights: np.ndarray[Any, Any]) -> None:
        if self.value.extension is Extension.LAST and self._has_floats and self._is_whole.any():
            raise Declined("the last step's value is a whole number for some paths and a float for others")
        if self.value.extension not in _PICKS:
            return
        assert self._initial is not None
        is_tied = self._starts_whole == self._has_floats and (weights == self._initial).any()
        if self.has_nulls or is_tied or (self._has_floats and self._is_whole.any()):
            raise Declined("the least or greatest step is chosen among nulls, or among both whole numbers and floats")


def _with_limit(rule: Rule, limit: ValueLimit, given: Mapping[str, Any], is_reversed: bool) -> Rule:
    """A limit that no later step can come back within is tested after each step, and so cuts the search."""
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


def _are_short(weights: np.ndarray[Any, Any], initial: float) -> bool:
    """Tell whether the numbers have so few binary digits that a short sum or product of them is exact."""
    numbers = np.append(weights[~np.isnan(weights)], initial if isfinite(initial) else 0)
    return bool((numbers * 2**10 == np.round(numbers * 2**10)).all())
