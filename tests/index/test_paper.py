import itertools
import pickle
import random
import signal

import numpy as np
import pytest

from rlc_graphdb.index import Graph
from rlc_graphdb.index.paper import PaperIndex
from rlc_native.kbs import minimum_repeat
from rlc_native.notation import parse_expression
from tests.index.walks import TYPES, random_graph

# Source, label and target. Vertex 0 is not the paper's, and has no edges.
FIGURE_2 = ["112", "215", "225", "511", "123", "321", "312", "324", "316", "411", "436"]
# For each vertex, its in-entries and out-entries, as hub:labels.
TABLE_II = {
    1: ("", "1:2 1:1 1:21"),
    2: ("1:1 1:21", "1:21 1:1"),
    3: ("1:2 1:12", "1:2 1:21 1:1 3:12"),
    4: ("1:2", "1:1 3:12"),
    5: ("1:12 1:1 3:12 2:2", "1:1 3:12"),
    6: ("1:21 3:1 3:23 4:3", ""),
}


@pytest.fixture(scope="module")
def example():
    sources, labels, targets = np.array([list(map(int, edge)) for edge in FIGURE_2]).T
    return PaperIndex(Graph.build(7, sources, labels - 1, targets, ["1", "2", "3"]), 2)


def closure(names):
    return parse_expression(f"({'/'.join(names)})+")


