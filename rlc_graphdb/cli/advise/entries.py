"""What the readers find in a file."""

from __future__ import annotations

from typing import NamedTuple, TypeAlias


class Found(NamedTuple):
    """This is one statement of a program, one entry of a log, or one row that sums several calls up."""

    text: str
    file: str
    line: int
    milliseconds: float | None = None
    """A log gives this time for all of the calls together."""
    parameters: object = None
    """They are as the log has them."""
    calls: int = 1
    """It is 0 where a log tells that a call has started. One that hangs has no other entry."""
    overhead: float = 0
    """So many of the milliseconds went to planning and to waiting for locks, which no index saves."""
    slowest: float = 0
    """Where there are several calls, one took this many milliseconds."""
    doubt: str = ""
    """This says why the text may not be what Neo4j gets, so that it must not be run."""


class Unread(NamedTuple):
    """This is an entry of a log that could not be read."""

    line: int
    cause: str
    """It quotes nothing of the entry."""


Entry: TypeAlias = Found | Unread
