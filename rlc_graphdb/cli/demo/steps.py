"""The demo from start to end."""

import sys
import threading
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager, nullcontext, suppress
from pathlib import Path

import neo4j
from neo4j.exceptions import DriverError, Neo4jError
from rich.console import Console

from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.cli.demo.payments import payments
from rlc_graphdb.cli.demo.questions import choose_questions
from rlc_graphdb.cli.demo.race import Race
from rlc_graphdb.cli.demo.report import print_report, wrong_entries
from rlc_graphdb.cli.demo.values import load_value_questions
from rlc_graphdb.cli.terminal import console
from rlc_graphdb.edgefiles import Edges, load_edges, read_edges
from rlc_graphdb.testing import LocalNeo4j

# These bound the demo's length on any file.
_MOST_EDGES = 500_000
_EDGES_AT_ONCE = 100_000
_LOAD_SECONDS = 25
_RACE_SECONDS = 90
_FIRST_WARM_SECONDS = 35
_WARM_SECONDS = 6
_MEASURE_SECONDS = 1
_COMMITS_PER_SECOND = 10
# By default Neo4j looks for overdue transactions only every two seconds.
_SERVER_SETTINGS = {"db.transaction.monitor.check.interval": "50ms"}


def run_demo(file: Path | None, version: str) -> None:
    progress = console(stderr=True)
    server = LocalNeo4j(version, settings=_SERVER_SETTINGS)
    settings = Settings(use_index="always")
    edges = read_edges(file, limit=_MOST_EDGES + 1) if file else Edges.of(payments())

    def restart() -> None:
        progress.print("Neo4j ignored a timeout or ran out of memory: restarting it")
        server.restart()

    with ExitStack() as stack:
        with _step(progress, f"Starting Neo4j {server.version} (its first use fetches it with Maven)"):
            stack.enter_context(server)
        plain = stack.enter_context(neo4j.GraphDatabase.driver(server.uri, auth=server.auth))
        with _step(progress, "Loading the graph"):
            loaded = _load_in_time(plain, edges)
            # An edge file has no values on its edges.
            about_values = [] if file else load_value_questions(plain)
        cut = "" if len(loaded) == len(edges) else ", only the start of the graph, to keep the demo short"
        progress.print(f"  {len(loaded.nodes()):,} nodes and {len(loaded):,} edges{cut}")
        questions = choose_questions(loaded) + about_values
        ours = stack.enter_context(GraphDatabase.driver(server.uri, auth=server.auth, rlc=settings))
        by_default = stack.enter_context(GraphDatabase.driver(server.uri, auth=server.auth))
        # The server goes before the drivers, whose closing would wait for a statement that still runs.
        stack.callback(server.close)
        race = stack.enter_context(closing(Race(questions, plain, ours, restart, _RACE_SECONDS)))
        with _step(progress, "Exporting the edges and building the index"):
            race.build_index()
        for question in questions:
            race.use(by_default if question.is_under_writes else ours)
            writes = _writing(plain) if question.is_under_writes else nullcontext()
            with _step(progress, f"Warming up and timing {question.title!r}"), writes:
                race.run(question, _FIRST_WARM_SECONDS if question is questions[0] else _WARM_SECONDS, _MEASURE_SECONDS)
    print_report(console(), questions, race)
    if wrong := wrong_entries(race.entries):
        sys.exit(f"rlc: a wrong answer from {wrong[0].form.value}, to {wrong[0].question.title!r}")


def _load_in_time(driver: neo4j.Driver, edges: Edges) -> Edges:
    """Load as many of the edges as the time allows, and return those."""
    deadline = time.monotonic() + _LOAD_SECONDS
    count = 0
    while count < min(len(edges), _MOST_EDGES) and time.monotonic() < deadline:
        load_edges(driver, edges[count : count + _EDGES_AT_ONCE])
        count += _EDGES_AT_ONCE
    return edges[:count]


@contextmanager
def _writing(driver: neo4j.Driver) -> Iterator[None]:
    """The commits change no answer, so that each can still be checked. They go on after a restart."""
    stop = threading.Event()

    def write() -> None:
        while not stop.is_set():
            with suppress(DriverError, Neo4jError), driver.session(database="neo4j") as session:
                session.run("CREATE (:Visit)").consume()
            stop.wait(1 / _COMMITS_PER_SECOND)

    thread = threading.Thread(target=write, daemon=True)
    thread.start()
    try:
        yield
    finally:
        stop.set()
        thread.join(1)


@contextmanager
def _step(progress: Console, title: str) -> Iterator[None]:
    started = time.monotonic()
    # A log or a pipe shows no spinner, and would be silent until the step ends.
    if not progress.is_terminal:
        progress.print(f"{title} ...")
    with progress.status(title):
        yield
    progress.print(f"{title if progress.is_terminal else '  done'}: {time.monotonic() - started:.1f} s")
