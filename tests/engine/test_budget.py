"""A statement's one budget, played to the engine: its time, its memory, and what it sends."""

import asyncio
import threading
from math import inf
from time import monotonic

import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb.budget import MemoryBudget, Share
from rlc_graphdb.engine.answers import Answer
from rlc_graphdb.engine.calls import Call
from rlc_graphdb.engine.exploration import Exploration
from rlc_graphdb.engine.parameters import is_large, read_by
from rlc_graphdb.engine.requests import Begin, Probe, Rollback, SpeculativeRun
from rlc_graphdb.server.reads import ReadBookmark, ReadValue
from rlc_native.budget import current
from tests.engine.script import at, by_slice, slice_of
from tests.engine.test_races import APART, ENDS, LINKED, PAIR, answer_in


@pytest.mark.parametrize(
    ("facts", "spent", "left"),
    [
        ({"timeout": 10}, 0, 10),
        ({"timeout": 10}, 4, 6),
        ({"timeout": 10}, 11, 0.001),
        ({"timeout": 10, "server_timeout": 2}, 4, 6),
        ({"server_timeout": 10}, 0, None),
        ({"server_timeout": 10}, 4, 6),
        ({"timeout": 0, "server_timeout": 10}, 4, 0),
        ({}, 4, None),
    ],
)
def test_neo4j_gets_what_is_left_of_the_timeout(monkeypatch, facts, spent, left):
    monkeypatch.setattr("rlc_graphdb.engine.calls.monotonic", lambda: 100 + spent)
    assert Call("", {}, began=100, **facts).timeout_left() == left


def test_our_part_ends_at_half_of_the_timeout(scripted):
    script = scripted(APART, use_mirror=False)
    decision = script.play(PAIR, (Begin, at(None)), (Rollback, None), timeout=20, began=monotonic() - 11)
    assert decision.route != "answer"
    assert "takes too long" in decision.reason


def test_every_search_runs_under_the_statements_budget(scripted, monkeypatch):
    deadlines, run = [], Answer.run
    monkeypatch.setattr(Answer, "run", lambda *each: deadlines.append(current().deadline) or run(*each))
    began, on_the_mirror = monotonic(), ((Probe, at("b1", ENDS)), (SpeculativeRun, at("b1")))
    scripted(APART).play(PAIR, *on_the_mirror, timeout=40, began=began)
    scripted(APART, use_mirror=False).play(PAIR, *by_slice(ENDS, APART), timeout=50, began=began)
    assert (deadlines, current().deadline) == ([began + 20, began + 25], inf)


def test_a_search_past_its_share_of_memory_is_given_up_and_leaves_nothing_held(scripted, monkeypatch):
    script = scripted(APART, use_mirror=False, memory_budget="100MB")
    run, memory = Answer.run, script.engine._shared.memory
    for megabytes, turn in (40, (SpeculativeRun, at(None))), (60, (Rollback, None)):
        monkeypatch.setattr(Answer, "run", lambda *each, size=megabytes: current().charge(size * 10**6) or run(*each))
        decision = script.play(PAIR, (Begin, at(None)), slice_of(APART, ENDS), turn)
        assert ("memory_budget" in decision.reason, memory.spent < 10**6) == (megabytes == 60, True)


def test_statements_share_the_memory_and_leave_half_to_the_mirror():
    memory, dropped = MemoryBudget(100), []
    memory.charge("mirror", 40, lambda: dropped.append("mirror"), is_mirror=True)
    first, second = Share(memory), Share(memory)
    assert [first(51), first(45), second(30), second(15), dropped] == [False, True, False, True, []]
    first.close()
    assert (second(50), memory.spent) == (True, 90)
    # A search that has yet to notice its cancellation keeps nothing.
    first(5)
    assert memory.spent == 90


def test_a_reader_who_may_not_see_the_servers_timeout_gets_the_usual_time(scripted):
    script = scripted(APART, use_mirror=False)
    assert answer_in(script.play(PAIR, (ReadValue, at(None, ENDS)), slice_of(LINKED), earlier={"RETURN 1"})) is True
    assert script.requests[-1].timeout > 10


def test_an_impersonated_user_gets_a_slice_where_our_account_has_no_access(scripted):
    script, forbidden = scripted(APART), ClientError._hydrate_neo4j(code="Neo.ClientError.Security.Forbidden")
    for first in [(ReadBookmark, forbidden)], []:
        decision = script.play(PAIR, *first, *by_slice(ENDS, LINKED), database="theirs", impersonated=True)
        assert (answer_in(decision), decision.graph) == (True, "slice")


def test_a_statement_of_ours_gets_only_the_parameters_that_it_reads(scripted):
    script, values = scripted(APART, use_mirror=False), {"s": 1, "keys": [3], "unused": 0}
    text = "MATCH (s {key: $s})-[:A*]->(x) RETURN DISTINCT x.key IN $keys"
    too_many, level = (Probe, at(None, [None, [], [1], [["n1"]]])), (Probe, at(None, [[[], []], []]))
    script.play(text, (Begin, at(None)), too_many, level, (SpeculativeRun, at(None)), values=values)
    sent = [set(values).intersection(request.parameters) for request in script.requests[1:]]
    assert sent == [{"s"}, set(), set(values)]


def test_parameters_are_found_however_they_are_spelled():
    given = dict.fromkeys(["a", "b c", "0", "é", "in_a_string", "in_a_comment", "name"], 1)
    text = "RETURN $a, $`b c`, $0, $ é, '$in_a_string' AS name // $in_a_comment"
    assert list(read_by(text, given)) == ["a", "b c", "0", "é"]
    assert [is_large({"a": [{"b": [0] * size}]}) for size in (10, 10_000)] == [False, True]


def test_an_event_loop_leaves_the_work_on_a_slice_to_threads(scripted, monkeypatch):
    threads, add = [], Exploration.add
    monkeypatch.setattr(
        Exploration, "add", lambda *each, **more: threads.append(threading.current_thread()) or add(*each, **more)
    )
    assert answer_in(scripted(APART, use_mirror=False).play(PAIR, *by_slice(ENDS, LINKED), has_event_loop=True))
    assert threads
    assert threading.current_thread() not in threads


def test_a_cancelled_call_ends_its_budget(scripted):
    script, budgets = scripted(APART, use_mirror=False), []

    def cancelled(_):
        budgets[0].charge(10**7)
        return asyncio.CancelledError()

    def probed(_):
        budgets.append(current())
        return at(None, ENDS)

    with pytest.raises(asyncio.CancelledError):
        script.play(PAIR, (ReadValue, probed), (Probe, cancelled), earlier={"RETURN 1"})
    assert (budgets[0].cancelled, script.engine._shared.memory.spent < 10**6) == (True, True)
