"""The gateway against a bare uvloop byte relay, and against a direct connection.

python -m benchmarks.gateway ../shared [--neo4j current] [--seconds 60]
"""

import argparse
import asyncio
import multiprocessing
import random
import socket
import time
from collections.abc import Callable, Iterator
from contextlib import contextmanager
from pathlib import Path
from typing import Any

import neo4j
import numpy as np
import uvloop

from benchmarks.best_forms import ENDS, PAIR, asker, draws
from benchmarks.interleaving import interleave
from benchmarks.keyed import load_keyed
from rlc_graphdb.testing import LocalNeo4j
from tests.gateway.running import Gateway

LOOK_UP = ENDS + "null"
CONNECTIONS = 500
LARGE = """MATCH (first:N {key: 0}) CALL (first) { UNWIND range(1, 250000) AS i CREATE (n) RETURN collect(n) AS nodes }
    WITH [first] + nodes AS nodes UNWIND range(1, 1000000) AS i
    WITH nodes[CASE WHEN i < 20 THEN 0 ELSE toInteger(rand() * 250000) END] AS s,
        nodes[toInteger(rand() * 250000)] AS t, i
    CREATE (s)-[:$(['X', 'Y'][i % 2])]->(t)"""
NEEDS_LARGE = "MATCH (:N {key: 0})(()-[:X]->()-[:Y]->())+(x) RETURN count(DISTINCT x)"


class Pipe(asyncio.Protocol):
    def __init__(self, port: int = 0, other: Any = None) -> None:
        self.port, self.other = port, other

    def connection_made(self, transport: Any) -> None:
        self.transport, self.early = transport, b""
        if self.port:
            self.task = asyncio.create_task(self.connect())

    async def connect(self) -> None:
        loop = asyncio.get_running_loop()
        self.other, _ = await loop.create_connection(lambda: Pipe(other=self.transport), "127.0.0.1", self.port)
        self.other.write(self.early)

    def data_received(self, data: bytes) -> None:
        if self.other:
            self.other.write(data)
        else:
            self.early += data


def relay(listener: socket.socket, port: int) -> None:
    async def serve() -> None:
        await (await asyncio.get_running_loop().create_server(lambda: Pipe(port), sock=listener)).serve_forever()

    uvloop.run(serve())


@contextmanager
def beside(function: Callable[..., None], *arguments: Any) -> Iterator[Any]:
    process = multiprocessing.get_context("spawn").Process(target=function, args=arguments, daemon=True)
    process.start()
    try:
        yield process
    finally:
        process.kill()


def megabytes(gateway: Gateway) -> int:
    return int(Path(f"/proc/{gateway.process.pid}/statm").read_text().split()[1]) * 4096 // 10**6


def small_statements(sessions: dict[str, neo4j.Session], keys: list[int]) -> None:
    contenders = {name: asker(session, LOOK_UP) for name, session in sessions.items()}
    contenders["answer"] = asker(sessions["gateway"], PAIR, "answer")
    interleave(contenders, draws(keys, 3000))
    ms = {name: 1000 * np.median(times) for name, times in interleave(contenders, draws(keys, 2000)).items()}
    print("ms:", {name: round(float(value), 3) for name, value in ms.items()})
    print(f"a relayed statement: {ms['gateway'] / ms['relay']:.2f} times the bare relay's time")
    print(f"a pair test: {ms['answer'] / ms['gateway']:.2f} times a relayed look-up")


def many_rows(sessions: dict[str, neo4j.Session], gateway: Gateway) -> None:
    def reader(session: neo4j.Session) -> Callable[[int], int]:
        return lambda rows: sum(1 for _ in session.run("UNWIND range(1, $rows) AS i RETURN i, 'row' + i", rows=rows))

    before = megabytes(gateway)
    readers = {name: reader(sessions[name]) for name in ("direct", "gateway")}
    direct, through = map(np.sum, interleave(readers, [200_000] * 5, compare=True).values())
    print(f"a million rows: {through / direct:.2f} times direct; from {before} to {megabytes(gateway)} MB")


async def many_connections(gateway: Gateway, keys: list[int], seconds: float) -> None:
    """Each connection sends a pair test about once a second."""
    times, sizes, end = [], [], time.monotonic() + seconds

    async def client() -> None:
        await asyncio.sleep(random.random() * 3)
        async with neo4j.AsyncGraphDatabase.driver(gateway.uri, auth=gateway.auth) as driver:
            await driver.verify_connectivity()
            while time.monotonic() < end:
                await asyncio.sleep(random.random() * 2)
                async with driver.session(database="neo4j") as session:
                    started = time.perf_counter()
                    await (await session.run(PAIR, s=random.choice(keys), t=random.choice(keys))).value()
                    times.append(time.perf_counter() - started)

    async def watch() -> None:
        for _ in range(5):
            await asyncio.sleep(seconds / 5)
            sizes.append(megabytes(gateway))

    await asyncio.gather(watch(), *(client() for _ in range(CONNECTIONS)))
    median, tail = 1000 * np.percentile(times, [50, 99])
    print(f"{CONNECTIONS} connections: {len(times):,} statements, no error, {median:.1f} and {tail:.1f} ms; MB {sizes}")


def build(uri: str, auth: tuple[str, str]) -> None:
    with neo4j.GraphDatabase.driver(uri, auth=auth) as driver:
        # The first waits for the export, and the searches of the others have the labels built.
        for _ in range(30):
            driver.execute_query(NEEDS_LARGE)


def during_a_build(server: LocalNeo4j, keys: list[int]) -> None:
    """The equal load is the same build, in a second gateway."""
    times: tuple[list[float], ...] = [], []
    for turn in range(4):
        with Gateway(server, "--use-index", "always") as first, Gateway(server, "--use-index", "always") as second:
            with first.driver() as driver, driver.session(database="neo4j") as session:
                ask, builder = asker(session, LOOK_UP), (first, second)[turn % 2]
                interleave({"": ask}, draws(keys, 300))
                with beside(build, builder.uri, server.auth) as process:
                    while process.is_alive():
                        times[turn % 2].extend(interleave({"": ask}, draws(keys, 20))[""])
            if not any(mirror["relationships"] == 1_000_000 for mirror in builder.report()["mirrors"]):
                raise SystemExit("no large mirror was built")
    building, loaded = (1000 * np.percentile(each, 99) for each in times)
    print(f"during a build: 99th percentile {building:.1f} ms, {building / loaded:.2f} times that under equal load")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shared", type=Path, help="a folder with data/graphs")
    parser.add_argument("--neo4j", default="current")
    parser.add_argument("--seconds", type=float, default=60, help="for how long the many connections last")
    options = parser.parse_args()
    with (
        LocalNeo4j(options.neo4j, heap="4g") as server,
        Gateway(server, "--use-index", "always") as gateway,
        socket.create_server(("127.0.0.1", 0)) as listener,
        beside(relay, listener, server.port),
    ):
        uris = {"direct": server.uri, "relay": f"bolt://127.0.0.1:{listener.getsockname()[1]}", "gateway": gateway.uri}
        drivers = {name: neo4j.GraphDatabase.driver(uri, auth=server.auth) for name, uri in uris.items()}
        sessions = {name: driver.session(database="neo4j") for name, driver in drivers.items()}
        keys = np.unique(load_keyed(drivers["direct"], "advogato", options.shared).sources).tolist()
        small_statements(sessions, keys)
        many_rows(sessions, gateway)
        asyncio.run(many_connections(gateway, keys, options.seconds))
        sessions["direct"].run(LARGE).consume()
        during_a_build(server, keys)


if __name__ == "__main__":
    main()
