"""`Index` against pyreachability's PLL, O'Reach and BFL, for `(0/1)+`: python -m benchmarks.peers

The peer gets the product graph ready made, as arrays of its own type. Times are the least of interleaved rounds.
"""

import argparse
import multiprocessing
from collections.abc import Callable, Mapping
from functools import partial
from time import perf_counter, process_time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyreachability import Graph as PeerGraph
from pyreachability.static import BFL, PLL, OReach

from benchmarks.graphs import GENERATORS, RandomGraph
from benchmarks.scaling import DEGREE, EDGES, EXPRESSION, build
from rlc_graphdb import Index

METHODS = {"PLL": PLL, "O'Reach": OReach, "BFL": BFL}
CALLS = 10_000


def build_peer(method: Any, tails: NDArray[np.int32], heads: NDArray[np.int32], node_count: int) -> Any:
    peer = method()
    peer.build(PeerGraph.from_edges(tails, heads, num_nodes=node_count))
    return peer


def ends_within(seconds: float, work: Callable[[], Any]) -> bool:
    process = multiprocessing.Process(target=work)
    process.start()
    process.join(seconds)
    process.kill()
    process.join()
    return process.exitcode == 0


def race(
    what: str, contenders: Mapping[str, Callable[[], Any]], rounds: int, scale: float, long: float
) -> dict[str, Any]:
    """Print each one's times, and how many times faster than the best other the first is. Return their results.

    One that takes over `long` seconds is not run again.
    """
    results, times = {}, np.full((rounds, len(contenders), 2), np.inf)
    for turn in range(rounds):
        for place, (name, work) in enumerate(contenders.items()):
            if turn and times[0, place, 1] > long:
                continue
            started = np.array([perf_counter(), process_time()])
            result = work()
            times[turn, place] = [perf_counter(), process_time()] - started
            results[name] = result
    for clock, best in zip(("clock", "CPU"), times.min(axis=0).T * scale, strict=True):
        each = "  ".join(f"{name} {time:8.1f}" for name, time in zip(contenders, best, strict=True))
        print(f"  {what:15} {clock:5}  {each}  ratio {best[1:].min() / best[0]:.2f}", flush=True)
    return results


def ask_index(index: Index, pairs: list[list[int]]) -> None:
    for source, target in pairs:
        index.reaches(source, target, EXPRESSION)


def ask_peer(peer: Any, pairs: list[list[int]]) -> None:
    for source, target in pairs:
        peer.query(source, target)


def compare(graph: RandomGraph, options: argparse.Namespace) -> None:
    count = graph.vertex_count
    tails = (graph.sources + count * graph.types).astype(np.int32)
    heads = (graph.targets + count * (1 - graph.types)).astype(np.int32)
    builders: dict[str, Callable[[], Any]] = {"Index": partial(build, graph)}
    for name, method in METHODS.items():
        builder = partial(build_peer, method, tails, heads, 2 * count)
        # Only PLL can take more than linear time.
        if method is not PLL or ends_within(options.patience, builder):
            builders[name] = builder
        else:
            print(f"  {name} is left out: it was not built in {options.patience} s")
    peers = race("build, ms", builders, options.rounds, 1e3, 10)
    index = peers.pop("Index")

    pairs = np.random.default_rng(1).integers(count, size=(options.pairs, 2))
    # For the peer, each node reaches itself.
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    answers = index.reaches_many(*pairs.T, EXPRESSION)
    for word, expected in (("yes", True), ("no", False)):
        chosen = pairs[answers == expected]
        batches = {"Index": partial(index.reaches_many, *np.ascontiguousarray(chosen.T), EXPRESSION)}
        batches |= {name: partial(peer.query_batch, chosen.astype(np.int32)) for name, peer in peers.items()}
        for name, given in race(f"batch {word}, ns", batches, 3 * options.rounds, 1e9 / len(chosen), 0.5).items():
            if not (given == expected).all():
                raise SystemExit(f"The answers of {name} differ")
        few = chosen[:CALLS].tolist()
        calls = {"Index": partial(ask_index, index, few)}
        calls |= {name: partial(ask_peer, peer, few) for name, peer in peers.items()}
        race(f"call {word}, ns", calls, 3 * options.rounds, 1e9 / len(few), 0.5)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", nargs="+", choices=EDGES, default=list(EDGES))
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--pairs", type=int, default=50_000)
    parser.add_argument("--patience", type=float, default=30, help="seconds that a build of PLL may take")
    options = parser.parse_args()
    for name in options.graphs:
        print(f"{name}, {EDGES[name]:,} edges")
        compare(GENERATORS[name](EDGES[name] // DEGREE, EDGES[name]), options)


if __name__ == "__main__":
    main()
