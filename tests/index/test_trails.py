"""The search for trails agrees with listing every trail."""

import random
import re
from itertools import product

import pytest

from rlc_graphdb.index import Graph
from rlc_graphdb.index.trails import Trails
from rlc_graphdb.index.walks import Walks
from rlc_native.notation import parse_expression

VERTICES = 5
# A word has a small letter for an edge that is followed, and a capital for one that is taken backwards.
PATTERNS = {
    "(a/a)+": "(aa)+",
    "(a/a/b)+": "(aab)+",
    "(a|^a)+": "[aA]+",
    "(a/^a)+": "(aA)+",
    "((a|^a)/b)+": "([aA]b)+",
    "a{2,}": "aa+",
    "b/(a/b)+": "b(ab)+",
    "(a|b){3,4}": "[ab]{3,4}",
}


def every_trail(edges, source):
    pending = [(source, "", ())]
    for vertex, word, ids in pending:
        for number, (tail, kind, head) in enumerate(edges):
            for start, letter, end in (tail, "ab"[kind], head), (head, "AB"[kind], tail):
                if start == vertex and number not in ids:
                    pending.append((end, word + letter, (*ids, number)))
    return pending


@pytest.mark.parametrize("expression", PATTERNS)
def test_shortest_trails(expression):
    chance, differing, trusted = random.Random(expression), 0, 0
    for _ in range(60):
        edges = [(chance.randrange(VERTICES), chance.choice([0, 0, 1]), chance.randrange(VERTICES)) for _ in range(6)]
        walks = Walks(
            Graph.build(VERTICES, *zip(*edges, strict=True), "ab", edge_ids=range(6)), parse_expression(expression)
        )
        trails = Trails(walks)
        fitting = [
            [(end, ids) for end, word, ids in every_trail(edges, source) if re.fullmatch(PATTERNS[expression], word)]
            for source in range(VERTICES)
        ]
        for source, target in product(range(VERTICES), repeat=2):
            expected = {ids for end, ids in fitting[source] if end == target}
            expected = {ids for ids in expected if len(ids) == min(map(len, expected))}
            found, walk = trails.shortest(source, target), walks.shortest(source, target)
            assert tuple(trails.some_edge_ids(found)) in expected if found else not expected
            if walk is None:
                continue
            differing += len(walk) != len(found or ())
            tree = walks.tree([source])
            position = tree.ends.tolist().index(target)
            is_doubted = position in trails.doubtful(tree)
            assert is_doubted or len(walk) == len(found or ())
            trusted += not is_doubted
    assert differing and trusted
