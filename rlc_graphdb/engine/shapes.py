"""Remembers facts of the statements that share a fingerprint, so that most calls need no plan of ours."""

from __future__ import annotations

from collections.abc import Callable, Hashable
from dataclasses import dataclass, field

from rlc_graphdb.budget import Cache, MemoryBudget
from rlc_graphdb.engine.calls import Call
from rlc_graphdb.engine.policy import History, pause
from rlc_graphdb.engine.saved_histories import SavedHistories
from rlc_native.expression import longest_walk
from rlc_rewriter.filters import with_rounds_opened
from rlc_rewriter.fingerprint import fingerprint, id_of
from rlc_rewriter.pgql.comments import reveal_nested
from rlc_rewriter.plan import Plan, Uninterruptible
from rlc_rewriter.planner import WALKS_MARK

_DEEP = 12
_MOST_SHAPES = 2048
_MOST_HISTORIES = 32
_BYTES_PER_SHAPE = 4096


@dataclass(slots=True)
class Backoff:
    """Says when to try again what has failed: after more and more calls."""

    failures: int = 0
    _calls: int = 0

    def is_due(self) -> bool:
        """Count a call. The first failure may have been chance, so the next call is due at once."""
        self._calls += 1
        return self.failures < 2 or self._calls > pause(self.failures - 2)

    def note_failure(self) -> None:
        self.failures, self._calls = self.failures + 1, 0


@dataclass(slots=True)
class Shape:
    """A shape stands for statements that differ only in their literals, on which it depends only as a hint."""

    fingerprint: str
    fingerprint_id: str
    refusal: str | None
    """This says why no route of ours serves these statements."""
    read_only: bool
    can_be_stopped: bool
    is_explained: bool
    is_required: bool
    """Whether they mean something else without the index, as PGQL's walks do."""
    is_pair: bool
    is_short: bool
    is_deep: bool
    may_stall: bool
    """Whether their first rows may come at once and the last never, as when Neo4j lists paths to drop repeated ends."""
    streams: int = 0
    """For this many more calls, their result is expected to exceed one batch."""
    overflows: dict[tuple[int, int], Backoff] = field(default_factory=dict)
    """The last probes or answers of these rewrites, by site and position, were past their bounds."""
    _histories: Cache[Hashable, History] = field(default_factory=lambda: Cache(_MOST_HISTORIES))

    @classmethod
    def of(cls, masked: str, plan: Plan) -> Shape:
        best = [lookup for site in plan.sites for rewrite in site.rewrites[:1] for lookup in rewrite.lookups]
        are_pinned = all(len(each.seeks) == 2 and not any(seek.many for seek in each.seeks) for each in best)
        is_short = all(site.is_short for site in plan.sites)
        return cls(
            masked,
            id_of(masked),
            None if plan.sites else plan.reason,
            plan.read_only,
            can_be_stopped=is_short or plan.uninterruptible < Uninterruptible.OFTEN,
            is_explained=plan.mode == "EXPLAIN",
            is_required=any(site.is_required for site in plan.sites),
            is_pair=are_pinned and len(best) == len(plan.sites) and all(site.reworded for site in plan.sites),
            is_short=is_short,
            is_deep=any(longest_walk(with_rounds_opened(each.question.expression)) > _DEEP for each in best),
            may_stall=any(each.question.may_stall for each in best),
        )

    def history_for(self, call: Call, saved: SavedHistories) -> History:
        """Return the call's history. Calls share one if they can be hedged alike, and their lists have like lengths."""
        is_hedged = self.read_only and self.can_be_stopped and not call.earlier
        lengths = (
            len(value).bit_length() // 3 for value in call.parameters.values() if isinstance(value, list | tuple)
        )
        key = is_hedged, call.database, *lengths
        if not (history := self._histories.get(key)):
            history = self._histories.put(key, History(is_hedged, self.is_pair, not self.is_short, self.is_deep))
            saved.track(" ".join(map(str, (self.fingerprint_id, *key))), history)
        return history


class Shapes:
    def __init__(self, memory: MemoryBudget, plan_of: Callable[[str], Plan]) -> None:
        self._plan_of = plan_of
        self._by_text: Cache[str, Shape] = Cache(_MOST_SHAPES // 4, memory)
        self._by_fingerprint: Cache[str, Shape] = Cache(_MOST_SHAPES, memory)

    def known(self, text: str) -> Shape | None:
        """Return the shape of a Cypher statement that has come lately."""
        return self._by_text.get(text)

    def of(self, text: str, plan: Plan | None = None) -> Shape:
        """A translation of PGQL comes with its `plan`, and is kept apart from the same text in Cypher."""
        if not plan and (shape := self._by_text.get(text)):
            return shape
        # In a translation, the comments have a meaning.
        masked = (
            f"PGQL:{fingerprint(reveal_nested(text).replace(WALKS_MARK, ' WALKS '))}" if plan else fingerprint(text)
        )
        if not (shape := self._by_fingerprint.get(masked)):
            made = Shape.of(masked, plan or self._plan_of(text))
            shape = self._by_fingerprint.put(masked, made, _BYTES_PER_SHAPE + len(masked))
        return shape if plan else self._by_text.put(text, shape, len(text))
