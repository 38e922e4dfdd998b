"""What all answers share: the way from vertices to the numbers and sets that a statement reads, and their limit."""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.index.integers import Integers, starts_of_runs
from rlc_graphdb.index.pacing import each_row
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.mirror.mirror import Mirror
from rlc_native.budget import current
from rlc_native.expression import PathExpression
from rlc_rewriter.questions import WORD

_POWERS = [1 << bit for bit in range(WORD)]
_FEW_SOURCES = 8
# How many ends are guessed where each takes a search. The statement may drop one before it comes to the pattern.
MOST_SEARCHES = 16
MOST_IDS = 2_000_000
# An entry of a dictionary, with a short string or a small container of its own.
ENTRY_BYTES = 200

Rows = list[list[str]]


class AnswerTooLarge(Exception):
    pass


class TooManyPaths(AnswerTooLarge):
    """It would be no different from other ends."""


class IdCount:
    """Stops an answer that has too many ids."""

    def __init__(self) -> None:
        self._ids = 0

    def add(self, ids: int) -> None:
        self._ids += ids
        if self._ids > MOST_IDS:
            raise AnswerTooLarge


def number_of(element_id: str, mirror: Mirror) -> int:
    return int(element_id[len(mirror.node_prefix) :])


def numbers_from(source: str, vertices: ArrayLike, mirror: Mirror) -> NDArray[np.int64]:
    """The nodes of vertices that `source` reaches. One vertex stands for all nodes that are not mirrored."""
    numbers = mirror.node_ids(vertices)
    numbers[numbers < 0] = number_of(source, mirror)
    return numbers


def reached_by_any(sources: Integers, expression: PathExpression, indexed: IndexedMirror) -> NDArray[np.int64]:
    """Ascending."""
    if not 0 < len(sources) <= _FEW_SOURCES:
        return indexed.walks(expression).tree(sources).ends
    index = indexed.index(expression)
    if len(sources) == 1:
        return index.targets(int(sources[0]))
    reached = np.zeros(indexed.mirror.graph.vertex_count, np.bool_)
    for source in sources.tolist():
        reached[index.targets(source)] = True
    return np.flatnonzero(reached)


def as_set(numbers: NDArray[np.int64]) -> dict[str, int]:
    numbers = np.sort(numbers)
    starts = starts_of_runs(numbers // WORD)[:-1].astype(np.intp)
    words, bits = numbers[starts] // WORD, np.bitwise_or.reduceat(1 << numbers % WORD, starts)
    current().charge(ENTRY_BYTES * len(words))
    return dict(zip(map(str, each_row(words)), each_row(bits), strict=True))


def with_sets(sets: list[dict[str, int]], mirror: Mirror) -> dict[str, Any]:
    return {"sets": sets, "skip": len(mirror.node_prefix), "powers": _POWERS}


def put(nested: dict[str, Any], keys: Sequence[str], value: Any) -> None:
    for key in keys[:-1]:
        nested = nested.setdefault(key, {})
    nested[keys[-1]] = value
