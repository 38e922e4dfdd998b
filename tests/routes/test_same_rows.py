"""Statements whose rewrite could give other rows than Neo4j does, though random ones seldom show it."""

import neo4j
import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb import GraphDatabase, Settings
from rlc_graphdb.engine.slices import SliceSource
from rlc_rewriter.overflow import may_overflow
from rlc_rewriter.plan import best_choice
from rlc_rewriter.planner import WALKS_MARK, plan_statement
from rlc_rewriter.questions import STRICT, Grouping
from tests import multigraph
from tests.driver.statements import ask

FORK = [[0, "A", 1, 1], [1, "A", 2, 1], [0, "A", 2, 1]]
LADDER = [[key, "A", key + 1] for key in range(62)] * 2


@pytest.fixture
def ours(server):
    with GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="always", use_mirror=False)) as ours:
        yield ours


@pytest.fixture
def cypher_25(server):
    if server.version.startswith("5."):
        pytest.skip("this Neo4j has no Cypher 25")


def assert_same(ours, plain, text, route, **values):
    found, report = multigraph.outcome(ours, text, values)
    assert (found, report["route"]) == (multigraph.outcome(plain, text, values)[0], route), text


def questions_of(text):
    return [lookup.question for rewrite in best_choice(plan_statement(text).sites) for lookup in rewrite.lookups]


@pytest.mark.usefixtures("cypher_25")
def test_a_slice_keeps_the_match_mode(plain, ours):
    multigraph.load_edges(plain, 2, FORK[:1])
    pattern = "(s:N {key: 0})((a)-[r:A]->(b)<-[q:A]-(c) WHERE r.w = q.w){1,3}(t)"
    assert_same(ours, plain, f"CYPHER 25 MATCH REPEATABLE ELEMENTS {pattern} RETURN DISTINCT t.key", "answer")


@pytest.mark.usefixtures("cypher_25")
def test_branches_after_next(plain, ours):
    multigraph.load_edges(plain, 4, FORK)
    match = "MATCH (s)-[:A]->+(t)"
    for route, step in [
        ("database", f"{match} RETURN count(*) AS c UNION ALL RETURN 0 AS c"),
        ("database", f"{match} RETURN t.key AS c ORDER BY c LIMIT 1 UNION ALL RETURN 9 AS c"),
        ("database", f"{{ RETURN count(*) AS c UNION ALL {match} RETURN t.key AS c }}"),
        ("answer", f"{match} RETURN t.key AS c UNION ALL RETURN 9 AS c"),
        ("answer", f"WHEN s.key < 2 THEN {match} RETURN count(*) AS c ELSE RETURN 9 AS c"),
        ("answer", f"{match} RETURN t NEXT RETURN count(*) AS c UNION ALL RETURN 0 AS c"),
    ]:
        assert_same(ours, plain, f"CYPHER 25 MATCH (s:N) RETURN s NEXT {step}", route)


def test_a_sum_of_large_integers_is_exact_where_it_fits(plain, ours):
    multigraph.load_edges(plain, 3, [[0, "A", 1], [0, "A", 2]] * 2)
    text = "MATCH (:N {key: 0})-[:A*]->(x) RETURN sum($values[x.key - 1])"
    for values, expected in [
        ([-(2**62), 0], -(2**63)),
        ([2**62 + 1, -(2**62)], 2),
        ([2**63 - 1, -(2**62)], 2**63 - 2),
        ([-(2**63), 2**63 - 1], -2),
        ([2**62, 0], 2.0**63),
        ([-(2**62), -1], -(2.0**63)),
        ([1, 0.5], 3.0),
        ([None, -7], -14),
        ([None, None], 0),
        ([neo4j.time.Duration(days=1), None], neo4j.time.Duration(days=2)),
    ]:
        assert repr(ask(ours, text, values=values)) == repr(([expected], "answer")), values


@pytest.mark.parametrize("count", ["count(*)", "count(t)"])
def test_a_count_is_never_a_float(plain, ours, count):
    multigraph.load_edges(plain, 63, LADDER)
    text = f"MATCH (:N {{key: 0}})-[:A*]->(t:N {{key: 62}}) UNWIND $copies AS copy RETURN {count}"
    assert repr(ask(ours, text, copies=[1])) == repr(([2**62], "answer"))
    with pytest.raises(ClientError, match="TimedOut"):
        ask(ours, neo4j.Query(text, timeout=0.5), copies=[1, 2, 3])


@pytest.mark.parametrize(
    ("text", "is_safe"),
    [
        ("MATCH (s:N {key: 0}) MATCH (s)-[:A*]->(:N {key: 1}) RETURN count(*)", True),
        ("UNWIND [0, 0] AS k MATCH (s:N {key: k}) RETURN COUNT { (s)-[:A*]->(:N {key: 1}) }", True),
        ("UNWIND [0, 0] AS k MATCH (:N {key: k})-[:A*]->(:N {key: 1}) RETURN count(*)", False),
        ("MATCH (:N {key: 0})-[:A*]->(:N {key: 1}) UNWIND [1, 2] AS copy RETURN count(*)", False),
        ("MATCH (:N {key: 0})-[:A*]->(:N {key: 1}), (other) RETURN count(*)", False),
    ],
)
def test_an_overflow_can_be_foreseen(text, is_safe):
    (question,) = questions_of(text)

    def answer(count):
        rows = [[count]]
        for _ in range(question.keys):
            rows = {"id": rows}
        return question, {"rows": rows}

    assert not may_overflow([answer(2**30)])
    assert may_overflow([answer(2**62)]) == may_overflow([answer(2**16)] * 2) == (not is_safe)


