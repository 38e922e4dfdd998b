"""The searches that store no product graph, or only a corridor of it, agree with a plain search on larger graphs."""

from collections import defaultdict
from heapq import heappop, heappush
from math import inf, isnan, nan
from operator import add, mul
from random import Random

import numpy as np
import pytest

from benchmarks.graphs import uniform
from rlc_graphdb.index import Graph, cores, fold
from rlc_graphdb.index.enumeration import list_paths
from rlc_graphdb.index.fold import count_distances
from rlc_graphdb.index.product_graph import Endpoints, PathPattern, Wanted
from rlc_graphdb.index.values import ValuedSearch
from rlc_native.expression import NodeTest
from rlc_native.matches import Mode
from rlc_native.notation import parse_expression
from rlc_native.product_graph import Work
from rlc_native.values import Extension, Place, Rule
from tests.index.budgets import Scripted
from tests.index.matches import built, random_pattern
from tests.index.test_paths import words
from tests.index.walks import random_graph

SIZE, BY_TARGET = 1500, Wanted(False, True, False)
# Each is an extension, a sign, a start value, and weights under which no step improves a value.
SEMIRINGS = [
    (Extension.PLUS, 1, -3, [0, 0.1, 0.2, 0.7, 5, 1e-9, 1e6, nan]),
    (Extension.PLUS, 1, 0, [1]),
    (Extension.PLUS, -1, 0, [0, -1, -2]),
    (Extension.TIMES, -1, 1, [1, 0.9, 0.5, 0.3, 0]),
    (Extension.LEAST, -1, inf, range(-20, 20)),
    (Extension.GREATEST, 1, -inf, range(-20, 20)),
]


class Case:
    def __init__(self, seed):
        self.random = random = Random(seed)
        self.plain = random_graph(random, SIZE, random.choice([2, 5, 9]), 0.5)
        self.graph, self.source = built(self.plain, random), random.randrange(SIZE)
        self.pattern = PathPattern(self.graph, random_pattern(random, False), Mode.WALK, Work())

    def paths(self, *targets):
        return self.pattern.between(Endpoints(words([self.source]), words(targets) if targets else None), unrolls=True)

    def best(self, after, initial=0, sign=1):
        """Return the best value at each end. `after` gets a value, an edge's number, and its near and far vertex."""
        automaton, rows, moves = self.paths().automaton, defaultdict(list), defaultdict(list)
        for at, (source, name, target) in enumerate(self.plain.edges):
            rows[source, False].append((name, at, target))
            rows[target, True].append((name, at, source))
        for state, atom, following in automaton.transitions:
            moves[state].append((atom, following))
        heap, settled, found = [(sign * initial, self.source, 0)], set(), {}
        while heap:
            cost, vertex, state = heappop(heap)
            if (vertex, state) in settled:
                continue
            settled.add((vertex, state))
            if state in automaton.accepting:
                found.setdefault(vertex, sign * cost)
            for atom, following in moves[state]:
                if isinstance(atom, NodeTest):
                    if self.plain.ends(atom, {vertex}):
                        heappush(heap, (cost, vertex, following))
                    continue
                for name, at, far in rows[vertex, atom.backward]:
                    if name in atom.types and not isnan(value := after(sign * cost, at, vertex, far)):
                        heappush(heap, (sign * value, far, following))
        return found


def test_distances_from_one_source():
    sizes = []
    for case in map(Case, range(16)):
        paths = case.paths()
        found = count_distances(paths, Wanted())
        assert "graphs" not in vars(paths)
        expected = case.best(lambda length, *_: length + 1)
        assert sorted(zip(found.targets.tolist(), found.lengths.tolist(), strict=True)) == sorted(expected.items())
        sizes.append(len(expected))
    assert min(sizes) == 0 and sum(size > 500 for size in sizes) > 3


