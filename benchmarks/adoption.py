"""What adopting the wrapper costs, and how well `rlc advise` foretells what it gains.

python -m benchmarks.adoption [--lines 1000000]
    Times the wrapper's import against the driver's, and `rlc advise` on a log against merely reading it.
python -m benchmarks.adoption --gains ../shared [--graph advogato] [--statements 30]
    Logs calls of the shared cases on Neo4j alone, and sets each forecast from that log beside what `--measure` finds.
"""

import argparse
import csv
import io
import json
import os
import random
import resource
import subprocess
import sys
import tempfile
from collections import Counter
from collections.abc import Iterator
from contextlib import closing
from pathlib import Path
from statistics import median

import neo4j

from benchmarks.conditions import direct, local_server
from benchmarks.interleaving import interleave
from benchmarks.keyed import GRAPHS, load_keyed
from rlc_graphdb.cli.stopwatch import Stopwatch
from rlc_graphdb.server.rows import digests_of
from rlc_rewriter.plan import Uninterruptible
from rlc_rewriter.planner import plan_statement
from tests.differential.statements import random_statement
from tests.golden.rendering import CASE

_TIMED = "import time; began = time.perf_counter(); {}; print(time.perf_counter() - began)"
_IMPORTS = {"neo4j": "from neo4j import GraphDatabase", "wrapper": "from rlc_graphdb import GraphDatabase"}
_SESSION = "bolt-session\tbolt\tneo4j-python/6.0\t\tclient/127.0.0.1:5\tserver/127.0.0.1:7687>"
_FORMS = "text", "JSON lines", "JSON array", "CSV"
_CALLS, _LIMIT_SECONDS = 5, 0.5


def entries(count: int, form: str) -> Iterator[str]:
    """Of 2,000 shapes, half of them with paths. No two have the same literals."""
    chance = random.Random(0)
    shapes = [" ".join(random_statement(chance).text.split()) + " LIMIT #" for _ in range(1000)]
    shapes += [f"MATCH (n:Label{at} {{name: 'user #'}}) WHERE n.age > # RETURN n LIMIT 25" for at in range(1000)]
    yield {"JSON array": "[", "CSV": "severity,query,executionTimeMs\n"}.get(form, "")
    for number in range(count):
        text, ms = chance.choice(shapes).replace("#", str(number)), chance.randrange(500)
        if form == "JSON lines":
            facts = {"event": "success", "id": number, "elapsedTimeMs": ms, "source": _SESSION, "database": "neo4j"}
            yield json.dumps({"type": "query", **facts, "query": text, "queryParameters": f"{{s: {number}}}"}) + "\n"
        elif form == "JSON array":
            yield json.dumps({"severity": "INFO", "query": text, "executionTimeMs": ms}) + ",]"[number == count - 1]
        elif form == "CSV":
            csv.writer(row := io.StringIO()).writerow(["INFO", text, ms])
            yield row.getvalue()
        else:
            facts = f"id:{number} - transaction id:7 - {ms} ms: (planning: 1, waiting: 0) - 9 B - {_SESSION}\tneo4j"
            rest = f"{text} - {{s: {number}}} - runtime=slotted - {{}}"
            yield f"2026-01-02 03:04:05.678+0000 INFO  {facts} - ann - {rest}\n"


def python(*arguments: str) -> bytes:
    return subprocess.check_output([sys.executable, *arguments])


def costs(lines: int) -> None:
    rounds = [[float(python("-c", _TIMED.format(each))) for each in _IMPORTS.values()] for _ in range(15)]
    theirs, ours = map(median, zip(*rounds, strict=True))
    print(f"import: {1000 * theirs:.0f} ms for neo4j, and {ours / theirs:.2f} times that with the wrapper")
    for form in _FORMS:
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "query.log")
            with log.open("w") as file:
                file.writelines(entries(lines, form))
            reading = "import sys; file = open(sys.argv[1]); all(iter(lambda: file.readline(1 << 16), ''))"
            contenders = {
                "read": lambda _, log=log, reading=reading: python("-c", reading, str(log)),
                "advise": lambda _, log=log: python("-m", "rlc_graphdb", "advise", str(log)),
            }
            (read,), (advise,) = interleave(contenders, [0]).values()
            size, peak = log.stat().st_size / 1e6, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000
        print(f"{form}, {size:.0f} MB: {advise:.1f} s, {advise / read:.0f} times a bare read; at most {peak:.0f} MB")


