"""Each case in `cases/` takes its route, and gives what Neo4j gives. Each file is named after its rule."""

from pathlib import Path

import pytest

from rlc_graphdb import Settings
from tests.routes.checking import CASE, check

FILES = sorted(Path(__file__).with_name("cases").glob("*.cypher"))


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_cases(file, plain, server):
    cases = CASE.findall(file.read_text())
    assert len(cases) == file.read_text().count(";\n")
    # With no memory for a mirror, what can be reworded is.
    settings = Settings(use_index="always", **({"memory_budget": 1} if file.stem.startswith("reword") else {}))
    faults = check(cases, plain, server, settings)
    assert not faults, faults
