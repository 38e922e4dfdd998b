"""The paper's Q1 to Q4 against graph engines: speed-ups and break-even points."""

import math
import statistics
from collections.abc import Callable, Iterator
from contextlib import ExitStack, closing
from functools import partial
from itertools import cycle, islice
from time import perf_counter
from typing import Any, NamedTuple, TypeAlias

import neo4j

from benchmarks.paper.builders import Built, build
from benchmarks.paper.compiling import baselines
from benchmarks.paper.embedded import Embedded, load_ladybug, load_pyoxigraph
from benchmarks.paper.graphs import barabasi_albert
from benchmarks.paper.queries import Constraint, Query, draw, expression
from benchmarks.paper.server import Server
from benchmarks.paper.sweeps import Setting
from rlc_graphdb import Index
from rlc_graphdb.cli.demo.stopwatch import Run
from rlc_graphdb.index import Graph
from rlc_graphdb.testing import LocalNeo4j

Timer: TypeAlias = Callable[[Query, float], Run]

CONSTRAINTS: dict[str, Constraint] = {"Q1": ((0,),), "Q2": ((0, 1),), "Q3": ((0, 1, 2),), "Q4": ((0,), (1,))}
# The size of Web-NotreDame, on which the paper asks them.
SETTING = Setting(vertices=325_000, degree=4, labels=8, k=3)
QUERY_COUNT = 10
ROUNDS = 3
WARM_UPS = 3000
# One call of the index is too short for the clock.
CALLS = 20


class Outcome(NamedTuple):
    """The mean over the queries of each one's median. One that was cut off counts as the limit."""

    seconds: float
    cut_off: int


class Comparison(NamedTuple):
    description: str
    builds: dict[str, Built]
    outcomes: dict[str, dict[str, Outcome]]  # by contender, then by query name

    def speed_up(self, engine: str, method: str, query: str) -> float:
        return self.outcomes[engine][query].seconds / self.outcomes[method][query].seconds

    def break_even(self, engine: str, method: str, query: str) -> int | None:
        """After how many queries the build has paid off, if ever."""
        saved = self.outcomes[engine][query].seconds - self.outcomes[method][query].seconds
        return math.ceil(self.builds[method].seconds / saved) if saved > 0 else None


def compare_engines(scale: float, version: str, limit: float) -> Comparison:
    setting = SETTING.scaled(scale)
    edges = barabasi_albert(setting.vertices, setting.degree, setting.labels)
    searches = baselines().Searches(Graph.build(*edges))
    workloads = {name: draw(searches, edges.vertex_count, [c], QUERY_COUNT) for name, c in CONSTRAINTS.items()}
    cases = {
        name: [(query, answer) for answer, queries in workload.items() for query in queries]
        for name, workload in workloads.items()
    }
    builds = {
        "product": build(edges, setting.k, "product", also=[expression(CONSTRAINTS["Q4"])]),
        "kbs": build(edges, setting.k, "kbs"),
    }
    timers: dict[str, Timer] = {
        "product": partial(_time_index, builds["product"].index, None),
        "kbs": partial(_time_index, builds["kbs"].index, searches),
    }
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
        description = f"BA, {edges.vertex_count:,} vertices, {len(edges.sources):,} edges; Neo4j {local.version}"
    outcomes = {contender: {name: by_query[name][contender] for name in cases} for contender in timers}
    return Comparison(description, builds, outcomes)


def _time_index(index: Index, searches: Any, query: Query, _limit: float) -> Run:
    """With `searches`, Q4 is answered as in the paper: search for the first kernel, ask the index for the second."""
    source, target, constraint = query
    if searches is None or len(constraint) == 1:
        ask = partial(index.reaches, source, target, expression(constraint))
    else:
        rest = expression(constraint[1:])
        ask = partial(searches.any_end, source, constraint[0], lambda middle: index.reaches(middle, target, rest))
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
