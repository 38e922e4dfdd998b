"""What the wrapper adds to statements that Neo4j answers at once: for one client, and for 32 of which a tenth write.

python -m benchmarks.overhead [--calls 150] [--seconds 8] [--delays 0 10]

No text with literals comes twice, so that neither side finds one in Neo4j's caches.
"""

import random
import time
from collections.abc import Callable
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from itertools import count, product
from typing import Any

import neo4j
import numpy as np

from benchmarks.calls import Bound
from benchmarks.conditions import Condition, argument_parser, direct, local_server, sweep
from benchmarks.interleaving import interleave
from benchmarks.keyed import load_graph
from benchmarks.slices import PART_NODES, WRITE, parts

TARGET = Bound(1.05, 0.0003)
QUICK = [
    "MATCH (:N {key: $s})-[:A|B*1..2]->(x) WHERE x.key <> $t RETURN count(DISTINCT x)",
    "MATCH p = (:N {key: $s})-[:A*1..3]->(x) WHERE x.key <> $t RETURN length(p) LIMIT 5",
    "MATCH (s:N {key: $s}) WHERE s.key <> $t RETURN EXISTS { (s)(()-[:A]->()-[:B]->()){1,2}(:M) }",
]
FORMS = ("parameters", "literals")
PARTS = 30
KEYS = range(PARTS * PART_NODES)
CLIENTS, WRITING_SHARE, TURNS = 32, 0.1, 4
CPU = "CALL dbms.queryJmx('java.lang:type=OperatingSystem') YIELD attributes RETURN attributes.ProcessCpuTime.value"

_unused = count(len(KEYS))


def by_run(driver: neo4j.Driver, text: Any, values: dict[str, int]) -> list[Any]:
    with driver.session(database="neo4j") as session:
        return session.run(text, values).value()


def by_execute_query(driver: neo4j.Driver, text: Any, values: dict[str, int]) -> list[Any]:
    return driver.execute_query(text, values, database_="neo4j").records


def ask(send: Callable[..., Any], driver: neo4j.Driver, form: str, key: int) -> None:
    text, other = QUICK[key % len(QUICK)], next(_unused)
    if form == "parameters":
        send(driver, text, {"s": key, "t": other})
    else:
        send(driver, text.replace("$s", str(key)).replace("$t", str(other)), {})


def one_client(condition: Condition, calls: int) -> None:
    with condition.plain() as plain, condition.ours() as ours:
        for form, send in product(FORMS, (by_run, by_execute_query)):
            contenders = {"alone": partial(ask, send, plain, form), "ours": partial(ask, send, ours, form)}
            alone, mine = map(np.median, interleave(contenders, random.Random(0).choices(KEYS, k=calls)).values())
            print(
                f"{condition} {form:11}{send.__name__[3:]:14}{1000 * alone:7.2f}{1000 * mine:7.2f}{mine / alone:7.2f}"
                f"{1000 * (mine - alone):+7.2f}{'  MISS' if TARGET.share_used(alone, mine) > 1 else ''}",
                flush=True,
            )


def load(driver: neo4j.Driver, form: str, seconds: float) -> list[float]:
    """Return the seconds of each statement. Each client writes to keys of its own, so that none waits for a lock."""
    end = time.perf_counter() + seconds

    def client(number: int) -> list[float]:
        chance, times = random.Random(next(_unused)), []
        while (began := time.perf_counter()) < end:
            if chance.random() < WRITING_SHARE:
                by_run(driver, WRITE, {"s": chance.choice(KEYS[number::CLIENTS])})
            else:
                ask(by_run, driver, form, chance.choice(KEYS))
            times.append(time.perf_counter() - began)
        return times

    with ThreadPoolExecutor(CLIENTS) as clients:
        return [each for times in clients.map(client, range(CLIENTS)) for each in times]


def many_clients(condition: Condition, form: str, seconds: float) -> None:
    """The sides take turns in the order ABBA, so that a server that is still warming up favours neither."""
    with condition.plain() as plain, condition.ours() as ours:
        times: tuple[list[float], ...] = [], []
        elapsed, cpu = np.zeros(2), np.zeros(2)
        for driver in plain, ours:
            load(driver, form, seconds / 16)
        for side in (0, 1, 1, 0) * (TURNS // 2):
            used, began = by_run(plain, CPU, {})[0], time.perf_counter()
            times[side].extend(load((plain, ours)[side], form, seconds / (2 * TURNS)))
            elapsed[side] += time.perf_counter() - began
            cpu[side] += (by_run(plain, CPU, {})[0] - used) / 1e6
    counts = np.array([len(each) for each in times])
    figures = counts / elapsed, [1000 * np.percentile(each, 99) for each in times], cpu / counts
    print(
        f"{condition} {form:11}" + "".join(f"{alone:14.2f}{mine / alone:6.2f}x" for alone, mine in figures), flush=True
    )


def main() -> None:
    parser = argument_parser(__doc__, commits=())
    parser.add_argument("--calls", type=int, default=150, help="of one client, for each row")
    parser.add_argument("--seconds", type=float, default=8, help="of 32 clients, for each row")
    options = parser.parse_args()
    with local_server(options.neo4j) as server, direct(server).plain() as nearby:
        load_graph(nearby, parts(PARTS))
        for form in FORMS:
            load(nearby, form, options.warm_up / len(FORMS))
        print(f"{f'Neo4j {server.version}; medians in ms, against {TARGET}':38}{'alone':>7}{'ours':>7}")
        for condition in sweep(server, options):
            one_client(condition, options.calls)
        print(f"\n{'alone, and ours to that':24}{'a second':>14}{'99%, ms':>21}{'server CPU, ms':>21}")
        for condition in sweep(server, options):
            for form in FORMS:
                many_clients(condition, form, options.seconds)


if __name__ == "__main__":
    main()
