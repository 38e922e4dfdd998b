"""The index under `auto` against the forms that Neo4j does best: a pair, a count from one node, and a filter.

python -m benchmarks.best_forms ../shared advogato|wordnet|uniform [--neo4j current]
"""

import argparse
import random
from collections import Counter
from collections.abc import Callable
from pathlib import Path
from typing import Any

import neo4j
import numpy as np

from benchmarks.interleaving import interleave
from benchmarks.keyed import GRAPHS, load_keyed
from rlc_graphdb import GraphDatabase
from rlc_graphdb.testing import LocalNeo4j

ENDS = "MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN "
PAIR = ENDS + "EXISTS { (s)(()-[:A]->()-[:B]->())+(t) }"
COUNT = "MATCH (:N {key: $s})-[:A|B*]->(x) RETURN count(DISTINCT x)"
FILTER = """MATCH (t:N {key: $t}), (x:N) WHERE x.key IN $keys AND EXISTS { (x)(()-[:A]->()-[:B]->())+(t) }
RETURN count(x)"""
WARM_UP = 6000
PAIRS = 2000

Values = dict[str, Any]


def best_form(text: str) -> str:
    return text.replace("EXISTS { ", "EXISTS { MATCH SHORTEST 1 ")


def asker(session: neo4j.Session, text: Any, routes: Counter[str] | None = None) -> Callable[[Values], Any]:
    def ask(values: Values) -> Any:
        result = session.run(text, values)
        (value,) = result.value()
        if routes is not None:
            routes[result.consume().metadata["rlc"]["route"]] += 1
        return value

    return ask


def draws(keys: list[int], count: int, rows: int = 0) -> list[Values]:
    chance = random.Random(count)
    more = [{"keys": chance.sample(keys, rows)} if rows else {} for _ in range(count)]
    return [{"s": chance.choice(keys), "t": chance.choice(keys), **each} for each in more]


def measure(plain: neo4j.Session, ours: neo4j.Session, keys: list[int]) -> None:
    routes: Counter[str] = Counter()
    warming = {"floor": asker(plain, ENDS + "null"), "auto": asker(ours, PAIR, routes)}
    interleave(warming, draws(keys, WARM_UP))
    routes.clear()
    cases = draws(keys, PAIRS)
    seconds = interleave(warming, cases)
    floor, pair = np.median(seconds["floor"]), np.median(seconds["auto"])
    print(f"pair: {1000 * pair:.2f} ms, {pair / floor:.2f} times the floor of {1000 * floor:.2f} ms; {dict(routes)}")
    linked = [values for values in cases if warming["auto"](values)]
    unlinked = [values for values in cases if values not in linked]
    reaching = [values for values in draws(keys, 20) if asker(ours, COUNT)(values) > 10]
    for name, text, chosen in [
        ("pair, yes", PAIR, linked),
        ("pair, no", PAIR, unlinked),
        ("count(DISTINCT)", COUNT, reaching),
        ("filter of 200 rows", FILTER, [each | {"t": linked[at]["t"]} for at, each in enumerate(draws(keys, 10, 200))]),
    ]:
        contenders = {"best": asker(plain, best_form(text)), "auto": asker(ours, text, routes)}
        interleave(contenders, chosen[: len(chosen) // 2 + 1])
        interleave({"auto": contenders["auto"]}, (chosen * 300)[:300])
        routes.clear()
        best, auto = map(np.median, interleave(contenders, chosen, compare=True).values())
        print(
            f"{name}: {1000 * auto:.2f} ms, {best / auto:.1f} times ahead of the best form at {1000 * best:.2f} ms; "
            f"{dict(routes)}"
        )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shared", type=Path, help="a folder with data/graphs")
    parser.add_argument("graph", choices=GRAPHS)
    parser.add_argument("--neo4j", default="current")
    options = parser.parse_args()
    with (
        LocalNeo4j(options.neo4j, heap="4g") as server,
        neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as plain,
        GraphDatabase.driver(server.uri, auth=server.auth) as ours,
        plain.session(database="neo4j") as plain_session,
        ours.session(database="neo4j") as our_session,
    ):
        graph = load_keyed(plain, options.graph, options.shared)
        measure(plain_session, our_session, np.unique(graph.sources).tolist())


if __name__ == "__main__":
    main()
