"""The mirror: an immutable copy of some of a database's relationships and node labels, as of one bookmark.

It is assembled from columns of Neo4j's ids, over dense vertices, and can be taken apart into such columns again.
"""

from bisect import bisect_left
from collections.abc import Collection, Iterable, Iterator, Mapping, Sequence
from copy import copy
from dataclasses import dataclass, field

import numpy as np
from numpy.typing import ArrayLike, NDArray

from rlc_graphdb.index import Graph
from rlc_graphdb.server.columns import NO_EDGES, NO_IDS, Edges, Ids, Prefixes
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
        ids = distinct(columns)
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


def distinct(columns: Iterable[NDArray[np.int64]]) -> NDArray[np.int64]:
    """Return the sorted distinct ids, by marking where the marks take no more room than a sort would."""
    if not (columns := [column for column in columns if len(column)]):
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


def among(ids: Ids, held: Ids) -> NDArray[np.bool_]:
    """Tell for each id whether it is one of the sorted ids that are held."""
    if not len(held):
        return np.zeros(len(ids), np.bool_)
    found: NDArray[np.bool_] = held[np.minimum(held.searchsorted(ids), len(held) - 1)] == ids
    return found


def node_columns(edges: Mapping[str, Edges], labels: Mapping[str, Ids]) -> list[Ids]:
    """Return every array that holds ids of nodes."""
    return [*labels.values(), *(end for typed in edges.values() for end in (typed.sources, typed.targets))]


def build_graph(
    vertex_count: int, numbering: Numbering, edges: Mapping[str, Edges], labels: Mapping[str, Ids]
) -> Graph:
    names = sorted(edges)
    typed = [edges[name] for name in names]
    no_vertices = np.empty(0, np.int32)
    return Graph.build(
        vertex_count,
        np.concatenate([no_vertices, *(numbering.vertices(part.sources) for part in typed)]),
        np.repeat(np.arange(len(names), dtype=np.int32), [len(part.ids) for part in typed]),
        np.concatenate([no_vertices, *(numbering.vertices(part.targets) for part in typed)]),
        names,
        edge_ids=np.concatenate([np.empty(0, np.int64), *(part.ids for part in typed)]),
        labels={label: numbering.vertices(ids) for label, ids in labels.items()},
    )


def assemble(
    database: str,
    bookmark: str,
    needs: Needs,
    edges: Mapping[str, Edges],
    labels: Mapping[str, Ids],
    prefixes: Prefixes,
) -> Mirror:
    """A needed type or label that the arrays lack is empty."""
    edges = {**dict.fromkeys(needs.types or (), NO_EDGES), **edges}
    labels = {**dict.fromkeys(needs.labels, NO_IDS), **labels}
    numbering = Numbering(node_columns(edges, labels))
    graph = build_graph(numbering.absent + 1, numbering, edges, labels)
    return Mirror(database, bookmark, needs, graph, numbering, prefixes.node, prefixes.relationship)


def compacted(mirror: Mirror) -> Mirror:
    """The same mirror, with no overlay."""
    columns = edges_of(mirror, None), labels_of(mirror, mirror.needs.labels)
    prefixes = Prefixes(mirror.node_prefix, mirror.relationship_prefix)
    return assemble(mirror.database, mirror.bookmark, mirror.needs, *columns, prefixes)


def edges_of(mirror: Mirror, types: Collection[str] | None) -> dict[str, Edges]:
    """Return what the mirror holds of these types, or of every type."""
    sources, codes, targets, ids = mirror.graph.edges()
    assert ids is not None, "a mirror is built with its edge ids"
    order = np.argsort(codes, kind="stable")
    names = mirror.graph.type_names
    bounds = np.searchsorted(codes[order], np.arange(len(names) + 1))
    edges = {}
    for code, name in enumerate(names):
        if types is None or name in types:
            rows = order[bounds[code] : bounds[code + 1]]
            edges[name] = Edges(
                ids[rows].astype(np.int64), mirror.node_ids(sources[rows]), mirror.node_ids(targets[rows])
            )
    return edges


def labels_of(mirror: Mirror, labels: Collection[str]) -> dict[str, Ids]:
    """Return what the mirror holds of these labels."""
    held = mirror.needs.labels.intersection(labels)
    return {label: mirror.node_ids(mirror.graph.vertices_with(label)) for label in held}


def differences(held: Mirror, true: Mirror) -> Iterator[tuple[str, int, int]]:
    """Yield each type or label that differs, with how many entries are missing from `held`, and how many are extra."""
    old, new = edges_of(held, None), edges_of(true, None)
    pairs: dict[str, tuple[Sequence[Ids], Sequence[Ids]]] = {
        f"type {name}": (old.get(name, NO_EDGES), new.get(name, NO_EDGES)) for name in sorted({*old, *new})
    }
    for label in sorted(held.needs.labels):
        pairs[f"label {label}"] = [labels_of(held, [label])[label]], [labels_of(true, [label])[label]]
    for name, (ours, theirs) in pairs.items():
        _, at_ours, at_theirs = np.intersect1d(ours[0], theirs[0], assume_unique=True, return_indices=True)
        alike = [first[at_ours] == second[at_theirs] for first, second in zip(ours, theirs, strict=True)]
        common = int(np.logical_and.reduce(alike).sum())
        if not common == len(ours[0]) == len(theirs[0]):
            yield name, len(theirs[0]) - common, len(ours[0]) - common
