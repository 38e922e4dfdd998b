"""Computes values along the paths between some ends: over all of them, for the best alone, or path by path.

Every search here leads from the sources to the targets, so that a sum of floats keeps the order of its path.
"""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from itertools import compress, pairwise
from math import inf
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.integers import Words, sort_keys, starts_of_runs
from rlc_graphdb.index.line_graph import Floats
from rlc_graphdb.index.memoized import memoized
from rlc_graphdb.index.pacing import each_row, paced
from rlc_graphdb.index.product_graph import TOO_MANY, Direction, PathRows, ProductGraphs, Wanted, longest_path
from rlc_native.best_first import BestFirst
from rlc_native.matches import Mode
from rlc_native.path_fold import PathFold
from rlc_native.sorting import stable_order
from rlc_native.valuation import Valuation
from rlc_native.values import Extension, Place, Rule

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

    def only(self, rows: NDArray[np.intp]) -> ValueRows:
        return ValueRows._make(column[rows] for column in self)


class ValuedSearch:
    """This searches one product graph by some rules. The first rule's value is the one that is folded or ranked."""

    def __init__(self, graphs: ProductGraphs, rules: Sequence[Rule]) -> None:
        self._graphs, self._rules, self._valuation = graphs, rules, Valuation(rules)
        self._forward = Direction(graphs)
        self._is_apart = graphs.differ or graphs.pairs is not None or graphs.pattern.mode is Mode.SIMPLE

    @property
    def peak(self) -> float:
        """This is the greatest magnitude that `fold` has met."""
        return self._valuation.peak

    @memoized
    def has_cycles(self) -> bool:
        self._forward.graph.aim(self._forward.goals.nodes)
        return self._forward.has_cycles

    @memoized
    def most_steps(self) -> int:
        """No path has more steps than this."""
        graphs, graph = self._graphs, self._forward.graph
        graph.aim(self._forward.goals.nodes)
        deepest = inf if self.has_cycles else int(graph.deepest(self._forward.components).max(initial=0))
        arcs = inf if graphs.pattern.mode is Mode.WALK else len(graphs.arcs[1])
        return int(min(deepest, graphs.longest, arcs, longest_path(graphs.pattern.graph, graphs.pattern.mode)))

    def can_settle(self, rules: Sequence[Rule]) -> bool:
        """Tell whether the best path is made of best paths by these rules, and none gains by going round a cycle."""
        return all(rule.keeps_order for rule in rules) and (_never_improve(rules) or not self.has_cycles)

    def fold(self, wanted: Wanted, needs_count: bool, needs_total: bool) -> ValueRows:
        """Sum up all paths. Those that enter a component at one node go on as one, unless each must be told apart.

        The counts mean nothing unless it `needs_count`. It then raises `OverflowError` if they are `TOO_MANY` in all.
        """
        direction, graphs, first = self._forward, self._graphs, self._rules[0]
        has_own_total = needs_total and first.extension in (Extension.LEAST, Extension.GREATEST)
        merges = len(self._rules) == 1 and not (first.has_limits or has_own_total)
        components = direction.components if merges else np.zeros(len(graphs.vertices), np.uint32)
        entering, by = direction.entering if merges else None, (wanted.source, wanted.target, wanted.length)
        fold = PathFold(
            direction.graph, direction.buffer, components, by, False, graphs.differ, entering, self._valuation, merges
        )
        for seeds, _ in direction.searches(for_each_goal=False):
            fold.add(seeds, self._is_apart or wanted.source)
        fold.finish()
        rows, starts = _in_groups(self._rows(), wanted)
        if not len(starts):
            return rows
        if needs_count and sum(each_row(rows.counts)) >= TOO_MANY:
            raise OverflowError("The paths are too many to count")
        combined = zip((np.add, np.minimum, np.maximum, np.add, np.add), rows[3:], strict=True)
        return ValueRows(*rows.only(starts)[:3], *(how.reduceat(column, starts) for how, column in combined))

    def settle(self, wanted: Wanted, exact: bool, is_closure: bool) -> ValueRows:
        """Find the best value of each group, and its path's length. The rules must be such that it `can_settle`.

        `exact` tells that a shortest walk is sure to be a path, and `is_closure` that the pattern is one repeated step.
        """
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
        self._rank_pairs(walks.sources[walks.counts == 0], walks.targets[walks.counts == 0])
        self._require_no_doubt()
        parts: list[tuple[Any, ...]] = [walks.only(np.flatnonzero(walks.counts)), self._forward.rows()]
        return PathRows._make(map(np.concatenate, zip(*parts, strict=True)))

    def rank(
        self, count: int, *, any_will_do: bool, with_ties: bool, is_apart: bool, is_paired: bool, is_rounded: bool
    ) -> PathRows:
        """List the `count` best paths, and `with_ties` all that are as good as the last.

        They are the best of all, or with `is_apart` of each source, or of each pair if the ends are paired.
        If the first rule cannot be settled, all paths are listed that keep the limits, unless `any_will_do`.
        """
        direction, graphs = self._forward, self._graphs
        is_guided = self.can_settle(self._rules[:1])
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
        first, backward = self._rules[0], self._backward
        place = {Place.HEAD: Place.TAIL, Place.TAIL: Place.HEAD}.get(first.place, first.place)
        rule = Rule(first.weights, first.extension, first.extension.identity, place, sign=first.sign)
        backward.graph.aim(seeds)
        guide = BestFirst(backward.graph, backward.buffer, Valuation([rule]), False)
        goals = np.flatnonzero(self._forward.graph.distances == 0).astype(np.uint32)
        # The backward graph's own components could join nodes that the forward ones keep in order.
        components = None if _never_improve([first]) else ~self._forward.components
        guide.settle(goals, components, False, False, 0)
        return guide

    @memoized
    def _backward(self) -> Direction:
        return Direction(self._graphs, is_backward=True)

    def _settle(self, wanted: Wanted, exact: bool, is_closure: bool) -> None:
        """Put the best walks into the buffer. One that is no path has the count 0."""
        direction, graphs = self._forward, self._graphs
        components = None if _never_improve(self._rules) else direction.components
        spares_first = is_closure and not exact and graphs.pattern.mode is Mode.TRAIL
        search = BestFirst(direction.graph, direction.buffer, self._valuation, graphs.differ)
        # The first walk to a goal is the best. If it may be no path, another goal may have the best path.
        is_one_group = len(graphs.targets) == 1 or (exact and not wanted.target)
        most = 1 if is_one_group and components is None else len(graphs.vertices)
        for seeds, _ in direction.searches(for_each_goal=False):
            for own in self._origins(seeds, wanted.source or not exact):
                search.settle(own, components, spares_first, not exact, most, wanted.edges)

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
        return ValueRows(*self._forward.rows()[:4], *self._forward.buffer.take_summaries())

    def _best_of(self, rows: ValueRows, wanted: Wanted) -> ValueRows:
        """Keep the best row of each group, and of equal ones the shortest."""
        order = stable_order(sort_keys(self._rules[0].sign * rows.least), rows.lengths)
        rows, starts = _in_groups(rows.only(order), wanted)
        return rows.only(starts)

    def _require_no_doubt(self) -> None:
        if self._valuation.is_doubtful:
            raise NearLimit


def _never_improve(rules: Sequence[Rule]) -> bool:
    return all(rule.never_moves(rule.sign) for rule in rules)


def _in_groups(rows: ValueRows, wanted: Wanted) -> tuple[ValueRows, NDArray[np.intp]]:
    """Return the rows with each group together, in the order that they had, and where each group starts."""
    keys = [*compress(rows[:3], wanted)] or [np.zeros(len(rows.counts), np.uint32)]
    order = stable_order(*keys)
    return rows.only(order), starts_of_runs(*(key[order] for key in keys))[: -1 if len(order) else 0].astype(np.intp)
