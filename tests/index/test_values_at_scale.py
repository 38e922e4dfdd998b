"""Values along paths are judged by plain searches, on graphs whose paths nobody could list."""

from collections import defaultdict
from dataclasses import replace
from heapq import heappop, heappush
from math import inf, nan
from random import Random

import numpy as np
import pytest

from rlc_graphdb.engine.answers.encoding import TooManyPaths
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.index.integers import sort_keys
from rlc_native.matches import Element
from rlc_native.notation import parse_expression
from rlc_native.sorting import stable_order
from rlc_native.values import Extension
from rlc_rewriter.computation import Computation, Number, PathValue, Statistic, StepComparison, ValueLimit
from rlc_rewriter.questions import Amount, Column, Enumerate, Fold, Ranking
from tests.index.budgets import Scripted, mirrored
from tests.index.valued import answer, step

WEIGHT, SIZE = step("weight"), 3000
CLOSURE, UNDIRECTED = parse_expression("a+"), parse_expression("(a|^a)+")
IN_ORDER = Computation(comparisons=(StepComparison(WEIGHT, WEIGHT, ">"),))


def table(edges, question, row=(0,), budget=None):
    """Each edge is a source, a target and a weight."""
    sources, targets, weights = zip(*edges, strict=True)
    (rows,) = answer(mirrored(sources, targets), question, [row], {WEIGHT: weights}, budget=budget).values()
    return rows


def computed(extension=Extension.PLUS, initial=0, **more):
    return Computation((PathValue(WEIGHT, extension, Number(initial), **more),))


def layers(depth, weights, width=3):
    random = Random(depth)
    pairs = [(s, t) for s in range(width) for t in range(width)]
    return [(width * at + s, width * (at + 1) + t, random.choice(weights)) for at in range(depth) for s, t in pairs]


def tangle(size=SIZE, most=100):
    random = Random(size)
    return [(random.randrange(size), random.randrange(size), random.randint(1, most)) for _ in range(5 * size)]


def leaving(edges):
    rows = defaultdict(list)
    for source, target, weight in edges:
        rows[source].append((target, weight))
    return rows


def cheapest_walks(edges, count=1):
    """Return the costs of the `count` cheapest walks from node 0 to each node."""
    rows, costs, heap = leaving(edges), defaultdict(list), [(0, 0)]
    while heap:
        cost, node = heappop(heap)
        if len(costs[node]) < count:
            costs[node].append(cost)
            for target, weight in rows[node]:
                heappush(heap, (cost + weight, target))
    return costs


def roll_up(extension=Extension.PLUS, initial=0):
    computation = computed(extension, initial, statistics=Statistic.LEAST | Statistic.GREATEST | Statistic.TOTAL)
    return Fold(CLOSURE, keys=1, columns=(Column.TARGET, Column.VALUES, Column.COUNT), computation=computation)


@pytest.mark.parametrize(
    ("extension", "initial", "weights"), [("PLUS", 0, [-1, 0, 1, 2]), ("TIMES", 1, [1] * 20 + [2])]
)
def test_a_roll_up_is_exact_past_what_a_float_holds(extension, initial, weights):
    edges, expected = layers(35, weights), defaultdict(lambda: defaultdict(int), {0: {initial: 1}})
    for source, target, weight in edges:
        for value, count in expected[source].items():
            expected[target][value + weight if extension == "PLUS" else value * weight] += count
    found = defaultdict(lambda: defaultdict(int))
    for target, (value,), count in table(edges, roll_up(Extension[extension], initial)):
        found[target][value] += count

    def summary(counts):
        return sum(counts.values()), min(counts), max(counts), sum(value * count for value, count in counts.items())

    assert sum(found[105].values()) > 2**53
    assert {node: summary(each) for node, each in found.items()} == {n: summary(expected[n]) for n in range(3, 108)}


def test_a_count_or_a_sum_past_64_bits_is_refused():
    with pytest.raises(TooManyPaths):
        table(layers(45, [0]), roll_up())
    with pytest.raises(Declined, match="64 bits"):
        table(layers(38, [5, 6]), roll_up())


def test_the_critical_path_needs_no_count():
    edges, expected = layers(200, range(-5, 50)), defaultdict(lambda: -inf, {0: 0})
    for source, target, weight in edges:
        expected[target] = max(expected[target], expected[source] + weight)
    computation = computed(statistics=Statistic.GREATEST)
    rows = table(edges, Fold(CLOSURE, keys=1, columns=(Column.TARGET, Column.VALUES), computation=computation))
    assert {target: value for target, (value,) in rows} == {node: expected[node] for node in range(3, 603)}


@pytest.mark.parametrize("limit", [inf, 150])
@pytest.mark.parametrize("is_directed", [True, False])
def test_the_cheapest_route_to_each_node(is_directed, limit):
    edges, computation = tangle(), computed(statistics=Statistic.LEAST, limits=(ValueLimit("<=", Number(limit)),))
    question = Fold(
        CLOSURE if is_directed else UNDIRECTED,
        keys=1,
        columns=(Column.TARGET, Column.VALUES),
        exact=is_directed,
        is_closure=True,
        computation=computation,
    )
    expected = cheapest_walks(edges if is_directed else edges + [(t, s, weight) for s, t, weight in edges])
    found = {target: [value] for target, (value,) in table(edges, question) if target}
    assert found == {node: costs for node, costs in expected.items() if node and costs[0] <= limit}
    assert len(found) > 20


