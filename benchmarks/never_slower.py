"""Each call under the default settings against the same call on Neo4j alone, by the caller's clock.

python -m benchmarks.never_slower ../shared advogato|wordnet|layered|parts [--seconds 15] [--cases ordinary]

Each condition starts with a new wrapper, each call has new ends, and first calls count. The two sides take turns to
go first. Each has its own names for the parameters, so each pays for a cold plan of Neo4j's. A call that Neo4j alone
does not finish is left out. With `--control` both sides are the plain driver, which shows the machine's noise.
"""

import argparse
import random
import re
import time
from collections import Counter
from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from itertools import count
from pathlib import Path
from statistics import median

import neo4j
import numpy as np

from benchmarks.calls import Bound, Call, Caller, Values, clear_plans
from benchmarks.conditions import Condition, argument_parser, direct, local_server, sweep
from benchmarks.graphs import RandomGraph
from benchmarks.keyed import GRAPHS, load_graph, named_graph
from benchmarks.slices import PART_NODES, parts
from tests.differential.statements import random_statement
from tests.golden.rendering import CASE

NEVER_SLOWER, NEVER_FAR_SLOWER = Bound(1.25, 0.003), Bound(2, 0.05)
ON_PARTS = {
    "paths-between-two": "MATCH p = (:N {key: $s})-[:A|B*1..4]->(:N {key: $t}) RETURN p",
    "ends-and-lengths": "MATCH p = (:N {key: $s})-[:C*1..4]->(x) RETURN x.key, length(p)",
    "first-five-paths": "MATCH p = (:N {key: $s})-[:A|B*]->(:M) RETURN p LIMIT 5",
}
PARTS = 30
EXPLICIT_SHARE = 0.25
# Our limit is this many times Neo4j's, so that a call of ours that is cut off is past every bound.
OUR_PATIENCE = 6
MOST_UNFINISHED = 3
PARAMETER = re.compile(r"\$(\w+)")


@dataclass(frozen=True)
class Comparison:
    """One call on each side, with the same ends."""

    condition: Condition
    name: str
    text: str
    values: Values
    explicit: bool
    number: int
    """How many calls of the text the wrapper has had before."""
    alone: Call
    ours: Call

    @property
    def fault(self) -> str | None:
        differs = self.ours.rows != self.alone.rows and not self.condition.commits
        return self.ours.failure or (f"{self.ours.rows} rows for {self.alone.rows}" if differs else None)

    def share_used(self, bound: Bound) -> float:
        return np.inf if self.fault else bound.share_used(self.alone.seconds, self.ours.seconds)

    def __str__(self) -> str:
        report = self.ours.report
        return (
            f"{self.condition} {self.name}, call {self.number + 1}{', in a transaction' * self.explicit}: "
            f"{1000 * self.alone.seconds:.1f} ms alone, {1000 * self.ours.seconds:.1f} ours; "
            f"{self.fault or report.get('route')} {report.get('graph', '')}: {report.get('reason')}\n"
            f"    {self.text} {self.values}"
        )


class Measurement:
    def __init__(self, caller: Caller, nearby: neo4j.Driver, groups: list[Sequence[int]], limit: float) -> None:
        """The ends of a call are drawn from one of the `groups` of keys."""
        self._caller, self._nearby, self._groups, self._limit = caller, nearby, groups, limit
        self._spellings = count()
        self._has_cypher_25 = not caller.call(nearby, "CYPHER 25 RETURN 1", {}, 10).failure

    def generated(self, seed: int, numbers: Iterator[int]) -> Iterator[tuple[str, str]]:
        """Statements that Neo4j finishes for some ends. Each has its own stream, and can be had again by its number."""
        for number in numbers:
            chance = random.Random(f"{seed} {number}")
            text = random_statement(chance, self._has_cypher_25).text
            if not self._caller.call(self._nearby, text, self._values(chance), self._limit).failure:
                yield f"#{number}", text

    def compare(
        self, condition: Condition, drivers: Sequence[neo4j.Driver], name: str, text: str, calls: int, seconds: float
    ) -> Iterator[Comparison]:
        """Stop after this many calls or seconds, or once Neo4j alone has left a few unfinished."""
        chance, end, unfinished = random.Random(f"{name} {condition}"), time.monotonic() + seconds, 0
        suffixes = [f"_{next(self._spellings)}" for _ in drivers]
        limits, first = (self._limit, OUR_PATIENCE * self._limit), chance.randrange(2)
        for number in range(calls):
            values, explicit, made = self._values(chance), chance.random() < EXPLICIT_SHARE, {}
            restarts = self._caller.restarts
            for side in (first + number) % 2, (first + number + 1) % 2:
                if number == 0 and not PARAMETER.search(text):
                    clear_plans(self._nearby)
                spelt = PARAMETER.sub(rf"\g<0>{suffixes[side]}", text)
                named = {key + suffixes[side]: value for key, value in values.items()}
                made[side] = self._caller.call(drivers[side], spelt, named, limits[side], explicit)
                if self._caller.restarts > restarts:
                    return
            if made[0].failure:
                unfinished += 1
            else:
                yield Comparison(condition, name, text, values, explicit, number, made[0], made[1])
            if unfinished == MOST_UNFINISHED or time.monotonic() > end:
                return

    def warm_up(self, condition: Condition, seconds: float) -> None:
        """Have the JVM compile its planner and its runtime."""
        chance, end = random.Random("warm-up"), time.monotonic() + seconds
        with condition.ours() as ours:
            while time.monotonic() < end:
                self._caller.call(self._nearby, "EXPLAIN " + random_statement(chance).text, self._values(chance), 10)
                for text in list(ON_PARTS.values()) * 4:
                    short = text.replace("*1..4", "*1..2").replace("*]", "*1..2]")
                    self._caller.call(ours, short, self._values(chance), 10, chance.random() < EXPLICIT_SHARE)

    def _values(self, chance: random.Random) -> Values:
        keys = chance.choice(self._groups)
        s, t = chance.choices(keys, k=2)
        return {"s": s, "t": t, "keys": chance.sample(keys, 4), "w": chance.randrange(8)}


