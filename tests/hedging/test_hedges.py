"""No test here depends on a race: Neo4j either has a long delay in which to answer, or cannot finish at all."""

import neo4j
import pytest
from neo4j.exceptions import ClientError, TransactionError

from rlc_graphdb.engine.hedging import IN_TIME
from rlc_graphdb.gateway.bolt import messages as m
from rlc_rewriter.fingerprint import fingerprint_id
from tests.driver.statements import PAIR, TARGETS, read
from tests.driver.test_async import running
from tests.freshness.steps import until
from tests.multigraph import TANGLE

UNSORTED = TARGETS.removesuffix(" ORDER BY key")
DIVIDING = TARGETS.replace("x.key AS key", "1 / (x.key - x.key) AS key")


def by_run(driver, text, **values):
    with driver.session() as session:
        return outcome(session.run(neo4j.Query(text, {"by": "a test"}, 60), values))


def by_execute_query(driver, text, **values):
    records, summary, _ = driver.execute_query(text, values, bookmark_manager_=None)
    return [record[0] for record in records], summary.metadata.get("rlc", {})


def by_transaction(driver, text, **values):
    with driver.session() as session, session.begin_transaction({"by": "a test"}) as transaction:
        return outcome(transaction.run(text, values))


def outcome(result):
    return result.value(), result.consume().metadata.get("rlc", {})


WAYS = [by_run, by_execute_query, by_transaction]


def test_a_statement_that_is_in_time_costs_the_plain_drivers_messages_and_no_others(connect, tangle, wire):
    many = "MATCH (:N {key: $s})-[:A|B*]->(x) UNWIND range(1, 1200) AS i RETURN DISTINCT 10000 * x.key + i"
    calls = [(way, text) for way in WAYS for text in (TARGETS, PAIR, many, TARGETS.replace("$s", "20"))] * 2
    plain = connect(ours=False)
    expected = [(way(plain, text, s=20, t=22)[0], wire.take()) for way, text in calls]
    ours = connect(patient=["_DELAY_SECONDS"])
    for (way, text), (values, requests) in zip(calls, expected, strict=True):
        found, report = way(ours, text, s=20, t=22)
        assert (found, wire.take()) == (values, requests)
        assert report == {"route": "database", "reason": IN_TIME, "fingerprint": fingerprint_id(text)}


def test_we_take_over_where_the_rows_are_late(connect, tangle, wire):
    ours = connect(fetch_size=3)
    for way in WAYS:
        # Without the sort, Neo4j sends its first batches at once and then never ends.
        for written in TARGETS, UNSORTED:
            text = written.replace("x", way.__name__)
            values, report = way(ours, text, s=0)
            assert (sorted(values), report["route"]) == (TANGLE, "answer")
            assert wire.texts().count(text) == 1
            assert way(ours, text, s=20)[0] == [22]
            wire.take()
    until(lambda: not running(tangle))


def test_a_transaction_goes_on_after_its_first_statement_was_taken_over(connect, tangle):
    shown = "SHOW TRANSACTIONS YIELD metaData WHERE metaData.by IS NOT NULL RETURN metaData.by"
    with connect().session() as session:
        with session.begin_transaction({"by": "a test"}, 60) as transaction:
            assert read(transaction.run(TARGETS, s=0)) == (TANGLE, "answer")
            transaction.run("CREATE (:Kept)")
            assert [record[0] for record in tangle.execute_query(shown).records] == ["a test"]
        transaction = session.begin_transaction()
        assert read(transaction.run(PAIR, s=0, t=22))[0] == [False]
        transaction.run("CREATE (:Kept)")
        transaction.rollback()
    assert tangle.execute_query("MATCH (n:Kept) RETURN count(n)").records[0][0] == 1


def test_we_go_first_after_two_wins_and_neo4j_again_later(connect, tangle, wire):
    ours, sent = connect(), []
    for _ in range(40):
        assert by_run(ours, TARGETS, s=0)[0] == TANGLE
        sent.append(TARGETS in wire.texts())
    assert sent[:2] == [True, True]
    assert False in sent
    assert True in sent[sent.index(False) :]


def test_an_error_comes_when_it_would_without_us(connect, tangle):
    with connect(patient=["_DELAY_SECONDS"]).session() as session:
        result = session.run(DIVIDING, s=20)
        with pytest.raises(ClientError, match="by zero"):
            result.value()
        with pytest.raises(ClientError, match="Invalid input"):
            session.run(TARGETS + " )", s=20)
        transaction = session.begin_transaction()
        result = transaction.run(DIVIDING, s=20)
        with pytest.raises(ClientError, match="by zero"):
            result.value()
        with pytest.raises(TransactionError):
            transaction.commit()
        assert read(session.run(TARGETS, s=20)) == ([22], "database")


def test_where_we_decline_the_first_run_is_the_result(connect, tangle, wire):
    """`prune` pays only where there is no path at all."""
    slow = "COUNT { UNWIND range(1, 3000000) AS i RETURN i }"
    text = f"MATCH (:N {{key: $s}})-[a:A*]->()-[b:B*]->(:N {{key: $t}}) RETURN size(a) + size(b) + {slow}"
    ours = connect(patient=["_OVERLAP_SECONDS", "_DEEP_OVERLAP_SECONDS"])
    for way in WAYS:
        values, report = way(ours, text, s=20, t=22)
        assert (values, report["route"], wire.texts().count(text)) == ([3_000_002], "database", 1)


def test_a_write_and_a_later_statement_are_sent_once_after_a_count(connect, tangle, wire):
    ours = connect()
    write = TARGETS.replace("RETURN DISTINCT", "WITH DISTINCT x SET x.visits = coalesce(x.visits, 0) + 1 RETURN")
    assert [by_run(ours, write, s=key)[1]["route"] for key in (20, 0)] == ["database", "answer"]
    assert wire.texts().count(write) == 1
    visits = tangle.execute_query("MATCH (x) WHERE x.visits > 0 RETURN x.visits, count(*)").records
    assert [tuple(record) for record in visits] == [(1, 1 + len(TANGLE))]
    with ours.session() as session, session.begin_transaction() as transaction:
        transaction.run("CREATE (:Kept)")
        assert read(transaction.run(TARGETS, s=20)) == ([22], "database")
        assert read(transaction.run(TARGETS, s=0)) == (TANGLE, "answer")
    assert m.RESET not in dict(wire.take())
    assert tangle.execute_query("MATCH (n:Kept) RETURN count(n)").records[0][0] == 1
