"""Keeps one database's mirror: refreshes it, rebuilds it and saves it in the background."""

from __future__ import annotations

import logging
import threading
from concurrent.futures import Future
from functools import reduce
from operator import or_
from pathlib import Path
from time import monotonic

from rlc_graphdb.sync import saved
from rlc_graphdb.sync.budget import Budget
from rlc_graphdb.sync.errors import DatabaseChanged, TooLarge, describe
from rlc_graphdb.sync.hints import MOST_MAPS, Hints
from rlc_graphdb.sync.holder import ALL_CHANGES, Holder
from rlc_graphdb.sync.mirror import Needs
from rlc_graphdb.sync.refresher import Refresher
from rlc_graphdb.sync.schedule import Outcome, Schedule
from rlc_graphdb.sync.source import Source
from rlc_graphdb.sync.standing import Standing

_TOO_LARGE_SECONDS = 600
# A statement lays no more than this many changes over the mirror itself.
_CHANGES_IN_PASSING = 5000
_LARGE_OVERLAY_ENTRIES = 8192
_REBUILD_PAUSE = 10
_SAVE_SECONDS = 60
_UNUSED_SECONDS = 600

_log = logging.getLogger(__name__)


class Keeper:
    """Nothing here says that a mirror is current: each statement confirms that for itself."""

    def __init__(self, source: Source, database: str, budget: Budget, folder: Path | None) -> None:
        self.database = database
        self.hints = Hints(source, budget)
        self.schedule = Schedule(self._refresh, self._tend, source.closing)
        self._source, self._budget, self._folder = source, budget, folder
        self._holder = Holder(source, database, budget, self._note_change)
        self._refresher = Refresher(source, database, self._holder, budget.limit)
        self._too_large: list[tuple[Needs, float]] = []
        self._path: Path | None = None
        self._saving = threading.Lock()
        self._unsaved = self._failed = self._save_failed = False
        self._used = self._changed = self._next_rebuild = self._next_save = 0.0

    @property
    def standing(self) -> Standing | None:
        return self._holder.standing

    def holding(self, needs: Needs) -> Standing | None:
        standing = self._holder.standing
        if standing is None or not standing.indexed.mirror.needs.covers(needs):
            return None
        now = monotonic()
        if standing.cursor and now > self._used + _UNUSED_SECONDS:
            self.schedule.add_chores()
        self._used = now
        return standing

    def note_use(self) -> None:
        self._budget.touch(self._holder)
        self.schedule.note_use()

    def follow(self, since: float, bookmark: str | None, seconds: float) -> Standing | None:
        return self._holder.follow(since, bookmark, _CHANGES_IN_PASSING, seconds)

    def refresh(self, needs: Needs, awaited: bool, since: float = 0.0) -> Future[None]:
        return self.schedule.ask(needs, awaited, since)

    def mirror_keys(self, pins: set[tuple[str, str]]) -> None:
        """Have refreshes read these labels' properties too."""
        if len(wanted := self._refresher.pins | pins) <= MOST_MAPS:
            self._refresher.pins = wanted

    def is_too_large(self, needs: Needs) -> bool:
        return any(needs.covers(refused) and monotonic() < until for refused, until in self._too_large)

    def inherit(self, standing: Standing) -> None:
        """Begin with the mirror of the process that this one was forked from."""
        indexed = standing.indexed
        if not indexed.is_overlaid:
            self._refresher.warm_start(saved.Saved(indexed.mirror, standing.cursor, indexed.shelf.labels()))

    def close(self) -> None:
        self.schedule.wake()
        self._save()

    def _note_change(self) -> None:
        self._changed = monotonic()
        if self._folder and not self._unsaved:
            self._unsaved = True
            self.schedule.add_chores()

    def _refresh(self, wanted: list[Needs]) -> Outcome:
        try:
            self._open_saved()
            held = self.standing
            kept = [held.indexed.mirror.needs] if held else []
            in_use = kept if monotonic() < self._used + _UNUSED_SECONDS else []
            # If all will not fit together, what is in use stays. Taking turns would mean an export for each statement.
            for needs in [reduce(or_, wanted + kept), *in_use, *wanted]:
                if standing := self._refresh_if_it_fits(needs):
                    for other in (each for each in wanted if not needs.covers(each)):
                        self._refuse(other, "the types that are asked for do not fit together")
                    self._failed = False
                    if not held or held.indexed.mirror.graph is not standing.indexed.mirror.graph:
                        self._note_change()
                    if standing.cursor:
                        self._used = monotonic()
                        self.schedule.add_chores()
                    return Outcome.OVERTAKEN if standing.behind else Outcome.DONE
        except Exception as error:
            expected = isinstance(error, DatabaseChanged) or self._source.closing.is_set() or self._failed
            level = logging.DEBUG if expected else logging.WARNING
            _log.log(level, "The export of %r failed: %s", self.database, describe(error))
            self._failed = True
            return Outcome.FAILED
        return Outcome.DONE

    def _refresh_if_it_fits(self, needs: Needs) -> Standing | None:
        try:
            return None if self.is_too_large(needs) else self._refresher.refresh(needs)
        except TooLarge as error:
            self._refuse(needs, str(error))
            return None

    def _refuse(self, needs: Needs, cause: str) -> None:
        if not self._too_large:
            _log.warning("Statements on %r are left to the database: %s. Raise memory_budget", self.database, cause)
        kept = [refusal for refusal in self._too_large if refusal[0] != needs]
        self._too_large = [*kept, (needs, monotonic() + _TOO_LARGE_SECONDS)]

    def _open_saved(self) -> None:
        if self._folder and (self.standing is None or self._path is None):
            self._path = saved.path_for(self._folder, self._source, self.database)
            found = None if self.standing else saved.try_to_read(self._path)
            if found and found.mirror.database == self.database and found.mirror.nbytes <= self._budget.limit:
                self._refresher.warm_start(found)

    def _tend(self) -> bool:
        """Follow the feed while the mirror is in use, so that it does not overflow; rebuild and save when due."""
        began = monotonic()
        in_use = began < self._used + _UNUSED_SECONDS
        try:
            standing = self._holder.follow(began - 0.5, None, ALL_CHANGES) if in_use else None
            if standing and standing.indexed.is_overlaid:
                standing.indexed.shelf.landmarks(standing.indexed.shelf.guided())
                self._rebuild_if_due(standing)
        except Exception as error:
            _log.debug("The feed of %r could not be followed: %s", self.database, describe(error))
        if began > self._next_save:
            self._save()
        held = self.standing
        return self._unsaved or bool(in_use and held and held.cursor and not held.behind)

    def _rebuild_if_due(self, standing: Standing) -> None:
        mirror, began = standing.indexed.mirror, monotonic()
        entries = sum(len(patch.owners) for patch in mirror.graph.patches) + mirror.numbering.count - mirror.absent
        large = entries > _LARGE_OVERLAY_ENTRIES
        if mirror.nbytes > self._budget.limit:
            self._refuse(mirror.needs, f"the mirror has grown past {self._budget.limit:,} bytes")
            self._holder.drop()
        elif began > self._next_rebuild and (large or began > self._changed + 1):
            self._holder.rebuild()
            self._next_rebuild = monotonic() + _REBUILD_PAUSE * (monotonic() - began)

    def _save(self) -> None:
        with self._saving:
            if not self._unsaved or self._path is None:
                return
            self._unsaved, self._next_save = False, monotonic() + _SAVE_SECONDS
            try:
                if (standing := self._holder.rebuild()) and standing.checked > 0:
                    saved.save(self._path, standing)
                self._save_failed = False
            except Exception as error:
                level = logging.DEBUG if self._save_failed else logging.WARNING
                cause = error if isinstance(error, OSError) else describe(error)
                _log.log(level, "The mirror of %r could not be saved: %s", self.database, cause)
                self._unsaved = self._save_failed = True
