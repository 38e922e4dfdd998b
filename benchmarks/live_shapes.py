"""The `answer` and `witness` cases of a file on Advogato, under the default settings and where no mirror can serve.

python -m benchmarks.live_shapes ../shared [--neo4j 5.26]

Each runs from a few random ends under 100 commits a second, and after a write in its own transaction. The peer is
Neo4j's pruning search from the same node. A first round warms the JVM, and Neo4j's plans are then cleared.
"""

import argparse
import random
from collections import Counter
from contextlib import nullcontext
from pathlib import Path
from statistics import median

import neo4j
import numpy as np
from neo4j.exceptions import Neo4jError

from benchmarks.keyed import load_keyed
from benchmarks.slices import PEER, timed, writes
from rlc_graphdb import GraphDatabase
from rlc_graphdb.testing import LocalNeo4j
from tests.golden.rendering import CASE

BUSY = "under 100 commits a second"
CALLS = 4
TARGET_SECONDS, LIMIT_SECONDS = 2, 4


def measure(plain: neo4j.Driver, ours: neo4j.Driver, name: str, text: str, keys: list[int], own_write: bool) -> bool:
    """Print one row, and return whether every call was within the target."""
    chance, seen, theirs, mine = random.Random(name), Counter[str](), [], []
    for _ in range(CALLS):
        values = {"s": chance.choice(keys), "t": chance.choice(keys), "keys": chance.sample(keys, 10)}
        theirs.append(timed(plain, PEER, values, Counter(), own_write, LIMIT_SECONDS))
        try:
            mine.append(timed(ours, text, values, seen, own_write, LIMIT_SECONDS))
        except Neo4jError:
            mine.append(float("inf"))
            break
    is_within = max(mine) < TARGET_SECONDS
    figures = f"{1000 * median(theirs):8.0f}{1000 * median(mine):8.0f}{1000 * max(mine):8.0f}"
    print(f"{name:44}{figures}  {dict(seen)}{'' if is_within else '  MISS'}", flush=True)
    return is_within


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shared", type=Path, help="a folder with cases and data/graphs")
    parser.add_argument("--neo4j", default="current")
    parser.add_argument("--only", nargs="+", metavar="NAME")
    options = parser.parse_args()
    cases = [
        (name, text)
        for route, name, text in CASE.findall((options.shared / "cases/shapes.cypher").read_text())
        if route in ("answer", "witness") and name in (options.only or [name])
    ]
    with (
        LocalNeo4j(options.neo4j, heap="4g") as server,
        neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as plain,
    ):
        keys = np.unique(load_keyed(plain, "advogato", options.shared).sources).tolist()
        for title, own_write in ("warming up", True), ("after a write in its transaction", True), (BUSY, False):
            plain.execute_query("CALL db.clearQueryCaches()")
            print(f"{title + ', ms':44}{'peer':>8}{'median':>8}{'slowest':>8}")
            others = nullcontext() if own_write else writes((server.uri, server.auth), 100, keys)
            with others, GraphDatabase.driver(server.uri, auth=server.auth) as ours:
                within = [measure(plain, ours, *case, keys, own_write) for case in cases]
            print(f"{sum(within)} of {len(within)} always took under {TARGET_SECONDS} s\n")


if __name__ == "__main__":
    main()
