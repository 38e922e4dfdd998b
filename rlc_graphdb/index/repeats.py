"""The minimum repeats that a graph's walks spell: sequences of types that are no repetition of a shorter one."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import islice

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.graph import Graph
from rlc_native.expression import Concatenation, PathExpression, Repeat, Step

MAX_LENGTH = 64
MAX_SEQUENCES = 100_000


def minimum_repeats(graph: Graph, k: int) -> list[PathExpression]:
    """`(a/b/...)+` for each one of at most `k` types, the shortest first."""
    if not 1 <= k <= MAX_LENGTH:
        raise ValueError(f"k must be from 1 to {MAX_LENGTH}, not {k}")
    spelled = list(islice(_spelled(graph, k), MAX_SEQUENCES + 1))
    if len(spelled) > MAX_SEQUENCES:
        raise ValueError(f"The graph spells over {MAX_SEQUENCES:,} sequences of up to {k} types: choose a smaller k")
    steps = [Step(frozenset([name])) for name in graph.type_names]
    return [
        Repeat(Concatenation(tuple(steps[kind] for kind in types)) if len(types) > 1 else steps[types[0]], 1, None)
        for types in sorted(spelled, key=len)
        if not any(types == types[shift:] + types[:shift] for shift in range(1, len(types)))
    ]


def _spelled(graph: Graph, k: int) -> Iterator[tuple[int, ...]]:
    offsets, neighbours, types = graph.outgoing
    degrees = np.diff(offsets)

    def extend(prefix: tuple[int, ...], ends: NDArray[np.bool_]) -> Iterator[tuple[int, ...]]:
        """`ends` marks the vertices where a walk that spells the prefix ends."""
        onward = np.repeat(ends, degrees)
        present = np.zeros(len(graph.type_names), np.bool_)
        present[types[onward]] = True
        for kind in np.flatnonzero(present).tolist():
            yield (*prefix, kind)
            if len(prefix) + 1 < k:
                further = np.zeros_like(ends)
                further[neighbours[onward & (types == kind)]] = True
                yield from extend((*prefix, kind), further)

    return extend((), np.ones(graph.vertex_count, np.bool_))
