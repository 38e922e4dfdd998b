"""The expressions in use on one graph: read, checked against it, and kept within bounds."""

from __future__ import annotations

import logging
import operator
import threading
from collections.abc import Callable, Mapping, Sequence
from concurrent.futures import Executor
from functools import partial
from typing import Any

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.api.entry import Entry
from rlc_graphdb.api.nearest import nearest_name
from rlc_graphdb.budget import Cache, MemoryBudget, default_memory_budget
from rlc_graphdb.index import Graph, Reachability
from rlc_graphdb.index.cache import IndexCache
from rlc_graphdb.index.construction import Progress
from rlc_graphdb.index.paper import PaperIndex
from rlc_graphdb.index.parallel_builds import build_each
from rlc_graphdb.index.repeat_index import RepeatIndex, RepeatIndexBuilder
from rlc_graphdb.index.repeats import expression_of, minimum_repeat_in, repeats_of
from rlc_native.expression import PathExpression, named_types, node_labels
from rlc_native.layout import IndexArrays
from rlc_native.notation import parse_expression
from rlc_native.pairs import PairKernel

# For the expressions that were not prepared by name. The last one used is always kept.
MOST_BYTES = 5 << 28
MOST_EXPRESSIONS = 1 << 14
_MOST_TEXTS = 1 << 16
_TYPES_SHOWN = 8
# Of an expression's own labels.
_LEAST_BYTES_PER_VERTEX = 4

_log = logging.getLogger(__name__)


