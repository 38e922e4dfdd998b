"""Finds trails, the walks that use no edge twice. That is NP-hard in general, so a search may end undecided.

A shortest walk usually is a trail. If it uses an edge twice, each of those uses is forbidden in turn, and the search
goes on from the shortest walk that is left. That finds the shortest trail, or rules one out.
"""

from __future__ import annotations

from collections import Counter
from collections.abc import Callable, Sequence
from heapq import heappop, heappush
from itertools import count
from time import monotonic
from typing import TYPE_CHECKING, TypeVar

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.pacing import INTEGER_BYTES, paced
from rlc_graphdb.index.walks import TRANSITION_BYTES, StoredEdge, Tree, Walks, hops_of
from rlc_native.budget import current

if TYPE_CHECKING:
    from rlc_native.shortest_walks import ProductTransition

_MOST_BRANCHES = 300
# After this, the pairs whose shortest walk is no trail stay undecided, so that the others still have their answers.
_BRANCHING_SECONDS = 3.0

_Transition = TypeVar("_Transition")


class Undecided(Exception):
    """The search passed its limit of work."""


def without_conflicts(
    avoiding: Callable[[frozenset[_Transition]], list[_Transition] | None],
    conflict: Callable[[list[_Transition]], list[_Transition]],
) -> list[_Transition] | None:
    """Find a trail by conflict-based search. It avoids one of the transitions by which a walk overuses an edge.

    So close each of them in turn, and always go on from the shortest walk that is left.
    """
    waiting: list[tuple[int, int, frozenset[_Transition], list[_Transition]]] = []
    tried: set[frozenset[_Transition]] = set()
    branches: list[frozenset[_Transition]] = [frozenset()]
    order, budget, charged = count(), current(), 0
    try:
        while True:
            for bans in paced(set(branches) - tried):
                if len(tried) >= _MOST_BRANCHES:
                    raise Undecided
                tried.add(bans)
                if (found := avoiding(bans)) is not None:
                    budget.charge(TRANSITION_BYTES * len(found))
                    charged += TRANSITION_BYTES * len(found)
                    heappush(waiting, (len(found), -next(order), bans, found))
            if not waiting:
                return None
            _, _, bans, transitions = heappop(waiting)
            if not (branches := [bans | {transition} for transition in conflict(transitions)]):
                return transitions
            budget.refund(TRANSITION_BYTES * len(transitions))
            charged -= TRANSITION_BYTES * len(transitions)
    finally:
        budget.refund(charged)


class Trails:
    """This finds trails for one question, on a graph with edge ids. With `repeats_allowed`, every walk is one."""

    def __init__(self, walks: Walks, repeats_allowed: bool = False) -> None:
        self.walks, self._repeats_allowed = walks, repeats_allowed
        self._parallel: dict[StoredEdge, list[int]] = {}
        self._branches_until = min(monotonic() + _BRANCHING_SECONDS, (monotonic() + current().deadline) / 2)

    def shortest(self, source: int, target: int) -> list[StoredEdge] | None:
        hops = self.walks.shortest(source, target)
        if hops is None or self._overused(hops) is None:
            return hops
        return self._branch(source, target)

    def doubtful(self, tree: Tree) -> NDArray[np.intp]:
        """Return the positions of the ends whose walk in the tree may be no trail."""
        return np.empty(0, np.intp) if self._repeats_allowed else np.flatnonzero(tree.repeats_an_edge())

    def some_edge_ids(self, hops: Sequence[StoredEdge]) -> list[int]:
        """Choose among the parallel edges of each hop, so that a trail takes none twice."""
        uses: Counter[StoredEdge] = Counter()
        ids = []
        for hop in paced(hops, INTEGER_BYTES):
            ids.append(self._edges(hop)[0 if self._repeats_allowed else uses[hop]])
            uses[hop] += 1
        return ids

    def _branch(self, source: int, target: int) -> list[StoredEdge] | None:
        too_long = False

        def avoiding(bans: frozenset[ProductTransition]) -> list[ProductTransition] | None:
            nonlocal too_long
            if monotonic() > self._branches_until:
                raise Undecided
            found = self.walks.avoiding(source, target, bans)
            too_long |= found is False
            return None if found is False else found

        def conflict(transitions: list[ProductTransition]) -> list[ProductTransition]:
            hops = hops_of(transitions)
            overused = self._overused(hops)
            return [transition for transition, hop in zip(transitions, paced(hops), strict=True) if hop == overused]

        transitions = without_conflicts(avoiding, conflict)
        if transitions is None and too_long:
            raise Undecided
        return None if transitions is None else hops_of(transitions)

    def _overused(self, hops: Sequence[StoredEdge]) -> StoredEdge | None:
        if self._repeats_allowed or len(set(paced(hops))) == len(hops):
            return None
        counted = paced(Counter(paced(hops)).items())
        return next((hop for hop, uses in counted if uses > 1 and uses > len(self._edges(hop))), None)

    def _edges(self, hop: StoredEdge) -> list[int]:
        if hop not in self._parallel:
            current().charge(TRANSITION_BYTES)
            self._parallel[hop] = self.walks.graph.ids_between(*hop)
        return self._parallel[hop]
