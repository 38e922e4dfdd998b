"""Computes values along the paths between some ends: over all of them, for the best alone, or path by path.

Every search here leads from the sources to the targets, so that a sum of floats keeps the order of its path.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import replace
from itertools import compress, pairwise
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.binding import bind
from rlc_graphdb.index.corridors import around_best
from rlc_graphdb.index.integers import Words, sort_keys, starts_of_runs
from rlc_graphdb.index.line_graph import Floats
from rlc_graphdb.index.memoized import memoized
from rlc_graphdb.index.pacing import each_row, paced
from rlc_graphdb.index.product_graph import (
    TOO_MANY,
    Direction,
    PathRows,
    PathSet,
    ProductGraphs,
    Wanted,
    are_too_many,
    longest_path,
)
from rlc_native.best_first import BestFirst
from rlc_native.counting import UNBOUNDED
from rlc_native.dijkstra import Dijkstra
from rlc_native.matches import Mode
from rlc_native.path_fold import PathFold
from rlc_native.sorting import stable_order
from rlc_native.valuation import Valuation
from rlc_native.values import Extension, Rule

# So many paths more are listed where their values are equal but for rounding, and Neo4j then picks among them.
_NEAR_TIES = 64


class NearLimit(Exception):
    """A float has come so near to a limit that the order of its terms could decide."""


class ValueRows(NamedTuple):
    """A result has a row for each group of paths. `wrapped` is their total modulo 2 ** 64."""

    sources: Words
    targets: Words
    lengths: Words
    counts: NDArray[np.uint64]
    least: Floats
    greatest: Floats
    totals: Floats
    wrapped: NDArray[np.int64]

    @classmethod
    def of(cls, rows: PathRows, summaries: Floats) -> ValueRows:
        return cls._make([*rows[:4], *summaries.T[:3], summaries.view(np.int64)[:, 3]])

    def only(self, rows: NDArray[np.intp]) -> ValueRows:
        return ValueRows._make(column[rows] for column in self)


class ValuedSearch:
    """This searches some paths by some rules. The first rule's value is the one that is folded or ranked."""

    def __init__(self, paths: PathSet, rules: Sequence[Rule]) -> None:
        self._paths, self._rules, self._valuation = paths, rules, Valuation(rules)

    @property
    def peak(self) -> float:
        """This is the greatest magnitude that `fold` has met."""
        return self._valuation.peak

    @memoized
    def has_cycles(self) -> bool:
        self._forward.graph.aim(self._forward.goals.unsorted)
        return self._forward.has_cycles

    @property
    def step_bound(self) -> int:
        """No path has more steps than this, as is known without a search."""
        pattern = self._paths.pattern
        return int(min(self._paths.longest, longest_path(pattern.graph, pattern.mode)))

    @memoized
    def most_steps(self) -> int:
        """No path has more steps than this. It may be far less than `step_bound`, but needs the product graph."""
        graphs, graph = self._graphs, self._forward.graph
        graph.aim(self._forward.goals.unsorted)
        deepest = inf if self.has_cycles else int(graph.deepest(self._forward.components).max(initial=0))
        arcs = inf if graphs.pattern.mode is Mode.WALK else len(graphs.arcs[1])
        return int(min(deepest, arcs, self.step_bound))

    def can_settle(self, rule_count: int) -> bool:
        """Tell whether the best path is made of best paths by the first rules, and none gains by a cycle."""
        keeps_order = all(rule.keeps_order for rule in self._rules[:rule_count])
        return keeps_order and (all(self._never_improve[:rule_count]) or not self.has_cycles)

    def settles_unstored(self, wanted: Wanted, exact: bool) -> bool:
        """Tell whether `settle` will do without the stored product graph, which is many times quicker."""
        is_plain = len(self._rules) == 1 and self._paths.longest == UNBOUNDED and exact and not wanted.length
        return is_plain and not self._paths.corridor and self._has_one_source and self._never_improve[0]

    def fold(self, wanted: Wanted, needs_count: bool, needs_total: bool) -> ValueRows:
        """Sum up all paths. Those that enter a component at one node go on as one, unless each must be told apart.

        The counts mean nothing unless it `needs_count`. It then raises `OverflowError` if they are `TOO_MANY` in all.
        """
        direction, graphs, first = self._forward, self._graphs, self._rules[0]
        has_own_total = needs_total and first.extension in (Extension.LEAST, Extension.GREATEST)
        merges = len(self._rules) == 1 and not (first.has_limits or has_own_total)
        if merges and not graphs.differ and direction.can_sweep(wanted.source, wanted.length):
            found = ValueRows.of(*direction.sweep(self._valuation))
        else:
            found = self._fold_components(wanted, merges)
        rows, starts = _in_groups(found, wanted)
        if needs_count and are_too_many(rows.counts):
            raise OverflowError("The paths are too many to count")
        if len(starts) == len(rows.counts):
            return rows
        combined = zip((np.add, np.minimum, np.maximum, np.add, np.add), rows[3:], strict=True)
        return ValueRows(*rows.only(starts)[:3], *(how.reduceat(column, starts) for how, column in combined))

    def settle(self, wanted: Wanted, exact: bool, is_closure: bool) -> ValueRows:
        """Find the best value of each group, and its path's length. The rules must be such that it `can_settle`.

        `exact` tells that a shortest walk is sure to be a path, and `is_closure` that the pattern is one repeated step.
        """
        if near := self._near_best():
            rows = near.search.settle(wanted, exact, is_closure)
            if near.has_best(rows.least):
                return rows
        if self.settles_unstored(wanted, exact):
            rows = self._settle_unstored()
            return rows if wanted.target else self._best_of(rows, wanted)
        self._settle(wanted, exact, is_closure)
        rows = self._rows()
        if not exact:
            best = self._best_of(rows, Wanted(length=False))
            self._rank_pairs(best.sources[best.counts == 0], best.targets[best.counts == 0])
            parts: list[tuple[Any, ...]] = [best.only(np.flatnonzero(best.counts)), self._rows()]
            rows = ValueRows._make(map(np.concatenate, zip(*parts, strict=True)))
        return self._best_of(rows, wanted._replace(length=False))

    def best_paths(self, exact: bool, is_closure: bool) -> PathRows:
        """List a best path for each pair of ends, and perhaps a few more. The arguments are as for `settle`."""
        self._settle(Wanted(edges=True), exact, is_closure)
        walks = self._forward.rows()
        # Where it is `exact`, a walk that is no path only ends in another state than a path that is no worse.
        if not exact:
            self._rank_pairs(walks.sources[walks.counts == 0], walks.targets[walks.counts == 0])
        self._require_no_doubt()
        return PathRows.joined([walks.only(np.flatnonzero(walks.counts)), self._forward.rows()])

    def rank(
        self, count: int, *, any_will_do: bool, with_ties: bool, is_apart: bool, is_paired: bool, is_rounded: bool
    ) -> PathRows:
        """List the `count` best paths, and `with_ties` all that are as good as the last.

        They are the best of all, or with `is_apart` of each source, or of each pair if the ends are paired.
        If the first rule cannot be settled, all paths are listed that keep the limits, unless `any_will_do`.
        """
        if count == 1 and not any_will_do and (near := self._near_best()):
            found = near.search.rank(
                1, any_will_do=False, with_ties=with_ties, is_apart=False, is_paired=False, is_rounded=is_rounded
            )
            if near.has_best(near.search._forward.buffer.take_summaries()[:, 0]):
                return found
        direction, graphs, is_guided = self._forward, self._graphs, self.can_settle(1)
        search = BestFirst(direction.graph, direction.buffer, self._valuation, graphs.differ)
        ties = TOO_MANY if with_ties else _NEAR_TIES * is_rounded
        for seeds, _ in direction.searches(for_each_goal=is_apart and count < TOO_MANY and is_paired):
            guide = self._guide(seeds) if is_guided else None
            for own in self._origins(seeds, is_apart):
                search.rank(own, guide, count if guide or any_will_do else TOO_MANY, ties, is_rounded)
        self._require_no_doubt()
        return direction.rows()

    def _guide(self, seeds: Words) -> BestFirst:
        """Settle the best that is left from each node to the goals at which the graph is aimed."""
        backward = self._backward
        backward.graph.aim(seeds)
        guide = BestFirst(backward.graph, backward.buffer, Valuation([self._rules[0].turned()]), False)
        goals = np.flatnonzero(self._forward.graph.distances == 0).astype(np.uint32)
        # The backward graph's own components could join nodes that the forward ones keep in order.
        components = None if self._never_improve[0] else ~self._forward.components
        guide.settle(goals, components, False, False, 0)
        return guide

    @property
    def _graphs(self) -> ProductGraphs:
        return self._paths.graphs

    @memoized
    def _forward(self) -> Direction:
        return Direction(self._graphs)

    @memoized
    def _backward(self) -> Direction:
        return Direction(self._graphs, is_backward=True)

    @memoized
    def _never_improve(self) -> list[bool]:
        return [rule.never_moves(rule.sign) for rule in self._rules]

    @property
    def _is_apart(self) -> bool:
        return self._graphs.differ or self._graphs.pairs is not None or self._paths.pattern.mode is Mode.SIMPLE

    @property
    def _has_one_source(self) -> bool:
        """Whether `Dijkstra` can search from the source. It finds no weights in an overlay."""
        return self._paths.only_source is not None and not self._paths.pattern.graph.patches

    def _dijkstra(self, rule: Rule | None = None, target: int | None = None) -> Dijkstra:
        """Start a search from the only source, or backward from a target."""
        paths, places, source = self._paths, None, self._paths.only_source
        assert source is not None
        product = paths.product
        if target is not None or any(getattr(each.atom, "backward", False) for each in paths.automaton.transitions):
            graph, places = paths.pattern.graph.with_places
            product = bind(graph, paths.automaton)
        valuation, vertex = Valuation([rule]) if rule else self._valuation, source if target is None else target
        return Dijkstra(product, target is not None, vertex, valuation, places, paths.pattern.work)

    def _settle_unstored(self) -> ValueRows:
        vertices, values = self._paths.at_targets(*self._dijkstra().best_values())
        self._require_no_doubt()
        wrapped = np.where(np.abs(values) < TOO_MANY, values, 0).astype(np.int64)
        return ValueRows(*self._paths.rows_to(vertices, np.zeros_like(vertices))[:4], values, values, values, wrapped)

    def _near_best(self) -> _NearBest | None:
        """Between two vertices, search from both ends for the corridor around the best walks by the first rule."""
        paths, first, targets = self._paths, self._rules[0], self._paths.ends.targets
        if paths.corridor or targets is None or len(targets) != 1 or targets[0] >= paths.pattern.graph.vertex_count:
            return None
        if not (self._has_one_source and self._never_improve[0]):
            return None
        forward, backward = self._dijkstra(first.without_limits()), self._dijkstra(first.turned(), int(targets[0]))
        corridor, cost = around_best(forward, backward, paths.pattern.graph.vertex_count)
        search = ValuedSearch(replace(paths, corridor=corridor), self._rules)
        search._never_improve = self._never_improve
        return _NearBest(search, first.sign, cost)

    def _fold_components(self, wanted: Wanted, merges: bool) -> ValueRows:
        direction, graphs = self._forward, self._graphs
        components = direction.components if merges else np.zeros(len(graphs.vertices), np.uint32)
        entering, by = direction.entering if merges else None, (wanted.source, wanted.target, wanted.length)
        fold = PathFold(
            direction.graph, direction.buffer, components, by, False, graphs.differ, entering, self._valuation, merges
        )
        for seeds, _ in direction.searches(for_each_goal=False):
            fold.add(seeds, self._is_apart or wanted.source)
        fold.finish()
        return self._rows()

    def _settle(self, wanted: Wanted, exact: bool, is_closure: bool) -> None:
        """Put the best walks into the buffer. One that is no path has the count 0."""
        direction, graphs = self._forward, self._graphs
        components = None if all(self._never_improve) else direction.components
        spares_first = is_closure and not exact and graphs.pattern.mode is Mode.TRAIL
        search = BestFirst(direction.graph, direction.buffer, self._valuation, graphs.differ)
        # The first walk to a goal is the best. If it may be no path, another goal may have the best path.
        is_one_group = len(graphs.targets) == 1 or (exact and not wanted.target)
        most = 1 if is_one_group and components is None else len(graphs.vertices)
        for seeds, _ in direction.searches(for_each_goal=False):
            for own in self._origins(seeds, wanted.source or not exact):
                search.settle(own, components, spares_first, wanted.edges or not exact, most, wanted.edges)

    def _rank_pairs(self, sources: Words, targets: Words) -> None:
        """Put the best path of each of these pairs into the buffer, if it has any."""
        direction, origins, goals = self._forward, self._forward.origins, self._forward.goals
        search = BestFirst(direction.graph, direction.buffer, self._valuation, False)
        for source, target in zip(paced(each_row(sources)), each_row(targets), strict=True):
            seeds = origins.nodes[origins.vertices == source]
            direction.graph.aim(goals.nodes[goals.vertices == target])
            search.rank(seeds, self._guide(seeds), 1, 0, False)

    def _origins(self, seeds: Words, separately: bool) -> Iterator[Words]:
        """Yield the seeds all together, or those of each vertex in turn where they must not share a search."""
        is_apart = separately or self._is_apart
        bounds = each_row(starts_of_runs(self._graphs.vertices[seeds])) if is_apart else [0, len(seeds)]
        return (seeds[start:end] for start, end in paced(pairwise(bounds)))

    def _rows(self) -> ValueRows:
        self._require_no_doubt()
        return ValueRows.of(self._forward.rows(), self._forward.buffer.take_summaries())

    def _best_of(self, rows: ValueRows, wanted: Wanted) -> ValueRows:
        """Keep the best row of each group, and of equal ones the shortest."""
        order = stable_order(sort_keys(self._rules[0].sign * rows.least), rows.lengths)
        rows, starts = _in_groups(rows.only(order), wanted)
        return rows.only(starts)

    def _require_no_doubt(self) -> None:
        if self._valuation.is_doubtful:
            raise NearLimit


class _NearBest(NamedTuple):
    """This searches a corridor that has every walk up to some cost. A cost is a value times the sign."""

    search: ValuedSearch
    sign: int
    cost: float

    def has_best(self, values: Floats) -> bool:
        """The best walk may be no path, or fail a bound or a limit. The best path may then lie outside."""
        return bool(len(values) and (self.sign * values).min() <= self.cost < inf)


def _in_groups(rows: ValueRows, wanted: Wanted) -> tuple[ValueRows, NDArray[np.intp]]:
    """Return the rows with each group together, in the order that they had, and where each group starts."""
    keys = [*compress(rows[:3], wanted)] or [np.zeros(len(rows.counts), np.uint32)]
    if not all((key[1:] >= key[:-1]).all() for key in keys):
        order = stable_order(*keys)
        rows, keys = rows.only(order), [key[order] for key in keys]
    return rows, starts_of_runs(*keys)[: -1 if len(rows.counts) else 0].astype(np.intp)
