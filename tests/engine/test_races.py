"""Each race that could make an answer stale, played to the engine. Results are tested on a real Neo4j elsewhere."""

from collections import deque

import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb.engine.requests import Begin, Probe, Rollback, SpeculativeRun
from rlc_graphdb.mirror.export import Export
from rlc_graphdb.server.feed import Batch, Changes, Cursor, FindFeed, ReadFeed
from rlc_graphdb.server.reads import CatchUp, ReadBookmark, ReadValue
from rlc_rewriter.emit.slices import ID_BITS
from rlc_rewriter.questions import STRICT
from tests.engine.script import at, by_slice, mirror_of, slice_of

PAIR = "MATCH (s {key: 1}), (t {key: 3}) RETURN EXISTS { (s)-[:A*]->(t) }"
WRITE = "MATCH (s {key: 1}), (t {key: 3}) WHERE (s)-[:A*]->(t) SET t.seen = true"
ENDS = [["n1", "n3"]]
APART, LINKED = [(1, 2), (3, 4)], [(1, 2), (3, 4), (2, 3)]
FEED = Cursor("epoch", 0)


def answer_in(decision):
    assert decision.route == "answer", decision.reason
    (answer,) = decision.answers.values()
    return answer["n1"]["n3"]


def export(edges, bookmark, then=None):
    return (Export, (mirror_of(edges, bookmark), {})), (ReadBookmark, at(then or bookmark))


def batch(position, *changes):
    return Batch(Cursor("epoch", position), Changes.of([value for change in changes for value in change]), True)


def test_a_quiet_database_costs_no_request_of_its_own(scripted):
    assert answer_in(scripted(APART).play(PAIR, (Probe, at("b1", ENDS)), (SpeculativeRun, at("b1")))) is False


def test_a_write_between_the_probe_and_the_run(scripted):
    first = (Probe, at("b1", ENDS)), (SpeculativeRun, at("b2")), (ReadBookmark, at("b2"))
    again = (Probe, at("b2", ENDS)), (SpeculativeRun, at("b2"))
    assert answer_in(scripted(APART).play(PAIR, *first, (FindFeed, None), *export(LINKED, "b2"), *again)) is True


def test_the_feed_brings_a_write_from_before_the_call_and_a_later_one_may_be_passed_over(scripted):
    script = scripted(APART, FEED)
    turns = (Probe, at("b2", ENDS)), (ReadFeed, batch(1, (1, "A", 2, 2, 3))), (SpeculativeRun, at("b2"))
    assert answer_in(script.play(PAIR, *turns)) is True
    turns = (Probe, at("b2", ENDS)), (SpeculativeRun, at("b3")), (ReadFeed, batch(2, (0, "A", 2, 2, 3)))
    assert answer_in(script.play(PAIR, *turns)) is True


def test_an_end_whose_id_is_reused_before_the_run(scripted):
    reuse = batch(1, (0, "A", 1, 3, 4), (0, "A", 2, 2, 3), (4, "", 3, 0, 0), (5, "", 3, 0, 0))
    first = (Probe, at("b1", ENDS)), (SpeculativeRun, at("b2")), (ReadFeed, reuse)
    assert (
        answer_in(scripted(LINKED, FEED).play(PAIR, *first, (Probe, at("b2", ENDS)), (SpeculativeRun, at("b2"))))
        is False
    )


def test_an_eviction_is_not_undone_by_a_read_of_the_feed(scripted):
    script = scripted(APART, FEED, max_wait=0)
    script.engine.databases.known(None, None).refresher.schedule.ask = lambda *_: None

    def evict_first(_):
        script.replica.evict()
        return batch(1, (1, "A", 2, 2, 3))

    assert script.play(PAIR, (Probe, at("b2", ENDS)), (ReadFeed, evict_first), *by_slice(ENDS, LINKED)).graph == "slice"
    assert script.replica.version is None


def test_an_eviction_during_a_refresh_that_finds_nothing_changed(scripted):
    """The hub labels of the evicted mirror are no longer counted, so it must not come back."""
    script = scripted(APART)
    evicted = script.replica.version.indexed

    def evict_first(request):
        script.replica.evict()
        return request.previous, {}

    behind = (Probe, at("b2", ENDS)), (ReadBookmark, at("b2")), (FindFeed, None)
    turns = (Export, evict_first), (ReadBookmark, at("b1")), *export(APART, "b2")
    again = (Probe, at("b2", ENDS)), (SpeculativeRun, at("b2"))
    assert answer_in(script.play(PAIR, *behind, *turns, *again)) is False
    assert script.replica.version.indexed.indexes is not evicted.indexes


def test_under_constant_writes_a_slice_answers_in_the_place_of_the_mirror(scripted):
    script = scripted(APART)
    overtaken = (Probe, at("b2", ENDS)), (ReadBookmark, at("b2")), (FindFeed, None), *export(APART, "b2", then="b3")
    script.engine.databases.known(None, None).refresher._may_stay_current = lambda: False
    decision = script.play(PAIR, *overtaken, *by_slice(ENDS, LINKED))
    assert (answer_in(decision), decision.graph) == (True, "slice")


