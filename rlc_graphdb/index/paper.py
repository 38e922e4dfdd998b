"""The RLC index as its paper builds it: Zhang, Bonifati et al., arXiv 2203.08606."""

from __future__ import annotations

import operator
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.integers import as_integers, check_same_length
from rlc_native.expression import Concatenation, PathExpression, Repeat, Step
from rlc_native.kbs import MAX_K, Builder, EntryLookup, kernel_number, kernel_types, minimum_repeat
from rlc_native.layout import size_in_bytes

MAX_SEQUENCES = 1_000_000

Entry: TypeAlias = tuple[int, tuple[str, ...]]


class PaperArrays(NamedTuple):
    """The in-entries of vertex v are `in_words[2 * in_offsets[v] : 2 * in_offsets[v + 1]]`, and so for out-entries.

    An entry is two words: the rank of its hub, and the number of its kernel.
    """

    k: int
    ranks: NDArray[np.uint32]  # by vertex: its place in the IN-OUT order, from 0
    in_offsets: NDArray[np.int64]
    in_words: NDArray[np.uint32]
    out_offsets: NDArray[np.int64]
    out_words: NDArray[np.uint32]


class PaperIndex:
    """Answers `(l1/.../lj)+` for every minimum repeat of up to k types. Any number of threads may use it at once."""

    def __init__(self, graph: Graph, k: int, progress: Callable[[int, int], object] | None = None) -> None:
        """Build it. `progress` is told how many vertices are done, of how many; an exception from it ends the build."""
        k = operator.index(k)
        _check_limits(k, len(graph.type_names))
        order = _in_out_order(graph)
        ranks = _inverse(order)
        builder = Builder(graph.outgoing, graph.incoming, ranks, len(graph.type_names), k, progress)
        self._adopt(graph, PaperArrays(k, ranks, *builder.run(order)))

    @classmethod
    def of(cls, graph: Graph, arrays: PaperArrays) -> PaperIndex:
        """The index whose `arrays` these are. They are not copied."""
        _check_limits(arrays.k, len(graph.type_names))
        if not (
            len(arrays.ranks) == graph.vertex_count
            and _are_rows(arrays.in_offsets, arrays.in_words, graph.vertex_count)
            and _are_rows(arrays.out_offsets, arrays.out_words, graph.vertex_count)
        ):
            raise ValueError(f"The arrays are not those of an index of {graph.vertex_count} vertices")
        index = cls.__new__(cls)
        index._adopt(graph, arrays)
        return index

    @property
    def k(self) -> int:
        return self.arrays.k

    @property
    def nbytes(self) -> int:
        """The size of the entries and the order, without the graph."""
        return size_in_bytes(self.arrays)

    def kernel_of(self, expression: PathExpression) -> int | None:
        """The number by which to ask about an expression, or None if the index does not cover it."""
        if not isinstance(expression, Repeat) or (expression.lower, expression.upper) != (1, None):
            return None
        types: list[int] = []
        pending = [expression.body]
        while pending:
            match pending.pop():
                case Concatenation(parts):
                    pending.extend(reversed(parts))
                case Step(names, False, False) if len(names) == 1 and min(names) in self.graph.type_numbers:
                    types.append(self.graph.type_numbers[min(names)])
                case _:
                    return None
        if not 1 <= len(types) <= self.k or len(minimum_repeat(types)) < len(types):
            return None
        return kernel_number(types, len(self.graph.type_names))

    def reaches(self, source: int, target: int, kernel: int) -> bool:
        return self._lookup.reaches(source, target, kernel)

    def reaches_many(self, sources: ArrayLike, targets: ArrayLike, kernel: int) -> NDArray[np.bool_]:
        """For each i, whether `sources[i]` reaches `targets[i]`."""
        starts = np.ascontiguousarray(as_integers(sources, "sources"), np.int64)
        ends = np.ascontiguousarray(as_integers(targets, "targets"), np.int64)
        check_same_length(sources=starts, targets=ends)
        return self._lookup.reaches_many(starts, ends, kernel)

    def entries(self, vertex: int) -> tuple[list[Entry], list[Entry]]:
        """The in-entries and the out-entries, each a hub and a minimum repeat, in the order of their hubs."""
        if not 0 <= vertex < self.graph.vertex_count:
            raise ValueError(f"A vertex must be at least 0 and below {self.graph.vertex_count}, not {vertex}")
        return (
            self._row(self.arrays.in_offsets, self.arrays.in_words, vertex),
            self._row(self.arrays.out_offsets, self.arrays.out_words, vertex),
        )

    def __reduce__(self) -> tuple[Any, ...]:
        return self.of, (self.graph, self.arrays)

    def _adopt(self, graph: Graph, arrays: PaperArrays) -> None:
        self.graph = graph
        self.arrays = arrays
        self._lookup = EntryLookup(*arrays[1:])

    @cached_property
    def _order(self) -> NDArray[np.uint32]:
        return _inverse(self.arrays.ranks)

    def _row(self, offsets: NDArray[np.int64], words: NDArray[np.uint32], vertex: int) -> list[Entry]:
        names = self.graph.type_names
        return [
            (int(self._order[rank]), tuple(names[kind] for kind in kernel_types(kernel, len(names))))
            for rank, kernel in words.reshape(-1, 2)[offsets[vertex] : offsets[vertex + 1]].tolist()
        ]


def _check_limits(k: int, type_count: int) -> None:
    if not 1 <= k <= MAX_K:
        raise ValueError(f"Kernel-based search takes a k from 1 to {MAX_K}, not {k}")
    if type_count**k > MAX_SEQUENCES:
        raise ValueError(
            f"{type_count:,} edge types make {type_count**k:,} sequences of length {k}, "
            f"and kernel-based search takes at most {MAX_SEQUENCES:,}: choose a smaller k"
        )


def _in_out_order(graph: Graph) -> NDArray[np.uint32]:
    """By descending (out-degree + 1) * (in-degree + 1), and then by number."""
    leaving, arriving = (np.diff(edges.offsets) + 1.0 for edges in (graph.outgoing, graph.incoming))
    return np.argsort(-leaving * arriving, kind="stable").astype(np.uint32)


def _inverse(permutation: NDArray[np.uint32]) -> NDArray[np.uint32]:
    inverse = np.zeros_like(permutation)
    inverse[permutation] = np.arange(len(permutation), dtype=np.uint32)
    return inverse


def _are_rows(offsets: NDArray[np.int64], words: NDArray[np.uint32], count: int) -> bool:
    if len(offsets) != count + 1 or offsets[0] != 0 or 2 * int(offsets[-1]) != len(words):
        return False
    return bool((offsets[:-1] <= offsets[1:]).all())
