"""What needs a hand inside the engine, and so is tried on the blocking wrapper alone."""

import threading
import time

import neo4j
import pytest
from neo4j.exceptions import ClientError, TransactionError, TransientError

from rlc_graphdb import Settings, status
from rlc_graphdb.engine import policy
from rlc_graphdb.engine.answers import Answer
from rlc_graphdb.engine.execution import Execution
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.server.reads import Explain
from tests.driver.statements import PAIR, PRUNED, TARGETS, ask, graph_of, read
from tests.driver.test_async import running
from tests.freshness.steps import until
from tests.multigraph import TANGLE


@pytest.fixture
def driver_with(open_wrapper, wire, tangle):
    return lambda **settings: open_wrapper(Settings(**settings), wire.uri)


def test_a_small_slice_takes_two_round_trips_and_leaves_a_bookmark(driver_with, wire):
    ours = driver_with(use_index="always", use_mirror=False)
    ask(ours, TARGETS, s=0)
    until(lambda: ours.rlc_engine._server_timeout._seconds)
    wire.take()
    with ours.session() as session:
        assert graph_of(session.run(TARGETS, s=0)) == (TANGLE, "slice")
        assert session.last_bookmarks()
    sent = [[kind for kind, _ in burst if kind != m.TELEMETRY] for burst in wire.bursts]
    assert sent == [[m.BEGIN, m.RUN, m.PULL], [m.RUN, m.PULL, m.COMMIT]]


def test_a_slice_that_was_read_beside_neo4j_holds_its_ids_while_the_rows_stream(driver_with, tangle, monkeypatch):
    def holders():
        return tangle.execute_query("SHOW TRANSACTIONS YIELD metaData WHERE metaData.rlc = 'slice'").records

    text = "MATCH (:N {key: 0})(()-[:A]->()-[:B]->())+(x) WITH DISTINCT x ORDER BY x.key UNWIND $all AS i RETURN i"
    # So large an answer is not expected to fit one batch.
    monkeypatch.setattr("rlc_graphdb.engine.execution.is_large", bool)
    with driver_with(use_mirror=False).session(fetch_size=2) as session:
        result = session.run(text, all=list(range(50)))
        assert len(holders()) == 1
        assert len(result.value()) == 50 * len(TANGLE)
    until(lambda: not holders())


def test_a_rewrite_that_fails_leaves_the_first_statements_transaction_whole(driver_with, tangle, wire, monkeypatch):
    """The statement is then sent again, and by that time it has become quick."""
    speculate = Execution._speculate

    def failing(self, decision, source):
        tangle.execute_query("MATCH (:N {key: 0})-[r]->() DELETE r")
        decision.answers = dict.fromkeys(decision.answers, "no map")
        return speculate(self, decision, source)

    monkeypatch.setattr(Execution, "_speculate", failing)
    with driver_with().session() as session, session.begin_transaction() as transaction:
        assert read(transaction.run(TARGETS, s=0)) == ([], "database")
        transaction.run("CREATE (:Kept)")
    assert wire.texts().count(TARGETS) == 2
    assert tangle.execute_query("MATCH (n:Kept) RETURN count(n)").records[0][0] == 1


def test_a_timeout_after_we_took_over_ends_the_transaction(driver_with, tangle):
    endless = ", COUNT { UNWIND range(1, 100000) AS a UNWIND range(a, 100000) AS b RETURN b } AS endless ORDER"
    with driver_with().session() as session:
        transaction = session.begin_transaction(timeout=3)
        with pytest.raises(ClientError, match="TimedOut"):
            transaction.run(TARGETS.replace(" ORDER", endless), s=0).consume()
        with pytest.raises(TransactionError):
            transaction.commit()
        assert read(session.run(TARGETS, s=20))[0] == [22]


def test_neo4j_lists_paths_beside_us_only_for_a_while(driver_with, tangle, monkeypatch):
    answer = Answer.run

    def after_neo4j_has_stopped(*arguments):
        until(lambda: TARGETS not in running(tangle))
        return answer(*arguments)

    monkeypatch.setattr(Answer, "run", after_neo4j_has_stopped)
    assert ask(driver_with(), TARGETS, s=0) == (TANGLE, "answer")


def test_paths_are_pruned_where_there_are_none(driver_with):
    assert ask(driver_with(), PRUNED, s=0, t=22) == ([], "prune")


@pytest.mark.parametrize(
    "text",
    [
        "MATCH ANY (:N {key: 0})(()-[:A]->()-[:B]->())+(x) RETURN count(x)",
        "MATCH p = allShortestPaths((s:N {key: 0})-[:A*]->(x:L)) WHERE s <> x RETURN count(p)",
    ],
    ids=["a search that ignores timeouts", "paths that tie"],
)
def test_what_neo4j_cannot_stop_is_not_sent_as_it_came(driver_with, wire, text):
    ours = driver_with()
    assert {ask(ours, text)[1] for _ in range(6)} <= {"answer", "witness"}
    assert text not in wire.texts()


