"""Repeats with large bounds, which a search counts instead of unrolling them.

Each step of the search carries one counter of its rounds. So of large repeats inside one another only the largest is
counted, and the others are unrolled. A counting search can visit a node once for each count.

The hub labels are those of the expression without its large bounds, such as `a+` for `a{1,500}`. Their no is final, and
a search checks each yes. That search first ignores the bounds. This is enough if no lower bound is large and the walk
that it finds is within every upper bound. Otherwise, and to list targets or sources, it counts, from one end.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import dataclass, replace

from rlc_native.expression import Concatenation, NodeTest, PathExpression, Repeat, children, map_children
from rlc_native.positions import MAX_DEPTH, ExpressionTooLarge, copies

MOST_UNROLLED = 8
UNBOUNDED = 2**31 - 1
# Kinds of move, after those of `layout`. Only `walks` reads them.
ROUND, LEAVE = 3, 4


@dataclass(frozen=True, slots=True, kw_only=True)
class Count(NodeTest):
    """Takes no edge. `ROUND` adds one to the counter, up to `upper`. `LEAVE` demands `lower`, and resets it."""

    kind: int
    lower: int
    upper: int


def large_repeats(expression: PathExpression, depth: int = 0) -> Iterator[Repeat]:
    if depth > MAX_DEPTH:
        raise ExpressionTooLarge(f"The expression nests more than {MAX_DEPTH} deep")
    if _is_large(expression):
        assert isinstance(expression, Repeat)
        yield expression
    for child in children(expression):
        yield from large_repeats(child, depth + 1)


def relaxed(expression: PathExpression) -> PathExpression:
    """Without the large bounds. It matches all that the expression does."""
    expression = map_children(expression, relaxed)
    if isinstance(expression, Repeat) and _is_large(expression):
        return Repeat(expression.body, expression.lower if expression.lower <= MOST_UNROLLED else 1, None)
    return expression


def without_idle_bounds(expression: PathExpression, vertex_count: int) -> PathExpression:
    """Drop the large upper bounds that change neither what is reached nor the shortest walks and trails.

    If a repeat has as many rounds past its lower bound as there are vertices, two end at one vertex, and those
    between them can be cut out.
    """
    expression = map_children(expression, lambda child: without_idle_bounds(child, vertex_count))
    if isinstance(expression, Repeat) and _is_large(expression):
        is_idle = expression.upper is not None and expression.upper - expression.lower >= vertex_count - 1
        return replace(expression, upper=None) if is_idle else expression
    return expression


def safe_length(expression: PathExpression) -> int:
    """A walk of at most this many edges that matches the relaxed expression matches the expression too."""
    repeats = list(large_repeats(expression))
    if any(repeat.lower > MOST_UNROLLED for repeat in repeats):
        return -1
    return min([UNBOUNDED, *(repeat.upper for repeat in repeats if repeat.upper is not None)])


def with_counter(expression: PathExpression) -> PathExpression:
    """There is one counter, so of repeats inside one another only the largest is counted."""
    if not isinstance(expression, Repeat) or max(large_repeats(expression), key=copies, default=None) is not expression:
        return map_children(expression, with_counter)
    if expression.lower >= UNBOUNDED:
        raise ExpressionTooLarge(f"A repeat's lower bound must be below {UNBOUNDED:,}")
    lower, upper = expression.lower, min(expression.upper or UNBOUNDED, UNBOUNDED)
    tick, leave = (Count(frozenset(), True, kind=kind, lower=lower, upper=upper) for kind in (ROUND, LEAVE))
    return Concatenation((Repeat(Concatenation((expression.body, tick)), min(lower, 1), None), leave))


def _is_large(expression: PathExpression) -> bool:
    if not isinstance(expression, Repeat) or (expression.upper is not None and expression.upper < expression.lower):
        return False
    return copies(expression) > MOST_UNROLLED
