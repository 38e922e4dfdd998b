"""Each contender loads a graph once, and has a method for each question that it can ask.

A method does the timed work, and returns a function that puts the result into the form in which answers are compared.
That is a number for each vertex, with -1 for one that is not reached, or else a table, a cost or a list of paths.
"""

from collections.abc import Callable, Iterable
from itertools import chain, pairwise
from typing import Any, NamedTuple, TypeAlias

import duckdb
import igraph
import ladybug
import numpy as np
import pyarrow
import rustworkx
from numpy.typing import NDArray
from scipy.sparse import csgraph, csr_array

from rlc_graphdb.index import Graph
from rlc_graphdb.index.enumeration import list_paths, shortest_paths
from rlc_graphdb.index.fold import count_paths
from rlc_graphdb.index.product_graph import Endpoints, PathPattern, Wanted
from rlc_graphdb.index.reachability import Reachability
from rlc_graphdb.index.values import ValuedSearch
from rlc_native.matches import Mode
from rlc_native.notation import parse_expression
from rlc_native.product_graph import Work
from rlc_native.values import Extension, Rule

Answer: TypeAlias = Callable[[], Any]
Vertices: TypeAlias = NDArray[np.int64]
TRAIL_STEPS = 6
PATIENCE_SECONDS = 10
_CLOSURE, _BOUNDED = parse_expression("A*"), parse_expression(f"A{{1,{TRAIL_STEPS}}}")
_BY_TARGET = Wanted(False, True, False)


class Edges(NamedTuple):
    """No two edges are parallel, since a matrix cannot hold such. They are sorted by source."""

    vertex_count: int
    sources: Vertices
    targets: Vertices
    weights: NDArray[np.float64]
    layers: int = 0
    """A layered graph has this many layers of one width."""

    def by_vertex(self, vertices: Iterable[int], values: Any = 0) -> NDArray[np.float64]:
        found = np.full(self.vertex_count, -1.0)
        found[np.fromiter(vertices, np.int64)] = values
        return found

    def cost_of(self, path: Iterable[int]) -> float:
        keys = self.sources * self.vertex_count + self.targets
        steps = [source * self.vertex_count + target for source, target in pairwise(map(int, path))]
        return float(self.weights[keys.searchsorted(steps)].sum())


def _finite(values: Any) -> NDArray[np.float64]:
    return np.nan_to_num(np.asarray(values, np.float64), posinf=-1)


def _table(sources: Vertices, targets: Vertices, rows: Iterable[tuple[int, int, int]]) -> NDArray[np.float64]:
    lengths = {(source, target): length for source, target, length in rows}
    return np.array([[lengths.get((s, t), -1) for t in targets.tolist()] for s in sources.tolist()], np.float64)


def _in_order(paths: Iterable[Iterable[int]]) -> NDArray[np.int64]:
    return np.fromiter(chain.from_iterable(sorted(map(tuple, paths))), np.int64)


