"""A mirror together with the indexes that answer for it, and the feed's changes laid over both.

Changes make a new `IndexedMirror` that shares the old one's arrays and hub labels, so each answers for its own state.

Once the overlay is large, or writes pause, it is merged and indexed in the background.
"""

from __future__ import annotations

from dataclasses import dataclass, field, replace

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.budget import Cache
from rlc_graphdb.index.cache import IndexCache
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.index.overlay import Edge, overlaid
from rlc_graphdb.index.overlay_index import OverlayIndex
from rlc_graphdb.index.walks import Walks
from rlc_graphdb.mirror.mirror import Mirror, Needs, Numbering
from rlc_graphdb.server.feed import Changes
from rlc_native.expansion import count_steps
from rlc_native.expression import PathExpression, longest_walk

_MOST_EXPRESSIONS = 32


@dataclass(frozen=True, slots=True, eq=False)
class IndexedMirror:
    """The mirror's graph is that of `indexes`, or an overlay on it."""

    mirror: Mirror
    indexes: IndexCache[LazyIndex]
    gained: Needs = field(default_factory=Needs)
    lost: Needs = field(default_factory=Needs)
    """The types and labels by which the overlay may have added walks, and taken some away."""
    _overlays: Cache[PathExpression, OverlayIndex] = field(default_factory=lambda: Cache(_MOST_EXPRESSIONS))
    _walks: Cache[PathExpression, Walks] = field(default_factory=lambda: Cache(_MOST_EXPRESSIONS))

    @property
    def is_overlaid(self) -> bool:
        return self.mirror.graph is not self.indexes.graph

    def index(self, expression: PathExpression) -> LazyIndex | OverlayIndex:
        beneath = self.indexes.index(expression)
        if not self.is_overlaid:
            return beneath
        if (index := self._overlays.get(expression)) is None:
            needs = Needs.of(expression)
            index = OverlayIndex(beneath, self.mirror.graph, needs.meets(self.gained), needs.meets(self.lost))
            self._overlays.put(expression, index)
        return index

    def walks(self, expression: PathExpression) -> Walks:
        return self._walks.get(expression) or self._walks.put(expression, Walks(self.mirror.graph, expression))

    def count_steps(self, expression: PathExpression, ends: NDArray[np.uint32], backward: bool, most: int) -> int:
        """How many steps it takes to list every trail from the ends, or `most` if it takes more."""
        longest = int(min(longest_walk(expression), most))
        return count_steps(self.index(expression).reachability.product, ends, backward, longest, most)

    def has_hub_labels(self, expression: PathExpression) -> bool:
        return not self.is_overlaid and self.indexes.has_hub_labels(expression)


def patched(indexed: IndexedMirror, changes: Changes) -> IndexedMirror:
    """Return `indexed` itself if the changes make no difference to it."""
    mirror = indexed.mirror
    graph, needs = mirror.graph, mirror.needs
    edges = {edge: exists for edge, exists in changes.edges.items() if needs.types is None or edge[1] in needs.types}
    nodes = [end for (source, _, target, _), exists in edges.items() if exists for end in (source, target)]
    nodes += [node for node, labels in changes.labels.items() if any(map(labels.get, needs.labels))]
    numbering = mirror.numbering.extended(nodes)

    codes = dict(graph.type_numbers)
    added: list[Edge] = []
    removed: list[Edge] = []
    for (source, name, target, number), exists in edges.items():
        tail, code, head = numbering.vertex(source), codes.setdefault(name, len(codes)), numbering.vertex(target)
        if exists != (tail < graph.vertex_count and number in graph.ids_between(tail, code, head)):
            (added if exists else removed).append((tail, code, head, number))
    labels = {
        label: vertices
        for label, before in graph.labels.items()
        if (vertices := _relabelled(before, label, changes, numbering)) is not before
    }
    if not (added or removed or labels):
        return indexed

    names = tuple(codes)
    graph = overlaid(graph, numbering.count, names, {**graph.labels, **labels}, added, removed)
    # A node test may be negated, so a label that comes or goes can both make walks and break them.
    gained, lost = (Needs(frozenset(names[edge[1]] for edge in each), frozenset(labels)) for each in (added, removed))
    mirror = replace(mirror, graph=graph, numbering=numbering)
    return IndexedMirror(mirror, indexed.indexes, indexed.gained | gained, indexed.lost | lost)


def _relabelled(vertices: NDArray[np.uint32], label: str, changes: Changes, numbering: Numbering) -> NDArray[np.uint32]:
    gained, lost = [], []
    for node, labels in changes.labels.items():
        if label in labels or node in changes.deleted:
            vertex = numbering.vertex(node)
            at = int(vertices.searchsorted(np.uint32(vertex)))
            had = at < len(vertices) and vertices[at] == vertex
            if had and not labels.get(label):
                lost.append(at)
            elif labels.get(label) and not had:
                gained.append(vertex)
    if lost:
        vertices = np.delete(vertices, lost)
    if gained:
        new = np.array(sorted(gained), np.uint32)
        vertices = np.insert(vertices, vertices.searchsorted(new), new)
    return vertices
