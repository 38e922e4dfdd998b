"""Paths on graphs where Neo4j alone would not finish, and the bounds on the search for them."""

import neo4j
import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb import Settings
from rlc_graphdb.engine.answers import tables
from tests import multigraph
from tests.driver.statements import ask, graph_of

ROUTES = "MATCH (:N {key: 0})-[:A*]->(:N {key: $t}) RETURN count(*)"


@pytest.fixture
def ladder(plain):
    """Two parallel relationships from each node to the next, up to 70."""
    multigraph.load_edges(plain, 71, [[key, "A", key + 1] for key in range(70)] * 2)
    return plain


@pytest.fixture
def driver_with(open_wrapper):
    return lambda **settings: open_wrapper(Settings(**settings))


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (ROUTES, [2**60]),
        ("MATCH (s:N {key: 10}) RETURN COUNT { (s)-[:A*]->(:N {key: $t}) }", [2**50]),
        ("MATCH p = (:N {key: 0})-[:A*]->() RETURN max(length(p))", [70]),
        ("MATCH p = (x:L)-[:A*]->(y) WHERE y.name =~ 'n7.' RETURN length(p) AS n ORDER BY n DESC LIMIT 2", [70, 70]),
        ("MATCH p = (:N {key: 0})-[:A*]->(:N {key: $t}) UNWIND relationships(p) AS r RETURN count(DISTINCT r)", [120]),
        ("MATCH (:N {key: 0})-[:A*]->(m)-[r:A]->() RETURN count(DISTINCT r)", [138]),
        ("MATCH p = allShortestPaths((:N {key: 0})-[:A*]->(x)) WHERE x.key IN [$t, 61] RETURN count(p)", [3 * 2**60]),
        ("MATCH p = (x:L)-[:A*2..]->(x) RETURN p", []),
    ],
)
def test_under_the_default_settings(ladder, driver_with, text, expected):
    found, route = ask(driver_with(), neo4j.Query(text, timeout=60), t=60)
    assert (found, route in ("answer", "witness")) == (expected, True)


def test_a_transaction_counts_its_own_writes(ladder, driver_with):
    with driver_with().session() as session, session.begin_transaction(timeout=60) as transaction:
        transaction.run("MATCH (a:N {key: 0}), (b:N {key: 1}) CREATE (a)-[:A]->(b)").consume()
        assert graph_of(transaction.run(ROUTES, t=50)) == ([3 * 2**49], "slice")
        transaction.rollback()


def test_a_count_past_64_bits_goes_to_neo4j(ladder, driver_with):
    driver = driver_with(use_index="always")
    assert ask(driver, ROUTES, t=62) == ([2**62], "answer")
    with pytest.raises(ClientError, match="TimedOut"):
        ask(driver, neo4j.Query(ROUTES, timeout=1), t=63)


def test_past_its_budget_a_search_is_left_to_neo4j(plain, driver_with, monkeypatch):
    """No trail this short uses up the ways into an end, so Neo4j meets the limit soon in any order of its search."""
    multigraph.load_tangle(plain)
    text = """MATCH p = (:N {key: 0})-[:A|B*..9]->(:N {key: 1}) WHERE length(p) > 1
        WITH 1 AS one LIMIT 2000 RETURN count(*)"""
    driver = driver_with(use_index="always")
    monkeypatch.setattr(tables, "MOST_STEPS", 2**21)
    records, summary, _ = driver.execute_query(neo4j.Query(text, timeout=60))
    report = summary.metadata["rlc"]
    assert (records[0][0], report["route"], "too many paths" in report["reason"]) == (2000, "database", True)


@pytest.mark.timeout(60)
def test_a_search_stops_at_the_statements_timeout(plain, driver_with, monkeypatch):
    multigraph.load_tangle(plain)
    monkeypatch.setattr(tables, "MOST_STEPS", 2**62)
    monkeypatch.setattr("rlc_graphdb.engine.budget._MOST_SECONDS", 600)
    with pytest.raises(ClientError, match="TimedOut"):
        ask(driver_with(use_index="always"), neo4j.Query(ROUTES, timeout=1), t=1)


