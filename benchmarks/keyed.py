"""Loads a graph as `(:N {key, name, flag})`, also `:L` if even and `:M` by threes, with the types A, B and C."""

from pathlib import Path

import neo4j
import numpy as np
import pyarrow.csv

from benchmarks.graphs import RandomGraph, layered, uniform

GRAPHS = ("advogato", "wordnet", "layered", "uniform")
_BATCH = 50_000
_NODES = """
    UNWIND range($first, $last) AS key CREATE (n:N {key: key, name: 'n' + key, flag: key % 5 = 0})
    FOREACH (_ IN CASE key % 2 WHEN 0 THEN [1] END | SET n:L)
    FOREACH (_ IN CASE key % 3 WHEN 0 THEN [1] END | SET n:M)"""
_EDGES = """
    UNWIND range(0, size($sources) - 1) AS i MATCH (s:N {key: $sources[i]}), (t:N {key: $targets[i]})
    CREATE (s)-[:%s {
        w: ($sources[i] + $targets[i]) %% 10, at: ($sources[i] * 7919 + $targets[i] * 104729) %% 1000}]->(t)"""


def named_graph(name: str, shared: Path) -> RandomGraph:
    if name == "uniform":
        return uniform(300_000, 1_500_000, 3)
    return layered() if name == "layered" else _read(shared, name)


def load_keyed(driver: neo4j.Driver, name: str, shared: Path) -> RandomGraph:
    graph = named_graph(name, shared)
    load_graph(driver, graph)
    return graph


def load_graph(driver: neo4j.Driver, graph: RandomGraph) -> None:
    driver.execute_query("CREATE CONSTRAINT IF NOT EXISTS FOR (n:N) REQUIRE n.key IS UNIQUE")
    for first in range(0, graph.vertex_count, _BATCH):
        driver.execute_query(_NODES, first=first, last=min(first + _BATCH, graph.vertex_count) - 1)
    for code, name in enumerate(graph.type_names):
        rows = np.flatnonzero(graph.types == code)
        rows = rows[np.argsort(graph.sources[rows])]
        for batch in np.array_split(rows, len(rows) // _BATCH + 1):
            text = _EDGES % name
            driver.execute_query(text, sources=graph.sources[batch].tolist(), targets=graph.targets[batch].tolist())


def _read(shared: Path, name: str) -> RandomGraph:
    """Advogato's types 0, 1 and 2 become A, B and C. So do WordNet's three most frequent, and the rest are D."""
    file = next((shared / "data/graphs").glob(f"{name}*.tsv.gz"))
    table = pyarrow.csv.read_csv(file, parse_options=pyarrow.csv.ParseOptions(delimiter="\t"))
    sources, types, targets = (column.to_numpy() for column in table.columns[:3])
    nodes, ends = np.unique([sources, targets], return_inverse=True)
    _, codes, counts = np.unique(types, return_inverse=True, return_counts=True)
    if len(counts) > 3:
        codes = np.minimum(np.argsort(np.argsort(-counts))[codes], 3)
    tails, heads = ends.reshape(2, -1)
    return RandomGraph(len(nodes), tails, codes, heads, tuple("ABCD"[: len(counts)]))
