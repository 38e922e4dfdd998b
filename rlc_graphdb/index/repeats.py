"""The minimum repeats that a graph's walks spell: sequences of types that are no repetition of a shorter one."""

from __future__ import annotations

from collections.abc import Iterator
from typing import NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.cores import side_by_side
from rlc_graphdb.index.graph import Graph
from rlc_native.expression import Concatenation, PathExpression, Repeat, Step
from rlc_native.spelling import Steps

MAX_LENGTH = 64
MAX_SEQUENCES = 100_000

Types: TypeAlias = tuple[int, ...]
Vertices: TypeAlias = NDArray[np.uint32]
_NOWHERE: Vertices = np.empty(0, np.uint32)


class Necklace(NamedTuple):
    """Minimum repeats that are rotations of one another. They have one product graph, and so share their labelling."""

    types: Types
    spelled: dict[int, Types]
    """By the place in `types` at which each begins."""
    seeds: list[tuple[int, Vertices]]
    """Places, each with vertices. Every walk that spells a rotation is at one of those there."""


def necklaces_of(graph: Graph, k: int) -> list[Necklace]:
    """For the minimum repeats of at most `k` types, the shortest first."""
    if not 1 <= k <= MAX_LENGTH:
        raise ValueError(f"k must be from 1 to {MAX_LENGTH}, not {k}")
    # The vertices that have an edge of one type, or that join an edge of one to an edge of another.
    joints: dict[Types, Vertices] = {}
    spelled: dict[Types, dict[int, Types]] = {}
    for count, (types, vertices) in enumerate(_spelled(graph, k)):
        if count == MAX_SEQUENCES:
            raise ValueError(f"The graph spells over {count:,} sequences of up to {k} types: choose a smaller k")
        if len(types) <= 2:
            joints[types] = vertices
        rotations = _rotations(types)
        if types not in rotations[1:]:
            least = min(rotations)
            spelled.setdefault(least, {})[-rotations.index(least) % len(types)] = types
    return [
        Necklace(types, spelled[types], _seeds(types, joints)) for types in sorted(spelled, key=lambda t: (len(t), t))
    ]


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


def _seeds(types: Types, joints: dict[Types, Vertices]) -> list[tuple[int, Vertices]]:
    """A round passes every joint but the one at which it begins, so the two rarest will do."""
    if len(types) == 1:
        return [(0, joints[types])]
    at_places = [(place, joints.get((types[place - 1], types[place]), _NOWHERE)) for place in range(len(types))]
    return sorted(at_places, key=lambda seeds: len(seeds[1]))[:2]


def _spelled(graph: Graph, k: int) -> Iterator[tuple[Types, Vertices]]:
    """Each sequence, with the vertices at which a walk that spells it may take its last edge."""
    if not graph.edge_count:
        return
    forward, backward = (Steps(each, len(graph.type_names)) for each in (graph.outgoing, graph.incoming))
    everywhere = np.arange(graph.vertex_count, dtype=np.uint32)
    leaving, entered = side_by_side(
        lambda: forward.by_type(everywhere), lambda: backward.by_type(everywhere) if k > 1 else {}, graph.edge_count
    )

    def extend(prefix: Types, onward: dict[int, Vertices]) -> Iterator[tuple[Types, Vertices]]:
        for kind, vertices in onward.items():
            yield (*prefix, kind), vertices
            if len(prefix) + 1 < k:
                yield from extend(
                    (*prefix, kind), forward.by_type(forward.follow(vertices, kind) if prefix else entered[kind])
                )

    yield from extend((), leaving)
