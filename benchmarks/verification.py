"""`Settings(verify=1)` under writes: its verdicts, its false alarms, and how soon it catches a planted wrong answer.

python -m benchmarks.verification [--neo4j current] [--feed] [--delays 0 10] [--commits 50] [--samples 200]

Another process commits at a steady rate, and each of its kinds of writes gets rows of its own. All but the first kind
change what the statements read. The statements take turns under `use_index="always"`, so that each is a sample, and the
next is sent at once or after `--pause`. A planted defect makes our side of each check lose the node with one key.

The manual's figures are for five kinds of statement on a graph of 57 nodes with 16,000 paths, and five defects. Each
kind of write had 236 to 275 samples, at 54 to 60 commits a second. The share with a verdict was 95% where each commit
replaces a relationship on the paths, 91% where it adds one end and deletes another, and 100% where it writes elsewhere
or toggles one relationship. Under that toggling, a defect in a count that it changes took 17 samples to catch, and one
in the pair that it joins took over 20.
"""

import argparse
import itertools
import logging
import multiprocessing
import random
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager, suppress
from typing import Any
from unittest.mock import patch

import neo4j
from neo4j.exceptions import Neo4jError, TransientError

from benchmarks.conditions import argument_parser
from benchmarks.relay import delayed
from rlc_graphdb import GraphDatabase, Settings, statistics
from rlc_graphdb.server.rows import ReadRows
from rlc_graphdb.testing import LocalNeo4j

LAYERS, WIDTH = 14, 4
LAST, LOST, LEAF = LAYERS * WIDTH - 1, 5 * WIDTH, 1000
MOST_TRIES, WRITERS = 20, 4

# Each node leads to two of the next layer, which makes 16,382 paths from node 0. One relationship leads to the leaf.
LOAD = f"""
    UNWIND range(0, {LAST}) AS key CREATE (n:N {{key: key}}) WITH collect(n) AS nodes
    CREATE (leaf:N {{key: {LEAF}}}) WITH nodes, leaf, nodes[{LAST}] AS last CREATE (last)-[:A {{w: 1}}]->(leaf)
    WITH nodes UNWIND range(0, {LAST - WIDTH}) AS key UNWIND [0, 1] AS turn
    WITH nodes[key] AS a, nodes[(key / {WIDTH} + 1) * {WIDTH} + (key + turn) % {WIDTH}] AS b, key
    CREATE (a)-[:A {{w: key % 7}}]->(b)"""
# The SET takes a lock, so that two writes which overlap do not both create the relationship.
_LEAF = f"MATCH (a:N {{key: {LAST}}}), (b:N {{key: {LEAF}}}) SET a.n = $number WITH * OPTIONAL MATCH (a)-[r:A]->(b) "
WRITES = {
    "elsewhere": "CREATE (:Other)-[:OTHER]->()",
    "toggle": _LEAF + "FOREACH (_ IN CASE WHEN r IS NULL THEN [1] END | CREATE (a)-[:A {w: 1}]->(b)) DELETE r",
    "replace": _LEAF + "CREATE (a)-[:A {w: 1}]->(b) DELETE r",
    # Each commit hangs a new leaf on a random node, and drops the twentieth before it. No result is seen twice.
    "churn": f"""MATCH (a:N {{key: $key}}) CREATE (a)-[:A {{w: 1}}]->(:N {{key: {LEAF} + 1 + $number}})
        WITH $number - 20 AS old WHERE old >= 0 MATCH (n:N {{key: {LEAF} + 1 + old}}) DETACH DELETE n""",
}
# The planted defect replaces `true AND`.
READS = {
    "pair": "MATCH (s:N {key: 0}), (x:N {key: $t}) RETURN EXISTS { (s)-[:A]->+(x) } AND (true AND true) AS linked",
    "ends": "MATCH (:N {key: 0})-[:A*]->(x) WITH DISTINCT x RETURN x.key, (true AND true) AS kept",
    "count": "MATCH (:N {key: 0})-[:A*]->(x) WITH DISTINCT x RETURN count(CASE WHEN true AND true THEN x END)",
    "fold": "MATCH (:N {key: 0})-[:A*]->(x) RETURN x.key, (true AND true) AS kept, count(*) AS paths",
    "paths": f"MATCH p = ALL SHORTEST (:N {{key: {LAST - 3 * WIDTH}}})-[:A]->+(x) RETURN p",
}
PLANTED = {"pair": LOST, "ends": LOST, "count": LOST, "fold": LOST, "pair at the leaf": LEAF}


def keep_writing(uri: str, auth: tuple[str, str], text: str, per_second: float, done: Any) -> None:
    """A commit that is late does not hold the next one up, so the rate is kept on a busy machine too."""
    free = threading.Semaphore(WRITERS)

    def commit(number: int) -> None:
        # Two writes that overlap may conflict, and the one that fails is not counted.
        with suppress(Neo4jError), driver.session(database="neo4j") as session:
            session.run(text, key=random.randrange(LAST), number=number).consume()
            with done.get_lock():
                done.value += 1
        free.release()

    with neo4j.GraphDatabase.driver(uri, auth=auth) as driver, ThreadPoolExecutor(WRITERS) as pool:
        due = time.monotonic()
        for number in itertools.count():
            free.acquire()
            pool.submit(commit, number)
            due = max(due + 1 / per_second, time.monotonic() - 0.2)
            time.sleep(max(0.0, due - time.monotonic()))


