"""Turns a probe's rows into vertices, and the paths that `fold` or `enumeration` finds into tables."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from contextlib import contextmanager
from dataclasses import replace
from itertools import accumulate, compress, pairwise
from math import inf
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.engine.answers.comparisons import comparisons_of
from rlc_graphdb.engine.answers.encoding import ENTRY_BYTES, AnswerTooLarge, Arguments, IdCount, TooManyPaths, number_of
from rlc_graphdb.engine.answers.reach import FEW, have_walks
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.step_values import StepValues
from rlc_graphdb.index.integers import Words
from rlc_graphdb.index.pacing import INTEGER_BYTES, ROW_BYTES, each_row, listed, paced
from rlc_graphdb.index.product_graph import TOO_MANY, Endpoints, PathPattern, PathRows, Wanted, are_too_many
from rlc_graphdb.index.trails import Undecided
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_native.budget import current
from rlc_native.expression import longest_walk
from rlc_native.product_graph import TooManySteps, Work
from rlc_native.sorting import stable_order
from rlc_rewriter.computation import StepValue
from rlc_rewriter.questions import Amount, Column, TableQuestion

# This many steps take a few seconds.
MOST_STEPS = 2**30
# Reading a row costs Neo4j about as much as this many steps of its own search, and so does each relationship in it.
_STEPS_PER_ROW, _STEPS_PER_EDGE = 4, 10
# A table that costs less is left to the times that are seen.
_LEAST_WEIGHED_STEPS = 200_000


@contextmanager
def within_limits(question: TableQuestion, arguments: Arguments, indexed: IndexedMirror) -> Iterator[None]:
    """Decline ends on which Neo4j would fail, and report any search that grows too large as `TooManyPaths`."""
    if question.fails_on_loops and _has_a_loop(question, arguments, indexed):
        raise Declined("the shortest paths may have one node at both ends; rule that out with <>")
    try:
        yield
    except (AnswerTooLarge, MemoryError, TooManySteps, Undecided):
        current().raise_refusal()
        raise TooManyPaths from None


def _has_a_loop(question: TableQuestion, arguments: Arguments, indexed: IndexedMirror) -> bool:
    if question.keys == 2 or question.ends == "same":
        return any(row[0] == row[-1] for row in paced(arguments.rows))
    sources = {number_of(source, indexed.mirror) for (source,) in paced(arguments.rows)}
    return question.ends == "any" and not sources.isdisjoint(arguments.targets or ())


class TableBuilder:
    """This holds the pattern and the ends that an executor searches, and builds the answer from what that finds."""

    def __init__(self, question: TableQuestion, arguments: Arguments, indexed: IndexedMirror) -> None:
        self._question, self._arguments, self.indexed = question, arguments, indexed
        mirror, columns = indexed.mirror, question.columns
        self._unmirrored: dict[int, int] = {}
        """Each end that is not mirrored gets a vertex of its own, past those of the graph."""
        self._tables: dict[tuple[int, ...], list[Any]] = {}
        """These are the rows found so far, by the nodes of their keys."""
        self._values: dict[StepValue, StepValues] = {}
        self.id_count = IdCount()
        self.wanted = Wanted(
            question.keys > 0 or Column.SOURCE in columns,
            question.keys > 1 or Column.TARGET in columns,
            Column.LENGTH in columns,
            Column.EDGES in columns,
        )
        longest = min((self.amount(each) or 0 for each in question.longest), default=inf)
        self.pattern = PathPattern(
            mirror.graph, question.expression, question.mode, Work(MOST_STEPS), longest, mirror.absent
        )
        self.parameters, self.ends = arguments.parameters, self._ends()
        self.has_work = longest >= 0 and len(self.ends.sources) > 0
        if self.has_work and question.computation.comparisons:
            comparisons = comparisons_of(question.computation, self.values_of, self.texts, self.parameters)
            self.pattern = replace(self.pattern, comparisons=comparisons)

    @property
    def texts(self) -> list[str]:
        """These are the strings and the time zones among the slice's values, by their numbers."""
        return list(next(iter(self._arguments.values.values())).texts)

    def values_of(self, step: StepValue) -> StepValues:
        """Return the step's value for each edge by its place, or for each vertex."""
        if step not in self._values:
            self._values[step] = self._look_up(step)
        return self._values[step]

    def _look_up(self, step: StepValue) -> StepValues:
        mirror, store = self.indexed.mirror, self._arguments.values[step]
        if not step.of_nodes:
            return store.of(mirror.graph.ids_at(np.arange(mirror.graph.edge_count, dtype=np.uint32)))
        vertices = np.arange(mirror.graph.vertex_count + len(self._unmirrored), dtype=np.uint32)
        # The spare vertex has no node, and must not look like one whose value is null.
        vertices[mirror.absent] = self.ends.sources[0]
        return store.of(self.node_ids(vertices))

    def amount(self, amount: Amount | None) -> int | None:
        if amount is None:
            return None
        if (value := amount.of(self._arguments.parameters)) is None:
            raise Declined("a parameter that counts rows, paths or steps is not a whole number from 0")
        return min(value, TOO_MANY - 1)

    def node_ids(self, vertices: Words) -> NDArray[np.int64]:
        mirror = self.indexed.mirror
        is_own = vertices >= mirror.graph.vertex_count
        numbers = mirror.node_ids(np.where(is_own, 0, vertices))
        numbers[is_own] = np.fromiter(self._unmirrored, np.int64)[vertices[is_own] - mirror.graph.vertex_count]
        return numbers

    def grouped(self, found: PathRows, longest_first: bool = False) -> PathRows:
        """Return one row for each group of paths. The shortest come first, as they do from Neo4j's selectors."""
        found = self._capped(self._capped(found).merged(self.wanted))
        return found.only(stable_order(found.lengths)[:: -1 if longest_first else 1])

    def require_saving(self, found: PathRows) -> None:
        """Decline a table of all paths that Neo4j would read no faster than it finds them by itself."""
        ends, cost = self.ends, _STEPS_PER_ROW * len(found.lengths) + _STEPS_PER_EDGE * len(found.edges)
        if self._arguments.must_save and cost > _LEAST_WEIGHED_STEPS:
            sides = [(ends.sources, False)]
            if ends.paired and ends.targets is not None:
                sides.append((ends.targets, True))
            if all(self.indexed.count_steps(self._question.expression, *side, cost) < cost for side in sides):
                raise Declined("Neo4j wastes few steps on these paths, and would take as long to read them from us")

    def add_paths(self, found: PathRows) -> None:
        self.id_count.add(len(found.lengths) + len(found.edges))
        cells = {Column.LENGTH: each_row(found.lengths), Column.COUNT: each_row(found.counts)}
        self.add_rows(found.sources, found.targets, cells | {Column.EDGES: self._edge_lists(found)})

    def add_rows(self, sources: Words, targets: Words, cells: dict[Column, Iterator[Any]]) -> None:
        """Add a row for each source and its target. Only the cells of the question's columns are read."""
        columns = self._question.columns
        for column, vertices in (Column.SOURCE, sources), (Column.TARGET, targets):
            if column in columns:
                cells[column] = each_row(self.node_ids(vertices))
        current().charge(len(sources) * (ROW_BYTES + INTEGER_BYTES * len(columns)))
        rows = list(zip(*map(cells.__getitem__, columns), strict=True)) if columns else [()] * len(sources)
        if keys := [each_row(self.node_ids(each)) for each in (sources, targets)[: self._question.keys]]:
            for key, row in zip(zip(*keys, strict=True), rows, strict=True):
                self._tables.setdefault(key, []).append(row)
        else:
            self._tables[()] = rows

    def answer(self) -> dict[str, Any]:
        if not self._question.keys:
            return {"rows": self._tables.get((), [])}
        by_ids: dict[str, Any] = {}
        for row in paced(self._arguments.rows, ENTRY_BYTES):
            inner = by_ids.setdefault(row[0], {}) if len(row) > 1 else by_ids
            inner[row[-1]] = self._tables.get(tuple(number_of(end, self.indexed.mirror) for end in row), [])
        return {"rows": by_ids}

    def _capped(self, found: PathRows) -> PathRows:
        """Lower each count to the most copies that are read. Before rows are merged, that keeps their sum in range."""
        if Column.COUNT not in self._question.columns:
            return found
        counts = np.minimum(found.counts, np.uint64(self.amount(self._question.most_copies) or TOO_MANY))
        if are_too_many(counts):
            raise TooManyPaths
        return found._replace(counts=counts)

    def _ends(self) -> Endpoints:
        """Pairs that no walk joins are left out, and so are nodes that lie on no cycle where a path must be one."""
        question, rows, passed = self._question, self._arguments.rows, self._arguments.targets
        if question.ends == "same":
            rows = [[source, source] for (source,) in paced(rows)]
        is_paired = question.keys == 2 or question.ends == "same"
        # Under a bound each test is a search of its own, which takes longer than building the product graph.
        if is_paired and (len(rows) <= FEW or longest_walk(question.expression) == inf):
            rows = list(compress(rows, have_walks(question.expression, rows, self.indexed)))
        sources, *others = (
            self._vertices([number_of(row[at], self.indexed.mirror) for row in paced(rows)])
            for at in range(1 + is_paired)
        )
        if is_paired:
            return Endpoints(sources, others[0], paired=True)
        return Endpoints(
            sources, None if passed is None else self._vertices(passed), differ=question.ends == "different"
        )

    def _vertices(self, numbers: Sequence[int]) -> Words:
        mirror, own = self.indexed.mirror, self._unmirrored
        vertices = np.fromiter(map(mirror.numbering.vertex, paced(numbers)), np.uint32, len(numbers))
        for at in each_row(np.flatnonzero(vertices == mirror.absent)):
            vertices[at] = own.setdefault(numbers[at], mirror.graph.vertex_count + len(own))
        return vertices

    def _edge_lists(self, found: PathRows) -> Iterator[tuple[int, ...]]:
        """Python's collector soon forgets tuples of integers. It would visit each list, and hold the GIL meanwhile."""
        ids = listed(found.edges)
        for start, end in paced(pairwise(accumulate(each_row(found.lengths), initial=0)), ROW_BYTES):
            yield tuple(ids[start:end][:: -1 if self._question.reversed else 1])
