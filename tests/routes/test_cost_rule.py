"""Under `auto`, the route follows the evidence. Each test waits for the route to settle, and none measures a time."""

import threading
import time

import neo4j
import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb import GraphDatabase, Settings, status
from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call
from rlc_graphdb.engine.evidence import LARGE, Trials
from rlc_graphdb.engine.timings import Time, Times, Way
from rlc_graphdb.server.reads import Explain, Explained, ReadValue, TimeRead
from rlc_rewriter.planner import plan_statement
from tests import multigraph
from tests.driver.statements import PAIR, PRUNED, TARGETS, ask, graph_of, read
from tests.freshness.steps import until, until_answered
from tests.multigraph import TANGLE


@pytest.fixture
def cold(plain, server):
    multigraph.load_tangle(plain)
    with GraphDatabase.driver(server.uri, auth=server.auth) as driver:
        yield driver


@pytest.fixture
def auto(cold):
    until(lambda: ask(cold, TARGETS.replace("(x)", "(x:N)"), graph_of, s=0) == (TANGLE, "mirror"))
    return cold


def report_on(driver, text, **values):
    return driver.execute_query(text, values).summary.metadata["rlc"]


def test_one_outlier_does_not_decide_but_a_run_without_end_does():
    times = Times()
    for seconds in (1, 1, 100):
        times.add(Time(seconds))
    assert times.estimate == Time(1)
    times.add(Time(102, at_least=True))
    assert times.estimate == Time(51, at_least=True)


def test_the_route_follows_the_ends(auto):
    for _ in range(3):
        until(lambda: ask(auto, TARGETS, s=20) == ([22], "database"))
        assert ask(auto, TARGETS, s=0) == (TANGLE, "answer")


def test_no_count_is_trusted_where_neo4j_starts_from_the_other_end(auto, plain):
    """A rare label has it start from each x, and so get lost in the tangle, however little leads to the pinned end."""
    auto.execute_query("MATCH (x:N) WHERE x.key IN [0, 20] SET x:Rare")
    auto.execute_query("MATCH (x:N) SET x.unindexed = x.key")
    auto.execute_query("UNWIND range(1, 500) AS n CREATE (:N)")
    text = "MATCH (x:Rare)(()-[:A]->()-[:B]->())+(:N {unindexed: $t}) RETURN DISTINCT x.key"
    plan = plain.execute_query(f"EXPLAIN {text}", t=22).summary.plan
    assert Explained.of((), plan).scanned_starts == {"x"}
    assert ask(auto, neo4j.Query(text, timeout=20), t=22) == ([20], "answer")


def test_the_route_follows_the_graph(auto, plain):
    until(lambda: ask(auto, TARGETS, s=20) == ([22], "database"))
    plain.execute_query("MATCH (a:N {key: 21}), (b:N {key: 0}) CREATE (a)-[:B]->(b)")
    assert ask(auto, TARGETS, s=0) == (TANGLE, "answer")
    assert ask(auto, TARGETS, s=20) == ([*TANGLE, 22], "answer")


def test_a_pair_that_neo4j_finds_by_luck_does_not_expose_the_next(auto):
    for _ in range(20):
        assert ask(auto, PAIR, s=0, t=11)[0] == [True]
    for _ in range(5):
        linked, route = ask(auto, PAIR, s=0, t=22)
        assert (linked, route != "database") == ([False], True)
    # On so small a graph the reworded form is as quick as the index, and chance would choose between them.
    timings = auto.rlc_engine._timings.of(plan_statement(PAIR), Call(PAIR, {"s": 0, "t": 22}))
    timings.add(Way.REWORD, LARGE, Time(9, at_least=True))
    until_answered(auto, False, t=22)


@pytest.mark.parametrize(("reworded", "taken"), [(Time(0.02, at_least=True), "reword"), (Time(9, True), "slice")])
def test_a_pair_gets_a_slice_only_where_its_reworded_form_takes_long(cold, reworded, taken):
    timings = cold.rlc_engine._timings.of(plan_statement(PAIR), Call(PAIR, {"s": 0, "t": 22}))
    timings.add(Way.REWORD, None, reworded)
    assert ask(cold, PAIR, graph_of, s=0, t=22) == ([False], taken)
    timings.add(Way.SLICE, None, Time(60, at_least=True))
    assert ask(cold, PAIR, graph_of, s=0, t=22) == ([False], "reword")


def test_what_is_quick_does_not_wait_for_the_mirror(cold, monkeypatch):
    held = threading.Event()
    monkeypatch.setattr("rlc_graphdb.mirror.refresher.Refresher._bookmark", lambda self: held.wait(60))
    assert ask(cold, TARGETS, s=20) == ([22], "database")
    assert not status(cold)
    held.set()


