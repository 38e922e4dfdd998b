"""Statements on long chains, large bounds and dense graphs: does each end on time, and within its memory?

python -m benchmarks.bounds [--clients 8] [--only chain-count] [--front gateway] [--use-index auto]
python -m benchmarks.bounds --scaling       a chain of 10,000 nodes against one of 100,000
python -m benchmarks.bounds --stopping      how long the work goes on after a cancellation

Each line is a process of its own. A bystander sends `RETURN 1` through the same front end meanwhile, and another
sends it straight to Neo4j.

The last case asks for every path of a clique. It can use up Neo4j's memory, which ends the run.
"""

import argparse
import asyncio
import multiprocessing
import os
import signal
import threading
import time
from collections import Counter
from collections.abc import Callable
from concurrent.futures import ProcessPoolExecutor, ThreadPoolExecutor
from contextlib import suppress
from functools import partial
from pathlib import Path
from typing import Any, NamedTuple

import neo4j
import numpy as np
from neo4j.exceptions import Neo4jError

from rlc_graphdb import AsyncGraphDatabase, GraphDatabase, Settings
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.testing import LocalNeo4j
from tests.gateway.running import Gateway, RawClient

CHAIN = 100_000
MEMORY = "200MB"
_SPAWN = multiprocessing.get_context("spawn")
_LOAD = [
    "CREATE CONSTRAINT FOR (n:C) REQUIRE n.key IS UNIQUE",
    f"UNWIND range(0, {CHAIN - 1}) AS key CREATE (:C {{key: key}})",
    "MATCH (a:C) MATCH (b:C {key: a.key + 1}) CREATE (a)-[:NEXT {w: 1}]->(b)",
    f"MATCH (a:C {{key: {CHAIN - 1}}}), (b:C {{key: 0}}), (m:C {{key: 50000}}) CREATE (a)-[:BACK]->(b) SET m:Mid",
    "UNWIND range(0, 299) AS key CREATE (:S {key: key})",
    "MATCH (a:S) UNWIND [1, 7, 31] AS by MATCH (b:S {key: (a.key * by + by) % 300}) CREATE (a)-[:E]->(b)",
    "UNWIND range(0, 99) AS key CREATE (:Q {key: key})",
    "MATCH (a:Q), (b:Q) WHERE a <> b CREATE (a)-[:K]->(b)",
]


class Case(NamedTuple):
    text: str
    timeout: float = 5
    values: dict[str, Any] | None = None


_SUM = "RETURN reduce(s = 0, r IN relationships(p) | s + r.w)"
CASES = {
    "chain-count": Case("MATCH (:C {key: 0})-[:NEXT*1..90000]->(x) RETURN count(*)"),
    "chain-sum": Case(f"MATCH p = (:C {{key: 0}})-[:NEXT*]->(:C {{key: {CHAIN - 1}}}) {_SUM}"),
    "chain-path": Case(f"MATCH p = (:C {{key: 0}})-[:NEXT*]->(:C {{key: {CHAIN // 5}}}) RETURN size([p])"),
    "chain-pairs": Case(
        """UNWIND $pairs AS pair MATCH (a:C {key: pair[0]}), (b:C {key: pair[1]})
        RETURN sum(CASE WHEN EXISTS { (a)-[:NEXT*1..1000000]->(b) } THEN 1 ELSE 0 END)""",
        values={"pairs": np.random.default_rng(0).integers(CHAIN, size=(5000, 2)).tolist()},
    ),
    "chain-keys": Case(
        f"MATCH (:C {{key: {CHAIN - 40_000}}})-[:NEXT*]->(x) WHERE x.key IN $keys RETURN count(DISTINCT x)",
        values={"keys": list(range(0, 2 * CHAIN, 2))},
    ),
    "chain-all-ends": Case("MATCH (s:C) WHERE s.key % 5000 = 0 MATCH (s)-[:NEXT*]->(x) RETURN count(DISTINCT [s, x])"),
    "ring": Case("MATCH (:C {key: 0})-[:NEXT|BACK*]->(:Mid)-[:NEXT|BACK*]->(x) RETURN count(DISTINCT x)", 10),
    "lower-bound": Case("MATCH (:S {key: 0})-[:E*1000000..]->(x) RETURN count(DISTINCT x)"),
    "lower-bound-fits": Case("MATCH (:S {key: 0})-[:E*700..]->(x) RETURN count(DISTINCT x)"),
    "clique": Case("MATCH (:Q {key: 0})-[:K*800..801]->(x) RETURN count(*)"),
    "clique-paths": Case("MATCH p = (:Q {key: 0})-[:K*]->(:Q {key: 1}) RETURN max(length(p))"),
}

Login = tuple[str, tuple[str, str]]


class Seen(NamedTuple):
    calls: list[tuple[float, str]]
    """The seconds of each, and its route or error."""
    megabytes: float
    """By which the process grew."""
    bystander: list[float]


