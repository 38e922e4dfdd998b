"""A mirror with changes laid over it answers as one that is built from scratch."""

import random
from itertools import product

import numpy as np
import pytest

from rlc_graphdb.budget import MemoryBudget
from rlc_graphdb.index import Reachability
from rlc_graphdb.mirror.indexed import patched
from rlc_graphdb.mirror.mirror import Needs, assemble, compacted, differences
from rlc_graphdb.mirror.replica import Replica
from rlc_graphdb.server.columns import Edges, Prefixes
from rlc_graphdb.server.feed import Changes
from rlc_native.hubtrees import HubTrees
from rlc_native.notation import parse_expression

NODES = 12
EXPRESSIONS = list(map(parse_expression, ["(A/B)+", "A*", "(^B/[L])+", "(!A/[!L])*", "A{2,200}"]))


def built(edges, labelled):
    rows = {name: [(number, s, t) for number, (s, kind, t) in edges.items() if kind == name] for name in "ABC"}
    typed = {name: Edges(*np.array(each, np.int64).T) for name, each in rows.items() if each}
    labels = {"L": np.array(sorted(labelled), np.int64)}
    mirror = assemble("db", "", Needs(None, frozenset("L")), typed, labels, Prefixes("n", "r"))
    return Replica(None, "db", MemoryBudget(2**30), lambda: None).indexed(mirror)


def answers(indexed, expression):
    mirror, index, walks = indexed.mirror, indexed.index(expression), indexed.walks(expression)
    vertices = [mirror.vertex(f"n{node}") for node in range(NODES)]
    pairs = [(vertices[s], vertices[t]) for s, t in product(range(NODES), repeat=2) if s != t]
    pairs = [(s, t) if s != t else None for s, t in pairs]
    linked = [bool(pair and index.reaches(*pair)) for pair in pairs]
    assert index.reaches_many(*np.array(list(filter(None, pairs))).T).sum() == sum(linked)
    lengths = [len(walks.shortest(*pair)) for pair, found in zip(pairs, linked, strict=True) if found]
    ends = [set(mirror.node_ids(index.targets(vertex)).tolist()) - {node, -1} for node, vertex in enumerate(vertices)]
    return linked, lengths, ends


@pytest.mark.parametrize("room", [0, 2**20], ids=["search", "hub trees"])
@pytest.mark.parametrize("kinds", ["+", "-", "+-Lx"])
@pytest.mark.parametrize("seed", range(3))
def test_changes(seed, kinds, room):
    chance = random.Random(seed)
    edges = {number: (chance.randrange(8), chance.choice("AAB"), chance.randrange(8)) for number in range(24)}
    labelled, log = {0, 2, 4}, []
    indexed = built(edges, labelled)
    for expression in EXPRESSIONS:
        indexed.index(expression).build()
        assert indexed.index(expression).landmarks.build(room) == bool(room and expression != EXPRESSIONS[-1])
    for _ in range(8):
        start = len(log)
        for kind in chance.choices(kinds, k=3):
            node = chance.randrange(NODES)
            doomed = [number for number, edge in edges.items() if kind == "x" and node in edge]
            for number in chance.sample(sorted(edges), 1) if kind == "-" and edges else doomed:
                source, name, target = edges.pop(number)
                log += [0, name, number, source, target]
            if kind == "+":
                number = min(set(range(99)) - edges.keys())
                edges[number] = node, chance.choice("AABC"), chance.randrange(NODES)
                log += [1, edges[number][1], number, node, edges[number][2]]
            elif kind == "L":
                labelled ^= {node}
                log += [3 if node in labelled else 2, "L", node, 0, 0]
            elif kind == "x":
                labelled.discard(node)
                log += [4, "", node, 0, 0]
        indexed, expected = patched(indexed, Changes.of(log[start:])), built(edges, labelled)
        assert patched(indexed, Changes.of(log)) is indexed
        assert not list(differences(compacted(indexed.mirror), expected.mirror))
        assert indexed.mirror.graph.edge_count == len(edges)
        for expression in EXPRESSIONS:
            assert answers(indexed, expression) == answers(expected, expression)
    assert indexed.is_overlaid


def test_hub_trees_vouch_only_for_walks_that_still_exist():
    edges = {number: (number, "A", (number + 1) % 6) for number in range(6)}
    before, expression = built(edges, ()), parse_expression("A+")
    after = patched(before, Changes.of([0, "A", 2, 2, 3]))
    old, new = (Reachability(each.mirror.graph, expression).product for each in (before, after))
    trees, pairs = HubTrees(old), [(s, t) for s, t in product(range(6), repeat=2) if s != t]
    assert all(trees.vouch(old, *pair) for pair in pairs)
    vouched = {pair for pair in pairs if trees.vouch(new, *pair)}
    assert set() < vouched <= {(s, t) for s, t in pairs if (s - 3) % 6 < (t - 3) % 6}
