"""Glushkov's construction: one state for each step or node test of the expression, with repeats unrolled."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple

from rlc_native.budget import current
from rlc_native.expression import Alternation, Concatenation, NodeTest, PathExpression, Repeat, Step, children

MAX_POSITIONS = 2048
MAX_DEPTH = 200


class ExpressionTooLarge(ValueError):
    """The expression's automaton would pass a limit of size or nesting."""


class _Fragment(NamedTuple):
    first: int
    last: int
    accepts_empty: bool


_EMPTY_WALK = _Fragment(0, 0, True)


def members(bits: int) -> Iterator[int]:
    """The numbers in a bit set, ascending."""
    while bits:
        lowest = bits & -bits
        yield lowest.bit_length() - 1
        bits ^= lowest


class Positions:
    """Position 0 is the start, and nothing leads to it. Sets of positions are bit sets.

    `atoms[p]` is matched on entering p, `follow[p]` may come next, and `last` may end a walk that is not empty.
    """

    def __init__(self, expression: PathExpression) -> None:
        if _unrolled_size(expression, 0) > MAX_POSITIONS:
            raise ExpressionTooLarge(f"The expression has more than {MAX_POSITIONS:,} steps with its repeats unrolled")
        self.atoms: dict[int, Step | NodeTest] = {}
        self.follow = [0]
        self.follow[0], self.last, self.accepts_empty = self._add(expression)

    def _add(self, expression: PathExpression) -> _Fragment:
        match expression:
            case Concatenation(parts):
                whole = _EMPTY_WALK
                for part in parts:
                    whole = self._join(whole, self._add(part))
                return whole
            case Alternation(options):
                first, last, accepts_empty = 0, 0, False
                for option in map(self._add, options):
                    first |= option.first
                    last |= option.last
                    accepts_empty |= option.accepts_empty
                return _Fragment(first, last, accepts_empty)
            case Repeat():
                return self._add_repeat(expression)
        position = len(self.follow)
        self.atoms[position] = expression
        self.follow.append(0)
        return _Fragment(1 << position, 1 << position, False)

    def _add_repeat(self, repeat: Repeat) -> _Fragment:
        if repeat.upper is not None and repeat.upper < repeat.lower:
            return _Fragment(0, 0, False)
        # Built from the end, so that optional copies nest, x(x(x)?)?, and each leads only to the next.
        tail = _EMPTY_WALK
        for number in reversed(range(copies(repeat))):
            copy = self._add(repeat.body)
            if repeat.upper is None and tail is _EMPTY_WALK:
                self._link(copy, copy)
            tail = self._join(copy, tail)
            if number >= repeat.lower:
                tail = tail._replace(accepts_empty=True)
        return tail

    def _join(self, head: _Fragment, tail: _Fragment) -> _Fragment:
        self._link(head, tail)
        return _Fragment(
            head.first | (tail.first if head.accepts_empty else 0),
            tail.last | (head.last if tail.accepts_empty else 0),
            head.accepts_empty and tail.accepts_empty,
        )

    def _link(self, head: _Fragment, tail: _Fragment) -> None:
        current().check()
        for position in members(head.last):
            self.follow[position] |= tail.first


def copies(repeat: Repeat) -> int:
    return max(repeat.lower, 1) if repeat.upper is None else repeat.upper


def _unrolled_size(expression: PathExpression, depth: int) -> int:
    if depth > MAX_DEPTH:
        raise ExpressionTooLarge(f"The expression nests more than {MAX_DEPTH} deep")
    size = sum(_unrolled_size(child, depth + 1) for child in children(expression))
    return max(1, size * copies(expression) if isinstance(expression, Repeat) else size)
