"""Trails: the walks that use no edge twice. Finding one is NP-hard in general, so a search may end undecided."""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Iterator, Sequence
from heapq import heappop, heappush
from itertools import count, islice, product
from time import monotonic
from typing import TYPE_CHECKING

import numpy as np

from rlc_graphdb.index.trees import Hop, Tree
from rlc_graphdb.index.walks import Walks, hops_of

if TYPE_CHECKING:
    from rlc_native.walks import Stride

_MOST_BRANCHES = 300
_MOST_TIES = 100_000


class Undecided(Exception):
    """The search passed its limit of work."""


class Trails:
    """For one question on a graph with edge ids. Searches beyond the first shortest walk stop after `seconds` in all.

    With `repeats_allowed`, every walk counts as a trail. `checkpoint` is called before each search, and may raise.
    """

    def __init__(
        self, walks: Walks, seconds: float, repeats_allowed: bool = False, checkpoint: Callable[[], object] = bool
    ) -> None:
        self.walks, self._checkpoint = walks, checkpoint
        self._seconds, self._repeats_allowed = seconds, repeats_allowed
        self._parallel: dict[Hop, list[int]] = {}

    def shortest(self, source: int, target: int) -> list[Hop] | None:
        self._checkpoint()
        hops = self.walks.shortest(source, target)
        if hops is None or self._overused(hops) is None:
            return hops
        started = monotonic()
        try:
            return self._branch(source, target, started + self._seconds)
        finally:
            self._seconds -= monotonic() - started

    def doubtful(self, tree: Tree) -> list[int]:
        """The positions of the ends whose walk in the tree may be no trail."""
        return [] if self._repeats_allowed else np.flatnonzero(tree.repeats_an_edge()).tolist()

    def all_shortest(self, tree: Tree, source: int, position: int) -> list[tuple[int, ...]]:
        """The edge ids of every shortest trail to one end of a tied tree."""
        walks = list(islice(tree.tied_walks(position), _MOST_TIES))
        trails = list(islice((ids for walk in set(walks) for ids in self.edge_ids(walk)), _MOST_TIES))
        if _MOST_TIES in (len(walks), len(trails)) or tree.lengths[position] > self.walks.safe_length:
            raise Undecided
        if not trails and self.shortest(source, int(tree.ends[position])) is not None:
            raise Undecided
        return trails

    def edge_ids(self, hops: Sequence[Hop]) -> Iterator[tuple[int, ...]]:
        """Each way to choose among parallel edges."""
        if self._overused(hops) is None:
            choices = product(*map(self._edges, hops))
            yield from (ids for ids in choices if self._repeats_allowed or len(set(ids)) == len(ids))

    def some_edge_ids(self, hops: Sequence[Hop]) -> list[int]:
        """One such way, for hops that have one."""
        uses: Counter[Hop] = Counter()
        ids = []
        for hop in hops:
            ids.append(self._edges(hop)[0 if self._repeats_allowed else uses[hop]])
            uses[hop] += 1
        return ids

    def _branch(self, source: int, target: int, deadline: float) -> list[Hop] | None:
        """Conflict-based search. A trail avoids at least one of the strides by which a walk overuses an edge.

        So close each of them in turn, and always go on from the shortest walk that is left.
        """
        waiting: list[tuple[int, int, frozenset[Stride], list[Stride]]] = []
        tried: set[frozenset[Stride]] = set()
        branches: list[frozenset[Stride]] = [frozenset()]
        order, too_long = count(), False
        while True:
            for bans in set(branches) - tried:
                if len(tried) >= _MOST_BRANCHES or monotonic() > deadline:
                    raise Undecided
                tried.add(bans)
                self._checkpoint()
                found = self.walks.avoiding(source, target, bans)
                too_long |= found is False
                if isinstance(found, list):
                    heappush(waiting, (len(found), -next(order), bans, found))
            if not waiting:
                if too_long:
                    raise Undecided
                return None
            _, _, bans, strides = heappop(waiting)
            hops = hops_of(strides)
            overused = self._overused(hops)
            if overused is None:
                return hops
            branches = [bans | {stride} for stride, hop in zip(strides, hops, strict=True) if hop == overused]

    def _overused(self, hops: Sequence[Hop]) -> Hop | None:
        if self._repeats_allowed or len(set(hops)) == len(hops):
            return None
        return next((hop for hop, uses in Counter(hops).items() if uses > 1 and uses > len(self._edges(hop))), None)

    def _edges(self, hop: Hop) -> list[int]:
        if hop not in self._parallel:
            self._parallel[hop] = self.walks.graph.ids_between(*hop)
        return self._parallel[hop]
