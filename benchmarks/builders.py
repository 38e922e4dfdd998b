"""The default builder of `prepare_all` against the paper's, on a spread of graphs: python -m benchmarks.builders

Each line has the least time of both, taken in turns, and how many times faster the default is. The paper's builder
is stopped once it has taken `--lead` times as long as the default, and its time is then a lower bound. It follows every
walk of up to k edges, so cases with more than `--most-walks` are left out.
"""

import argparse
import itertools
from collections.abc import Callable, Iterator
from contextlib import suppress
from time import monotonic, perf_counter, process_time
from typing import Any, NamedTuple

import numpy as np

from benchmarks.graphs import RandomGraph, deep_dag, power_law, shallow_dag, uniform, with_zipf_types
from rlc_graphdb import Index
from rlc_graphdb.api.keys import CountedKeys
from rlc_graphdb.index import Graph
from rlc_graphdb.index.paper import MAX_SEQUENCES
from rlc_native.budget import Budget, OutOfTime


def chain(_vertex_count: int, edge_count: int, type_count: int) -> RandomGraph:
    vertices = np.arange(edge_count + 1)
    return uniform(edge_count + 1, edge_count, type_count)._replace(sources=vertices[:-1], targets=vertices[1:])


# Each has a generator, and the edges for each vertex.
SHAPES: dict[str, tuple[Callable[[int, int, int], RandomGraph], int]] = {
    "uniform": (uniform, 5),
    "sparse": (uniform, 1),
    "power-law": (power_law, 3),
    "deep-dag": (deep_dag, 3),
    "shallow-dag": (shallow_dag, 3),
    "chain": (chain, 1),
}


class Times(NamedTuple):
    clock: float
    cpu: float
    nbytes: int  # 0 if the build was stopped


def build(graph: Graph, k: int, method: Any, seconds: float) -> Times:
    index, started, worked = Index(graph, CountedKeys(graph.vertex_count)), perf_counter(), process_time()
    with suppress(OutOfTime):
        Budget(monotonic() + seconds).run(lambda: index.prepare_all(k, method=method))
    return Times(perf_counter() - started, process_time() - worked, index.nbytes)


def race(graph: Graph, k: int, options: argparse.Namespace) -> tuple[Times, Times]:
    """A race that the default leads by far is not run again."""
    ours, theirs = list[Times](), list[Times]()
    while len(ours) < options.rounds and all(each.nbytes for each in theirs):
        ours.append(build(graph, k, "product", np.inf))
        theirs.append(build(graph, k, "kbs", options.lead * ours[-1].clock))
    return min(ours), min(theirs)


def count_walks(graph: Graph, k: int) -> float:
    sources, _, targets, _ = graph.edges()
    walks = np.ones(graph.vertex_count)
    for _ in range(k):
        walks = np.bincount(targets, walks[sources], graph.vertex_count).astype(np.float64)
    return float(walks.sum())


def graphs(options: argparse.Namespace) -> Iterator[tuple[str, Graph]]:
    for edges, shape, types, law in itertools.product(options.edges, options.shapes, options.types, options.laws):
        generate, degree = SHAPES[shape]
        graph = generate(edges // degree, edges, types)
        name = f"{edges:9,} edges  {shape:11} {types:2} {law:5} types"
        yield name, Graph.build(*(with_zipf_types(graph, types) if law == "zipf" else graph))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--edges", nargs="+", type=int, default=[10_000, 100_000, 1_000_000])
    parser.add_argument("--shapes", nargs="+", choices=SHAPES, default=list(SHAPES))
    parser.add_argument("--types", nargs="+", type=int, default=[2, 8, 20, 40])
    parser.add_argument("--laws", nargs="+", choices=["equal", "zipf"], default=["equal", "zipf"])
    parser.add_argument("--k", nargs="+", type=int, default=[2, 3, 4])
    parser.add_argument("--rounds", type=int, default=3)
    parser.add_argument("--lead", type=float, default=3)
    parser.add_argument("--most-walks", type=float, default=1e7)
    options = parser.parse_args()
    ratios = {}
    for name, graph in graphs(options):
        for k in options.k:
            if len(graph.type_names) ** k > MAX_SEQUENCES or count_walks(graph, k) > options.most_walks:
                continue
            ours, theirs = race(graph, k, options)
            ratios[f"{name}  k {k}"] = ratio = theirs.clock / ours.clock
            print(
                f"{name}  k {k}  default {1e3 * ours.clock:7.1f} ms, {ours.nbytes / 1e6:6.1f} MB  "
                f"kbs {1e3 * theirs.clock:7.1f} ms, {theirs.nbytes / 1e6:6.1f} MB  "
                f"{'ratio' if theirs.nbytes else ' over'} {ratio:.2f}, by CPU time {theirs.cpu / ours.cpu:.2f}",
                flush=True,
            )
    closest = min(ratios, key=ratios.__getitem__)
    slower = sum(ratio < 1 for ratio in ratios.values())
    print(f"The default is slower in {slower} of {len(ratios)}. The least ratio is {ratios[closest]:.2f}: {closest}")


if __name__ == "__main__":
    main()