def megabytes(process: int, name: str) -> float:
    (line,) = (line for line in Path(f"/proc/{process}/status").read_text().splitlines() if line.startswith(name))
    return int(line.split()[1]) / 1024


def cpu_seconds(process: int) -> float:
    return sum(map(int, Path(f"/proc/{process}/stat").read_text().split()[13:15])) / os.sysconf("SC_CLK_TCK")


def outcome_of(error: Neo4jError) -> str:
    return "timeout" if "TimedOut" in error.code else error.code.rpartition(".")[2]


def call(driver: neo4j.Driver, case: Case) -> tuple[float, str]:
    began = time.monotonic()
    try:
        with driver.session() as session:
            result = session.run(neo4j.Query(case.text, timeout=case.timeout), case.values)
            outcome = f"{result.value()[0]} by {result.consume().metadata['rlc']['route']}"
    except Neo4jError as error:
        outcome = outcome_of(error)
    return time.monotonic() - began, outcome


async def call_async(driver: neo4j.AsyncDriver, case: Case) -> tuple[float, str]:
    began = time.monotonic()
    try:
        async with driver.session() as session:
            result = await session.run(neo4j.Query(case.text, timeout=case.timeout), case.values)
            outcome = f"{(await result.value())[0]} by {(await result.consume()).metadata['rlc']['route']}"
    except Neo4jError as error:
        outcome = outcome_of(error)
    return time.monotonic() - began, outcome


def stand_by(driver: neo4j.Driver, is_over: Callable[[], bool]) -> list[float]:
    seconds = []
    with driver.session() as session:
        session.run("RETURN 1").consume()
        while not seconds or not is_over():
            began = time.monotonic()
            session.run("RETURN 1").consume()
            seconds.append(time.monotonic() - began)
            time.sleep(0.02)
    return seconds


def in_threads(driver: neo4j.Driver, process: int, case: Case, clients: int) -> Seen:
    before = megabytes(process, "VmRSS")
    with driver, ThreadPoolExecutor(clients) as threads:
        calls = [threads.submit(call, driver, case) for _ in range(clients)]
        waits = stand_by(driver, lambda: all(each.done() for each in calls))
    return Seen([each.result() for each in calls], megabytes(process, "VmHWM") - before, waits)


def by_wrapper(login: Login, settings: Settings, case: Case, clients: int) -> Seen:
    return in_threads(GraphDatabase.driver(login[0], auth=login[1], rlc=settings), os.getpid(), case, clients)


def by_async_wrapper(login: Login, settings: Settings, case: Case, clients: int) -> Seen:
    async def run() -> Seen:
        async with AsyncGraphDatabase.driver(login[0], auth=login[1], rlc=settings) as driver:
            await driver.execute_query("RETURN 1")
            before, waits = megabytes(os.getpid(), "VmRSS"), []
            calls = asyncio.gather(*(call_async(driver, case) for _ in range(clients)))
            while not calls.done():
                began = time.monotonic()
                await asyncio.sleep(0.02)
                waits.append(time.monotonic() - began - 0.02)
            return Seen(calls.result(), megabytes(os.getpid(), "VmHWM") - before, waits)

    return asyncio.run(run())


def by_gateway(port: int, auth: tuple[str, str], process: int, case: Case, clients: int) -> Seen:
    return in_threads(neo4j.GraphDatabase.driver(f"bolt://127.0.0.1:{port}", auth=auth), process, case, clients)


def in_a_process(
    plain: neo4j.Driver, function: Callable[[], Seen], gateway: neo4j.Driver | None = None
) -> tuple[Seen, list[float]]:
    """The gateway's bystander stays in this process, where it does not wait for the other clients' GIL."""
    with ProcessPoolExecutor(1, _SPAWN) as pool, ThreadPoolExecutor(1) as thread:
        seen = pool.submit(function)
        through = gateway and thread.submit(stand_by, gateway, seen.done)
        waits = stand_by(plain, seen.done)
        return seen.result()._replace(bystander=through.result()) if through else seen.result(), waits


def left_running(plain: neo4j.Driver) -> int:
    time.sleep(0.5)
    shown = plain.execute_query("SHOW TRANSACTIONS YIELD currentQuery AS text WHERE NOT text STARTS WITH 'SHOW'")
    return len(shown.records)


