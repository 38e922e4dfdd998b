"""The count of Neo4j's steps, against a plain search by depth."""

import random

import numpy as np
import pytest

from rlc_graphdb.index import Graph, Reachability
from rlc_native.expansion import count_steps
from rlc_native.notation import parse_expression


def plain_count(edges, vertex, types, used, left):
    """A step is counted even if its edge is on the trail already."""
    onward = [edge for edge in edges if left and edge[:2] == (vertex, types[0])]
    turned = types[1:] + types[:1]
    return len(onward) + sum(plain_count(edges, e[2], turned, used | {e}, left - 1) for e in onward if e not in used)


@pytest.mark.parametrize("seed", range(20))
def test_counts(seed):
    chance = random.Random(seed)
    edges = {(chance.randrange(5), chance.randrange(2), chance.randrange(5)) for _ in range(16)}
    product = Reachability(Graph.build(5, *zip(*edges, strict=True), "ab"), parse_expression("(a/b)+")).product
    reverse = {(target, kind, source) for source, kind, target in edges}
    for backward, listed, types in (False, edges, [0, 1]), (True, reverse, [1, 0]):
        for longest in 3, 99:
            expected = sum(1 + plain_count(listed, source, types, frozenset(), longest) for source in (0, 1))
            sources = np.array([0, 1, 77], np.uint32)
            assert count_steps(product, sources, backward, longest, 10**6) == expected
            assert count_steps(product, sources, backward, longest, 3) == min(expected, 3)