class Ours:
    """Each call starts from the stored graph, with no labels and no product graph. It has weights both ways."""

    def __init__(self, edges: Edges) -> None:
        kinds, ids = np.zeros_like(edges.sources), np.arange(len(edges.sources))
        self._edges = edges
        self._graph = Graph.build(edges.vertex_count, edges.sources, kinds, edges.targets, "A", edge_ids=ids)
        self._weights = edges.weights[self._graph.ids_at(ids)]
        _ = self._graph.with_places

    def reach(self, source: int) -> Answer:
        found = Reachability(self._graph, _CLOSURE).targets(source)
        return lambda: self._edges.by_vertex(found)

    def distances(self, source: int) -> Answer:
        found = shortest_paths(self._pattern(), _ends([source]), Wanted(), 1, groups=False, exact=True)
        return lambda: self._edges.by_vertex(found.targets, found.lengths)

    def sets(self, sources: Vertices, targets: Vertices) -> Answer:
        found = shortest_paths(self._pattern(), _ends(sources, targets), Wanted(), 1, groups=False, exact=True)
        return lambda: _table(sources, targets, zip(*(column.tolist() for column in found[:3]), strict=True))

    def cheapest_to_each(self, source: int) -> Answer:
        found = self._search(_ends([source]), Extension.PLUS).settle(_BY_TARGET, exact=True, is_closure=True)
        return lambda: self._edges.by_vertex(found.targets, found.least)

    def cheapest_between(self, source: int, target: int) -> Answer:
        found = self._search(_ends([source], [target]), Extension.PLUS).rank(
            1, any_will_do=False, with_ties=False, is_apart=False, is_paired=False, is_rounded=True
        )
        return lambda: self._weights[found.edges[: found.lengths[0]]].sum()

    def count(self, source: int) -> Answer:
        found = count_paths(self._pattern(), _ends([source]), _BY_TARGET)
        return lambda: self._edges.by_vertex(found.targets, found.counts)

    def sum_of_products(self, source: int) -> Answer:
        found = self._search(_ends([source]), Extension.TIMES).fold(_BY_TARGET, needs_count=False, needs_total=True)
        return lambda: self._edges.by_vertex(found.targets, found.totals)

    def trails(self, source: int, target: int) -> Answer:
        found = list_paths(self._pattern(_BOUNDED), _ends([source], [target]), Wanted(edges=True))
        heads = self._graph.outgoing.neighbours
        return lambda: _in_order([source, *heads[each]] for each in np.split(found.edges, found.lengths.cumsum())[:-1])

    def _pattern(self, expression: Any = _CLOSURE) -> PathPattern:
        return PathPattern(self._graph, expression, Mode.TRAIL, Work())

    def _search(self, ends: Endpoints, extension: Extension) -> ValuedSearch:
        return ValuedSearch(self._pattern().between(ends), [Rule(self._weights, extension, extension.identity)])


def _ends(*sides: Any) -> Endpoints:
    sources, *targets = (np.asarray(side, np.uint32) for side in sides)
    return Endpoints(sources, targets[0] if targets else None)


class _OneSourceAtATime:
    distances: Callable[[int], Answer]

    def sets(self, sources: Vertices, targets: Vertices) -> Answer:
        answers = [self.distances(source) for source in sources.tolist()]
        return lambda: np.array([answer()[targets] for answer in answers])


class Scipy(_OneSourceAtATime):
    def __init__(self, edges: Edges) -> None:
        self._edges, ends = edges, (edges.sources.astype(np.int32), edges.targets.astype(np.int32))
        self._matrix = csr_array((edges.weights, ends), (edges.vertex_count,) * 2)
        self._turned = self._matrix.T.tocsr()
        self._ones = (self._turned > 0).astype(np.int64)

    def reach(self, source: int) -> Answer:
        found = csgraph.breadth_first_order(self._matrix, source, return_predecessors=False)
        return lambda: self._edges.by_vertex(found)

    def distances(self, source: int) -> Answer:
        """A search by breadth, whose order is then cut into levels, is many times quicker than `shortest_path`."""
        order, parents = csgraph.breadth_first_order(self._matrix, source)
        places = np.empty_like(parents)
        places[order] = np.arange(len(order), dtype=parents.dtype)
        parent_places, ends = places[parents[order[1:]]], [0, 1]
        while ends[-1] < len(order):
            ends.append(1 + int(parent_places.searchsorted(parents.dtype.type(ends[-1]))))
        return lambda: self._edges.by_vertex(order, np.repeat(np.arange(len(ends) - 1), np.diff(ends)))

    def cheapest_to_each(self, source: int) -> Answer:
        found = csgraph.dijkstra(self._matrix, indices=source)
        return lambda: _finite(found)

    def cheapest_between(self, source: int, target: int) -> Answer:
        found, _ = csgraph.dijkstra(self._matrix, indices=source, return_predecessors=True)
        return lambda: found[target]

    def count(self, source: int) -> Answer:
        return self._by_products(self._ones, source)

    def sum_of_products(self, source: int) -> Answer:
        return self._by_products(self._turned, source)

    def _by_products(self, matrix: Any, source: int) -> Answer:
        """Multiply by the whole matrix once for each layer."""
        layer = np.zeros(self._edges.vertex_count, matrix.dtype)
        layer[source] = 1
        total = layer.copy()
        for _ in range(self._edges.layers - 1):
            layer = matrix @ layer
            total += layer
        return lambda: np.where(total > 0, total, -1)


