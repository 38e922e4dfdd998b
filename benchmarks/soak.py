"""The wrapper's resident memory over time, under statements whose texts never recur.

python -m benchmarks.soak [--neo4j current] [--minutes 30] [--use-index auto always] [--samples 15]

Texts differ in their literals, names, patterns and clauses. Each setting gets a driver of its own, and they take turns
in one process. The last line gives the growth in the second half of the run, by when every cache should be full.
"""

import argparse
import itertools
import os
import random
import statistics
import subprocess
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from contextlib import ExitStack

import neo4j

from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.testing import LocalNeo4j

NODES = 300
TYPES = "ABCDEF"
TIMEOUT_SECONDS = 10

# Relationships lead to higher keys, and few share a node, so Neo4j alone can list the paths of any pattern.
LOAD = """
    UNWIND range(0, $nodes - 1) AS key CREATE (n:N {key: key}) WITH collect(n) AS nodes
    UNWIND $edges AS edge WITH edge, nodes[edge[0]] AS a, nodes[edge[1]] AS b
    CREATE (a)-[:$(edge[2]) {w: edge[3]}]->(b)"""
FORMS = [
    "MATCH (s:N {{key: {s}}}), (t:N {{key: {t}}}) RETURN EXISTS {{ (s){path}(t) }} AS {name}",
    "MATCH (s:N {{key: {s}}}), (t:N) WHERE t.key < {t} AND EXISTS {{ (s){path}(t) }} RETURN count(t) AS {name}",
    "MATCH (:N {{key: {s}}}){path}(x) RETURN count(DISTINCT x) + {number} AS {name}",
    "MATCH (:N {{key: {s}}}){path}({name}:N) RETURN DISTINCT {name}.key ORDER BY {name}.key LIMIT {t}",
    "MATCH (:N {{key: {s}}}){path}(x) WHERE x.key <> {number} RETURN x.key AS {name}, count(*)",
    "MATCH p = (:N {{key: {s}}}){path}(:N {{key: {t}}}) RETURN length(p) AS {name}",
    "MATCH p = SHORTEST 1 (:N {{key: {s}}}){path}(:N {{key: {t}}}) RETURN [n IN nodes(p) | n.key] AS {name}",
    "UNWIND [{s}, {t}] AS k MATCH (s:N {{key: k}}) RETURN k, COUNT {{ (s){path}() }} AS {name}",
    "MATCH (s:N {{key: {s}}}) RETURN s.key + {number} AS {name}",
]


def load(driver: neo4j.Driver) -> None:
    chance = random.Random(0)
    sources = [chance.randrange(NODES - 1) for _ in range(3 * NODES // 2)]
    edges = [[a, min(NODES - 1, a + chance.randint(1, 40)), chance.choice(TYPES), chance.randrange(9)] for a in sources]
    driver.execute_query("CREATE INDEX FOR (n:N) ON (n.key)")
    driver.execute_query(LOAD, nodes=NODES, edges=edges)
    driver.execute_query("CALL db.awaitIndexes()")


def random_path(chance: random.Random) -> str:
    def types() -> str:
        return "|".join(chance.sample(TYPES, chance.randint(1, 3)))

    lower = chance.randint(0, 2)
    upper = chance.choice(["", lower + chance.randint(2, 40)])
    return chance.choice(
        [
            f"-[:{types()}*{lower}..{upper}]->",
            f"<-[:{types()}]-{{{lower},{upper}}}",
            f"(()-[:{types()}]->()-[:{types()}]->()){{{lower},{upper}}}",
            f"-[:{types()}]->+()-[:{types()}]->{{{lower},{upper}}}",
            f"(()-[r:{types()}]->() WHERE r.w < {chance.randrange(1000)}){{{lower},{upper}}}",
        ]
    )


def distinct_texts() -> Iterator[str]:
    """Every other text has the structure of the one before it, and other literals."""
    chance = random.Random(1)
    for number in itertools.count(step=2):
        form, path = chance.choice(FORMS), random_path(chance)
        for each in number, number + 1:
            s, t = chance.sample(range(NODES), 2)
            yield form.format(s=s, t=t, path=path, name=f"c{number}", number=each)


def run_one(driver: neo4j.Driver, text: str, in_a_transaction: bool) -> str:
    """Return the statement's route, or the code of its error."""
    query = neo4j.Query(text, timeout=TIMEOUT_SECONDS)
    try:
        if in_a_transaction:
            summary = driver.execute_query(query, database_="neo4j").summary
        else:
            with driver.session(database="neo4j") as session:
                summary = session.run(query).consume()
    except neo4j.exceptions.Neo4jError as error:
        return str(error.code)
    return str(summary.metadata["rlc"]["route"])


def resident_megabytes() -> float:
    shown = subprocess.run(["ps", "-o", "rss=", "-p", str(os.getpid())], capture_output=True, check=True)
    return int(shown.stdout) * 1024 / 1e6


def soak(drivers: Sequence[neo4j.Driver], seconds: float, samples: int) -> None:
    turns = zip(distinct_texts(), itertools.cycle(itertools.product(drivers, (False, True))), strict=False)
    began, routes, minutes, sizes = time.monotonic(), Counter[str](), [], []
    print(f"{'minutes':>8}{'statements':>12}{'MB':>8}\n{0:8.1f}{0:12}{resident_megabytes():8.1f}", flush=True)
    for sample in range(1, samples + 1):
        while time.monotonic() < began + seconds * sample / samples:
            text, (driver, in_a_transaction) = next(turns)
            routes[run_one(driver, text, in_a_transaction)] += 1
        minutes.append((time.monotonic() - began) / 60)
        sizes.append(resident_megabytes())
        print(f"{minutes[-1]:8.1f}{routes.total():12,}{sizes[-1]:8.1f}", flush=True)
    print(", ".join(f"{route}: {count:,}" for route, count in routes.most_common()))
    slope = statistics.linear_regression(minutes[samples // 2 :], sizes[samples // 2 :]).slope
    print(f"growth in the second half: {slope:.2f} MB a minute")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--neo4j", default="current")
    parser.add_argument("--minutes", type=float, default=30)
    parser.add_argument("--use-index", nargs="+", choices=["auto", "always"], default=["auto", "always"])
    parser.add_argument("--samples", type=int, default=15)
    options = parser.parse_args()
    if options.minutes <= 0 or options.samples < 3:
        parser.error("a positive time and at least 3 samples are needed")
    with LocalNeo4j(options.neo4j) as server, ExitStack() as stack:
        with neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as plain:
            load(plain)
        drivers = [
            stack.enter_context(
                GraphDatabase.driver(
                    server.uri, auth=server.auth, notifications_min_severity="OFF", rlc=Settings(use_index=each)
                )
            )
            for each in options.use_index
        ]
        print(f"Neo4j {server.version}, use_index {' and '.join(options.use_index)}")
        soak(drivers, 60 * options.minutes, options.samples)


if __name__ == "__main__":
    main()
