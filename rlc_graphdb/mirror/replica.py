"""The one owner of a database's mirror: which version is the latest, and what is known of how current it is.

A version never changes. A statement keeps the one that it took, whatever the replica does meanwhile.

Locks are taken in this order: the refresher's for saving, `Replica._advancing`, and then just one of
`Replica._swapping`, the budget's and the schedule's. Those three are innermost: none is taken under them.
"""

from __future__ import annotations

import threading
from collections.abc import Callable, Hashable, Mapping
from dataclasses import dataclass, field
from time import monotonic
from typing import NamedTuple

from rlc_graphdb.budget import Cache, MemoryBudget
from rlc_graphdb.index.cache import IndexCache
from rlc_graphdb.index.lazy import LazyIndex
from rlc_graphdb.mirror.indexed import IndexedMirror, patched
from rlc_graphdb.mirror.key_maps import KeyMap, LabelKey
from rlc_graphdb.mirror.mirror import Mirror, compacted
from rlc_graphdb.server.feed import Changes, Cursor, ReadFeed
from rlc_graphdb.server.pool import Server, Task

ALL_CHANGES = 2**31
NEVER = float("-inf")
# A statement lays no more than this many changes over the mirror itself.
_CHANGES_IN_PASSING = 5000
_MOST_BOOKMARKS = 16
_MOST_EXPRESSIONS = 256


@dataclass(slots=True, eq=False)
class LogEntry:
    """One batch of the feed. Entries lead forward, so that the log lasts only while a statement holds on to it."""

    changes: Changes = field(default_factory=Changes)
    mattered: bool = False
    """Whether the changes made a difference to the mirror."""
    next: LogEntry | None = None

    def up_to(self, end: LogEntry) -> list[LogEntry] | None:
        """The later entries, or None if an export lies between."""
        entries: list[LogEntry] = []
        entry = self
        while entry is not end:
            if entry.next is None:
                return None
            entry = entry.next
            entries.append(entry)
        return entries


class MirrorVersion(NamedTuple):
    """Versions with the same `indexed` hold the same graph, and differ only in what is known of it."""

    indexed: IndexedMirror
    checked: float
    """The mirror has every commit that had finished at this monotonic time."""
    entry: LogEntry
    cursor: Cursor | None = None
    """None without the feed."""
    bookmarks: tuple[str, ...] = ()
    """A read that ends at one of these has seen just what the mirror holds."""
    behind: bool = False
    """Whether a check is known to fail until the next refresh."""
    whole: bool = True
    """False if writes overtook the export, which then only serves those who accept stale answers."""
    members: frozenset[Hashable] = frozenset()
    """The servers that are known to have every commit that the mirror has."""
    keys: Mapping[LabelKey, KeyMap] = {}
    """As they were when the mirror was confirmed."""

    def is_at(self, bookmark: str | None) -> bool:
        return bookmark in self.bookmarks

    def with_facts(
        self, checked: float = NEVER, bookmark: str | None = None, member: Hashable = None, behind: bool = False
    ) -> MirrorVersion:
        is_new = bookmark and bookmark not in self.bookmarks
        return self._replace(
            checked=max(self.checked, checked),
            bookmarks=(bookmark or "", *self.bookmarks[: _MOST_BOOKMARKS - 1]) if is_new else self.bookmarks,
            members=self.members if member is None else self.members | {member},
            behind=self.behind or behind,
        )


