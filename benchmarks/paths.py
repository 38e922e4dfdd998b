"""Statements that want paths, their number or what lies on them, under the default settings against Neo4j alone.

python -m benchmarks.paths ../shared advogato|lineage|payments|directory [--writes] [--only NAME ...]
python -m benchmarks.paths ../shared scaling    counts with no server, to plain Python and to a tenth of the edges

The cases are those of `paths.cypher` here and in the shared folder, and the `quick` ones of `reports.cypher`. A first
round warms the JVM, and its plans are then cleared. With `--writes`, another process commits 100 times a second;
it ends if Neo4j alone makes the server need a restart, so leave out with `--only` the selectors that do.
"""

import argparse
from collections import Counter
from contextlib import ExitStack
from pathlib import Path
from statistics import median

import neo4j

from benchmarks.calls import Call, Caller, Values, clear_plans
from benchmarks.conditions import local_server
from benchmarks.directory import load_directory
from benchmarks.graphs import layered, uniform
from benchmarks.interleaving import interleave
from benchmarks.keyed import load_graph, load_keyed
from benchmarks.slices import writes
from rlc_graphdb import GraphDatabase, Index
from tests.golden.rendering import CASE

VALUES: dict[str, Values] = {
    "advogato": {"s": 17, "t": 64},
    "quick": {"s": 4228, "t": 64, "keys": [64, 553, 3602, 342, 4228, 17, 900, 1500]},
    "lineage": {"s": 200, "t": 11800},
}
ROUNDS = 5
# Neo4j alone runs once where it takes longer than this.
SLOW_SECONDS = 2


def load(driver: neo4j.Driver, graph: str, shared: Path) -> None:
    if graph == "directory":
        load_directory(driver)
    elif graph == "payments":
        load_graph(driver, uniform(50_000, 200_000, 1))
    else:
        load_keyed(driver, "layered" if graph == "lineage" else graph, shared)


def measure(
    caller: Caller, plain: neo4j.Driver, wrapper: neo4j.Driver, name: str, text: str, values: Values, limit: float
) -> None:
    first, alone, ours = caller.call(wrapper, text, values, limit), list[Call](), list[Call]()
    for _ in range(ROUNDS):
        if not (alone and alone[0].seconds > SLOW_SECONDS):
            alone.append(caller.call(plain, text, values, limit))
        ours.append(caller.call(wrapper, text, values, limit))
        if ours[-1].failure:
            break
    theirs, mine = (median(call.seconds for call in calls) for calls in (alone, ours))
    over, report = ">" * bool(alone[0].failure), ours[-1].report
    fault = ours[-1].failure or (not over and not ours[-1].agrees_with(alone[0], is_free="LIMIT" in text) and "DIFFERS")
    print(
        f"{name:42}{over + f'{1000 * theirs:.0f}':>8}{1000 * first.seconds:8.0f}{1000 * mine:8.1f}"
        f"{1000 * max(call.seconds for call in ours):8.0f}{over + f'{theirs / mine:.1f}':>8}{ours[-1].rows:8}"
        f"  {report.get('route', '')} {report.get('graph', '')} {fault or ''}",
        flush=True,
    )


def scaling() -> None:
    """Each node of the wider graph is a start, through one that comes before them all, so that every edge counts."""

    def indexed(width: int) -> tuple[Index, int, int]:
        graph = layered(28, width)
        first, last = graph.vertex_count, graph.vertex_count + 1
        edges = [
            *((first, node) for node in range(width)),
            *zip(graph.sources.tolist(), graph.targets.tolist(), strict=True),
        ]
        edges += [(first - 1 - node, last) for node in range(0, width, 16)]
        counts = Counter({first: 1})
        for source, target in edges:
            counts[target] += counts[source]
        sources, targets = zip(*edges, strict=True)
        index = Index.from_arrays(sources, [0] * len(edges), targets)
        if index.count_paths(first, last, "0+") != counts[last]:
            raise SystemExit("The count differs from plain Python's.")
        print(f"{len(edges):,} edges have {counts[last]:,} paths, as plain Python finds too")
        return index, first, last

    graphs = {str(width): indexed(width) for width in (400, 4000)}
    counters = {name: lambda _, each=each: each[0].count_paths(*each[1:], "0+") for name, each in graphs.items()}
    small, large = map(median, interleave(counters, range(40)).values())
    print(f"{1000 * small:.1f} ms and {1000 * large:.1f} ms: {large / small:.1f} times as long")


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("shared", type=Path, help="a folder with cases and data/graphs")
    parser.add_argument("graph", choices=["advogato", "lineage", "payments", "directory", "scaling"])
    parser.add_argument("--neo4j", default="current")
    parser.add_argument("--only", nargs="+", metavar="NAME")
    parser.add_argument("--limit", type=float, default=10, help="seconds for one call")
    parser.add_argument("--writes", action="store_true")
    options = parser.parse_args()
    if options.graph == "scaling":
        return scaling()
    files = [
        options.shared / "cases/paths.cypher",
        options.shared / "cases/reports.cypher",
        Path(__file__).with_suffix(".cypher"),
    ]
    cases = [
        (name, text, VALUES.get(kind, {}))
        for kind, name, text in CASE.findall("".join(file.read_text() for file in files))
        if kind.replace("quick", "advogato") == options.graph and name in (options.only or [name])
    ]
    with ExitStack() as stack:
        server = stack.enter_context(local_server(options.neo4j))
        plain = stack.enter_context(neo4j.GraphDatabase.driver(server.uri, auth=server.auth))
        caller = Caller(server)
        load(plain, options.graph, options.shared)
        if options.writes:
            stack.enter_context(writes((server.uri, server.auth), 100, range(1000)))
        with GraphDatabase.driver(server.uri, auth=server.auth) as ours:
            for _, text, values in cases * 3:
                caller.call(ours, text, values, options.limit)
        clear_plans(plain)
        ours = stack.enter_context(GraphDatabase.driver(server.uri, auth=server.auth))
        headings = "".join(f"{each:>8}" for each in ("alone", "first", "median", "slowest", "gain", "rows"))
        print(f"{f'Neo4j {server.version}, ms':42}{headings}")
        for case in cases:
            measure(caller, plain, ours, *case, options.limit)
    return None


if __name__ == "__main__":
    main()
