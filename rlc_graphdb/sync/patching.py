"""Lays the feed's changes over a mirror."""

from __future__ import annotations

from dataclasses import replace

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.overlay import Edge, overlaid
from rlc_graphdb.sync.feed import Changes
from rlc_graphdb.sync.indexed import Indexed
from rlc_graphdb.sync.mirror import Needs, Numbering


def patched(indexed: Indexed, changes: Changes) -> Indexed:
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
    return Indexed(mirror, indexed.shelf, indexed.gained | gained, indexed.lost | lost)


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
