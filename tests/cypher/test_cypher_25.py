"""Statements in the syntax that only Cypher 25 has take their routes, and give what Neo4j gives."""

from pathlib import Path

import pytest
from neo4j.exceptions import CypherSyntaxError

from rlc_graphdb import GraphDatabase, Settings
from tests.golden.rendering import CASE
from tests.routes.checking import check

TEXT = (Path(__file__).parent / "cases/cypher_25.cypher").read_text()
ALWAYS = Settings(use_index="always")


def test_cases(server, plain):
    if server.version.startswith("5."):
        pytest.skip("this server has no Cypher 25")
    cases = [(route, name, f"CYPHER 25 {text}") for route, name, text in CASE.findall(TEXT)]
    assert len(cases) == TEXT.count(";\n")
    faults = check(cases, plain, server, ALWAYS)
    assert not faults, faults


@pytest.mark.parametrize("name", ["for", "is-not", "interpolated-pin", "group-merges-rows"])
def test_cypher_5_refuses_them_in_its_own_words(server, plain, name):
    (text,) = (text for _, each, text in CASE.findall(TEXT) if each == name)
    messages = []
    with GraphDatabase.driver(server.uri, auth=server.auth, rlc=ALWAYS) as ours:
        for driver in plain, ours:
            with pytest.raises(CypherSyntaxError) as refusal:
                driver.execute_query(f"CYPHER 5 {text}", s=0, keys=[0])
            messages.append(refusal.value.message)
    assert messages[0] == messages[1]
