"""The vertices or edges that lie on any path between some ends.

Where there is no cycle, those are all that is both reached and reaches. Otherwise each needs one trail as its witness.
"""

from __future__ import annotations

from collections import Counter
from functools import partial
from typing import TYPE_CHECKING

import numpy as np

from rlc_graphdb.index.integers import first_places, sorted_distinct
from rlc_graphdb.index.pacing import each_row, paced, require_room
from rlc_graphdb.index.product_graph import Direction, Endpoints, PathPattern
from rlc_graphdb.index.trails import without_conflicts
from rlc_graphdb.index.walks import TRANSITION_BYTES
from rlc_native.matches import Element, Mode
from rlc_native.path_arcs import find_path_arcs
from rlc_native.sorting import stable_order

if TYPE_CHECKING:
    from rlc_native.product_graph import Words

_BEFORE, _THROUGH, _AFTER = range(3)
# One of those three parts of a witness, and an arc as that part's graph has it: tail, edge and head.
_Transition = tuple[int, int, int, int]


def elements_on_paths(
    pattern: PathPattern, ends: Endpoints, element: Element, exact: bool, from_targets: bool = False
) -> tuple[Words, Words]:
    """Each vertex, or each edge by its place. A first or last edge comes once for each end that it has beside it.

    Those nearest to the sources, or to the targets, come first. So the elements of a single path are in its order.
    Ends that are paired or must differ need a single source. The paths must be walks or trails, and `exact` tells that
    a shortest walk is sure to be one. Raises `Undecided` where a witness is too hard to find or to rule out.
    """
    graphs = pattern.between(ends)
    forward, backward, vertices = graphs.direction(False), graphs.direction(True), graphs.vertices
    for direction in forward, backward:
        direction.graph.aim(direction.goals.nodes)
    checks = pattern.mode is Mode.TRAIL and forward.has_cycles
    # A shortest walk that may repeat an edge by itself must be checked whole.
    components = forward.components if checks and exact else np.zeros(len(vertices), np.uint32)
    arcs = find_path_arcs(forward.graph, backward.graph, components, checks)
    ahead, behind = forward.graph.distances, backward.graph.distances
    if element in (Element.FIRST_EDGE, Element.LAST_EDGE):
        arcs = arcs[behind[arcs[:, 0]] == 0 if element is Element.FIRST_EDGE else ahead[arcs[:, 1]] == 0]
    tails, heads, edges, is_sure = arcs.T
    sides = {
        Element.VERTEX: (vertices[tails], vertices[heads]),
        Element.EDGE: (edges,),
        Element.FIRST_EDGE: (vertices[tails].astype(np.uint64) << np.uint64(32) | edges,),
        Element.LAST_EDGE: (vertices[heads].astype(np.uint64) << np.uint64(32) | edges,),
    }[element]
    keys = np.stack(sides, axis=1).astype(np.uint64)
    alone = vertices[(ahead == 0) & (behind == 0) & (element is Element.VERTEX)]
    sure = sorted_distinct(np.append(keys[is_sure != 0], alone))
    doubtful = np.flatnonzero(is_sure == 0)
    doubtful = doubtful[(sure.searchsorted(keys[doubtful]) == sure.searchsorted(keys[doubtful], "right")).any(axis=1)]
    found: set[int] = set()
    for (tail, head, edge, _), own in zip(each_row(arcs[doubtful]), paced(each_row(keys[doubtful])), strict=True):
        through = partial(_through, forward, backward, (_THROUGH, tail, edge, head))
        if not found.issuperset(own) and without_conflicts(through, _conflict):
            found.update(own)
    distances, is_on_a_path = (
        ahead if from_targets else behind,
        np.isin(keys, np.array([*found], np.uint64)) | (is_sure != 0)[:, None],
    )
    ranks = [distances[tails], distances[heads]]
    ranked = np.stack(ranks, axis=1) if element is Element.VERTEX else ranks[from_targets][:, None]
    in_order = np.append(alone, keys[is_on_a_path][stable_order(ranked[is_on_a_path])])
    whole = in_order[np.sort(first_places(in_order))]
    return whole.astype(np.uint32), (whole >> np.uint64(32)).astype(np.uint32)


def _through(
    forward: Direction, backward: Direction, arc: _Transition, bans: frozenset[_Transition]
) -> list[_Transition] | None:
    transitions = [arc]
    for part, direction, node in (_BEFORE, backward, arc[1]), (_AFTER, forward, arc[3]):
        walk = direction.graph.walk_from(node, [ban[1:] for ban in bans if ban[0] == part])
        if walk is None:
            return None
        require_room(TRANSITION_BYTES * len(walk))
        transitions += [(part, tail, edge, head) for tail, edge, head in each_row(walk)]
    return transitions if len(transitions) <= forward.graph.longest else None


def _conflict(transitions: list[_Transition]) -> list[_Transition]:
    edge, uses = Counter(transition[2] for transition in transitions).most_common(1)[0]
    return (
        [transition for transition in transitions if transition[2] == edge and transition[0] != _THROUGH]
        if uses > 1
        else []
    )
