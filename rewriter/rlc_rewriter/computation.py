"""Says what the index is to compute along each path: values, their limits, and comparisons between steps.

Neo4j evaluates each `StepValue` as the slice is read. We only add, multiply and compare what it gives.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field, replace
from enum import Flag, auto
from typing import Any

from rlc_native.values import Extension
from rlc_rewriter.analysis.counts import MIRRORED
from rlc_rewriter.cypher.syntax import Expression, Node


@dataclass(frozen=True, slots=True)
class StepValue:
    """This is an expression of one relationship or of one node. Two that are written alike are equal."""

    expression: Expression = field(compare=False)
    variable: str = field(compare=False)
    fallible: tuple[Node, ...] = field(compare=False)
    of_nodes: bool
    structure: object


@dataclass(frozen=True, slots=True)
class Number:
    """A number is written out, or is the value of a parameter."""

    constant: float = 0
    parameter: str | None = None
    sign: int = 1

    def of(self, given: Mapping[str, Any]) -> float | None:
        """Return None for a parameter that is no number."""
        value = given[self.parameter] if self.parameter else self.constant
        return self.sign * value if type(value) in (int, float) else None

    def __neg__(self) -> Number:
        return replace(self, sign=-self.sign)


@dataclass(frozen=True, slots=True)
class ValueLimit:
    """A path's value must stand so to the bound: at its end, or as in `allReduce` after each step."""

    operator: str
    bound: Number
    at_each_step: bool = False


class Statistic(Flag):
    """These are the things that a statement may see of the values of a group of paths."""

    NONE = 0
    LEAST = auto()
    GREATEST = auto()
    TOTAL = auto()


@dataclass(frozen=True, slots=True)
class PathValue:
    """This is a `reduce` over a path. Two of them are equal if they compute the same."""

    step: StepValue
    extension: Extension
    initial: Number | None
    """This is None if the first step gives the initial value."""
    skipped: tuple[int, int] = (0, 0)
    """A value over nodes may leave out the first one or the last."""
    is_regrouped: bool = False
    """Whether the step is computed by itself, though the statement brackets it otherwise, as in `c + r.w + 1`."""
    limits: tuple[ValueLimit, ...] = field(default=(), compare=False)
    statistics: Statistic = field(default=Statistic.NONE, compare=False)
    """If there are any, the value is a column of the table."""


@dataclass(frozen=True, slots=True)
class StepComparison:
    """Each step and the next must pass `later - earlier <operator> margin`. A side that is missing is 0."""

    earlier: StepValue | None
    later: StepValue | None
    operator: str
    margin: Number | None = None
    """Without one, the two sides are compared as Cypher compares them, whatever their type."""
    unit: int = 0
    """If the sides are points in time, their difference is taken in whole units of so many seconds."""
    spans_path: bool = False
    """Whether the two steps are the first and the last instead."""

    def turned(self) -> StepComparison:
        margin = self.margin and -self.margin
        return replace(self, earlier=self.later, later=self.earlier, operator=MIRRORED[self.operator], margin=margin)


@dataclass(frozen=True, slots=True)
class Computation:
    values: tuple[PathValue, ...] = ()
    comparisons: tuple[StepComparison, ...] = ()
    never_true: tuple[StepValue, ...] = ()
    """If one of these is true of any step, the comparisons do not mean what the statement does."""

    def __bool__(self) -> bool:
        return bool(self.values or self.comparisons)

    @property
    def compared(self) -> tuple[StepValue, ...]:
        sides = (side for each in self.comparisons for side in (each.earlier, each.later) if side)
        return *sides, *self.never_true

    @property
    def columns(self) -> list[PathValue]:
        return [each for each in self.values if each.statistics]

    @property
    def has_strict_order(self) -> bool:
        """Whether no relationship can come twice in a walk, since some value of it only ever rises, or only falls."""
        orders = (each for each in self.comparisons if each.earlier == each.later and not each.spans_path)
        return any(each.operator in ("<", ">") and not each.margin for each in orders)

    def with_value(self, value: PathValue, is_first: bool = False) -> Computation:
        """Add the value, or add its limits and statistics to the equal one that is there."""
        for old in (each for each in self.values if each == value):
            value = replace(value, limits=old.limits + value.limits, statistics=old.statistics | value.statistics)
        others = tuple(each for each in self.values if each != value)
        return replace(self, values=(value, *others) if is_first else (*others, value))

    def turned(self) -> Computation:
        """Return the same for paths that are read from their other end."""
        values = tuple(replace(each, skipped=each.skipped[::-1]) for each in self.values)
        return replace(self, values=values, comparisons=tuple(each.turned() for each in self.comparisons))
