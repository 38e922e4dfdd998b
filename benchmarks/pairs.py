"""The authors' 1,000 true pairs on Advogato under the default settings, to the floor of looking both ends up.

python -m benchmarks.pairs ../shared/data [--pairs 1000] [--feed] [--delays 0]

Each delay starts with a new wrapper, and the pairs are then asked once more. With `--feed`, each is also asked as the
first statement after a commit.
"""

import json
import time
from collections import Counter
from collections.abc import Iterator
from pathlib import Path
from typing import Any

import neo4j
import numpy as np

from benchmarks.conditions import Condition, argument_parser, direct, local_server, sweep
from benchmarks.wrapper import FLOOR, WRITTEN, Query
from rlc_graphdb.edgefiles import load_edges, read_edges

LIMIT_SECONDS = 10
WARMING_PAIRS = 300
# It only ever adds a loop or replaces one, so that a true pair stays true.
COMMIT = """MATCH (s:Node {id: $s}) CREATE (s)-[r:`0` {added: true}]->(s)
    WITH s, r MATCH (s)-[old:`0` {added: true}]->(s) WHERE old <> r DELETE old"""


def ask(session: neo4j.Session, text: Any, query: Query, routes: Counter[str]) -> float:
    began = time.perf_counter()
    result = session.run(neo4j.Query(text, timeout=LIMIT_SECONDS), s=str(query["source"]), t=str(query["target"]))
    if result.value() != [True]:
        raise SystemExit(f"a wrong answer to {query}")
    seconds = time.perf_counter() - began
    routes[result.consume().metadata.get("rlc", {}).get("route")] += 1
    return seconds


def one_pass(plain: neo4j.Session, ours: neo4j.Session, queries: list[Query], writer: neo4j.Session | None) -> str:
    floor, mine, routes = [], [], Counter[str]()
    for number, query in enumerate(queries):
        sides = [(floor, plain, FLOOR, Counter()), (mine, ours, WRITTEN % tuple(query["labelConstraint"]), routes)]
        for seen, session, text, taken in reversed(sides) if number % 2 else sides:
            if writer:
                writer.run(COMMIT, s=str(query["source"])).consume()
            seen.append(1000 * ask(session, text, query, taken))
    return (
        f"{np.median(floor):7.2f}{np.median(mine):7.2f}{np.median(mine) / np.median(floor):9.2f}"
        f"{sum(mine) / sum(floor):9.2f}{max(mine):9.0f}  {dict(routes)}"
    )


def measure(condition: Condition, queries: list[Query], writer: neo4j.Session | None) -> Iterator[str]:
    passes = {"from the first call": None, "once more": None} | ({"after a commit": writer} if writer else {})
    with (
        condition.plain() as plain,
        condition.ours() as ours,
        plain.session(database="neo4j") as plain_session,
        ours.session(database="neo4j") as our_session,
    ):
        for name, committer in passes.items():
            yield f"{condition} {name:20}{one_pass(plain_session, our_session, queries, committer)}"


def main() -> None:
    parser = argument_parser(__doc__, commits=())
    parser.add_argument("data", type=Path, help="a folder with advogato.tsv.gz and advogato-positive.json")
    parser.add_argument("--pairs", type=int, default=1000)
    parser.add_argument("--feed", action="store_true", help="install the plugin")
    options = parser.parse_args()
    queries = json.loads(next(options.data.rglob("advogato-positive.json")).read_text())[: options.pairs]
    with (
        local_server(options.neo4j, options.feed) as server,
        direct(server).plain() as nearby,
        nearby.session(database="neo4j") as session,
    ):
        load_edges(nearby, read_edges(next(options.data.rglob("advogato.tsv.gz"))))
        writer, end = session if options.feed else None, time.monotonic() + options.warm_up
        while time.monotonic() < end:
            list(measure(direct(server), queries[:WARMING_PAIRS], writer))
        print(f"{f'Neo4j {server.version}, ms':33}{'floor':>7}{'ours':>7}{'medians':>9}{'totals':>9}{'slowest':>9}")
        for condition in sweep(server, options):
            for row in measure(condition, queries, writer):
                print(row, flush=True)


if __name__ == "__main__":
    main()