class ScipyByLayer:
    """This is told the layers, and has a matrix cut out for each before it is timed. The source is in the first."""

    def __init__(self, edges: Edges) -> None:
        self._width = edges.vertex_count // max(edges.layers, 1)
        turned = csr_array((edges.weights, (edges.targets, edges.sources)), (edges.vertex_count,) * 2)
        layers = [slice(at * self._width, (at + 1) * self._width) for at in range(edges.layers)]
        self._weights = [turned[after, before] for before, after in pairwise(layers)]
        self._ones = [(each > 0).astype(np.int64) for each in self._weights]

    def count(self, source: int) -> Answer:
        return self._by_products(self._ones, source)

    def sum_of_products(self, source: int) -> Answer:
        return self._by_products(self._weights, source)

    def _by_products(self, matrices: list[Any], source: int) -> Answer:
        layers = [(np.arange(self._width) == source).astype(matrices[0].dtype)]
        for matrix in matrices:
            layers.append(matrix @ layers[-1])
        found = np.concatenate(layers)
        return lambda: np.where(found > 0, found, -1)


class Igraph:
    def __init__(self, edges: Edges) -> None:
        self._edges = edges
        self._graph = igraph.Graph(edges.vertex_count, np.stack([edges.sources, edges.targets], 1), directed=True)
        self._graph.es["weight"] = edges.weights.tolist()

    def reach(self, source: int) -> Answer:
        found = self._graph.subcomponent(source, "out")
        return lambda: self._edges.by_vertex(found)

    def distances(self, source: int) -> Answer:
        found, starts, _ = self._graph.bfs(source, "out")
        return lambda: self._edges.by_vertex(found, np.repeat(np.arange(len(starts) - 1), np.diff(starts)))

    def sets(self, sources: Vertices, targets: Vertices) -> Answer:
        found = self._graph.distances(sources.tolist(), targets.tolist())
        return lambda: _finite(found)

    def cheapest_to_each(self, source: int) -> Answer:
        (found,) = self._graph.distances(source, weights="weight")
        return lambda: _finite(found)

    def cheapest_between(self, source: int, target: int) -> Answer:
        found = self._graph.get_shortest_path(source, target, weights="weight")
        return lambda: self._edges.cost_of(found)

    def trails(self, source: int, target: int) -> Answer:
        """It lists only the paths that repeat no vertex. Those are all the trails only on a graph with no cycle."""
        if not self._edges.layers:
            raise NotImplementedError
        found = self._graph.get_all_simple_paths(source, target, maxlen=TRAIL_STEPS)
        return lambda: _in_order(found)


class Rustworkx(_OneSourceAtATime):
    def __init__(self, edges: Edges) -> None:
        self._edges, self._graph = edges, rustworkx.PyDiGraph[int, float]()
        self._graph.add_nodes_from(range(edges.vertex_count))
        self._graph.add_edges_from(zip(*(column.tolist() for column in edges[1:4]), strict=True))

    def reach(self, source: int) -> Answer:
        found = rustworkx.descendants(self._graph, source)
        return lambda: self._edges.by_vertex([source, *found])

    def distances(self, source: int) -> Answer:
        layers = rustworkx.bfs_layers(self._graph, [source])
        return lambda: self._edges.by_vertex(chain(*layers), [at for at, each in enumerate(layers) for _ in each])

    def cheapest_to_each(self, source: int) -> Answer:
        found = rustworkx.digraph_dijkstra_shortest_path_lengths(self._graph, source, float)
        return lambda: self._edges.by_vertex([source, *found.keys()], [0, *found.values()])

    def cheapest_between(self, source: int, target: int) -> Answer:
        found = rustworkx.digraph_dijkstra_shortest_path_lengths(self._graph, source, float, target)
        return lambda: found[target]