def run_cases(server: LocalNeo4j, plain: neo4j.Driver, options: argparse.Namespace) -> None:
    print("| case | use_index | front end | slowest, s | timeout | MB | bystander p99, ms | direct | left | outcomes |")
    login = server.uri, server.auth
    for name in options.only or CASES:
        # A server that has just started takes seconds to plan.
        with GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="always")) as driver:
            call(driver, CASES[name]._replace(timeout=2))
        for mode in options.use_index:
            case, settings = CASES[name], Settings(use_index=mode, memory_budget=MEMORY)
            for front in options.front:
                if front == "gateway":
                    with Gateway(server, "--use-index", mode) as gateway, gateway.driver() as through:
                        run = partial(by_gateway, gateway.port, server.auth, gateway.process.pid)
                        seen, direct = in_a_process(plain, partial(run, case, options.clients), through)
                        left = left_running(plain)
                else:
                    run = partial(by_wrapper if front == "wrapper" else by_async_wrapper, login, settings)
                    seen, direct = in_a_process(plain, partial(run, case, options.clients))
                    left = left_running(plain)
                waits = (f"{1000 * np.percentile(each, 99):.0f}" for each in (seen.bystander, direct))
                cells = [name, mode, front, f"{max(seen.calls)[0]:.2f}", case.timeout, f"{seen.megabytes:.0f}", *waits]
                print("|", *(f"{each} |" for each in [*cells, left, dict(Counter(each[1] for each in seen.calls))]))


def run_scaling(server: LocalNeo4j) -> None:
    texts = {
        "count": "MATCH (:C {key: $s})-[:NEXT*1..%d]->(x) RETURN count(*)",
        "ends": "MATCH (:C {key: $s})-[:NEXT*1..%d]->(x) RETURN count(DISTINCT x)",
        "sum": f"MATCH p = (:C {{key: $s}})-[:NEXT*]->(:C {{key: {CHAIN - 1}}}) {_SUM} // %d",
    }
    for use_mirror in True, False:
        settings = Settings(use_index="always", use_mirror=use_mirror)
        with GraphDatabase.driver(server.uri, auth=server.auth, rlc=settings) as driver:
            for name, text in texts.items():
                cases = [Case(text % (0.9 * size), 60, {"s": CHAIN - size}) for size in (CHAIN // 10, CHAIN)]
                short, long = np.median([[call(driver, case)[0] for case in cases] for _ in range(7)], axis=0)
                graph = "mirror" if use_mirror else "slice"
                print(f"{name} on a {graph}: {1000 * short:.0f} ms, {1000 * long:.0f} ms, {long / short:.1f} times")


def seconds_until_idle(process: int) -> float:
    began = time.monotonic()
    while True:
        now, used = time.monotonic(), cpu_seconds(process)
        time.sleep(0.1)
        if cpu_seconds(process) - used < 0.025:
            return now - began


def run_stopping(server: LocalNeo4j, plain: neo4j.Driver) -> None:
    """Each search is stopped two seconds after it was asked for."""
    text, settings, own = CASES["clique-paths"].text.replace("max(length(p))", "count(*)"), "always", os.getpid()
    stops = {"RESET": lambda client: client.send((m.RESET,)), "a disconnect": lambda client: client.socket.close()}
    with Gateway(server, "--use-index", settings) as gateway:
        for name, stop in stops.items():
            with RawClient(gateway.port, server.auth) as client:
                client.send((m.RUN, text, {}, {}), (m.PULL, {"n": -1}))
                time.sleep(2)
                stop(client)
                print(f"{name}: {seconds_until_idle(gateway.process.pid):.2f} s, {left_running(plain)} left running")
    with GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index=settings)) as driver:
        threading.Timer(2, os.kill, (own, signal.SIGINT)).start()
        began = time.monotonic()
        with suppress(KeyboardInterrupt):
            call(driver, Case(text, 60))
        seconds = time.monotonic() - began - 2 + seconds_until_idle(own)
        print(f"Ctrl-C: {seconds:.2f} s, {left_running(plain)} left running")

    async def cancel() -> None:
        async with AsyncGraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index=settings)) as driver:
            with suppress(TimeoutError):
                await asyncio.wait_for(call_async(driver, Case(text, 60)), 2)
            print(f"a cancelled task: {seconds_until_idle(own):.2f} s, {left_running(plain)} left running")

    asyncio.run(cancel())


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawTextHelpFormatter)
    parser.add_argument("--neo4j", default="current")
    parser.add_argument("--clients", type=int, default=8)
    parser.add_argument("--only", nargs="+", choices=CASES)
    parser.add_argument("--front", nargs="+", default=["wrapper", "async", "gateway"])
    parser.add_argument("--use-index", nargs="+", default=["auto", "always"])
    parser.add_argument("--scaling", action="store_true")
    parser.add_argument("--stopping", action="store_true")
    options = parser.parse_args()
    os.environ["RLC_MEMORY_BUDGET"] = MEMORY
    # Neo4j's own delay in noticing a timeout is not ours to answer for.
    server = LocalNeo4j(options.neo4j, heap="4g", settings={"db.transaction.monitor.check.interval": "50ms"})
    with server, neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as plain:
        for text in _LOAD:
            plain.execute_query(text)
        if options.scaling:
            run_scaling(server)
        if options.stopping:
            run_stopping(server, plain)
        if not (options.scaling or options.stopping):
            run_cases(server, plain, options)


if __name__ == "__main__":
    main()
