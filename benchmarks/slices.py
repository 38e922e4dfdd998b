"""Slices under the default settings, each case to Neo4j's own pruning search from the same node.

python -m benchmarks.slices [--parts 300] [--neo4j 5.26]    separate parts of 600 nodes and 5,000 edges
python -m benchmarks.slices --uniform                       one part of 1,500,000 edges
python -m benchmarks.slices --deep                          chains of 4,000 and of 40,000 nodes
"""

import argparse
import multiprocessing
import random
import resource
import time
from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from contextlib import ExitStack, contextmanager
from typing import Any

import neo4j
import numpy as np

from benchmarks.graphs import RandomGraph, uniform
from benchmarks.interleaving import interleave
from benchmarks.keyed import load_graph
from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.testing import LocalNeo4j

PART_NODES, PART_EDGES = 600, 5000
PEER = "MATCH (:N {key: $s})-[:A|B*]->(x) RETURN count(DISTINCT x)"
PLAIN = "MATCH (:N {key: $s})(()-[:A]->()-[:B]->())+(x) RETURN count(DISTINCT x)"
FILTERED = PLAIN.replace("[:A]", "[a:A WHERE a.w > 2]")
PATHS = PEER.replace("count(DISTINCT x)", "count(*)")
CHAIN_NODES = 40_000
WRITE = "MATCH (s:N {key: $s}) CREATE (s)-[r:A]->(s) WITH s, r MATCH (s)-[old:A]->(s) WHERE old <> r DELETE old"

Login = tuple[str, tuple[str, str]]


def parts(count: int) -> RandomGraph:
    graph = uniform(PART_NODES, count * PART_EDGES)
    first = np.repeat(np.arange(count) * PART_NODES, PART_EDGES)
    return graph._replace(vertex_count=count * PART_NODES, sources=graph.sources + first, targets=graph.targets + first)


def chain() -> RandomGraph:
    """Its steps are A and B in turn."""
    sources = np.arange(CHAIN_NODES)
    return RandomGraph(CHAIN_NODES + 1, sources, sources % 2, sources + 1, ("A", "B"))


def keep_writing(login: Login, per_second: float, keys: Sequence[int]) -> None:
    with neo4j.GraphDatabase.driver(login[0], auth=login[1]) as driver, driver.session(database="neo4j") as session:
        while True:
            began = time.monotonic()
            session.run(WRITE, s=random.choice(keys)).consume()
            time.sleep(max(0.0, began + 1 / per_second - time.monotonic()))


@contextmanager
def writes(login: Login, per_second: float, keys: Sequence[int]) -> Iterator[None]:
    process = multiprocessing.get_context("spawn").Process(target=keep_writing, args=(login, per_second, keys))
    process.start()
    try:
        time.sleep(2)
        yield
    finally:
        process.kill()


def timed(
    driver: neo4j.Driver, text: Any, values: dict[str, Any], seen: Counter[str], after_a_write: bool, limit: float
) -> float:
    """The seconds of the statement alone."""
    with driver.session(database="neo4j") as session:
        if after_a_write:
            transaction = session.begin_transaction(timeout=limit)
            transaction.run(WRITE, values).consume()
        began = time.perf_counter()
        result = (
            transaction.run(text, values) if after_a_write else session.run(neo4j.Query(text, timeout=limit), values)
        )
        result.value()
        report = result.consume().metadata.get("rlc", {})
        seen[report.get("graph") or report.get("route")] += 1
        return time.perf_counter() - began


def first_statement(login: Login, key: int, limit: float) -> float:
    """In a process of its own, whose driver has connected, as the peer's has."""
    with GraphDatabase.driver(login[0], auth=login[1]) as driver:
        driver.verify_connectivity()
        return timed(driver, PLAIN, {"s": key}, Counter(), False, limit)


