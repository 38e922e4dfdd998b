"""Exports a mirror: reads what an earlier one lacks or has otherwise, confirms that, and builds.

It reads pages of packed integers, in one transaction. Neo4j's scans see commits as they go, so an export that writes
have overtaken counts only if fingerprints then agree with it.
"""

import threading
from collections.abc import Callable, Collection, Mapping
from dataclasses import dataclass, replace
from weakref import WeakKeyDictionary

import neo4j
from neo4j.exceptions import Neo4jError

from rlc_graphdb.index import Graph
from rlc_graphdb.mirror.key_maps import KeyMap, LabelKey
from rlc_graphdb.mirror.mirror import Mirror, Needs, assemble, edges_of, labels_of, node_columns
from rlc_graphdb.server.columns import Edges, Ids, read_edges, read_labels, read_prefixes
from rlc_graphdb.server.errors import DatabaseChanged, TooLarge
from rlc_graphdb.server.fingerprints import Fingerprint, fingerprint, unchanged
from rlc_graphdb.server.paging import NODES, RELATIONSHIPS, count_all, count_by_name, types_in_use
from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.server.transactions import Reader, read_bookmark, reading

# The least that a mirror takes. The counts do not tell how many nodes the edges touch, so the size is checked again.
_BYTES_PER_EDGE = 16
_BYTES_PER_NODE = 20


@dataclass(frozen=True)
class _Prints:
    types: Mapping[str, Fingerprint]
    labels: Mapping[str, Fingerprint]

    @classmethod
    def of(cls, edges: Mapping[str, Edges], labels: Mapping[str, Ids]) -> "_Prints":
        by_label = {label: fingerprint([ids]) for label, ids in labels.items()}
        return cls({name: fingerprint(typed) for name, typed in edges.items()}, by_label)


_known_prints: WeakKeyDictionary[Graph, _Prints] = WeakKeyDictionary()


def export(
    driver: neo4j.Driver,
    database: str | None,
    needs: Needs,
    previous: Mirror | None = None,
    max_bytes: int | None = None,
    *,
    stop: threading.Event | None = None,
    trusted: bool = False,
    confirm: bool = True,
    also: Callable[[Reader], object] | None = None,
    privileges: str | None = None,
) -> Mirror:
    """Return a mirror of exactly `needs`, with every commit up to its bookmark. If none differs, its graph is the old.

    What `previous` holds is kept if it is `trusted`, if nothing was committed since, or if its fingerprint is right.
    A scan is no snapshot, so if anything was committed meanwhile, fingerprints must `confirm` it, or `DatabaseChanged`
    is raised. `TooLarge` is raised past `max_bytes`, and `ExportStopped` at the next page once `stop` is set.
    `also` reads in the same transaction. `privileges` is a bookmark of `system`, which the reading server must have.
    """
    database, bookmark = read_bookmark(driver, database)
    if previous is not None and previous.database != database:
        previous = None
    trusted = previous is not None and (trusted or previous.bookmark == bookmark)
    if previous is not None and trusted and previous.needs == needs and not also:
        _check_size(previous.nbytes, max_bytes)
        return previous

    def has_moved() -> bool:
        return read_bookmark(driver, database) != (database, bookmark)

    try:
        with reading(driver, database, bookmark, stop, privileges) as reader:
            if also:
                also(reader)
            mirror, is_new = _read(reader, database, needs, previous, trusted, max_bytes)
            if confirm and is_new and has_moved() and not _is_whole(mirror, _same(reader, needs, mirror)):
                raise DatabaseChanged(f"the database {database!r} was written to while it was being exported")
    except Neo4jError as error:
        # Reading what another transaction has just deleted can fail on the server.
        if has_moved():
            raise DatabaseChanged(f"the database {database!r} was written to under its export") from error
        raise
    _check_size(mirror.nbytes, max_bytes)
    return replace(mirror, bookmark=bookmark)


