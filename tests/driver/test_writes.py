"""A read that feeds a write is answered from the index, and the write happens exactly once or not at all."""

import neo4j
import pytest
from neo4j.exceptions import ClientError

from tests.driver.statements import ask, read
from tests.driver.test_wrapper import WAYS, by_execute_read

REACHED = "MATCH (:N {key: $s})(()-[:A]->()-[:B]->())+(x) WITH DISTINCT x "
VISIT = REACHED + "SET x.visits = coalesce(x.visits, 0) + 1 RETURN count(x)"


def visits(plain):
    return dict(plain.execute_query("MATCH (x:N) WHERE x.visits > 0 RETURN x.key, x.visits").records)


def test_every_way_writes_once(ours, chain):
    for done, way in enumerate((way for way in WAYS if way is not by_execute_read), 1):
        assert [way(ours, VISIT, {"s": s}) for s in (5, 0)] == [([0], "answer"), ([2], "answer")]
        assert visits(chain) == {2: done, 4: done}


def test_it_is_committed_before_the_rows_are_read(ours, chain):
    text = REACHED + "SET x.visits = 1 WITH x UNWIND range(1, 5) AS i RETURN x.key AS key ORDER BY key"
    with ours.session(fetch_size=2) as session:
        result = session.run(text, s=0)
        assert visits(chain) == {2: 1, 4: 1}
        with chain.session() as other:
            other.run("RETURN 1").consume()
            assert session.last_bookmarks().raw_values == other.last_bookmarks().raw_values
        assert session.run("RETURN 1").value() == [1]
        assert (result.keys(), result.peek()["key"]) == (["key"], 2)
        assert read(result) == ([2] * 5 + [4] * 5, "answer")
        summary = result.consume()
    assert (summary.query, summary.parameters, summary.database) == (text, {"s": 0}, "neo4j")
    assert (summary.query_type, summary.counters.properties_set) == ("rw", 2)


def test_it_sees_the_write_before_it(ours, chain):
    with ours.session() as session:
        assert read(session.run(VISIT, s=0)) == ([2], "answer")
        session.run("MATCH (a:N {key: 4}), (b:N {key: 5}) CREATE (a)-[:A]->()-[:B]->(b)")
        assert read(session.run(VISIT, s=0)) == ([3], "answer")
    assert visits(chain) == {2: 2, 4: 2, 5: 1}


@pytest.mark.parametrize("fault", ["SET x.visits = 1 RETURN 1 / (4 - x.key)", "SET x.visits = 1 RETURN nobody"])
def test_an_error_is_neo4js_and_leaves_nothing_written(ours, chain, fault):
    errors = []
    for driver in (chain, ours):
        with driver.session() as session:
            with pytest.raises(ClientError) as raised:
                session.run(REACHED + fault, s=0).consume()
            errors.append((raised.value.code, raised.value.message))
            assert session.run("RETURN 1").value() == [1]
    assert errors[0] == errors[1]
    assert visits(chain) == {}


def test_an_error_of_the_client_leaves_the_session_usable(ours, chain):
    with ours.session() as session:
        with pytest.raises(ValueError, match="not supported"):
            session.run(VISIT, s=0, unsendable=object())
        assert read(session.run(VISIT, s=0)) == ([2], "answer")
    assert visits(chain) == {2: 1, 4: 1}


def test_without_answers_it_is_an_auto_commit_statement(connect, chain):
    values, route = ask(connect(memory_budget=1), VISIT, s=0)
    assert values == [2]
    assert route in ("database", "reword")
    batched = REACHED + "CALL (x) { SET x.visits = x.visits + 1 } IN TRANSACTIONS OF 1 ROW RETURN count(x)"
    assert ask(connect(), batched, s=0) == ([2], "database")
    assert visits(chain) == {2: 2, 4: 2}


def test_metadata_timeout_and_access_mode_are_kept(ours, chain):
    tagged = REACHED + "SET x.seen = true WITH x CALL tx.getMetaData() YIELD metadata RETURN metadata.app"
    slow = VISIT + ", COUNT { UNWIND range(1, 100000) AS a UNWIND range(a, 100000) AS b RETURN b } AS slow"
    with ours.session() as session:
        assert read(session.run(neo4j.Query(tagged, {"app": "test"}), s=0)) == (["test", "test"], "answer")
        with pytest.raises(ClientError, match="TransactionTimedOut"):
            session.run(neo4j.Query(slow, timeout=0.5), s=0).consume()
    with ours.session(default_access_mode="READ") as session, pytest.raises(ClientError, match="AccessMode"):
        session.run(VISIT, s=0).consume()
    assert visits(chain) == {}


def test_a_rollback_takes_it_back(ours, chain):
    with ours.session() as session, session.begin_transaction() as transaction:
        assert read(transaction.run(VISIT, s=0)) == ([2], "answer")
        transaction.rollback()
    assert visits(chain) == {}


def test_a_transformers_error_comes_out_as_it_is(ours):
    for text in (REACHED + "SET x.visits = 1 RETURN x", REACHED + "RETURN x"):
        with pytest.raises(StopIteration):
            ours.execute_query(text, s=5, result_transformer_=next)