class Expressions:
    """Drops the least recently used expressions.

    A hit in `labelled` or `_texts` takes no lock and records nothing. Instead both are emptied whenever the cache
    gains or drops something, so that the next use of each text renews its expression.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.labelled: dict[str, PairKernel | Callable[[int, int], bool]] = {}
        self.paper: PaperIndex | None = None
        self.repeats: RepeatIndex | None = None
        self._budgeted_k = 0
        """The user gave the repeats up to this length a budget, which labels that are built on demand would break."""
        self._stored: dict[PathExpression, Callable[[], Reachability]] = {}
        self._texts: dict[str, Entry] = {}
        self._forget_texts = partial(_empty, self._texts, self.labelled)
        self._recent = IndexCache(Entry, graph, Cache(MOST_EXPRESSIONS, MemoryBudget(MOST_BYTES), self._forget_texts))
        self._pinned: dict[PathExpression, Entry] = {}
        self._lock = threading.Lock()

    def get(self, text: str) -> Entry:
        entry = self._texts.get(text) if isinstance(text, str) else None
        if entry is None:
            entry = self._find(text)
        if text not in self.labelled and entry.shortcut is not None:
            with self._lock:
                if (shortcut := entry.shortcut) is not None:
                    self.labelled[text] = shortcut
        return entry

    def prepare(
        self, text: str, executor: Executor | None, progress: Progress | None, memory_budget: int | None
    ) -> None:
        """Build the labels, and keep them for good."""
        _check_budget(memory_budget)
        entry = self.get(text)
        if executor is not None:
            self._prepare_each([entry.reachability.expression], executor, progress, memory_budget)
        else:
            entry.reachability.prepare(progress=progress, memory_budget=memory_budget)
            self._pin(entry)
        _warn_of_search(not self.get(text).reachability.prepared, 1)

    def prepare_all(
        self, k: int, executor: Executor | None, progress: Progress | None, memory_budget: int | None
    ) -> None:
        """A repeat that the one index leaves out gets labels of its own, which may be partial, or else search."""
        _check_budget(memory_budget)
        graph, budget = self._graph, default_memory_budget() if memory_budget is None else memory_budget
        repeats = repeats_of(graph, k, budget)
        total = len(repeats.rows)

        def report(done: int) -> None:
            if progress is not None:
                progress(done, total)

        def left_out() -> NDArray[np.intp]:
            covered = self.repeats.covered if self.repeats else np.empty(0, np.intp)
            return np.delete(np.arange(total), covered[: covered.searchsorted(total)])

        report(0)
        self._budgeted_k = 0 if memory_budget is None else k
        own = self._own_labels(k) if self.repeats else []
        budget -= sum(each.nbytes for each in own)
        if not self.repeats or self.repeats.k < k or len(left_out()) > len(own):
            builder = RepeatIndexBuilder(repeats, budget)
            try:
                builder.run(executor, memory_budget is not None, report)
            except KeyboardInterrupt:
                self._use_better(builder.index())
                raise
            self._use_better(builder.index())
        left, budget = left_out(), max(0, budget - (self.repeats.nbytes if self.repeats else 0))
        may_fit = left[: len(own) + budget // (_LEAST_BYTES_PER_VERTEX * graph.vertex_count + 1)]
        expressions = [expression_of(repeats.types(at), graph) for at in may_fit]
        self._prepare_each(expressions, executor, lambda done, _: report(total - len(may_fit) + done), budget)
        _warn_of_search(len(left) - len(self._own_labels(k)) if len(left) else 0, total)

    def _use_better(self, built: RepeatIndex | None) -> None:
        candidates = filter(None, [self.repeats, built])
        self.use(self.paper, max(candidates, key=lambda each: (len(each.covered), each.k), default=None))

    def _own_labels(self, k: int) -> list[Reachability]:
        """Of the minimum repeats that the one index leaves out."""
        labelled = (each for each in self.prepared() if minimum_repeat_in(each.expression, self._graph, k))
        return [each for each in labelled if not (self.repeats and self.repeats.lookup_for(each.expression))]

    def prepare_paper(self, k: int, progress: Progress | None, memory_budget: int | None) -> None:
        _check_budget(memory_budget)
        self.use(PaperIndex(self._graph, k, progress, memory_budget), self.repeats)

    def _prepare_each(
        self,
        expressions: Sequence[PathExpression],
        executor: Executor | None,
        progress: Progress | None,
        memory_budget: int | None,
    ) -> None:
        """What is finished stays, also if the rest is interrupted."""
        finished: list[Entry] = []

        def finish(expression: PathExpression, arrays: IndexArrays | None) -> None:
            with self._lock:
                entry = self._entry(expression)
            if arrays is not None:
                entry.reachability.adopt(arrays)
            self._pin(entry)
            finished.append(entry)
            if progress is not None:
                progress(len(finished), len(expressions))

        if progress is not None:
            progress(0, len(expressions))
        missing = []
        for expression in expressions:
            known = self._pinned.get(expression) or self._recent.held.get(expression)
            if expression in self._stored or (known and known.reachability.prepared):
                finish(expression, None)
            else:
                missing.append(expression)
        if missing:
            build_each(self._graph, missing, finish, executor, memory_budget)

    def use(self, paper: PaperIndex | None, repeats: RepeatIndex | None) -> None:
        with self._lock:
            self.paper, self.repeats = paper, repeats
            for entry in self._entries():
                self._consult(entry)
            self._forget_texts()

    def use_stored(self, stored: Mapping[PathExpression, Callable[[], Reachability]]) -> None:
        """Each is loaded at its first use, and then counts as prepared by name."""
        self._stored = dict(stored)

    def prepared(self) -> list[Reachability]:
        """All that have labels, stored ones included."""
        with self._lock:
            for expression in list(self._stored):
                self._entry(expression)
            return [entry.reachability for entry in self._entries() if entry.reachability.prepared]

    @property
    def nbytes(self) -> int:
        with self._lock:
            parts = [self.paper, self.repeats, *(entry.reachability for entry in self._entries())]
            return sum(part.nbytes for part in parts if part)

    def _entries(self) -> list[Entry]:
        return [*self._pinned.values(), *(entry for _, entry in self._recent.held.items())]

    def _pin(self, entry: Entry) -> None:
        # Without labels it is over its memory budget, which a build on demand would break.
        entry.build_nothing()
        with self._lock:
            self._recent.held.remove(entry.reachability.expression)
            self._pinned[entry.reachability.expression] = entry
            self._forget_texts()

    def _find(self, text: str) -> Entry:
        expression = parse_expression(text)
        with self._lock:
            entry = self._entry(expression)
            if len(self._texts) >= _MOST_TEXTS:
                self._forget_texts()
            self._texts[text] = entry
        return entry

    def _entry(self, expression: PathExpression) -> Entry:
        if entry := self._pinned.get(expression) or self._recent.held.get(expression):
            return entry
        if load := self._stored.get(expression):
            entry = self._pinned[expression] = Entry(load(), threading.Semaphore())
            del self._stored[expression]
        else:
            self._check_names(expression)
            entry = self._recent.index(expression)
            self._forget_texts()
        self._consult(entry)
        return entry

    def _consult(self, entry: Entry) -> None:
        entry.consult(self.repeats, self.paper)
        if minimum_repeat_in(entry.reachability.expression, self._graph, self._budgeted_k):
            entry.build_nothing()

    def _check_names(self, expression: PathExpression) -> None:
        names = self._graph.type_names
        if unknown := [name for name in named_types(expression) if name not in self._graph.type_numbers]:
            name = min(unknown)
            if (nearest := nearest_name(name, names)) is not None:
                hint = f"did you mean {nearest!r}?"
            else:
                more = f" and {len(names) - _TYPES_SHOWN:,} more" if len(names) > _TYPES_SHOWN else ""
                hint = f"it has {', '.join(map(repr, names[:_TYPES_SHOWN])) or 'none'}{more}"
            raise ValueError(f"There is no edge type {name!r} in the index: {hint}")
        if labels := node_labels(expression):
            raise ValueError(f"The expression tests the node label {min(labels)!r}, but an Index holds no node labels")


def _empty(*tables: dict[str, Any]) -> None:
    for table in tables:
        table.clear()


def _check_budget(memory_budget: int | None) -> None:
    if memory_budget is not None and operator.index(memory_budget) < 0:
        raise ValueError(f"The memory budget must be at least 0 bytes, not {memory_budget}")


def _warn_of_search(left: int, total: int) -> None:
    if left > 0:
        _log.warning("The memory budget has no room for %d of %d expressions, so search answers them", left, total)
