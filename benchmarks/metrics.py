"""What metrics and tracing add to a pair test on Advogato, and to a statement that only passes through.

python -m benchmarks.metrics ../shared/data [--neo4j current] [--calls 2000]

One wrapped driver runs each statement under every set-up in turn. The first set-up has the measuring taken out. Spans
go to a batch processor whose exporter drops them. The last column is the same measuring in a loop, with no server.

Each figure is the median difference from the same call with no measuring. The manual's are from 1,500 calls, in which
two equal set-ups differed by 13 microseconds.
"""

import argparse
import json
import os
import random
import tempfile
from collections.abc import Callable, Iterator
from contextlib import ExitStack
from functools import partial
from pathlib import Path
from time import monotonic
from types import SimpleNamespace
from typing import Any
from unittest.mock import patch

import numpy as np
from opentelemetry import trace
from opentelemetry.sdk.trace import TracerProvider, export, sampling

from benchmarks.interleaving import interleave
from benchmarks.wrapper import FLOOR, WARM_UP, WRITTEN, Query, runner
from rlc_graphdb import GraphDatabase, Settings, metrics
from rlc_graphdb.edgefiles import load_edges, read_edges
from rlc_graphdb.engine import measurement
from rlc_graphdb.engine.calls import Call, Decision
from rlc_graphdb.engine.counters import Counters
from rlc_graphdb.engine.timeline import Timeline
from rlc_graphdb.testing import LocalNeo4j
from rlc_rewriter.planner import NO_REPEAT

TARGET = 0.03
TURN, UNTIMED = 10, 3
PHASES = "mirror", "probe", "mirror", "probe", "search", "plan", "run", "confirm"

SetUp = list[tuple[Any, str, Any]]


class Dropping(export.SpanExporter):
    def export(self, spans: Any) -> export.SpanExportResult:
        return export.SpanExportResult.SUCCESS


def tracing(sampler: sampling.Sampler) -> SetUp:
    provider = TracerProvider(sampler)
    provider.add_span_processor(export.BatchSpanProcessor(Dropping()))
    return [(trace, "get_tracer_provider", lambda: provider)]


def set_ups() -> dict[str, SetUp]:
    """Each lists attributes to replace. As it stands, the process writes its metrics to the multi-process files."""
    idle = SimpleNamespace(end=lambda *_: None)
    in_memory: SetUp = [(metric, "listener", None) for metric in metrics.METRICS]
    nothing = [(measurement, name, lambda *_: idle) for name in ("Measurement", "_Routed")]
    nothing += [(Timeline, "enter", lambda *_: None), (metrics.Counter, "add", lambda *_: None)]
    return {
        "nothing": nothing,
        "nothing again, as a control": nothing,
        "metrics": in_memory,
        "metrics across workers": [],
        "metrics, spans not sampled": in_memory + tracing(sampling.ALWAYS_OFF),
        "metrics, every span": in_memory + tracing(sampling.ALWAYS_ON),
    }


def seconds_under(set_ups: dict[str, SetUp], run: Callable[[Any], Any], cases: list[Any]) -> dict[str, Any]:
    """Python specialises code anew once an attribute is replaced, so the first calls of each turn are not timed."""
    seconds: dict[str, list[float]] = {name: [] for name in set_ups}
    chance = random.Random(0)
    for start in range(0, len(cases), TURN):
        turn = cases[start : start + TURN]
        for name in chance.sample(list(set_ups), len(set_ups)):
            with ExitStack() as stack:
                for replaced in set_ups[name]:
                    stack.enter_context(patch.object(*replaced))
                seconds[name] += list(interleave({name: run}, turn[:UNTIMED] + turn)[name][UNTIMED:])
    return {name: np.array(times) for name, times in seconds.items()}


def measure_a_pair(counters: Counters) -> None:
    call = Call(WRITTEN, {}, "neo4j", fingerprint="0123456789abcdef")

    def deciding() -> Iterator[Any]:
        yield from ()
        for phase in PHASES:
            call.timeline.enter(phase)
        return Decision("answer", "a reason", held=True, graph="mirror")

    try:
        next(measurement.measured(counters, call, deciding()))
    except StopIteration as stop:
        stop.value.measurement.end()


def measure_a_passing_one(counters: Counters) -> None:
    measurement.measure_passing(counters, FLOOR, NO_REPEAT, monotonic()).end()


def report(title: str, run: Callable[[Query], Any], queries: list[Query], alone: Callable[[], None]) -> None:
    interleave({"": run}, random.choices(queries, k=WARM_UP))
    choices = set_ups()
    seconds = seconds_under(choices, run, queries)
    looped = seconds_under(choices, lambda _: alone(), queries)
    base = np.median(seconds["nothing"])
    print(f"{f'{title}: {1e6 * base:.0f} µs':32}{'added µs':>10}{'share':>8}{'in a loop':>11}{'share':>8}")
    for name in list(choices)[1:]:
        added = np.median(seconds[name] - seconds["nothing"])
        isolated = np.mean(looped[name]) - np.mean(looped["nothing"])
        print(f"  {name:30}{1e6 * added:10.1f}{added / base:8.1%}{1e6 * isolated:11.1f}{isolated / base:8.1%}")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("data", type=Path, help="a folder with advogato.tsv.gz and its two files of queries")
    parser.add_argument("--neo4j", default="current")
    parser.add_argument("--calls", type=int, default=2000, help="for each set-up")
    options = parser.parse_args()
    known = [each for file in options.data.rglob("advogato-*tive.json") for each in json.loads(file.read_text())]
    if not known:
        parser.error(f"no advogato-positive.json or advogato-negative.json is under {options.data}")
    queries, counters = random.Random(0).choices(known, k=options.calls), Counters()
    with tempfile.TemporaryDirectory() as folder, LocalNeo4j(options.neo4j) as server:
        # The first wrapped driver imports prometheus_client, which reads this.
        os.environ["PROMETHEUS_MULTIPROC_DIR"] = folder
        with (
            GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="always")) as ours,
            ours.session(database="neo4j") as session,
        ):
            assert metrics.STATEMENTS.listener
            load_edges(ours, read_edges(next(options.data.rglob("advogato.tsv.gz"))))
            print(f"Neo4j {server.version}; the target is under {TARGET:.0%} of a pair test")
            report("a pair test", runner(session, WRITTEN, "answer"), queries, partial(measure_a_pair, counters))
            passing = runner(session, FLOOR, "database")
            report("passing through", passing, queries, partial(measure_a_passing_one, counters))


if __name__ == "__main__":
    main()
