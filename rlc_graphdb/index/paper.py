"""The RLC index as its paper builds it: Zhang, Bonifati et al., arXiv 2203.08606.

A node has in-entries and out-entries, each a hub and a minimum repeat. A query is a merge join of the source's
out-entries and the target's in-entries (Algorithm 1). The build (Algorithm 2) searches eagerly from each node in IN-OUT
order, finds minimum repeats by KMP, and prunes by PR1 to PR3. It runs on one thread, without the GIL.
"""

from __future__ import annotations

import operator
import sys
from collections.abc import Callable
from functools import cached_property
from typing import Any, NamedTuple, TypeAlias

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.budget import default_memory_budget
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.repeats import minimum_repeat_in
from rlc_native.expression import PathExpression
from rlc_native.kbs import MAX_K, Builder, EntryLookup, TooManyEntries, kernel_number, kernel_types
from rlc_native.layout import size_in_bytes
from rlc_native.pairs import PairKernel

MAX_SEQUENCES = 1_000_000
_BYTES_PER_VERTEX, _ENTRY = 20, 8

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

    def __init__(
        self,
        graph: Graph,
        k: int,
        progress: Callable[[int, int], object] | None = None,
        memory_budget: int | None = None,
    ) -> None:
        """Build it. `progress` is told how many vertices are done, of how many; an exception from it ends the build."""
        k = operator.index(k)
        _check_limits(k, len(graph.type_names))
        order = _in_out_order(graph)
        ranks = _inverse(order)
        budget = default_memory_budget() if memory_budget is None else memory_budget
        room = min(budget, sys.maxsize) - _BYTES_PER_VERTEX * (graph.vertex_count + 1)
        try:
            if room < 0:
                raise TooManyEntries(0)
            builder = Builder(graph.outgoing, graph.incoming, ranks, len(graph.type_names), k, progress, room // _ENTRY)
            self.graph, self.arrays = graph, PaperArrays(k, ranks, *builder.run(order))
        except TooManyEntries as excess:
            raise MemoryError(
                f"The paper's index passed its budget of {budget:,} bytes after {excess.args[0]:,} of "
                f"{graph.vertex_count:,} nodes. It grows with the square of a chain's length: "
                "leave out method='kbs', or raise memory_budget"
            ) from None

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
        index.graph, index.arrays = graph, arrays
        return index

    @property
    def k(self) -> int:
        return self.arrays.k

    @property
    def nbytes(self) -> int:
        """The size of the entries and the order, without the graph."""
        return size_in_bytes(self.arrays)

    def lookup_for(self, expression: PathExpression) -> PairKernel | None:
        """None if the index does not cover the expression."""
        types = minimum_repeat_in(expression, self.graph, self.k)
        return (
            None if types is None else EntryLookup(kernel_number(types, len(self.graph.type_names)), *self.arrays[1:])
        )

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
