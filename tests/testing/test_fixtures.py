import pytest


@pytest.mark.parametrize("attempt", [1, 2])
def test_each_test_gets_an_empty_database(plain, attempt):
    assert plain.execute_query("MATCH (n) RETURN n").records == []
    assert plain.execute_query("SHOW INDEXES YIELD type WHERE type <> 'LOOKUP'").records == []
    plain.execute_query("CREATE CONSTRAINT `odd name` FOR (n:A) REQUIRE n.id IS UNIQUE")
    plain.execute_query("CREATE INDEX FOR (n:A) ON n.other")
    plain.execute_query("CREATE (:A {id: 1})-[:R]->(:A {id: 2})")
