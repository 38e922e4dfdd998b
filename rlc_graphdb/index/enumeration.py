"""Lists the paths between some ends: all of them, the shortest, or the longest."""

from __future__ import annotations

from collections.abc import Iterator
from functools import partial
from itertools import islice

from rlc_graphdb.index.fold import count_distances, count_paths
from rlc_graphdb.index.integers import Integers
from rlc_graphdb.index.pacing import each_row
from rlc_graphdb.index.product_graph import TOO_MANY, Direction, Endpoints, PathPattern, PathRows, Wanted
from rlc_graphdb.index.walks import StoredEdge
from rlc_native.layout import Adjacency
from rlc_native.path_enumeration import Enumeration
from rlc_native.path_fold import count_shortest
from rlc_native.product_graph import PathBuffer
from rlc_native.sorting import stable_order

_LARGEST_BATCH = 256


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
    """List the `count` shortest paths for each pair of ends, or with `groups` all that have one of so many lengths.

    `exact` tells that a shortest walk is sure to be such a path. The search stops at `room` rows, with the nearest.
    """
    paths = pattern.between(ends)
    walks_will_do = exact and count == 1 and not wanted.edges and room == TOO_MANY
    if walks_will_do and not groups and (paths.only_source is not None or paths.graphs.pairs is None):
        return count_distances(paths, wanted)
    graphs = paths.graphs
    direction, differ = Direction(graphs, len(graphs.sources) < len(graphs.targets)), graphs.differ
    enumeration = Enumeration(
        direction.graph, direction.buffer, keeps_edges=wanted.edges, groups=count if groups else TOO_MANY
    )
    for seeds, goal in direction.searches(for_each_goal=True):
        if walks_will_do and groups:
            count_shortest(direction.graph, direction.buffer, seeds, goal, differ)
        else:
            seeds = direction.nearest_first(seeds) if room < TOO_MANY else seeds
            others = seeds[graphs.vertices[seeds] != goal] if differ else seeds
            enumeration.add(others, True, TOO_MANY if groups else count, room)
        if direction.buffer.size >= room:
            break
    return direction.rows()


def list_paths(
    pattern: PathPattern,
    ends: Endpoints,
    wanted: Wanted,
    most: int = TOO_MANY,
    *,
    for_each: bool = False,
    shortest_first: bool = False,
) -> PathRows:
    """List at least `most` paths: of all together, or `for_each` source, or each pair if the ends are paired."""
    graphs = pattern.between(ends).graphs
    direction, groups = Direction(graphs), TOO_MANY if shortest_first else 0
    enumeration = Enumeration(
        direction.graph, direction.buffer, differ=graphs.differ, keeps_edges=wanted.edges, groups=groups
    )
    room = TOO_MANY if for_each or shortest_first else most
    for seeds, _ in direction.searches(for_each_goal=for_each and ends.paired and most < TOO_MANY):
        enumeration.add(seeds, for_each, most, room)
        if direction.buffer.size >= room:
            break
    return direction.rows()


def longest_paths(pattern: PathPattern, ends: Endpoints, wanted: Wanted, most: int) -> PathRows:
    """List the `most` longest paths of all together. A count by length tells how long the last of them is."""
    counted = count_paths(pattern, ends, Wanted(False, False), longest_only=most == 1)
    least, longer = 0, 0
    order = stable_order(counted.lengths)[::-1]
    for length, count in zip(each_row(counted.lengths[order]), each_row(counted.counts[order]), strict=True):
        least, longer = length, longer + count
        if longer >= most:
            break
    graphs = pattern.between(ends).graphs
    direction = Direction(graphs)
    enumeration_of = partial(
        Enumeration, direction.graph, direction.buffer, differ=graphs.differ, keeps_edges=wanted.edges
    )
    for shortest, longest in (least + 1, graphs.longest), (least, least):
        for seeds, _ in direction.searches(for_each_goal=False):
            deepest = direction.graph.deepest(direction.components) if graphs.pairs is None else None
            enumeration = enumeration_of(shortest=shortest, longest=longest, deepest=deepest)
            enumeration.add(seeds, False, most, most)
    return direction.rows()


def each_path(pattern: PathPattern, ends: Endpoints) -> Iterator[list[StoredEdge]]:
    """Yield the paths from one source to one target, the shortest first. The graph must be no overlay."""
    return _each_path(Direction(pattern.between(ends).graphs), pattern.graph.outgoing)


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
