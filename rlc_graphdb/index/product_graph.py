"""Builds the product graph between some ends, and divides a question on its paths into searches.

The kernels search the part that the starts reach, with each node's distance to the far ends. If the far ends are
given, a search from both sides first narrows that part (`corridors`). The kernels follow Cypher's rules.
No relationship comes twice, parallel ones make different paths, and an undirected loop counts once. A path that
can divide among several repeats in two ways counts twice.

- Counts, lengths and values take one pass over the strongly connected components (`path_fold`).
- Paths take a search in depth (`path_enumeration`). For the shortest few it is deepened one length at a time. For the
  longest few it is cut by the greatest length that is left.
- Distances between sets take a search by breadth from the smaller side (`path_distances`). Those from one source need
  no stored graph (`bfs`). One shortest path for a pair takes a search from both ends.
- The best value at each end takes Dijkstra's search, which for one value from one source needs no stored graph either
  (`dijkstra`). The best paths, or all within a limit, take A* (`best_first`).
- Comparisons of one step with the next take any of these on the line graph (`line_graph`). One tree of it serves for
  the ends and the shortest paths.
- What lies on any path is, with no cycle, all that is reached and reaches. Otherwise each needs a trail (`path_arcs`).
- A ring is searched only inside its strongly connected component, and under a bound from both ends.

An upper bound that is larger than the graph costs nothing. A lower bound above the number of relationships is known at
once to match no trail.
"""

from __future__ import annotations

from collections.abc import Callable, Iterable, Iterator
from dataclasses import dataclass
from functools import partial
from itertools import compress, pairwise
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.binding import bind
from rlc_graphdb.index.corridors import Corridor, within_steps
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.integers import Integers, Words, owners_of, sorted_distinct, starts_of_runs
from rlc_graphdb.index.line_graph import Comparison, Floats, Nodes, line_graph
from rlc_graphdb.index.memoized import memoized
from rlc_graphdb.index.pacing import each_row, paced
from rlc_native.adjacency import group_edges
from rlc_native.automaton import Automaton, build_automaton
from rlc_native.components import find_components
from rlc_native.counting import UNBOUNDED
from rlc_native.expression import PathExpression, Repeat, Step, longest_walk
from rlc_native.matches import Mode, match_automaton, without_upper_bound
from rlc_native.path_fold import sweep
from rlc_native.product import Product
from rlc_native.product_graph import PathBuffer, ProductGraph, Work
from rlc_native.product_graph_builder import build_product_graph
from rlc_native.sorting import stable_order
from rlc_native.valuation import Valuation

TOO_MANY = 2**63
"""A count that has come to this has stopped."""
# One result may have this many rows and edges.
_MOST_ENTRIES = 2**22
# A product graph may always hold this many arcs, of about 50 bytes, and more on a graph that is larger.
_ARCS = 2**23
# For more searches than this, it pays to know which components each can leave out.
_FEW_SEARCHES = 8
_NO_EDGE = 2**31 - 1
_ANY_WALK = Repeat(Step(frozenset(), negated=True), 0, None)


def are_too_many(counts: NDArray[np.uint64]) -> bool:
    """Tell whether the counts add up to `TOO_MANY`. Only a total that is near it needs exact integers."""
    return bool(counts.sum(dtype=np.float64) > TOO_MANY / 2) and sum(each_row(counts)) >= TOO_MANY


def new_buffer() -> PathBuffer:
    return PathBuffer(_MOST_ENTRIES)


def longest_path(graph: Graph, mode: Mode) -> float:
    """Return the most edges that a path of this mode can have."""
    return inf if mode is Mode.WALK else graph.edge_count if mode is Mode.TRAIL else graph.vertex_count


class Endpoints(NamedTuple):
    """Paths lead from each source to each target, or to any vertex if there are none. If `paired`, each has its own."""

    sources: Words
    targets: Words | None = None
    paired: bool = False
    differ: bool = False
    """Whether a path may not end where it began. Not for pairs."""

    @property
    def has_one_source(self) -> bool:
        return bool(len(self.sources) and (self.sources == self.sources[0]).all())

    def one_by_one(self) -> Iterator[Endpoints]:
        """Yield the ends of each source in turn."""
        for at in paced(range(len(self.sources))):
            targets = self.targets[at : at + 1] if self.paired and self.targets is not None else self.targets
            yield self._replace(sources=self.sources[at : at + 1], targets=targets)


class Wanted(NamedTuple):
    """These columns tell the rows of a result apart. Any other column may hold anything."""

    source: bool = True
    target: bool = True
    length: bool = True
    edges: bool = False


