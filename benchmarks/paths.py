"""Statements that want paths, their number or what lies on them, under the default settings against Neo4j alone.

python -m benchmarks.paths ../shared advogato|lineage|payments|directory [--writes [PER_SECOND]] [--only NAME ...]
python -m benchmarks.paths ../shared scaling    counts with no server, to plain Python and to a tenth of the edges
python -m benchmarks.paths ../shared planning   the time to plan each of the shared cases, with no server

The cases are those of `paths.cypher` here and in the shared folder, those of `spellings.cypher`, and those of
`reports.cypher` that are `quick` or write. `--cases values` takes those of `values.cypher` instead.
A write runs in a transaction that is rolled back. A first round warms the JVM, and its plans are then cleared.
With `--writes`, another process commits 100 times a second, or as often as you say;
it ends if Neo4j alone makes the server need a restart, so leave out with `--only` the selectors that do.
"""

import argparse
import time
from collections import Counter
from contextlib import ExitStack, nullcontext
from functools import partial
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
from rlc_rewriter.plan import best_choice
from rlc_rewriter.planner import plan_statement
from tests.golden.rendering import CASE

VALUES: dict[str, Values] = {
    "advogato": {"s": 17, "t": 64},
    "quick": {"s": 4228, "t": 64, "keys": [64, 553, 3602, 342, 4228, 17, 900, 1500]},
    "lineage": {"s": 200, "t": 11800},
}
FILES = ["paths", "reports", "spellings"]
ROUNDS = 5
# Neo4j alone runs once where it takes longer than this.
SLOW_SECONDS = 2
TARGET_SECONDS = 2
PLANNING_ROUNDS = 15


def load(driver: neo4j.Driver, graph: str, shared: Path) -> None:
    if graph == "directory":
        load_directory(driver)
    elif graph == "payments":
        load_graph(driver, uniform(50_000, 200_000, 1))
    else:
        load_keyed(driver, "layered" if graph == "lineage" else graph, shared)


def measure(
    caller: Caller,
    plain: neo4j.Driver | None,
    wrapper: neo4j.Driver,
    name: str,
    text: str,
    values: Values,
    limit: float,
) -> bool:
    """Print a case's row, and say whether each call of ours, the first included, met the target without a fault."""
    call_with = partial(caller.call, text=text, values=values, limit=limit, explicit=writes_to_graph(text))
    first, alone, ours = call_with(wrapper), list[Call](), list[Call]()
    for _ in range(ROUNDS):
        if plain and not (alone and alone[0].seconds > SLOW_SECONDS):
            alone.append(call_with(plain))
        ours.append(call_with(wrapper))
        if ours[-1].failure:
            break
    mine, report, fault = median(call.seconds for call in ours), ours[-1].report, ours[-1].failure or first.failure
    theirs = gain = "-"
    if alone:
        seconds, over = median(call.seconds for call in alone), ">" * bool(alone[0].failure)
        theirs, gain = f"{over}{1000 * seconds:.0f}", f"{over}{seconds / mine:.1f}"
        if not (over or ours[-1].failure or ours[-1].agrees_with(alone[0], is_free="LIMIT" in text)):
            fault = "DIFFERS"
    print(
        f"{name:42}{theirs:>8}{1000 * first.seconds:8.0f}{1000 * mine:8.1f}"
        f"{1000 * max(call.seconds for call in ours):8.0f}{gain:>8}{ours[-1].rows:8}"
        f"  {report.get('route', '')} {report.get('graph', '')} {fault or ''}",
        flush=True,
    )
    return not fault and all(call.seconds < TARGET_SECONDS for call in (first, *ours))


def writes_to_graph(text: str) -> bool:
    return not plan_statement(text).read_only


