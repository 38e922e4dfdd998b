"""A slice raises no error of its own, and past a limit the statement is sent as it came."""

import neo4j
import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb import status
from rlc_graphdb.server.reads import Explained, ReadBookmark
from rlc_rewriter.emit.slices import SliceStatements
from rlc_rewriter.plan import best_choice
from rlc_rewriter.planner import plan_statement
from tests import multigraph
from tests.driver.statements import TARGETS, ask, graph_of
from tests.freshness.steps import until

DIVIDING = TARGETS.replace("[:B]", "[b:B WHERE 10 / b.w > 0]")


def reason_for(driver, text, **values):
    records, summary, _ = driver.execute_query(text, values)
    assert ([record[0] for record in records], summary.metadata["rlc"]["route"]) == ([2, 4], "database")
    return summary.metadata["rlc"]["reason"]


@pytest.mark.parametrize("text", [TARGETS, "MATCH (:N {key: $s})-[:A]-{2,9}(x) RETURN DISTINCT x"])
def test_neo4j_finds_the_part_without_listing_paths(plain, text):
    plan = plan_statement(text)
    (lookup,) = best_choice(plan.sites)[0].lookups
    statements = SliceStatements(plan, lookup, False)
    for search in statements.search, statements.search_after(plan.probe((), lookup), 0):
        summary = plain.execute_query(f"EXPLAIN {search}", {statements.parameter: {}, "s": 0}).summary
        operators = Explained.of((), summary.plan).operators
        assert any(name.startswith("VarLengthExpand(Pruning,BFS") for name in operators)
        assert not any(name.startswith("AllNodesScan") for name in operators)


def test_a_filter_that_raises_where_the_original_never_comes(connect, chain):
    """No walk takes B first, but Neo4j's search for the slice does."""
    multigraph.load_edges(chain, 6, [[0, "A", 1, 1], [1, "B", 2, 1], [0, "B", 5, 0], [3, "A", 0, 1]])
    ours = connect()
    assert ask(ours, DIVIDING, s=0)[0] == [2]
    with ours.session() as session, session.begin_transaction() as transaction:
        transaction.run("CREATE (:Kept)")
        result = transaction.run(DIVIDING, s=0)
        assert result.value() == [2]
        assert "could raise an error" in result.consume().metadata["rlc"]["reason"]
    assert ask(ours, "MATCH (n:Kept) RETURN count(n)")[0] == [1]
    with pytest.raises(ClientError, match="by zero"):
        ask(ours, DIVIDING, s=3)
    chain.execute_query("MATCH ()-[b:B {w: 0}]->() SET b.w = 1")
    assert ask(ours, DIVIDING, graph_of, s=3) == ([5], "slice")


def test_a_graph_past_the_budget_has_slices_that_fit_and_others_that_do_not(connect, chain, caplog):
    star = "MATCH (s:N {key: 5}) UNWIND range(1, 20000) AS n CREATE (s)-[:A]->()"
    chain.execute_query(star)
    ours = connect(memory_budget="200KB")
    assert [ask(ours, TARGETS, graph_of, s=0) for _ in range(3)] == [([2, 4], "slice")] * 3
    assert (status(ours), caplog.text.count("memory_budget")) == ([], 1)
    chain.execute_query("MATCH (a:N {key: 4}), (b:N {key: 5}) MATCH (b)-[r]->(x) CREATE (a)-[:A]->(x)")
    assert "larger than memory_budget" in reason_for(ours, TARGETS, s=0)


def test_a_node_with_more_edges_than_one_reply_may_have(connect, chain, monkeypatch):
    chain.execute_query("MATCH (s:N {key: 4}) UNWIND range(1, 40) AS n CREATE (s)-[:A]->()")
    monkeypatch.setattr("rlc_graphdb.engine.slices._MOST_PAGE_EDGES", 5)
    assert "too many relationships" in reason_for(connect(use_mirror=False), TARGETS, s=0)


def test_an_id_that_does_not_fit_beside_its_place(connect, chain, monkeypatch):
    highest = chain.execute_query("MATCH (n:N) WHERE 0 < n.key < 5 RETURN max(id(n))").records[0][0]
    for module in "rlc_graphdb.engine.slices", "rlc_rewriter.emit.slices":
        monkeypatch.setattr(f"{module}.TOO_HIGH", highest - 1)
    assert "id is too high" in reason_for(connect(use_mirror=False), TARGETS, s=0)


def test_a_slice_stops_at_its_deadline(connect, monkeypatch):
    ours = connect(use_mirror=False)
    assert ask(ours, TARGETS, s=0) == ([2, 4], "answer")
    monkeypatch.setattr("rlc_graphdb.engine.budget._PART", 0)
    assert "takes too long" in reason_for(ours, neo4j.Query(TARGETS, timeout=30), s=0)


@pytest.mark.parametrize("use_mirror", [True, False])
def test_explain_names_the_graph(connect, use_mirror):
    ours = connect(use_mirror=use_mirror)
    assert ask(ours, TARGETS, s=0) == ([2, 4], "answer")
    assert ask(ours, f"EXPLAIN {TARGETS}", graph_of, s=0) == ([], "mirror" if use_mirror else "slice")


def test_no_mirror_is_exported_that_writes_would_overtake(connect, chain, monkeypatch):
    multigraph.load_tangle(chain)
    checks, read_bookmark = [], ReadBookmark.run

    def write_first(*arguments):
        checks.append(chain.execute_query("CREATE (:Visit)"))
        return read_bookmark(*arguments)

    monkeypatch.setattr(ReadBookmark, "run", write_first)
    ours = connect(use_index="auto")
    while len(checks) < 6:
        assert ask(ours, TARGETS, graph_of, s=0) == (multigraph.TANGLE, "slice")
    assert not status(ours)


def test_a_statement_that_recurs_on_a_quiet_database_comes_to_a_mirror(connect, chain):
    multigraph.load_tangle(chain)
    ours = connect(use_index="auto")
    assert ask(ours, TARGETS, graph_of, s=0) == (multigraph.TANGLE, "slice")
    assert not status(ours)
    until(lambda: ask(ours, TARGETS, graph_of, s=0) == (multigraph.TANGLE, "mirror"))
