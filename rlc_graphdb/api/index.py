"""The public `Index`."""

from __future__ import annotations

import operator
from collections.abc import Callable, Hashable, Iterable, Iterator, Sequence
from concurrent.futures import Executor
from os import PathLike
from typing import TYPE_CHECKING, Any, Literal, Self

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.api.building import graph_of_arrays, graph_of_edges
from rlc_graphdb.api.expressions import Expressions
from rlc_graphdb.api.keys import Keys, NamedKeys
from rlc_graphdb.index import Graph
from rlc_graphdb.index.enumeration import each_path
from rlc_graphdb.index.fold import count_paths
from rlc_graphdb.index.integers import Integers, check_same_length
from rlc_graphdb.index.product_graph import TOO_MANY, Endpoints, PathPattern, Wanted
from rlc_graphdb.index.walks import StoredEdge
from rlc_native.automaton import deterministic_automaton
from rlc_native.matches import Mode
from rlc_native.pairs import PairFront, with_own_reaches
from rlc_native.product_graph import Work

if TYPE_CHECKING:
    import neo4j


@with_own_reaches
class Index(PairFront):
    """Tells which nodes of a fixed graph are joined by a walk that matches a path expression.

    >>> index = Index.from_edges([("ann", "debits", "pay"), ("pay", "credits", "bo")])
    >>> index.reaches("ann", "bo", "(debits/credits)+")
    True

    Any number of threads may use it at once. An unknown node is a `KeyError`; an unknown edge type or a bad
    expression is a `ValueError`.
    """

    __slots__ = ("__weakref__", "_expressions", "_graph", "_keys")

    def __init__(self, graph: Graph, keys: Keys) -> None:
        """Not public: use `from_edges`, `from_arrays`, `from_file`, `from_neo4j` or `open`."""
        self._graph = graph
        self._keys = keys
        self._expressions = Expressions(graph)
        super().__init__(self._expressions.labelled, keys.table, graph.vertex_count)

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
    def from_file(
        cls,
        path: str | PathLike[str],
        *,
        source: str | None = None,
        type: str | None = None,
        target: str | None = None,
        encoding: str | None = None,
    ) -> Self:
        """Index a file of edges. Keys are its strings.

        Name the columns if their headers do not tell them apart, and the `encoding` if the reader cannot tell it.
        """
        # Imported here, since the readers are slow to load.
        from rlc_graphdb.api.files import graph_of_file

        return cls(*graph_of_file(path, source, type, target, encoding))

    @classmethod
    def open(cls, path: str | PathLike[str]) -> Self:
        """Map a snapshot that `save` wrote. Each expression's labels are checked at their first use."""
        from rlc_graphdb.api import snapshots

        graph, keys, stored, paper, repeats = snapshots.load(path)
        index = cls(graph, keys)
        index._expressions.use_stored(stored)
        index._expressions.use(paper, repeats)
        return index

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
        from rlc_graphdb.api.from_neo4j import export_keyed

        graph, keys = export_keyed(driver, key=key, database=database, types=types)
        return cls(graph, NamedKeys.of(keys))

    def save(self, path: str | PathLike[str]) -> None:
        """Write the graph, its keys and all labels built so far to one file, which appears whole or not at all."""
        from rlc_graphdb.api import snapshots

        expressions = self._expressions
        snapshots.save(path, self._graph, self._keys, expressions.prepared(), expressions.paper, expressions.repeats)

    def prepare(
        self,
        expression: str,
        *,
        executor: Executor | None = None,
        progress: Callable[[int, int], object] | None = None,
        memory_budget: int | None = None,
    ) -> None:
        """Build the expression's labels now rather than on demand, and keep them as long as the index.

        `progress(done, total)` is called on this thread. The labels take at most `memory_budget` bytes, and search
        answers what they leave open.
        """
        self._expressions.prepare(expression, executor, progress, memory_budget)

    def prepare_all(
        self,
        k: int,
        *,
        method: Literal["product", "kbs"] = "product",
        executor: Executor | None = None,
        progress: Callable[[int, int], object] | None = None,
        memory_budget: int | None = None,
    ) -> None:
        """Prepare `(a/b/...)+` for each sequence of up to `k` types that a walk spells and that repeats no shorter one.

        The options are those of `prepare`, with one budget for all, by default a quarter of the machine's memory.
        The method "kbs" is the paper's own algorithm, for comparison. It raises `MemoryError` past the budget.
        """
        k = operator.index(k)
        if method == "product":
            self._expressions.prepare_all(k, executor, progress, memory_budget)
        elif method != "kbs":
            raise ValueError(f"The method must be 'product' or 'kbs', not {method!r}")
        elif executor is not None:
            raise ValueError("The method 'kbs' builds one index in one piece, so it takes no executor")
        else:
            self._expressions.prepare_paper(k, progress, memory_budget)

    def entries(self, node: Any) -> tuple[list[tuple[Any, tuple[str, ...]]], list[tuple[Any, tuple[str, ...]]]]:
        """The node's in-entries and out-entries in the paper's index, each a hub and a minimum repeat."""
        if (paper := self._expressions.paper) is None:
            raise ValueError("Only the paper's index has entries: call prepare_all(k, method='kbs') first")
        incoming, outgoing = (
            [(self._key(hub), repeat) for hub, repeat in side] for side in paper.entries(self._keys.vertex(node))
        )
        return incoming, outgoing

    @property
    def nbytes(self) -> int:
        """The size of all labels in use, without the graph and its keys."""
        return self._expressions.nbytes

    def _reaches(self, source: Any, target: Any, expression: str) -> bool:
        """The long way of `reaches`, with every check."""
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

    def shortest_path(self, source: Any, target: Any, expression: str) -> list[tuple[Any, str, Any]] | None:
        """The (source, type, target) edges of a matching walk with the fewest, or None if there is no such walk."""
        hops = self._expressions.get(expression).walks.shortest(self._keys.vertex(source), self._keys.vertex(target))
        return None if hops is None else self._triples(hops)

    def distance(self, source: Any, target: Any, expression: str) -> int | None:
        """The fewest edges of a matching walk, or None if there is no such walk."""
        walk = self.shortest_path(source, target, expression)
        return None if walk is None else len(walk)

    def paths(self, source: Any, target: Any, expression: str) -> Iterator[list[tuple[Any, str, Any]]]:
        """Each matching walk once, as `shortest_path` gives one, the shortest first. They are found as they are read.

        A walk may repeat nodes and edges, so where one can go round a cycle, and no bound stops it, there is no last.
        Parallel edges make different walks that look alike.
        """
        return map(self._triples, each_path(*self._between(source, target, expression)))

    def count_paths(self, source: Any, target: Any, expression: str) -> int:
        """How many walks `paths` gives, in one pass that lists none.

        Raises `ValueError` where they are without end, and `OverflowError` where there are 2 ** 63 or more.
        """
        count = sum(
            count_paths(*self._between(source, target, expression), Wanted(False, False, False)).counts.tolist()
        )
        if count >= TOO_MANY:
            raise OverflowError("There are 2 ** 63 walks or more, which is too many to count")
        return int(count)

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

    def _between(self, source: Any, target: Any, expression: str) -> tuple[PathPattern, Endpoints]:
        parsed = self._expressions.get(expression).reachability.expression
        pattern = PathPattern(self._graph, parsed, Mode.WALK, Work(), automaton_of=deterministic_automaton)
        sources, targets = (np.array([self._keys.vertex(key)], np.uint32) for key in (source, target))
        return pattern, Endpoints(sources, targets)

    def _triples(self, hops: Sequence[StoredEdge]) -> list[tuple[Any, str, Any]]:
        ends = self._keys.keys(np.array([end for source, _, target in hops for end in (source, target)], np.int64))
        return list(zip(ends[::2], (self._graph.type_names[kind] for _, kind, _ in hops), ends[1::2], strict=True))

    def _key(self, vertex: int) -> Any:
        return self._keys.keys(np.array([vertex], np.int64))[0]

    def _vertices(self, keys: Iterable[Any], what: str) -> Integers:
        if isinstance(keys, str | bytes) or not isinstance(keys, Iterable):
            raise TypeError(f"The {what} must be a collection of keys, not one {type(keys).__name__}")
        if getattr(keys, "ndim", 1) != 1:
            raise ValueError(f"The {what} must be one-dimensional")
        return self._keys.vertices(keys)
