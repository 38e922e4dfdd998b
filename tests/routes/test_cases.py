"""Each golden case takes its route, and gives what Neo4j gives."""

import pytest

from rlc_graphdb import Settings
from tests.differential.comparison import INDEX_ROUTES
from tests.golden.rendering import FILES, cases_in
from tests.routes.checking import check
from tests.slices.paging import tiny_pages


# Neo4j takes minutes to plan them all.
@pytest.mark.parametrize("part", ["a quarter", pytest.param("the rest", marks=pytest.mark.long)])
@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_cases(file, part, plain, server):
    cases = cases_in(file)
    assert len(cases) == file.read_text().count(";\n")
    # With no memory for a mirror, what can be reworded is.
    settings = Settings(use_index="always", **({"memory_budget": 1} if file.stem.startswith("reword") else {}))
    cases = [case for at, case in enumerate(cases) if (at % 4 == 0) == (part == "a quarter")]
    faults = check(cases, plain, server, settings)
    assert not faults, faults


@pytest.mark.long
def test_the_same_on_slices(plain, server):
    cases = [
        case._replace(name=f"{file.stem} {case.name}")
        for file in FILES
        for case in cases_in(file)
        if case.route in INDEX_ROUTES
    ]
    with tiny_pages():
        faults = check(cases, plain, server, Settings(use_index="always", use_mirror=False), graphs=1, must_vary=False)
    assert not faults, faults
