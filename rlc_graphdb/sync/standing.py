"""One state of a mirror, with what is known of how current it is."""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from dataclasses import dataclass, field

from rlc_graphdb.sync.feed import Changes, Cursor
from rlc_graphdb.sync.hints import KeyMap
from rlc_graphdb.sync.indexed import Indexed

_MOST_BOOKMARKS = 16


@dataclass(slots=True, eq=False)
class Moment:
    """A link in the feed's history. Links lead forward, so that history lasts only while a statement holds on to it."""

    changes: Changes = field(default_factory=Changes)
    mattered: bool = False
    """Whether the changes that led here made a difference to the mirror."""
    next: Moment | None = None

    def up_to(self, end: Moment) -> list[Moment] | None:
        """The later moments, or None if an export lies between."""
        moments: list[Moment] = []
        moment = self
        while moment is not end:
            if moment.next is None:
                return None
            moment = moment.next
            moments.append(moment)
        return moments


@dataclass(slots=True, eq=False)
class Standing:
    indexed: Indexed
    checked: float
    """The mirror has every commit that had finished at this monotonic time."""
    cursor: Cursor | None = None
    """None without the feed."""
    moment: Moment = field(default_factory=Moment)
    bookmarks: tuple[str, ...] = ()
    """A read that ends at one of these has seen just what the mirror holds."""
    behind: bool = False
    """Whether a check is known to fail until the next refresh."""
    whole: bool = True
    """False if writes overtook the export, which then only serves those who accept stale answers."""
    members: frozenset[Hashable] = frozenset()
    """The servers that are known to have every commit that the mirror has."""
    keys: Mapping[tuple[str, str], KeyMap] = field(default_factory=dict)
    """By label and property, as they were when the mirror was confirmed."""

    def is_at(self, bookmark: str | None) -> bool:
        return bookmark in self.bookmarks

    def also_at(self, bookmark: str | None) -> None:
        if bookmark and bookmark not in self.bookmarks:
            self.bookmarks = (bookmark, *self.bookmarks[: _MOST_BOOKMARKS - 1])
