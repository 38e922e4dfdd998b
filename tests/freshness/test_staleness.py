"""`max_staleness`, without the feed."""

import time

import pytest

from rlc_graphdb import Settings
from tests import multigraph
from tests.driver.statements import PAIR, TARGETS, ask, read
from tests.freshness.steps import LINK, until_answered


@pytest.fixture
def lenient(connect):
    driver = connect(max_staleness=60)
    until_answered(driver, False)
    return driver


def test_it_is_off_by_default(ours):
    assert Settings().max_staleness is None
    assert "age" not in ours.execute_query(PAIR, s=0, t=5).summary.metadata["rlc"]


def test_an_old_answer_comes_with_its_age(lenient, chain):
    chain.execute_query(LINK)
    time.sleep(0.1)
    for _ in range(2):
        records, summary, _ = lenient.execute_query(PAIR, s=0, t=5)
        assert (records[0][0], summary.metadata["rlc"]["route"]) == (False, "answer")
        assert 0.1 < summary.metadata["rlc"]["age"] < 60


def test_no_answer_is_older_than_allowed(connect, chain):
    driver = connect(max_staleness=0.2)
    until_answered(driver, False)
    chain.execute_query(LINK)
    time.sleep(0.2)
    assert ask(driver, PAIR, s=0, t=5) == ([True], "answer")


@pytest.mark.parametrize("way", ["session", "transaction", "execute_query", "bookmarks"])
def test_own_writes_and_bookmarks_are_honoured(lenient, chain, way):
    if way == "execute_query":
        lenient.execute_query(LINK)
        assert lenient.execute_query(PAIR, s=0, t=5).records[0][0] is True
        return
    with (chain if way == "bookmarks" else lenient).session() as writer:
        writer.run(LINK).consume()
        assert ask(lenient, PAIR, s=0, t=5) == ([False], "answer")
        with lenient.session(bookmarks=writer.last_bookmarks()) if way == "bookmarks" else writer as session:
            runner = session.begin_transaction() if way == "transaction" else session
            assert read(runner.run(PAIR, s=0, t=5)) == ([True], "answer")


def test_an_answer_that_names_nodes_is_never_stale(lenient, chain):
    chain.execute_query(LINK)
    assert ask(lenient, TARGETS, s=0) == ([2, 4, 5], "answer")


@pytest.mark.parametrize("in_transaction", [False, True])
def test_an_id_that_now_has_another_key_is_not_answered_for(lenient, chain, in_transaction):
    """To the mirror, that is just what a reused id looks like."""
    chain.execute_query(
        "MATCH (a:N {key: 4}), (b:N {key: 5}) DETACH DELETE b SET a.key = 5 WITH a MATCH (a)-[r]-() DELETE r"
    )
    values = {"s": 0, "t": 5}
    assert (
        multigraph.outcome(lenient, PAIR, values, roll_back=in_transaction)[0]
        == multigraph.outcome(chain, PAIR, values)[0]
    )


def test_a_write_never_rests_on_a_stale_answer(lenient, chain):
    chain.execute_query(LINK)
    text = PAIR.replace("RETURN", "WHERE NOT").replace("AS linked", "CREATE (t)-[:A]->(s) RETURN 1")
    assert ask(lenient, text, s=0, t=5) == ([], "answer")
