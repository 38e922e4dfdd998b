"""Lists and counts the paths between some ends: all of them, the shortest, or the longest."""

from __future__ import annotations

from collections.abc import Iterator
from itertools import compress, islice
from typing import TYPE_CHECKING, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.integers import Integers, starts_of_runs
from rlc_graphdb.index.pacing import each_row
from rlc_graphdb.index.product_graph import Direction, Endpoints, PathPattern, ProductGraphs
from rlc_graphdb.index.walks import StoredEdge
from rlc_native.layout import Adjacency
from rlc_native.matches import Mode
from rlc_native.path_count import PathCount, count_shortest
from rlc_native.path_distances import Distances
from rlc_native.path_enumeration import Enumeration
from rlc_native.product_graph import PathBuffer
from rlc_native.sorting import stable_order

if TYPE_CHECKING:
    from rlc_native.product_graph import Words

TOO_MANY = 2**63
"""A count that has come to this has stopped."""
# The rows and edges of one result.
_MOST_ENTRIES = 2**22
_FEW_ORIGINS = 4
_LARGEST_BATCH = 256


class Wanted(NamedTuple):
    """What tells the rows of a result apart. Any other column may hold anything."""

    source: bool = True
    target: bool = True
    length: bool = True
    edges: bool = False


class PathRows(NamedTuple):
    """A row for each path, or for each group of paths. `edges` has those of each row in turn, at first by place."""

    sources: Words
    targets: Words
    lengths: Words
    counts: NDArray[np.uint64]
    edges: Integers

    @classmethod
    def of(cls, buffer: PathBuffer, direction: Direction) -> PathRows:
        origins, goals, lengths, counts, edges = buffer.take()
        if direction.is_backward:
            return cls(goals[::-1], origins[::-1], lengths[::-1], counts[::-1], edges[::-1])
        return cls(origins, goals, lengths, counts, edges)

    def only(self, rows: NDArray[np.intp]) -> PathRows:
        edges = self.edges
        if len(edges):
            lengths = self.lengths.astype(np.intp)
            kept = lengths[rows]
            edges = edges[np.arange(kept.sum()) + np.repeat(lengths.cumsum()[rows] - kept.cumsum(), kept)]
        return PathRows(self.sources[rows], self.targets[rows], self.lengths[rows], self.counts[rows], edges)

    def merged(self, wanted: Wanted) -> PathRows:
        """One row for each group. Their counts together must be below 2 ** 64, or they mean nothing."""
        keys = list(compress([self.sources, self.targets, self.lengths], wanted))
        if wanted.edges or len(self.counts) < 2:
            return self
        keys = keys or [np.zeros(len(self.counts), np.uint32)]
        order = stable_order(*reversed(keys))
        firsts = starts_of_runs(*(key[order] for key in keys))[:-1].astype(np.intp)
        return self.only(order[firsts])._replace(counts=np.add.reduceat(self.counts[order], firsts))


def count_paths(pattern: PathPattern, ends: Endpoints, wanted: Wanted, longest_only: bool = False) -> PathRows:
    """With `longest_only`, a group may lack all but its greatest length, and the counts mean nothing.

    Raises `ValueError` where there are walks without end.
    """
    graphs = pattern.between(ends, unrolls=pattern.mode is Mode.WALK)
    is_backward, by_ends = graphs.has_fewer_targets, (wanted.source, wanted.target)
    by_near, by_far = by_ends[:: -1 if is_backward else 1]
    separately = graphs.differ or graphs.pairs is not None or pattern.mode is Mode.SIMPLE
    # One pass from all of one side gives the counts by the other.
    if by_near and not (by_far or separately) and min(len(graphs.sources), len(graphs.targets)) > _FEW_ORIGINS:
        is_backward, by_near, by_far = not is_backward, False, True
    direction, buffer = graphs.direction(is_backward), PathBuffer(_MOST_ENTRIES)
    by = by_near, by_far, wanted.length
    path_count = PathCount(direction.graph, buffer, direction.components, by, longest_only, graphs.differ)
    for seeds, _ in direction.searches(for_each_goal=False):
        if pattern.mode is Mode.WALK and graphs.longest > len(graphs.vertices) and direction.has_cycles:
            raise ValueError("There are walks without end, since one can go round a cycle; give each repeat a bound")
        path_count.add(seeds, separately or by_near)
    path_count.finish()
    return PathRows.of(buffer, direction)


