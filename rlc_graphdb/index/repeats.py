"""The minimum repeats that a graph's walks spell: sequences of types that are no repetition of a shorter one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.graph import Graph
from rlc_native.expression import Concatenation, PathExpression, Repeat, Step
from rlc_native.spelling import MAX_LENGTH, Spelling, TooManySequences

# The most sequences, times k.
MAX_TYPES = 8_000_000

Types: TypeAlias = tuple[int, ...]


@dataclass(frozen=True)
class Repeats:
    """Those that are rotations of one another form a necklace. They share a product graph and its labelling."""

    graph: Graph
    rows: NDArray[np.uint16]
    """Sorted, so the shortest come first. Each is as `row_of` gives it."""
    necklaces: NDArray[np.uint32]
    """Each is the struct of that name in `rlc_native.necklace`."""
    joints: NDArray[np.uint32]

    @property
    def seed_counts(self) -> NDArray[np.int64]:
        counts: NDArray[np.int64] = (self.necklaces[:, 4::3] - self.necklaces[:, 3::3]).sum(axis=1, dtype=np.int64)
        return counts

    def types(self, at: int) -> Types:
        length, *least, place = self.rows[at].tolist()
        return _rotations(tuple(least[:length]))[int(place)]


def repeats_of(graph: Graph, k: int) -> Repeats:
    """The minimum repeats of at most `k` types."""
    if not 1 <= k <= MAX_LENGTH:
        raise ValueError(f"k must be from 1 to {MAX_LENGTH}, not {k}")
    if not graph.edge_count:
        return Repeats(graph, np.empty((0, k + 2), np.uint16), np.empty((0, 0), np.uint32), np.empty(0, np.uint32))
    try:
        return Repeats(graph, *Spelling(graph.outgoing, graph.incoming, len(graph.type_names)).run(k, MAX_TYPES // k))
    except TooManySequences:
        raise ValueError(
            f"The graph spells over {MAX_TYPES // k:,} sequences of up to {k} types: choose a smaller k"
        ) from None


def row_of(types: Types, k: int) -> list[int]:
    """The length, the least rotation filled up to `k` types with zeros, and the place where `types` begins in it."""
    least = min(_rotations(types))
    return [len(types), *least, *[0] * (k - len(types)), _rotations(least).index(types)]


def expression_of(types: Types, graph: Graph) -> PathExpression:
    steps = tuple(Step(frozenset([graph.type_names[kind]])) for kind in types)
    return Repeat(Concatenation(steps) if len(steps) > 1 else steps[0], 1, None)


def minimum_repeat_in(expression: PathExpression, graph: Graph, k: int) -> Types | None:
    """The types of `(a/b/...)+`, if they are a minimum repeat of at most `k`."""
    if not isinstance(expression, Repeat) or (expression.lower, expression.upper) != (1, None):
        return None
    types: Types = ()
    pending = [expression.body]
    while pending and len(types) <= k:
        match pending.pop():
            case Concatenation(parts):
                pending.extend(reversed(parts))
            case Step(names, False, False) if len(names) == 1 and min(names) in graph.type_numbers:
                types += (graph.type_numbers[min(names)],)
            case _:
                return None
    return types if 1 <= len(types) <= k and types not in _rotations(types)[1:] else None


def _rotations(types: Types) -> list[Types]:
    return [types[shift:] + types[:shift] for shift in range(len(types))]
