"""From vertices to the numbers and sets of nodes that a statement reads."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.sync.indexed import Indexed
from rlc_graphdb.sync.mirror import Mirror
from rlc_native.expansion import count_steps
from rlc_native.expression import PathExpression
from rlc_rewriter.patterns.trails import longest_walk
from rlc_rewriter.questions import WORD

_POWERS = [1 << bit for bit in range(WORD)]
_FEW_SOURCES = 8


def number_of(element_id: str, mirror: Mirror) -> int:
    return int(element_id[len(mirror.node_prefix) :])


def numbers_from(source: str, vertices: ArrayLike, mirror: Mirror) -> NDArray[np.int64]:
    """The nodes of vertices that `source` reaches. One vertex stands for all nodes that are not mirrored."""
    numbers = mirror.node_ids(vertices)
    numbers[numbers < 0] = number_of(source, mirror)
    return numbers


def reached_by_any(sources: Sequence[int], expression: PathExpression, indexed: Indexed) -> NDArray[np.int64]:
    """Ascending."""
    if not 0 < len(sources) <= _FEW_SOURCES:
        return indexed.walks(expression).tree(sources).ends
    index = indexed.index(expression)
    if len(sources) == 1:
        return index.targets(sources[0])
    reached = np.zeros(indexed.mirror.graph.vertex_count, np.bool_)
    for source in sources:
        reached[index.targets(source)] = True
    return np.flatnonzero(reached)


def steps_from(rows: list[list[str]], expression: PathExpression, indexed: Indexed, budget: int) -> int:
    """How many steps it takes to list every trail from the ends. Between two ends, Neo4j may start from either."""
    product, vertex = indexed.shelf.index(expression).reachability.product, indexed.mirror.vertex
    steps, longest = 0, int(min(longest_walk(expression), budget))
    for backward, ends in enumerate(zip(*rows, strict=True)):
        if steps < budget:
            sources = np.array([vertex(end) for end in ends if end], np.uint32)
            steps = max(steps, count_steps(product, sources, bool(backward), longest, budget))
    return steps


def as_set(numbers: NDArray[np.int64]) -> dict[str, int]:
    numbers = np.sort(numbers, kind="stable")
    words, starts = np.unique(numbers // WORD, return_index=True)
    bits = np.bitwise_or.reduceat(1 << numbers % WORD, starts)
    return dict(zip(map(str, words.tolist()), bits.tolist(), strict=True))


def with_sets(sets: list[dict[str, int]], mirror: Mirror) -> dict[str, Any]:
    return {"sets": sets, "skip": len(mirror.node_prefix), "powers": _POWERS}


def put(nested: dict[str, Any], keys: Sequence[str], value: Any) -> None:
    for key in keys[:-1]:
        nested = nested.setdefault(key, {})
    nested[keys[-1]] = value
