"""The forms that users write take their routes, and give what Neo4j gives."""

from rlc_graphdb import Settings
from tests.golden.rendering import CASE
from tests.routes.checking import check


def test_shapes(shared, plain, server):
    cases = CASE.findall((shared / "cases/shapes.cypher").read_text())
    assert len(cases) == 58
    # The file gives the routes of a mirror, which knows no properties.
    cases = [("answer" if name == "predicate-on-relationships" else route, name, text) for route, name, text in cases]
    faults = check(cases, plain, server, Settings(use_index="always"), must_vary=False)
    assert not faults, faults