def logged_calls(driver: neo4j.Driver, texts: list[str], keys: list[int], chance: random.Random) -> Iterator[str]:
    """Run each statement with random ends, and yield what a query log would say. Community writes none."""
    with closing(Stopwatch(None)) as stopwatch:
        for text in texts:
            determined = plan_statement(text).determined
            for call in range(_CALLS + 1):
                values = {"s": chance.choice(keys), "t": chance.choice(keys), "keys": chance.sample(keys, 5)}
                run = stopwatch.time(
                    driver, text, values, _LIMIT_SECONDS, lambda rows, d=determined: digests_of(rows, d)
                )
                # The first call is planned, and a log would give that time apart.
                if call:
                    facts = {"query": text, "elapsedTimeMs": round(1000 * run.seconds), "queryParameters": values}
                    yield json.dumps(facts) + "\n"


def gains(shared: Path, graph: str, count: int, seed: int) -> None:
    chance = random.Random(seed)
    texts = [text for file in sorted(shared.glob("cases/*.cypher")) for *_, text in CASE.findall(file.read_text())]
    plans = (plan for plan in map(plan_statement, texts) if plan.sites and plan.read_only)
    texts = chance.sample([plan.text for plan in plans if plan.uninterruptible is Uninterruptible.NEVER], count)
    with local_server("current") as server, direct(server).plain() as driver, tempfile.TemporaryDirectory() as folder:
        keys = sorted(set(load_keyed(driver, graph, shared).sources.tolist()))
        log = Path(folder, "query.log")
        log.write_text("".join(logged_calls(driver, texts, keys, chance)))
        os.environ.update(NEO4J_URI=server.uri, NEO4J_USERNAME=server.auth[0], NEO4J_PASSWORD=server.auth[1])
        command = "-m", "rlc_graphdb", "advise", str(log), "--json", "--round-trip", "1"
        from_log, explained, measured = (
            {each["fingerprint"]: each for each in json.loads(python(*command, *flags))["statements"]}
            for flags in [(), ["--explain"], ["--measure", "--limit", str(_LIMIT_SECONDS), "--sets", "3"]]
        )
    for name, each in measured.items():
        best = max(((run["neo4j_ms"] or 0) / run["ours_ms"] for run in each["measured"] if run["ours_ms"]), default=0)
        forecasts = f"{from_log[name]['gain']:9}{explained[name]['gain']:9}{each['gain']:9}"
        print(f"{forecasts}{each['logged_ms']:6.0f} ms{best:7.1f}x  {' '.join(each['statement'].split())[:150]}")
    for title, forecasts in ("From the log", from_log), ("With --explain", explained):
        said = Counter(each["gain"] for each in forecasts.values())
        gained = Counter(each["gain"] for name, each in forecasts.items() if measured[name]["gain"] == "measured")
        print(f"{title}, these gained:", ", ".join(f"{gained[gain]} of {said[gain]} {gain}" for gain in said))


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--lines", type=int, default=1_000_000)
    parser.add_argument("--gains", type=Path, metavar="SHARED")
    parser.add_argument("--graph", choices=GRAPHS, default="advogato")
    parser.add_argument("--statements", type=int, default=30)
    parser.add_argument("--seed", type=int, default=0)
    options = parser.parse_args()
    if options.gains:
        gains(options.gains, options.graph, options.statements, options.seed)
    else:
        costs(options.lines)


if __name__ == "__main__":
    main()
