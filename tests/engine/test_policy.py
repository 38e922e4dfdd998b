"""Who goes first, as tables. A history is written as its calls, and the clock is an argument."""

from math import inf

import pytest

from rlc_graphdb.engine.policy import History, Run, Strategy, choose, patience

KEYED, MIRROR, SLICE, REWORD = Strategy


def quick(ms):
    return lambda history: history.note_run(Run(ms / 1000), False, 0)


def lost(ms):
    """Our work began, and Neo4j came first."""
    return lambda history: history.note_run(Run(ms / 1000), True, 0)


def won(after_ms, strategy, ms):
    def note(history):
        history.note_run(Run(after_ms / 1000, finished=False), True, 0)
        history.note_ours(strategy, ms / 1000)

    return note


def went_first(strategy, ms):
    def note(history):
        history.calls_since_run += 1
        history.note_ours(strategy, ms / 1000)

    return note


def after(*calls, **facts):
    history = History(**facts)
    for call in calls:
        call(history)
    return history


BY_A_SLICE, BY_REWORDING = won(80, SLICE, 40), won(40, REWORD, 2)


@pytest.mark.parametrize(
    ("calls", "first"),
    [
        ([], ()),
        ([quick(5)] * 9, ()),
        ([BY_A_SLICE], ()),
        # A mirror that has yet to be timed is taken to be no slower than a slice.
        ([BY_A_SLICE] * 2, (MIRROR, SLICE)),
        ([BY_A_SLICE] * 2 + [won(80, MIRROR, 900)] * 3, (KEYED, SLICE)),
        # Skewed ends: no number of slow calls changes how the quick ones are served.
        ([quick(16), *[BY_A_SLICE] * 20], ()),
        ([BY_A_SLICE, BY_A_SLICE, quick(16)], ()),
        # Unless we are as quick as the quickest of them.
        ([quick(1), BY_REWORDING, quick(1), BY_REWORDING], (KEYED, REWORD)),
        ([quick(1), BY_REWORDING, BY_REWORDING, *[won(40, KEYED, 22)] * 3], (REWORD,)),
        # A strategy that has become slower than Neo4j is dropped, however often Neo4j has been cut off.
        ([BY_A_SLICE] * 9 + [won(80, SLICE, 4000)] * 3, ()),
        ([won(inf, SLICE, 4000)] * 2, (MIRROR, SLICE, REWORD)),
    ],
)
def test_who_goes_first(calls, first):
    assert set(choose(after(*calls), 0, 0).first) == set(first)


@pytest.mark.parametrize(
    ("round_trip_ms", "ms", "first"), [(0, 1.5, {KEYED}), (0, 4, set()), (10, 12, {KEYED}), (10, 22, set())]
)
def test_what_takes_one_round_trip_goes_first_for_good(round_trip_ms, ms, first):
    history = after(quick(1), won(40, KEYED, ms), *[went_first(KEYED, ms)] * 2000)
    assert set(choose(history, round_trip_ms / 1000, 9999).first) == first


def test_neo4j_gets_the_first_turn_again_more_and_more_rarely():
    history, turns = after(BY_A_SLICE, BY_A_SLICE), []
    for call in range(300):
        if choose(history, 0, 0).first:
            went_first(SLICE, 40)(history)
        else:
            turns.append(call)
            BY_A_SLICE(history)
    assert turns == [2, 7, 24, 281]
    assert [bool(choose(history, 0, now).first) for now in (299, 301)] == [True, False]


@pytest.mark.parametrize(
    ("calls", "delay_ms"),
    [
        ([], 10),
        ([quick(5)] * 9, 10),
        # One loss may have been Neo4j's planning of our statements.
        ([lost(300)], 10),
        ([lost(30), lost(20)], 60),
        ([lost(30), lost(20), quick(20)], 60),
        ([lost(30), lost(20), quick(20), quick(20)], 10),
        ([lost(30), lost(20), BY_A_SLICE], 10),
    ],
)
def test_work_that_keeps_losing_starts_later(calls, delay_ms):
    assert choose(after(*calls), 0, 0).delay == delay_ms / 1000
    assert choose(after(*calls), 0, 301).delay == 0.01


def test_neo4j_may_run_beside_us_for_as_long_as_it_has_been_seen_to_need():
    assert [choose(after(*calls), 0, 0).overlap for calls in ([], [lost(4000)])] == [1.5, 8]


@pytest.mark.parametrize(
    ("calls", "seconds"),
    [
        ([], 0.25),
        ([won(inf, SLICE, 20)], 0.25),
        ([won(inf, SLICE, 1000)], 1.2),
        ([won(inf, SLICE, 9000)], 1.5),
        ([lost(400)], 0.8),
    ],
)
def test_a_search_for_long_paths_runs_beside_us_only_for_as_long_as_we_take(calls, seconds):
    assert choose(after(*calls, is_deep=True), 0, 0).overlap == seconds


@pytest.mark.parametrize(
    ("calls", "count_ms", "needs_count", "goes_first"),
    [
        ([], 12, True, False),
        ([lost(11)] * 2, 12, False, False),
        ([lost(1)] * 2, 1, True, False),
        # Ends that were slow once may be so again, and such a run cannot be taken back.
        ([won(inf, SLICE, 40), lost(11), lost(11)], 12, True, False),
        ([won(inf, SLICE, 40)] * 2, 12, True, True),
        ([quick(400)] * 2, 12, True, True),
    ],
)
def test_a_statement_that_cannot_be_taken_back(calls, count_ms, needs_count, goes_first):
    turn = choose(after(*calls, is_hedged=False, counts=(count_ms / 1000,)), 0, 0)
    assert (turn.needs_count, bool(turn.first)) == (needs_count, goes_first)


@pytest.mark.parametrize(
    ("calls", "order"),
    [
        ([], (MIRROR, REWORD, SLICE)),
        ([won(40, REWORD, 900)], (MIRROR, SLICE, REWORD)),
        ([won(40, REWORD, 900), won(40, SLICE, 3000)], (MIRROR, REWORD, SLICE)),
    ],
)
def test_a_pair_gets_a_slice_only_where_its_reworded_form_takes_long(calls, order):
    assert choose(after(*calls, is_pair=True), 0, 0).order == order


@pytest.mark.parametrize(
    ("takeovers", "round_trip", "values", "time_limit", "seconds"),
    [
        ((), 0, 0, inf, 0.02),
        ((), 0.01, 0, inf, 0.06),
        ((), 0.01, 100_000, inf, 0.86),
        ((), 0.01, None, inf, 0.18),
        ((1.5,), 0.01, 0, inf, 0.06),
        ((1.5, 0.5), 0.01, 0, inf, 2),
        ((1.5, 0.5), 0.01, 0, 2, 1),
        ((1.5, 0.5), 0.01, None, 2, 0.5),
    ],
)
def test_taking_over_costs_at_most_a_quarter_of_the_time_so_far(takeovers, round_trip, values, time_limit, seconds):
    assert patience(History(takeovers=takeovers), round_trip, values, time_limit) == pytest.approx(seconds)


def test_no_steps_are_counted_for_a_search_that_is_sure_to_end():
    assert not choose(after(is_hedged=False, may_not_end=False), 0, 0).needs_count
