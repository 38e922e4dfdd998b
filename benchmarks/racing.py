"""Races statements on Neo4j's own driver and on the wrapper under its default settings, with both warm.

Run by itself, it holds a loaded server for the `--uri` of `benchmarks.times` and `benchmarks.shapes`:

NEO4J_PASSWORD=... python -m benchmarks.racing ../shared advogato|wordnet|layered|uniform [--neo4j 5.26]
"""

import argparse
import os
import random
import re
import threading
import time
from collections import Counter
from collections.abc import Iterator
from concurrent.futures import Future
from contextlib import ExitStack, contextmanager, suppress
from dataclasses import dataclass, field
from pathlib import Path
from statistics import median
from typing import Any, NamedTuple
from urllib.parse import urlsplit

import neo4j
import numpy as np
from neo4j.exceptions import DriverError, Neo4jError

from benchmarks.keyed import GRAPHS, load_graph, load_keyed, named_graph
from rlc_graphdb import GraphDatabase, status
from rlc_graphdb.testing import LocalNeo4j
from tests.differential.statements import random_statement
from tests.multigraph import frozen

CUT_OFF = "cut off"
LIMIT_SECONDS = 0.3

_KEPT_ROWS = 5000
_GIVE_UP_SECONDS = 10.0
_MIRROR_SECONDS = 180.0
_PATIENT_SECONDS = 10.0
_LOOPBACK = ("127.0.0.1", "::1", "localhost")
_NEEDS_EVERYTHING = "MATCH (:N {key: $s})(()-->(:L)-->(:M)-->(:N)){0,9}(x) RETURN count(DISTINCT x)"
_QUICK = [
    "MATCH (s:N {key: $s}), (t:N {key: $t}) RETURN EXISTS { (s)(()-[:A]->()-[:B]->()){1,2}(t) }",
    "MATCH (:N {key: $s})-[:A|B*1..2]->(x) RETURN count(DISTINCT x)",
    "MATCH p = (:N {key: $s})-[:A*1..3]->() RETURN p LIMIT 5",
    "MATCH p = ANY SHORTEST (:N {key: $s})-[:A]->{1,3}(:N {key: $t}) RETURN length(p)",
]

Values = dict[str, Any]


class Bound(NamedTuple):
    """The most that we may take: a multiple of Neo4j's time, plus some seconds."""

    factor: float
    seconds: float

    def share_used(self, alone: float, ours: float) -> float:
        return ours / (self.factor * alone + self.seconds)

    def __str__(self) -> str:
        return f"{self.factor:g}x + {1000 * self.seconds:g} ms"


NEVER_SLOWER = Bound(1.25, 0.003)


@dataclass(frozen=True)
class Call:
    """One that is cut off counts with its time so far."""

    seconds: float
    rows: int = 0
    failure: str | None = None
    """`CUT_OFF`, or the code of an error."""
    report: dict[str, Any] = field(default_factory=dict)
    first_rows: list[neo4j.Record] = field(default_factory=list)

    def agrees_with(self, other: "Call", is_free: bool) -> bool:
        """Only the numbers of rows are compared where Neo4j `is_free` to pick, or there are many."""
        if is_free or self.rows > _KEPT_ROWS:
            return self.rows == other.rows
        return Counter(map(frozen, map(list, self.first_rows))) == Counter(map(frozen, map(list, other.first_rows)))


@dataclass
class Race:
    """The calls of one text on each side, in pairs that had the same parameters."""

    alone: list[Call] = field(default_factory=list)
    ours: list[Call] = field(default_factory=list)

    @property
    def medians(self) -> tuple[float, float]:
        return median(call.seconds for call in self.alone), median(call.seconds for call in self.ours)

    @property
    def seconds(self) -> float:
        return sum(call.seconds for call in self.alone + self.ours)

    @property
    def fault(self) -> str | None:
        """What went wrong on our side in a call that Neo4j finished."""
        for alone, ours in zip(self.alone, self.ours, strict=True):
            if not alone.failure and (ours.failure or ours.rows != alone.rows):
                return ours.failure or f"{ours.rows} rows for {alone.rows}"
        return None

    @property
    def route(self) -> tuple[str, str]:
        """The route that was taken most, and its reason."""
        taken = Counter((call.report["route"], call.report["reason"]) for call in self.ours if call.report)
        return taken.most_common(1)[0][0] if taken else ("-", "no call finished")

    def is_within(self, bound: Bound) -> bool:
        return not self.fault and bound.share_used(*self.medians) <= 1