def print_row(title: str, calls: list[Comparison]) -> None:
    def within(chosen: list[Comparison]) -> str:
        return f"{np.mean([each.share_used(NEVER_SLOWER) <= 1 for each in chosen]):.1%}" if chosen else "-"

    if calls:
        first = [each for each in calls if each.number == 0]
        print(
            f"{title:34}{len(first):6}{len(calls):6}{within(calls):>12}{within(first):>8}"
            f"{sum(each.share_used(NEVER_FAR_SLOWER) > 1 for each in calls):14}"
            f"{1000 * median(each.alone.seconds for each in calls):8.1f}"
            f"{1000 * median(each.ours.seconds for each in calls):8.1f}"
            f"  {dict(Counter(each.ours.report.get('route') for each in calls).most_common())}",
            flush=True,
        )


def print_worst(calls: list[Comparison], most: int) -> None:
    """The worst is the one furthest past a bound, since a plain ratio would put the quickest statements first."""
    misses = [each for each in calls if each.share_used(NEVER_SLOWER) > 1]
    print(f"\nThe {len(misses)} calls past {NEVER_SLOWER}, by reason:")
    for reason, times in Counter(each.fault or each.ours.report.get("reason") for each in misses).most_common():
        print(f"{times:6}  {reason}")
    print(f"\nThe worst, against {NEVER_FAR_SLOWER}:")
    for each in sorted(misses, key=lambda each: -each.share_used(NEVER_FAR_SLOWER))[:most]:
        print(each)


def graph_and_groups(options: argparse.Namespace) -> tuple[RandomGraph, list[Sequence[int]]]:
    if options.graph != "parts":
        graph = named_graph(options.graph, options.shared)
        return graph, [np.unique(graph.sources).tolist()]
    graph = parts(PARTS)
    graph = graph._replace(types=np.random.default_rng(0).integers(3, size=len(graph.types)), type_names=(*"ABC",))
    return graph, [range(first, first + PART_NODES) for first in range(0, graph.vertex_count, PART_NODES)]


def parse_arguments() -> argparse.Namespace:
    parser = argument_parser(__doc__)
    parser.add_argument("shared", type=Path, help="a folder with cases and data/graphs")
    parser.add_argument("graph", choices=[*GRAPHS, "parts"])
    parser.add_argument("--seconds", type=float, default=15, help="for generated statements, in each condition")
    parser.add_argument("--calls", type=int, default=8, help="of each generated statement")
    parser.add_argument("--seed", type=int, default=1)
    parser.add_argument("--only", type=int, nargs="+", metavar="NUMBER", help="of the same seed and Neo4j version")
    parser.add_argument("--cases", nargs="+", default=[], metavar="NAME", help="files in cases/, such as ordinary")
    parser.add_argument("--case-calls", type=int, default=24, help="of each named statement")
    parser.add_argument("--case-seconds", type=float, default=2, help="the most for each named statement")
    parser.add_argument("--limit", type=float, default=0.3, help="the seconds that Neo4j alone may take")
    parser.add_argument("--worst", type=int, default=12, help="calls to list")
    parser.add_argument("--control", action="store_true", help="put the plain driver on both sides")
    return parser.parse_args()


def main() -> None:
    options = parse_arguments()
    suites = {name: [(name, text)] for name, text in ON_PARTS.items() if options.graph == "parts"}
    for name in options.cases:
        suites[name] = [case[1:] for case in CASE.findall((options.shared / f"cases/{name}.cypher").read_text())]
    graph, groups = graph_and_groups(options)
    everything: list[Comparison] = []
    with local_server(options.neo4j) as server, direct(server).plain() as nearby:
        load_graph(nearby, graph)
        measurement, numbers = Measurement(Caller(server), nearby, groups, options.limit), count(1)
        measurement.warm_up(direct(server), options.warm_up)
        print(
            f"{f'Neo4j {server.version}, {options.graph}':34}{'texts':>6}{'calls':>6}{NEVER_SLOWER!s:>12}{'first':>8}"
            f"{f'past {NEVER_FAR_SLOWER}':>14}{'alone':>8}{'ours':>8}"
        )
        for condition in sweep(server, options, groups[-1][-100:]):
            with condition.plain() as plain, condition.plain() if options.control else condition.ours() as ours:
                sizes = options.case_calls, options.case_seconds
                for title, cases in suites.items():
                    calls = [
                        each for case in cases for each in measurement.compare(condition, (plain, ours), *case, *sizes)
                    ]
                    print_row(f"{condition} {title}", calls)
                    everything += calls
                calls, end = [], time.monotonic() + options.seconds
                cases = measurement.generated(options.seed, iter(options.only) if options.only else numbers)
                while time.monotonic() < end and (case := next(cases, None)):
                    calls += measurement.compare(condition, (plain, ours), *case, options.calls, 2 * options.limit)
                print_row(f"{condition} generated", calls)
                everything += calls
    print_row("all", everything)
    print_worst(everything, options.worst)


if __name__ == "__main__":
    main()
