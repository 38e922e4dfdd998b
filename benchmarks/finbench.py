"""A made-up graph with the schema of LDBC FinBench, and the texts of that benchmark's reads.

There is an account for each ten transfers, and a few accounts are hubs. Times are spread evenly over `PERIOD`.
The person and the loan with an account's id own it and are paid into it, so one id starts any read from that account.
"""

import json
from pathlib import Path

import neo4j
import numpy as np
from numpy.typing import NDArray

from benchmarks.graphs import power_law

PERIOD = 1_000_000_000
_BATCH = 50_000
_NODES = {
    "Account": "",
    "Person": "",
    "Medium": ", isBlocked: id % 10 = 0, type: ['POS', 'ATM', 'WIFI'][id % 3]",
    "Loan": ", amount: 1000 + id % 9000, loanAmount: 1000.0 + id % 9000, balance: id % 1000",
}
_EDGES = """
    UNWIND range(0, size($sources) - 1) AS i MATCH (s:%s {id: $sources[i]}), (t:Account {id: $targets[i]})
    CREATE (s)-[:%s {timestamp: $times[i], amount: $amounts[i]}]->(t)"""


def finbench_read(shared: Path, number: int) -> str:
    entries = map(json.loads, (shared / "data/cypher/queries.jsonl").read_text().splitlines())
    source = f"ldbc-finbench/neo4j/queries/tcr-{number}.cypher"
    return str(next(entry["query"] for entry in entries if entry["source"] == source))


def load_finbench(driver: neo4j.Driver, transfers: int) -> NDArray[np.int64]:
    """Load the graph, and return the number of transfers into and out of each account."""
    random, count = np.random.default_rng(1), transfers // 10
    graph, each = power_law(count, transfers, 1, exponent=2.5), np.arange(count)
    for label, properties in _NODES.items():
        driver.execute_query(f"CREATE CONSTRAINT FOR (n:{label}) REQUIRE n.id IS UNIQUE")
        driver.execute_query(f"UNWIND range(0, $last) AS id CREATE (:{label} {{id: id{properties}}})", last=count - 1)
    for label, name, sources, targets in (
        ("Account", "transfer", graph.sources, graph.targets),
        ("Account", "withdraw", *random.integers(count, size=(2, count))),
        ("Person", "own", each, each),
        ("Loan", "deposit", each, each),
        ("Medium", "signIn", random.integers(count, size=count), each),
    ):
        for rows in np.array_split(np.argsort(sources), len(sources) // _BATCH + 1):
            driver.execute_query(
                _EDGES % (label, name),
                sources=sources[rows].tolist(),
                targets=targets[rows].tolist(),
                times=random.integers(PERIOD, size=len(rows)).tolist(),
                # Quarters add up exactly in any order, so the answers can be compared for equality.
                amounts=(random.integers(4, 40_000, size=len(rows)) / 4).tolist(),
            )
    return np.bincount(np.concatenate([graph.sources, graph.targets]), minlength=count)
