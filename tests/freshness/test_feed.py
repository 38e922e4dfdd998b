"""The change feed, and the overlay that it feeds."""

import gc
import subprocess
import sys
import weakref
import zipfile

import pytest
from neo4j import Query

from rlc_graphdb import status
from rlc_graphdb.mirror import export
from rlc_graphdb.mirror.replica import FollowFeed
from tests import multigraph
from tests.driver.statements import PAIR, TARGETS, ask, graph_of
from tests.freshness.steps import LINK, until, until_answered


@pytest.fixture
def has_feed():
    return True


@pytest.fixture
def exports(monkeypatch):
    calls, whole = [], export.export
    monkeypatch.setattr(export, "export", lambda *each, **more: calls.append(each) or whole(*each, **more))
    return calls


def version_of(driver):
    return driver.rlc_engine.databases.known(None, None).replica.version


@pytest.fixture
def no_collector():
    gc.disable()
    yield
    gc.enable()


@pytest.mark.usefixtures("no_collector")
def test_changes_are_answered_at_once_and_merged_later(connect, chain, exports):
    ours = connect()
    until_answered(ours, False)
    until(lambda: ask(ours, PAIR, graph_of, s=0, t=5) and status(ours)[0]["expressions"])
    replaced = weakref.ref(version_of(ours).indexed.mirror.graph.outgoing.neighbours)
    chain.execute_query(LINK)
    assert ask(ours, PAIR, graph_of, s=0, t=5) == ([True], "mirror")
    assert version_of(ours).indexed.is_overlaid
    until(lambda: not version_of(ours).indexed.is_overlaid)
    assert status(ours)[0]["expressions"] == ["(A/B)+"]
    assert ask(ours, PAIR, graph_of, s=0, t=5) == ([True], "mirror")
    assert len(exports) == 1
    until(lambda: replaced() is None, 5)


def test_the_steps_are_counted_on_the_overlay(connect, chain):
    """Beneath it, Neo4j would seem to have few steps to take."""
    multigraph.load_tangle(chain)
    ours = connect(use_index="auto")
    until(lambda: ask(ours, TARGETS, graph_of, s=0)[1] == "mirror")
    until(lambda: ask(ours, TARGETS, s=20) == ([22], "database"))
    ours.rlc_engine.databases.known(None, None).replica.rebuild = lambda: None
    chain.execute_query("MATCH (a:N {key: 21}), (b:N {key: 0}) CREATE (a)-[:B]->(b)")
    assert ask(ours, TARGETS, graph_of, s=0)[1] == "mirror"
    assert ask(ours, Query(TARGETS, timeout=10), graph_of, s=20) == ([*multigraph.TANGLE, 22], "mirror")


@pytest.mark.parametrize("text", [PAIR, TARGETS])
def test_a_delete_while_the_statement_runs_has_it_run_again(ours, chain, monkeypatch, text):
    assert ask(ours, text, graph_of, s=0, t=4)[1] == "mirror"
    follow = FollowFeed.run
    writes = ["MATCH (n:N {key: 4}) DETACH DELETE n CREATE (:N {key: 4})", "MATCH (n:N {key: 0}) SET n.touched = 1"]

    def write_first(*arguments):
        if writes:
            chain.execute_query(writes.pop())
        return follow(*arguments)

    monkeypatch.setattr(FollowFeed, "run", write_first)
    chain.execute_query("MATCH (n:N {key: 1}) SET n.touched = 1")
    assert ask(ours, text, graph_of, s=0, t=4) == ([False] if text is PAIR else [2], "mirror")
    assert not writes


def test_an_overflow_leads_to_an_export(connect, chain, exports):
    ours = connect()
    until_answered(ours, False)
    chain.execute_query(f"{LINK} WITH * UNWIND range(0, 100000) AS n CREATE ()")
    until_answered(ours, True)
    assert (len(exports), status(ours)[0]["confirmed_by"]) == (2, "feed")


def test_what_a_trigger_writes_is_not_missed(ours, chain):
    assert ask(ours, PAIR, graph_of, s=0, t=5) == ([False], "mirror")
    chain.execute_query("RETURN trials.armTrigger()")
    chain.execute_query("MATCH (n:N {key: 0}) SET n.touched = true")
    assert ask(ours, PAIR, graph_of, s=0, t=5) == ([True], "mirror")


def test_a_user_who_may_not_see_everything_may_not_read_it(plain):
    denials = ["allowsTraverseAllLabels", "allowsTraverseAllRelTypes", "nothing"]
    (record,) = plain.execute_query("RETURN [each IN $denials | trials.mayRead(each)]", denials=denials).records
    assert record[0] == [False, False, True]


@pytest.mark.server
def test_the_command_installs_it(tmp_path):
    subprocess.run([sys.executable, "-m", "rlc_graphdb", "feed", "install", tmp_path], check=True)
    assert "rlc_feed/Feed.class" in zipfile.ZipFile(tmp_path / "rlc-feed.jar").namelist()
