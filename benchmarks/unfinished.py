"""A count over `(A B)+`, which Neo4j does not finish, against its pruning search of the same part of 5,000 edges.

python -m benchmarks.unfinished [--calls 60] [--processes 2] [--delays 10]

The wrapper is new in each condition. The first call of a new process is timed with Neo4j's plans cleared, and then
with them kept.
"""

import multiprocessing
import random
import time
from collections import Counter
from statistics import median

import numpy as np

from benchmarks.calls import Caller, clear_plans
from benchmarks.conditions import Condition, argument_parser, direct, local_server, sweep
from benchmarks.interleaving import interleave
from benchmarks.keyed import load_graph
from benchmarks.slices import PART_NODES, PEER, PLAIN, first_statement, parts

PARTS = 30
LIMIT_SECONDS = 4
KEYS = range(PARTS * PART_NODES)


def measure(caller: Caller, condition: Condition, calls: int) -> str:
    made: dict[str, list] = {"RETURN 1": [], PEER: [], PLAIN: []}
    with condition.plain() as plain, condition.ours() as ours:
        contenders = {
            text: lambda key, text=text: made[text].append(
                caller.call(ours if text == PLAIN else plain, text, {"s": key}, LIMIT_SECONDS)
            )
            for text in made
        }
        interleave(contenders, random.Random(str(condition)).sample(KEYS, calls))
    trip, peer, mine = (1000 * np.array([call.seconds for call in each]) for each in made.values())
    graphs = Counter(call.failure or call.report.get("graph") or call.report["route"] for call in made[PLAIN])
    more = (np.median(mine) - np.median(peer)) / np.median(trip)
    return (
        f"{np.median(trip):7.1f}{np.median(peer):7.1f}{np.median(mine):7.1f}{more:12.1f}{mine.mean():7.1f}"
        f"  {' '.join(f'{each:.0f}' for each in mine[:5]):24}{dict(graphs)}"
    )


def first_calls(condition: Condition, processes: int) -> str:
    seconds: dict[bool, list[float]] = {True: [], False: []}
    with condition.plain() as plain:
        for key in random.Random(0).sample(KEYS, processes):
            for is_cold, seen in seconds.items():
                with multiprocessing.get_context("spawn").Pool(1) as pool:
                    if is_cold:
                        clear_plans(plain)
                    first = pool.apply_async(first_statement, ((condition.uri, condition.auth), key, LIMIT_SECONDS))
                    seen.append(1000 * first.get(10 * LIMIT_SECONDS))
    cold, warm = (f"{median(each):.0f} ms (worst {max(each):.0f})" for each in seconds.values())
    return f"    the first call of a process: {cold}; with Neo4j's plans kept, {warm}"


def main() -> None:
    parser = argument_parser(__doc__)
    parser.add_argument("--calls", type=int, default=60, help="in each condition")
    parser.add_argument("--processes", type=int, default=2, help="at the longest delay")
    options = parser.parse_args()
    with local_server(options.neo4j) as server, direct(server).plain() as nearby:
        load_graph(nearby, parts(PARTS))
        caller, end = Caller(server), time.monotonic() + options.warm_up
        while time.monotonic() < end:
            clear_plans(nearby)
            measure(caller, direct(server), 40)
        print(f"Neo4j {server.version}; medians in ms")
        print(f"{'':12}{'trip':>7}{'peer':>7}{'ours':>7}{'more trips':>12}{'mean':>7}  the first five")
        for condition in sweep(server, options, KEYS):
            print(f"{condition}{measure(caller, condition, options.calls)}", flush=True)
            if options.processes and condition.milliseconds == max(options.delays):
                print(first_calls(condition, options.processes), flush=True)


if __name__ == "__main__":
    main()
