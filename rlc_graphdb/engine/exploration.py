"""Which nodes a slice has yet to be read from, and the graph that is made of what was read.

The search goes level by level through the product of the graph and the pattern's automaton, so it reads only steps
that some walk comes to. Once its frontier is empty, the slice holds every walk that the pattern has from those starts.
"""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Mapping, Sequence
from functools import reduce

import numpy as np

from rlc_graphdb.budget import Cache
from rlc_graphdb.index.cache import IndexCache
from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.index.walks import Walks
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.mirror.mirror import Needs, assemble, distinct
from rlc_graphdb.server.columns import NO_EDGES, NO_IDS, Edges, Ids, Prefixes
from rlc_native.expression import NodeTest, PathExpression, Repeat, Step, map_atoms
from rlc_rewriter.slices import SliceStatements

Found = Edges | Ids
"""For a step, its edges from the near node to the far one. For a node test, the nodes that pass."""
_States = dict[int, Ids]


class Exploration:
    """From one end of a pattern. Each array of ids that it keeps is sorted."""

    def __init__(self, statements: SliceStatements, starts: Ids) -> None:
        self.statements = statements
        self.levels = self.nodes_read = 0
        self._frontier: _States = {0: starts}
        self._reached: _States = defaultdict(lambda: NO_IDS)
        self._moves = [
            (source, int(name), isinstance(atom, Step), target)
            for source, atom, target in statements.automaton.transitions
            for name in (atom.types if isinstance(atom, Step) else atom.labels)
        ]

    @property
    def frontier(self) -> Ids:
        return distinct(list(self._frontier.values()))

    def wanted(self) -> list[Ids]:
        """For each atom. A node test is taken to pass, so that it needs no round trip of its own."""
        hoped, may_step = self._through_tests(None), self.levels < self.statements.depth
        columns: list[list[Ids]] = [[] for _ in self.statements.atoms]
        for source, atom, is_step, _ in self._moves:
            if source in hoped and (may_step or not is_step):
                columns[atom].append(hoped[source])
        return list(map(distinct, columns))

    def advance(self, found: Sequence[Found]) -> None:
        arrived, ahead = self._through_tests(found), defaultdict(list)
        for state, ids in arrived.items():
            self._reached[state] = distinct([self._reached[state], ids])
        for source, atom, _, target in self._moves:
            if source in arrived and isinstance(edges := found[atom], Edges):
                ahead[target].append(edges.targets[_among(edges.sources, arrived[source])])
        unseen = ((state, _without(distinct(ids), self._reached[state])) for state, ids in ahead.items())
        self._frontier = {state: ids for state, ids in unseen if len(ids)}
        self.levels += 1

    def _through_tests(self, found: Sequence[Found] | None) -> _States:
        states, pending = dict(self._frontier), list(self._frontier.items())
        for state, ids in pending:
            for source, atom, is_step, target in self._moves:
                if source == state and not is_step:
                    passed = ids if found is None else ids[np.isin(ids, found[atom])]
                    if len(new := reduce(_without, (self._reached[target], states.get(target, NO_IDS)), passed)):
                        states[target] = distinct([states.get(target, NO_IDS), new])
                        pending.append((target, new))
        return states


class Slice:
    """What has been read for one lookup, from either end."""

    def __init__(self, atoms: Sequence[Step | NodeTest]) -> None:
        self._atoms = atoms
        self._edges: defaultdict[int, list[Edges]] = defaultdict(list)
        self._passing: defaultdict[int, list[Ids]] = defaultdict(list)
        self._types: Mapping[int, frozenset[str]] = {}

    def add(self, found: Sequence[Found], backward: bool) -> None:
        for at, (atom, each) in enumerate(zip(self._atoms, found, strict=True)):
            if isinstance(each, Edges):
                is_turned = isinstance(atom, Step) and atom.backward != backward
                self._edges[at].append(Edges(each.ids, each.targets, each.sources) if is_turned else each)
            else:
                self._passing[at].append(each)

    def graph(self, prefixes: Prefixes, has_edge_ids: bool) -> IndexedMirror:
        """Each step becomes a type of its own, and each node test a label."""
        by_step = {at: concatenated(self._edges.pop(at)) for at in list(self._edges)}
        by_mask = _partitioned(by_step) if has_edge_ids else {1 << at: edges for at, edges in by_step.items()}
        self._types = {at: frozenset(str(mask) for mask in by_mask if mask >> at & 1) for at in by_step}
        labels = {str(at): distinct(ids) for at, ids in self._passing.items()}
        edges = {str(mask): each for mask, each in by_mask.items()}
        mirror = assemble("", "", Needs(frozenset(edges), frozenset(labels)), edges, labels, prefixes)
        return IndexedMirror(mirror, IndexCache(LazyIndex, mirror.graph, Cache(8)))

    def translated(self, expression: PathExpression) -> PathExpression:
        """In the names of the `graph`."""

        def translated(atom: Step | NodeTest) -> PathExpression:
            at = self._atoms.index(atom)
            if isinstance(atom, NodeTest):
                return NodeTest(frozenset([str(at)]))
            return Step(self._types.get(at, frozenset()), backward=atom.backward)

        return map_atoms(expression, translated)


def concatenated(parts: Sequence[Edges]) -> Edges:
    return parts[0] if len(parts) == 1 else Edges(*map(np.concatenate, zip(NO_EDGES, *parts, strict=True)))


def is_closed(nodes: Ids, starts: Ids, found: Sequence[Found], depth: float) -> bool:
    """Whether the nodes include all that up to `depth` of the edges that were read from them lead to."""
    edges = concatenated([NO_EDGES, *(each for each in found if isinstance(each, Edges))])
    nodes = np.sort(nodes)
    if _among(starts, nodes).all() and _among(edges.targets, nodes).all():
        return True
    # Without a bound, the check above is the whole of it.
    if depth >= len(nodes):
        return False
    vertices = distinct([nodes, starts, edges.targets])
    sources, targets, seeds = map(vertices.searchsorted, (edges.sources, edges.targets, starts))
    graph = Graph.build(len(vertices), sources, np.zeros(len(sources), np.uint16), targets, ["any"])
    reached = Walks(graph, Repeat(Step(frozenset(["any"])), 0, int(depth))).tree(seeds.tolist()).ends
    return bool(_among(vertices[reached], nodes).all())


def _partitioned(by_step: Mapping[int, Edges]) -> dict[int, Edges]:
    """Each relationship once, by the set of steps that it matches. Otherwise a trail could take it twice."""
    edges = concatenated(list(by_step.values()))
    bits = np.repeat(np.array([1 << at for at in by_step], np.int64), [len(each.ids) for each in by_step.values()])
    _, first, which = np.unique(edges.ids, return_index=True, return_inverse=True)
    masks = np.zeros(len(first), np.int64)
    np.bitwise_or.at(masks, which, bits)
    return {mask: Edges(*(column[first[masks == mask]] for column in edges)) for mask in distinct([masks]).tolist()}


def _among(ids: Ids, held: Ids) -> np.typing.NDArray[np.bool_]:
    if not len(held):
        return np.zeros(len(ids), np.bool_)
    found: np.typing.NDArray[np.bool_] = held[np.minimum(held.searchsorted(ids), len(held) - 1)] == ids
    return found


def _without(ids: Ids, held: Ids) -> Ids:
    return ids[~_among(ids, held)]