def planning(shared: Path) -> None:
    """Print how long it takes to plan a case and to write its rewritten statement, for each file and for all."""

    def seconds_for(text: str) -> float:
        started = time.perf_counter()
        plan = plan_statement(text)
        plan.rewritten(best_choice(plan.sites))
        return time.perf_counter() - started

    groups: dict[str, list[tuple[float, str]]] = {}
    for file in sorted(shared.glob("cases/*.cypher")):
        groups[file.stem] = [
            (median(seconds_for(text) for _ in range(PLANNING_ROUNDS)), name)
            for _, name, text in CASE.findall(file.read_text())
        ]
    groups["all"] = [case for cases in groups.values() for case in cases]
    print(f"{'planning, ms':14}{'cases':>8}{'median':>8}{'slowest':>8}")
    for title, cases in groups.items():
        typical, (slowest, name) = median(seconds for seconds, _ in cases), max(cases)
        print(f"{title:14}{len(cases):8}{1000 * typical:8.2f}{1000 * slowest:8.2f}  {name}")


def chosen_cases(options: argparse.Namespace) -> list[tuple[str, str, Values]]:
    files = [options.shared / f"cases/{name}.cypher" for name in options.cases]
    files += [Path(__file__).with_suffix(".cypher")] * ("paths" in options.cases)
    cases = []
    for kind, name, text in CASE.findall("".join(file.read_text() for file in files)):
        kind = "quick" if kind == "same" and writes_to_graph(text) else kind
        is_wanted = name in (options.only or [name]) and name not in options.skip
        if is_wanted and kind.replace("quick", "advogato") == options.graph:
            cases.append((name, text, VALUES.get(kind, {})))
    return cases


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
    parser.add_argument("graph", choices=["advogato", "lineage", "payments", "directory", "scaling", "planning"])
    parser.add_argument("--neo4j", default="current")
    parser.add_argument("--only", nargs="+", metavar="NAME")
    parser.add_argument("--skip", nargs="+", default=[], metavar="NAME")
    parser.add_argument("--cases", nargs="+", default=FILES, choices=[*FILES, "values"], help="the files of cases")
    parser.add_argument("--ours-only", action="store_true", help="do not run Neo4j alone")
    parser.add_argument("--cold", action="store_true", help="give each case a new wrapper, which has no mirror yet")
    parser.add_argument("--limit", type=float, default=10, help="seconds for one call")
    parser.add_argument("--writes", type=float, nargs="?", const=100, metavar="PER_SECOND")
    options = parser.parse_args()
    if options.graph == "scaling":
        return scaling()
    if options.graph == "planning":
        return planning(options.shared)
    if not (cases := chosen_cases(options)):
        parser.error("no case is left for this graph")
    with ExitStack() as stack:
        server = stack.enter_context(local_server(options.neo4j))
        plain = stack.enter_context(neo4j.GraphDatabase.driver(server.uri, auth=server.auth))
        caller = Caller(server)
        load(plain, options.graph, options.shared)
        if options.writes:
            stack.enter_context(writes((server.uri, server.auth), options.writes, range(1000)))
        with GraphDatabase.driver(server.uri, auth=server.auth) as ours:
            for _, text, values in cases * 3:
                caller.call(ours, text, values, options.limit, writes_to_graph(text))
        clear_plans(plain)
        ours = stack.enter_context(GraphDatabase.driver(server.uri, auth=server.auth))
        headings = "".join(f"{each:>8}" for each in ("alone", "first", "median", "slowest", "gain", "rows"))
        print(f"{f'Neo4j {server.version}, ms':42}{headings}")
        missed = []
        for case in cases:
            with GraphDatabase.driver(server.uri, auth=server.auth) if options.cold else nullcontext(ours) as wrapper:
                if not measure(caller, None if options.ours_only else plain, wrapper, *case, options.limit):
                    missed.append(case[0])
        print(
            f"With a fault or a call of {TARGET_SECONDS} s or more, first calls counted: {', '.join(missed) or 'none'}"
        )
    return None


if __name__ == "__main__":
    main()
