"""Statements that compute a value along their paths, from end to end under the default settings.

python -m benchmarks.values scaling [--edges 300000]    a roll-up, cheapest routes and earliest arrivals, each against
                                                        Neo4j's pruning search, and against a tenth of the edges
python -m benchmarks.values dijkstra [--edges 600000] [--grid]    one cheapest route, against apoc.algo.dijkstra
python -m benchmarks.values finbench ../shared [--edges 1000000]  FinBench's reads 1, 2, 5 and 8, against Neo4j alone

The shared cases of `values.cypher` are run by `benchmarks.paths`, with `--cases values`.
"""

import argparse
import multiprocessing
from collections import defaultdict
from collections.abc import Iterable, Iterator, Mapping
from contextlib import contextmanager
from functools import partial
from math import isqrt
from pathlib import Path
from statistics import median
from typing import Any

import neo4j
import numpy as np

from benchmarks.calls import Call, Caller, Values
from benchmarks.conditions import Condition, direct, local_server
from benchmarks.finbench import PERIOD, finbench_read, load_finbench
from benchmarks.graphs import RandomGraph, layered, uniform
from benchmarks.interleaving import interleave
from benchmarks.keyed import load_graph
from rlc_graphdb.jvm.java import find_java
from rlc_graphdb.jvm.maven import cached_artifact
from rlc_graphdb.jvm.release import Release
from rlc_graphdb.testing import LocalNeo4j

LAYERS, DEGREE = 12, 4
PRUNING = "MATCH (:N {key: $s})-[:%s*]->(x) RETURN count(DISTINCT x)"
# Each gives one row, as the pruning search does, so that the time to send rows is no part of the ratio.
TO_EACH_NODE = {
    "roll-up": ("A", "WITH x, sum(reduce(q = 1, r IN rs | q * (r.w % 2 + 1))) AS value"),
    "cheapest route": ("B", "WITH x, min(reduce(c = 0, r IN rs | c + r.at)) AS value"),
    "earliest arrival": (
        "B",
        "WHERE all(i IN range(0, size(rs) - 2) WHERE rs[i].at < rs[i + 1].at) WITH x, min(last(rs).at) AS value",
    ),
}
CHEAPEST = """
    MATCH p = (:N {key: $s})-[:A*]->(:N {key: $t}) WITH p, reduce(c = 0.0, r IN relationships(p) | c + r.at) AS cost
    RETURN cost, [n IN nodes(p) | n.key] ORDER BY cost LIMIT 1"""
APOC, APOC_PARTS = "org.neo4j.procedure", ("apoc-core", "apoc-common")
DIJKSTRA = """
    MATCH (s:N {key: $s}), (t:N {key: $t}) CALL apoc.algo.dijkstra(s, t, 'A>', 'at') YIELD path, weight
    RETURN weight, [n IN nodes(path) | n.key]"""
# The share of accounts that have fewer transfers than one of each kind.
ACCOUNTS = {"ordinary": 0.5, "busy": 0.999}


class Contest:
    """A contest calls Neo4j alone and the wrapper in turns, on one server."""

    def __init__(self, server: LocalNeo4j, plain: neo4j.Driver, ours: neo4j.Driver, limit: float) -> None:
        self.plain, self.ours, self._login = plain, ours, direct(server)
        self._limit, self._call = limit, partial(Caller(server).call, limit=limit)

    def run(
        self, contenders: Mapping[str, tuple[neo4j.Driver, str, Values]], cases: Iterable[Values]
    ) -> dict[str, list[Call]]:
        """Give each case to every contender, with that contender's own parameters added, and return the calls."""
        calls = defaultdict[str, list[Call]](list)

        def call(name: str, case: Values) -> None:
            driver, text, values = contenders[name]
            calls[name].append(self._call(driver, text, values | case))

        interleave({name: partial(call, name) for name in contenders}, cases)
        return calls

    def peak_bytes(self, text: str, values: Values) -> int:
        """Return how far one call of ours raises the resident memory of a new process."""
        with multiprocessing.get_context("spawn").Pool(1) as pool:
            return pool.apply(_growth, (self._login, text, values, self._limit))


def _growth(login: Condition, text: Any, values: Values, limit: float) -> int:
    """Measure one call, after one from no node has loaded the code. Only Linux has the file that is read."""

    def resident(field: str) -> int:
        return 1024 * int(Path("/proc/self/status").read_text().partition(f"{field}:")[2].split()[0])

    with login.ours() as ours:
        ours.execute_query(neo4j.Query(text, timeout=limit), {"s": -1})
        before = resident("VmRSS")
        ours.execute_query(neo4j.Query(text, timeout=limit), values)
        return resident("VmHWM") - before


