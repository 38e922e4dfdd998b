"""What adopting the wrapper costs: its import, to the driver's, and `rlc advise` on a log, to merely reading it.

python -m benchmarks.adoption [--lines 1000000]
"""

import argparse
import json
import random
import resource
import subprocess
import sys
import tempfile
from collections.abc import Iterator
from pathlib import Path
from statistics import median

from benchmarks.interleaving import interleave
from tests.differential.statements import random_statement

_TIMED = "import time; began = time.perf_counter(); {}; print(time.perf_counter() - began)"
_IMPORTS = {"neo4j": "from neo4j import GraphDatabase", "wrapper": "from rlc_graphdb import GraphDatabase"}
_SESSION = "bolt-session\tbolt\tneo4j-python/6.0\t\tclient/127.0.0.1:5\tserver/127.0.0.1:7687>"


def entries(count: int, as_json: bool) -> Iterator[str]:
    """Of 2,000 shapes, half of them with paths. No two have the same literals."""
    chance = random.Random(0)
    shapes = [" ".join(random_statement(chance).text.split()) + " LIMIT #" for _ in range(1000)]
    shapes += [f"MATCH (n:Label{at} {{name: 'user #'}}) WHERE n.age > # RETURN n LIMIT 25" for at in range(1000)]
    for number in range(count):
        text, ms = chance.choice(shapes).replace("#", str(number)), chance.randrange(500)
        if as_json:
            facts = {"event": "success", "id": number, "elapsedTimeMs": ms, "source": _SESSION, "database": "neo4j"}
            yield json.dumps({"type": "query", **facts, "query": text, "queryParameters": f"{{s: {number}}}"}) + "\n"
        else:
            facts = f"id:{number} - transaction id:7 - {ms} ms: (planning: 1, waiting: 0) - 9 B - {_SESSION}\tneo4j"
            rest = f"{text} - {{s: {number}}} - runtime=slotted - {{}}"
            yield f"2026-01-02 03:04:05.678+0000 INFO  {facts} - ann - {rest}\n"


def python(*arguments: str) -> bytes:
    return subprocess.check_output([sys.executable, *arguments])


def main() -> None:
    parser = argparse.ArgumentParser(description=__doc__, formatter_class=argparse.RawDescriptionHelpFormatter)
    parser.add_argument("--lines", type=int, default=1_000_000)
    lines = parser.parse_args().lines
    rounds = [[float(python("-c", _TIMED.format(each))) for each in _IMPORTS.values()] for _ in range(15)]
    theirs, ours = map(median, zip(*rounds, strict=True))
    print(f"import: {1000 * theirs:.0f} ms for neo4j, and {ours / theirs:.2f} times that with the wrapper")
    for form in "text", "JSON":
        with tempfile.TemporaryDirectory() as folder:
            log = Path(folder, "query.log")
            with log.open("w") as file:
                file.writelines(entries(lines, form == "JSON"))
            contenders = {
                "read": lambda _, log=log: python("-c", "import sys; all(open(sys.argv[1]))", str(log)),
                "advise": lambda _, log=log: python("-m", "rlc_graphdb", "advise", str(log)),
            }
            (read,), (advise,) = interleave(contenders, [0]).values()
            size, peak = log.stat().st_size / 1e6, resource.getrusage(resource.RUSAGE_CHILDREN).ru_maxrss / 1000
        print(f"{form}, {size:.0f} MB: {advise:.1f} s, {advise / read:.0f} times a bare read; at most {peak:.0f} MB")


if __name__ == "__main__":
    main()