class PathRows(NamedTuple):
    """A result has a row for each path, or group of paths. `edges` has those of each row in turn, at first by place."""

    sources: Words
    targets: Words
    lengths: Words
    counts: NDArray[np.uint64]
    edges: Integers

    @classmethod
    def joined(cls, parts: Iterable[PathRows]) -> PathRows:
        return cls._make(map(np.concatenate, zip(*parts, strict=True)))

    def only(self, rows: NDArray[np.intp]) -> PathRows:
        edges = self.edges
        if len(edges):
            lengths = self.lengths.astype(np.intp)
            kept = lengths[rows]
            edges = edges[np.arange(kept.sum()) + np.repeat(lengths.cumsum()[rows] - kept.cumsum(), kept)]
        return PathRows(self.sources[rows], self.targets[rows], self.lengths[rows], self.counts[rows], edges)

    def merged(self, wanted: Wanted) -> PathRows:
        """Return one row for each group. Their counts together must be below 2 ** 64, or they mean nothing."""
        keys = list(compress([self.sources, self.targets, self.lengths], wanted))
        if wanted.edges or len(self.counts) < 2:
            return self
        keys = keys or [np.zeros(len(self.counts), np.uint32)]
        order = stable_order(*reversed(keys))
        firsts = starts_of_runs(*(key[order] for key in keys))[:-1].astype(np.intp)
        return self.only(order[firsts])._replace(counts=np.add.reduceat(self.counts[order], firsts))


@dataclass(frozen=True)
class PathPattern:
    """A pattern says which paths count. The vertex `spare` has no edges, and stands for sources past the graph's."""

    graph: Graph
    expression: PathExpression
    mode: Mode
    work: Work
    longest: float = inf
    spare: int = 0
    automaton_of: Callable[[PathExpression], Automaton] = match_automaton
    comparisons: tuple[Comparison, ...] = ()
    shortest_only: bool = False
    """Whether one shortest walk to each arc will do, where there are comparisons and a single source."""

    def between(self, ends: Endpoints, unrolls: bool = False) -> PathSet:
        """Unless the automaton `unrolls` a repeat's upper bound, that may become one on the length."""
        expression = self.expression if unrolls else without_upper_bound(self.expression)
        longest = self.longest if expression is self.expression else min(self.longest, longest_walk(self.expression))
        return PathSet(self, ends, self.automaton_of(expression), int(min(longest, UNBOUNDED)))


class Terminals:
    """These are the nodes at one end of a product graph. They are sorted by their vertices only if that is needed."""

    def __init__(self, nodes: Words, vertices: Words) -> None:
        self.unsorted, self._vertices = nodes, vertices

    @memoized
    def nodes(self) -> Words:
        return self.unsorted[stable_order(self._vertices[self.unsorted])]

    @memoized
    def vertices(self) -> Words:
        return self._vertices[self.nodes]

    @memoized
    def starts(self) -> Words:
        return starts_of_runs(self.vertices)

    def __len__(self) -> int:
        return len(self.starts) - 1

    def in_groups(self, vertices: Words, starts: Words) -> Iterator[Words]:
        """Yield the nodes of `vertices[starts[i]:starts[i + 1]]`, for each i."""
        first = self.vertices.searchsorted(vertices)
        counts = self.vertices.searchsorted(vertices, "right") - first
        offsets = np.append(0, counts.cumsum())
        nodes = self.nodes[np.arange(offsets[-1]) + np.repeat(first - offsets[:-1], counts)]
        return (nodes[start:end] for start, end in pairwise(each_row(offsets[starts])))


@dataclass(frozen=True)
class PathSet:
    """These are a pattern's paths between some ends. Their product graph is built only if a search needs it stored."""

    pattern: PathPattern
    ends: Endpoints
    automaton: Automaton
    longest: int
    corridor: Corridor | None = None
    """If this is given, only the paths within it count."""

    @memoized
    def product(self) -> Product:
        return bind(self.pattern.graph, self.automaton)

    @memoized
    def graphs(self) -> ProductGraphs:
        return ProductGraphs(self)

    @property
    def only_source(self) -> int | None:
        """This is the source, if there is just one, and a search of the implicit product graph can start from it."""
        sources = self.ends.sources
        is_one = self.ends.has_one_source and sources[0] < self.pattern.graph.vertex_count
        return int(sources[0]) if is_one and not self.pattern.comparisons else None

    def may_end_at(self, vertices: Words) -> NDArray[np.bool_]:
        """Tell which vertices are targets. Where there are several sources, the ends may yet have to differ."""
        sources, targets, _, differ = self.ends
        may_end = np.ones(len(vertices), np.bool_) if targets is None else np.isin(vertices, targets)
        if differ and self.ends.has_one_source:
            may_end &= vertices != sources[0]
        return may_end

    def at_targets(self, vertices: Words, column: NDArray[Any]) -> tuple[Words, NDArray[Any]]:
        """Keep the vertices that are targets, and their entries in the column."""
        may_end = self.may_end_at(vertices)
        return (vertices, column) if may_end.all() else (vertices[may_end], column[may_end])

    def rows_to(self, vertices: Words, lengths: Words) -> PathRows:
        """Return a row for a path from the only source to each of these vertices."""
        sources, counts = (np.broadcast_to(each, len(vertices)) for each in (self.ends.sources[0], np.uint64(1)))
        return PathRows(sources, vertices, lengths, counts, vertices[:0])


