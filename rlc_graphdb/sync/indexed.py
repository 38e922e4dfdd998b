"""A mirror together with the indexes built on it."""

from __future__ import annotations

import threading
from functools import lru_cache, partial

from rlc_graphdb.index import Reachability
from rlc_graphdb.index.counted import reachability_of
from rlc_graphdb.index.demand import OnDemand
from rlc_graphdb.index.walks import Walks
from rlc_graphdb.sync.hints import Hints
from rlc_graphdb.sync.mirror import Mirror
from rlc_graphdb.sync.source import Source
from rlc_native.expression import PathExpression

_MOST_EXPRESSIONS = 32
_MOST_BOOKMARKS = 64


class Indexed:
    def __init__(self, mirror: Mirror, source: Source) -> None:
        self.mirror = mirror
        self.hints = Hints(source, mirror)
        self.walks = lru_cache(_MOST_EXPRESSIONS)(partial(Walks, mirror.graph))
        self._bookmarks = {mirror.bookmark}
        self._indexes: dict[PathExpression, OnDemand] = {}
        self._lock = threading.Lock()
        self._builder = threading.Semaphore()

    def index(self, expression: PathExpression) -> OnDemand:
        with self._lock:
            index = self._indexes.pop(expression, None)
            index = index or OnDemand(reachability_of(self.mirror.graph, expression), self._builder)
            # The least recently used stands first.
            self._indexes[expression] = index
            if len(self._indexes) > _MOST_EXPRESSIONS:
                del self._indexes[next(iter(self._indexes))]
        return index

    def has_labels(self, expression: PathExpression) -> bool:
        """Whether labels answer, and no count of rounds."""
        index = self._indexes.get(expression)
        return index is not None and index.reachability.prepared and type(index.reachability) is Reachability

    def is_at(self, bookmark: str | None) -> bool:
        return bookmark in self._bookmarks

    def also_at(self, bookmark: str) -> None:
        """Note another spelling of the mirror's bookmark. A session's also names other databases that it used."""
        if len(self._bookmarks) < _MOST_BOOKMARKS:
            self._bookmarks.add(bookmark)
