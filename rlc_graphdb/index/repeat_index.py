"""One index for all minimum repeats of up to k types. It pays only for the vertices and edges that each can touch."""

from __future__ import annotations

from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from functools import cached_property, partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.construction import Progress
from rlc_graphdb.index.cores import side_by_side
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.parallel_builds import in_order
from rlc_graphdb.index.repeats import Necklace, Types, Vertices, minimum_repeat_in
from rlc_native.expression import PathExpression
from rlc_native.layout import Rows, size_in_bytes
from rlc_native.necklace import NecklaceGraph
from rlc_native.necklace_labelling import NecklaceLabelling
from rlc_native.pairs import PairKernel
from rlc_native.repeat_rows import PADDING, RepeatLookup, gather_rows

if TYPE_CHECKING:
    from rlc_native.necklace_labelling import Labelled

# Complete labels can take quadratic time and space, as on deep acyclic graphs. Past these, a necklace is left out.
WORK_PER_ITEM, ENTRIES_PER_NODE, ALLOWANCE = 40, 24, 2**20
# A task has at least this many seeds, and one for every few vertices, to repay its scratch memory.
_LEAST_SEEDS, _VERTICES_PER_SEED = 5000, 4
_NO_TYPE = 2**16 - 1
_MOST_WORDS = 2**32 - 1
_LEFT_OUT = 1, 0
_WORD = 4


class RepeatArrays(NamedTuple):
    """A walk from s to t spells a repeat again and again if `leaving[s]` and `arriving[t]` share one of its hubs."""

    repeats: NDArray[np.uint16]  # each that a walk spells, filled up to k types with 65,535
    hubs: NDArray[np.uint32]  # for each, its first hub and the one past its last; 1 and 0 if it is left out
    leaving: Rows
    arriving: Rows


class RepeatIndex:
    """Any number of threads may use it at once. The arrays are trusted, and not copied."""

    def __init__(self, graph: Graph, arrays: RepeatArrays) -> None:
        self.graph, self.arrays, self.k = graph, arrays, arrays.repeats.shape[1]
        self.nbytes = size_in_bytes(arrays)

    def lookup_for(self, expression: PathExpression) -> PairKernel | None:
        """None if the index does not cover the expression."""
        types = minimum_repeat_in(expression, self.graph, self.k)
        if types is None or not self.covers(types):
            return None
        return RepeatLookup(self.arrays.leaving, self.arrays.arriving, *self._hubs.get(types, (0, 0)))

    def covers(self, types: Types) -> bool:
        return len(types) <= self.k and self._hubs.get(types) != _LEFT_OUT

    @cached_property
    def _hubs(self) -> dict[Types, tuple[int, int]]:
        rows = zip(self.arrays.repeats.tolist(), self.arrays.hubs.tolist(), strict=True)
        return {tuple(kind for kind in types if kind != _NO_TYPE): (low, high) for types, (low, high) in rows}


class RepeatIndexBuilder:
    """The `index` is right at any point, and covers what has been labelled by then."""

    def __init__(self, graph: Graph, k: int, necklaces: Sequence[Necklace], memory_budget: int) -> None:
        self._graph, self._k, self._necklaces = graph, k, necklaces
        self._hubs = {types: _LEFT_OUT for necklace in necklaces for types in necklace.spelled.values()}
        self._parts: tuple[list[tuple[int, Vertices]], ...] = [], []
        fixed = 2 * _WORD * (graph.vertex_count + 1 + PADDING) + len(self._hubs) * (2 * _WORD + 2 * k)
        self._room = min(_MOST_WORDS, (memory_budget - fixed) // _WORD)
        self._hub_count = self._covered = 0

    def run(self, executor: Executor | None, is_frugal: bool, report: Callable[[int], object]) -> None:
        """`report` is told how many repeats are covered so far."""
        if self._room < 0:
            return
        batches = list(self._batches())
        with in_order(self._graph, (partial(_label, batch) for batch in batches), executor, is_frugal) as results:
            for batch, labelled in zip(batches, results, strict=True):
                for necklace, each in zip(batch, labelled, strict=True):
                    if each is not None:
                        self._add(necklace, each)
                report(self._covered)

    def index(self) -> RepeatIndex | None:
        """None if there was no room for anything."""
        if self._room < 0:
            return None
        padded = [types + (_NO_TYPE,) * (self._k - len(types)) for types in self._hubs]
        first, second = (partial(gather_rows, self._graph.vertex_count, parts) for parts in self._parts)
        leaving, arriving = side_by_side(first, second, self._graph.edge_count)
        repeats, hubs = np.array(padded, np.uint16), np.array(list(self._hubs.values()), np.uint32)
        arrays = RepeatArrays(repeats.reshape(-1, self._k), hubs.reshape(-1, 2), Rows(*leaving), Rows(*arriving))
        return RepeatIndex(self._graph, arrays)

    def _batches(self) -> Iterator[Sequence[Necklace]]:
        least, first, seeds = max(_LEAST_SEEDS, self._graph.vertex_count // _VERTICES_PER_SEED), 0, 0
        for end, necklace in enumerate(self._necklaces, 1):
            seeds += sum(len(vertices) for _, vertices in necklace.seeds)
            if seeds >= least or end == len(self._necklaces):
                yield self._necklaces[first:end]
                first, seeds = end, 0

    def _add(self, necklace: Necklace, labelled: Labelled) -> None:
        hub_count, by_place = labelled
        for place, types in necklace.spelled.items():
            leaving, arriving = by_place[place]
            size, first = (len(leaving) + len(arriving)) // 2, self._hub_count
            if size <= self._room and first + hub_count <= _MOST_WORDS:
                self._parts[0].append((first, leaving))
                self._parts[1].append((first, arriving))
                self._room, self._hub_count, self._covered = self._room - size, first + hub_count, self._covered + 1
                self._hubs[types] = first, self._hub_count


def _label(batch: Sequence[Necklace], progress: Progress | None, graph: Graph) -> list[Labelled | None]:
    product = NecklaceGraph(graph.outgoing, graph.incoming, len(batch[-1].types))
    checkpoint = partial(progress, 0, 1) if progress else bool
    labelling, results = NecklaceLabelling(product, checkpoint), list["Labelled | None"]()
    for necklace in batch:
        checkpoint()
        product.build(necklace.types, necklace.seeds)
        results.append(labelling.run(WORK_PER_ITEM, ENTRIES_PER_NODE, ALLOWANCE))
    return results
