"""A replica's background work: it refreshes the mirror by the cheapest way there is, rebuilds it, and saves it.

The ways are the feed, a snapshot, fingerprints and an export. A refresh sets `checked` to the time at which it began,
and marks a version `behind` if writes overtook it. It never says that a mirror is current.
"""

from __future__ import annotations

import logging
import threading
from collections.abc import Mapping
from concurrent.futures import Future
from dataclasses import dataclass, replace
from functools import partial, reduce
from operator import or_
from pathlib import Path
from time import monotonic

from rlc_graphdb.budget import MemoryBudget
from rlc_graphdb.mirror import snapshots
from rlc_graphdb.mirror.export import Export
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.mirror.key_maps import MOST_MAPS, KeyMap, LabelKey
from rlc_graphdb.mirror.mirror import Mirror, Needs
from rlc_graphdb.mirror.replica import ALL_CHANGES, NEVER, LogEntry, MirrorVersion, Replica
from rlc_graphdb.mirror.schedule import Schedule
from rlc_graphdb.mirror.visibility import Visibility
from rlc_graphdb.server.errors import DatabaseChanged, GraphHidden, TooLarge, describe
from rlc_graphdb.server.feed import Cursor, FindFeed
from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.server.reads import ReadBookmark

# A process that runs a statement or two is better off with slices.
_ASKS_BEFORE_AN_EXPORT = 3
_LEAST_QUIET_SECONDS = 0.3
_NO_FEED_SECONDS = 10
_TOO_LARGE_SECONDS = 600
_LARGE_OVERLAY_ENTRIES = 8192
_REBUILD_PAUSE = 10
_SAVE_SECONDS = 60
_UNUSED_SECONDS = 600
_PROOF_SECONDS = 30

_log = logging.getLogger(__name__)


