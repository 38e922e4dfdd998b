"""The bounds on memory, and on the load that refreshes put on the server."""

import threading
import time
from concurrent.futures import ThreadPoolExecutor
from itertools import pairwise

from rlc_graphdb import status
from rlc_graphdb.budget import MemoryBudget
from rlc_graphdb.mirror import schedule
from rlc_graphdb.mirror.mirror import Needs
from tests import multigraph
from tests.driver.statements import PAIR, TARGETS, ask, graph_of
from tests.freshness.steps import until


def test_the_least_used_goes_first():
    budget, dropped = MemoryBudget(10), []
    for name in "abc":
        budget.charge(name, 3, lambda name=name: dropped.append(name))
    budget.touch("a")
    budget.charge("d", 6, lambda: dropped.append("d"))
    assert (dropped, budget.spent) == (["b", "c"], 9)


def test_plans_labels_and_the_mirror_share_one_budget(connect):
    ours = connect(memory_budget="60KB")
    until(lambda: ask(ours, PAIR, s=0, t=4) and status(ours)[0]["expressions"])
    for number in range(8):
        assert ask(ours, f"{PAIR.replace('(()-[:A]->()-[:B]->())+', '-[:A*]->')} // {number}", s=0, t=1)[0] == [True]
    assert "(A/B)+" not in status(ours)[0]["expressions"]
    assert len(ours.rlc_engine._plans._held) < 5
    assert ask(ours, PAIR, s=0, t=4) == ([True], "answer")


def test_under_constant_writes_a_statement_that_needs_the_index_gets_a_slice(connect, chain):
    multigraph.load_tangle(chain)
    ours, stop = connect(use_index="auto"), threading.Event()

    def write():
        while not stop.is_set():
            chain.execute_query("MATCH (n:N {key: 0}) SET n.touched = rand()")

    with ThreadPoolExecutor(1) as threads:
        threads.submit(write)
        try:
            found = [ask(ours, TARGETS, graph_of, s=0) for _ in range(5)]
        finally:
            stop.set()
    assert found == [(multigraph.TANGLE, "slice")] * 5
    until(lambda: not chain.execute_query("SHOW TRANSACTIONS YIELD metaData WHERE metaData.rlc IS NOT NULL").records)


def test_refreshes_that_serve_nobody_are_shared_and_back_off(monkeypatch):
    now, starts = [100.0], []
    monkeypatch.setattr(schedule, "monotonic", lambda: now[0])

    def refresh(*_):
        starts.append(now[0])
        now[0] += 1
        return False

    refreshes = schedule.Schedule(refresh, lambda: False, threading.Event())
    while len(starts) < 6:
        refreshes.ask(Needs(), awaited=False)
        time.sleep(0.002)
        now[0] += 0.5
    pauses = [later - earlier - 1 for earlier, later in pairwise(starts)]
    assert all(pause >= least for pause, least in zip(pauses, [0, 0, 12, 16, 16], strict=False))


def test_types_that_do_not_fit_together_do_not_take_turns(connect, chain):
    multigraph.load_edges(chain, 100, [[key % 99, kind, key % 99 + 1] for key in range(500) for kind in "AB"])
    ours = connect(memory_budget=14_000)
    text = "MATCH (s:N {key: 0}), (t:N {key: 1}) RETURN EXISTS { (s)-[:%s*]->(t) }"
    assert [ask(ours, text % kind, graph_of)[1] == "mirror" for kind in "ABAB"] == [True, False] * 2