class Ladybug:
    def __init__(self, edges: Edges) -> None:
        self._edges, self._connection = edges, ladybug.Connection(ladybug.Database(buffer_pool_size=4 << 30))
        nodes, table = pyarrow.table({"id": np.arange(edges.vertex_count)}), _arrow_of(edges)
        self._connection.execute("CREATE NODE TABLE N(id INT64 PRIMARY KEY); CREATE REL TABLE A(FROM N TO N, w DOUBLE)")
        self._connection.execute("COPY N FROM $rows", {"rows": nodes})
        self._connection.execute("COPY A FROM $rows", {"rows": table})
        self._connection.execute("CALL var_length_extend_max_depth=250")
        self._connection.set_query_timeout(1000 * PATIENCE_SECONDS)

    def reach(self, source: int) -> Answer:
        return self._to_each(source, "SHORTEST", "0")

    def distances(self, source: int) -> Answer:
        return self._to_each(source, "SHORTEST", "length(e)")

    def sets(self, sources: Vertices, targets: Vertices) -> Answer:
        found = self._ask("SHORTEST", "s.id IN $s AND t.id IN $t", "s.id, t.id, length(e)", sources, targets)
        return lambda: _table(sources, targets, zip(*(column.to_pylist() for column in found), strict=True))

    def cheapest_to_each(self, source: int) -> Answer:
        return self._to_each(source, "WSHORTEST(w)", "cost(e)")

    def cheapest_between(self, source: int, target: int) -> Answer:
        (found,) = self._ask("WSHORTEST(w)", "s.id = $s AND t.id = $t", "cost(e)", source, target)
        return lambda: found[0].as_py()

    def trails(self, source: int, target: int) -> Answer:
        kind, inner = f"TRAIL 1..{TRAIL_STEPS}", "properties(nodes(e), 'id')"
        (found,) = self._ask(kind, "s.id = $s AND t.id = $t", inner, source, target)
        return lambda: _in_order([source, *each, target] for each in found.to_pylist())

    def _to_each(self, source: int, kind: str, value: str) -> Answer:
        ends, values = self._ask(kind, "s.id = $s", f"t.id, {value}", source)
        return lambda: self._edges.by_vertex(np.append(ends, source), np.append(values, 0))

    def _ask(self, kind: str, condition: str, columns: str, *ends: Any) -> Any:
        bound = "" if ".." in kind else " 1..250"
        text = f"MATCH (s:N)-[e:A* {kind}{bound}]->(t:N) WHERE {condition} RETURN {columns}"
        values = {name: np.asarray(end).tolist() for name, end in zip("st", ends, strict=False)}
        try:
            result: Any = self._connection.execute(text, values)
        except RuntimeError as error:
            if "Interrupted" in str(error) or "buffer pool" in str(error).lower():
                raise TimeoutError(str(error)) from None
            raise
        return result.get_as_arrow(1 << 20).columns


class DuckDb:
    def __init__(self, edges: Edges) -> None:
        self._edges, self._connection = edges, duckdb.connect()
        self._connection.from_arrow(_arrow_of(edges)).create("edges")

    def count(self, source: int) -> Answer:
        return self._fold(source, "BIGINT", "value")

    def sum_of_products(self, source: int) -> Answer:
        return self._fold(source, "DOUBLE", "value * weight")

    def _fold(self, source: int, kind: str, term: str) -> Answer:
        found = self._connection.execute(
            f"""WITH RECURSIVE layer(vertex, value) AS (
                SELECT ?::BIGINT, 1::{kind} UNION ALL
                SELECT target, sum({term})::{kind} FROM layer JOIN edges ON source = vertex GROUP BY target
            ) FROM layer""",
            [source],
        ).fetchnumpy()
        return lambda: self._edges.by_vertex(found["vertex"], found["value"])


def _arrow_of(edges: Edges) -> Any:
    return pyarrow.table({"source": edges.sources, "target": edges.targets, "weight": edges.weights})


PEERS = {
    "scipy": Scipy,
    "scipy-by-layer": ScipyByLayer,
    "igraph": Igraph,
    "rustworkx": Rustworkx,
    "Ladybug": Ladybug,
    "DuckDB": DuckDb,
}
