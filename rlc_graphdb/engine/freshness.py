"""Confirms a mirror for one statement.

A mirror answers only if a check that began after the statement arrived confirms it. And no id may have come to mean
another node between that check and the statement. Neo4j reuses no id while a transaction from before the delete is
open, so that is ruled out by an equal bookmark, by the feed, or by a transaction that spans both.
"""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable
from functools import partial
from time import monotonic

from rlc_graphdb.engine.patience import Patience
from rlc_graphdb.engine.requests import Call, Offload, Steps, Unavailable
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


def require_waiting(keeper: Keeper, needs: Needs, patience: Patience, may_wait: bool) -> None:
    """Raise unless the statement may wait for a refresh. One is asked for either way."""
    if keeper.is_too_large(needs):
        raise Unavailable("the mirror would be larger than memory_budget")
    waits = patience.always or (may_wait and not keeper.schedule.is_failing)
    if not waits or patience.for_waiting() <= 0:
        keeper.refresh(needs, awaited=False)
        raise Unavailable


class Freshness:
    standing: Standing
    _moment: Moment

    def __init__(
        self, call: Call, needs: Needs, patience: Patience, source: Source, keeper: Keeper, arrived: float
    ) -> None:
        self.keeper = keeper
        self._needs, self._patience, self._source = needs, patience, source
        self._arrived = arrived
        self._spanned_since = float("inf") if call.earlier is None else self._arrived
        self._hold: Hold | None = None
        self._waits = self._tries = 0
        self._member = call.member
        self._caught_up: frozenset[Hashable] = frozenset()

    def take_standing(self) -> bool:
        """Take the keeper's mirror, unless it lacks what is needed or is known to be behind."""
        standing = self.keeper.holding(self._needs)
        if standing is None or (standing.behind and not self._is_spanned(standing)):
            return False
        self.standing, self._moment, self._caught_up = standing, standing.moment, standing.members
        return True

    def await_refresh(self, may_wait: bool) -> Steps[None]:
        keeper, patience = self.keeper, self._patience
        require_waiting(keeper, self._needs, patience, may_wait)
        since = 0.0
        if self._waits or keeper.schedule.is_busy:
            # Under constant writes no bookmark will do.
            if self._spanned_since == float("inf"):
                hold = self._hold = yield Offload(partial(Hold, self._source, keeper.database))
                self._spanned_since = hold.since
            since = self._spanned_since
        self._waits += 1
        yield from patience.wait(keeper.refresh(self._needs, True, since), patience.for_waiting())

    def after_probe(self, read: Read, may_move: bool) -> Steps[None]:
        """With the feed, and if `may_move`, this may take a newer standing."""
        standing = self._in_its_database(read)
        if self._is_at(read) or self._is_spanned(standing):
            pass
        elif standing.cursor is None:
            yield from self._compare_bookmarks(read)
        elif standing.checked <= self._arrived:
            latest = yield from self._follow(read)
            if latest.indexed is not standing.indexed:
                if not may_move or not latest.indexed.mirror.needs.covers(self._needs):
                    raise Behind(self.keeper.database)
                self.standing, self._moment = latest, latest.moment
        if self._may_lag(member := self._member or read.member):
            yield from self._catch_up(member)

    def after_attempt(
        self, read: Read, ends: Callable[[], Collection[int]], same_answers: Callable[[Indexed], bool] | None
    ) -> Steps[None]:
        """`same_answers` is given where the answers are all yes or no, and so name no node but the `ends`."""
        standing = self._in_its_database(read)
        if self._is_at(read):
            return
        if self._may_lag(read.member):
            yield from self._catch_up(read.member)
            raise Behind(self.keeper.database)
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
                raise Behind(self.keeper.database)
            outdated = not was_fresh and any(moment.mattered for moment in moments)
            if outdated and not (same_answers and (yield Offload(partial(same_answers, latest.indexed)))):
                raise Behind(self.keeper.database)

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
        if read.database is not None and read.database != self.keeper.database:
            raise Behind(read.database)
        return self.standing

    def _is_at(self, read: Read) -> bool:
        standing = self.standing
        if not standing.is_at(read.bookmark):
            return False
        standing.checked = max(standing.checked, self._arrived + 1e-9)
        if self._may_lag(read.member):
            self._note_caught_up(read.member)
        return True

    def _may_lag(self, member: Hashable) -> bool:
        """Whether a server may have an older state than the mirror. A cluster has no feed."""
        return member is not None and member not in self._caught_up and self.standing.cursor is None

    def _catch_up(self, member: Hashable) -> Steps[None]:
        bookmark, seconds = self.standing.indexed.mirror.bookmark, self._patience.for_a_probe()
        if not (yield Offload(partial(self._source.catch_up, member, self.keeper.database, bookmark, seconds))):
            raise Unavailable("the cluster's member may be behind the mirror")
        self._note_caught_up(member)

    def _note_caught_up(self, member: Hashable) -> None:
        self._caught_up |= {member}
        self.standing.members |= {member}

    def _is_spanned(self, standing: Standing) -> bool:
        return standing.whole and standing.checked > self._spanned_since

    def _compare_bookmarks(self, read: Read) -> Steps[None]:
        """The read has no bookmark yet, or spells it otherwise: a session's also names other databases that it used."""
        position = yield Offload(partial(self._source.position, self.keeper.database))
        if not self._is_at(position):
            self.standing.behind = True
            raise Behind(self.keeper.database)
        if not self._may_lag(read.member):
            self.standing.also_at(read.bookmark)

    def _follow(self, read: Read) -> Steps[Standing]:
        follow = partial(self.keeper.follow, monotonic(), read.bookmark, self._patience.for_a_probe())
        try:
            latest: Standing | None = yield Offload(follow)
        except TimeoutError:
            raise Unavailable("the mirror is busy with a large batch of changes") from None
        if latest is None:
            raise Behind(self.keeper.database)
        return latest