def test_a_large_table_is_refused_where_neo4j_wastes_nothing(ladder, driver_with, monkeypatch):
    monkeypatch.setattr(tables, "_LEAST_WEIGHED_STEPS", 0)
    monkeypatch.setattr("rlc_graphdb.engine.routing.Routing.auto", lambda self, call, *_: self.always(call))
    driver = driver_with(use_mirror=False)
    ladder.execute_query("MATCH (a:N {key: 60}), (b:N {key: 0}) CREATE (a)-[:B]->(b)")
    assert ask(driver, "MATCH p = (:N {key: 64})-[:A*]->() RETURN p")[1] == "database"
    assert ask(driver, "MATCH p = (:N {key: 58})-[:A*]->()-[:B]->() RETURN p")[1] == "witness"


@pytest.mark.parametrize("count", [0, -1, 1.5, None])
def test_a_count_that_is_no_count_gets_neo4js_error(ladder, driver_with, count):
    text = "MATCH p = (:N {key: 66})-[:A*]->() RETURN p SKIP 1 LIMIT $count"

    def outcome(driver):
        try:
            return len(driver.execute_query(text, count=count).records)
        except ClientError as error:
            return error.code

    assert outcome(driver_with(use_index="always")) == outcome(ladder)


def test_a_limit_leaves_out_the_starts_that_it_does_not_come_to(ladder, driver_with, monkeypatch):
    monkeypatch.setattr("rlc_graphdb.engine.answers.encoding.MOST_IDS", 6000)
    text = "UNWIND range(69, 0, -1) AS k MATCH p = (:N {key: k})-[:A*]->() RETURN p LIMIT 20"
    found, route = ask(driver_with(use_index="always"), text)
    assert ([path.start_node["key"] for path in found], route) == ([69] * 2 + [68] * 6 + [67] * 12, "witness")


@pytest.mark.parametrize(
    "text",
    [
        "MATCH p = (:N {key: 3})-[:A*]->(:N {key: 1}) UNWIND nodes(p) AS n RETURN collect(DISTINCT n.key)",
        "MATCH p = (:L)<-[:A*2]-(:N {key: 2}) UNWIND relationships(p) AS r RETURN collect(DISTINCT endNode(r).key)",
        "MATCH (x)-[:A|B*]->(y) WHERE x.weight <> y.weight RETURN count(*)",
        """MATCH (x:N) WHERE x.key IN [5, 6] WITH x ORDER BY x.key MATCH p = (x)-[:C*]-()
        WHERE size([n IN nodes(p) WHERE n.key = 7]) > 2 OR x.key = 6 RETURN x.key LIMIT 1""",
    ],
    ids=["the order of one path", "the same from its far end", "a value that is unequal to itself", "an earlier order"],
)
def test_what_random_graphs_do_not_show(plain, driver_with, text):
    chain = [[3, "A", 2], [2, "A", 4], [4, "A", 0], [0, "A", 1], [2, "B", 2]]
    multigraph.load_edges(plain, 9, [*chain, *[[5, "C", 6]] * 4, *[[6, "C", 7]] * 4, [7, "C", 7]])
    plain.execute_query("MATCH (n:N {key: 2}) SET n.weight = 0.0 / 0.0")
    found, report = multigraph.outcome(driver_with(use_index="always"), text, {})
    assert (found, report["route"] in ("answer", "witness")) == (multigraph.outcome(plain, text, {})[0], True)


def test_many_bounded_pairs_with_ends_outside_the_slice(plain, driver_with):
    multigraph.load_edges(plain, 25, [[10, "A", 11], [10, "A", 12], [12, "A", 13]])
    text = """MATCH (x:N) WHERE x.key IN [10, 12, 11, 14] WITH * MATCH (y) WHERE coalesce(y.name, '') ENDS WITH '1'
        MATCH p = shortestPath((x:L)-[:A*0..2]->(y)) RETURN y.key"""
    assert ask(driver_with(use_index="always", use_mirror=False), text) == ([11], "witness")
