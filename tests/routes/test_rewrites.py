"""How the engine chooses among the ways to rewrite a statement."""

import logging
import time

import pytest

from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.driver.user_session import UserSession
from tests import multigraph
from tests.driver.statements import PAIR, PRUNED, TARGETS, ask


@pytest.fixture
def line(plain):
    """0 -A-> 1 -B-> 2 and so on up to 100, and 101 to 199 alone."""
    multigraph.load_edges(plain, 200, [[key, "AB"[key % 2], key + 1] for key in range(100)])
    return plain


@pytest.fixture
def always(line, server):
    with GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="always")) as driver:
        yield driver


@pytest.fixture
def sent(monkeypatch):
    """The texts that reach the user's session."""
    texts, start = [], UserSession.start
    monkeypatch.setattr(UserSession, "start", lambda *each: texts.append(each[1]) or start(*each))
    return texts


def test_pinned_ends_take_one_round_trip_and_a_wrong_guess_does_no_harm(always, line, sent):
    for _ in range(200):
        sent.clear()
        assert ask(always, PAIR, s=0, t=50) == ([True], "answer")
        if len(sent) == 1:
            break
        time.sleep(0.01)
    sent.clear()
    assert [ask(always, PAIR, s=0, t=t) for t in (4, 5)] == [([True], "answer"), ([False], "answer")]
    assert len(sent) == 2
    assert ask(always, PAIR, s=0.0, t=4) == ([True], "answer")
    line.execute_query("MATCH (a:N {key: 4}), (b:N {key: 5}) SET a.key = 5, b.key = 4")
    assert [ask(always, PAIR, s=0, t=t) for t in (4, 5)] == [([False], "answer"), ([True], "answer")]


@pytest.mark.parametrize(
    "text",
    [
        "MATCH (t:N {key: 8}), (x:N) WHERE x.flag AND %s RETURN count(x)",
        "MATCH (t:N {key: 8}), (x:N) WHERE x.flag WITH t, x WHERE %s RETURN count(x)",
        "MATCH (t:N {key: 8}) OPTIONAL MATCH (x:N) WHERE x.flag AND %s RETURN count(x)",
        "MATCH (t:N {key: 8}) RETURN COUNT { (x:N) WHERE x.flag AND %s }",
    ],
)
def test_neo4j_searches_for_no_row_that_another_condition_drops(always, monkeypatch, text):
    monkeypatch.setattr(
        "rlc_rewriter.emit.guards.pair_search", lambda *_: ["EXISTS { UNWIND [$zero] AS z WITH z WHERE 1 / z = 1 }"]
    )
    assert ask(always, text % "(x)-[:A|B*]->(t)", zero=0) == ([2], "answer")


def test_past_the_bound_on_pairs_one_side_is_probed(always):
    text = "MATCH (a:N), (b:N) WHERE EXISTS { (a)(()-[:A]->()-[:B]->())+(b) } RETURN count(*)"
    records, summary, _ = always.execute_query(text)
    assert records[0][0] == 50 * 51 // 2
    assert ".sets[" in summary.metadata["rlc"]["rewritten"]


def test_one_call_past_a_bound_does_not_change_the_next(always):
    text = """MATCH (a:N), (b:N) WHERE a.key < $most AND b.key < $most AND EXISTS { (a)(()-[:A]->()-[:B]->())+(b) }
        RETURN count(*)"""
    rewritten = [always.execute_query(text, most=most).summary.metadata["rlc"]["rewritten"] for most in (3, 200, 3)]
    assert [".sets[" in each for each in rewritten] == [False, True, False]


def test_past_the_bound_on_ids_neo4j_does_the_work(always, monkeypatch):
    monkeypatch.setattr("rlc_graphdb.engine.answers.encoding.MOST_IDS", 10)
    assert ask(always, TARGETS, s=0) == (list(range(2, 101, 2)), "database")


@pytest.mark.parametrize(
    ("text", "few_will_do"),
    [
        ("MATCH (:N {key: 0})-[:A|B*]->(x) RETURN DISTINCT x.key LIMIT $n", True),
        ("MATCH (s:N {key: 0})-[:A|B*]-(x) WITH DISTINCT s, x LIMIT 3 RETURN x.key - s.key", True),
        ("MATCH p = SHORTEST 1 (:N {key: 0})-[:A|B]->+(x) RETURN last(nodes(p)).key LIMIT 3", True),
        ("MATCH (:N {key: 0})-[:A|B*]->(x) RETURN DISTINCT x.key / 50 * 50 + 1 LIMIT 3", False),
    ],
)
def test_a_limit_gets_few_ends_unless_they_fall_short(always, monkeypatch, text, few_will_do):
    cuts, start = [], UserSession.start
    monkeypatch.setattr(UserSession, "start", lambda *each: cuts.append("'cut'" in str(each[2])) or start(*each))
    keys, route = ask(always, text, n=3)
    assert (len(set(keys)), cuts.count(True), cuts[-1]) == (3, 1, few_will_do)
    assert route in ("answer", "witness")