class Replica:
    """`on_change` is called when there is something new to save."""

    def __init__(self, server: Server, database: str, budget: MemoryBudget, on_change: Callable[[], None]) -> None:
        self.version: MirrorVersion | None = None
        self._server, self._database, self._budget, self._on_change = server, database, budget, on_change
        self._advancing = threading.Lock()
        self._swapping = threading.Lock()

    def indexed(self, mirror: Mirror) -> IndexedMirror:
        room = max(0, self._budget.limit - mirror.nbytes) * 3 // 4
        indexes = IndexCache(LazyIndex, mirror.graph, Cache(_MOST_EXPRESSIONS, self._budget), room, self._on_change)
        return IndexedMirror(mirror, indexes)

    def latest_of(self, version: MirrorVersion) -> MirrorVersion:
        """The same graph, with all that others have learnt of it since."""
        latest = self.version
        return latest if latest and latest.indexed is version.indexed else version

    def amend(self, version: MirrorVersion, change: Callable[[MirrorVersion], MirrorVersion]) -> MirrorVersion:
        """Note something of a version's graph. Others learn of it only if that graph is still the replica's."""
        with self._swapping:
            latest = self.latest_of(version)
            amended = change(latest)
            if latest is self.version:
                self.version = amended
        return amended

    def install(self, version: MirrorVersion) -> None:
        with self._advancing:
            self._install(version)

    def follow(self, since: float, bookmark: str | None, most: int, seconds: float = -1) -> MirrorVersion | None:
        """Return a version that was checked after `since`, or None if the feed cannot give one within `most` changes.

        `bookmark` is that of a read which had ended by then. Another thread's turn is awaited for `seconds` at most.
        """
        if not self._advancing.acquire(timeout=seconds):
            raise TimeoutError
        try:
            version = self.version
            if version is None or version.cursor is None:
                return None
            if version.checked > since:
                return version
            latest = self.advanced(version, bookmark, most)
            if latest is None:
                self.amend(version, lambda each: each.with_facts(behind=True))
            elif latest.indexed is version.indexed:
                self.amend(version, lambda _: latest)
            elif self._install(latest, version):
                self._on_change()
            else:
                return None
            return latest
        finally:
            self._advancing.release()

    def advanced(self, version: MirrorVersion, bookmark: str | None, most: int) -> MirrorVersion | None:
        """Read the feed, and lay it over the version."""
        assert version.cursor
        began = monotonic()
        if (batch := self._server.perform(ReadFeed(self._database, version.cursor, most))) is None:
            return None
        if batch.cursor != version.cursor:
            indexed = patched(version.indexed, batch.changes)
            entry = version.entry.next = LogEntry(batch.changes, indexed is not version.indexed)
            version = MirrorVersion(indexed, began, entry) if entry.mattered else version._replace(entry=entry)
        version = version._replace(cursor=batch.cursor, behind=False)
        return version.with_facts(began, bookmark if batch.settled else None)

    def rebuild(self) -> MirrorVersion | None:
        """Merge the overlay into a new graph, build the hub labels that the old one had, and swap it in.

        Return the new graph as it stood before the changes that came meanwhile.
        """
        before = self.version
        if before is None or not before.indexed.is_overlaid:
            return before
        merged = indexed = self.indexed(compacted(before.indexed.mirror))
        for expression in before.indexed.indexes.hub_labels():
            merged.indexes.index(expression).build()
        if (now := self.version) and now.entry is not before.entry:
            merged.indexes.build_landmarks(before.indexed.indexes.wanting_landmarks())
        entry = before.entry
        # Most of what came meanwhile is laid over without holding statements up.
        while entry.next:
            entry = entry.next
            indexed = patched(indexed, entry.changes)
        with self._advancing:
            latest = self.version
            entries = entry.up_to(latest.entry) if latest else None
            if latest is None or entries is None:
                merged.indexes.held.leave_budget()
                return None
            for each in entries:
                indexed = patched(indexed, each.changes)
            return before._replace(indexed=merged) if self._install(latest._replace(indexed=indexed), latest) else None

    def evict(self) -> None:
        """The budget calls this, from under any lock but the innermost."""
        with self._swapping:
            version, self.version = self.version, None
        self._budget.release(self)
        if version:
            version.indexed.indexes.held.leave_budget()

    def _install(self, version: MirrorVersion, instead_of: MirrorVersion | None = None) -> bool:
        """False if what it was made from has been evicted meanwhile. Its hub labels are then no longer counted."""
        indexes = version.indexed.indexes
        with self._swapping:
            old = self.version
            is_evicted = not indexes.held.is_counted or (instead_of is not None and old is None)
            if not is_evicted:
                self.version = version
        if is_evicted:
            indexes.held.leave_budget()
            return False
        if old and old.indexed.indexes is not indexes:
            old.indexed.indexes.held.leave_budget()
        nbytes = version.indexed.mirror.nbytes + sum(each.nbytes for each in version.keys.values())
        self._budget.charge(self, nbytes, self.evict, is_mirror=True)
        if self.version is None:
            self._budget.release(self)
        return True


@dataclass
class FollowFeed(Task[MirrorVersion | None]):
    """`Replica.follow`, for a statement that is waiting."""

    replica: Replica
    since: float
    bookmark: str | None
    seconds: float

    def run(self, server: Server) -> MirrorVersion | None:
        return self.replica.follow(self.since, self.bookmark, _CHANGES_IN_PASSING, self.seconds)
