"""A pair test through the wrapper on Advogato, against the floor and Neo4j alone; and the cost of passing through.

python -m benchmarks.wrapper ../shared/data [--neo4j current]
"""

import argparse
import json
import random
from collections.abc import Callable
from pathlib import Path
from typing import Any

import neo4j
import numpy as np

from benchmarks.interleaving import interleave
from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.edgefiles import load_edges, read_edges
from rlc_graphdb.testing import LocalNeo4j

ENDS = "MATCH (s:Node {id: $s}), (t:Node {id: $t}) RETURN "
FLOOR = ENDS + "true"
WRITTEN = ENDS + "EXISTS { (s)(()-[:`%s`]->()-[:`%s`]->())+(t) }"
BEST = WRITTEN.replace("{ (s)", "{ MATCH SHORTEST 1 (s)")
STEPS = '-[:"%s"]-> () -[:"%s"]->'
PINNED = " (t:node) WHERE s.id = ? AND t.id = ?"
BY_MACRO = f"PATH p AS () {STEPS} () SELECT COUNT(*) > 0 FROM MATCH (s:node) -/:p+/->{PINNED}"
BY_ANY = f"SELECT COUNT(*) > 0 FROM MATCH ANY (s:node) ({STEPS})+{PINNED}"
LIMIT_SECONDS = 1.0
WARM_UP = 2500
WRITTEN_RUNS = 40

Query = dict[str, Any]


def runner(
    session: neo4j.Session, text: str, route: str | None = None, limit: float | None = None
) -> Callable[..., Any]:
    def run(query: Query) -> Any:
        statement: Any = text if text == FLOOR else text % tuple(query["labelConstraint"])
        try:
            result = session.run(
                neo4j.Query(statement, timeout=limit) if limit else statement,
                dict(zip("12" if "?" in text else "st", [str(query["source"]), str(query["target"])], strict=True)),
            )
            (linked,) = result.value()
        except neo4j.exceptions.Neo4jError as error:
            if not limit or not ("TimedOut" in str(error.code) or "OutOfMemory" in str(error.code)):
                raise
            return None
        if result.consume().metadata.get("rlc", {}).get("route") != route:
            raise SystemExit(f"the route was not {route}")
        if text != FLOOR and linked != query["isTrue"]:
            raise SystemExit(f"a wrong answer to {query}")
        return linked

    return run


def measure(plain: neo4j.Session, ours: neo4j.Session, queries: list[Query]) -> None:
    quick = {
        "floor": runner(plain, FLOOR),
        "floor through the wrapper": runner(ours, FLOOR, "database"),
        "answer": runner(ours, WRITTEN, "answer"),
        "PGQL with a macro": runner(ours, BY_MACRO, "answer"),
        "PGQL with ANY": runner(ours, BY_ANY, "answer"),
        "Neo4j's best form": runner(plain, BEST),
    }
    interleave(quick, random.Random(1).choices(queries, k=WARM_UP))
    written, slow = runner(plain, WRITTEN, limit=LIMIT_SECONDS), []
    parts = []
    for start in range(WRITTEN_RUNS):
        share = queries[start::WRITTEN_RUNS]
        slow.append(min(LIMIT_SECONDS, interleave({"": written}, share[:1])[""][0]))
        parts.append((interleave(quick, share), [query["isTrue"] for query in share]))
    linked = np.concatenate([answers for _, answers in parts])
    seconds = {name: np.concatenate([part[name] for part, _ in parts]) for name in quick}

    print(f"{'ms':28}{'median':>8}{'yes':>8}{'no':>8}{'mean':>8}{'to floor':>10}")
    floor = np.median(seconds["floor"])
    for name, times in seconds.items():
        figures = [np.median(times), np.median(times[linked]), np.median(times[~linked]), times.mean()]
        print(f"{name:28}{''.join(f'{1000 * each:8.3f}' for each in figures)}{figures[0] / floor:10.2f}")
    cut_off = sum(each >= LIMIT_SECONDS for each in slow)
    print(f"as written: mean {1000 * np.mean(slow):.0f} ms, {cut_off} of {len(slow)} cut off at {LIMIT_SECONDS} s")
    print(f"answer against as written: a mean {np.mean(slow) / seconds['answer'].mean():.0f} times lower")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, help="a folder with advogato.tsv.gz and its two files of queries")
    parser.add_argument("--neo4j", default="current")
    options = parser.parse_args()
    files = sorted(options.data.rglob("advogato-*tive.json"))
    if not files:
        parser.error(f"no advogato-positive.json or advogato-negative.json is under {options.data}")
    queries = [query for file in files for query in json.loads(file.read_text())]
    random.Random(0).shuffle(queries)
    with (
        LocalNeo4j(options.neo4j) as server,
        neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as plain,
        GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="always")) as ours,
        plain.session(database="neo4j") as plain_session,
        ours.session(database="neo4j") as our_session,
    ):
        load_edges(plain, read_edges(next(options.data.rglob("advogato.tsv.gz"))))
        print(f"Neo4j {server.version}, {len(queries):,} queries")
        measure(plain_session, our_session, queries)


if __name__ == "__main__":
    main()