class Refresher:
    """Its private methods run in the schedule's one thread, but for a last save on closing."""

    def __init__(
        self, server: Server, database: str, budget: MemoryBudget, folder: Path | None, visibility: Visibility
    ) -> None:
        self.replica = Replica(server, database, budget, self._note_change)
        self.schedule = Schedule(self._refresh, self._maintain, server.closing)
        self._server, self._database, self._max_bytes, self._folder = server, database, budget.limit, folder
        self._visibility = visibility
        self._keys: frozenset[LabelKey] = frozenset()
        self._too_large: list[tuple[Needs, float]] = []
        self._asks, self._quiet_since, self._scan_seconds = 0, 0.0, 0.0
        self._last_bookmark: str | None = None
        self._path: Path | None = None
        self._saving = threading.Lock()
        self._unsaved = self._failed = self._save_failed = self._is_insisted_on = False
        self._wanted = self._changed = self._next_rebuild = self._next_save = self._no_feed_until = 0.0

    def version_for(self, needs: Needs) -> MirrorVersion | None:
        """The latest, if it holds what is needed. The feed is followed for as long as statements ask."""
        version = self.replica.version
        if version is None or not version.indexed.mirror.needs.covers(needs):
            return None
        if version.cursor and not self._is_wanted:
            self.schedule.add_chores()
        self._wanted = monotonic()
        return version

    def ask(self, needs: Needs, awaited: bool, at_once: bool) -> Future[None] | None:
        self._asks += 1
        self._is_insisted_on |= awaited or at_once
        is_due = self._is_insisted_on or self._folder or self._keys or self._asks >= _ASKS_BEFORE_AN_EXPORT
        return self.schedule.ask(needs, awaited) if is_due else None

    def mirror_keys(self, keys: set[LabelKey]) -> None:
        """Have refreshes read these properties too."""
        if len(wanted := self._keys | keys) <= MOST_MAPS:
            self._keys = wanted

    def is_too_large(self, needs: Needs) -> bool:
        return any(needs.covers(refused) and monotonic() < until for refused, until in self._too_large)

    def warm_start(self, saved: snapshots.SavedMirror) -> None:
        """Hold the saved mirror as one that is behind, and was never checked."""
        indexed = self.replica.indexed(saved.mirror)
        self.replica.install(MirrorVersion(indexed, NEVER, LogEntry(), saved.cursor, behind=True))
        for expression, arrays in saved.hub_labels.items():
            indexed.indexes.index(expression, arrays)

    def close(self) -> None:
        self.schedule.wake()
        self._save()

    @property
    def _is_wanted(self) -> bool:
        return monotonic() < self._wanted + _UNUSED_SECONDS

    def _note_change(self) -> None:
        self._changed = monotonic()
        if self._folder and not self._unsaved:
            self._unsaved = True
            self.schedule.add_chores()

    def _refresh(self, wanted: list[Needs], is_useful: bool) -> bool:
        try:
            self._open_snapshot()
            is_useful &= self._is_insisted_on or self.replica.version is not None
            if not (is_useful or self._keys or self._may_stay_current()):
                return False
            held = self.replica.version
            kept = [held.indexed.mirror.needs] if held else []
            # If all will not fit together, what is in use stays. Taking turns would mean an export for each statement.
            for needs in [reduce(or_, wanted + kept), *(kept if self._is_wanted else ()), *wanted]:
                if version := self._refresh_if_it_fits(needs):
                    for other in (each for each in wanted if not needs.covers(each)):
                        self._refuse(other, "the types that are asked for do not fit together")
                    self._failed = False
                    if not held or held.indexed.mirror.graph is not version.indexed.mirror.graph:
                        self._note_change()
                    if version.cursor:
                        self._wanted = monotonic()
                        self.schedule.add_chores()
                    return not version.behind
        except Exception as error:
            expected = isinstance(error, DatabaseChanged) or self._server.closing.is_set() or self._failed
            level = logging.DEBUG if expected else logging.WARNING
            cause = error if isinstance(error, GraphHidden) else describe(error)
            _log.log(level, "The export of %r failed: %s", self._database, cause)
            self._failed = True
            return False
        return True

    def _may_stay_current(self) -> bool:
        """The first scan, and any after one that served nobody, waits for the database to be quiet for a while."""
        version = self.replica.version
        if (version and version.cursor) or self._find_feed():
            return True
        bookmark = self._bookmark()
        if version and version.is_at(bookmark):
            return True
        if version:
            self.replica.amend(version, lambda each: each.with_facts(behind=True))
        if self._last_bookmark is None:
            self._last_bookmark, self._quiet_since = bookmark, monotonic()
            self._server.closing.wait(_LEAST_QUIET_SECONDS)
            bookmark = self._bookmark()
        if bookmark != self._last_bookmark:
            self._last_bookmark, self._quiet_since = bookmark, monotonic()
        return monotonic() - self._quiet_since >= max(_LEAST_QUIET_SECONDS, 2 * self._scan_seconds)

    def _refresh_if_it_fits(self, needs: Needs) -> MirrorVersion | None:
        if self.is_too_large(needs):
            return None
        followed = self.replica.follow(monotonic(), None, ALL_CHANGES)
        if followed and followed.indexed.mirror.needs == needs:
            return followed
        # The cursor is noted first: whatever it misses, the export sees.
        cursor = followed.cursor if followed else self._find_feed()
        old = followed or self.replica.version
        try:
            version = self._with_feed(needs, old, cursor, bool(followed)) if cursor else None
            version = version or self._without_feed(needs, old)
        except TooLarge as error:
            self._refuse(needs, str(error))
            return None
        self.replica.install(version)
        return version

    def _find_feed(self) -> Cursor | None:
        cursor = None
        if monotonic() > self._no_feed_until and not (cursor := self._server.perform(FindFeed(self._database))):
            self._no_feed_until = monotonic() + _NO_FEED_SECONDS
        return cursor

    def _with_feed(
        self, needs: Needs, old: MirrorVersion | None, cursor: Cursor, trusted: bool
    ) -> MirrorVersion | None:
        """None for a database with no node, which does not show how it spells element ids."""
        previous = replace(old.indexed.mirror, bookmark="") if old else None
        export = Export(self._database, needs, previous, self._max_bytes, trusted=trusted, confirm=False)
        mirror, _ = self._export(export)
        if not mirror.node_prefix:
            return None
        version = MirrorVersion(self._indexed(mirror, old), NEVER, LogEntry(), cursor)
        if (advanced := self.replica.advanced(version, mirror.bookmark, ALL_CHANGES)) is None:
            raise DatabaseChanged("the feed overflowed during the export")
        return advanced

    def _without_feed(self, needs: Needs, old: MirrorVersion | None) -> MirrorVersion:
        began, wanted = monotonic(), self._keys
        previous = old.indexed.mirror if old else None
        if previous and old and old.cursor:
            # A mirror that followed the feed is newer than its bookmark.
            previous = replace(previous, bookmark="")
        keys_hold = bool(wanted and old and old.keys.keys() == wanted and old.is_at(self._bookmark()))
        missing = frozenset() if keys_hold else wanted
        export = Export(self._database, needs, previous, self._max_bytes, confirm=not wanted, keys=missing)
        mirror, keys = self._export(export)
        if old and keys_hold and old.is_at(mirror.bookmark):
            keys = old.keys
        behind, indexed = self._bookmark() != mirror.bookmark, self._indexed(mirror, old)
        if previous is None or previous.bookmark != mirror.bookmark:
            self._scan_seconds = monotonic() - began
        # Fingerprints that found nothing changed have confirmed it.
        whole = not (wanted and behind) or bool(old and indexed.indexes is old.indexed.indexes)
        return MirrorVersion(indexed, began, LogEntry(), None, (mirror.bookmark,), behind, whole, keys=keys)

    def _export(self, export: Export) -> tuple[Mirror, Mapping[LabelKey, KeyMap]]:
        """A mirror outlasts the privileges that it was read with, so they must hide nothing from start to end."""
        prove = partial(self._visibility.prove, self._server, self._database, None, _PROOF_SECONDS)
        if (proof := prove()) is None:
            raise GraphHidden("SHOW USER PRIVILEGES does not show that our own account may traverse the whole graph")
        exported = self._server.perform(replace(export, privileges=proof.state.bookmark if proof.state else None))
        if (later := prove()) is None or later.state != proof.state:
            raise DatabaseChanged("privileges may have changed during the export")
        return exported

    def _bookmark(self) -> str | None:
        return self._server.perform(ReadBookmark(self._database)).bookmark

    def _indexed(self, mirror: Mirror, old: MirrorVersion | None) -> IndexedMirror:
        is_unchanged = old and mirror.graph is old.indexed.mirror.graph
        return replace(old.indexed, mirror=mirror) if old and is_unchanged else self.replica.indexed(mirror)

    def _refuse(self, needs: Needs, cause: str) -> None:
        if not self._too_large:
            _log.warning("There will be no mirror of %r, only slices: %s. Raise memory_budget", self._database, cause)
        kept = [refusal for refusal in self._too_large if refusal[0] != needs]
        self._too_large = [*kept, (needs, monotonic() + _TOO_LARGE_SECONDS)]

    def _maintain(self) -> bool:
        """Follow the feed while the mirror is in use, so that it does not overflow; rebuild and save when due."""
        began, is_wanted = monotonic(), self._is_wanted
        try:
            version = self.replica.follow(began - 0.5, None, ALL_CHANGES) if is_wanted else None
            if version and version.indexed.is_overlaid:
                version.indexed.indexes.build_landmarks(version.indexed.indexes.wanting_landmarks())
                self._rebuild_if_due(version.indexed.mirror)
        except Exception as error:
            _log.debug("The feed of %r could not be followed: %s", self._database, describe(error))
        if began > self._next_save:
            self._save()
        held = self.replica.version
        return self._unsaved or bool(is_wanted and held and held.cursor and not held.behind)

    def _rebuild_if_due(self, mirror: Mirror) -> None:
        began = monotonic()
        entries = sum(len(patch.owners) for patch in mirror.graph.patches) + mirror.numbering.count - mirror.absent
        if mirror.nbytes > self._max_bytes:
            self._refuse(mirror.needs, f"the mirror has grown past {self._max_bytes:,} bytes")
            self.replica.evict()
        elif began > self._next_rebuild and (entries > _LARGE_OVERLAY_ENTRIES or began > self._changed + 1):
            self.replica.rebuild()
            self._next_rebuild = monotonic() + _REBUILD_PAUSE * (monotonic() - began)

    def _open_snapshot(self) -> None:
        if self._folder and (self.replica.version is None or self._path is None):
            self._path = snapshots.path_for(self._folder, self._server, self._database)
            found = None if self.replica.version else snapshots.try_to_read(self._path)
            if found and found.mirror.database == self._database and found.mirror.nbytes <= self._max_bytes:
                self.warm_start(found)

    def _save(self) -> None:
        with self._saving:
            if not self._unsaved or self._path is None:
                return
            self._unsaved, self._next_save = False, monotonic() + _SAVE_SECONDS
            try:
                if (version := self.replica.rebuild()) and version.checked > NEVER:
                    snapshots.save(self._path, version)
                self._save_failed = False
            except Exception as error:
                level = logging.DEBUG if self._save_failed else logging.WARNING
                cause = error if isinstance(error, OSError) else describe(error)
                _log.log(level, "The mirror of %r could not be saved: %s", self._database, cause)
                self._unsaved = self._save_failed = True


@dataclass
class Refresh(Task[Future[None] | None]):
    """Asks for a refresh. If that is `awaited`, the reply is its end, good or bad, which statements share."""

    refresher: Refresher
    needs: Needs
    awaited: bool = False
    at_once: bool = False
    """Whether it is wanted even before statements recur."""
    blocks = False

    def run(self, server: Server) -> Future[None] | None:
        return self.refresher.ask(self.needs, self.awaited, self.at_once)
