"""The forms that users write take their routes, and give what Neo4j gives."""

from rlc_graphdb import Settings
from rlc_rewriter.plan import ROUTES
from tests.golden.rendering import CASE
from tests.routes.checking import check


def test_shapes(shared, plain, server):
    cases = CASE.findall((shared / "cases/shapes.cypher").read_text())
    assert len(cases) == 58
    cases = [(("answer", "witness") if route == "prune" else route, name, text) for route, name, text in cases]
    faults = check(cases, plain, server, Settings(use_index="always"), must_vary=False)
    assert not faults, faults


def test_paths_and_reports(shared, plain, server):
    found = CASE.findall("".join((shared / f"cases/{name}.cypher").read_text() for name in ("paths", "reports")))
    assert len(found) >= 24
    cases = [(ROUTES if kind == "same" else ("answer", "witness"), name, text) for kind, name, text in found]
    faults = check(cases, plain, server, Settings(use_index="always"), graphs=2, must_vary=False)
    assert not faults, faults