@pytest.mark.parametrize("pattern", ["SHORTEST 4294967297 (s)-[:A]->+(t)", "(s)-[:A*1..4294967297]->(t)"])
def test_a_number_past_32_bits_is_left_to_neo4j(plain, ours, pattern):
    multigraph.load_edges(plain, 3, FORK)
    assert_same(ours, plain, f"MATCH (s:N {{key: 0}}) MATCH {pattern} RETURN count(*)", "database")


@pytest.mark.usefixtures("cypher_25")
def test_a_selectors_parameter_past_32_bits_is_left_to_neo4j(plain, ours):
    multigraph.load_edges(plain, 3, FORK)
    text = "CYPHER 25 MATCH SHORTEST $k (:N {key: 0})-[:A]->+(t) RETURN count(*)"
    assert_same(ours, plain, text, "witness", k=2**31 - 1)
    assert_same(ours, plain, text, "database", k=2**32 + 1)


@pytest.mark.parametrize(
    "text",
    [
        "MATCH p = (:N {key: 0})-[:A*]->(:N {key: 2}) RETURN p",
        "MATCH p = (:N {key: 0})-[:A*]->(:N {key: 2}) RETURN [r IN relationships(p) | r.w]",
        "MATCH p = (:N {key: 0})-[:A*]->(:N {key: 2}) UNWIND relationships(p) AS r RETURN DISTINCT r.w",
        "MATCH p = (:N {key: 0})-[:A*]->(:N {key: 2}) UNWIND nodes(p) AS n RETURN DISTINCT n.key",
        "MATCH (:N {key: 0})-[:A*]->(x:N) WHERE x.key > 0 RETURN DISTINCT x.key",
        "MATCH (:N {key: 0})-[:A*]->(x:N) RETURN x.key, count(*)",
        "MATCH (s:N {key: 0}) MATCH (s)-[r:A WHERE r.w > s.key]->+(x) RETURN DISTINCT x.key",
    ],
)
def test_a_strict_answer_notices_an_id_that_has_gone(plain, ours, monkeypatch, text):
    multigraph.load_edges(plain, 4, FORK[:2])
    answer = SliceSource.answer

    def answer_and_replace_a_node(*arguments):
        found = yield from answer(*arguments)
        plain.execute_query(
            """MATCH (s:N {key: 0}), (old:N {key: 1}), (t:N {key: 2}), (new:N {key: 3})
            DETACH DELETE old CREATE (s)-[:A {w: 2}]->(new)-[:A {w: 3}]->(t)"""
        )
        answers.append(found)
        return found | {STRICT: 0}

    answers = []
    monkeypatch.setattr(SliceSource, "answer", answer_and_replace_a_node)
    found, _ = multigraph.outcome(ours, text, {})
    assert answers
    assert found == multigraph.outcome(plain, text, {})[0]


@pytest.mark.parametrize(
    ("returned", "is_rebuilt"),
    [("reduce(s = 0, r IN relationships(p) | s + r.w)", False), ("nodes(p), length(p)", False), ("p, nodes(p)", True)],
)
def test_a_path_is_rebuilt_only_where_its_parts_will_not_do(returned, is_rebuilt):
    text = f"MATCH p = (:N {{key: 0}})-[:A*]->(:N {{key: 1}}) RETURN {returned}"
    plan, (question,) = plan_statement(text), questions_of(text)
    assert question.rebuilds_paths == ("*0..]" in plan.rewritten(best_choice(plan.sites)).text) == is_rebuilt


@pytest.mark.parametrize(("condition", "is_served"), [("length(p) <= 1", False), ("all(r IN rs WHERE r.w > 1)", True)])
def test_a_subquery_that_may_need_an_exhaustive_search_is_left_to_neo4j(condition, is_served):
    search = f"MATCH p = shortestPath((s)-[rs:A*]->(t)) WHERE {condition}"
    assert bool(questions_of(f"MATCH (s:N {{key: 0}}), (t:N {{key: 2}}) RETURN COUNT {{ {search} }}")) == is_served


@pytest.mark.parametrize(("order", "is_merged"), [("ORDER BY s.key", False), ("", True)])
def test_starts_that_are_ordered_before_next_are_not_merged(order, is_merged):
    (question,) = questions_of(f"CYPHER 25 MATCH (s:L) RETURN s {order} NEXT MATCH (s)-[:A*]->(t) RETURN DISTINCT t")
    assert (question.grouping is Grouping.UNION) == is_merged


@pytest.mark.parametrize(("second", "is_served"), [("A", False), ("B", True)])
def test_a_translated_walk_has_no_round_whose_steps_may_be_one_relationship(second, is_served):
    pattern = f"(s:N {{key: 0}})(()-[r:A]->()<-[q:{second}]-() WHERE r.w = q.w){{1,3}}(t)"
    assert bool(plan_statement(f"MATCH{WALKS_MARK} {pattern} RETURN DISTINCT t", marked=True).sites) == is_served
