"""Shortest walks, and repeats that are counted, against a plain search."""

import random

import numpy as np
import pytest

from rlc_graphdb.index import ExpressionTooLarge, Graph
from rlc_graphdb.index.reachability import CountedReachability, reachability_of
from rlc_graphdb.index.walks import Walks
from rlc_native.expression import Alternation, Concatenation, Repeat, Step
from rlc_native.notation import parse_expression
from tests.index.walks import TYPES, PlainGraph, random_expression, random_graph

BOUNDS = [(0, 9), (1, 10), (2, 12), (9, 9), (10, 13), (9, None)]


def least(*tables):
    return {key: min(table[key] for table in tables if key in table) for key in set().union(*tables)}


def distances(graph, expression, starts):
    """From {vertex: distance} to the same for the ends of matching walks."""
    match expression:
        case Alternation(options):
            return least(*(distances(graph, option, starts) for option in options))
        case Concatenation(parts):
            for part in parts:
                starts = distances(graph, part, starts)
            return starts
        case Repeat(body, lower, upper):
            for _ in range(lower):
                starts = distances(graph, body, starts)
            while lower != upper and (further := least(starts, distances(graph, body, starts))) != starts:
                starts, lower = further, lower + 1
            return starts
    cost = isinstance(expression, Step)
    return least(*(dict.fromkeys(graph.ends(expression, {v}), d + cost) for v, d in starts.items()))


def spells(graph, expression, source, target, hops):
    """Lay the hops out in a line, and see whether the expression leads along it."""
    vertices, line = [source], []
    for place, (tail, number, head) in enumerate(hops):
        assert (tail, TYPES[number], head) in graph.edges and vertices[-1] in (tail, head)
        line += [(place, TYPES[number], place + 1)] * (tail == vertices[-1])
        line += [(place + 1, TYPES[number], place)] * (head == vertices[-1])
        vertices.append(head if tail == vertices[-1] else tail)
    labels = {label: [i for i, v in enumerate(vertices) if v in members] for label, members in graph.labels.items()}
    along = distances(PlainGraph(len(vertices), line, labels), expression, {0: 0})
    return vertices[-1] == target and along.get(len(hops)) == len(hops)


def with_large_bounds(chance):
    large = Repeat(random_expression(chance, 1), *chance.choice(BOUNDS))
    other = chance.choice([random_expression(chance, 1), Repeat(random_expression(chance, 0), *chance.choice(BOUNDS))])
    both = chance.choice([Concatenation, Alternation])(tuple(chance.sample([large, other], 2)))
    return chance.choice([large, both, Repeat(both, *chance.choice([(1, None), (0, 2), (1, 9)]))])


def sparse_graph(chance):
    """Mostly one long line, so that bounds of about ten cut walks short."""
    graph = random_graph(chance, 15, chance.choice([0.2, 0.6]), 0.3)
    return PlainGraph(15, graph.edges + [(v, chance.choice("aaaaab"), v + 1) for v in range(14)], graph.labels)


@pytest.mark.parametrize("make", [random_expression, with_large_bounds])
def test_against_a_plain_search(make):
    chance, found = random.Random(4), [0, 0]
    for _ in range(120):
        plain, expression = sparse_graph(chance), make(chance)
        graph, source = plain.build(), chance.randrange(8)
        expected = distances(plain, expression, {source: 0})
        walks, index = Walks(graph, expression), reachability_of(graph, expression)
        for target in range(15):
            hops = walks.shortest(source, target)
            assert (None if hops is None else len(hops)) == expected.get(target), expression
            assert (hops is not None) == (target in expected) == (source in index.sources(target))
            found[hops is None] += 1
        for target in chance.sample(sorted(expected), min(2, len(expected))):
            assert spells(plain, expression, source, target, walks.shortest(source, target)), expression
        for _ in ("by search", "with labels"):
            assert index.targets(source).tolist() == sorted(expected), expression
            answers = [target in expected for target in range(15)]
            assert [index.reaches(source, target) for target in range(15)] == answers
            assert index.reaches_many([source] * 15, range(15)).tolist() == answers
            index.prepare()
    assert min(found) > 100


def chain(size):
    return Graph.build(size, np.arange(size - 1), np.zeros(size - 1, int), np.arange(1, size), ["a"])


def test_large_bounds_are_exact():
    graph = chain(300_002)
    for text, first, last in [
        ("a{1,500}", 1, 500),
        ("a{70000,300000}", 70_000, 300_000),
        ("(a/a){5000}", 10_000, 10_000),
    ]:
        index = reachability_of(graph, parse_expression(text))
        assert isinstance(index, CountedReachability)
        assert index.targets(0).tolist() == list(range(first, last + 1))
        assert [index.reaches(0, end) for end in (first - 1, first, last, last + 1)] == [False, True, True, False]


def test_large_repeats_inside_one_another_are_refused():
    with pytest.raises(ExpressionTooLarge):
        reachability_of(chain(6000), parse_expression("(a{1,5000}/a){1,5000}"))
