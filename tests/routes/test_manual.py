"""The examples in the manual's table take their routes, and give what Neo4j gives."""

import re
from pathlib import Path

from rlc_graphdb import Settings
from tests.routes.checking import check

MANUAL = Path(__file__).parents[2] / "docs/routes.md"


def test_examples(plain, server):
    table = MANUAL.read_text().partition("| route | statement | example |\n|---|---|---|\n")[2].partition("\n\n")[0]
    rows = [re.fullmatch(r"\| `(\w+)` \| (.+) \| `(.+)` \|", line).groups() for line in table.splitlines()]
    cases = [(route, name, text.replace("\\|", "|")) for route, name, text in rows]
    assert {route for route, _, _ in cases} == {"answer", "witness", "prune", "database"}
    faults = check(cases, plain, server, Settings(use_index="always"))
    assert not faults, faults
