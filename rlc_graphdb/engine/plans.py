"""The plans of the statements seen last, within the budget."""

from __future__ import annotations

from contextlib import suppress
from functools import partial

from rlc_graphdb.engine.prepared import Prepared, prepare
from rlc_graphdb.sync.budget import Budget

_MOST_PLANS = 1024
# About what a syntax tree, its rewrites and its probes take.
_BYTES_PER_CHARACTER = 150


class Plans:
    def __init__(self, budget: Budget) -> None:
        self._budget = budget
        self._held: dict[tuple[str, bool], Prepared] = {}

    def with_sites(self, text: str) -> Prepared | None:
        """The plan of a Cypher statement that is known to have a route of ours. That spares it the scans."""
        prepared = self._held.get((text, False))
        return prepared if prepared and prepared.plan.sites else None

    def get(self, text: str, marked: bool = False) -> Prepared:
        key = text, marked
        # Taken out and put back, so that the least recently used stands first.
        if (prepared := self._held.pop(key, None)) is not None:
            self._held[key] = prepared
            self._budget.touch(key)
            return prepared
        prepared = self._held[key] = prepare(text, marked)
        self._budget.charge(key, _BYTES_PER_CHARACTER * len(text), partial(self._held.pop, key, None))
        if len(self._held) > _MOST_PLANS:
            with suppress(RuntimeError, KeyError):  # Another thread is at the same work.
                del self._held[oldest := next(iter(self._held))]
                self._budget.release(oldest)
        return prepared
