"""Each form of path query under `auto`, against Neo4j alone; and the time to plan one.

python -m benchmarks.shapes ../shared advogato|wordnet|uniform [--neo4j current] [--only NAME ...]
"""

import argparse
import random
import re
import timeit
from collections import Counter
from concurrent.futures import ThreadPoolExecutor
from pathlib import Path
from typing import Any

import neo4j
import numpy as np

from benchmarks.interleaving import interleave
from benchmarks.keyed import GRAPHS, load_keyed
from rlc_graphdb import GraphDatabase
from rlc_graphdb.testing import LocalNeo4j
from rlc_rewriter.planner import plan_statement

CASE = re.compile(r"^// (\w+): ([\w-]+)\n(.*?);$", re.MULTILINE | re.DOTALL)
LIMIT_SECONDS = 0.3
OUR_LIMIT_SECONDS = 10.0
GIVE_UP_SECONDS = 8.0
SECONDS_PER_CASE = 0.5
WARM_UP_STATEMENTS = 3000
MOST_ROUNDS = 80


class Contender:
    """Runs a statement and rolls back what it writes. One that is cut off counts with its time so far."""

    def __init__(self, driver: neo4j.Driver, text: str, limit: float, server: LocalNeo4j) -> None:
        self._driver, self._text, self._limit, self._server = driver, text, limit, server
        self._writes = not plan_statement(text).read_only
        self._thread = ThreadPoolExecutor(1)
        self.routes: Counter[str] = Counter()
        self.cut_off = 0

    def __call__(self, values: dict[str, Any]) -> int | None:
        try:
            return self._thread.submit(self._run, values).result(self._limit + GIVE_UP_SECONDS)
        except TimeoutError:
            # Neo4j can ignore its own timeout.
            self._server.restart()
        except neo4j.exceptions.Neo4jError as error:
            if not re.search("TimedOut|Memory|LockClientStopped", str(error.code)):
                raise
        self.cut_off += 1
        return None

    def _run(self, values: dict[str, Any]) -> int:
        text: Any = self._text
        with self._driver.session(database="neo4j", notifications_min_severity="OFF") as session:
            if self._writes:
                result = session.begin_transaction(timeout=self._limit).run(text, values)
            else:
                result = session.run(neo4j.Query(text, timeout=self._limit), values)
            rows = sum(1 for _ in result)
            self.routes[result.consume().metadata.get("rlc", {}).get("route", "")] += 1
        return rows


def measure(
    server: LocalNeo4j, plain: neo4j.Driver, ours: neo4j.Driver, case: tuple[str, ...], keys: list[int]
) -> bool:
    """Print one row, and return whether it is within 1.2 times Neo4j alone plus one round trip."""
    route, name, text = case
    our_limit = OUR_LIMIT_SECONDS if route in ("answer", "witness") else LIMIT_SECONDS
    alone, auto = Contender(plain, text, LIMIT_SECONDS, server), Contender(ours, text, our_limit, server)
    round_trip = Contender(plain, "RETURN 1", OUR_LIMIT_SECONDS, server)
    contenders = {"alone": alone, "auto": auto, "trip": lambda values: round_trip(values) and None}
    chance = random.Random(name)
    rounds: list[dict[str, Any]] = []
    while len(rounds) < MOST_ROUNDS:
        values = {"s": chance.choice(keys), "t": chance.choice(keys), "keys": chance.sample(keys, 10)}
        turn = interleave(contenders, [values], compare=True, seed=len(rounds))
        rounds.append({who: seconds[0] for who, seconds in turn.items()})
        measured = rounds[len(rounds) // 2 :]
        if len(measured) > 1 and sum(each["alone"] + each["auto"] for each in measured) > SECONDS_PER_CASE:
            break
    theirs, mine, trip = (float(np.median([each[who] for each in measured])) for who in contenders)
    both_cut_off = 2 * min(alone.cut_off, auto.cut_off) >= len(rounds)
    within = mine <= 1.2 * theirs + trip or both_cut_off or (2 * alone.cut_off >= len(rounds) and not auto.cut_off)
    taken = auto.routes.most_common(1)[0][0] if auto.routes else "-"
    print(
        f"{name:40}{taken:>9}{1000 * theirs:10.1f}{1000 * mine:10.1f}{theirs / mine:9.2f}"
        f"{f'{alone.cut_off}, {auto.cut_off} of {len(rounds)}':>14}{'' if within else '  slower'}",
        flush=True,
    )
    return within


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shared", type=Path, help="a folder with cases/shapes.cypher and data/graphs")
    parser.add_argument("graph", choices=GRAPHS)
    parser.add_argument("--neo4j", default="current")
    parser.add_argument("--only", nargs="+", metavar="NAME")
    options = parser.parse_args()
    cases = CASE.findall((options.shared / "cases/shapes.cypher").read_text())
    planning = [min(timeit.repeat(lambda text=text: plan_statement(text), number=1)) for _, _, text in cases]
    print(f"planning: median {1000 * np.median(planning):.2f} ms, most {1000 * max(planning):.2f} ms")
    with (
        LocalNeo4j(options.neo4j, heap="4g") as server,
        neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as plain,
        GraphDatabase.driver(server.uri, auth=server.auth) as ours,
    ):
        keys = np.unique(load_keyed(plain, options.graph, options.shared).sources).tolist()
        # A statement that needs every type and label, and waits for the mirror.
        ours.execute_query("MATCH (:N {key: 0})(()-->(:L)-->(:M)-->(:N)){0,9}(x) RETURN count(DISTINCT x)")
        with ours.session(database="neo4j") as session:
            for key in random.Random(0).choices(keys, k=WARM_UP_STATEMENTS):
                session.run(cases[0][2], s=key, t=keys[0]).consume()
        print(f"{'median ms':40}{'route':>9}{'alone':>10}{'auto':>10}{'gain':>9}{'cut off':>14}")
        chosen = [case for case in cases if not options.only or case[1] in options.only]
        within = [measure(server, plain, ours, case, keys) for case in chosen]
    print(f"{sum(within)} of {len(within)} take at most 1.2 times Neo4j alone plus one round trip")


if __name__ == "__main__":
    main()
