import pickle
import threading
from concurrent.futures import ThreadPoolExecutor
from random import Random

import numpy as np
import pytest

from benchmarks.graphs import deep_dag, power_law, shallow_dag
from rlc_graphdb.index import Graph, Reachability, cores, reachability
from rlc_native.notation import parse_expression
from tests.index.walks import PlainGraph, random_expression, random_graph

BUDGETS = [0, 1, 5, 70, 400, None]


def judge(plain, expression):
    expected = np.zeros((plain.size, plain.size), bool)
    for source in range(plain.size):
        expected[source, list(plain.ends(expression, {source}))] = True
    return expected


def assert_answers(index, expected):
    sources, targets = np.indices(expected.shape).reshape(2, -1)
    assert np.array_equal(index.reaches_many(sources, targets), expected.ravel()), index.expression
    for vertex in range(0, len(expected), 1 + len(expected) // 15):
        other = vertex * 7 % len(expected)
        assert index.reaches(vertex, other) is bool(expected[vertex, other])
        assert index.targets(vertex).tolist() == np.flatnonzero(expected[vertex]).tolist()
        assert index.sources(vertex).tolist() == np.flatnonzero(expected[:, vertex]).tolist()
        assert index.count_targets(vertex) == expected[vertex].sum()
        assert index.count_sources(vertex) == expected[:, vertex].sum()


def assert_like_plain_search(plain, expression):
    graph, expected = plain.build(), judge(plain, expression)
    assert_answers(Reachability(graph, expression), expected)
    for budget in BUDGETS:
        index = Reachability(graph, expression)
        index.prepare(budget)
        assert index.prepared
        assert_answers(index, expected)


@pytest.mark.parametrize("seed", range(6))
def test_random_expressions_on_small_graphs(seed):
    random = Random(seed)
    for _ in range(25):
        plain = random_graph(random, random.randint(1, 12), random.uniform(0, 4), random.choice([0, 0.1, 0.5]))
        assert_like_plain_search(plain, random_expression(random))


@pytest.mark.parametrize("backward_share", [0, 0.05, 0.5])
@pytest.mark.parametrize("text", ["(a|b)+", "(a/b)+", "(!c/[P])*", "a+/^b*/c?", "(a|b|c){2,4}", None])
def test_graphs_with_more_components_than_the_masks_cover(text, backward_share):
    random = Random(f"{text} {backward_share}")
    plain = random_graph(random, 180, 4, backward_share)
    assert_like_plain_search(plain, parse_expression(text) if text else random_expression(random))


@pytest.mark.parametrize("text", ["(A/B)+", "A+/(B|C)*", "(A/^B)*", "(A|C)+/B"])
@pytest.mark.parametrize("generate", [power_law, shallow_dag, deep_dag])
def test_labels_agree_with_search_where_rows_and_labels_are_long(generate, text, monkeypatch):
    monkeypatch.setattr(cores, "LEAST_SHARED", 1)
    graph, expression = Graph.build(*generate(3001, 20_000, 3)), parse_expression(text)
    searched, labelled = Reachability(graph, expression), Reachability(graph, expression)
    labelled.prepare()
    expected = np.zeros((31, 3001), bool)
    for row in range(31):
        expected[row, searched.targets(100 * row)] = True
    rows, targets = np.indices(expected.shape).reshape(2, -1)
    # The second round is that of a processor without AVX2.
    for _ in range(2):
        assert np.array_equal(labelled.reaches_many(100 * rows, targets), expected.ravel())
        assert [labelled.reaches(1500, target) for target in range(3001)] == expected[15].tolist()
        labelled.shortcut.joins_blocks = False


def test_the_budget_bounds_the_labels():
    graph = random_graph(Random(0), 2000, 4, 0).build()
    sizes = []
    for budget in (0, 3000, None):
        index = Reachability(graph, parse_expression("!()+"))
        before = index.nbytes
        index.prepare(budget)
        sizes.append(index.nbytes)
    assert before < sizes[0] < sizes[1] < sizes[2]


@pytest.mark.parametrize("closed", [False, True])
@pytest.mark.parametrize("budget", [0, None])
def test_a_long_chain_or_ring(closed, budget):
    size = 300_000
    tails = np.arange(size if closed else size - 1)
    graph = Graph.build(size, tails, tails % 2, (tails + 1) % size, ["a", "b"])
    index = Reachability(graph, parse_expression("(a/b)+"))
    assert index.reaches(0, size - 2)
    index.prepare(budget)
    sources, targets = np.random.default_rng(0).integers(size, size=(2, 500))
    expected = (sources % 2 == 0) & (targets % 2 == 0) & (closed | (sources < targets))
    assert np.array_equal(index.reaches_many(sources, targets), expected)
    assert np.array_equal(index.targets(10), np.arange(0 if closed else 12, size, 2))
    assert index.count_sources(10) == (size // 2 if closed else 5)


def test_a_graph_without_vertices():
    assert_like_plain_search(PlainGraph(0, [], {}), parse_expression("a*/[P]"))


@pytest.fixture(scope="module")
def case():
    plain, expression = random_graph(Random(1), 150, 4, 0.03), parse_expression("(a|b)+/c?")
    return plain.build(), expression, judge(plain, expression)


@pytest.mark.parametrize("budget", [0, None])
def test_threads_ask_while_others_prepare(case, budget, monkeypatch):
    graph, expression, expected = case
    index, build, builds = Reachability(graph, expression), reachability.build_index, []
    all_have_asked = threading.Barrier(4, timeout=60)

    def late_build(*arguments):
        builds.append(arguments)
        all_have_asked.wait()
        return build(*arguments)

    def ask():
        assert_answers(index, expected)
        assert not index.prepared
        all_have_asked.wait()
        for _ in range(3):
            assert_answers(index, expected)

    monkeypatch.setattr(reachability, "build_index", late_build)
    with ThreadPoolExecutor(5) as pool:
        for job in [pool.submit(index.prepare, budget) for _ in range(2)] + [pool.submit(ask) for _ in range(3)]:
            job.result()
    assert index.prepared
    assert len(builds) == 1


@pytest.mark.parametrize("prepared", [False, True])
def test_a_copy_answers_from_read_only_buffers(case, prepared):
    graph, expression, expected = case
    index = Reachability(graph, expression)
    if prepared:
        index.prepare(200)
    buffers = []
    pickled = pickle.dumps(index, protocol=5, buffer_callback=buffers.append)
    copy = pickle.loads(pickled, buffers=[bytes(buffer.raw()) for buffer in buffers])
    assert (copy.prepared, copy.nbytes) == (prepared, index.nbytes)
    assert_answers(copy, expected)
    copy.prepare()
    assert_answers(copy, expected)


@pytest.mark.parametrize("prepared", [False, True])
def test_bad_questions_are_refused(case, prepared):
    graph, expression, _ = case
    index = Reachability(graph, expression)
    if prepared:
        index.prepare()
    for ask in (
        *(index.targets, index.sources, index.count_targets, index.count_sources),
        lambda vertex: index.reaches(0, vertex),
        lambda vertex: index.reaches_many([vertex], [0]),
    ):
        for vertex in (-1, graph.vertex_count):
            with pytest.raises(IndexError, match=f"no vertex {vertex} "):
                ask(vertex)
        with pytest.raises(TypeError):
            ask("0")
    with pytest.raises(ValueError, match="2 sources but 1 targets"):
        index.reaches_many([0, 1], [0])
    with pytest.raises(ValueError, match="work budget"):
        index.prepare(-1)


@pytest.mark.parametrize("text", ["(a/b)+", "a/b?/c*", "(a/b)*"])
def test_a_graph_on_which_few_vertices_begin_or_end_a_walk(text):
    assert_like_plain_search(PlainGraph(300, random_graph(Random(text), 90, 3, 0.1).edges, {}), parse_expression(text))