class Racer:
    """Both drivers on one loaded server. `server` is None if it is somebody else's."""

    def __init__(
        self, server: LocalNeo4j | None, plain: neo4j.Driver, ours: neo4j.Driver, keys: list[int], warm_up: float
    ) -> None:
        self._server, self.plain, self.ours, self._keys, self._warm_up = server, plain, ours, keys, warm_up
        self._is_warming = False
        self.restarts = 0
        self.has_cypher_25 = not self.call(plain, "CYPHER 25 RETURN 1", {}, _PATIENT_SECONDS).failure

    def random_values(self, chance: random.Random, keys: int = 4) -> Values:
        s, t = chance.choices(self._keys, k=2)
        return {"s": s, "t": t, "keys": chance.sample(self._keys, keys), "w": chance.randrange(8)}

    def clear_plans(self) -> None:
        self.plain.execute_query("CALL db.clearQueryCaches()", database_="neo4j")

    def writes(self, text: Any, values: Values) -> bool:
        return self.plain.execute_query("EXPLAIN " + text, values, database_="neo4j").summary.query_type != "r"

    def call(self, driver: neo4j.Driver, text: str, values: Values, limit: float, explicit: bool = False) -> Call:
        """An explicit transaction is rolled back. Neo4j can ignore its timeout, and is then restarted."""
        done: Future[Call] = Future()

        def run() -> None:
            try:
                done.set_result(_timed(driver, text, values, limit, explicit))
            except Exception as error:
                done.set_exception(error)

        started = time.perf_counter()
        threading.Thread(target=run, daemon=True).start()
        try:
            return done.result(limit + _GIVE_UP_SECONDS)
        except (TimeoutError, DriverError):
            given_up = Call(time.perf_counter() - started, failure=CUT_OFF)
        if self._server is None or self._is_warming:
            raise SystemExit(f"The server needs a restart, as it gave no answer to {text} with {values}")
        self.restarts += 1
        self._server.restart()
        self.warm_up()
        return given_up

    def add_round(self, race: Race, text: str, values: Values, limits: tuple[float, float], explicit: bool) -> None:
        """Call each side once, under its limit. They take turns to go first."""
        sides = [(race.alone, self.plain, limits[0]), (race.ours, self.ours, limits[1])]
        for calls, driver, limit in reversed(sides) if len(race.ours) % 2 else sides:
            calls.append(self.call(driver, text, values, limit, explicit))

    def warm_up(self) -> None:
        """Have the wrapper mirror every type and label, and the JVM compile its planner and its runtime."""
        self._is_warming, chance = True, random.Random("warm-up")
        for driver in (self.plain, self.ours):
            # Connections to a server that was restarted fail once.
            driver.execute_query("RETURN 1", database_="neo4j")
        deadline = time.monotonic() + _MIRROR_SECONDS
        while not any(each["types"] is None and {*"NLM"} <= {*each["labels"]} for each in status(self.ours)):
            if time.monotonic() > deadline:
                raise SystemExit(f"No mirror of every type and label came: {status(self.ours)}")
            self.call(self.ours, _NEEDS_EVERYTHING, self.random_values(chance), 1.0)
            time.sleep(0.2)
        deadline = time.monotonic() + self._warm_up
        while time.monotonic() < deadline:
            values = self.random_values(chance)
            self.call(self.plain, "EXPLAIN " + random_statement(chance).text, values, _PATIENT_SECONDS)
            for text in _QUICK * 3:
                for driver in (self.plain, self.ours):
                    self.call(driver, text, self.random_values(chance), _PATIENT_SECONDS, chance.random() < 0.2)
        self._is_warming = False


