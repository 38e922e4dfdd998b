"""Finds, by a search from both ends, the vertices that the paths between some ends can pass.

The product graph is then built over those alone. Between two vertices of a large graph, that is a tiny part of it.
"""

from __future__ import annotations

from typing import NamedTuple

import numpy as np

from rlc_graphdb.index.integers import Words
from rlc_native.bfs import Bfs
from rlc_native.counting import UNBOUNDED
from rlc_native.dijkstra import Dijkstra
from rlc_native.product import Product

# This is far more than the order of its terms can move a value, and than the searches take for a tie.
_MARGIN = 2.0**-30


class Corridor(NamedTuple):
    """The first `free_steps` of a path may lead anywhere. Each vertex has the last step that may enter it, or zero."""

    free_steps: int
    last_steps: Words


def within_steps(product: Product, sources: Words, targets: Words, longest: int) -> Corridor:
    """Return a corridor that has every walk of at most `longest` edges from the sources to the targets."""
    forward, backward = Bfs(product), Bfs(product, backward=True)
    for search, seeds in (forward, sources), (backward, targets):
        search.start(seeds[seeds < product.vertex_count], 0)
    backward.approach(forward, longest)
    vertices, distances = backward.distances(in_any_state=True)
    last_steps = np.zeros(product.vertex_count, np.uint32)
    last_steps[vertices] = longest - distances
    return Corridor(0 if backward.has_ended else max(longest - backward.depth - 1, 0), last_steps)


def around_best(forward: Dijkstra, backward: Dijkstra, vertex_count: int) -> tuple[Corridor, float]:
    """Return a corridor and a cost just above the least. It has each walk up to that cost, and each tie with one."""
    vertices, cost = forward.meet(backward, _MARGIN)
    last_steps = np.zeros(vertex_count, np.uint32)
    last_steps[vertices] = UNBOUNDED
    return Corridor(0, last_steps), cost
