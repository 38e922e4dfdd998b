"""Where walks, which the index follows, are sure to agree with trails, which Cypher asks for.

The two agree when no two steps can match the same type and no repeat demands two rounds. An edge that came twice would
then stand at the same step, so the loop between could be cut out.
"""

from __future__ import annotations

from collections.abc import Iterable, Iterator
from itertools import combinations

from rlc_native.expression import PathExpression, Repeat, Step, children
from rlc_native.matches import Mode
from rlc_rewriter.logical.path_expressions import intersection


def walks_are_trails(expression: PathExpression) -> bool:
    """Whether a shortest walk never repeats an edge.

    If no two steps share a type, an edge that comes twice stands at the same step both times, and cutting out what lies
    between gives a shorter walk. That walk still fits, unless a repeat demands two rounds or more.
    """
    parts = list(_parts(expression))
    if any(isinstance(part, Repeat) and part.lower > 1 for part in parts):
        return False
    return not _steps_overlap(expression)


def may_turn_back(expression: PathExpression) -> bool:
    """Whether a walk may take one edge in both directions."""
    steps = steps_in(expression)
    return may_share_edges((each for each in steps if each.backward), (each for each in steps if not each.backward))


def distinct_nodes(path: str, mode: Mode) -> str:
    """Write the condition that makes a trail acyclic or simple."""
    nodes = f"nodes({path})"
    lists = [nodes] if mode is Mode.ACYCLIC else [f"tail({nodes})", f"tail(reverse({nodes}))"]
    return " AND ".join(f"all(i IN {each} WHERE single(j IN {each} WHERE j = i))" for each in lists)


def may_share_edges(first: Iterable[Step], second: Iterable[Step]) -> bool:
    others = list(second)
    return any(overlap(step, other) for step in first for other in others)


def overlap(first: Step, second: Step) -> bool:
    both = intersection([first, second])
    return both.negated or bool(both.types)


def steps_in(expression: PathExpression) -> list[Step]:
    return [part for part in _parts(expression) if isinstance(part, Step)]


def _steps_overlap(expression: PathExpression) -> bool:
    return any(overlap(*pair) for pair in combinations(steps_in(expression), 2))


def _parts(expression: PathExpression) -> Iterator[PathExpression]:
    yield expression
    for child in children(expression):
        yield from _parts(child)
