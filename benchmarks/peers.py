"""`Index` against pyreachability's PLL, O'Reach and BFL, for `(0/1)+`: python -m benchmarks.peers

The peer gets the product graph ready made, as arrays of its own type. Our build begins with the edges of every type,
and includes storing them. Times are the least of interleaved rounds.
"""

import argparse
from collections.abc import Callable, Mapping
from functools import partial
from time import perf_counter, process_time
from typing import Any

import numpy as np
from numpy.typing import NDArray
from pyreachability import Graph as PeerGraph
from pyreachability.static import BFL, PLL, OReach

from benchmarks.graphs import RandomGraph, deep_dag, power_law, shallow_dag, uniform, with_zipf_types
from benchmarks.scaling import EXPRESSION, build
from rlc_graphdb import Index

METHODS = {"PLL": PLL, "O'Reach": OReach, "BFL": BFL}
CALLS = 10_000
GRAPHS: dict[str, Callable[[], RandomGraph]] = {
    "power-law-zipf": lambda: with_zipf_types(power_law(75_000, 508_000), 8),
    "uniform-16": lambda: uniform(1_000_000, 5_000_000, 16),
    "shallow-dag-8": lambda: shallow_dag(300_000, 1_500_000, 8),
    "power-law": lambda: power_law(100_000, 500_000),
    "uniform": lambda: uniform(1_000_000, 5_000_000),
    "deep-dag": lambda: deep_dag(300_000, 1_500_000),
}


def build_peer(method: Any, tails: NDArray[np.int32], heads: NDArray[np.int32], node_count: int) -> Any:
    peer = method()
    peer.build(PeerGraph.from_edges(tails, heads, num_nodes=node_count))
    return peer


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


def linked_pairs(index: Index, count: int, wanted: int) -> NDArray[np.int64]:
    """Where few random pairs are linked: random sources, each with one of its targets."""
    random, pairs = np.random.default_rng(2), list[tuple[int, int]]()
    while len(pairs) < wanted:
        source = int(random.integers(count))
        if targets := [target for target in index.targets(source, EXPRESSION) if target != source]:
            pairs.append((source, targets[random.integers(len(targets))]))
    return np.array(pairs)


def compare(graph: RandomGraph, methods: Mapping[str, Any], options: argparse.Namespace) -> None:
    count = graph.vertex_count
    sources, types, targets = (column[graph.types < 2] for column in graph[1:4])
    tails, heads = (sources + count * types).astype(np.int32), (targets + count * (1 - types)).astype(np.int32)
    builders: dict[str, Callable[[], Any]] = {"Index": partial(build, graph)}
    builders |= {name: partial(build_peer, method, tails, heads, 2 * count) for name, method in methods.items()}
    peers = race("build, ms", builders, options.rounds, 1e3, 10)
    index = peers.pop("Index")

    pairs = np.random.default_rng(1).integers(count, size=(options.pairs, 2))
    # For the peer, each node reaches itself.
    pairs = pairs[pairs[:, 0] != pairs[:, 1]]
    answers = index.reaches_many(*pairs.T, EXPRESSION)
    linked = pairs[answers] if answers.sum() >= CALLS else linked_pairs(index, count, options.pairs)
    for word, expected, chosen in (("yes", True, linked), ("no", False, pairs[~answers])):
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
    parser.add_argument("--graphs", nargs="+", choices=GRAPHS, default=list(GRAPHS))
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--pairs", type=int, default=50_000)
    parser.add_argument(
        "--without-pll", nargs="*", default=["deep-dag"], help="graphs on which its build takes too long to wait for"
    )
    options = parser.parse_args()
    for name in options.graphs:
        graph = GRAPHS[name]()
        print(f"{name}, {len(graph.sources):,} edges")
        left_out = PLL if name in options.without_pll else None
        compare(graph, {key: method for key, method in METHODS.items() if method is not left_out}, options)


if __name__ == "__main__":
    main()
