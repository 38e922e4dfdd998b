"""Brings a database's mirror up to date by the cheapest way there is: the feed, a snapshot, fingerprints, an export."""

from __future__ import annotations

from dataclasses import replace
from time import monotonic
from typing import Any

from rlc_graphdb.sync.errors import DatabaseChanged
from rlc_graphdb.sync.export import export
from rlc_graphdb.sync.feed import Cursor, find_feed
from rlc_graphdb.sync.hints import KeyMap
from rlc_graphdb.sync.holder import ALL_CHANGES, Holder
from rlc_graphdb.sync.indexed import Indexed
from rlc_graphdb.sync.mirror import Mirror, Needs
from rlc_graphdb.sync.reader import Reader
from rlc_graphdb.sync.saved import Saved
from rlc_graphdb.sync.source import Source
from rlc_graphdb.sync.standing import Standing

_NO_FEED_SECONDS = 10


class Refresher:
    """For the keeper's background thread alone."""

    def __init__(self, source: Source, database: str, holder: Holder, max_bytes: int) -> None:
        self._source, self._database, self._holder, self._max_bytes = source, database, holder, max_bytes
        self._no_feed_until = 0.0
        self.pins: frozenset[tuple[str, str]] = frozenset()
        """The labels and properties by which stale answers are asked for."""

    def warm_start(self, saved: Saved) -> None:
        """Hold the saved mirror as one that is behind, and was never checked."""
        indexed = self._holder.shelved(saved.mirror)
        self._holder.install(Standing(indexed, float("-inf"), saved.cursor, behind=True))
        for expression, arrays in saved.labels.items():
            indexed.shelf.index(expression, arrays)

    def refresh(self, needs: Needs) -> Standing:
        followed = self._holder.follow(monotonic(), None, ALL_CHANGES)
        if followed and followed.indexed.mirror.needs == needs:
            return followed
        # The cursor is noted first: whatever it misses, the export sees.
        cursor = followed.cursor if followed else self._find_feed()
        old = followed or self._holder.standing
        standing = self._with_feed(needs, old, cursor, bool(followed)) if cursor else None
        standing = standing or self._without_feed(needs, old)
        self._holder.install(standing)
        return standing

    def _find_feed(self) -> Cursor | None:
        cursor = None
        if monotonic() > self._no_feed_until and not (cursor := find_feed(self._source, self._database)):
            self._no_feed_until = monotonic() + _NO_FEED_SECONDS
        return cursor

    def _with_feed(self, needs: Needs, old: Standing | None, cursor: Cursor, trusted: bool) -> Standing | None:
        """None for a database with no node, which does not show how it spells element ids."""
        previous = replace(old.indexed.mirror, bookmark="") if old else None
        mirror = self._export(needs, previous, trusted=trusted, confirm=False)
        if not mirror.node_prefix:
            return None
        standing = Standing(self._indexed(mirror, old), 0.0, cursor)
        advanced = self._holder.advanced(standing, mirror.bookmark, ALL_CHANGES)
        if advanced is None:
            raise DatabaseChanged("the feed overflowed during the export")
        return advanced

    def _without_feed(self, needs: Needs, old: Standing | None) -> Standing:
        began, pins = monotonic(), self.pins
        previous = old.indexed.mirror if old else None
        if previous and old and old.cursor:
            # A mirror that followed the feed is newer than its bookmark.
            previous = replace(previous, bookmark="")
        keys = dict(old.keys) if old else {}

        def read_keys(reader: Reader) -> None:
            keys.update({pin: KeyMap(reader, *pin, self._max_bytes // 4 // len(pins)) for pin in pins})

        keys_hold = not pins or (old and keys.keys() == pins and old.is_at(self._bookmark()))
        mirror = self._export(needs, previous, confirm=not pins, also=None if keys_hold else read_keys)
        behind = self._bookmark() != mirror.bookmark
        indexed = self._indexed(mirror, old)
        # Fingerprints that found nothing changed have confirmed it.
        whole = not (pins and behind) or bool(old and indexed.shelf is old.indexed.shelf)
        if pins and keys_hold and not (old and old.is_at(mirror.bookmark)):
            keys.clear()
        return Standing(indexed, began, bookmarks=(mirror.bookmark,), behind=behind, whole=whole, keys=keys)

    def _bookmark(self) -> str | None:
        return self._source.position(self._database).bookmark

    def _export(self, needs: Needs, previous: Mirror | None, **options: Any) -> Mirror:
        with self._source.driver() as driver:
            closing = self._source.closing
            return export(driver, self._database, needs, previous, stop=closing, max_bytes=self._max_bytes, **options)

    def _indexed(self, mirror: Mirror, old: Standing | None) -> Indexed:
        if old and mirror.graph is old.indexed.mirror.graph:
            return replace(old.indexed, mirror=mirror)
        return self._holder.shelved(mirror)
