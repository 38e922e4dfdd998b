"""Build time, size and query time of the two builders and the baselines, on one graph."""

import statistics
from collections.abc import Callable
from itertools import starmap
from pathlib import Path
from time import perf_counter, process_time, thread_time
from typing import Any

from benchmarks.paper.builders import build
from benchmarks.paper.compiling import baselines
from benchmarks.paper.queries import authors_queries, draw, expression, kernels
from benchmarks.paper.settings import Setting
from benchmarks.scaling import resident
from rlc_graphdb.index import Graph

QUERY_COUNT = 1000
ROUNDS = 101
CLOSURE_MEMORY = 4 * 10**9
CLOSURE_VERTICES = 10_000
# A search is timed on as many of the queries as it answers in this time.
SEARCH_SECONDS = 0.25

Figures = dict[str, dict[str, float]]
"""By contender: `seconds`, `cpu`, `megabytes` and `peak` of its build, and µs for a `true` and a `false` query."""


def measure(setting: Setting, data: Path | None, with_kbs: bool) -> Figures:
    edges, figures = setting.graph(data), Figures()
    graph = Graph.build(*edges)
    searches = baselines().Searches(graph)
    if setting.model == "AD" and data:
        workload = authors_queries(data)
    else:
        workload = draw(searches, edges.vertex_count, [(each,) for each in kernels(edges, setting.k)], QUERY_COUNT)
    by_text = {answer: [(s, t, expression(c)) for s, t, c in queries] for answer, queries in workload.items()}
    by_kernel = {answer: [(s, t, c[0]) for s, t, c in queries] for answer, queries in workload.items()}

    tables: dict[str, tuple[Callable[..., bool], dict[bool, list[Any]]]] = {}
    for method in ["product", "kbs"][: 1 + with_kbs]:
        Path("/proc/self/clear_refs").write_text("5")  # resets this process's peak
        before, built = resident("VmRSS"), build(graph, setting.k, method)
        figures[method] = {"seconds": built.seconds, "cpu": built.cpu, "megabytes": built.nbytes / 1e6}
        figures[method]["peak"] = (resident("VmHWM") - before) / 1e6
        tables[method] = built.index.reaches, by_text
    if edges.vertex_count <= CLOSURE_VERTICES:
        covered = [kernel for length in range(1, setting.k + 1) for kernel in kernels(edges, length)]
        started, closure = process_time(), baselines().Closure(graph, covered, CLOSURE_MEMORY)
        figures["ETC"] = {"cpu": process_time() - started, "megabytes": closure.nbytes / 1e6}
        tables["ETC"] = closure.reaches, by_kernel

    # No contender is timed on reading an expression.
    for name, (ask, arguments) in [*tables.items()] * 2:
        for answer, queries in arguments.items():
            if wrong := [query for query in queries if ask(*query) != answer]:
                raise SystemExit(f"{name} does not answer {answer} to {wrong[0]} on {setting.name}")
    times: dict[tuple[str, bool], list[float]] = {(name, answer): [] for answer in workload for name in tables}
    for _ in range(ROUNDS):
        for (name, answer), rounds in times.items():
            ask, arguments = tables[name]
            started = thread_time()
            list(starmap(ask, arguments[answer]))
            rounds.append((thread_time() - started) / len(arguments[answer]))
    for name, search in ("BFS", searches.bfs), ("BiBFS", searches.bidirectional):
        figures[name] = {}
        for answer, queries in by_kernel.items():
            times[name, answer] = [_mean_time(search, queries, answer)]
    for (name, answer), rounds in times.items():
        figures[name][str(answer).lower()] = 1e6 * statistics.median(rounds)
    return figures


def _mean_time(search: Callable[..., bool], queries: list[Any], answer: bool) -> float:
    started, count = perf_counter(), 0
    while count < len(queries) and perf_counter() < started + SEARCH_SECONDS:
        if search(*queries[count]) != answer:
            raise SystemExit(f"A search does not answer {answer} to {queries[count]}")
        count += 1
    return (perf_counter() - started) / count