@pytest.mark.parametrize(("extension", "sign", "initial", "drawn"), SEMIRINGS)
def test_the_best_value_at_each_end_and_at_one(extension, sign, initial, drawn):
    cases = (case for case in map(Case, range(100 * extension, 100 * extension + 16)) if not case.graph.patches)
    extend, sizes = [add, mul, min, max][extension], []
    for case in cases:
        place = case.random.choice([Place.EDGE, *Place])
        weights = case.random.choices(drawn, k=len(case.plain.edges) if place is Place.EDGE else SIZE)
        by_place = case.graph.edge_ids if place is Place.EDGE else slice(None)
        rule = Rule(np.array(weights, np.float64)[by_place], extension, initial, place, sign=sign)

        def after(value, edge, near, far, weights=weights, place=place):
            return extend(value, weights[(edge, far, near)[place]])

        expected, paths = case.best(after, initial, sign), case.paths()
        found = ValuedSearch(paths, [rule]).settle(BY_TARGET, exact=True, is_closure=False)
        assert dict(zip(found.targets.tolist(), found.least.tolist(), strict=True)) == expected
        assert "graphs" not in vars(paths)
        for target in [*case.random.sample(sorted(expected), min(3, len(expected))), case.random.randrange(SIZE)]:
            paths = case.paths(target)
            search = ValuedSearch(paths, [rule])
            found = search.settle(BY_TARGET, exact=True, is_closure=False)
            assert found.least.tolist() == ([expected[target]] if target in expected else [])
            assert (
                target not in expected or search._near_best().search.settle(BY_TARGET, True, False).least == found.least
            )
        sizes.append(len(expected))
    assert min(sizes) < 5 and max(sizes) > 500


def test_a_pair_stores_only_a_small_part_of_a_large_graph():
    graph = Graph.build(*uniform(20_000, 100_000, 1))
    ends, rule = Endpoints(words([1]), words([2])), Rule(np.random.default_rng(0).random(100_000), Extension.PLUS, 0)
    closure, bounded = (PathPattern(graph, parse_expression(text), Mode.TRAIL, Work()) for text in ("A+", "A{1,7}"))
    paths = closure.between(ends)
    flags = dict.fromkeys(["any_will_do", "with_ties", "is_apart", "is_paired", "is_rounded"], False)
    cheapest = ValuedSearch(paths, [rule]).rank(1, **flags)
    assert "graphs" not in vars(paths)
    assert np.array_equal(cheapest.edges, ValuedSearch(paths, [rule]).rank(2, **flags).only(np.arange(1)).edges)
    between, to_all = (list_paths(bounded, own, Wanted()) for own in (ends, ends._replace(targets=None)))
    assert sorted(between.lengths) == sorted(to_all.lengths[to_all.targets == 2]) != []
    assert len(bounded.between(ends).graphs.vertices) < 2000


@pytest.mark.parametrize("is_idle", [True, False])
def test_two_cores_share_the_distances_between_sets_only_if_one_is_idle(is_idle, monkeypatch):
    graph, halves = Graph.build(*uniform(3000, 9000, 1)), []
    monkeypatch.setattr(cores, "LEAST_SHARED", 0)
    monkeypatch.setattr(fold, "has_idle_core", lambda: is_idle)
    monkeypatch.setattr(fold, "side_by_side", lambda *work: halves.append(work) or cores.side_by_side(*work))
    pattern = PathPattern(graph, parse_expression("A+"), Mode.TRAIL, Work())
    ends = Endpoints(words(range(150)), words(range(100, 400)))
    together = [count_distances(pattern.between(ends), Wanted())]
    apart = [count_distances(pattern.between(own), Wanted()) for own in ends.one_by_one()]
    found, expected = ([row for rows in each for row in np.stack(rows[:3], 1).tolist()] for each in (together, apart))
    assert (sorted(found), len(halves)) == (sorted(expected), is_idle)
    assert len(found) > 10_000


@pytest.mark.parametrize("is_paired", [True, False])
def test_a_hub_at_the_targets_is_read_at_most_once(is_paired):
    spokes, budget = np.arange(1, 100_000), Scripted()
    graph = Graph.build(100_000, spokes, np.zeros_like(spokes), np.zeros_like(spokes), "a")
    sources = words(spokes[: 20_000 if is_paired else 1])
    pattern = PathPattern(graph, parse_expression("a{1,3}"), Mode.TRAIL, Work())
    paths = pattern.between(Endpoints(sources, np.zeros_like(sources), paired=is_paired))
    assert len(budget.run(lambda: paths.graphs).arcs[1]) == len(sources)
    assert budget.checks <= (100 if is_paired else 5)
