"""Builds by name: `prepare_all`, executors, progress, interruption and the memory budget."""

import _thread
import itertools
import threading
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest

from rlc_graphdb.api import Index
from rlc_graphdb.index import Graph, cores, lazy, repeat_index
from rlc_graphdb.index import reachability as reachability_module
from rlc_graphdb.index.repeats import expression_of, repeats_of
from rlc_native.budget import current
from rlc_native.notation import parse_expression
from tests.index.test_reachability import assert_like_plain_search, judge
from tests.index.walks import TYPES, PlainGraph, random_graph

REPEATS = ["a+", "b+", "c+", *(f"({first}/{second})+" for first, second in itertools.permutations(TYPES, 2))]


@pytest.fixture(scope="module")
def plain():
    return random_graph(Random(3), 120, 5, 0.03)


@pytest.fixture
def unlisted(monkeypatch):
    """Every repeat goes to the labelling of necklaces, however rare it is."""
    monkeypatch.setattr("rlc_graphdb.index.repeats.MOST_LISTED", 0)


def prepared(index):
    return {reachability.expression for reachability in index._expressions.prepared()}


def covered(index, texts=REPEATS):
    repeats = index._expressions.repeats
    return [text for text in texts if repeats and repeats.lookup_for(parse_expression(text))]


def assert_right(index, plain):
    sources, targets = np.indices((plain.size, plain.size)).reshape(2, -1)
    for text in REPEATS:
        expected = judge(plain, parse_expression(text))
        assert np.array_equal(index.reaches_many(sources, targets, text), expected.ravel()), text
        assert [index.reaches(7, target, text) for target in range(plain.size)] == expected[7].tolist()
        assert sorted(index.targets(7, text)) == np.flatnonzero(expected[7]).tolist()


@pytest.mark.parametrize("method", ["product", "kbs"])
def test_prepare_all_answers_like_a_plain_search(plain, method):
    index, calls = Index.from_edges(plain.edges), []
    index.prepare_all(2, method=method, progress=lambda *call: calls.append(call))
    assert calls == sorted(calls)
    assert calls[-1][0] == calls[-1][1] > 0
    assert (covered(index), prepared(index)) == (REPEATS if method == "product" else [], set())
    assert index.nbytes > 0
    assert_right(index, plain)


@pytest.mark.parametrize("seed", range(10))
def test_only_minimum_repeats_that_a_walk_spells_are_prepared(seed):
    plain = random_graph(Random(seed), 8, 1, 0.3)
    graph = Index.from_edges(plain.edges)._graph
    repeats = repeats_of(graph, 4, 0)
    spelled = map(repeats.types, range(len(repeats.rows)))
    words = ["".join(word) for length in range(1, 5) for word in itertools.product(TYPES, repeat=length)]
    assert {expression_of(types, graph) for types in spelled} == {
        parse_expression(f"({'/'.join(word)})+")
        for word in words
        if word not in (word + word)[1:-1] and plain.ends(parse_expression("/".join(word)), set(range(plain.size)))
    }


@pytest.mark.parametrize("seed", range(80))
def test_every_repeat_equals_a_plain_search(seed, monkeypatch):
    # With little room, some rotations of a necklace are listed and the others labelled.
    monkeypatch.setattr("rlc_graphdb.index.repeats.MOST_LISTED", [0, 300, 10**6, 10**6][seed % 4])
    random = Random(seed)
    plain, k = (
        random_graph(random, random.randrange(2, 70), random.choice([1, 2, 4]), random.choice([0, 0.05, 0.5])),
        2 + seed % 3,
    )
    index = Index.from_edges(plain.edges)
    index.prepare_all(k)
    nodes, present = [node for node in range(plain.size) if node in index], {edge[1] for edge in plain.edges}
    sources, targets = zip(*itertools.product(nodes, repeat=2), strict=True)
    for word in ("".join(word) for n in range(1, k + 1) for word in itertools.product(sorted(present), repeat=n)):
        text = f"({'/'.join(word)})+"
        assert bool(covered(index, [text])) == (word not in (word + word)[1:-1])
        expected = judge(plain, parse_expression(text))[sources, targets]
        assert np.array_equal(index.reaches_many(sources, targets, text), expected), text