@contextmanager
def writes(server: LocalNeo4j, text: str, per_second: float) -> Iterator[Any]:
    """Load the graph anew, and yield the shared count of the writer's commits."""
    with neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as plain:
        for statement in "MATCH (n) DETACH DELETE n", "CREATE INDEX IF NOT EXISTS FOR (n:N) ON (n.key)", LOAD:
            plain.execute_query(statement)
        plain.execute_query("CALL db.awaitIndexes()")
    spawning = multiprocessing.get_context("spawn")
    done = spawning.Value("q")
    process = spawning.Process(target=keep_writing, args=(server.uri, server.auth, text, per_second, done))
    process.start()
    try:
        while done.value < 25 and process.is_alive():
            time.sleep(0.1)
        yield done
    finally:
        process.kill()
        process.join()


def sample(driver: neo4j.Driver, text: str, target: int) -> bool:
    """Run the statement, and return whether it was accelerated. Neo4j fails one whose rows were just deleted."""
    before = statistics(driver)["statements"]
    with suppress(TransientError), driver.session(database="neo4j") as session:
        session.run(neo4j.Query(text, timeout=30), t=target).consume()
    return bool((Counter(statistics(driver)["statements"]) - Counter(before)).keys() - {"database"})


def outcomes_of(driver: neo4j.Driver, samples: int) -> Counter[str]:
    while (outcomes := Counter(statistics(driver)["verified"])).total() < samples:
        time.sleep(0.02)
    return outcomes


def tries_to_catch(driver: neo4j.Driver, text: str, key: int) -> str:
    run = ReadRows.run

    def with_the_defect(task: ReadRows, server: Any) -> Any:
        if "rlc_answer" in task.text:
            task.text = task.text.replace("true AND", f"x.key <> {key} AND")
        return run(task, server)

    samples = 0
    with patch.object(ReadRows, "run", with_the_defect):
        for _ in range(MOST_TRIES):
            samples += sample(driver, text, key)
            if outcomes_of(driver, samples)["different"]:
                return str(samples)
    return f"not in {samples}"


class Reasons(logging.Handler):
    """Counts why checks were skipped."""

    def __init__(self) -> None:
        super().__init__()
        self.counts = Counter[str]()

    def emit(self, record: logging.LogRecord) -> None:
        if record.levelno == logging.DEBUG:
            self.counts[record.getMessage()] += 1


def measure(server: LocalNeo4j, uri: str, done: Any, options: argparse.Namespace) -> Counter[str]:
    def connect() -> neo4j.Driver:
        return GraphDatabase.driver(uri, auth=server.auth, rlc=Settings(use_index="always", max_wait=1, verify=1))

    began, before, samples = time.monotonic(), done.value, 0
    with connect() as driver:
        for text in itertools.islice(itertools.cycle(READS.values()), options.samples):
            samples += sample(driver, text, LEAF)
            time.sleep(options.pause)
        outcomes = outcomes_of(driver, samples)
    rate, verdicts = (done.value - before) / (time.monotonic() - began), 1 - outcomes["skipped"] / samples
    print(f"{rate:10.0f}{samples:9}{verdicts:10.1%}{outcomes['different']:8}", end="", flush=True)
    for name, key in PLANTED.items():
        with connect() as driver:
            print(f"{tries_to_catch(driver, READS[name.split()[0]], key):>{max(len(name), 9) + 2}}", end="", flush=True)
    print()
    return outcomes


def main() -> None:
    parser = argument_parser(__doc__, delays=(0, 10), commits=(50,))
    parser.add_argument("--feed", action="store_true", help="installs the change feed")
    parser.add_argument("--writes", nargs="+", choices=WRITES, default=list(WRITES))
    parser.add_argument("--samples", type=int, default=200, help="for each row")
    parser.add_argument("--pause", type=float, default=0, metavar="SECONDS", help="between two statements")
    options = parser.parse_args()
    if min(options.commits) <= 0 or options.samples < 1:
        parser.error("a positive number of commits and of samples is needed")
    log, reasons, total = logging.getLogger("rlc_graphdb.engine.verification"), Reasons(), Counter[str]()
    log.setLevel(logging.DEBUG)
    log.addHandler(reasons)
    with LocalNeo4j(options.neo4j, feed=options.feed) as server:
        with writes(server, WRITES["elsewhere"], 50), GraphDatabase.driver(server.uri, auth=server.auth) as driver:
            end = time.monotonic() + options.warm_up
            while time.monotonic() < end:
                sample(driver, random.choice(list(READS.values())), LEAF)
        print(f"Neo4j {server.version}. The last columns have the samples that it took to catch a planted defect.")
        heads = "".join(f"{name:>{max(len(name), 9) + 2}}" for name in PLANTED)
        print(f"{'writes':10}{'ms':>4}{'commits/s':>10}{'samples':>9}{'verdicts':>10}{'alarms':>8}{heads}")
        for kind, commits, milliseconds in itertools.product(options.writes, options.commits, options.delays):
            with writes(server, WRITES[kind], commits) as done, delayed(server.port, milliseconds) as uri:
                print(f"{kind:10}{milliseconds:4g}", end="", flush=True)
                total += measure(server, uri, done, options)
    print(f"With no defect planted: {dict(total)}")
    for reason, count in reasons.counts.most_common():
        print(f"{count:6} {reason}")


if __name__ == "__main__":
    main()