def test_a_relationship_that_is_deleted_as_it_is_read_is_left_out(scripted):
    begin, (_, read), attempt = by_slice(ENDS, [(1, 2), (2, 3)])
    read.value[0][0][1] = (1 << ID_BITS) - 1
    assert answer_in(scripted(APART, use_mirror=False).play(PAIR, begin, (Probe, read), attempt)) is False


def test_no_answer_is_run_on_a_member_that_lags(scripted):
    script = scripted(APART)
    probe = (Probe, at("b0", ENDS, "one")), (ReadBookmark, at("b1")), (CatchUp, True)
    on_another = (SpeculativeRun, at("b0", member="two")), (CatchUp, True)
    script.play(PAIR, *probe, *on_another, (Probe, at("b1", ENDS, "one")), (SpeculativeRun, at("b1", member="two")))
    assert [(each.member, each.bookmark) for each in script.requests if type(each) is CatchUp] == [
        ("one", "b1"),
        ("two", "b1"),
    ]
    assert not script.replica.version.is_at("b0")


@pytest.mark.parametrize(("catches_up", "graph"), [(True, "mirror"), (False, "slice")])
def test_a_transaction_on_a_member_that_lags(scripted, catches_up, graph):
    turns = (ReadValue, at("b1", ENDS)), (CatchUp, catches_up)
    on_the_member = () if catches_up else ((ReadValue, at("b1", ENDS)), slice_of(APART))
    assert scripted(APART).play(PAIR, *turns, *on_the_member, earlier=(), member="one").graph == graph


def test_a_write_is_confirmed_inside_a_transaction_that_is_opened_for_it(scripted):
    decision = scripted(LINKED).play(WRITE, (Begin, at(None)), (ReadValue, at("b1", ENDS)))
    assert (answer_in(decision), decision.held) == (True, False)


def test_a_write_with_no_answer_is_sent_outside_it(scripted):
    decision = scripted(LINKED).play(WRITE, (Begin, at(None)), (ReadValue, OSError()), (Rollback, None))
    assert decision.route == "database"


def test_a_member_that_another_call_has_caught_up_meanwhile_may_have_lagged(scripted):
    script = scripted(APART)

    def catch_up_meanwhile(_):
        script.replica.amend(script.replica.version, lambda version: version.with_facts(member="two"))
        return at("b0", member="two")

    first = (Probe, at("b1", ENDS, "one")), (SpeculativeRun, catch_up_meanwhile), (CatchUp, True)
    script.play(PAIR, *first, (Probe, at("b1", ENDS, "two")), (SpeculativeRun, at("b1", member="two")))
    assert not script.replica.version.is_at("b0")


def test_a_transaction_that_we_open_may_be_on_a_member_that_lags(scripted):
    turns = (Begin, at(None, member="one")), (ReadValue, at("b1", ENDS)), (CatchUp, True)
    assert scripted(LINKED).play(WRITE, *turns).graph == "mirror"


def test_a_lagging_members_bookmark_does_not_confirm_the_mirror_for_a_transaction_on_the_leader(scripted):
    script = scripted(APART)

    def read_on_a_follower_meanwhile(_):
        turns, script._turns = script._turns, deque()
        script.play(PAIR, (Probe, at("b1", ENDS, "follower")), (SpeculativeRun, at("b1", member="follower")))
        script._turns = turns
        return at("b2", ENDS)

    behind = (ReadValue, read_on_a_follower_meanwhile), (ReadBookmark, at("b2")), (FindFeed, None)
    decision = script.play(PAIR, *behind, *export(LINKED, "b2"), (ReadValue, at("b2", ENDS)), earlier=())
    assert answer_in(decision) is True


def test_a_member_must_have_what_an_overtaken_export_may_hold(scripted):
    script = scripted(APART)
    behind = (ReadValue, at("b2", ENDS)), (ReadBookmark, at("b2")), (FindFeed, None), *export(LINKED, "b2", then="b3")
    script.play(PAIR, *behind, (ReadValue, at("b3", ENDS)), (CatchUp, True), earlier=(), member="one")
    assert script.requests[-1].bookmark == "b3"


def test_a_slice_is_read_again_where_an_id_in_its_answer_has_gone(scripted):
    gone = ClientError._hydrate_neo4j(code="Neo.ClientError.Statement.ArithmeticError")
    script, (begin, read, _) = scripted(APART, use_mirror=False), by_slice(ENDS, LINKED)
    overtaken = begin, read, (SpeculativeRun, gone), (Rollback, None)
    assert answer_in(script.play(PAIR, *overtaken, *by_slice(ENDS, APART))) is False
    assert script.requests[2].parameters["rlc_answer1"][STRICT] == 0
    assert script.play(PAIR, *overtaken * 5).route == "database"


def test_a_result_that_streams_has_no_guard_that_could_fail_later(scripted):
    script, (begin, read, _) = scripted(APART, use_mirror=False), by_slice(ENDS, LINKED)
    streaming = begin, read, (SpeculativeRun, at(None)._replace(is_open=True))
    decision = script.play(PAIR, *streaming, (Rollback, None), *streaming)
    assert (answer_in(decision), STRICT in decision.answers["rlc_answer1"]) == (True, False)
