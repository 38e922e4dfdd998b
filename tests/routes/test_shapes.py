"""The forms that users write take their routes, and give what Neo4j gives."""

import random

import pytest

from rlc_graphdb import Settings
from rlc_rewriter.plan import ROUTES
from tests import multigraph
from tests.differential.comparison import fault_in, outcome
from tests.differential.statements import Statement
from tests.golden.rendering import CASE
from tests.routes.checking import check


def test_shapes(shared, plain, server):
    cases = CASE.findall((shared / "cases/shapes.cypher").read_text())
    assert len(cases) == 58
    cases = [(("answer", "witness") if route == "prune" else route, name, text) for route, name, text in cases]
    faults = check(cases, plain, server, Settings(use_index="always"), must_vary=False)
    assert not faults, faults


@pytest.mark.long
def test_paths_reports_spellings_and_values(shared, plain, server):
    files = [shared / f"cases/{name}.cypher" for name in ("paths", "reports", "spellings", "values")]
    found = CASE.findall("".join(file.read_text() for file in files))
    assert len(found) >= 54
    cases = [(ROUTES if kind == "same" else ("answer", "witness"), name, text) for kind, name, text in found]
    cases = [case for case in cases if not case[2].startswith("CYPHER 25") or not server.version.startswith("5.")]
    faults = check(cases, plain, server, Settings(use_index="always"), graphs=2, must_vary=False)
    assert not faults, faults


def test_a_delete_leaves_the_same_graph_and_counters(shared, plain, open_wrapper):
    reports = CASE.findall((shared / "cases/reports.cypher").read_text())
    [text] = [text for _, name, text in reports if name == "delete-all-below"]
    ours, chance, deleted = open_wrapper(Settings(use_index="always")), random.Random(0), set()
    for seed in range(2):
        multigraph.load(plain, seed, edges=17)
        for values in (multigraph.parameters(chance) for _ in range(5)):
            expected, found = (outcome(driver, text, values, seconds=60, writes=True) for driver in (plain, ours))
            assert not fault_in(found, expected, expected, Statement(text, writes=True)), (seed, values)
            assert found.report["route"] == "answer", found.report
            deleted.add(expected.counters["nodes_deleted"])
    assert len(deleted) > 1