def compare(
    name: str, peer: Callable[[int], float], ours: Callable[[int], float], keys: list[int], note: object
) -> None:
    times: tuple[list[float], list[float]] = [], []
    interleave({"peer": lambda key: times[0].append(peer(key)), "ours": lambda key: times[1].append(ours(key))}, keys)
    theirs, mine = (1000 * np.median(each[len(each) // 3 :]) for each in times)
    print(f"{name:36}{theirs:9.1f} ms{mine:9.1f} ms{mine / theirs:7.1f}x   {note}", flush=True)


def measure(login: Login, nodes: int, calls: int, limit: float) -> None:
    keys = random.Random(0).choices(range(nodes // 2), k=calls)
    with neo4j.GraphDatabase.driver(login[0], auth=login[1]) as plain:

        def peer(key: int, after_a_write: bool = False) -> float:
            return timed(plain, PEER, {"s": key}, Counter(), after_a_write, limit)

        def case(name: str, text: str = PLAIN, after_a_write: bool = False, **settings: Any) -> None:
            seen = Counter[str]()
            with GraphDatabase.driver(login[0], auth=login[1], rlc=Settings(**settings)) as ours:
                mine = lambda key: timed(ours, text, {"s": key}, seen, after_a_write, limit)  # noqa: E731
                compare(name, lambda key: peer(key, after_a_write), mine, keys, seen)

        case("(warming up)", use_mirror=False)
        case("with no mirror", use_mirror=False)
        print(f"peak memory so far: {resource.getrusage(resource.RUSAGE_SELF).ru_maxrss // 1024} MB")
        case("after a write in its transaction", after_a_write=True)
        case("with a filter on the steps", FILTERED)
        if calls > 10:
            case("past memory_budget", memory_budget="5MB")
        with writes(login, 10, range(nodes // 2, nodes)):
            case("under ten commits a second")
        with multiprocessing.get_context("spawn").Pool(1, maxtasksperchild=1) as pool:
            first = lambda key: pool.apply(first_statement, (login, key, limit))  # noqa: E731
            compare("the first of a process", lambda key: min(peer(key), peer(key)), first, keys[:6], "")


def measure_deep(login: Login) -> None:
    settings = Settings(use_mirror=False, use_index="always")
    with (
        neo4j.GraphDatabase.driver(login[0], auth=login[1]) as plain,
        GraphDatabase.driver(login[0], auth=login[1], rlc=settings) as ours,
    ):

        def case(name: str, text: str, nodes: int) -> None:
            seen = Counter[str]()
            peer = lambda key: timed(plain, PEER, {"s": key}, Counter(), False, 30)  # noqa: E731
            mine = lambda key: timed(ours, text, {"s": key}, seen, False, 30)  # noqa: E731
            compare(f"{name}, {nodes:,} nodes", peer, mine, [CHAIN_NODES - nodes] * 30, seen)

        case("(warming up)", PLAIN, CHAIN_NODES)
        for name, text in ("one step", PATHS), ("two steps", PLAIN), ("a filter", FILTERED.replace("> 2", ">= 0")):
            for nodes in CHAIN_NODES // 10, CHAIN_NODES:
                case(name, text, nodes)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--parts", type=int, default=300)
    parser.add_argument("--uniform", action="store_true")
    parser.add_argument("--deep", action="store_true")
    parser.add_argument("--neo4j", default="current")
    options = parser.parse_args()
    make = (lambda: uniform(300_000, 1_500_000)) if options.uniform else lambda: parts(options.parts)
    with ExitStack() as stack:
        server = stack.enter_context(LocalNeo4j(options.neo4j, heap="4g"))
        nodes = (graph := chain() if options.deep else make()).vertex_count
        load_graph(stack.enter_context(neo4j.GraphDatabase.driver(server.uri, auth=server.auth)), graph)
        del graph
        print(f"Neo4j {server.version}; medians of the peer and of ours")
        if options.deep:
            measure_deep((server.uri, server.auth))
        else:
            measure((server.uri, server.auth), nodes, *((6, 30) if options.uniform else (600, 4)))


if __name__ == "__main__":
    main()
