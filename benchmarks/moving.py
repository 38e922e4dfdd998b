"""How often a read misses the one path to a leaf, while a writer moves the leaf's subtree in one commit after another.

    python -m benchmarks.moving

Each commit deletes the subtree's relationship to its parent and creates one to another, so there is always one path.
Neo4j reads what is committed as it goes, so by itself it can also miss both relationships, or see both.
"""

import argparse
import random
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from threading import Event

import neo4j

from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.testing import LocalNeo4j

_CHILDREN = 4
_TREE = f"""
    UNWIND range(0, $nodes - 1) AS key CREATE (n:T {{key: key}}) WITH collect(n) AS nodes
    UNWIND range(1, $nodes - 1) AS key WITH nodes[(key - 1) / {_CHILDREN}] AS parent, nodes[key] AS child
    CREATE (parent)-[:HAS]->(child)"""
_SUBTREE = "MATCH (root:T {key: 0}) CREATE (root)-[:HAS]->(:T {key: -1})-[:HAS]->(:T {key: -2})"
_MOVE = """
    MATCH ()-[old:HAS]->(top:T {key: -1}), (parent:T {key: $parent}) DELETE old CREATE (parent)-[:HAS]->(top)"""
_READS = {
    "the path": "MATCH p = (:T {key: 0})-[:HAS*]->(:T {key: -2}) RETURN p",
    "the path, with an open end": "MATCH p = (:T {key: 0})-[:HAS*]->(x) WHERE x.key + 2 = 0 RETURN p",
    "its length, with an open end": "MATCH p = (:T {key: 0})-[:HAS*]->(x) WHERE x.key + 2 = 0 RETURN length(p)",
}


def _move(driver: neo4j.Driver, nodes: int, rate: float, stop: Event) -> None:
    chance = random.Random(0)
    while not stop.wait(1 / rate):
        driver.execute_query(_MOVE, parent=chance.randrange(nodes))


def _outcome(driver: neo4j.Driver, text: str) -> list[str]:
    with driver.session() as session:
        result = session.run(text)
        rows = len(list(result))
        report = result.consume().metadata.get("rlc", {})
    return [{0: "empty", 1: "one row"}.get(rows, "several rows"), *["by a slice"] * (report.get("graph") == "slice")]


def measure(uri: str, auth: tuple[str, str], nodes: int, reads: int, rate: float) -> None:
    """The database must be empty."""
    with (
        neo4j.GraphDatabase.driver(uri, auth=auth) as plain,
        GraphDatabase.driver(uri, auth=auth, rlc=Settings(use_index="always", use_mirror=False)) as ours,
        ThreadPoolExecutor(1) as pool,
    ):
        plain.execute_query("CREATE INDEX IF NOT EXISTS FOR (n:T) ON (n.key)")
        plain.execute_query("CALL db.awaitIndexes()")
        plain.execute_query(_TREE, nodes=nodes)
        plain.execute_query(_SUBTREE)
        stop = Event()
        writer = pool.submit(_move, plain, nodes, rate, stop)
        try:
            for name, text in _READS.items():
                alone, sliced = Counter[str](), Counter[str]()
                for _ in range(reads):
                    alone.update(_outcome(plain, text))
                    sliced.update(_outcome(ours, text))
                print(f"{name}\n  Neo4j alone: {dict(alone)}\n  with us:     {dict(sliced)}", flush=True)
        finally:
            stop.set()
        writer.result()


def main() -> None:
    parser = argparse.ArgumentParser(prog="python -m benchmarks.moving", description=__doc__)
    parser.add_argument("--nodes", type=int, default=5000)
    parser.add_argument("--reads", type=int, default=70)
    parser.add_argument("--rate", type=float, default=20, help="commits a second, at most")
    parser.add_argument("--neo4j", default="current")
    options = parser.parse_args()
    with LocalNeo4j(options.neo4j) as server:
        measure(server.uri, server.auth, options.nodes, options.reads, options.rate)


if __name__ == "__main__":
    main()