class ProductGraphs:
    """This holds the product graph's arcs in both directions, for one thread. If too many, it raises `MemoryError`."""

    def __init__(self, paths: PathSet) -> None:
        pattern, ends, longest, corridor = paths.pattern, paths.ends, paths.longest, paths.corridor
        graph, sources = pattern.graph, sorted_distinct(ends.sources)
        most, self.pattern, self.longest = max(_ARCS, 4 * graph.edge_count), pattern, longest
        if ends.targets is not None and not corridor:
            corridor = within_steps(paths.product, sources, sorted_distinct(ends.targets), longest)
        nodes = Nodes(
            *build_product_graph(paths.product, sources, pattern.spare, longest, most, pattern.work, corridor)
        )
        self.entering: Words | None = None
        """In a line graph, this has the edge that leads to each node."""
        if pattern.comparisons:
            is_tree = pattern.shortest_only and len(sources) == 1
            nodes, entering = line_graph(nodes, len(sources), pattern.comparisons, longest, is_tree, most, pattern.work)
            self.entering = np.concatenate([np.full(len(sources), _NO_EDGE, np.uint32), entering])
        self.vertices, self.arcs = nodes.vertices, (nodes.offsets, nodes.arcs)
        # Only a walk can take an arc twice. Paths are counted far faster under no bound.
        if pattern.mode is not Mode.WALK and longest >= min(len(nodes.arcs), longest_path(graph, pattern.mode)):
            self.longest = UNBOUNDED
        accepts = nodes.accepts & paths.may_end_at(self.vertices)
        self.sources = Terminals(np.arange(len(sources), dtype=np.uint32), self.vertices)
        self.targets = Terminals(np.flatnonzero(accepts).astype(np.uint32), self.vertices)
        self.differ = ends.differ and len(sources) > 1 and bool(np.isin(sources, self.targets.vertices).any())
        self.pairs = None
        if ends.paired and ends.targets is not None and min(len(sources), len(sorted_distinct(ends.targets))) > 1:
            is_reached = np.isin(ends.targets, self.targets.vertices)
            self.pairs = ends.sources[is_reached], ends.targets[is_reached]

    @memoized
    def turned(self) -> tuple[Words, Words]:
        """These are the arcs by their heads."""
        offsets, arcs = self.arcs
        heads, kinds = arcs[:, 0].copy(), np.zeros(len(arcs), np.uint16)
        new_offsets, tails, _, places = group_edges(heads, owners_of(offsets), kinds, len(self.vertices), True)
        return new_offsets, np.stack([tails, arcs[places, 1]], 1)

    def arcs_of(self, is_backward: bool) -> tuple[Words, Words]:
        return self.turned if is_backward else self.arcs

    @property
    def has_fewer_targets(self) -> bool:
        return len(self.sources) > 1 and 0 < len(self.targets) < len(self.sources)


