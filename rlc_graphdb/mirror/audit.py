"""Compares a saved mirror with its database, and tells whether later commits account for a difference."""

from __future__ import annotations

from contextlib import suppress
from enum import Enum, auto
from pathlib import Path
from typing import NamedTuple

from rlc_graphdb import storage
from rlc_graphdb.budget import Cache
from rlc_graphdb.index.cache import IndexCache
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.mirror.export import Export
from rlc_graphdb.mirror.indexed import IndexedMirror, patched
from rlc_graphdb.mirror.mirror import Mirror, Needs, differences
from rlc_graphdb.mirror.replica import ALL_CHANGES
from rlc_graphdb.mirror.snapshots import read_saved
from rlc_graphdb.server.errors import DatabaseChanged
from rlc_graphdb.server.feed import Changes, Cursor, ReadFeed
from rlc_graphdb.server.pool import Server
from rlc_graphdb.server.reads import ReadBookmark

_RETRIES_OF_AN_EXPORT = 2
_READS_OF_THE_FEED = 50
_NO_LIMIT = 2**63


class Finding(Enum):
    EQUAL = auto()
    OLD_BY_FEED = auto()
    """The feed's changes since it was saved account for every difference."""
    OLD = auto()
    """There have been commits since it was saved, and what they changed is not known."""
    UNDATED = auto()
    """The file has no bookmark, so nothing shows whether there have been commits."""
    WRONG_BY_FEED = auto()
    WRONG = auto()
    """Nothing has been committed since it was saved."""


class Audit(NamedTuple):
    finding: Finding
    differences: list[tuple[str, int, int]]
    """Where the feed shows the mirror to be wrong, these are only the differences that it does not account for."""


def audit(server: Server, database: str, path: Path) -> Audit:
    """The database may be written to meanwhile."""
    # The file may be replaced between the two reads. An older bookmark with a newer mirror accuses nobody.
    bookmarks = storage.Snapshot(path).header.get("bookmarks")
    held, cursor, _ = read_saved(path)
    exported = _export(server, database, held.needs)
    if not (found := list(differences(held, exported))):
        return Audit(Finding.EQUAL, found)
    if cursor and (changes := _changes_since(server, database, cursor)) is not None:
        # The export is no snapshot, but the changes bring both to the state at the feed's end.
        left = list(differences(_after(changes, held), _after(changes, exported)))
        return Audit(Finding.WRONG_BY_FEED, left) if left else Audit(Finding.OLD_BY_FEED, found)
    if not bookmarks:
        return Audit(Finding.UNDATED, found)
    return Audit(Finding.WRONG if server.perform(ReadBookmark(database)).bookmark in bookmarks else Finding.OLD, found)


def _export(server: Server, database: str, needs: Needs) -> Mirror:
    """An export can fail where it reads what has just been deleted."""
    export = Export(database, needs, None, _NO_LIMIT, confirm=False)
    for _ in range(_RETRIES_OF_AN_EXPORT):
        with suppress(DatabaseChanged):
            return server.perform(export)[0]
    return server.perform(export)[0]


def _changes_since(server: Server, database: str, cursor: Cursor) -> Changes | None:
    """Return None unless the feed has them all. The export may have seen a commit that has yet to reach the feed."""
    for _ in range(_READS_OF_THE_FEED):
        batch = server.perform(ReadFeed(database, cursor, ALL_CHANGES))
        if batch is None or batch.settled:
            return batch.changes if batch else None
    return None


def _after(changes: Changes, mirror: Mirror) -> Mirror:
    return patched(IndexedMirror(mirror, IndexCache(LazyIndex, mirror.graph, Cache(1))), changes).mirror
