"""Tables of paths: each path, or a number for each group of them, or what lies on any."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import accumulate, chain, compress, pairwise
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.engine.answers.encoding import (
    ENTRY_BYTES,
    MOST_SEARCHES,
    AnswerTooLarge,
    IdCount,
    Rows,
    TooManyPaths,
    number_of,
    put,
)
from rlc_graphdb.engine.answers.pairs import FEW, have_walks
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.index.corridors import Ends, PathPattern
from rlc_graphdb.index.elements import elements_on_paths
from rlc_graphdb.index.integers import sorted_distinct
from rlc_graphdb.index.pacing import INTEGER_BYTES, ROW_BYTES, each_row, listed, paced
from rlc_graphdb.index.paths import TOO_MANY, Found, Wanted, count_paths, list_paths, longest_paths, shortest_paths
from rlc_graphdb.index.trails import Trails, Undecided
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.mirror.mirror import Mirror
from rlc_native.budget import current
from rlc_native.corridor import TooManySteps, Work
from rlc_native.expression import longest_walk
from rlc_native.matches import Element, Mode
from rlc_native.sorting import stable_order
from rlc_rewriter.questions import TRUNCATED, Amount, Column, Paths, Ranking

# A few seconds.
MOST_STEPS = 2**30
# Reading a row costs Neo4j about as much as this many steps of its own search, and so does each relationship in it.
_STEPS_PER_ROW, _STEPS_PER_EDGE = 4, 10
# A table that costs less is left to the times that are seen.
_LEAST_WEIGHED_STEPS = 200_000
# Neo4j makes a path value in about 50 ns times the square of its length, and cannot be stopped meanwhile.
_SHORT_PATH, _MOST_SQUARED_LENGTH = 128, 2**23

_Numbers = NDArray[np.int64]
_Words = NDArray[np.uint32]
# The keys of each row, and the rows.
_Table = tuple[list[_Words], list[Any]]
_NO_TABLE: _Table = [], []


def paths(question: Paths, rows: Rows, indexed: IndexedMirror, id_count: IdCount) -> dict[str, Any]:
    if question.fails_on_loops and _has_a_loop(question, rows, indexed.mirror):
        raise Declined("the shortest paths may have one node at both ends; rule that out with <>")
    try:
        # No more ends than this are guessed, so an answer with a fuse leaves none out.
        count = MOST_SEARCHES if question.is_lazy else len(rows)
        while True:
            tables = _Tables(question, rows[:count], indexed, id_count)
            answer = tables.answer()
            if count >= len(rows) or tables.is_full:
                return answer
            count *= MOST_SEARCHES
    except (AnswerTooLarge, MemoryError, TooManySteps, Undecided):
        current().raise_refusal()
        raise TooManyPaths from None


def _has_a_loop(question: Paths, rows: Rows, mirror: Mirror) -> bool:
    if question.keys == 2 or question.ends == "same":
        return any(row[0] == row[-1] for row in paced(rows))
    return question.ends == "any" and not {number_of(source, mirror) for (source,) in paced(rows)}.isdisjoint(
        question.targets or ()
    )


class _Vertices:
    """Each end that is not mirrored gets a vertex of its own, past those of the graph."""

    def __init__(self, mirror: Mirror) -> None:
        self._mirror, self._count, self._own = mirror, mirror.graph.vertex_count, dict[int, int]()

    def of(self, numbers: Sequence[int]) -> _Words:
        vertices = np.fromiter(map(self._mirror.numbering.vertex, paced(numbers)), np.uint32, len(numbers))
        for at in each_row(np.flatnonzero(vertices == self._mirror.absent)):
            vertices[at] = self._own.setdefault(numbers[at], self._count + len(self._own))
        return vertices

    def numbers(self, vertices: _Words) -> _Numbers:
        is_own = vertices >= self._count
        numbers = self._mirror.node_ids(np.where(is_own, 0, vertices))
        numbers[is_own] = np.fromiter(self._own, np.int64)[vertices[is_own] - self._count]
        return numbers


class _Tables:
    def __init__(self, question: Paths, rows: Rows, indexed: IndexedMirror, id_count: IdCount) -> None:
        self._question, self._rows, self._indexed, self._id_count = question, rows, indexed, id_count
        self._vertices, columns = _Vertices(indexed.mirror), question.columns
        self._wanted = Wanted(
            question.keys > 0 or Column.SOURCE in columns,
            question.keys > 1 or Column.TARGET in columns,
            Column.LENGTH in columns,
            Column.EDGES in columns,
        )
        self._first, self._shortest = self._amount(question.first), self._amount(question.shortest)
        if self._shortest == 0:
            raise Declined("no path is asked for")
        self._is_truncated = self._first is None and question.most_ends is not None and not question.element
        self._first = question.most_ends if self._is_truncated else self._first
        self._is_one_table = question.keys == 0 or len(rows) == 1
        self.is_full = False
        """Whether the answer has as many paths as a table needs."""
        longest = min((self._amount(each) or 0 for each in question.longest), default=inf)
        self._pattern = PathPattern(
            indexed.mirror.graph, question.expression, question.mode, Work(MOST_STEPS), longest, indexed.mirror.absent
        )

    def answer(self) -> dict[str, Any]:
        question, rows = self._question, self._rows
        ends = self._ends()
        keys, table = _NO_TABLE
        if self._pattern.longest >= 0 and len(ends.sources):
            element = question.element
            keys, table = self._elements(ends, element) if element else self._tabled(self._find(ends), ends)
        answer: dict[str, Any] = {TRUNCATED: True} if self._is_truncated and self.is_full else {}
        if not question.keys:
            return answer | {"rows": table}
        by_ids: dict[tuple[int, ...], list[Any]] = {}
        numbers = [each_row(self._vertices.numbers(each)) for each in keys]
        for key, row in zip(zip(*numbers, strict=True), table, strict=True):
            by_ids.setdefault(key, []).append(row)
        answer["rows"] = {}
        for row in paced(rows, ENTRY_BYTES):
            put(answer["rows"], row, by_ids.get(tuple(number_of(end, self._indexed.mirror) for end in row), []))
        return answer

    def _amount(self, amount: Amount | None) -> int | None:
        if amount is None:
            return None
        if (value := amount.of(self._question.parameters)) is None:
            raise Declined("a parameter that counts rows, paths or steps is not a whole number from 0")
        return min(value, TOO_MANY - 1)

    def _ends(self) -> Ends:
        """Pairs that no walk joins are left out, and so are nodes that lie on no cycle where a path must be one."""
        question, mirror = self._question, self._indexed.mirror
        rows = [[source, source] for (source,) in paced(self._rows)] if question.ends == "same" else self._rows
        is_paired = question.keys == 2 or question.ends == "same"
        # Under a bound each test is a search of its own, which takes longer than the corridor's.
        if is_paired and (len(rows) <= FEW or longest_walk(question.expression) == inf):
            rows = list(compress(rows, have_walks(question.expression, rows, self._indexed)))
        sources, *others = (
            self._vertices.of([number_of(row[at], mirror) for row in paced(rows)]) for at in range(1 + is_paired)
        )
        if is_paired:
            return Ends(sources, others[0], paired=True)
        return Ends(
            sources,
            None if question.targets is None else self._vertices.of(question.targets),
            differ=question.ends == "different",
        )

    def _find(self, ends: Ends) -> Found:
        """Its edges are ids."""
        question, pattern, wanted, first = self._question, self._pattern, self._wanted, self._first
        count = self._shortest
        if count == 1 and (found := self._one_for_each_pair(ends)):
            if not (question.groups and len(found.lengths)):
                return found
            pattern = replace(pattern, longest=int(found.lengths.max()))
        if count is not None:
            exact = question.exact or (question.is_closure and ends.differ)
            room = first if first is not None and self._is_one_table and question.ranking is Ranking.ANY else TOO_MANY
            found = shortest_paths(pattern, ends, wanted, count, groups=question.groups, exact=exact, room=room)
        elif first is None:
            found = (
                list_paths(pattern, ends, wanted)
                if wanted.edges
                else count_paths(pattern, ends, wanted, question.longest_only)
            )
        elif question.ranking is Ranking.LONGEST:
            each = [ends] if self._is_one_table else _one_by_one(ends)
            found = Found(
                *map(np.concatenate, zip(*(longest_paths(pattern, own, wanted, first) for own in each), strict=True))
            )
        else:
            shortest_first = question.ranking is Ranking.SHORTEST
            found = list_paths(
                pattern, ends, wanted, first, for_each=not self._is_one_table, shortest_first=shortest_first
            )
        return found._replace(edges=pattern.graph.ids_at(found.edges))

    def _one_for_each_pair(self, ends: Ends) -> Found | None:
        """For a few pairs, a search from both ends of each touches far less of the graph than a corridor has."""
        question, graph = self._question, self._pattern.graph
        if ends.targets is None or not ends.paired or question.mode not in (Mode.WALK, Mode.TRAIL):
            return None
        searches = min(len(sorted_distinct(ends.sources)), len(sorted_distinct(ends.targets)))
        if len(ends.sources) > FEW * searches or max(ends.sources.max(), ends.targets.max()) >= graph.vertex_count:
            return None
        trails = Trails(self._indexed.walks(question.expression), question.mode is Mode.WALK)
        rows, edges = [], []
        for source, target in zip(paced(each_row(ends.sources), ENTRY_BYTES), each_row(ends.targets), strict=True):
            try:
                hops = trails.shortest(source, target)
            except Undecided:
                return None
            if hops is not None and len(hops) <= self._pattern.longest:
                rows.append((source, target, len(hops), 1))
                edges += trails.some_edge_ids(hops) if self._wanted.edges else []
        sources, targets, lengths, counts = np.array(rows, np.uint32).reshape(-1, 4).T
        return Found(sources, targets, lengths, counts.astype(np.uint64), np.array(edges, np.int64))

    def _tabled(self, found: Found, ends: Ends) -> _Table:
        question, first = self._question, self._first
        self.is_full = first is not None and int(found.counts.sum()) >= first
        if Column.COUNT in question.columns:
            counts = np.minimum(found.counts, np.uint64(self._amount(question.most_copies) or TOO_MANY))
            if sum(each_row(counts)) >= TOO_MANY:
                raise TooManyPaths
            found = found._replace(counts=counts)
        found = found.merged(self._wanted)
        # The shortest come first, as they do from Neo4j's selectors.
        order = stable_order(found.lengths)[:: -1 if question.ranking is Ranking.LONGEST else 1]
        found = found.only(order[:first] if self._is_one_table else order)
        if question.rebuilds_paths:
            long = found.lengths[found.lengths > _SHORT_PATH].astype(np.float64)
            if (long * (long - _SHORT_PATH)).sum() > _MOST_SQUARED_LENGTH:
                raise Declined("Neo4j is slow to rebuild paths this long; read nodes(p) or relationships(p) instead")
        self._require_saving(ends, _STEPS_PER_ROW * len(found.lengths) + _STEPS_PER_EDGE * len(found.edges))
        self._id_count.add(len(found.lengths) + len(found.edges))
        cells = {Column.LENGTH: each_row(found.lengths), Column.COUNT: each_row(found.counts)}
        return self._rows_of(found.sources, found.targets, cells | {Column.EDGES: self._edge_lists(found)})

    def _edge_lists(self, found: Found) -> Iterator[tuple[int, ...]]:
        """Python's collector soon forgets tuples of integers. It would visit each list, and hold the GIL meanwhile."""
        ids = listed(found.edges)
        for start, end in paced(pairwise(accumulate(each_row(found.lengths), initial=0)), ROW_BYTES):
            yield tuple(ids[start:end][:: -1 if self._question.reversed else 1])

    def _rows_of(self, sources: _Words, targets: _Words, cells: dict[Column, Iterator[Any]]) -> _Table:
        """Only the cells of the question's columns are read."""
        columns = self._question.columns
        for column, vertices in (Column.SOURCE, sources), (Column.TARGET, targets):
            if column in columns:
                cells[column] = each_row(self._vertices.numbers(vertices))
        current().charge(len(sources) * (ROW_BYTES + INTEGER_BYTES * len(columns)))
        rows = list(zip(*map(cells.__getitem__, columns), strict=True)) if columns else [()] * len(sources)
        return [sources, targets][: self._question.keys], rows

    def _require_saving(self, ends: Ends, cost: int) -> None:
        question = self._question
        if question.must_save and cost > _LEAST_WEIGHED_STEPS and question.shortest is None and self._first is None:
            sides = [
                (ends.sources, False),
                *([(ends.targets, True)] if ends.paired and ends.targets is not None else []),
            ]
            if all(self._indexed.count_steps(question.expression, *side, cost) < cost for side in sides):
                raise Declined("Neo4j wastes few steps on these paths, and would take as long to read them from us")

    def _elements(self, ends: Ends, element: Element) -> _Table:
        wanted, groups = self._wanted, defaultdict[tuple[int, int], list[int]](list)
        numbers_of = self._vertices.numbers if element is Element.VERTEX else self._pattern.graph.ids_at
        for own in paced(self._groups(ends, element), ENTRY_BYTES):
            found, beside = elements_on_paths(
                self._pattern, own, element, self._question.exact, self._question.reversed
            )
            self._id_count.add(len(found))
            source = int(own.sources[0]) * wanted.source
            target = int(own.targets[0]) if wanted.target and own.targets is not None and len(own.targets) else 0
            numbers = listed(numbers_of(found))
            if (wanted.source and element is Element.FIRST_EDGE) or (wanted.target and element is Element.LAST_EDGE):
                for end, number in zip(each_row(beside), numbers, strict=True):
                    groups[(end, target) if element is Element.FIRST_EDGE else (source, end)].append(number)
            elif numbers:
                groups[source, target] += numbers
        sources, targets = np.fromiter(chain.from_iterable(paced(groups)), np.uint32).reshape(-1, 2).T
        return self._rows_of(sources, targets, {Column.ELEMENTS: paced(groups.values())})

    def _groups(self, ends: Ends, element: Element) -> Iterator[Ends]:
        """One for each end that the rows tell apart, unless the element itself tells it."""
        by_source = self._wanted.source and element is not Element.FIRST_EDGE
        is_split = by_source or ends.paired or (ends.differ and self._pattern.between(ends).differ)
        for own in _one_by_one(ends) if is_split else [ends]:
            if self._wanted.target and element is not Element.LAST_EDGE and not ends.paired:
                reached = sorted_distinct(self._pattern.between(own).targets.vertices)
                yield from (own._replace(targets=target) for target in reached.reshape(-1, 1))
            else:
                yield own


def _one_by_one(ends: Ends) -> Iterator[Ends]:
    for at in paced(range(len(ends.sources))):
        targets = ends.targets[at : at + 1] if ends.paired and ends.targets is not None else ends.targets
        yield ends._replace(sources=ends.sources[at : at + 1], targets=targets)
