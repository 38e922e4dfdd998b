"""A graph with changes laid over it, which searches follow at once. Making one costs time for the changed rows only.

It shares the arrays of the graph beneath, and holds a copy of each row that has changed. The kernels read those rows
in the place of the old.
"""

from __future__ import annotations

from collections.abc import Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.integers import Integers
from rlc_native.layout import Patch, size_in_bytes
from rlc_native.patching import merge_changes

Edge = tuple[int, int, int, int]
"""Source, type, target and id."""
_NO_IDS = np.empty(0, np.int64)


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
        row = slice(*patch.owners.searchsorted(np.array([source, source + 1], np.uint32)))
        found: list[int] = ids[row][(patch.neighbours[row] == target) & (patch.types[row] == kind)].tolist()
        return found

    def ids_at(self, places: Integers) -> NDArray[np.int64]:
        """The places of the patch follow those of the graph beneath."""
        ids, is_beneath = np.empty(len(places), np.int64), places < len(self.outgoing.neighbours)
        ids[is_beneath] = super().ids_at(places[is_beneath])
        ids[~is_beneath] = self.rows[0].ids[places[~is_beneath] - len(self.outgoing.neighbours)]
        return ids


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
    changes = [(is_added, *edge) for is_added, edges in enumerate((removed, added)) for edge in edges]
    forward = [(source, kind, is_added, target, number) for is_added, source, kind, target, number in changes]
    backward = [(target, kind, is_added, source, 0) for is_added, source, kind, target, _ in changes]
    assert graph.edge_ids is not None
    rows = (
        _Rows(*merge_changes(*before[0], graph.outgoing, graph.edge_ids, _table(forward), vertex_count)),
        _Rows(*merge_changes(*before[1], graph.incoming, _NO_IDS, _table(backward), vertex_count)),
    )
    growth = graph.edge_count + len(added) - len(removed) - len(graph.outgoing.neighbours)
    return Overlay(type_names, graph.outgoing, graph.incoming, graph.edge_ids, labels, rows, growth)


def _no_rows(vertex_count: int) -> _Rows:
    marks = np.zeros(vertex_count // 8 + 1, np.uint8)
    marks[-1] = 0xFF << vertex_count % 8 & 0xFF
    vertices = np.empty(0, np.uint32)
    return _Rows(Patch(marks, vertices, vertices, np.empty(0, np.uint16), vertex_count), _NO_IDS)


def _table(changes: list[tuple[int, int, int, int, int]]) -> NDArray[np.int64]:
    return np.array(sorted(changes), np.int64).reshape(-1, 5)


def _is_marked(marks: NDArray[np.uint8], vertex: int) -> bool:
    return bool(marks[vertex >> 3] >> (vertex & 7) & 1)