def test_rare_repeats_are_listed_and_those_with_long_walks_are_not():
    random = np.random.default_rng(0)
    sources, targets = random.integers(2000, size=(2, 8000))
    types = np.maximum(random.integers(-20, 20, size=8000), 0)
    repeats = repeats_of(Graph.build(2000, sources, types, targets, map(str, range(20))), 3, 10**9)
    listed = set(map(repeats.types, repeats.listing.places))
    assert [each for each in map(repeats.types, range(len(repeats.rows))) if 0 not in each and each not in listed] == []
    assert (0,) not in listed


def test_origins_that_reach_the_same_share_their_entries():
    edges = [*((origin, "a", "middle") for origin in range(5)), *(("middle", "b", end) for end in range(5, 10))]
    repeats = repeats_of(Index.from_edges(edges)._graph, 2, 10**9)
    at = list(map(repeats.types, repeats.listing.places)).index((0, 1))
    assert (np.diff(repeats.listing.bounds, axis=0)[at] // 2).tolist() == [1, 5, 5]


def test_rare_sequences_pay_nothing_for_the_vertices_that_they_miss():
    kinds = np.arange(300)
    index = Index.from_arrays(kinds, kinds, kinds + 1, node_count=100_000)
    index.prepare_all(3)
    assert index.nbytes < 8 * 100_000 + 30_000
    assert [index.reaches(7, target, "(7/8/9)+") for target in (9, 10)] == [False, True]


def test_a_chain_gets_short_labels_however_it_is_numbered_and_the_papers_builder_refuses_it():
    order = np.random.default_rng(0).permutation(20_000)
    for nodes in order, np.sort(order):
        index = Index.from_arrays(nodes[:-1], nodes[:-1] * 0, nodes[1:])
        index.prepare_all(1)
        assert (covered(index, ["0+"]), index.nbytes < 80 * len(nodes)) == (["0+"], True)
        assert np.array_equal(index.reaches_many(nodes[order], nodes, "0+"), order < np.arange(len(nodes)))
    with pytest.raises(MemoryError, match=r"budget of 2,000,000 bytes after \d+ of 20,000 nodes"):
        index.prepare_all(1, method="kbs", memory_budget=2_000_000)
    assert index.reaches(0, 19_999, "0+")


def test_a_repeat_whose_complete_labels_cost_too_much_gets_its_own(plain, unlisted, monkeypatch):
    monkeypatch.setattr(repeat_index, "ALLOWANCE", 0)
    monkeypatch.setattr(repeat_index, "ENTRIES_PER_NODE", 0)
    index = Index.from_edges(plain.edges)
    index.prepare_all(2)
    assert (covered(index), prepared(index)) == ([], set(map(parse_expression, REPEATS)))
    assert_right(index, plain)


def test_a_smaller_k_keeps_what_a_larger_has_built(plain):
    index = Index.from_edges(plain.edges)
    for k in 1, 2, 1:
        index.prepare_all(k)
    assert covered(index) == REPEATS


def test_a_smaller_k_keeps_an_index_that_leaves_a_short_repeat_out(plain, unlisted, monkeypatch):
    monkeypatch.setattr(repeat_index, "ALLOWANCE", 0)
    monkeypatch.setattr(repeat_index, "ENTRIES_PER_NODE", 3)
    index = Index.from_edges([*plain.edges, *((node, "d", node + 1) for node in range(1000, 3000))])
    index.prepare_all(2)
    before = covered(index), index.nbytes
    assert parse_expression("d+") in prepared(index)
    assert "(a/c)+" in before[0]
    monkeypatch.setattr(repeat_index, "_label", None)
    index.prepare_all(1)
    assert (covered(index), index.nbytes) == before


def test_a_budget_given_twice_is_spent_once():
    random = np.random.default_rng(0)
    sources = np.repeat(np.arange(20_000), 5)
    index = Index.from_arrays(sources, random.integers(2, size=100_000), sources + random.integers(1, 300, 100_000))
    for _ in range(2):
        index.prepare_all(2, memory_budget=2_000_000)
        assert prepared(index)
        assert 1_000_000 < index.nbytes < 2_001_000


def test_many_rare_sequences_are_all_covered_and_too_many_refused(monkeypatch):
    random = np.random.default_rng(0)
    sources, types, targets = random.integers([[500], [400], [500]], size=(3, 20_000))
    index = Index.from_arrays(sources, types, targets)
    index.prepare_all(2)
    assert (len(index._expressions.repeats.covered) > 100_000, prepared(index)) == (True, set())
    searched = Index.from_arrays(sources, types, targets)
    for first in range(100):
        second = random.choice(np.flatnonzero((sources == targets[first]) & (types != types[first])))
        text, source = f"({types[first]}/{types[second]})+", int(sources[first])
        found = np.flatnonzero(index.reaches_many([source] * 500, range(500), text)).tolist()
        assert found == sorted(searched.targets(source, text)) != []
    monkeypatch.setattr("rlc_graphdb.index.repeats.MAX_TYPES", 3000)
    with pytest.raises(ValueError, match="over 1,000 sequences of up to 3 types"):
        index.prepare_all(3)


def test_ctrl_c_keeps_what_is_finished(plain, unlisted, monkeypatch):
    def press_ctrl_c(done, _total):
        if done >= 5:
            raise KeyboardInterrupt

    monkeypatch.setattr(repeat_index, "_LEAST_SEEDS", 1)
    index = Index.from_edges(plain.edges)
    index.prepare_all(1)
    with pytest.raises(KeyboardInterrupt):
        index.prepare_all(2, progress=press_ctrl_c)
    assert covered(index) == [*REPEATS[:3], "(a/b)+", "(b/a)+"]
    assert_right(index, plain)


def test_bad_options_are_refused(plain):
    index = Index.from_edges(plain.edges)
    for cause, call in {
        "k must be": lambda: index.prepare_all(0),
        "method must be": lambda: index.prepare_all(2, method="bfs"),
        "no executor": lambda: index.prepare_all(2, method="kbs", executor=ThreadPoolExecutor()),
        "at least 0 bytes": lambda: index.prepare("a+", memory_budget=-1),
        "paper's index": lambda: index.entries(0),
    }.items():
        with pytest.raises(ValueError, match=cause):
            call()


@pytest.mark.parametrize("share", [0, 0.5])
def test_search_answers_beyond_the_memory_budget(plain, share, caplog, monkeypatch):
    monkeypatch.setattr(lazy, "BUILD_SECONDS", -1)
    whole, index = Index.from_edges(plain.edges), Index.from_edges(plain.edges)
    whole.prepare_all(2)
    index.prepare_all(2, memory_budget=0)
    assert_right(index, plain)
    automata, budget = index.nbytes, int(whole.nbytes * share)
    index.prepare_all(2, memory_budget=budget)
    assert_right(index, plain)
    assert budget // 2 <= index.nbytes - automata <= budget
    assert "search answers" in caplog.text


def test_labels_stop_short_of_the_memory_budget():
    edges = random_graph(Random(0), 2000, 4, 0).edges
    whole, index = Index.from_edges(edges), Index.from_edges(edges)
    whole.prepare("!()+")
    index.prepare("!()+", memory_budget=whole.nbytes - 5000)
    assert prepared(index)
    assert index.nbytes < whole.nbytes - 4000
    sources, targets = zip(*((edges[at][0], edges[-at][2]) for at in range(3000)), strict=True)
    assert np.array_equal(*(each.reaches_many(sources, targets, "!()+") for each in (whole, index)))


def test_a_chain_of_a_million_nodes_is_interrupted_and_then_built():
    nodes = np.arange(1_000_000)
    index, calls = Index.from_arrays(nodes[:-1], nodes[:-1] * 0, nodes[1:]), []

    def press_ctrl_c(done, _total):
        if done:
            calls.append(done)
            _thread.interrupt_main()

    with pytest.raises(KeyboardInterrupt):
        index.prepare("0+", progress=press_ctrl_c)
    assert calls[0] < 50, "it stops within the search for components"
    assert not prepared(index)
    index.prepare("0+", progress=lambda done, _total: calls.append(done))
    assert calls[1:] == sorted(calls[1:])
    sources, targets = np.random.default_rng(0).integers(len(nodes), size=(2, 250_000))
    assert np.array_equal(index.reaches_many(sources, targets, "0+"), sources < targets)


def test_ctrl_c_stops_the_threads(plain, unlisted, monkeypatch):
    first, limit, outcomes = threading.Lock(), threading.Event(), []

    def endless(_batch, _graph):
        if first.acquire(blocking=False):
            limit.wait(0.1)
            _thread.interrupt_main()
        for _ in range(2000):
            current().check()
            limit.wait(0.01)
        outcomes.append("ran on")

    index = Index.from_edges(plain.edges)
    with monkeypatch.context() as patch, pytest.raises(KeyboardInterrupt):
        patch.setattr(repeat_index, "_label", endless)
        patch.setattr(repeat_index, "_FEW_TASKS", 0)
        index.prepare_all(2)
    assert not outcomes
    assert_right(index, plain)


def test_an_executor_is_used_and_left_open(plain):
    index, started = Index.from_edges(plain.edges), []
    with ThreadPoolExecutor(1, initializer=started.append, initargs=[True]) as pool:
        index.prepare("(a|b){1,500}", executor=pool)
        assert started
        index.prepare_all(2, executor=pool)
    assert (len(prepared(index)), covered(index)) == (1, REPEATS)
    assert_right(index, plain)


def test_a_dask_cluster_gets_the_graph_once_for_each_worker(plain, unlisted, monkeypatch):
    dask, distributed = map(pytest.importorskip, ("dask", "distributed"))

    def count_arrivals():
        def arrive(graph, state):
            Graph.arrivals += 1
            vars(graph).update(state)

        Graph.arrivals, Graph.__setstate__ = 0, arrive

    monkeypatch.setattr(repeat_index, "NecklaceGraph", None)  # so nothing can be built in this process
    monkeypatch.setattr(repeat_index, "_LEAST_SEEDS", 1)
    # Even with no dashboard the scheduler serves HTTP, so that gets a free port on loopback.
    options = {"n_workers": 2, "threads_per_worker": 1, "host": "127.0.0.1", "dashboard_address": None}
    with (
        # Every two seconds Dask would drop the copies that no task needs just then, and fetch them again later.
        dask.config.set({"distributed.scheduler.active-memory-manager.start": False}),
        distributed.LocalCluster(**options, scheduler_kwargs={"dashboard_address": "127.0.0.1:0"}) as cluster,
        distributed.Client(cluster) as client,
    ):
        for executor in (client, client.get_executor()):
            client.run(count_arrivals)
            index = Index.from_edges(plain.edges)
            index.prepare_all(2, executor=executor)
            assert list(client.run(lambda: Graph.arrivals).values()) == [1, 1]
            assert covered(index) == REPEATS
            assert_right(index, plain)


@pytest.mark.parametrize("text", ["a+", "a*/b", "(a/b)+", "(a|^b)+"])
def test_twins_are_told_apart_from_each_other(text):
    random = Random(text)
    core = random_graph(random, 8, 2, 0.2)
    edges = list(core.edges)
    for leaf in range(8, 160):
        edges += [(random.randrange(3), random.choice("ab"), leaf) for _ in range(random.randrange(2))]
        edges += [(leaf, random.choice("ab"), random.randrange(5, 8)) for _ in range(random.randrange(3))]
    assert_like_plain_search(PlainGraph(160, edges, {}), parse_expression(text))


def test_work_shared_between_cores_gives_the_same(plain, monkeypatch):
    monkeypatch.setattr(cores, "LEAST_SHARED", 1)
    monkeypatch.setattr(reachability_module, "LEAST_SHARED", 1)
    assert_like_plain_search(plain, parse_expression("(a/^b)+"))
