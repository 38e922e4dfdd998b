"""The expressions in use on one graph: read, checked against it, and kept within bounds."""

from __future__ import annotations

import threading
from collections import OrderedDict
from collections.abc import Callable
from difflib import get_close_matches

from rlc_graphdb.index import Graph, Reachability
from rlc_graphdb.index.demand import OnDemand
from rlc_native.expression import PathExpression, named_types, node_labels
from rlc_native.notation import parse_expression

# For the expressions that were not prepared by name. The last one used is always kept.
MOST_EXPRESSIONS = 256
MOST_BYTES = 1 << 30
_MOST_TEXTS = 1 << 16
_TYPES_SHOWN = 8


class Expressions:
    """Drops the least recently used expressions.

    A hit in `labelled` or `_texts` takes no lock and records nothing. Instead both are emptied as the cache fills and
    whenever it drops something, so that the next use of each text renews its expression.
    """

    def __init__(self, graph: Graph) -> None:
        self._graph = graph
        self.labelled: dict[str, Callable[[int, int], bool]] = {}
        self._texts: dict[str, OnDemand] = {}
        self._recent: OrderedDict[PathExpression, OnDemand] = OrderedDict()
        self._pinned: dict[PathExpression, OnDemand] = {}
        self._lock = threading.Lock()
        self._builder = threading.Semaphore()

    def get(self, text: str) -> OnDemand:
        entry = self._texts.get(text) if isinstance(text, str) else None
        if entry is None:
            entry = self._find(text)
        if text not in self.labelled and entry.reachability.prepared:
            with self._lock:
                self._trim(entry)
                self.labelled[text] = entry.reachability.reaches
        return entry

    def prepare(self, text: str) -> None:
        """Build the labels, and keep them for good."""
        entry = self.get(text)
        entry.reachability.prepare()
        with self._lock:
            self._recent.pop(entry.reachability.expression, None)
            self._pinned[entry.reachability.expression] = entry
            self._texts[text] = entry
            self.labelled[text] = entry.reachability.reaches

    def _find(self, text: str) -> OnDemand:
        expression = parse_expression(text)
        with self._lock:
            entry = self._pinned.get(expression) or self._recent.get(expression)
            if entry is None:
                self._check_names(expression)
                entry = self._recent[expression] = OnDemand(Reachability(self._graph, expression), self._builder)
                self._trim(entry)
                if len(self._recent) > MOST_EXPRESSIONS // 2:
                    self._forget_texts()
            elif expression in self._recent:
                self._recent.move_to_end(expression)
            if len(self._texts) >= _MOST_TEXTS:
                self._forget_texts()
            self._texts[text] = entry
        return entry

    def _trim(self, kept: OnDemand) -> None:
        size = sum(entry.reachability.nbytes for entry in self._recent.values())
        for expression, entry in list(self._recent.items()):
            if len(self._recent) <= MOST_EXPRESSIONS and size <= MOST_BYTES:
                break
            if entry is not kept:
                size -= self._recent.pop(expression).reachability.nbytes
                self._forget_texts()

    def _forget_texts(self) -> None:
        self._texts.clear()
        self.labelled.clear()

    def _check_names(self, expression: PathExpression) -> None:
        names = self._graph.type_names
        if unknown := [name for name in named_types(expression) if name not in self._graph.type_numbers]:
            name = min(unknown)
            folded = {known.casefold(): known for known in names}
            if close := get_close_matches(name.casefold(), folded, 1):
                hint = f"did you mean {folded[close[0]]!r}?"
            else:
                more = f" and {len(names) - _TYPES_SHOWN:,} more" if len(names) > _TYPES_SHOWN else ""
                hint = f"it has {', '.join(map(repr, names[:_TYPES_SHOWN])) or 'none'}{more}"
            raise ValueError(f"There is no edge type {name!r} in the index: {hint}")
        if labels := node_labels(expression):
            raise ValueError(f"The expression tests the node label {min(labels)!r}, but an Index holds no node labels")
