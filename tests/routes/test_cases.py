"""Each golden case takes its route, and gives what Neo4j gives."""

import pytest

from rlc_graphdb import Settings
from tests.golden.rendering import FILES, cases_in
from tests.routes.checking import check


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_cases(file, plain, server):
    cases = cases_in(file)
    assert len(cases) == file.read_text().count(";\n")
    # With no memory for a mirror, what can be reworded is.
    settings = Settings(use_index="always", **({"memory_budget": 1} if file.stem.startswith("reword") else {}))
    faults = check(cases, plain, server, settings)
    assert not faults, faults
