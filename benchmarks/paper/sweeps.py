"""Build time, size and query time of the index and its baselines, over graphs that differ in one respect."""

import statistics
from collections.abc import Iterator
from functools import cache
from itertools import starmap
from pathlib import Path
from time import process_time, thread_time
from typing import NamedTuple

from benchmarks.graphs import RandomGraph
from benchmarks.paper.builders import build
from benchmarks.paper.compiling import baselines
from benchmarks.paper.graphs import MODELS, advogato
from benchmarks.paper.queries import Workload, authors_queries, draw, expression, kernels
from rlc_graphdb.index import Graph
from rlc_graphdb.index.paper import PaperIndex
from rlc_native.notation import parse_expression

QUERY_COUNT = 1000
ROUNDS = 3
CLOSURE_MEMORY = 4 * 10**9
FEWEST_VERTICES = 100


class Setting(NamedTuple):
    """At the paper's size."""

    vertices: int = 1_000_000
    degree: int = 5
    labels: int = 16
    k: int = 2

    def scaled(self, scale: float) -> "Setting":
        return self._replace(vertices=max(FEWEST_VERTICES, round(self.vertices * scale)))


SWEEPS = {
    "vertices": [Setting(vertices=125_000 << doublings) for doublings in range(5)],
    "degree": [Setting(degree=degree) for degree in range(2, 6)],
    "labels": [Setting(labels=labels) for labels in range(8, 37, 4)],
    "k": [Setting(vertices=125_000, labels=8, k=k) for k in range(2, 5)],
}


class Measure(NamedTuple):
    """All times are CPU time. A search has no build and no size."""

    build_seconds: float | None
    megabytes: float | None
    true_microseconds: float
    false_microseconds: float


class Point(NamedTuple):
    graph: str
    value: int
    measures: dict[str, Measure]


def sweep(name: str, scale: float) -> Iterator[Point]:
    for model in MODELS:
        for setting in (setting.scaled(scale) for setting in SWEEPS[name]):
            yield Point(model, getattr(setting, name), _measure_model(model, setting, closure=False))


def against_closure(scale: float, data: Path | None) -> Iterator[Point]:
    """The closure is quadratic, so it gets only the smallest graphs."""
    if data is not None:
        graph = advogato(data)
        yield Point("Advogato", graph.vertex_count, _measure(graph, 2, authors_queries(data), closure=True))
    setting = SWEEPS["vertices"][0].scaled(scale)
    for model in MODELS:
        yield Point(model, setting.vertices, _measure_model(model, setting, closure=True))


@cache
def _measure_model(model: str, setting: Setting, closure: bool) -> dict[str, Measure]:
    return _measure(MODELS[model](setting.vertices, setting.degree, setting.labels), setting.k, None, closure)


def _measure(edges: RandomGraph, k: int, workload: Workload | None, closure: bool) -> dict[str, Measure]:
    graph = Graph.build(*edges)
    searches = baselines().Searches(graph)
    workload = workload or draw(searches, edges.vertex_count, [(kernel,) for kernel in kernels(edges, k)], QUERY_COUNT)
    by_text = {answer: [(s, t, expression(c)) for s, t, c in queries] for answer, queries in workload.items()}
    by_kernel = {answer: [(s, t, c[0]) for s, t, c in queries] for answer, queries in workload.items()}

    product = build(edges, k, "product")
    started = process_time()
    paper = PaperIndex(graph, k)
    costs = {"product": (product.seconds, product.nbytes / 1e6), "kbs": (process_time() - started, paper.nbytes / 1e6)}

    # No contender is timed on reading an expression. `Index` keeps only so many that were not prepared.
    texts = {text for queries in by_text.values() for *_, text in queries}
    for text in texts:
        product.index.prepare(text)
    numbers = {text: paper.kernel_of(parse_expression(text)) for text in texts}
    by_number = {answer: [(s, t, numbers[text]) for s, t, text in queries] for answer, queries in by_text.items()}
    contenders = {
        "product": (product.index.reaches, by_text),
        "kbs": (paper.reaches, by_number),
        "BFS": (searches.bfs, by_kernel),
        "BiBFS": (searches.bidirectional, by_kernel),
    }
    if closure:
        covered = [kernel for length in range(1, k + 1) for kernel in kernels(edges, length)]
        started = process_time()
        try:
            table = baselines().Closure(graph, covered, CLOSURE_MEMORY)
        except MemoryError as error:
            print(f"No ETC on {edges.vertex_count:,} vertices: {error}")
        else:
            contenders["ETC"] = table.reaches, by_kernel
            costs["ETC"] = process_time() - started, table.nbytes / 1e6

    for name, (ask, arguments) in contenders.items():
        for answer, queries in arguments.items():
            if wrong := [query for query in queries if ask(*query) != answer]:
                raise SystemExit(f"{name} does not answer {answer} to {wrong[0]}")

    times: dict[tuple[str, bool], list[float]] = {(name, answer): [] for name in contenders for answer in workload}
    for _ in range(ROUNDS):
        for (name, answer), rounds in times.items():
            ask, arguments = contenders[name]
            started = thread_time()
            list(starmap(ask, arguments[answer]))
            rounds.append((thread_time() - started) / len(arguments[answer]) * 1e6)
    return {
        name: Measure(*costs.get(name, (None, None)), *(statistics.median(times[name, yes]) for yes in (True, False)))
        for name in contenders
    }