def shortest_root(word):
    return next(word[:size] for size in range(1, len(word) + 1) if word[:size] * (len(word) // size) == word)


def random_case(seed):
    chance = random.Random(seed)
    plain = random_graph(chance, chance.randint(1, 25), chance.choice([1, 2, 4, 7]), chance.choice([0, 0.1, 0.5]))
    return plain, PaperIndex(plain.build(), chance.randint(1, 4))


def test_table_ii_entry_for_entry(example):
    for vertex, printed in TABLE_II.items():
        expected = [sorted((int(entry[0]), tuple(entry[2:])) for entry in row.split()) for row in printed]
        assert [sorted(row) for row in example.entries(vertex)] == expected


def test_the_in_out_order_is_the_papers(example):
    assert np.argsort(example.arrays.ranks)[:6].tolist() == [1, 3, 2, 4, 5, 6]


@pytest.mark.parametrize(
    ("source", "target", "labels", "expected"),
    [(3, 6, "21", True), (1, 2, "21", True), (1, 3, "1", False), (3, 2, "21", True), (2, 2, "21", True)],
)
def test_the_papers_examples(example, source, target, labels, expected):
    assert example.lookup_for(closure(labels)).reaches(source, target) is expected


def test_minimum_repeats_equal_the_shortest_root():
    assert minimum_repeat(()) == ()
    for letters, longest in ((2, 10), (3, 6)):
        for length in range(1, longest + 1):
            for word in itertools.product(range(letters), repeat=length):
                assert minimum_repeat(word) == shortest_root(word)


@pytest.mark.parametrize("seed", range(60))
def test_answers_equal_a_plain_search(seed):
    plain, index = random_case(seed)
    sources, targets = np.divmod(np.arange(plain.size**2), plain.size)
    for length in range(1, index.k + 1):
        for word in itertools.product(TYPES, repeat=length):
            expression = closure(word)
            lookup = index.lookup_for(expression)
            assert (lookup is not None) == (shortest_root(word) == word)
            if lookup is not None:
                found = lookup.reaches_many(sources, targets)
                expected = [(s, t) for s in range(plain.size) for t in sorted(plain.ends(expression, {s}))]
                assert list(zip(sources[found], targets[found], strict=True)) == expected


@pytest.mark.parametrize("seed", range(60))
def test_the_index_is_condensed(seed):
    plain, index = random_case(seed)
    rows = [index.entries(vertex) for vertex in range(plain.size)]
    arriving, leaving = ([set(row[side]) for row in rows] for side in range(2))
    recorded = [(hub, vertex, word, hub) for vertex, row in enumerate(rows) for hub, word in row[0]]
    recorded += [(vertex, hub, word, hub) for vertex, row in enumerate(rows) for hub, word in row[1]]
    assert len({entry[:3] for entry in recorded}) == len(recorded)
    for source, target, word, hub in recorded:
        # A hub on a cycle lists itself, and so joins with each of its own entries, in Table II too.
        assert {other for other, shared in leaving[source] & arriving[target] if shared == word} <= {hub}


@pytest.mark.parametrize(
    "text", ["1", "1*", "1{2,}", "1{1,5}", "(1/1)+", "(1/2/3)+", "(1|2)+", "(^1)+", "(!1)+", "9+", "(1/2+)+", "1+/2+"]
)
def test_other_expressions_have_no_kernel(example, text):
    assert example.lookup_for(parse_expression(text)) is None


def test_the_arrays_restore_the_index(example):
    for copy in (PaperIndex.of(example.graph, example.arrays), pickle.loads(pickle.dumps(example))):
        assert (copy.k, copy.nbytes) == (2, example.nbytes)
        assert [copy.entries(vertex) for vertex in TABLE_II] == [example.entries(vertex) for vertex in TABLE_II]
        assert copy.lookup_for(closure("21")).reaches(3, 6)


@pytest.mark.parametrize("field", ["ranks", "in_offsets", "in_words", "out_offsets", "out_words"])
def test_cut_arrays_are_refused(example, field):
    with pytest.raises(ValueError, match="not those of an index of 7 vertices"):
        PaperIndex.of(example.graph, example.arrays._replace(**{field: getattr(example.arrays, field)[:-1]}))


@pytest.mark.parametrize("vertex", [-1, 7])
def test_unknown_vertices_are_refused(example, vertex):
    lookup = example.lookup_for(closure("1"))
    for ask in (
        lambda: lookup.reaches(vertex, 1),
        lambda: lookup.reaches_many(np.array([1, 1]), np.array([2, vertex])),
        lambda: example.entries(vertex),
    ):
        with pytest.raises((IndexError, ValueError), match=r"below 7|of 7 vertices"):
            ask()


@pytest.mark.parametrize(("k", "type_count", "cause"), [(0, 2, "1 to 8"), (9, 1, "1 to 8"), (2, 1001, "1,000,000")])
def test_limits(k, type_count, cause):
    with pytest.raises(ValueError, match=cause):
        PaperIndex(Graph.build(1, [], [], [], map(str, range(type_count))), k)


def test_graphs_without_edges():
    assert PaperIndex(Graph.build(0, [], [], [], []), 2).lookup_for(closure("a")) is None
    index = PaperIndex(Graph.build(2, [], [], [], ["a"]), 8)
    assert not index.lookup_for(closure("a")).reaches(0, 0)


def chain(size):
    return Graph.build(size, np.arange(size - 1), np.zeros(size - 1, int), np.arange(1, size), ["a"])


def test_progress_rises_to_the_total():
    reports = []
    PaperIndex(chain(500), 1, lambda *report: reports.append(report))
    assert reports == sorted(reports)
    assert (reports[0], reports[-1]) == ((0, 500), (500, 500))
    assert any(0 < done < 500 for done, _ in reports)


@pytest.mark.skipif(not hasattr(signal, "setitimer"), reason="needs a timer that sends a signal")
def test_ctrl_c_ends_a_build_midway():
    graph, reports = chain(10_000), {}
    previous = signal.signal(signal.SIGVTALRM, signal.default_int_handler)
    try:
        with pytest.raises(KeyboardInterrupt):
            signal.setitimer(signal.ITIMER_VIRTUAL, 0.05)
            # A callback written in Python would deliver the signal itself.
            PaperIndex(graph, 2, reports.__setitem__)
    finally:
        signal.setitimer(signal.ITIMER_VIRTUAL, 0)
        signal.signal(signal.SIGVTALRM, previous)
    assert max(reports) < graph.vertex_count