def shortest_paths(
    pattern: PathPattern,
    ends: Endpoints,
    wanted: Wanted,
    count: int,
    *,
    groups: bool,
    exact: bool,
    room: int = TOO_MANY,
) -> PathRows:
    """For each pair of ends, its `count` shortest paths, or with `groups` all that have one of so many lengths.

    `exact` tells that a shortest walk is sure to be such a path. The search stops at `room` rows, with the nearest.
    """
    graphs, buffer = pattern.between(ends), PathBuffer(_MOST_ENTRIES)
    walks_will_do = exact and count == 1 and not wanted.edges and room == TOO_MANY
    if walks_will_do and not groups and graphs.pairs is None:
        return _distances(graphs, wanted, buffer)
    direction, differ = graphs.direction(len(graphs.sources) < len(graphs.targets)), graphs.differ
    enumeration = Enumeration(direction.graph, buffer, keeps_edges=wanted.edges, groups=count if groups else TOO_MANY)
    for seeds, goal in direction.searches(for_each_goal=True):
        if walks_will_do and groups:
            count_shortest(direction.graph, buffer, seeds, goal, differ)
        else:
            seeds = direction.nearest_first(seeds) if room < TOO_MANY else seeds
            others = seeds[graphs.vertices[seeds] != goal] if differ else seeds
            enumeration.add(others, True, TOO_MANY if groups else count, room)
        if buffer.size >= room:
            break
    return PathRows.of(buffer, direction)


def _distances(graphs: ProductGraphs, wanted: Wanted, buffer: PathBuffer) -> PathRows:
    direction = graphs.direction(graphs.has_fewer_targets)
    goals, by = direction.goals, (wanted.source, wanted.target)
    goal_of = np.zeros(len(graphs.vertices), np.uint32)
    goal_of[goals.nodes] = np.repeat(np.arange(len(goals)), np.diff(goals.starts))
    distances = Distances(direction.graph, buffer, goal_of, by[::-1] if direction.is_backward else by, graphs.differ)
    for seeds, _ in direction.searches(for_each_goal=False):
        distances.add(seeds)
    return PathRows.of(buffer, direction)


def list_paths(
    pattern: PathPattern,
    ends: Endpoints,
    wanted: Wanted,
    most: int = TOO_MANY,
    *,
    for_each: bool = False,
    shortest_first: bool = False,
) -> PathRows:
    """At least the first `most` paths: of all together, or `for_each` source, or pair if the ends are paired."""
    graphs, buffer = pattern.between(ends), PathBuffer(_MOST_ENTRIES)
    direction, groups = graphs.direction(False), TOO_MANY if shortest_first else 0
    enumeration = Enumeration(direction.graph, buffer, differ=graphs.differ, keeps_edges=wanted.edges, groups=groups)
    room = TOO_MANY if for_each or shortest_first else most
    for seeds, _ in direction.searches(for_each_goal=for_each and ends.paired and most < TOO_MANY):
        enumeration.add(seeds, for_each, most, room)
        if buffer.size >= room:
            break
    return PathRows.of(buffer, direction)


def longest_paths(pattern: PathPattern, ends: Endpoints, wanted: Wanted, most: int) -> PathRows:
    """The `most` longest of all together. A count by length tells how long the last of them is."""
    counted = count_paths(pattern, ends, Wanted(False, False), longest_only=most == 1)
    least, longer = 0, 0
    order = stable_order(counted.lengths)[::-1]
    for length, count in zip(each_row(counted.lengths[order]), each_row(counted.counts[order]), strict=True):
        least, longer = length, longer + count
        if longer >= most:
            break
    graphs, buffer = pattern.between(ends), PathBuffer(_MOST_ENTRIES)
    direction = graphs.direction(False)
    for shortest, longest in (least + 1, graphs.longest), (least, least):
        for seeds, _ in direction.searches(for_each_goal=False):
            Enumeration(
                direction.graph,
                buffer,
                differ=graphs.differ,
                keeps_edges=wanted.edges,
                shortest=shortest,
                longest=longest,
                deepest=direction.graph.deepest(direction.components) if graphs.pairs is None else None,
            ).add(seeds, False, most, most)
    return PathRows.of(buffer, direction)


def each_path(pattern: PathPattern, ends: Endpoints) -> Iterator[list[StoredEdge]]:
    """The shortest first. For one source and one target, on a graph that is no overlay."""
    return _each_path(pattern.between(ends).direction(False), pattern.graph.outgoing)


def _each_path(direction: Direction, outgoing: Adjacency) -> Iterator[list[StoredEdge]]:
    buffer, size = PathBuffer(TOO_MANY), 1
    for seeds, _ in direction.searches(for_each_goal=False):
        deepest = direction.graph.deepest(direction.components)
        enumeration = Enumeration(direction.graph, buffer, groups=TOO_MANY, deepest=deepest)
        enumeration.start(seeds)
        enumeration.go_on(size)
        while buffer.size:
            _, _, lengths, _, places = buffer.take()
            columns: tuple[Integers, ...] = (
                outgoing.offsets.searchsorted(places, "right") - 1,
                outgoing.types[places],
                outgoing.neighbours[places],
            )
            hops = zip(*map(each_row, columns), strict=True)
            yield from (list(islice(hops, length)) for length in lengths.tolist())
            enumeration.go_on(size := min(2 * size, _LARGEST_BATCH))