def test_trails_that_are_undecided_are_left_to_neo4j(always, plain, monkeypatch):
    monkeypatch.setattr("rlc_graphdb.index.trails._MOST_BRANCHES", 0)
    multigraph.load_edges(plain, 6, [[0, "A", 1], [1, "A", 2], [2, "A", 0], [3, "A", 4]])
    text = "MATCH (s:N) WHERE EXISTS { (s)-[:A*]-(s) } RETURN s.key ORDER BY s.key"
    assert ask(always, text) == ([0, 1, 2], "answer")
    text = "MATCH (:N {key: $s})-[:A*]-(x) RETURN DISTINCT x.key ORDER BY x.key"
    assert [ask(always, text, s=s) for s in (0, 3)] == [([0, 1, 2], "answer"), ([4], "answer")]


def test_the_reason_says_what_to_change_and_is_logged(always, caplog):
    with caplog.at_level(logging.DEBUG, "rlc_graphdb"):
        report = always.execute_query(f"EXPLAIN {PRUNED}", s=0, t=4).summary.metadata["rlc"]
    assert (report["route"], report["expressions"]) == ("prune", ["A+/B+"])
    assert report["reason"].endswith("read the path instead")
    assert report["reason"] in caplog.text


def test_profile(always):
    records, summary, _ = always.execute_query(f"PROFILE {PAIR}", s=0, t=4)
    assert (records[0][0], summary.metadata["rlc"]["route"]) == (True, "answer")
    assert summary.profile["operatorType"].startswith("ProduceResults")


def test_a_statement_of_a_megabyte_passes_through(always):
    assert ask(always, f"{PAIR} /* {'x' * 2**20} */", s=0, t=4) == ([True], "database")


def test_cypher_25_modes(always, line, server):
    if server.version.startswith("5."):
        pytest.skip("Neo4j 5.26 has no Cypher 25")
    text = "CYPHER 25 MATCH %s (:N {key: 0})-[:A]-{1,4}(x) RETURN DISTINCT x.key ORDER BY x.key"
    assert ask(always, text % "REPEATABLE ELEMENTS") == ([0, 1], "answer")
    assert ask(always, text % "DIFFERENT RELATIONSHIPS") == ([1], "answer")
    assert ask(always, text % "ACYCLIC") == ([1], "witness")
    assert ask(always, text.replace("{1,", "{0,") % "ACYCLIC")[1] == "database"


@pytest.mark.timeout(60)
def test_a_wrong_guess_never_has_neo4j_list_paths(always, plain, sent):
    multigraph.load_tangle(plain)
    while len(sent) != 1:
        sent.clear()
        assert ask(always, TARGETS, s=0) == (list(range(12)), "answer")
    plain.execute_query("MATCH (a:N {key: 0}), (b:N {key: 1}) SET a.key = 1, b.key = 0")
    assert ask(always, TARGETS, s=0) == (list(range(12)), "answer")


def test_a_statement_whose_shortest_path_function_may_fail_is_sent_as_it_came(always, line):
    """Neo4j's plan for this one never comes to the pair of one node twice."""
    text = """MATCH r = allShortestPaths((a)<-[:A*]-(q:N {key: 150})) MATCH (q)-[:B*1..3]-(a), (q)-[:A]->(p)
        RETURN DISTINCT q, a, p"""
    found, report = multigraph.outcome(always, text, {}, roll_back=True)
    assert (found, report["route"]) == (multigraph.outcome(line, text, {})[0], "database")


def test_a_probe_that_neo4j_may_refuse_does_no_harm(always):
    """Neo4j 5.26 takes no SHORTEST in a clause that has shortestPath()."""
    text = """MATCH shortestPath((:N {key: 0})-[:A|B*]->(x:N)) WHERE x.key IN $keys AND (x)-[:A|B*]->({key: 9})
        MATCH (x)-[:A|B*]->(y:N {key: 9}) RETURN DISTINCT x.key"""
    records, summary, _ = always.execute_query(text, keys=[4, 12])
    assert [record[0] for record in records] == [4]
    assert summary.metadata["rlc"]["route"] == "answer" or "fails its check" in summary.metadata["rlc"]["reason"]


@pytest.mark.parametrize(("end", "route"), [(150, "database"), (4, "witness")])
def test_all_shortest_paths_from_a_node_to_itself_are_left_to_neo4j(always, line, end, route):
    """With both ends bound ahead of it, Neo4j's undirected search misses a loop."""
    line.execute_query("MATCH (n:N {key: 150}) CREATE (n)-[:A {w: 6}]->(n)")
    text = """MATCH (s:N {key: 150}) UNWIND $keys AS b MATCH (c:N {key: b})
        MATCH ALL SHORTEST (s)-[r:A WHERE r.w >= c.key % 4]-+(:N {key: b}) RETURN DISTINCT s, c, b, r"""
    found, report = multigraph.outcome(always, text, {"keys": [end]})
    assert (found, report["route"]) == (multigraph.outcome(line, text, {"keys": [end]})[0], route)