@contextmanager
def contest_on(server: LocalNeo4j, limit: float) -> Iterator[Contest]:
    with server, direct(server).plain() as plain, direct(server).ours() as ours:
        print(f"Neo4j {server.version}", flush=True)
        yield Contest(server, plain, ours, limit)


def milliseconds(calls: list[Call]) -> float:
    return 1000 * median(call.seconds for call in calls)


def outcomes(calls: list[Call]) -> str:
    """Return the failures of the calls, and the graphs or else the routes that served the rest."""
    return ", ".join(sorted({str(c.failure or c.report.get("graph") or c.report.get("route")) for c in calls}))


def rooted(edges: int, root: int) -> RandomGraph:
    """Return a part whose keys start at `root`, with about this many edges of each type.

    Those of type A form layers, and those of type B are uniform. The root has both to each node of the first layer.
    """
    width = max(1, edges // (DEGREE * (LAYERS - 1) + 1))
    layers = layered(LAYERS, width, DEGREE)
    cyclic = uniform(layers.vertex_count, len(layers.sources))
    sources = np.concatenate([np.append(each.sources + 1, np.zeros(width, np.int64)) for each in (layers, cyclic)])
    targets = np.concatenate([np.append(each.targets, np.arange(width)) + 1 for each in (layers, cyclic)])
    types = np.repeat([0, 1], len(sources) // 2)
    return RandomGraph(root + 1 + layers.vertex_count, root + sources, types, root + targets, ("A", "B"))


def grid(edges: int) -> RandomGraph:
    """Return a square of nodes, each with an edge to its four neighbours."""
    side = isqrt(edges // 4) + 1
    nodes = np.arange(side * side).reshape(side, side)
    one, other = np.append(nodes[:-1], nodes[:, :-1]), np.append(nodes[1:], nodes[:, 1:])
    return RandomGraph(side * side, np.append(one, other), np.repeat(0, 2 * len(one)), np.append(other, one), ("A",))


def scaling(options: argparse.Namespace) -> None:
    small = rooted(options.edges // 10, 0)
    large = rooted(options.edges, small.vertex_count)
    parts = {f"{len(each.sources) // 2:,}": {"s": int(each.sources.min())} for each in (small, large)}
    sources, types, targets = (np.append(one, other) for one, other in zip(small[1:4], large[1:4], strict=True))
    with contest_on(local_server(options.neo4j), options.limit) as contest:
        load_graph(contest.plain, large._replace(sources=sources, types=types, targets=targets))
        print(f"{'':18}{'edges':>10}{'pruning ms':>12}{'ours ms':>10}{'ratio':>8}{'peak MB':>10}")
        for name, (type_, rest) in TO_EACH_NODE.items():
            text = f"MATCH (:N {{key: $s}})-[rs:{type_}*]->(x) {rest} RETURN count(x), max(value)"
            forms = {"pruning": (contest.plain, PRUNING % type_), "ours": (contest.ours, text)}
            contenders = {form + size: (*forms[form], values) for form in forms for size, values in parts.items()}
            contest.run(contenders, [{}] * 2)
            calls, costs = contest.run(contenders, [{}] * options.rounds), []
            for size, values in parts.items():
                theirs, ours = (milliseconds(calls[form + size]) for form in forms)
                peak = contest.peak_bytes(text, values) / 1e6
                costs.append(np.array([ours, peak]))
                served = outcomes(calls["ours" + size])
                print(f"{name:18}{size:>10}{theirs:12.1f}{ours:10.1f}{ours / theirs:8.1f}{peak:10.1f}  {served}")
            time, memory = costs[1] / costs[0]
            print(f"  Ten times the edges take {time:.1f} times the time and {memory:.1f} times the memory", flush=True)


def dijkstra(options: argparse.Namespace) -> None:
    release = Release.named(options.neo4j)
    folders = [cached_artifact(APOC, name, release.version, find_java(release.javas)) for name in APOC_PARTS]
    jars = [jar for folder in folders for jar in folder.glob(f"{APOC}.*.jar")]
    graph = grid(options.edges) if options.grid else uniform(options.edges // DEGREE, options.edges, 1)
    chosen = np.random.default_rng(0).integers(len(graph.sources), size=(3 + options.rounds, 2))
    pairs = [{"s": int(graph.sources[first]), "t": int(graph.targets[last])} for first, last in chosen]
    with contest_on(local_server(options.neo4j, plugins=jars), options.limit) as contest:
        load_graph(contest.plain, graph)
        contenders: dict[str, tuple[neo4j.Driver, str, Values]]
        contenders = {"apoc": (contest.plain, DIJKSTRA, {}), "ours": (contest.ours, CHEAPEST, {})}
        contest.run(contenders, pairs[:3])
        calls = contest.run(contenders, pairs[3:])
    print(f"{f'{len(graph.sources):,} edges':24}{'APOC ms':>10}{'ours ms':>10}{'ratio':>8}")
    for pair, theirs, ours in zip(pairs[3:], calls["apoc"], calls["ours"], strict=True):
        agree = [row[0] for row in theirs.first_rows] == [row[0] for row in ours.first_rows]
        print(
            f"{'{s} to {t}'.format(**pair):24}{1000 * theirs.seconds:10.1f}{1000 * ours.seconds:10.1f}"
            f"{ours.seconds / theirs.seconds:8.1f}  {outcomes([ours])} {theirs.failure or ('' if agree else 'DIFFERS')}"
        )
    apoc, mine = milliseconds(calls["apoc"]), milliseconds(calls["ours"])
    print(f"{'median':24}{apoc:10.1f}{mine:10.1f}{mine / apoc:8.1f}")


def finbench(options: argparse.Namespace) -> None:
    window = {"start_time": 0, "end_time": int(options.window * PERIOD), "threshold": 0.5}
    with contest_on(local_server(options.neo4j), options.limit) as contest:
        degrees = load_finbench(contest.plain, options.edges)
        ranked = np.argsort(degrees)

        def accounts(share: float, count: int) -> list[Values]:
            return [{"id": each} for each in ranked[: int(share * len(ranked))][-count:].tolist()]

        print(f"{'medians':18}{'transfers':>10}{'alone ms':>10}{'ours ms':>10}{'gain':>8}{'rows':>10}")
        for number in options.reads:
            text = finbench_read(options.shared, number)
            contenders = {"alone": (contest.plain, text, window), "ours": (contest.ours, text, window)}
            contest.run(contenders, accounts(0.25, 10))
            for kind, share in ACCOUNTS.items():
                cases = accounts(share, options.rounds)
                calls = contest.run(contenders, cases)
                alone, ours = calls["alone"], calls["ours"]
                ended = [(a, b) for a, b in zip(alone, ours, strict=True) if not (a.failure or b.failure)]
                faults = [" DIFFERS" for a, b in ended if not a.agrees_with(b, is_free=False)]
                faults += [f"; alone: {call.failure}" for call in alone if call.failure]
                print(
                    f"{f'read {number}, {kind}':18}{median(degrees[case['id']] for case in cases):10.0f}"
                    f"{milliseconds(alone):10.1f}{milliseconds(ours):10.1f}"
                    f"{milliseconds(alone) / milliseconds(ours):8.1f}{median(call.rows for call in ours):10.0f}"
                    f"  {outcomes(ours)}{''.join(dict.fromkeys(faults))}",
                    flush=True,
                )


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    commands, parts = parser.add_subparsers(required=True), {}
    for run, version, edges, rounds, limit in (
        (scaling, "current", 300_000, 5, 30),
        (dijkstra, "5.26.19", 600_000, 9, 30),
        (finbench, "current", 1_000_000, 3, 5),
    ):
        part = parts[run] = commands.add_parser(run.__name__)
        part.add_argument("--neo4j", default=version)
        part.add_argument("--edges", type=int, default=edges)
        part.add_argument("--rounds", type=int, default=rounds, help="the timed rounds, pairs or accounts")
        part.add_argument("--limit", type=float, default=limit, help="seconds for one call")
        part.set_defaults(run=run)
    parts[dijkstra].add_argument("--grid", action="store_true", help="a square grid instead of a uniform graph")
    parts[finbench].add_argument("shared", type=Path, help="a folder with data/cypher/queries.jsonl")
    parts[finbench].add_argument("--reads", type=int, nargs="+", default=[1, 2, 5, 8], choices=[1, 2, 5, 8])
    parts[finbench].add_argument("--window", type=float, default=0.5, help="the share of all times that a read sees")
    options = parser.parse_args()
    options.run(options)


if __name__ == "__main__":
    main()
