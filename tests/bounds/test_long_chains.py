"""Long chains and large bounds have Neo4j's results."""

import neo4j
import pytest

from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.testing.emptying import empty
from tests.driver.statements import read

LAST = 19_999
PATH = f"MATCH p = (:C {{key: 0}})-[:NEXT*]->(:C {{key: {LAST}}}) RETURN "
PAIRS = f"""UNWIND range(0, 1999) AS i MATCH (a:C {{key: i}}), (b:C {{key: CASE i % 2 WHEN 0 THEN {LAST} ELSE 0 END}})
    WHERE EXISTS {{ (a)-[:NEXT*1..1000000]->(b) }} RETURN count(*)"""


@pytest.fixture(scope="module")
def loaded(server):
    with neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as driver:
        empty(driver)
        driver.execute_query("CREATE CONSTRAINT FOR (n:C) REQUIRE n.key IS UNIQUE")
        driver.execute_query(f"UNWIND range(0, {LAST}) AS key CREATE (:C {{key: key}})")
        driver.execute_query("MATCH (a:C) MATCH (b:C {key: a.key + 1}) CREATE (a)-[:NEXT {w: 2}]->(b)")
    return server


@pytest.mark.parametrize("use_mirror", [True, False])
def test_a_long_chain_is_answered_within_the_timeout(loaded, use_mirror):
    cases = {
        "MATCH (:C {key: 0})-[:NEXT*1..18000]->(x) RETURN count(*)": ([18_000], "answer"),
        "MATCH (:C {key: 0})-[:NEXT*1000000..]->(x) RETURN count(DISTINCT x)": ([0], "answer"),
        "MATCH (:C {key: 0})-[:NEXT*]->(x) WHERE x.key IN $keys RETURN count(DISTINCT x)": ([9999], "answer"),
        PAIRS: ([1000], "answer"),
        PATH + "reduce(s = 0, r IN relationships(p) | s + r.w)": ([2 * LAST], "witness"),
        # Neo4j could not be stopped while it rebuilt this path, and finds it sooner by itself.
        PATH.replace(str(LAST), "4000") + "[p][0] IS NULL": ([False], "database"),
    }
    settings = Settings(use_index="always", use_mirror=use_mirror, memory_budget="200MB")
    with GraphDatabase.driver(loaded.uri, auth=loaded.auth, rlc=settings) as driver, driver.session() as session:
        keys = list(range(0, 100_000, 2))
        assert {text: read(session.run(neo4j.Query(text, timeout=60), keys=keys)) for text in cases} == cases
