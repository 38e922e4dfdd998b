import pytest

from tests.driver.statements import TARGETS, ask


@pytest.mark.parametrize("attempt", [1, 2])
def test_each_test_gets_an_empty_database(plain, attempt):
    assert plain.execute_query("MATCH (n) RETURN n").records == []
    assert plain.execute_query("SHOW INDEXES YIELD type WHERE type <> 'LOOKUP'").records == []
    plain.execute_query("CREATE CONSTRAINT `odd name` FOR (n:A) REQUIRE n.id IS UNIQUE")
    plain.execute_query("CREATE INDEX FOR (n:A) ON n.other")
    plain.execute_query("CREATE (:A {id: 1})-[:R]->(:A {id: 2})")


@pytest.fixture
def rlc_neo4j(server):
    return server


@pytest.mark.parametrize("attempt", [1, 2])
def test_a_users_fixture_gives_a_wrapped_driver_on_an_empty_database(server, rlc_driver, attempt):
    rlc_driver.execute_query("CREATE (:N {key: 0})-[:A]->()-[:B]->(:N {key: 1})")
    assert ask(rlc_driver, TARGETS.replace("DISTINCT x.key AS key ORDER BY key", "count(DISTINCT x)"), s=0) == (
        [1],
        "answer",
    )
