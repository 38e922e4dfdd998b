"""Folds the paths between some ends into their number, their distances or their elements, without listing them.

Each fold runs one kernel over the product graph, and groups its results by the columns that are `Wanted`.
"""

from __future__ import annotations

from collections import Counter
from functools import partial
from math import ceil

import numpy as np

from rlc_graphdb.index.cores import has_idle_core, side_by_side
from rlc_graphdb.index.integers import Words, first_places, sorted_distinct
from rlc_graphdb.index.pacing import each_row, paced, require_room
from rlc_graphdb.index.product_graph import Direction, Endpoints, PathPattern, PathRows, PathSet, Wanted, new_buffer
from rlc_graphdb.index.trails import without_conflicts
from rlc_graphdb.index.walks import TRANSITION_BYTES
from rlc_native.bfs import Bfs
from rlc_native.counting import UNBOUNDED
from rlc_native.matches import Element, Mode
from rlc_native.path_arcs import find_path_arcs
from rlc_native.path_distances import Distances
from rlc_native.path_fold import PathFold
from rlc_native.sorting import stable_order

_FEW_ORIGINS = 4
_ORIGINS_AT_ONCE = 64
_BEFORE, _THROUGH, _AFTER = range(3)
# One of those three parts of a trail through an arc, and an arc as that part's graph has it: tail, edge and head.
_Transition = tuple[int, int, int, int]


def count_paths(pattern: PathPattern, ends: Endpoints, wanted: Wanted, longest_only: bool = False) -> PathRows:
    """Count each group's paths. With `longest_only` the counts mean nothing, and only the greatest length is sure.

    Raises `ValueError` where there are walks without end.
    """
    graphs = pattern.between(ends, unrolls=pattern.mode is Mode.WALK).graphs
    is_backward, by_ends = graphs.has_fewer_targets, (wanted.source, wanted.target)
    by_near, by_far = by_ends[:: -1 if is_backward else 1]
    separately = graphs.differ or graphs.pairs is not None or pattern.mode is Mode.SIMPLE
    # One pass from all of one side gives the counts by the other.
    if by_near and not (by_far or separately) and min(len(graphs.sources), len(graphs.targets)) > _FEW_ORIGINS:
        is_backward, by_near, by_far = not is_backward, False, True
    direction = Direction(graphs, is_backward)
    if not graphs.differ and direction.can_sweep(by_near, wanted.length):
        return direction.sweep()[0]
    by = by_near, by_far, wanted.length
    counts = PathFold(
        direction.graph, direction.buffer, direction.components, by, longest_only, graphs.differ, direction.entering
    )
    for seeds, _ in direction.searches(for_each_goal=False):
        if pattern.mode is Mode.WALK and graphs.longest == UNBOUNDED and direction.has_cycles:
            raise ValueError("There are walks without end, since one can go round a cycle; give each repeat a bound")
        counts.add(seeds, separately or by_near)
    counts.finish()
    return direction.rows()


def count_distances(paths: PathSet, wanted: Wanted) -> PathRows:
    """Count the pairs of ends by the length of their shortest walk."""
    if paths.only_source is not None:
        search = Bfs(paths.product)
        search.start(paths.ends.sources[:1], paths.longest)
        return paths.rows_to(*paths.at_targets(*search.distances()))
    graphs = paths.graphs
    direction = Direction(graphs, graphs.has_fewer_targets)
    goals, by = direction.goals, (wanted.source, wanted.target)
    goal_of = np.zeros(len(graphs.vertices), np.uint32)
    goal_of[goals.nodes] = np.repeat(np.arange(len(goals)), np.diff(goals.starts))
    by = by[::-1] if direction.is_backward else by

    def search_from(seeds: Words) -> PathRows:
        buffer = new_buffer()
        Distances(direction.graph, buffer, goal_of, by, graphs.differ).add(seeds)
        return direction.rows(buffer)

    direction.graph.aim(goals.unsorted)
    origins = direction.origins
    if len(origins) <= _ORIGINS_AT_ONCE or not has_idle_core():
        return search_from(origins.nodes)
    half = origins.starts[_ORIGINS_AT_ONCE * ceil(len(origins) / _ORIGINS_AT_ONCE / 2)]
    first, second = (partial(search_from, seeds) for seeds in np.split(origins.nodes, [half]))
    return PathRows.joined(side_by_side(first, second, len(graphs.arcs[1])))


def elements_on_paths(
    pattern: PathPattern, ends: Endpoints, element: Element, exact: bool, from_targets: bool = False
) -> tuple[Words, Words]:
    """Find each vertex, or each edge's place, on any path. A first or last edge comes once for each end beside it.

    Where there is no cycle, those are all that is both reached and reaches. Otherwise each needs one trail through it.
    Those nearest to the sources, or to the targets, come first. So the elements of a single path are in its order.
    Ends that are paired or must differ need a single source. The paths must be walks or trails, and `exact` tells that
    a shortest walk is sure to be one. Raises `Undecided` where such a trail is too hard to find or to rule out.
    """
    graphs = pattern.between(ends).graphs
    forward, backward, vertices = Direction(graphs), Direction(graphs, True), graphs.vertices
    for direction in forward, backward:
        direction.graph.aim(direction.goals.nodes)
    checks = pattern.mode is Mode.TRAIL and forward.has_cycles
    # A shortest walk that may repeat an edge by itself must be checked whole. So must one in a line graph, where the
    # edge that enters a component may come again inside it.
    is_local = checks and exact and forward.entering is None
    components = forward.components if is_local else np.zeros(len(vertices), np.uint32)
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