class Direction:
    """A direction reads the product graph forward or backward. Its paths lead from the `origins` to the `goals`.

    Its searches reorder the arcs, so of those that read one graph the same way only the newest may be searched.
    """

    def __init__(self, graphs: ProductGraphs, is_backward: bool = False) -> None:
        turn, pattern = -1 if is_backward else 1, graphs.pattern
        self.is_backward, self._vertices, self._mode = is_backward, graphs.vertices, pattern.mode
        self._arcs, turned = graphs.arcs_of(is_backward), partial(graphs.arcs_of, not is_backward)
        self.origins, self.goals = (graphs.sources, graphs.targets)[::turn]
        self._pairs = graphs.pairs and graphs.pairs[::turn]
        self.graph = ProductGraph(self._vertices, self._arcs, turned, self._mode, graphs.longest, pattern.work)
        self.buffer = new_buffer()
        self.entering = graphs.entering if pattern.mode is Mode.TRAIL and not is_backward else None

    def rows(self, buffer: PathBuffer | None = None) -> PathRows:
        """Take what the kernels have put into the buffer, as paths from the sources to the targets."""
        origins, goals, lengths, counts, edges = (buffer or self.buffer).take()
        if self.is_backward:
            return PathRows(goals[::-1], origins[::-1], lengths[::-1], counts[::-1], edges[::-1])
        return PathRows(origins, goals, lengths, counts, edges)

    @memoized
    def order(self) -> Words | None:
        """These are the nodes in topological order, if every walk is a path."""
        return self.graph.topological_order()

    def can_sweep(self, by_origin: bool, by_length: bool) -> bool:
        """Tell whether one pass in topological order can fold all paths, with a single count for each node."""
        is_one_group = self._pairs is None and not (by_origin and len(self.origins) > 1)
        return is_one_group and not by_length and self.graph.longest >= UNBOUNDED - 1 and self.order is not None

    def sweep(self, valuation: Valuation | None = None) -> tuple[PathRows, Floats]:
        """Make that pass. Return a row for each goal node that a path reaches, and the summaries of their values."""
        assert self.order is not None
        self.graph.aim(self.goals.unsorted)
        counts, summaries = sweep(self.graph, self.order, self.origins.nodes, valuation)
        # Values are grouped next, and are gathered only once if they come in order.
        goals = self.goals.nodes if valuation else self.goals.unsorted
        goals = goals[counts[goals] > 0]
        origins = np.broadcast_to(self.origins.vertices[:1], len(goals))
        sources, targets = (origins, self._vertices[goals])[:: -1 if self.is_backward else 1]
        rows = PathRows(sources, targets, np.zeros_like(goals), counts[goals], goals[:0])
        return rows, summaries.take(goals, axis=0) if valuation else summaries

    @memoized
    def components(self) -> Words:
        """Each node has a component. An arc leads to a lower one or stays inside, and only there can a path repeat.

        For that, nodes that have an edge in common count as one, or under a mode about vertices those of one vertex.
        In a line graph those are the nodes that the edge leads to, and a search must mark it as it enters one.
        """
        if self.order is not None:
            ranks = np.empty_like(self.order)
            ranks[self.order] = np.arange(len(ranks), 0, -1, dtype=np.uint32)
            return ranks
        (heads, edges), tails, count = self._arcs[1].T, owners_of(self._arcs[0]), len(self._vertices)
        if self._mode is not Mode.WALK:
            nodes, shared = (tails, edges) if self._mode is Mode.TRAIL else (np.arange(count), self._vertices)
            if self.entering is not None:
                nodes = np.flatnonzero(self.entering != _NO_EDGE)
                shared = self.entering[nodes]
            leaders = np.empty(1 + int(shared.max(initial=0)), np.uint32)
            leaders[shared] = nodes
            is_led = leaders[shared] != nodes
            led, leading = nodes[is_led], leaders[shared[is_led]]
            tails, heads = np.concatenate([tails, led, leading]), np.concatenate([heads, leading, led])
        graph = Graph.build(count + 1, tails, np.zeros(len(tails), np.uint16), heads, [""])
        components: Words = find_components(bind(graph, build_automaton(_ANY_WALK)), bool)[0][0, :count]
        return components

    @property
    def has_cycles(self) -> bool:
        """Whether there is a cycle among the nodes that lead to a goal, once the graph has been aimed."""
        if self.order is not None:
            return False
        heads = self._arcs[1][:, 0]
        is_inside = self.components[owners_of(self._arcs[0])] == self.components[heads]
        return bool((self.graph.distances[heads[is_inside]] <= self.graph.longest).any())

    def nearest_first(self, seeds: Words) -> Words:
        starts = starts_of_runs(self._vertices[seeds])
        distances = np.minimum.reduceat(self.graph.distances[seeds], starts[:-1].astype(np.intp))
        return seeds[stable_order(np.repeat(distances, np.diff(starts)))]

    def searches(self, for_each_goal: bool) -> Iterator[tuple[Words, int]]:
        """Aim the graph, and yield the seeds from which to search it. `for_each_goal`, also that goal's vertex."""
        if self._pairs is None:
            if for_each_goal:
                for start, end in paced(pairwise(each_row(self.goals.starts))):
                    self.graph.aim(self.goals.nodes[start:end])
                    yield self.origins.nodes, int(self.goals.vertices[start])
            elif len(self.goals.unsorted):
                self.graph.aim(self.goals.unsorted)
                yield self.origins.nodes, 0
            return
        own, partners = self._pairs[:: -1 if for_each_goal else 1]
        order = stable_order(own, partners)
        starts = starts_of_runs(own[order])
        owners = own[order[starts[:-1]]]
        sides = (owners, np.arange(len(starts), dtype=np.uint32)), (partners[order], starts)
        origins, goals = sides[:: -1 if for_each_goal else 1]
        components = self.components if len(owners) > _FEW_SEARCHES else None
        for seeds, nodes, owner in zip(
            self.origins.in_groups(*origins), self.goals.in_groups(*goals), paced(each_row(owners)), strict=True
        ):
            self.graph.aim(nodes, seeds, components)
            yield seeds, owner
