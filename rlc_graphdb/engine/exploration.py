"""Tracks what has been read of a slice and which nodes are still to be read, and makes a graph of it.

Any nodes may be read, in any order. A search through the product of what was read and the pattern's automaton then
tells which steps and tests some walk comes to. Once none of those is unread, the slice holds every walk of the pattern.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence

import numpy as np

from rlc_graphdb.budget import Cache
from rlc_graphdb.index.binding import bind
from rlc_graphdb.index.cache import IndexCache
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.mirror.mirror import Mirror, Needs, among, assemble, distinct
from rlc_graphdb.server.columns import NO_EDGES, NO_IDS, Edges, Ids, Prefixes, concatenated
from rlc_native.expression import NodeTest, PathExpression, Step, map_atoms
from rlc_native.shortest_walks import bfs
from rlc_rewriter.emit.slices import SliceStatements

# Past this size, searching all that was read takes longer than a round trip.
_LARGE = 20_000


class Exploration:
    """Reads from one end of a pattern. Its lists have an entry for each atom, and its arrays of ids are sorted.

    What is found for an atom is edges from the near node to the far one. A node that passes a test has a loop.
    """

    def __init__(self, statements: SliceStatements, starts: Ids) -> None:
        self.statements, self._starts = statements, starts
        self._read = [NO_IDS] * len(statements.atoms)
        self._found = [NO_EDGES] * len(statements.atoms)
        self._types: Mapping[int, frozenset[str]] = {}
        self.wanted = [starts if at in statements.first_atoms else NO_IDS for at in range(len(self._read))]
        """Some walk may come to these nodes, and the atom has not been read from them."""
        self._spare_levels = 0.0
        """For this many more levels, the edges of the last one tell what is wanted, with no search of the rest."""

    @property
    def size(self) -> int:
        """It holds this many nodes and edges, counting a node once for each atom."""
        return sum(map(len, self._read)) + sum(len(each.ids) for each in self._found)

    def add(self, nodes: Sequence[Ids], found: Sequence[Edges], is_guess: bool) -> None:
        """Take what was found from these nodes. Of a guess, only what is new and on some walk need be kept."""
        for at, (read, edges) in enumerate(zip(self._read, found, strict=True)):
            new = edges.only(~among(edges.sources, read)) if is_guess and len(read) else edges
            self._read[at], self._found[at] = distinct([read, nodes[at]]), concatenated([self._found[at], new])
        if not is_guess and self._spare_levels > 0 and (predecessors := self.statements.predecessors):
            self._spare_levels -= 1
            if self._want([distinct(found[at].targets for at in before) for before in predecessors]):
                return
        ends = distinct([self._starts, *(each.targets for each in self._found)])
        if self._want([ends] * len(found)) and self._want(reached := self._reached(ends)) and is_guess:
            for at, ids in enumerate(reached):
                self._read[at] = ids[among(ids, self._read[at])]
                self._found[at] = self._found[at].only(among(self._found[at].sources, ids))

    def _want(self, nodes: list[Ids]) -> bool:
        """Want those of the nodes that are unread, and tell whether there are any."""
        self.wanted = [ids[~among(ids, read)] for ids, read in zip(nodes, self._read, strict=True)]
        return any(map(len, self.wanted))

    def _reached(self, nodes: Ids) -> list[Ids]:
        """Find where walks come to each atom. While the slice is small, an unread test is taken to pass.

        That saves it a round trip of its own.
        """
        statements, edges, labels, is_large = self.statements, {}, {"start": self._starts}, self.size > _LARGE
        for at, (atom, found) in enumerate(zip(statements.atoms, self._found, strict=True)):
            if isinstance(atom, Step):
                edges[str(at)] = found.turned() if statements.backward else found
            else:
                labels[str(at)] = distinct(
                    [found.sources, NO_IDS if is_large else nodes[~among(nodes, self._read[at])]]
                )
        mirror, automaton = _mirror_of(edges, labels, Prefixes("", "")), statements.automaton
        seeds = mirror.numbering.vertices(self._starts).astype(np.int64)
        most = 2 * mirror.graph.vertex_count * (automaton.state_count + 1)
        vertex, state, *_, depth = bfs(bind(mirror.graph, automaton), seeds, most).T
        reached: list[list[Ids]] = [[] for _ in statements.atoms]
        for source, at, _ in statements.moves:
            deepest = min(statements.depth, most) - isinstance(statements.atoms[at], Step)
            reached[at].append(mirror.node_ids(vertex[(state == source) & (depth <= deepest)]))
        self._spare_levels = statements.depth - 1 - int(depth.max(initial=0)) if is_large else 0
        return list(map(distinct, reached))

    def graph(self, prefixes: Prefixes, has_edge_ids: bool) -> IndexedMirror:
        """Each step becomes a type of its own, and each node test a label. This ends the exploration."""
        by_step, labels = {}, {}
        for at, atom in enumerate(self.statements.atoms):
            found = self._found.pop(0)
            if isinstance(atom, Step):
                by_step[at] = found.turned() if atom.backward != self.statements.backward else found
            else:
                labels[str(at)] = found.sources
        by_mask = _partitioned(by_step) if has_edge_ids else {1 << at: edges for at, edges in by_step.items()}
        self._types = {at: frozenset(str(mask) for mask in by_mask if mask >> at & 1) for at in by_step}
        mirror = _mirror_of({str(mask): each for mask, each in by_mask.items()}, labels, prefixes)
        return IndexedMirror(mirror, IndexCache(LazyIndex, mirror.graph, Cache(8)))

    def translated(self, expression: PathExpression) -> PathExpression:
        """Rename the expression's atoms to the types and labels of the `graph`."""

        def translated(atom: Step | NodeTest) -> PathExpression:
            at = self.statements.atoms.index(atom)
            if isinstance(atom, NodeTest):
                return NodeTest(frozenset([str(at)]))
            return Step(self._types[at], backward=atom.backward)

        return map_atoms(expression, translated)


def _mirror_of(edges: Mapping[str, Edges], labels: Mapping[str, Ids], prefixes: Prefixes) -> Mirror:
    return assemble("", "", Needs(frozenset(edges), frozenset(labels)), edges, labels, prefixes)


def _partitioned(by_step: Mapping[int, Edges]) -> dict[int, Edges]:
    """Group the relationships by the set of steps that each matches, so that a trail cannot take one twice."""
    edges = concatenated(list(by_step.values()))
    bits = np.repeat(np.array([1 << at for at in by_step], np.int64), [len(each.ids) for each in by_step.values()])
    _, first, which = np.unique(edges.ids, return_index=True, return_inverse=True)
    masks = np.zeros(len(first), np.int64)
    np.bitwise_or.at(masks, which, bits)
    return {mask: edges.only(first[masks == mask]) for mask in distinct([masks]).tolist()}
