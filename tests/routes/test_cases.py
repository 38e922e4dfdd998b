"""Each case in `cases/` takes its route, and gives what Neo4j gives for the text as written.

A case is `// route: name`, and then a statement that ends in a semicolon. Each file is named after its rule.
"""

import random
import re
from pathlib import Path

import pytest

from rlc_graphdb import GraphDatabase, Settings
from tests import multigraph

CASE = re.compile(r"^// (\w+): ([\w-]+)\n(.*?);$", re.MULTILINE | re.DOTALL)
FILES = sorted(Path(__file__).with_name("cases").glob("*.cypher"))


def check(cases, plain, server, settings, graphs=4, draws=4):
    """Return the faults. A case must give more than one result, or it would not tell yes from no."""
    faults, results = {}, {name: set() for _, name, _ in cases}
    chance = random.Random(0)
    with GraphDatabase.driver(server.uri, auth=server.auth, rlc=settings) as ours:
        for seed in range(graphs):
            multigraph.load(plain, seed, edges=14 + seed)
            for route, name, text in cases:
                for _ in range(draws):
                    values = multigraph.parameters(chance)
                    ordered = "ORDER BY" in text.rpartition("RETURN")[2]
                    expected, _ = multigraph.outcome(plain, text, values, ordered)
                    found, report = multigraph.outcome(ours, text, values, ordered)
                    results[name].add(repr(expected))
                    if report["route"] != route or found != expected:
                        faults.setdefault(name, (seed, values, report, found, expected))
    return faults | {name: "always the same result" for name, seen in results.items() if len(seen) < 2}


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_cases(file, plain, server):
    cases = CASE.findall(file.read_text())
    assert len(cases) == file.read_text().count(";\n")
    # With no time to wait and no memory for a mirror, what can be reworded is.
    settings = Settings(memory_budget=1) if file.stem.startswith("reword") else Settings(use_index="always")
    faults = check(cases, plain, server, settings)
    assert not faults, "\n".join(f"{name}: {fault}" for name, fault in faults.items())
