"""Answers end with their budget, and long chains and large bounds cost no more than they must."""

import threading
from concurrent.futures import ThreadPoolExecutor
from functools import partial
from random import Random

import numpy as np
import pytest

from rlc_graphdb.engine import answers
from rlc_graphdb.engine.answers import Answer, Arguments
from rlc_graphdb.index import Graph, Reachability, cores, lazy
from rlc_graphdb.index.overlay import overlaid
from rlc_graphdb.index.overlay_index import OverlayIndex
from rlc_graphdb.index.pacing import each_row, listed
from rlc_graphdb.index.product_graph import Endpoints, PathPattern
from rlc_graphdb.index.reachability import reachability_of
from rlc_graphdb.index.walks import Walks
from rlc_native.automaton import build_automaton
from rlc_native.budget import Budget, Cancelled, OutOfMemory, OutOfTime, current
from rlc_native.expression import Concatenation, NodeTest, Repeat
from rlc_native.matches import Element, Mode
from rlc_native.notation import parse_expression
from rlc_native.product_graph import Work
from rlc_native.sorting import stable_order
from rlc_rewriter.questions import Amount, Column, Grouping, Ranking, Reach
from tests.index.budgets import MB, Scripted, ask, chain, clique, mirrored, paths, ring, tangle
from tests.index.walks import random_expression, random_graph

LENGTH = 100_000
CLOSURE = parse_expression("a+")
THROUGH_THE_MIDDLE = Concatenation((CLOSURE, NodeTest(frozenset(["Mid"])), CLOSURE))
PAIRS = np.random.default_rng(0).integers(LENGTH, size=(5000, 2)).tolist()


def questions_on_a_chain(length):
    start, ends, bounded = [[0]], [[0, length - 1]], f"a{{1,{length * 9 // 10}}}"
    return {
        "a pair": (Reach(parse_expression("a{2,}"), Grouping.PAIRS, exact=False), ends),
        "a set": (Reach(CLOSURE, Grouping.SETS), start),
        "a list": (Reach(parse_expression(bounded), Grouping.LISTS, exact=False), start),
        "a union": (Reach(CLOSURE, Grouping.UNION), [[node] for node in range(20)]),
        "counts of targets": (Reach(CLOSURE, Grouping.GROUP_COUNTS), [[0, 0], [1, 0]]),
        "a count under a bound": (paths(bounded, Column.COUNT), start),
        "a count from all nodes": (paths(f"a{{1,{length}}}", Column.COUNT), [[node] for node in range(length)]),
        "counts by length": (paths("a+", Column.LENGTH, Column.COUNT), start),
        "the path": (paths("a+", Column.EDGES, keys=2), ends),
        "the shortest path": (paths("a+", Column.EDGES, keys=2, shortest=Amount(1)), ends),
        "the longest path": (paths("a+", Column.EDGES, first=Amount(1), ranking=Ranking.LONGEST), start),
        "distances": (paths("a+", Column.TARGET, Column.LENGTH, shortest=Amount(1), exact=True), start),
        "elements": (paths("a+", Column.ELEMENTS, element=Element.VERTEX), start),
    }


QUESTIONS = questions_on_a_chain(LENGTH)


@pytest.fixture(autouse=True)
def no_background_builds(monkeypatch):
    monkeypatch.setattr(lazy, "BUILD_SECONDS", 60)


def test_every_kind_of_question_is_tried():
    assert {type(question) for question, _ in QUESTIONS.values()} == set(answers._EXECUTORS)


@pytest.mark.parametrize("name", QUESTIONS)
def test_an_answer_ends_with_its_budget(name):
    for budget, error in (Budget(0), OutOfTime), (Scripted(8), Cancelled), (Scripted(memory=0), OutOfMemory):
        with pytest.raises(error):
            ask(chain(LENGTH), *QUESTIONS[name], budget)


