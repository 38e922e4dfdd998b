"""One index for all minimum repeats of up to k types. It pays only for the vertices and edges that each can touch.

1. `spelling` finds the sequences that some walk spells. A rare one has few walks, which seldom join up. It gets its
   labels there and then, from the list of those walks. Of the others, rotations of one another form a necklace.
2. `necklace` writes out a necklace's product graph once for all its rotations. It starts where the necklace's two
   rarest pairs of types meet.
3. `necklace_labelling` gives that product graph complete 2-hop labels. Necklaces are labelled side by side, in batches.
4. `repeat_rows` gathers all labels into one sorted row for each vertex and direction, at 4 bytes an entry. Each repeat
   has its own range of hub numbers, so a pair query merges that range of two rows.

A necklace that needs too much work or space is left out. Its repeats then get labels of their own, which may be
partial. The rows answer only for pairs. A listing searches, and builds the expression's own labels on demand.
"""

from __future__ import annotations

from bisect import bisect_left
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor
from contextlib import AbstractContextManager, nullcontext
from functools import partial
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.lib.stride_tricks import sliding_window_view
from numpy.typing import NDArray

from rlc_graphdb.index.cores import side_by_side
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.integers import Integers
from rlc_graphdb.index.parallel_builds import in_order
from rlc_graphdb.index.repeats import Necklaces, Repeats, minimum_repeat_in, necklaces_of, row_of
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
# The seeds of fewer tasks than this are labelled in about the time that it takes to start threads.
_FEW_TASKS = 3
_MOST_WORDS = 2**32 - 1
_LEFT_OUT = 1, 0
_WORD = 4


class RepeatArrays(NamedTuple):
    """A walk from s to t spells a repeat again and again if `leaving[s]` and `arriving[t]` share one of its hubs."""

    repeats: NDArray[np.uint16]  # the rows of `Repeats`
    hubs: NDArray[np.uint32]  # for each, its first hub and the one past its last; 1 and 0 if it is left out
    leaving: Rows
    arriving: Rows


class RepeatIndex:
    """Any number of threads may use it at once. The arrays are trusted, and not copied."""

    def __init__(self, graph: Graph, arrays: RepeatArrays) -> None:
        self.graph, self.arrays, self.k = graph, arrays, arrays.repeats.shape[1] - 2
        self.nbytes = size_in_bytes(arrays)

    def lookup_for(self, expression: PathExpression) -> PairKernel | None:
        """None if the index does not cover the expression."""
        types = minimum_repeat_in(expression, self.graph, self.k)
        if types is None:
            return None
        rows, row = self.arrays.repeats, row_of(types, self.k)
        at = bisect_left(range(len(rows)), row, key=lambda at: rows[at].tolist())
        low, high = self.arrays.hubs[at].tolist() if rows[at : at + 1].tolist() == [row] else (0, 0)
        return RepeatLookup(self.arrays.leaving, self.arrays.arriving, low, high) if low <= high else None

    @property
    def covered(self) -> NDArray[np.intp]:
        """The places of their rows, which are the same for every k."""
        return np.flatnonzero(_is_covered(self.arrays.hubs))


