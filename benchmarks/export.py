"""The export's speed against streaming the same edges as rows, and the mirror's size.

python -m benchmarks.export [--neo4j current] [--edges 1000000] [--graph uniform] [--rounds 3]
"""

import argparse
import statistics
import time
from array import array
from collections import defaultdict
from collections.abc import Callable
from typing import TypeVar

import neo4j
import numpy as np
from numpy.typing import NDArray

from benchmarks.graphs import GENERATORS, RandomGraph
from rlc_graphdb.mirror.export import export
from rlc_graphdb.mirror.mirror import Mirror, Needs
from rlc_graphdb.testing import LocalNeo4j

EDGES_PER_NODE = 5
EDGES_PER_RARE_EDGE = 1000
WARM_UPS = 3
LOAD_BATCH = 50_000

T = TypeVar("T")


def with_rare_type(graph: RandomGraph) -> RandomGraph:
    types = graph.types.copy()
    types[::EDGES_PER_RARE_EDGE] = len(graph.type_names)
    return graph._replace(types=types, type_names=(*graph.type_names, "RARE"))


def load(driver: neo4j.Driver, graph: RandomGraph) -> None:
    """Load by id, which needs no key and no index. Types are mixed over the ids, the export's worst case."""
    create = """
        UNWIND range(0, size($sources) - 1) AS i
        MATCH (a) WHERE id(a) = $sources[i] MATCH (b) WHERE id(b) = $targets[i]
        CREATE (a)-[:$($names[$types[i]])]->(b)"""
    with driver.session(notifications_min_severity="OFF") as session:
        nodes: list[int] = []
        while missing := min(LOAD_BATCH, graph.vertex_count - len(nodes)):
            created = session.run("UNWIND range(1, $count) AS i CREATE (n:Node) RETURN collect(id(n))", count=missing)
            nodes += created.single(strict=True)[0]
        ids = np.array(nodes)
        for start in range(0, len(graph.sources), LOAD_BATCH):
            rows = slice(start, start + LOAD_BATCH)
            session.run(
                create,
                sources=ids[graph.sources[rows]].tolist(),
                targets=ids[graph.targets[rows]].tolist(),
                types=graph.types[rows].tolist(),
                names=graph.type_names,
            ).consume()


def stream_rows(driver: neo4j.Driver) -> NDArray[np.int64]:
    """The peer: a row for each edge, fetched without pauses. It builds no graph, and reads no labels."""
    ids = array("q")
    with driver.session(notifications_min_severity="OFF", fetch_size=-1) as session:
        for edge, source, _, target in session.run("MATCH (a)-[r]->(b) RETURN id(r), id(a), type(r), id(b)"):
            ids.extend((edge, source, target))
    return np.array(ids).reshape(-1, 3)


def check_equal(mirror: Mirror, rows: NDArray[np.int64]) -> None:
    sources, _, targets, ids = mirror.graph.edges()
    assert ids is not None
    exported = np.column_stack([ids, mirror.node_ids(sources), mirror.node_ids(targets)])
    if not np.array_equal(exported[np.argsort(ids)], rows[np.argsort(rows[:, 0])]):
        raise SystemExit("the mirror differs from the rows")


def measure(driver: neo4j.Driver, graph: RandomGraph, rounds: int) -> None:
    everything = Needs(frozenset(graph.type_names), frozenset({"Node"}))
    cases = {
        "every type and the label": everything,
        "one type, half of the edges": Needs(frozenset({"A"})),
        f"one type, 1 edge in {EDGES_PER_RARE_EDGE}": Needs(frozenset({"RARE"})),
    }
    seconds: dict[str, list[float]] = defaultdict(list)

    def timed(name: str, function: Callable[..., T], *arguments: object) -> T:
        start = time.perf_counter()
        result = function(driver, *arguments)
        seconds[name].append(time.perf_counter() - start)
        return result

    for name, needs in cases.items():
        timed(f"{name}, first run", export, None, needs)
        for _ in range(WARM_UPS):
            export(driver, None, needs)
    for _ in range(rounds):
        rows = timed("rows", stream_rows)
        mirrors = [timed(name, export, None, needs) for name, needs in cases.items()]
        check_equal(mirrors[0], rows)

    median = {name: statistics.median(times) for name, times in seconds.items()}
    for name, times in seconds.items():
        print(f"{name:42}{median[name]:8.3f} s  ({min(times):.3f} to {max(times):.3f})")
    whole = mirrors[0]
    print(f"export against rows: {median['rows'] / median[next(iter(cases))]:.1f} times faster (target: at least 20)")
    print(f"mirror: {whole.nbytes / whole.graph.edge_count:.1f} bytes an edge (target: at most 32)")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--neo4j", default="current")
    parser.add_argument("--edges", type=int, default=1_000_000)
    parser.add_argument("--graph", choices=GENERATORS, default="uniform")
    parser.add_argument("--rounds", type=int, default=3)
    options = parser.parse_args()
    if options.rounds < 1 or options.edges < 2 * EDGES_PER_NODE:
        parser.error(f"at least one round and {2 * EDGES_PER_NODE} edges are needed")
    graph = with_rare_type(GENERATORS[options.graph](options.edges // EDGES_PER_NODE, options.edges))
    with LocalNeo4j(options.neo4j) as server, neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as driver:
        print(f"Neo4j {server.version}, {options.graph}, {options.edges:,} edges, {graph.vertex_count:,} nodes")
        print("Loading takes about two minutes for a million edges, and each round up to one.", flush=True)
        load(driver, graph)
        measure(driver, graph, options.rounds)


if __name__ == "__main__":
    main()
