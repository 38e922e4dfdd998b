"""A statement that Neo4j alone would answer is answered."""

import os
import sys
import threading
import time

import neo4j
import pytest

from rlc_graphdb import GraphDatabase, Settings, status
from rlc_graphdb.mirror import export
from rlc_graphdb.testing import LocalNeo4j
from tests.conftest import VERSIONS
from tests.driver.statements import PAIR, TARGETS, ask, graph_of, read
from tests.freshness.steps import until

MANY = "MATCH (s:N) WHERE s.key IN $keys MATCH (s)(()-[:A]->()-[:B]->())+(x) RETURN DISTINCT x.key + 10 * s.key"


def warm_the_key_map(driver, text, **values):
    until(
        lambda: (
            ask(driver, text, **values)
            and driver.rlc_engine.databases.known(None, None).key_maps.held.get(("N", "key"))
        )
    )


def test_a_wrong_guess_does_not_fail_in_a_later_batch(ours, chain):
    warm_the_key_map(ours, MANY, keys=[0])
    chain.execute_query("MATCH (a:N {key: 1}) CREATE (:N {key: 50})-[:A]->(a)")
    ask(ours, TARGETS, s=0)
    for _ in range(2):
        with ours.session(fetch_size=1) as session:
            values, route = read(session.run(MANY, keys=[0, 50]))
        assert (sorted(values), route) == ([2, 4, 502, 504], "answer")


def test_a_name_in_other_letters_is_the_same_database(ours):
    with ours.session(database="Neo4j", fetch_size=1) as session:
        assert read(session.run(TARGETS, s=0)) == ([2, 4], "answer")
    assert [mirror["database"] for mirror in status(ours)] == ["neo4j"]


@pytest.mark.server
@pytest.mark.long
def test_the_servers_own_timeout_ends_neither_a_transaction_nor_the_export(monkeypatch):
    settings = {"db.transaction.timeout": "4s", "db.transaction.monitor.check.interval": "50ms"}
    settings["dbms.cypher.forbid_exhaustive_shortestpath"] = "true"
    began, released, read_edges = threading.Event(), threading.Event(), export.read_edges
    monkeypatch.setattr(export, "read_edges", lambda *each: (began.set(), released.wait(60), read_edges(*each))[2])
    with LocalNeo4j(VERSIONS[0], settings=settings) as server:
        with GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="never")) as plain:
            for text in "CREATE (:N {key: 0})-[:A]->()-[:B]->(:N {key: 2})", TARGETS:
                plain.execute_query(neo4j.Query(text, timeout=60), s=0)
        with GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="always")) as ours:
            for _ in range(3):
                with ours.session() as session, session.begin_transaction() as transaction:
                    assert transaction.run(TARGETS, s=0).value() == [2]
            assert began.wait(30)
            time.sleep(4.1)
            released.set()
            until(lambda: status(ours), seconds=20)
            assert ours.rlc_engine.databases.known(None, None).refresher.schedule._durations[-1] > 4
            # The server's other setting is tried here too, since a server of its own would take long to start.
            bounded = "MATCH (s:N {key: 0}), (t:N {key: 2}) MATCH p = shortestPath((s)-[*]->(t)) WHERE length(p) <= 1"
            with pytest.raises(neo4j.exceptions.Neo4jError, match=r"(?i)exhaustive|fallback"):
                ours.execute_query(neo4j.Query(f"{bounded} RETURN length(p)", timeout=60))


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
@pytest.mark.filterwarnings("ignore:.*multi-threaded:DeprecationWarning")
def test_a_fork_during_an_export(connect, monkeypatch):
    parent, began, released, read_edges = os.getpid(), threading.Event(), threading.Event(), export.read_edges

    def hold_the_parent(*arguments):
        if os.getpid() == parent:
            began.set()
            released.wait(60)
        return read_edges(*arguments)

    monkeypatch.setattr(export, "read_edges", hold_the_parent)
    ours = connect(max_wait=0)
    assert ask(ours, PAIR, graph_of, s=0, t=4) == ([True], "slice")
    assert began.wait(30)
    if not (child := os.fork()):
        try:
            until(lambda: ask(ours, PAIR, graph_of, s=0, t=4) == ([True], "mirror"), seconds=20)
            os._exit(0)
        finally:
            os._exit(1)
    assert os.waitpid(child, 0)[1] == 0
    released.set()
    until(lambda: ask(ours, PAIR, graph_of, s=0, t=4) == ([True], "mirror"))
