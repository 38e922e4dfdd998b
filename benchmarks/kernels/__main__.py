"""python -m benchmarks.kernels

Each round draws new ends, and gives them to every contender in a new order. All must give the same answer.
A time is the median of the rounds, with the first counted. Every contender may use all cores.
"""

import argparse
from collections.abc import Callable, Iterator
from functools import partial
from math import inf
from typing import Any

import numpy as np
from scipy.sparse import csgraph, csr_array

from benchmarks.graphs import RandomGraph, layered, power_law, uniform
from benchmarks.interleaving import interleave
from benchmarks.kernels.contenders import PATIENCE_SECONDS, PEERS, TRAIL_STEPS, Answer, Edges, Ours

LAYERS, SET_SIZE = 25, 500
GRAPHS: dict[str, Callable[[float], RandomGraph]] = {
    "power-law": lambda scale: power_law(int(100_000 * scale), int(550_000 * scale)),
    "uniform": lambda scale: uniform(int(1_000_000 * scale), int(5_000_000 * scale)),
    "layered": lambda scale: layered(LAYERS, int(10_000 * scale), window=int(10_000 * scale)),
}
TARGETS = {
    "reach": 2,
    "distances": 2,
    "sets": 10,
    "cheapest_to_each": 1.5,
    "cheapest_between": 10,
    "count": 2,
    "sum_of_products": 2,
    "trails": 50,
}


def edges_of(name: str, scale: float) -> Edges:
    graph = GRAPHS[name](scale)
    sources, targets = np.divmod(np.unique(graph.sources * graph.vertex_count + graph.targets), graph.vertex_count)
    weights = np.random.default_rng(1).uniform(0.01, 1, len(sources))
    return Edges(graph.vertex_count, sources, targets, weights, LAYERS * (name == "layered"))


def cases_of(question: str, edges: Edges) -> Iterator[tuple[Any, ...]]:
    """The ends are in the first layer and the last, or else in the largest strongly connected component.

    The target of a pair is any vertex that its source reaches, and for the trails within their bound.
    """
    random, count = np.random.default_rng(2), edges.vertex_count
    matrix = csr_array((edges.weights, (edges.sources, edges.targets)), (count, count))
    if edges.layers:
        starts = np.arange(count // edges.layers)
        goals = np.unique(edges.targets[edges.targets >= count - len(starts)])
    else:
        components = csgraph.connected_components(matrix, connection="strong")[1]
        starts = goals = np.flatnonzero(components == np.bincount(components).argmax())
    while True:
        source = int(random.choice(starts))
        if question == "sets":
            sources = random.choice(starts, SET_SIZE, replace=False)
            yield sources, random.choice(np.setdiff1d(goals, sources), SET_SIZE, replace=False)
        elif question == "cheapest_between":
            yield source, int(random.choice(np.intersect1d(goals, csgraph.breadth_first_order(matrix, source)[0])))
        elif question == "trails":
            steps = csgraph.dijkstra(matrix, indices=source, unweighted=True, limit=TRAIL_STEPS)
            yield source, int(random.choice(np.flatnonzero((steps > 0) & (steps < inf))))
        else:
            yield (source,)


def race(question: str, edges: Edges, contenders: dict[str, Any], options: argparse.Namespace) -> None:
    """A peer that cannot ask the question is left out. One that fails, or is far behind, gets no further round."""
    methods = {name: getattr(each, question) for name, each in contenders.items() if hasattr(each, question)}
    times: dict[str, list[float]] = {name: [] for name in methods}
    answers: dict[str, Answer] = {}
    # A peer searches from one source after another, so it is timed on the first few.
    rows = options.sample if question == "sets" else None

    def ask(name: str, case: tuple[Any, ...]) -> None:
        try:
            answers[name] = methods[name](*((case[0][:rows], case[1]) if rows and name != "ours" else case))
        except NotImplementedError:
            del methods[name], times[name]
        except TimeoutError:
            del methods[name]

    for turn, case in zip(range(options.rounds), cases_of(question, edges), strict=False):
        answers.clear()
        seconds = interleave({name: partial(ask, name) for name in methods}, [case], seed=turn)
        expected = answers["ours"]()[:rows] if rows else answers["ours"]()
        for name in seconds.keys() & times.keys():
            times[name].append(seconds[name][0] * (SET_SIZE / rows if rows and name != "ours" else 1))
            given = answers[name]() if name in answers and name != "ours" else expected
            if np.shape(given) != np.shape(expected) or not np.allclose(given, expected, rtol=1e-9, atol=0):
                raise SystemExit(f"{name} gives another answer to {question} for {case}")
            if seconds[name][0] > PATIENCE_SECONDS / 4 and name != "ours" and len(methods) > 2:
                methods.pop(name, None)
    medians = {name: float(np.median(each)) for name, each in times.items()}
    shown = "  ".join(f"{name} {1000 * each:,.2f}{'' if name in methods else '*'}" for name, each in medians.items())
    ratio = min((each for name, each in medians.items() if name != "ours"), default=inf) / medians["ours"]
    print(f"  {question:17} {ratio:8.1f}x {'missed' if ratio < TARGETS[question] else '':6}  {shown}", flush=True)


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__)
    parser.add_argument("--graphs", nargs="+", choices=GRAPHS, default=list(GRAPHS))
    parser.add_argument("--questions", nargs="+", choices=TARGETS, default=list(TARGETS))
    parser.add_argument("--peers", nargs="*", choices=PEERS, default=list(PEERS))
    parser.add_argument("--rounds", type=int, default=5)
    parser.add_argument("--scale", type=float, default=1, help="multiplies the size of each graph")
    parser.add_argument("--sample", type=int, default=10, help=f"sources on which a peer is timed, of {SET_SIZE}")
    options = parser.parse_args()
    print("Times are in milliseconds. A peer with a star was cut off, or was too slow to be given every round.")
    for name in options.graphs:
        edges = edges_of(name, options.scale)
        print(f"{name}, {edges.vertex_count:,} vertices and {len(edges.sources):,} edges", flush=True)
        contenders = {"ours": Ours(edges)} | {peer: PEERS[peer](edges) for peer in options.peers}
        for question in options.questions:
            if edges.layers or question not in ("count", "sum_of_products"):
                race(question, edges, contenders, options)


if __name__ == "__main__":
    main()
