"""Pair tests on a million edges, beside another process that makes 100 commits a second.

python -m benchmarks.freshness [--neo4j current] [--minutes 10]

The peer of a busy database is a quiet one under equal load: there the writer commits to a second server instead.
"""

import argparse
import multiprocessing
import random
import time
from collections import Counter
from collections.abc import Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import neo4j
import numpy as np

from benchmarks.best_forms import PAIR, asker, best_form, draws
from benchmarks.graphs import uniform
from benchmarks.interleaving import interleave
from benchmarks.keyed import load_graph
from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.mirror import export
from rlc_graphdb.testing import LocalNeo4j

NODES, EDGES = 250_000, 1_000_000
KEYS = list(range(NODES))
COMMITS_PER_SECOND = 100
TURNS = 16
REWIRE = """MATCH (s:N {key: $s}), (t:N {key: $t}) CREATE (s)-[:A]->(t)
    WITH t MATCH (t)-[r:A]->() WITH r LIMIT 1 DELETE r"""
Address = tuple[str, tuple[str, str]]


def write(addresses: list[Address], chosen: Any) -> None:
    sessions = [neo4j.GraphDatabase.driver(uri, auth=auth).session(database="neo4j") for uri, auth in addresses]
    due = time.monotonic()
    while True:
        sessions[chosen.value].run(REWIRE, s=random.randrange(NODES), t=random.randrange(NODES)).consume()
        due = max(due + 1 / COMMITS_PER_SECOND, time.monotonic() - 0.1)
        time.sleep(max(0, due - time.monotonic()))


@contextmanager
def writer(*servers: LocalNeo4j) -> Iterator[Any]:
    """Yields a shared value, which says to which of the servers it commits."""
    context = multiprocessing.get_context("spawn")
    chosen = context.Value("i", 0)
    process = context.Process(target=write, args=([(each.uri, each.auth) for each in servers], chosen), daemon=True)
    process.start()
    try:
        time.sleep(1)
        yield chosen
        if not process.is_alive():
            raise SystemExit("the writer failed")
    finally:
        process.kill()


def pair_tests(session: neo4j.Session, seconds: float, routes: Counter[str]) -> list[float]:
    times, end = [], time.monotonic() + seconds
    while time.monotonic() < end:
        started = time.perf_counter()
        result = session.run(PAIR, s=random.randrange(NODES), t=random.randrange(NODES))
        result.value()
        times.append(time.perf_counter() - started)
        routes[result.consume().metadata["rlc"]["route"]] += 1
    return times


def resident_megabytes() -> float:
    return int(Path("/proc/self/statm").read_text().split()[1]) * 4096 / 1e6


def cost_to_a_commit(bare: neo4j.Session, fed: neo4j.Session) -> None:
    commits = {
        name: lambda values, session=session: session.run(REWIRE, values).consume()
        for name, session in [("bare", bare), ("fed", fed)]
    }
    interleave(commits, draws(KEYS, 4000))
    without, with_feed = map(np.median, interleave(commits, draws(KEYS, 3000)).values())
    print(f"a small commit: {1000 * with_feed:.2f} ms with the feed, {with_feed / without:.3f} times that without")


def with_the_feed(fed: LocalNeo4j, bare: LocalNeo4j, minutes: float) -> None:
    with GraphDatabase.driver(fed.uri, auth=fed.auth) as ours, ours.session(database="neo4j") as session:
        pair_tests(session, 12, Counter())
        times: tuple[list[float], ...] = [], []
        routes: tuple[Counter[str], ...] = Counter(), Counter()
        with writer(fed, bare) as chosen:
            # The server has yet to compile the writes and the reading of the feed.
            pair_tests(session, 12, Counter())
            for turn in range(TURNS):
                chosen.value = turn % 2
                if chosen.value:
                    # The overlay is merged and labelled meanwhile.
                    pair_tests(session, 4, Counter())
                times[turn % 2].extend(pair_tests(session, 3, routes[turn % 2]))
            busy, quiet = map(np.median, times)
            print(f"with the feed: {routes[0]['answer'] / routes[0].total():.2%} by the index")
            print(f"  median {1000 * busy:.2f} ms, {busy / quiet:.2f} times that on a quiet database")
            print(f"  99th percentile {1000 * np.percentile(times[0], 99):.1f} ms", flush=True)
            chosen.value = 0
            sizes, lasting = [], Counter[str]()
            for _ in range(round(60 * minutes)):
                pair_tests(session, 0.1, lasting)
                time.sleep(0.9)
                sizes.append(resident_megabytes())
        if sizes:
            print(
                "  MB by tenths of the run:", *(round(np.median(part)) for part in np.array_split(sizes, 10)), lasting
            )


def without_the_feed(bare: LocalNeo4j, plain: neo4j.Session) -> None:
    with GraphDatabase.driver(bare.uri, auth=bare.auth) as ours, ours.session(database="neo4j") as session:
        pair_tests(session, 6, Counter())
        with writer(bare):
            contenders = {
                "auto": asker(session, PAIR),
                "best": asker(plain, best_form(PAIR)),
                "trip": asker(plain, "RETURN 1"),
            }
            auto, best, trip = (1000 * np.median(each) for each in interleave(contenders, draws(KEYS, 1000)).values())
    print(f"without the feed: median {auto:.2f} ms; Neo4j's best form {best:.2f} ms; a round trip {trip:.2f} ms")

    read, read_edges = [], export.read_edges
    export.read_edges = lambda reader, counts: read.append(counts) or read_edges(reader, counts)
    text = PAIR.replace(":B", ":B|Rare")
    with GraphDatabase.driver(bare.uri, auth=bare.auth, rlc=Settings(use_index="always")) as ours:
        for name in "first export", "after one change to a rare type":
            plain.run("MATCH (s:N {key: 1}) CREATE (s)-[:Rare]->(s)").consume()
            started = time.perf_counter()
            ours.execute_query(text, s=1, t=2)
            print(f"{name}: {time.perf_counter() - started:.2f} s, and read {read[-1]}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--neo4j", default="current")
    parser.add_argument("--minutes", type=float, default=10, help="for how long memory is watched")
    options = parser.parse_args()
    with (
        LocalNeo4j(options.neo4j) as bare,
        LocalNeo4j(options.neo4j, feed=True) as fed,
        neo4j.GraphDatabase.driver(bare.uri, auth=bare.auth) as to_bare,
        neo4j.GraphDatabase.driver(fed.uri, auth=fed.auth) as to_fed,
        to_bare.session(database="neo4j") as bare_session,
        to_fed.session(database="neo4j") as fed_session,
    ):
        for driver in to_bare, to_fed:
            load_graph(driver, uniform(NODES, EDGES))
        cost_to_a_commit(bare_session, fed_session)
        without_the_feed(bare, bare_session)
        with_the_feed(fed, bare, options.minutes)


if __name__ == "__main__":
    main()
