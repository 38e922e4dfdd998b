"""After any write by anyone, the next answer is right."""

import pytest

from rlc_graphdb.mirror.indexed import IndexedMirror
from tests.driver.statements import PAIR, TARGETS, ask, graph_of, read
from tests.freshness.steps import LINK


def test_a_write_between_the_probe_and_the_statement_is_seen(ours, chain, monkeypatch):
    assert ask(ours, TARGETS, s=0) == ([2, 4], "answer")
    index, writes = IndexedMirror.index, [LINK]

    def write_first(self, expression):
        if writes:
            chain.execute_query(writes.pop())
        return index(self, expression)

    monkeypatch.setattr(IndexedMirror, "index", write_first)
    assert ask(ours, TARGETS, s=0) == ([2, 4, 5], "answer")


@pytest.mark.parametrize("write", [LINK, LINK + " WITH 1 AS one CALL db.labels() YIELD label RETURN label"])
def test_a_transaction_sees_its_own_writes(ours, write):
    with ours.session() as session, session.begin_transaction() as transaction:
        assert read(transaction.run(PAIR, s=0, t=5)) == ([False], "answer")
        transaction.run(write)
        assert graph_of(transaction.run(PAIR, s=0, t=5)) == ([True], "slice")
        assert graph_of(transaction.run(TARGETS, s=0)) == ([2, 4, 5], "slice")
        transaction.rollback()
    assert ask(ours, PAIR, s=0, t=5) == ([False], "answer")


def test_an_open_transaction_sees_what_others_commit(ours, chain):
    with ours.session() as session, session.begin_transaction() as transaction:
        assert read(transaction.run(PAIR, s=0, t=5)) == ([False], "answer")
        chain.execute_query(LINK)
        assert read(transaction.run(PAIR, s=0, t=5)) == ([True], "answer")


def test_a_graph_past_the_budget_is_left_to_the_database(connect, caplog):
    driver = connect(memory_budget="10B")
    assert [ask(driver, TARGETS, s=0) for _ in range(3)] == [([2, 4], "database")] * 3
    assert caplog.text.count("memory_budget") == 1