@pytest.mark.parametrize("name", QUESTIONS)
def test_ten_times_the_chain_is_at_most_twelve_times_the_work(name):
    short, long = Scripted(), Scripted()
    for length, budget in (LENGTH // 5, short), (LENGTH * 2, long):
        ask(chain(length), *questions_on_a_chain(length)[name], budget)
    assert long.checks <= 12 * short.checks


def test_counts_on_a_chain():
    assert ask(chain(LENGTH), *QUESTIONS["a count under a bound"], Budget()) == {"rows": [(90_000,)]}
    by_length = ask(chain(LENGTH), *QUESTIONS["counts by length"], Budget())
    assert by_length == {"rows": [(length, 1) for length in range(1, LENGTH)]}


def test_a_bound_past_the_size_of_the_graph_needs_no_search(monkeypatch):
    monkeypatch.setattr(lazy, "BUILD_SECONDS", 0)
    monkeypatch.delattr(Walks, "links")
    answer = ask(chain(LENGTH), Reach(parse_expression("a{1,1000000}"), Grouping.PAIRS, exact=True), PAIRS, Budget())
    assert [answer[f"n{source}"][f"n{target}"] for source, target in PAIRS] == [s < t for s, t in PAIRS]


def test_bounds_near_the_size_of_the_graph():
    random = Random(0)
    for _ in range(150):
        plain, lower = random_graph(random, 10, 1.3, 0.3), random.choice([0, 1, 2, 9])
        expression = Repeat(random_expression(random, 1), lower, lower + random.randrange(7, 12))
        reachability = reachability_of(plain.build(), expression)
        for source in range(plain.size):
            assert set(reachability.targets(source).tolist()) == plain.ends(expression, {source})


@pytest.mark.parametrize("upper", [11, 12])
def test_the_last_round_of_a_ring_is_within_its_bound_or_not(upper):
    graph = Graph.build(12, range(12), [0] * 12, [*range(1, 12), 0], "a")
    assert reachability_of(graph, parse_expression(f"a{{1,{upper}}}")).reaches(0, 0) == (upper == 12)


def test_a_bound_holds_again_on_an_overlay_that_has_grown():
    indexed = chain(5)
    graph = overlaid(indexed.mirror.graph, 30, ("a",), {}, [(at, 0, at + 1, at) for at in range(4, 29)], [])
    index = OverlayIndex(indexed.index(parse_expression("a{1,20}")), graph, gained=True, lost=False)
    assert (index.reaches(0, 20), index.reaches(0, 21)) == (True, False)


def test_no_trail_is_longer_than_the_number_of_edges():
    budget, huge = Scripted(100, memory=0), "a{1000000,}"
    assert ask(tangle(), Reach(parse_expression(huge), Grouping.LISTS, exact=False), [[0]], budget)["lists"] == [[]]
    assert ask(tangle(), Reach(parse_expression(huge), Grouping.PAIRS, exact=False), [[0, 1]], budget) == {
        "n0": {"n1": False}
    }
    assert ask(tangle(), paths(huge, Column.COUNT), [[0]], budget) == {"rows": []}


def test_a_trail_may_take_every_edge_and_a_walk_more():
    assert ask(ring(12), Reach(parse_expression("a{12,}"), Grouping.LISTS, exact=False), [[0]], Budget())["lists"] == [
        [0]
    ]
    assert ask(ring(12), Reach(parse_expression("a{13}"), Grouping.LISTS, exact=True), [[0]], Budget())["lists"] == [
        [1]
    ]
    assert ask(ring(12), paths("a{13}", Column.COUNT, mode=Mode.WALK), [[0]], Budget()) == {"rows": [(1,)]}


@pytest.mark.parametrize(
    ("indexed", "question"),
    [
        (tangle, Reach(parse_expression("a{1000000,}"), Grouping.LISTS, exact=True)),
        (partial(clique, 100), paths("a{800,801}", Column.COUNT)),
        (partial(clique, 9), paths("a{1,6}", Column.EDGES)),
    ],
)
def test_memory_is_refused(indexed, question):
    with pytest.raises(OutOfMemory):
        ask(indexed(), question, [[0]], Scripted(memory=30 * MB))


def test_the_doubts_on_a_ring_are_found_in_linear_work_and_their_search_stops():
    indexed, budget = ring(LENGTH), Scripted(1000)
    tree = budget.run(indexed.walks(THROUGH_THE_MIDDLE).tree, [0])
    assert tree.ends[budget.run(tree.repeats_an_edge)].tolist() == list(range(1, LENGTH // 2 + 1))
    with pytest.raises(Cancelled):
        ask(indexed, Reach(THROUGH_THE_MIDDLE, Grouping.LISTS, exact=False), [[0]], Scripted(2_000_000))


def test_the_making_of_an_automaton_stops():
    with pytest.raises(Cancelled):
        Scripted(10).run(build_automaton, parse_expression("(a?/b?){1000}"))


@pytest.fixture
def labels_pay(monkeypatch):
    monkeypatch.setattr(lazy, "BUILD_SECONDS", 0)
    monkeypatch.setattr(lazy, "BUILD_SECONDS_PER_ELEMENT", 0)


@pytest.mark.usefixtures("labels_pay")
def test_labels_are_built_by_the_next_statement_if_one_is_stopped():
    index, sources, targets = chain(LENGTH, room=2**30).index(CLOSURE), np.arange(20), np.arange(20) + 1
    with pytest.raises(Cancelled):
        Scripted(5).run(index.reaches_many, sources, targets)
    assert Scripted(memory=0).run(index.reaches_many, sources, targets).all()
    assert not index.reachability.prepared
    assert (budget := Budget()).run(index.reaches_many, sources, targets).all()
    assert index.reachability.nbytes > MB > budget.held


def test_a_statement_does_not_wait_for_a_build_past_its_budget():
    reachability = Reachability(chain(10).mirror.graph, CLOSURE)

    def meanwhile(*_):
        with pytest.raises(OutOfTime):
            Budget(0).run(reachability.prepare)

    reachability.prepare(progress=meanwhile)
    assert reachability.prepared


def test_a_statement_does_not_wait_for_the_product_graph_of_another():
    pattern, ends = (
        PathPattern(chain(LENGTH).mirror.graph, CLOSURE, Mode.TRAIL, Work()),
        Endpoints(np.zeros(1, np.uint32)),
    )
    first, second = pattern.between(ends).graphs, pattern.between(ends).graphs

    class Interleaving(Budget):
        def check(self):
            pool.submit(getattr, second, "turned").result(30)

    with ThreadPoolExecutor(1) as pool:
        Interleaving().run(getattr, first, "turned")
    assert "turned" in vars(second)


def test_the_second_core_works_under_the_same_budget():
    budget = Budget()
    assert budget.run(cores.side_by_side, current, current, cores.LEAST_SHARED) == (budget, budget)


def test_scratch_memory_does_not_pile_up():
    """Each of twenty searches waits in its middle for all the others."""
    reachability = Reachability(mirrored(np.zeros(LENGTH, int), np.arange(LENGTH)).mirror.graph, CLOSURE)
    barrier, waited = threading.Barrier(20), set()

    class Waiting(Budget):
        def check(self):
            if threading.get_ident() not in waited:
                waited.add(threading.get_ident())
                barrier.wait(30)

    budget = Waiting()
    with ThreadPoolExecutor(20) as pool:
        assert set(pool.map(partial(budget.run, reachability.count_targets), [0] * 20)) == {LENGTH}
    assert MB // 2 < budget.held < 3 * MB


@pytest.mark.parametrize(("work", "blocks"), [(None, False), (0, True)])
def test_only_complete_labels_answer_on_an_event_loop(work, blocks):
    indexed = chain(200)
    indexed.index(CLOSURE).reachability.prepare(work)
    assert Answer(Reach(CLOSURE, Grouping.PAIRS, exact=True), Arguments([["n0", "n1"]]), indexed).blocks == blocks


def test_long_arrays_become_lists_in_parts():
    array, budget = np.arange(LENGTH), Scripted()
    assert budget.run(listed, array) == list(each_row(array)) == array.tolist()
    assert budget.checks > 10
    assert budget.held > 30 * LENGTH


@pytest.mark.parametrize("size", [0, 100, 50_000])
def test_the_stable_order_is_numpys(size):
    random = np.random.default_rng(size)
    keys = random.integers(5, size=size, dtype=np.uint32), random.integers(9, size=size, dtype=np.uint64) << 60
    assert np.array_equal(stable_order(*keys), np.lexsort(keys[::-1]))