@pytest.mark.parametrize("expression", [CLOSURE, UNDIRECTED])
def test_the_cheapest_path_of_a_pair(expression):
    edges, more = tangle(), {"first": Amount(1), "ranking": Ranking.LEAST, "computation": computed()}
    expected = cheapest_walks(edges if expression is CLOSURE else edges + [(t, s, weight) for s, t, weight in edges])
    ((path,),) = table(edges, Enumerate(expression, keys=2, columns=(Column.EDGES,), **more), (0, 7))
    assert [sum(edges[at][2] for at in path)] == expected[7]


def test_the_fifty_cheapest_paths_of_a_pair():
    edges, more = layers(100, range(1, 50)), {"first": Amount(50), "ranking": Ranking.LEAST, "computation": computed()}
    rows = table(edges, Enumerate(CLOSURE, keys=2, columns=(Column.EDGES,), **more), (0, 300))
    assert len(set(rows)) == 50
    assert sorted(sum(edges[at][2] for at in path) for (path,) in rows) == cheapest_walks(edges, 50)[300]


def hub(spokes):
    """Node 0 leads to each spoke, each spoke to node 1, and that to as many more nodes."""
    random = Random(spokes)
    edges = [(0, 2 + at, 0) for at in range(spokes)] + [(2 + at, 1, random.randint(1, 10**6)) for at in range(spokes)]
    return edges + [(1, 2 + spokes + at, random.randint(1, 10**6)) for at in range(spokes)]


def earliest_arrivals():
    more = {"element": Element.LAST_EDGE, "picked_by": (WEIGHT, Statistic.LEAST), "computation": IN_ORDER}
    return Fold(CLOSURE, keys=1, columns=(Column.TARGET, Column.ELEMENTS), exact=True, **more)


@pytest.mark.parametrize(
    "edges", [tangle(most=1000) + [(0, at, 0) for at in range(1, 99)], hub(8000)], ids=["tangle", "hub"]
)
def test_the_earliest_arrival_at_each_node(edges):
    expected = {}
    for source, target, time in sorted(edges, key=lambda edge: edge[2]):
        if source == 0 or expected.get(source, inf) < time:
            expected.setdefault(target, time)
    assert {target: edges[at][2] for target, (at,) in table(edges, earliest_arrivals())} == expected
    assert len(expected) > 1000


def test_the_number_of_paths_in_time_order():
    edges, arrivals = tangle(100, 10**9) * 3, defaultdict(list)
    for source, target, time in sorted(edges, key=lambda edge: edge[2]):
        arrivals[target].append((time, (source == 0) + sum(count for at, count in arrivals[source] if at < time)))
    rows = table(edges, Fold(CLOSURE, keys=1, columns=(Column.COUNT,), exact=True, computation=IN_ORDER))
    assert rows == [(sum(count for own in arrivals.values() for _, count in own),)]


def test_ten_times_the_hub_is_at_most_twelve_times_the_work():
    small, large = Scripted(), Scripted()
    for spokes, budget in (2000, small), (20_000, large):
        table(hub(spokes), earliest_arrivals(), budget=budget)
    assert large.checks <= 12 * small.checks


def test_many_strings_are_put_in_order():
    names = sorted(str(at) for at in range(40_000))
    names[30_000] = names[0]
    edges = [(at, at + 1, name) for at, name in enumerate(names)]
    Random(0).shuffle(edges)
    assert table(edges, Fold(CLOSURE, keys=1, columns=(Column.COUNT,), exact=True, computation=IN_ORDER)) == [(30_000,)]


@pytest.mark.parametrize(
    "numbers", [[-inf, -2.5, -1e-300, -0.0, 0.0, 1.0, inf, nan, -nan], [-(2**63), -1, 0, 2**63 - 1]], ids=str
)
def test_numbers_are_sorted_by_their_keys(numbers):
    drawn = np.random.default_rng(0).choice(numbers, 20_000)
    assert np.array_equal(stable_order(sort_keys(drawn)), np.argsort(drawn, kind="stable"))


def test_the_best_path_to_a_node_is_never_a_walk_that_takes_an_edge_twice():
    """The loop may follow itself, and then ends at another node of the line graph."""
    computation = replace(computed(), comparisons=(StepComparison(WEIGHT, WEIGHT, ">="),))
    more = {"exact": True, "ranking": Ranking.LEAST, "best_only": True, "computation": computation}
    question = Enumerate(CLOSURE, keys=1, columns=(Column.TARGET, Column.EDGES), **more)
    assert table([(0, 0, 0), (0, 1, 1)], question).count((0, (0, 0))) == 0
    assert {(0, (0,)), (1, (1,))} <= set(table([(0, 0, 0), (0, 1, 1)], question))