def test_paths_are_pruned_only_where_there_are_none(auto):
    assert ask(auto, PRUNED, s=0, t=22) == ([], "prune")
    report = report_on(auto, PRUNED, s=20, t=22)
    assert (report["route"], report["reason"].endswith("read the path instead")) == ("database", True)


@pytest.mark.parametrize("bounds", ["", "1..3"], ids=["a plan that lists no paths", "short paths"])
def test_what_neo4j_usually_does_well_gets_the_index_once_it_is_seen_to_be_slow(auto, bounds):
    text = f"""UNWIND range(1, 3000) AS i MATCH (s:N {{key: i % 12}})
        MATCH (s)-[:A|B*{bounds}]->(x) RETURN count(DISTINCT x)"""
    assert ask(auto, text) == ([12], "database")
    until(lambda: ask(auto, text) == ([12], "answer"))


def test_a_search_without_end_is_tried_for_a_second_however_long_a_slice_takes(cold, monkeypatch):
    limits, time_it = [], Trials.time
    monkeypatch.setattr(Trials, "time", lambda *each: limits.append(each[1:]) or time_it(*each))
    timings = cold.rlc_engine._timings.of(plan_statement(TARGETS), Call(TARGETS, {"s": 0}))
    timings.add(Way.DATABASE, LARGE, Time(0.2, at_least=True))
    for way in Way.SLICE, Way.INDEX:
        timings.add(way, LARGE, Time(30))
    assert ask(cold, TARGETS, s=0) == (TANGLE, "answer")
    until(lambda: limits)
    assert limits == [(Way.DATABASE, 1)]


def test_no_trial_is_left_running(auto, plain):
    assert ask(auto, TARGETS, s=0) == (TANGLE, "answer")
    until(lambda: not plain.execute_query("SHOW TRANSACTIONS YIELD metaData WHERE metaData.rlc IS NOT NULL").records)


@pytest.mark.parametrize(
    "text",
    [
        "MATCH ANY (:N {key: 0})(()-[:A]->()-[:B]->())+(x) RETURN count(x)",
        "MATCH p = allShortestPaths((s:N {key: 0})-[:A*]->(x:L)) WHERE s <> x RETURN count(p)",
        TARGETS.replace("RETURN", "SET x.seen = 1 RETURN"),
    ],
    ids=["a search that ignores timeouts", "paths that tie", "a write"],
)
def test_what_cannot_be_stopped_gets_no_trial(auto, monkeypatch, text):
    tried, run = [], TimeRead.run
    monkeypatch.setattr(TimeRead, "run", lambda *each: tried.append(each[0].text) or run(*each))
    text = text.replace("SET", "WITH DISTINCT x SET")
    assert {ask(auto, text, s=0)[1] for _ in range(10)} <= {"answer", "witness"}
    assert text not in tried


def test_a_check_that_takes_too_long_is_waited_for_once(auto, monkeypatch):
    checks, released, explain = [], threading.Event(), Explain.run
    monkeypatch.setattr(Explain, "run", lambda *each: checks.append(released.wait(60)) or explain(*each))
    waits, wait = [], StatementBudget.wait
    monkeypatch.setattr(StatementBudget, "wait", lambda *each: waits.append(each[2]) or wait(*each))
    for _ in range(3):
        assert ask(auto, neo4j.Query(TARGETS, timeout=3), s=20) == ([22], "database")
    # A check gets half of the timeout. The next statement may wait for the moment that is left of that.
    assert 0 < sum(waits) < 2
    released.set()
    until(lambda: checks)
    assert ask(auto, TARGETS, s=0) == (TANGLE, "answer")


def test_one_slow_probe_does_not_take_the_index_away(auto, monkeypatch):
    def time_out(*_):
        raise ClientError._hydrate_neo4j(code="Neo.ClientError.Transaction.TransactionTimedOut")

    def in_a_transaction(timeout):
        with auto.session() as session, session.begin_transaction(timeout=timeout) as transaction:
            return read(transaction.run(TARGETS, s=0))

    assert in_a_transaction(30) == (TANGLE, "answer")
    with monkeypatch.context() as slow, pytest.raises(ClientError, match="TimedOut"):
        slow.setattr(ReadValue, "run", time_out)
        in_a_transaction(0.5)
    assert in_a_transaction(30) == (TANGLE, "answer")


def test_a_retry_of_execute_query_is_routed_anew(plain, server):
    multigraph.load_tangle(plain)
    routes = []

    def fail_first(result):
        routes.append(graph_of(result)[1])
        if len(routes) == 1:
            until(lambda: status(driver))
            time.sleep(0.2)
            raise neo4j.exceptions.TransientError._hydrate_neo4j(code="Neo.TransientError.General.OutOfMemoryError")

    with GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="always", max_wait=0)) as driver:
        driver.execute_query(TARGETS, s=20, result_transformer_=fail_first)
    assert routes == ["slice", "mirror"]