class RepeatIndexBuilder:
    """The `index` is right at any point, and covers what has been labelled by then."""

    def __init__(self, repeats: Repeats, memory_budget: int) -> None:
        self._repeats = repeats
        self._hubs = np.full((len(repeats.rows), 2), _LEFT_OUT, np.uint32)
        self._parts: tuple[list[tuple[int, NDArray[np.uint32]]], ...] = [], []
        fixed = 2 * _WORD * (repeats.graph.vertex_count + 1 + PADDING) + repeats.rows.nbytes + self._hubs.nbytes
        self._room = min(_MOST_WORDS, (memory_budget - fixed) // _WORD)
        self._hub_count = self._covered = 0

    def run(self, executor: Executor | None, is_frugal: bool, report: Callable[[int], object]) -> None:
        """`report` is told how many repeats are covered so far."""
        if self._room < 0:
            return
        listed, bounds, listed_entries = self._repeats.listing
        if len(listed):
            self._add(listed, sliding_window_view(bounds, 2, axis=0), listed_entries)
            self._hub_count = int(bounds[-1, 0])
            report(self._covered)
        others = np.delete(np.arange(len(self._hubs)), listed)
        if not len(others):
            return
        necklaces, first = necklaces_of(self._repeats.graph, self._repeats.rows.take(others, axis=0)), 0
        with _labelled(necklaces, executor, is_frugal) as results:
            for spans, by_place in results:
                places = necklaces.rows[first : first + len(spans), -1]
                is_labelled, hub_count = _is_covered(spans[:, 0]), int(spans[:, 0, 1].max())
                for place, entries in enumerate(by_place):
                    chosen = np.flatnonzero(is_labelled & (places == place))
                    if len(chosen) and self._hub_count + hub_count <= _MOST_WORDS:
                        self._add(others[first + chosen], spans[chosen], entries)
                        self._hub_count += hub_count
                first += len(spans)
                report(self._covered)

    def index(self) -> RepeatIndex | None:
        """None if there was no room for anything."""
        if self._room < 0:
            return None
        graph = self._repeats.graph
        first, second = (partial(gather_rows, graph.vertex_count, parts) for parts in self._parts)
        leaving, arriving = side_by_side(first, second, graph.edge_count)
        return RepeatIndex(graph, RepeatArrays(self._repeats.rows, self._hubs, Rows(*leaving), Rows(*arriving)))

    def _add(self, rows: NDArray[np.intp], spans: Integers, entries: Sequence[NDArray[np.uint32]]) -> None:
        """As many as there is room for, of some rows whose entries lie next to one another."""
        kept = [each[start:end] for each, start, end in zip(entries, spans[0, 1:, 0], spans[-1, 1:, 1], strict=True)]
        if (size := sum(map(len, kept)) // 2) <= self._room:
            for parts, each in zip(self._parts, kept, strict=True):
                # A part of an array would keep all of it.
                parts.append((self._hub_count, each if size == sum(map(len, entries)) // 2 else each.copy()))
            self._hubs[rows] = self._hub_count + spans[:, 0]
            self._room, self._covered = self._room - size, self._covered + len(rows)
        elif (spans[:, 1:, 1] - spans[:, 1:, 0]).sum(axis=1).min() // 2 <= self._room:
            half = len(rows) // 2
            self._add(rows[:half], spans[:half], entries)
            self._add(rows[half:], spans[half:], entries)


def _is_covered(hubs: Integers) -> NDArray[np.bool_]:
    return hubs[:, 0] <= hubs[:, 1]


def _labelled(
    necklaces: Necklaces, executor: Executor | None, is_frugal: bool
) -> AbstractContextManager[Iterator[Labelled]]:
    if executor is None and necklaces.seed_counts.sum() < _FEW_TASKS * _LEAST_SEEDS:
        return nullcontext(task(necklaces) for task in _tasks(necklaces))
    return in_order(necklaces, _tasks(necklaces), executor, is_frugal)


def _tasks(necklaces: Necklaces) -> Iterator[Callable[[Necklaces], Labelled]]:
    least = max(_LEAST_SEEDS, necklaces.graph.vertex_count // _VERTICES_PER_SEED)
    totals, first = necklaces.seed_counts.cumsum(), 0
    while first < len(totals):
        end = int(totals.searchsorted(least + (totals[first - 1] if first else 0))) + 1
        yield partial(_label, slice(first, end))
        first = end


def _label(batch: slice, necklaces: Necklaces) -> Labelled:
    graph, chosen = necklaces.graph, necklaces.necklaces[batch]
    product = NecklaceGraph(graph.outgoing, graph.incoming, int(necklaces.rows[chosen[-1, 0], 0]))
    labelling = NecklaceLabelling(product, WORK_PER_ITEM, ENTRIES_PER_NODE, ALLOWANCE)
    return labelling.run(necklaces.rows, chosen, necklaces.joints)
