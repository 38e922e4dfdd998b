"""The mirror: an immutable copy of some of a database's relationships and node labels, as of one bookmark."""

from bisect import bisect_left
from collections.abc import Iterable
from copy import copy
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.index import Graph
from rlc_native.expression import PathExpression, edge_types, node_labels

_LONGEST_ID = len(str(2**63))
# A table from id to vertex costs four bytes an id, used or not. Past this many ids a node, bisection takes its place.
_TABLE_IDS_PER_NODE = 3
_BYTES_PER_LATER_NODE = 100


@dataclass(frozen=True)
class Needs:
    """The relationship types and node labels that a mirror must hold. `types=None` is every type."""

    types: frozenset[str] | None = frozenset()
    labels: frozenset[str] = frozenset()

    @classmethod
    def of(cls, expression: PathExpression) -> "Needs":
        return cls(edge_types(expression), node_labels(expression))

    def covers(self, other: "Needs") -> bool:
        has_types = self.types is None or (other.types is not None and other.types <= self.types)
        return has_types and other.labels <= self.labels

    def meets(self, other: "Needs") -> bool:
        """Whether the two have a type or label in common. The other must name its types."""
        assert other.types is not None
        return bool((other.types if self.types is None else self.types & other.types) or self.labels & other.labels)

    def __or__(self, other: "Needs") -> "Needs":
        types = None if self.types is None or other.types is None else self.types | other.types
        return Needs(types, self.labels | other.labels)


class Numbering:
    """Numbers nodes from 0 in the order of their ids. The next number, `absent`, is every other node's.

    Nodes that are added later get the numbers after that, in the order in which they came.
    """

    __slots__ = ("_ids", "_ids_view", "_later", "_table", "_table_view", "absent")

    def __init__(self, columns: Iterable[NDArray[np.int64]]) -> None:
        """Number every id that occurs in the columns."""
        ids = _distinct([column for column in columns if len(column)])
        self.absent = len(ids)
        self._later: dict[int, int] = {}
        self._ids = np.append(ids, -1)
        self._table = np.empty(0, np.int32)
        if len(ids) and ids[-1] < _TABLE_IDS_PER_NODE * len(ids):
            self._table = np.full(ids[-1] + 1, self.absent, np.int32)
            self._table[ids] = np.arange(len(ids))
        # A memoryview gives Python integers several times faster than an array does.
        self._ids_view, self._table_view = self._ids.data, self._table.data

    @property
    def count(self) -> int:
        return self.absent + 1 + len(self._later)

    @property
    def nbytes(self) -> int:
        return self._ids.nbytes + self._table.nbytes + _BYTES_PER_LATER_NODE * len(self._later)

    def vertex(self, node_id: int) -> int:
        """Return the vertex of an id that is not negative."""
        if node_id in self._later:
            return self._later[node_id]
        if table := self._table_view:
            return table[node_id] if node_id < len(table) else self.absent
        vertex = bisect_left(self._ids_view, node_id, 0, self.absent)
        return vertex if self._ids_view[vertex] == node_id else self.absent

    def extended(self, node_ids: Iterable[int]) -> "Numbering":
        new = [node_id for node_id in dict.fromkeys(node_ids) if self.vertex(node_id) == self.absent]
        if not new:
            return self
        numbering = copy(self)
        numbering._later = self._later | {node_id: vertex for vertex, node_id in enumerate(new, self.count)}
        return numbering

    def vertices(self, node_ids: NDArray[np.int64]) -> NDArray[np.int32]:
        """Return the vertices of ids that were all in the columns."""
        if len(self._table):
            return self._table[node_ids]
        # Searching in order stays within the cache, which more than pays for the sort.
        order = np.argsort(node_ids)
        vertices = np.empty(len(node_ids), np.int32)
        vertices[order] = np.searchsorted(self._ids[:-1], node_ids[order])
        return vertices

    def node_ids(self, vertices: ArrayLike) -> NDArray[np.int64]:
        places = np.asarray(vertices, np.intp)
        if not self._later:
            return self._ids[places]
        ids, later = self._ids[np.minimum(places, self.absent)], places > self.absent
        ids[later] = np.fromiter(self._later, np.int64)[places[later] - self.absent - 1]
        return ids


@dataclass(frozen=True, eq=False, slots=True)
class Mirror:
    """What `needs` names of `database`, with every commit up to `bookmark`.

    An element id is `node_prefix` or `relationship_prefix` followed by the decimal id; the graph's edge ids are the
    relationships' ids. Both prefixes are empty if the database had no node.
    """

    database: str
    bookmark: str
    needs: Needs
    graph: Graph = field(repr=False)
    numbering: Numbering = field(repr=False)
    node_prefix: str
    relationship_prefix: str

    @property
    def absent(self) -> int:
        """The spare vertex, with no edges and no labels, that stands for every node that is not mirrored."""
        return self.numbering.absent

    @property
    def nbytes(self) -> int:
        return self.graph.nbytes + self.numbering.nbytes

    def vertex(self, element_id: str) -> int:
        """Return the node's vertex, or `absent`."""
        prefix = self.node_prefix
        digits = element_id[len(prefix) :]
        if element_id.startswith(prefix) and digits.isdecimal() and len(digits) <= _LONGEST_ID:
            return self.numbering.vertex(int(digits))
        return self.absent

    def vertices(self, element_ids: Iterable[str]) -> NDArray[np.int32]:
        return np.fromiter(map(self.vertex, element_ids), np.int32)

    def node_ids(self, vertices: ArrayLike) -> NDArray[np.int64]:
        """Return the ids of the vertices' nodes. That of `absent` is -1, which no node has."""
        return self.numbering.node_ids(vertices)


def _distinct(columns: list[NDArray[np.int64]]) -> NDArray[np.int64]:
    """Return the sorted distinct ids, by marking where the marks take no more room than a sort would."""
    if not columns:
        return np.empty(0, np.int64)
    highest = max(int(column.max()) for column in columns)
    if highest < 8 * sum(map(len, columns)):
        seen = np.zeros(highest + 1, np.bool_)
        for column in columns:
            seen[column] = True
        return np.flatnonzero(seen).astype(np.int64, copy=False)
    ids = np.concatenate(columns)
    ids.sort()
    return np.extract(np.append(True, ids[1:] != ids[:-1]), ids)
