"""The paper's Q1 to Q4 against graph engines."""

import statistics
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from itertools import cycle, islice
from time import perf_counter
from typing import NamedTuple, TypeAlias

import neo4j

from benchmarks.paper.builders import build
from benchmarks.paper.compiling import baselines
from benchmarks.paper.embedded import Embedded, load_ladybug, load_pyoxigraph
from benchmarks.paper.measuring import Figures
from benchmarks.paper.queries import Constraint, Query, draw, expression
from benchmarks.paper.server import Server
from benchmarks.paper.settings import Setting
from rlc_graphdb import Index
from rlc_graphdb.cli.stopwatch import Run
from rlc_graphdb.index import Graph
from rlc_graphdb.testing import LocalNeo4j

Timer: TypeAlias = Callable[[Query, float], Run]

CONSTRAINTS: dict[str, Constraint] = {"Q1": ((0,),), "Q2": ((0, 1),), "Q3": ((0, 1, 2),), "Q4": ((0,), (1,))}
# The size of Web-NotreDame, on which the paper asks them.
SETTING = Setting("BA", 325_000, 1_300_000, labels=8, k=3)
QUERY_COUNT = 10
ROUNDS = 3
WARM_UPS = 3000
# One call of the index is too short for the clock.
CALLS = 20


class Outcome(NamedTuple):
    """The mean over the queries of each one's median. One that was cut off counts as the limit."""

    seconds: float
    cut_off: int


def compare_engines(scale: float, version: str, limit: float) -> Figures:
    """For each contender and query, its µs, and how many of its pairs were cut off."""
    setting = SETTING.scaled(scale)
    edges = setting.graph(None)
    graph = Graph.build(*edges)
    searches = baselines().Searches(graph)
    workloads = {name: draw(searches, edges.vertex_count, [c], QUERY_COUNT) for name, c in CONSTRAINTS.items()}
    cases = {
        name: [(query, answer) for answer, queries in workload.items() for query in queries]
        for name, workload in workloads.items()
    }
    built = build(graph, setting.k, "product", also=[expression(CONSTRAINTS["Q4"])])
    timers: dict[str, Timer] = {"product": partial(_time_index, built.index)}
    with ExitStack() as stack:
        local = stack.enter_context(LocalNeo4j(version))
        driver = stack.enter_context(neo4j.GraphDatabase.driver(local.uri, auth=local.auth))
        server = stack.enter_context(closing(Server(local, driver, edges)))
        timers |= {"Neo4j, as written": server.as_written, "Neo4j, best form": server.best_form}
        for name, loader in (("Ladybug", load_ladybug), ("pyoxigraph", load_pyoxigraph)):
            timers[name] = stack.enter_context(closing(Embedded(loader, edges, list(CONSTRAINTS.values())))).time
        for query, _ in islice(cycle(case for group in cases.values() for case in group), WARM_UPS):
            server.best_form(query, limit)

        finished = {name: dict(_check_answers(timers, group, limit)) for name, group in cases.items()}
        by_query = {name: _time_rounds(timers, cases[name], finished[name], limit) for name in cases}
    figures: Figures = {contender: {} for contender in timers}
    for name, outcomes in by_query.items():
        for contender, outcome in outcomes.items():
            figures[contender] |= {name: 1e6 * outcome.seconds, f"cut off in {name}": outcome.cut_off}
    figures["product"] |= {"seconds": built.seconds, "megabytes": built.nbytes / 1e6}
    return figures


def _time_index(index: Index, query: Query, _limit: float) -> Run:
    ask = partial(index.reaches, query.source, query.target, expression(query.constraint))
    started = perf_counter()
    for _ in range(CALLS):
        answer = ask()
    return Run((perf_counter() - started) / CALLS, answer)


def _check_answers(
    timers: dict[str, Timer], cases: list[tuple[Query, bool]], limit: float
) -> Iterator[tuple[str, set[Query]]]:
    """For each contender, the queries that it finishes in time."""
    for name, timer in timers.items():
        finished = set()
        for query, answer in cases:
            run = timer(query, limit)
            if not run.cut_off:
                if run.answer != answer:
                    raise SystemExit(f"{name} does not answer {answer} to {query}")
                finished.add(query)
        yield name, finished


def _time_rounds(
    timers: dict[str, Timer], cases: list[tuple[Query, bool]], finished: dict[str, set[Query]], limit: float
) -> dict[str, Outcome]:
    medians: dict[str, list[float]] = {name: [] for name in timers}
    for query, _ in cases:
        seconds: dict[str, list[float]] = {name: [] for name in timers}
        for _ in range(ROUNDS):
            for name, timer in timers.items():
                run = timer(query, limit) if query in finished[name] else Run(limit, cut_off=True)
                seconds[name].append(limit if run.cut_off else run.seconds)
        for name in timers:
            medians[name].append(statistics.median(seconds[name]))
    return {
        name: Outcome(statistics.mean(times), sum(time >= limit for time in times)) for name, times in medians.items()
    }
