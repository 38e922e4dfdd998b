"""Confirms a mirror for one statement.

A mirror answers only if a check that began after the statement arrived confirms it. And no id may have come to mean
another node between that check and the statement. Neo4j reuses no id while a transaction from before the delete is
open, so that is ruled out by an equal bookmark, by the feed, or by a transaction that spans both.
"""

from __future__ import annotations

from collections.abc import Callable, Collection
from functools import partial
from time import monotonic

from rlc_graphdb.engine.patience import Patience
from rlc_graphdb.engine.requests import Call, Declined, Offload, Steps, Wait
from rlc_graphdb.sync.hold import Hold
from rlc_graphdb.sync.indexed import Indexed
from rlc_graphdb.sync.keeper import Keeper
from rlc_graphdb.sync.mirror import Needs
from rlc_graphdb.sync.source import Read, Source
from rlc_graphdb.sync.standing import Moment, Standing

# After this many, a statement puts up with a delete that was committed while it ran, as one of Neo4j's own does.
_STRICT_TRIES = 3


class Behind(Exception):
    """A check did not confirm the mirror. `database` is the one that the statement runs in."""

    def __init__(self, database: str) -> None:
        self.database = database


class Freshness:
    standing: Standing
    _moment: Moment

    def __init__(self, call: Call, needs: Needs, patience: Patience, source: Source, keeper: Keeper) -> None:
        self.keeper = keeper
        self._needs, self._patience, self._source = needs, patience, source
        self._arrived = monotonic()
        self._spanned_since = float("inf") if call.earlier is None else self._arrived
        self._hold: Hold | None = None
        self._waits = self._tries = 0

    def take_standing(self) -> bool:
        """Take the keeper's mirror, unless it lacks what is needed or is known to be behind."""
        standing = self.keeper.holding(self._needs)
        if standing is None or (standing.behind and not self._is_spanned(standing)):
            return False
        self.standing, self._moment = standing, standing.moment
        return True

    def await_refresh(self) -> Steps[None]:
        keeper, patience = self.keeper, self._patience
        if keeper.is_too_large(self._needs):
            raise Declined("the mirror would be larger than memory_budget")
        waits = patience.always or (patience.needed and not keeper.schedule.is_failing)
        if not waits or patience.for_waiting() <= 0:
            keeper.refresh(self._needs, awaited=False)
            raise Declined("the mirror is not current, and is being refreshed")
        since = 0.0
        if self._waits or keeper.schedule.is_busy:
            # Under constant writes no bookmark will do.
            if self._spanned_since == float("inf"):
                hold = self._hold = yield Offload(partial(Hold, self._source, keeper.database))
                self._spanned_since = hold.since
            since = self._spanned_since
        self._waits += 1
        yield Wait(keeper.refresh(self._needs, True, since), patience.for_waiting())

    def after_probe(self, read: Read, may_move: bool) -> Steps[None]:
        """With the feed, and if `may_move`, this may take a newer standing."""
        standing = self._in_its_database(read)
        if self._is_at(read) or self._is_spanned(standing):
            return
        if standing.cursor is None:
            yield from self._compare_bookmarks(read)
        elif standing.checked <= self._arrived:
            latest = yield from self._follow(read)
            if latest.indexed is not standing.indexed:
                if not may_move or not latest.indexed.mirror.needs.covers(self._needs):
                    raise Behind(read.database)
                self.standing, self._moment = latest, latest.moment

    def after_attempt(
        self, read: Read, ends: Callable[[], Collection[int]], same_answers: Callable[[Indexed], bool] | None
    ) -> Steps[None]:
        """`same_answers` is given where the answers are all yes or no, and so name no node but the `ends`."""
        standing = self._in_its_database(read)
        if self._is_at(read):
            return
        if self._hold and self._is_spanned(standing):
            hold, self._hold, self._spanned_since = self._hold, None, float("inf")
            yield Offload(hold.release)
        elif standing.cursor is None:
            yield from self._compare_bookmarks(read)
        else:
            self._tries += 1
            was_fresh = standing.checked > self._arrived
            latest = yield from self._follow(read)
            moments = self._moment.up_to(latest.moment)
            if moments is None or self._are_unsettled(moments, ends, same_answers is None):
                raise Behind(read.database)
            outdated = not was_fresh and any(moment.mattered for moment in moments)
            if outdated and not (same_answers and (yield Offload(partial(same_answers, latest.indexed)))):
                raise Behind(read.database)

    def close(self) -> None:
        self._hold = None

    def _are_unsettled(self, moments: list[Moment], ends: Callable[[], Collection[int]], names_others: bool) -> bool:
        """Whether the changes since the answers were made bear on the nodes or relationships that they name."""
        deleted = set().union(*(moment.changes.deleted for moment in moments))
        created = set().union(*(moment.changes.created for moment in moments))
        if (deleted or created) and not (deleted | created).isdisjoint(ends()):
            return True
        if not names_others:
            return False
        edges = [(edge, exists) for moment in moments for edge, exists in moment.changes.edges.items()]
        removed = {edge[3] for edge, exists in edges if not exists}
        if deleted & created or any(edge[3] in removed for edge, exists in edges if exists):
            return True
        return bool(deleted or removed) and self._tries < _STRICT_TRIES and any(each.mattered for each in moments)

    def _in_its_database(self, read: Read) -> Standing:
        if read.database != self.keeper.database:
            raise Behind(read.database)
        return self.standing

    def _is_at(self, read: Read) -> bool:
        standing = self.standing
        if not standing.is_at(read.bookmark):
            return False
        standing.checked = max(standing.checked, self._arrived + 1e-9)
        return True

    def _is_spanned(self, standing: Standing) -> bool:
        return standing.whole and standing.checked > self._spanned_since

    def _compare_bookmarks(self, read: Read) -> Steps[None]:
        """The read has no bookmark yet, or spells it otherwise: a session's also names other databases that it used."""
        position = yield Offload(partial(self._source.position, read.database))
        if not self._is_at(position):
            self.standing.behind = True
            raise Behind(read.database)
        self.standing.also_at(read.bookmark)

    def _follow(self, read: Read) -> Steps[Standing]:
        follow = partial(self.keeper.follow, monotonic(), read.bookmark, self._patience.for_a_probe())
        try:
            latest: Standing | None = yield Offload(follow)
        except TimeoutError:
            raise Declined("the mirror is busy with a large batch of changes") from None
        if latest is None:
            raise Behind(read.database)
        return latest
