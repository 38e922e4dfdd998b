"""Runs plain-text cases through the wrapper, with Neo4j running the original as the judge.

Where several results are right, a case must return only what they have in common.
"""

import random
import re

from rlc_graphdb import GraphDatabase
from tests import multigraph


def check(cases, plain, server, settings, graphs=3, draws=4, must_vary=True):
    """Describe the faults. A case has a route, or several. It must give more than one result, to tell yes from no."""
    faults, results = {}, {name: set() for _, name, _ in cases}
    chance = random.Random(0)
    with GraphDatabase.driver(server.uri, auth=server.auth, rlc=settings) as ours:
        for seed in range(graphs):
            multigraph.load(plain, seed, edges=17)
            for route, name, text in cases:
                for draw in range(5 * draws if must_vary else draws):
                    if draw >= draws and len(results[name]) > 1:
                        break
                    values = multigraph.parameters(chance)
                    expected, _ = _outcome(plain, text, values)
                    found, report = _outcome(ours, text, values)
                    results[name].add(repr(expected))
                    if report["route"] not in ([route] if isinstance(route, str) else route) or found != expected:
                        faults.setdefault(name, (seed, values, found, expected, report))
    faults |= {name: "always the same result" for name, seen in results.items() if must_vary and len(seen) < 2}
    return "\n".join(f"{name}: {fault}" for name, fault in faults.items())


def _outcome(driver, text, values):
    """What a case writes is rolled back."""
    ordered = "ORDER BY" in text.rpartition("RETURN")[2]
    return multigraph.outcome(
        driver, text, values, ordered, roll_back=bool(re.search(r"\b(SET|CREATE|MERGE|DELETE)\b", text))
    )