def _timed(driver: neo4j.Driver, text: Any, values: Values, limit: float, explicit: bool) -> Call:
    started = time.perf_counter()
    try:
        with driver.session(database="neo4j", notifications_min_severity="OFF") as session:
            if explicit:
                result = session.begin_transaction(timeout=limit).run(text, values)
            else:
                result = session.run(neo4j.Query(text, timeout=limit), values)
            first_rows = result.fetch(_KEPT_ROWS)
            rows = len(first_rows) + sum(1 for _ in result)
            report = result.consume().metadata.get("rlc", {})
    except Neo4jError as error:
        is_cut_off = re.search("TimedOut|Terminated|Memory|LockClientStopped", str(error.code))
        return Call(time.perf_counter() - started, failure=CUT_OFF if is_cut_off else str(error.code))
    return Call(time.perf_counter() - started, rows, report=report, first_rows=first_rows)


def argument_parser(description: str | None, *, races: bool = True) -> argparse.ArgumentParser:
    parser = argparse.ArgumentParser(description=description, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shared", type=Path, help="a folder with cases and data/graphs")
    parser.add_argument("graph", choices=GRAPHS)
    parser.add_argument("--neo4j", default="current", help='"5.26", "current" or an exact version')
    if races:
        parser.add_argument("--uri", type=_on_loopback, help="a server that holds the graph; set NEO4J_PASSWORD")
        parser.add_argument("--warm-up", type=float, metavar="SECONDS", help="by default 30, and 3 with --uri")
    return parser


def _on_loopback(uri: str) -> str:
    if urlsplit(uri).scheme != "bolt" or urlsplit(uri).hostname not in _LOOPBACK:
        raise argparse.ArgumentTypeError("give a server on this machine, as in bolt://127.0.0.1:7687")
    return uri


def _password() -> str:
    if not (password := os.environ.get("NEO4J_PASSWORD")):
        raise SystemExit("Set NEO4J_PASSWORD.")
    return password


def local_server(version: str, password: str | None = None) -> LocalNeo4j:
    # By default Neo4j looks for transactions past their timeout only every two seconds.
    settings = {"db.transaction.monitor.check.interval": "20ms"}
    return LocalNeo4j(version, password=password, heap="4g", settings=settings)


@contextmanager
def warm_racer(options: argparse.Namespace) -> Iterator[Racer]:
    """`options` are those of `argument_parser`."""
    graph = named_graph(options.graph, options.shared)
    with ExitStack() as stack:
        server = None if options.uri else stack.enter_context(local_server(options.neo4j))
        uri, auth = (server.uri, server.auth) if server else (options.uri, ("neo4j", _password()))
        plain = stack.enter_context(neo4j.GraphDatabase.driver(uri, auth=auth))
        ours = stack.enter_context(GraphDatabase.driver(uri, auth=auth))
        if server:
            load_graph(plain, graph)
        elif plain.execute_query("MATCH ()-[r]->() RETURN count(r)").records[0][0] != len(graph.sources):
            raise SystemExit(f"The server at {uri} does not hold the graph {options.graph}.")
        seconds = options.warm_up if options.warm_up is not None else 30 if server else 3
        racer = Racer(server, plain, ours, np.unique(graph.sources).tolist(), seconds)
        racer.warm_up()
        print(f"{plain.get_server_info().agent}, {options.graph}", flush=True)
        yield racer


def main() -> None:
    options = argument_parser(__doc__, races=False).parse_args()
    with local_server(options.neo4j, _password()) as server, suppress(KeyboardInterrupt):
        with neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as plain:
            load_keyed(plain, options.graph, options.shared)
        print(f"--uri {server.uri}", flush=True)
        raise SystemExit(server.wait())


if __name__ == "__main__":
    main()