@dataclass
class Export(Task[tuple[Mirror, Mapping[LabelKey, KeyMap]]]):
    """`export`, with the maps of `keys` from the same transaction."""

    database: str
    needs: Needs
    previous: Mirror | None
    max_bytes: int
    trusted: bool = False
    confirm: bool = True
    keys: frozenset[LabelKey] = frozenset()
    privileges: str | None = None

    def run(self, server: Server) -> tuple[Mirror, Mapping[LabelKey, KeyMap]]:
        maps: dict[LabelKey, KeyMap] = {}

        def read_keys(reader: Reader) -> None:
            maps.update({key: KeyMap(reader, *key, self.max_bytes // 4 // len(self.keys)) for key in self.keys})

        also, arguments = read_keys if self.keys else None, (self.database, self.needs, self.previous, self.max_bytes)
        with server.driver() as driver:
            return export(
                driver,
                *arguments,
                stop=server.closing,
                trusted=self.trusted,
                confirm=self.confirm,
                also=also,
                privileges=self.privileges,
            ), maps


@dataclass(frozen=True)
class _Survey:
    """The counts that are not zero, and the names for which a mirror is right."""

    type_counts: Mapping[str, int]
    label_counts: Mapping[str, int]
    same_types: Collection[str]
    same_labels: Collection[str]


def _read(
    reader: Reader, database: str, needs: Needs, previous: Mirror | None, trusted: bool, max_bytes: int | None
) -> tuple[Mirror, bool]:
    """Return the mirror, and whether it was built anew."""
    if needs.types is None and previous is None:
        # With thousands of types, counting each would take longer than reading all.
        survey = _Survey({}, count_by_name(reader, NODES, needs.labels), (), ())
        edge_count, missing_types = count_all(reader, RELATIONSHIPS), None
    else:
        survey = _same(reader, needs, previous, trusted)
        edge_count = sum(survey.type_counts.values())
        missing_types = {name: count for name, count in survey.type_counts.items() if name not in survey.same_types}
    node_count = max(survey.label_counts.values(), default=0)
    _check_size(edge_count * _BYTES_PER_EDGE + node_count * _BYTES_PER_NODE, max_bytes)
    if previous is not None and previous.needs == needs and _is_whole(previous, survey):
        prefixes = read_prefixes(reader, [], [])
        return replace(previous, node_prefix=prefixes.node, relationship_prefix=prefixes.relationship), False

    edges = edges_of(previous, survey.same_types) if previous else {}
    labels = labels_of(previous, survey.same_labels) if previous else {}
    # An empty type is held only because it was once needed by name.
    edges = {name: typed for name, typed in edges.items() if len(typed.ids)} | read_edges(reader, missing_types)
    labels |= read_labels(reader, {name: n for name, n in survey.label_counts.items() if name not in labels})
    prefixes = read_prefixes(reader, node_columns(edges, labels), [typed.ids for typed in edges.values()])
    return assemble(database, "", needs, edges, labels, prefixes), True


def _same(reader: Reader, needs: Needs, mirror: Mirror | None, trusted: bool = False) -> _Survey:
    types = types_in_use(reader) if needs.types is None else needs.types
    counts = count_by_name(reader, RELATIONSHIPS, types), count_by_name(reader, NODES, needs.labels)
    if mirror is None:
        return _Survey(*counts, (), ())
    graph = mirror.graph
    held_types = [name for name in graph.type_names if needs.types is None or name in types]
    held_labels = needs.labels.intersection(graph.labels)
    if trusted:
        return _Survey(*counts, held_types, held_labels)
    if graph not in _known_prints:
        _known_prints[graph] = _Prints.of(edges_of(mirror, None), labels_of(mirror, graph.labels))
    prints = _known_prints[graph]
    return _Survey(
        *counts,
        unchanged(reader, RELATIONSHIPS, counts[0], {name: prints.types[name] for name in held_types}),
        unchanged(reader, NODES, counts[1], {name: prints.labels[name] for name in held_labels}),
    )


def _is_whole(mirror: Mirror, survey: _Survey) -> bool:
    types, labels = {*mirror.graph.type_names, *survey.type_counts}, mirror.needs.labels
    return types.issubset(survey.same_types) and labels.issubset(survey.same_labels)


def _check_size(nbytes: int, max_bytes: int | None) -> None:
    if max_bytes is not None and nbytes > max_bytes:
        raise TooLarge(f"the mirror would take at least {nbytes:,} bytes, and may take {max_bytes:,}")