def test_no_call_that_neo4j_answers_waits_for_a_check_or_a_mirror(driver_with, monkeypatch):
    released = threading.Event()
    monkeypatch.setattr(Explain, "run", lambda *_: released.wait(600))
    slow = TARGETS.replace(" AS key", " + COUNT { UNWIND range(1, 3000000) AS i RETURN i } AS key")
    ours = driver_with()
    assert [ask(ours, slow, s=20) for _ in range(2)] == [([3_000_022], "database")] * 2
    released.set()


def test_a_pair_that_neo4j_finds_by_luck_does_not_expose_the_next(driver_with):
    ours = driver_with()
    for _ in range(5):
        assert ask(ours, PAIR, s=20, t=22)[0] == [True]
    for _ in range(5):
        linked, route = ask(ours, PAIR, s=0, t=22)
        assert (linked, route != "database") == ([False], True)
    until(lambda: ask(ours, PAIR, graph_of, s=0, t=22) == ([False], "mirror"))


def test_a_retry_of_execute_query_is_routed_anew(driver_with):
    routes, ours = [], driver_with(use_index="always", max_wait=0)

    def fail_first(result):
        routes.append(graph_of(result)[1])
        if len(routes) == 1:
            until(lambda: status(ours))
            time.sleep(0.2)
            raise TransientError._hydrate_neo4j(code="Neo.TransientError.General.OutOfMemoryError")

    ours.execute_query(neo4j.Query(TARGETS), s=20, result_transformer_=fail_first)
    assert routes == ["slice", "mirror"]


def test_who_wants_only_the_first_rows_meets_no_later_error_and_no_endless_batch(driver_with):
    failing = "MATCH (:N {key: 20})-[:A*]->(x) WITH DISTINCT x UNWIND range(1, 50) AS i RETURN 1 / (30 - i)"
    for text in failing, TARGETS.removesuffix(" ORDER BY key"):
        with driver_with(memory_budget=1).session(fetch_size=2) as session, session.begin_transaction() as transaction:
            result = transaction.run(text, s=0)
            assert len(result.fetch(1)) == 1
            assert result.consume().metadata["rlc"]["route"] == "database"


def test_a_read_beside_neo4j_ends_at_our_deadline(driver_with, tangle):
    endless = "COUNT { UNWIND range(1, 100000) AS a UNWIND range(a + s.key, 100000) AS b RETURN b } % 7 <> 9"
    text = f"MATCH (s:N) WHERE s.key < 3 AND {endless} MATCH (s)(()-[:A]->()-[:B]->())+(x) RETURN DISTINCT x.key"
    with pytest.raises(ClientError, match="TimedOut"):
        ask(driver_with(use_mirror=False), neo4j.Query(text, timeout=6.1))
    until(lambda: not running(tangle), seconds=20)


def test_a_process_that_can_start_no_thread_gets_neo4js_rows(driver_with, monkeypatch):
    def refuse(_):
        raise RuntimeError("can't start new thread")

    slow = TARGETS.replace(" AS key", " + COUNT { UNWIND range(1, 3000000) AS i RETURN i } AS key")
    ours = driver_with()
    ours.verify_connectivity()
    monkeypatch.setattr(threading.Thread, "start", refuse)
    assert ask(ours, slow, s=20) == ([3_000_022], "database")


def test_large_rows_are_not_read_far_ahead(driver_with, wire, monkeypatch):
    monkeypatch.setattr("rlc_graphdb.driver.user_session.MOST_HELD_BYTES", 10_000)
    text = "MATCH (:N {key: 20})-[:A*]->(x) WITH DISTINCT x UNWIND range(1, 500) AS i RETURN $long + i"
    with driver_with().session(fetch_size=5) as session:
        result = session.run(text, long="x" * 1000)
        assert [kind for kind, _ in wire.take()].count(m.PULL) < 20
        assert len(result.value()) == 500


def test_a_later_statement_is_counted_where_what_should_go_first_is_not_there(driver_with, monkeypatch):
    def choose(*facts):
        return policy.choose(*facts)._replace(first=(policy.Strategy.MIRROR,))

    monkeypatch.setattr("rlc_graphdb.engine.engine.choose", choose)
    with driver_with(use_mirror=False).session() as session, session.begin_transaction(timeout=30) as transaction:
        transaction.run("RETURN 1")
        assert graph_of(transaction.run(TARGETS, s=0)) == (TANGLE, "slice")
