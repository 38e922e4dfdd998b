"""Reads the change feed, our plugin on the server."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, field
from typing import Any, NamedTuple

from neo4j.exceptions import CypherSyntaxError

from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.server.reads import ReadValue

_RELATIONSHIP_ADDED, _LABEL_ADDED, _NODE_REMOVED = 1, 3, 4
_FOUND = "SHOW USER DEFINED FUNCTIONS EXECUTABLE YIELD name WHERE name = 'rlc.feed.read' RETURN count(*) > 0"
_READ = "RETURN rlc.feed.read($epoch, $position, $most)"
_SECONDS = 10


class Cursor(NamedTuple):
    """A place in the feed. Each start of the database begins a new epoch."""

    epoch: str
    position: int


@dataclass(slots=True)
class Changes:
    """The outcome of a run of changes, by ids. Applying it to a state from the midst of the run does no harm."""

    edges: dict[tuple[int, str, int, int], bool] = field(default_factory=dict)
    """Whether each source, type, target and relationship that the run touched exists after it."""
    labels: dict[int, dict[str, bool]] = field(default_factory=dict)
    """The same for each node's labels, since the node was last deleted."""
    deleted: set[int] = field(default_factory=set)
    created: set[int] = field(default_factory=set)

    @classmethod
    def of(cls, values: Sequence[Any]) -> Changes:
        changes = cls()
        for kind, name, number, source, target in zip(*(values[at::5] for at in range(5)), strict=True):
            if kind <= _RELATIONSHIP_ADDED:
                changes.edges[source, name, target, number] = kind == _RELATIONSHIP_ADDED
            elif kind <= _LABEL_ADDED:
                changes.labels.setdefault(number, {})[name] = kind == _LABEL_ADDED
            elif kind == _NODE_REMOVED:
                changes.deleted.add(number)
                changes.labels[number] = {}
            else:
                changes.created.add(number)
        return changes


class Batch(NamedTuple):
    cursor: Cursor
    changes: Changes
    settled: bool
    """Whether no commit was under way. One that is may be in a bookmark already, and not yet in the feed."""


@dataclass
class FindFeed(Task[Cursor | None]):
    """Where the feed stands now, if the server has one that our account may read."""

    database: str

    def run(self, server: Server) -> Cursor | None:
        if not ReadValue(self.database, _FOUND, {}, _SECONDS).run(server).value:
            return None
        reply = ReadValue(self.database, _READ, {"epoch": "", "position": 0, "most": 0}, _SECONDS).run(server).value
        return Cursor(*reply[:2]) if reply else None


@dataclass
class ReadFeed(Task[Batch | None]):
    """None if the feed has a gap, has started again, holds more than `most` changes, or has been removed."""

    database: str
    since: Cursor
    most: int

    def run(self, server: Server) -> Batch | None:
        try:
            # A statement is waiting, so this has neither the options nor the summary of a `ReadValue`.
            with server.session(self.database, purpose="feed") as session:
                (reply,) = session.run(_READ, self.since._asdict(), most=self.most).value()
        except CypherSyntaxError:
            return None
        return None if reply is None or reply[3] is None else Batch(Cursor(*reply[:2]), Changes.of(reply[3]), reply[2])
