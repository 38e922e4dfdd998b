"""The public `Index`."""

from __future__ import annotations

from collections.abc import Hashable, Iterable
from typing import TYPE_CHECKING, Any, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.api.building import graph_of_arrays, graph_of_edges
from rlc_graphdb.api.expressions import Expressions
from rlc_graphdb.api.keys import Keys, NamedKeys
from rlc_graphdb.index import Graph
from rlc_graphdb.index.integers import Integers, check_same_length

if TYPE_CHECKING:
    import neo4j


class Index:
    """Tells which nodes of a fixed graph are joined by a walk that matches a path expression.

    >>> index = Index.from_edges([("ann", "debits", "pay"), ("pay", "credits", "bo")])
    >>> index.reaches("ann", "bo", "(debits/credits)+")
    True

    Any number of threads may use it at once. An unknown node is a `KeyError`; an unknown edge type or a bad
    expression is a `ValueError`.
    """

    __slots__ = ("__weakref__", "_expressions", "_graph", "_keys", "_labelled", "_table")

    def __init__(self, graph: Graph, keys: Keys) -> None:
        """Not public: use `from_edges`, `from_arrays` or `from_neo4j`."""
        self._graph = graph
        self._keys = keys
        self._table = keys.table
        self._expressions = Expressions(graph)
        self._labelled = self._expressions.labelled

    @classmethod
    def from_edges(cls, edges: Iterable[tuple[Hashable, str | int, Hashable]]) -> Self:
        """Index (source, type, target) triples. Keys are any hashable values; types are strings or integers."""
        return cls(*graph_of_edges(edges))

    @classmethod
    def from_arrays(
        cls, sources: ArrayLike, types: ArrayLike, targets: ArrayLike, *, node_count: int | None = None
    ) -> Self:
        """Index three integer columns. With `node_count`, the nodes are 0 to `node_count` - 1, with edges or not."""
        return cls(*graph_of_arrays(sources, types, targets, node_count))

    @classmethod
    def from_neo4j(
        cls,
        driver: neo4j.Driver,
        key: str | None = None,
        *,
        database: str | None = None,
        types: Iterable[str] | None = None,
    ) -> Self:
        """Index a database's relationships of `types`, or all, as of one commit. Later writes are not followed.

        A node's key is the value of its property `key`, or else its element id.
        """
        # Imported here, so that the index alone does not load the driver.
        from rlc_graphdb.sync.keyed import export_keyed

        graph, keys = export_keyed(driver, key=key, database=database, types=types)
        return cls(graph, NamedKeys.of(keys))

    def prepare(self, expression: str) -> None:
        """Build the expression's labels now rather than on demand, and keep them as long as the index."""
        self._expressions.prepare(expression)

    def reaches(self, source: Any, target: Any, expression: str) -> bool:
        """Whether a walk from `source` to `target` matches the expression."""
        # With labels, this call costs more than the answer, so it checks nothing itself. Whatever goes wrong here is
        # done again below, with checks.
        try:
            if (table := self._table) is None:
                # The kernel would round a float; `| 0` is the cheapest way to refuse one.
                return self._labelled[expression](source | 0, target | 0)
            return self._labelled[expression](table[source], table[target])
        except (LookupError, OverflowError, TypeError):
            pass
        return self._expressions.get(expression).reaches(self._keys.vertex(source), self._keys.vertex(target))

    def reaches_many(self, sources: Iterable[Any], targets: Iterable[Any], expression: str) -> NDArray[np.bool_]:
        """For each i, whether a walk from `sources[i]` to `targets[i]` matches the expression."""
        entry = self._expressions.get(expression)
        tails, heads = self._vertices(sources, "sources"), self._vertices(targets, "targets")
        check_same_length(sources=tails, targets=heads)
        return entry.reaches_many(tails, heads)

    def targets(self, source: Any, expression: str) -> list[Any]:
        """The nodes where a matching walk from `source` ends, each once."""
        return self._keys.keys(self._expressions.get(expression).targets(self._keys.vertex(source)))

    def sources(self, target: Any, expression: str) -> list[Any]:
        """The nodes where a matching walk to `target` starts, each once."""
        return self._keys.keys(self._expressions.get(expression).sources(self._keys.vertex(target)))

    def __contains__(self, key: object) -> bool:
        """Whether the key names a node."""
        try:
            self._keys.vertex(key)
        except KeyError:
            return False
        return True

    def __repr__(self) -> str:
        graph = self._graph
        return (
            f"<Index of {graph.vertex_count:,} nodes, {graph.edge_count:,} edges and {len(graph.type_names):,} types>"
        )

    def _vertices(self, keys: Iterable[Any], what: str) -> Integers:
        if isinstance(keys, str | bytes) or not isinstance(keys, Iterable):
            raise TypeError(f"The {what} must be a collection of keys, not one {type(keys).__name__}")
        if getattr(keys, "ndim", 1) != 1:
            raise ValueError(f"The {what} must be one-dimensional")
        return self._keys.vertices(keys)
