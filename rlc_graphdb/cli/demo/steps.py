"""The demo from start to end."""

import sys
import time
from collections.abc import Iterator
from contextlib import ExitStack, closing, contextmanager
from pathlib import Path

import neo4j
from rich.console import Console

from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.cli.demo.payments import payments
from rlc_graphdb.cli.demo.questions import choose_questions
from rlc_graphdb.cli.demo.race import Race
from rlc_graphdb.cli.demo.report import print_report, wrong_entries
from rlc_graphdb.cli.terminal import console
from rlc_graphdb.edgefiles import Edges, load_edges, read_edges
from rlc_graphdb.testing import LocalNeo4j

# These bound the demo's length on any file.
_MOST_EDGES = 500_000
_RACE_SECONDS = 60
_WARM_SECONDS = 12
_MEASURE_SECONDS = 5
# By default Neo4j looks for overdue transactions only every two seconds.
_SERVER_SETTINGS = {"db.transaction.monitor.check.interval": "50ms"}


def run_demo(file: Path | None, version: str) -> None:
    progress = console(stderr=True)
    server = LocalNeo4j(version, settings=_SERVER_SETTINGS)
    settings = Settings(use_index="always")
    edges = _read(progress, file) if file else Edges.of(payments())
    questions = choose_questions(edges)

    def restart() -> None:
        progress.print("Neo4j ignored a timeout or ran out of memory: restarting it")
        server.restart()

    with ExitStack() as stack:
        with _step(progress, f"Starting Neo4j {server.version} (its first use fetches it with Maven)"):
            stack.enter_context(server)
        plain = stack.enter_context(neo4j.GraphDatabase.driver(server.uri, auth=server.auth))
        with _step(progress, f"Loading {len(edges.nodes()):,} nodes and {len(edges):,} edges"):
            load_edges(plain, edges)
        ours = stack.enter_context(GraphDatabase.driver(server.uri, auth=server.auth, rlc=settings))
        # The server goes before the drivers, whose closing would wait for a statement that still runs.
        stack.callback(server.close)
        race = stack.enter_context(closing(Race(questions, plain, ours, restart, _RACE_SECONDS)))
        with _step(progress, "Exporting the edges and building the index"):
            race.build_index()
        with _step(progress, "Warming the JVM on every form of the queries"):
            race.warm(_WARM_SECONDS)
        with _step(progress, "Timing them, interleaved"):
            race.measure(_MEASURE_SECONDS)
    print_report(console(), questions, race)
    if wrong := wrong_entries(race.entries):
        sys.exit(f"rlc: a wrong answer from {wrong[0].form.value}, to {wrong[0].question.title!r}")


def _read(progress: Console, file: Path) -> Edges:
    edges = read_edges(file, limit=_MOST_EDGES)
    if len(edges) == _MOST_EDGES:
        progress.print(f"To stay short, the demo takes only the file's first {_MOST_EDGES:,} edges")
    return edges


@contextmanager
def _step(progress: Console, title: str) -> Iterator[None]:
    started = time.monotonic()
    with progress.status(title):
        yield
    progress.print(f"{title}: {time.monotonic() - started:.1f} s")
