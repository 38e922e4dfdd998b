"""The minimum repeats that a graph's walks spell: sequences of types that are no repetition of a shorter one."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.graph import Graph
from rlc_native.expression import Concatenation, PathExpression, Repeat, Step
from rlc_native.spelling import MAX_LENGTH, Spelling, TooManySequences

# The most sequences, times k.
MAX_TYPES = 8_000_000
# The most entries of a listing, whose places must fit in a word.
MOST_LISTED = 2**30

Types: TypeAlias = tuple[int, ...]


class Listing(NamedTuple):
    """The entries of the repeats that are so rare that they were labelled as they were found."""

    places: NDArray[np.intp]  # of their rows
    bounds: NDArray[np.uint32]  # where each one's hub numbers, out-entries and in-entries begin, and the last's end
    entries: tuple[NDArray[np.uint32], NDArray[np.uint32]]  # as `NecklaceLabelling.run` gives them for one state


@dataclass(frozen=True)
class Repeats:
    graph: Graph
    rows: NDArray[np.uint16]
    """Sorted, so the shortest come first. Each is as `row_of` gives it."""
    listing: Listing

    def types(self, at: int) -> Types:
        length, *least, place = self.rows[at].tolist()
        return _rotations(tuple(least[:length]))[int(place)]


@dataclass(frozen=True)
class Necklaces:
    """Repeats that are rotations of one another form a necklace. They share a product graph and its labelling."""

    graph: Graph
    rows: NDArray[np.uint16]
    """Some of those of `Repeats`, in their order."""
    necklaces: NDArray[np.uint32]
    """Each is the struct of that name in `rlc_native.necklace`."""
    joints: NDArray[np.uint32]

    @property
    def seed_counts(self) -> NDArray[np.int64]:
        counts: NDArray[np.int64] = (self.necklaces[:, 4::3] - self.necklaces[:, 3::3]).sum(axis=1, dtype=np.int64)
        return counts


def repeats_of(graph: Graph, k: int, memory_budget: int) -> Repeats:
    """Find the minimum repeats of at most `k` types. The entries that are listed would fit in the budget."""
    if not 1 <= k <= MAX_LENGTH:
        raise ValueError(f"k must be from 1 to {MAX_LENGTH}, not {k}")
    try:
        rows, listed, bounds, entries = _spelling(graph).run(k, MAX_TYPES // k, min(memory_budget // 4, MOST_LISTED))
    except TooManySequences:
        raise ValueError(
            f"The graph spells over {MAX_TYPES // k:,} sequences of up to {k} types: choose a smaller k"
        ) from None
    order = np.lexsort(rows.T[::-1])
    places = np.empty_like(order)
    places[order] = np.arange(len(order))
    return Repeats(graph, rows.take(order, axis=0), Listing(places.take(listed), bounds, entries))


def necklaces_of(graph: Graph, rows: NDArray[np.uint16]) -> Necklaces:
    return Necklaces(graph, rows, *_spelling(graph).necklaces(rows))


def _spelling(graph: Graph) -> Spelling:
    return Spelling(graph.outgoing, graph.incoming, len(graph.type_names))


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
