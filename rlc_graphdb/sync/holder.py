"""Holds a database's current standing, and moves it along the change feed."""

from __future__ import annotations

import threading
from collections.abc import Callable
from dataclasses import replace
from time import monotonic

from neo4j.exceptions import ClientError

from rlc_graphdb.sync.assembly import compacted
from rlc_graphdb.sync.budget import Budget
from rlc_graphdb.sync.feed import read_feed
from rlc_graphdb.sync.indexed import Indexed
from rlc_graphdb.sync.mirror import Mirror
from rlc_graphdb.sync.patching import patched
from rlc_graphdb.sync.shelf import Shelf
from rlc_graphdb.sync.source import Source
from rlc_graphdb.sync.standing import Moment, Standing

ALL_CHANGES = 2**31


class Holder:
    """`changed` is called when there is something new to save."""

    def __init__(self, source: Source, database: str, budget: Budget, changed: Callable[[], None]) -> None:
        self.standing: Standing | None = None
        self._source, self._database, self._budget, self._changed = source, database, budget, changed
        self._lock = threading.Lock()
        # Held for a moment, under which no other is taken: the budget drops a mirror from under any lock.
        self._swapping = threading.Lock()

    def shelved(self, mirror: Mirror) -> Indexed:
        return Indexed(mirror, Shelf(mirror.graph, mirror.nbytes, self._budget, self._changed))

    def install(self, standing: Standing) -> None:
        with self._lock:
            self._install(standing)

    def follow(self, since: float, bookmark: str | None, most: int, seconds: float = -1) -> Standing | None:
        """Return a standing that was checked after `since`, or None if the feed cannot give one within `most` changes.

        `bookmark` is that of a read which had ended by then. Another thread's turn is awaited for `seconds` at most.
        """
        if not self._lock.acquire(timeout=seconds):
            raise TimeoutError
        try:
            standing = self.standing
            if standing is None or standing.cursor is None:
                return None
            if standing.checked > since:
                return standing
            latest = self.advanced(standing, bookmark, most)
            if latest is None:
                standing.behind = True
            elif latest is not standing:
                if not self._install(latest, standing):
                    return None
                self._changed()
            return latest
        finally:
            self._lock.release()

    def advanced(self, standing: Standing, bookmark: str | None, most: int) -> Standing | None:
        """Read the feed. If it makes no difference to the mirror, the standing itself is moved on."""
        assert standing.cursor
        began = monotonic()
        try:
            batch = read_feed(self._source, self._database, standing.cursor, most)
        except ClientError as error:
            # The plugin may have been removed.
            if error.code != "Neo.ClientError.Statement.SyntaxError":
                raise
            return None
        if batch is None:
            return None
        if batch.cursor != standing.cursor:
            indexed = patched(standing.indexed, batch.changes)
            moment = standing.moment.next = Moment(batch.changes, indexed is not standing.indexed)
            if moment.mattered:
                standing = Standing(indexed, began)
            standing.cursor, standing.moment = batch.cursor, moment
        standing.checked, standing.behind = began, False
        if batch.settled:
            standing.also_at(bookmark)
        return standing

    def rebuild(self) -> Standing | None:
        """Merge the overlay into a new graph, build the labels that the old one had, and swap it in.

        Return the new graph as it stood before the changes that came meanwhile.
        """
        with self._lock:
            before = self.standing and replace(self.standing)
        if before is None or not before.indexed.is_overlaid:
            return before
        merged = indexed = self.shelved(compacted(before.indexed.mirror))
        for expression in before.indexed.shelf.labels():
            merged.shelf.index(expression).build()
        if self.standing and self.standing.moment is not before.moment:
            merged.shelf.landmarks(before.indexed.shelf.guided())
        moment = before.moment
        # Most of what came meanwhile is laid over without holding statements up.
        while moment.next:
            moment = moment.next
            indexed = patched(indexed, moment.changes)
        with self._lock:
            current = self.standing
            moments = moment.up_to(current.moment) if current else None
            if current is None or moments is None:
                merged.shelf.clear()
                return None
            for each in moments:
                indexed = patched(indexed, each.changes)
            if not self._install(replace(current, indexed=indexed), current):
                return None
        return replace(before, indexed=merged)

    def drop(self) -> None:
        with self._swapping:
            standing, self.standing = self.standing, None
        self._budget.release(self)
        if standing:
            standing.indexed.shelf.clear()

    def _install(self, standing: Standing, instead_of: Standing | None = None) -> bool:
        """False if what it was made from has been dropped meanwhile. Its labels are then no longer counted."""
        shelf = standing.indexed.shelf
        with self._swapping:
            old = self.standing
            is_dropped = shelf.is_cleared or (instead_of is not None and old is not instead_of)
            if not is_dropped:
                self.standing = standing
        if is_dropped:
            shelf.clear()
            return False
        if old and old.indexed.shelf is not shelf:
            old.indexed.shelf.clear()
        self._charge(standing)
        if self.standing is None:
            self._budget.release(self)
        return True

    def _charge(self, standing: Standing) -> None:
        nbytes = standing.indexed.mirror.nbytes + sum(each.nbytes for each in standing.keys.values())
        self._budget.charge(self, nbytes, self.drop, is_mirror=True)
