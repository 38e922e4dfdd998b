"""The kernels for paths agree with a plain listing of every match."""

from collections import Counter, defaultdict
from dataclasses import replace
from itertools import islice, product
from random import Random

import numpy as np
import pytest

from benchmarks.graphs import layered
from rlc_graphdb import Index
from rlc_graphdb.index import Graph
from rlc_graphdb.index.enumeration import list_paths, longest_paths, shortest_paths
from rlc_graphdb.index.fold import count_paths, elements_on_paths
from rlc_graphdb.index.product_graph import TOO_MANY, Endpoints, PathPattern, Wanted
from rlc_graphdb.index.trails import Undecided
from rlc_native.matches import Element, Mode
from rlc_native.notation import parse_expression
from rlc_native.product_graph import TooManySteps, Work
from rlc_rewriter.logical.trails import walks_are_trails
from tests.index.matches import built, matches, random_pattern, small_graph

EVERYTHING = Wanted(edges=True)


def words(values):
    return np.array(values, np.uint32)


def cases(seed, modes=tuple(Mode), plain_ends=False, count=250):
    """Each is a pattern, its ends, the matches between them, whether a shortest walk is one, and the stream."""
    random, sizes = Random(seed), []
    for _ in range(count):
        plain, mode = small_graph(random), random.choice([*modes, Mode.TRAIL, Mode.TRAIL])
        expression, longest = random_pattern(random, mode is Mode.WALK), random.choice([99, 99, 99, 3])
        sources, targets = (random.sample(range(plain.size), random.randint(1, plain.size)) for _ in range(2))
        pairs, kind = list(product(sources, targets)), random.randrange(2 if plain_ends else 4)
        ends = Endpoints(words(sources), words(targets), differ=kind == 2)
        if kind == 0:
            ends, pairs = Endpoints(words(sources)), list(product(sources, range(plain.size)))
        elif kind == 2:
            pairs = [(source, target) for source, target in pairs if source != target]
        elif kind == 3:
            pairs = random.sample(pairs, (len(pairs) + 1) // 2)
            ends = Endpoints(*map(words, zip(*pairs, strict=True)), paired=True)
        expected = [each for each in matches(plain, expression, mode) if ends_of(each) in pairs]
        expected = [each for each in expected if len(each.edges) <= longest]
        pattern = PathPattern(built(plain, random), expression, mode, Work(), longest if longest < 99 else np.inf)
        sizes.append(len(expected))
        yield (
            pattern,
            ends,
            expected,
            mode is Mode.WALK or (mode is Mode.TRAIL and walks_are_trails(expression)),
            random,
        )
    assert sizes.count(0) > 5 and sum(size > 10 for size in sizes) > 20


def ends_of(match):
    return match.vertices[0], match.vertices[-1]


def as_paths(found, pattern):
    ids = iter(pattern.graph.ids_at(found.edges).tolist())
    rows = zip(found.sources.tolist(), found.targets.tolist(), found.lengths.tolist(), strict=True)
    return Counter((source, target, tuple(islice(ids, length))) for source, target, length in rows)


def expected_paths(expected):
    return Counter((*ends_of(each), each.edges) for each in expected)


def as_groups(found, wanted):
    found = found.merged(wanted)
    rows = zip(*(column.tolist() for column in found[:4]), strict=True)
    return {key_of(row, wanted): row[3] for row in rows}


def expected_groups(expected, wanted):
    return Counter(key_of((*ends_of(each), len(each.edges)), wanted) for each in expected)


def key_of(row, wanted):
    return tuple(value for value, is_wanted in zip(row, wanted[:3], strict=False) if is_wanted)


def test_counts():
    for pattern, ends, expected, _, _ in cases("counts"):
        for wanted in (Wanted(*flags) for flags in product([False, True], repeat=3)):
            assert as_groups(count_paths(pattern, ends, wanted), wanted) == expected_groups(expected, wanted)
            if wanted.length:
                found = as_groups(count_paths(pattern, ends, wanted, longest_only=True), wanted)
                greatest = [
                    {key[:-1]: key[-1] for key in sorted(keys)} for keys in (found, expected_groups(expected, wanted))
                ]
                assert greatest[0] == greatest[1]


def test_all_paths_and_the_first_few():
    for pattern, ends, expected, _, random in cases("lists"):
        every, lengths = expected_paths(expected), sorted(len(each.edges) for each in expected)
        assert as_paths(list_paths(pattern, ends, EVERYTHING, for_each=False, shortest_first=False), pattern) == every
        most = random.randint(1, 4)
        some = as_paths(list_paths(pattern, ends, EVERYTHING, most, for_each=False, shortest_first=False), pattern)
        assert some <= every and some.total() == min(most, len(expected))
        first = list_paths(pattern, ends, EVERYTHING, most, for_each=False, shortest_first=True)
        assert as_paths(first, pattern) <= every and sorted(first.lengths)[:most] == lengths[:most]
        last = longest_paths(pattern, ends, EVERYTHING, most)
        assert as_paths(last, pattern) <= every and sorted(last.lengths) == lengths[-most:]
        wanted = Wanted(True, ends.paired, False)
        found = list_paths(pattern, ends, wanted, most, for_each=True, shortest_first=False)
        assert as_groups(found, wanted) == {key: min(most, n) for key, n in expected_groups(expected, wanted).items()}


def test_shortest_paths():
    for pattern, ends, expected, exact, random in cases("the shortest"):
        count, groups, by_ends, chosen = random.choice([1, 1, 2, 5]), random.random() < 0.4, defaultdict(list), []
        for each in sorted(expected, key=lambda each: len(each.edges)):
            by_ends[ends_of(each)].append(each)
        for alike in by_ends.values():
            lengths = sorted({len(each.edges) for each in alike})[:count]
            chosen += [each for each in alike if len(each.edges) in lengths] if groups else alike[:count]
        found = shortest_paths(pattern, ends, EVERYTHING, count, groups=groups, exact=exact)
        assert as_paths(found, pattern) <= expected_paths(expected)
        assert Counter(zip(*(column.tolist() for column in found[:3]), strict=True)) == expected_groups(
            chosen, Wanted()
        )
        for wanted in (Wanted(*flags, True) for flags in product([False, True], repeat=2)):
            found = shortest_paths(pattern, ends, wanted, count, groups=groups, exact=exact)
            assert as_groups(found, wanted) == expected_groups(chosen, wanted)


def test_elements():
    undecided = []
    for pattern, ends, expected, exact, _ in cases("elements", [Mode.WALK], plain_ends=True, count=500):
        wanted = {
            Element.VERTEX: {(vertex, 0) for each in expected for vertex in each.vertices},
            Element.EDGE: {(edge, 0) for each in expected for edge in each.edges},
            Element.FIRST_EDGE: {(each.edges[0], each.vertices[0]) for each in expected if each.edges},
            Element.LAST_EDGE: {(each.edges[-1], each.vertices[-1]) for each in expected if each.edges},
        }
        for element, elements in wanted.items():
            try:
                found, beside = elements_on_paths(pattern, ends, element, exact)
            except Undecided:
                undecided.append(exact)
                continue
            found = found if element is Element.VERTEX else pattern.graph.ids_at(found)
            assert sorted(zip(found.tolist(), beside.tolist(), strict=True)) == sorted(elements)
    assert len(undecided) < 20 and not any(undecided)


def pattern_on(edges, expression, most_steps):
    sources, targets = zip(*edges, strict=True)
    graph = Graph.build(1 + max(sources + targets), sources, [0] * len(edges), targets, "a", edge_ids=range(len(edges)))
    return PathPattern(graph, parse_expression(expression), Mode.TRAIL, Work(most_steps))


def test_a_search_does_not_wander_where_it_needs_an_edge_that_it_has_used():
    """The one way into 1 is from 0. From 1 a tangle leads back to 0."""
    tangle = list(product(range(2, 14), repeat=2))
    pattern = pattern_on([(0, 1), (1, 2), (13, 0), *tangle], "a+", most_steps=2**20)
    ends = Endpoints(words([0]), words([1]))
    assert shortest_paths(pattern, ends, EVERYTHING, 3, groups=False, exact=True).lengths.tolist() == [1]
    assert list_paths(pattern, ends, EVERYTHING, for_each=False, shortest_first=False).lengths.tolist() == [1]
    assert pattern.graph.ids_at(elements_on_paths(pattern, ends, Element.EDGE, True)[0]).tolist() == [0]


def test_a_search_without_end_is_stopped_and_one_with_too_many_paths_too():
    pattern, ends = pattern_on(list(product(range(12), repeat=2)), "a+", most_steps=2**24), Endpoints(words([0]))
    with pytest.raises(TooManySteps):
        count_paths(pattern, ends, Wanted())
    with pytest.raises(MemoryError):
        list_paths(replace(pattern, work=Work()), ends, EVERYTHING, for_each=False, shortest_first=False)


def test_a_cycle_costs_only_a_search_of_its_own_component():
    """Sixty pairs of parallel edges in a row, with a loop half way."""
    pattern = pattern_on([(at, at + 1) for at in range(60)] * 2 + [(30, 30)], "a+", most_steps=2**20)
    assert count_paths(pattern, Endpoints(words([0]), words([60])), Wanted(False, False, False)).counts.tolist() == [
        2**61
    ]


def test_counts_on_a_graph_with_too_many_paths_to_list():
    graph = layered()
    counts = Counter({200: 1})
    for source, target in zip(graph.sources.tolist(), graph.targets.tolist(), strict=True):
        counts[target] += counts[source]
    pattern = PathPattern(Graph.build(*graph), parse_expression("(A|B)*"), Mode.TRAIL, Work())
    wanted = Wanted(False, True, False)
    assert as_groups(count_paths(pattern, Endpoints(words([200])), wanted), wanted) == {
        (key,): n for key, n in (+counts).items()
    }
    assert 2**50 < counts[11800] < TOO_MANY
    assert Index.from_arrays(*graph[1:4]).count_paths(200, 11800, "(0|1)+") == counts[11800]


def test_an_index_lists_and_counts_each_walk_once():
    index = Index.from_edges([("a", "x", "b"), ("a", "x", "b"), ("b", "x", "c"), ("a", "y", "c"), ("c", "z", "a")])
    long = [("a", "x", "b"), ("b", "x", "c")]
    for expression in "(x|y)+", "x*/x*|y|y", "(x|y){1,500}":
        assert list(index.paths("a", "c", expression)) == [[("a", "y", "c")], long, long]
        assert (index.count_paths("a", "c", expression), index.distance("a", "c", expression)) == (3, 1)
    assert list(index.paths("c", "a", "^x/^x")) == [long[::-1]] * 2
    assert (list(index.paths("a", "a", "x*")), index.count_paths("a", "a", "x*")) == ([[]], 1)
    assert (list(index.paths("c", "b", "x+")), index.count_paths("c", "b", "x+"), index.distance("c", "b", "x+")) == (
        [],
        0,
        None,
    )


def test_an_index_lists_walks_without_end_and_refuses_to_count_them():
    index = Index.from_edges([(0, "a", 1), (1, "a", 0), (2, "a", 2), (3, "a", 2), (3, "a", 4), *[(5, "a", 5)] * 2])
    assert [len(walk) for walk in islice(index.paths(0, 1, "a+"), 400)] == list(range(1, 800, 2))
    with pytest.raises(ValueError, match="without end"):
        index.count_paths(0, 1, "a+")
    assert (index.count_paths(0, 1, "a{1,9}"), index.count_paths(3, 4, "a+"), index.count_paths(5, 5, "a{62}")) == (
        5,
        1,
        2**62,
    )
    assert index.count_paths(0, 4, "a+") == 0
    with pytest.raises(OverflowError):
        index.count_paths(5, 5, "a{63}")
    with pytest.raises(KeyError):
        index.paths(0, 9, "a+")
