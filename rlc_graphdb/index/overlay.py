"""A graph with changes laid over it, which searches follow at once. Making one costs time for the changed rows only."""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.integers import Integers
from rlc_native.layout import Adjacency, Patch, size_in_bytes

Edge = tuple[int, int, int, int]
"""Source, type, target and id."""


class _Rows(NamedTuple):
    patch: Patch
    ids: NDArray[np.int64]
    """Beside the patch's edges. They mean nothing for incoming rows."""


@dataclass(frozen=True, eq=False, repr=False)
class Overlay(Graph):
    """`outgoing`, `incoming` and `edge_ids` are those of the graph beneath. No labels can be built on an overlay."""

    rows: tuple[_Rows, _Rows]
    growth: int
    """How many more edges there are than beneath."""

    @property
    def patches(self) -> tuple[Patch, ...]:
        return self.rows[0].patch, self.rows[1].patch

    @property
    def vertex_count(self) -> int:
        return self.rows[0].patch.vertex_count

    @property
    def edge_count(self) -> int:
        return super().edge_count + self.growth

    @property
    def nbytes(self) -> int:
        return super().nbytes + size_in_bytes(self.rows)

    def edges(self) -> tuple[NDArray[np.uint32], NDArray[np.uint16], NDArray[np.uint32], NDArray[np.int64]]:
        """In no order."""
        patch, ids = self.rows[0]
        beneath = super().edges()
        kept = ~np.unpackbits(patch.marks, bitorder="little").view(np.bool_)[beneath[0]]
        above = patch.owners, patch.types, patch.neighbours, ids
        sources, types, targets, numbers = (
            np.concatenate([np.asarray(old)[kept], new]) for old, new in zip(beneath, above, strict=True)
        )
        return sources, types, targets, numbers

    def ids_between(self, source: int, kind: int, target: int) -> list[int]:
        patch, ids = self.rows[0]
        if not _is_marked(patch.marks, source):
            return super().ids_between(source, kind, target)
        found: list[int] = ids[_positions(patch, source, kind, target)].tolist()
        return found


def overlaid(
    graph: Graph,
    vertex_count: int,
    type_names: tuple[str, ...],
    labels: Mapping[str, NDArray[np.uint32]],
    added: Sequence[Edge],
    removed: Sequence[Edge],
) -> Overlay:
    """The graph must have edge ids, all of `removed` and none of `added`. New vertices and types follow the old."""
    before = graph.rows if isinstance(graph, Overlay) else (_no_rows(graph.vertex_count),) * 2
    flipped = [[(target, kind, source, 0) for source, kind, target, _ in edges] for edges in (added, removed)]
    rows = (
        _changed(before[0], graph.outgoing, graph.edge_ids, vertex_count, added, removed),
        _changed(before[1], graph.incoming, None, vertex_count, *flipped),
    )
    growth = graph.edge_count + len(added) - len(removed) - len(graph.outgoing.neighbours)
    return Overlay(type_names, graph.outgoing, graph.incoming, graph.edge_ids, labels, rows, growth)


def _no_rows(vertex_count: int) -> _Rows:
    marks = np.zeros(vertex_count // 8 + 1, np.uint8)
    marks[-1] = 0xFF << vertex_count % 8 & 0xFF
    vertices = np.empty(0, np.uint32)
    return _Rows(Patch(marks, vertices, vertices, np.empty(0, np.uint16), vertex_count), np.empty(0, np.int64))


def _changed(
    rows: _Rows,
    beneath: Adjacency,
    beneath_ids: Integers | None,
    vertex_count: int,
    added: Sequence[Edge],
    removed: Sequence[Edge],
) -> _Rows:
    patch, ids = rows
    marks = np.concatenate([patch.marks, np.full(vertex_count // 8 + 1 - len(patch.marks), 0xFF, np.uint8)])
    # Each row that changes for the first time is copied up.
    new = [np.array(added, np.int64).reshape(-1, 4).T]
    for owner in {edge[0] for edges in (added, removed) for edge in edges}:
        if not _is_marked(marks, owner):
            marks[owner >> 3] |= 1 << (owner & 7)
            row = slice(beneath.offsets[owner], beneath.offsets[owner + 1])
            copy = np.empty((4, row.stop - row.start), np.int64)
            copy[0], copy[1], copy[2] = owner, beneath.types[row], beneath.neighbours[row]
            copy[3] = 0 if beneath_ids is None else beneath_ids[row]
            new.append(copy)
    before: list[NDArray[Any]] = [patch.owners, patch.types, patch.neighbours, ids]
    columns = [np.concatenate([old, more.astype(old.dtype)]) for old, more in zip(before, np.hstack(new), strict=True)]
    # All but the end is in order already, which a stable sort makes use of.
    order = np.argsort(columns[0].astype(np.int64) << 16 | columns[1], kind="stable")
    owners, types, neighbours, ids = (column[order] for column in columns)
    patch = Patch(marks, owners, neighbours, types, vertex_count)
    if not removed:
        return _Rows(patch, ids)
    kept = np.ones(len(ids), np.bool_)
    for owner, kind, neighbour, number in removed:
        positions = _positions(patch, owner, kind, neighbour)
        kept[positions[kept[positions] & (ids[positions] == number)][0]] = False
    return _Rows(Patch(marks, owners[kept], neighbours[kept], types[kept], vertex_count), ids[kept])


def _is_marked(marks: NDArray[np.uint8], vertex: int) -> bool:
    return bool(marks[vertex >> 3] >> (vertex & 7) & 1)


def _positions(patch: Patch, owner: int, kind: int, neighbour: int) -> NDArray[np.intp]:
    start, end = patch.owners.searchsorted(np.array([owner, owner + 1], np.uint32))
    found: NDArray[np.intp] = np.flatnonzero(
        (patch.neighbours[start:end] == neighbour) & (patch.types[start:end] == kind)
    )
    return found + int(start)
