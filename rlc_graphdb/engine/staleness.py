"""Which statements may be answered from a mirror that is some seconds old, under `max_staleness`.

An id may have been reused since. So only answers that name no node are given, for ends that are each pinned by a key
that one node had. The statement finds its node by that key, and looks the answer up by the id: both must agree.
"""

from __future__ import annotations

from collections.abc import Collection
from time import monotonic

from rlc_graphdb.engine.answers import Rows
from rlc_graphdb.engine.guesses import guess_rows
from rlc_graphdb.engine.prepared import Options
from rlc_graphdb.engine.requests import Call
from rlc_graphdb.sync.keeper import Keeper
from rlc_graphdb.sync.standing import Standing
from rlc_rewriter.plan import Lookup, best_choice
from rlc_rewriter.questions import Pair, TargetUnion

_MOST_BOOKMARKS = 4096


class Staleness:
    def __init__(self, seconds: float) -> None:
        self._seconds = seconds
        self._first_seen: dict[str, float] = {}

    def ends_for(self, call: Call, options: Options, keeper: Keeper) -> tuple[Standing, dict[Lookup, Rows]] | None:
        """The mirror that may answer unconfirmed, and the ends of each lookup. With the feed, none need be stale."""
        assert options.needs is not None
        lookups = [lookup for rewrite in best_choice(options.sites) for lookup in rewrite.lookups]
        standing = keeper.holding(options.needs)
        if (standing and standing.cursor) or not all(_is_by_key(lookup, call) for lookup in lookups):
            return None
        seeks = {(seek.label, seek.key) for lookup in lookups for seek in lookup.seeks}
        keeper.mirror_keys(seeks)
        demanded = self._latest(call.bookmarks, standing)
        age = monotonic() - standing.checked if standing and seeks <= standing.keys.keys() else float("inf")
        if age > self._seconds / 2 and not keeper.is_too_large(options.needs):
            keeper.note_use()
            keeper.refresh(options.needs, awaited=False)
        if standing is None or age > self._seconds or standing.checked < demanded:
            return None
        prefix, ends = standing.indexed.mirror.node_prefix, {}
        for lookup in lookups:
            rows = guess_rows(lookup, call.parameters, standing.keys.get, prefix)
            if rows is None or len(rows) != 1:
                return None
            ends[lookup] = rows
        return standing, ends

    def _latest(self, bookmarks: Collection[str], standing: Standing | None) -> float:
        """Bookmarks cannot be compared. But a check that began after we first saw one has covered it."""
        if len(self._first_seen) >= _MOST_BOOKMARKS:
            self._first_seen.clear()
        now = monotonic()
        unknown = (each for each in bookmarks if not (standing and standing.is_at(each)))
        return max((self._first_seen.setdefault(each, now) for each in unknown), default=0.0)


def _is_by_key(lookup: Lookup, call: Call) -> bool:
    question = lookup.question
    # A count for a start that has been replaced must blow the fuse, which would end an open transaction.
    is_count = isinstance(question, TargetUnion) and question.counted and call.earlier is None
    by_key = bool(lookup.seeks) and all(seek.binding and not seek.many for seek in lookup.seeks)
    return by_key and (is_count or isinstance(question, Pair))
