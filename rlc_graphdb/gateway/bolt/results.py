"""A client's statements, from their `RUN` to their last summary."""

from __future__ import annotations

import re
from collections import deque
from collections.abc import Collection
from dataclasses import dataclass
from typing import Any

from rlc_graphdb.engine.calls import Decision
from rlc_graphdb.gateway.bolt.messages import SUCCESS, encode, metadata_of


@dataclass(slots=True)
class ReadAhead:
    """Rows that we have fetched while Neo4j was being hedged, and that the client has yet to ask for."""

    records: deque[bytes]
    last: tuple[int, bytes] | None
    """The summary or failure that ended the result, if that has come."""


@dataclass(slots=True, eq=False)
class Result:
    text: str
    reason: str
    decision: Decision | None = None
    """None for a statement that is relayed untouched."""
    seconds: float = 0.0
    opened: bytes = b""
    """The `SUCCESS` of its `RUN`."""
    keeps_bookmark: bool = True
    begun: dict[str, Any] | None = None
    """The summary of a `BEGIN` of ours, where we are to commit after its last row."""
    committed: bytes | None = None
    """The summary of that commit, where it has been made already."""
    ahead: ReadAhead | None = None

    @property
    def route(self) -> str:
        return self.decision.route if self.decision else "database"

    def last_summary(self, framed: bytes, committed: bytes | None = None) -> bytes:
        """Make it tell of the client's statement, and of its route."""
        assert self.decision
        summary = metadata_of(framed) | (metadata_of(committed) if committed else {})
        self.decision.note_summary(summary, self.text)
        if not self.keeps_bookmark:
            summary.pop("bookmark", None)
        return encode(SUCCESS, summary | {"rlc": self.decision.report()})

    def note_failure(self, framed: bytes) -> None:
        if self.decision:
            self.decision.note_end(
                self.seconds, bool(re.search(b"TimedOut|OutOfMemory|MemoryLimit|Terminated", framed))
            )


class OpenResults:
    """A transaction may have several. A `PULL` or `DISCARD` names one by its `qid`, or means the last."""

    _MOST = 1000

    def __init__(self) -> None:
        self._open: list[Result] = []
        self._last: Result | None = None

    def __bool__(self) -> bool:
        return bool(self._open)

    def add(self, result: Result) -> None:
        self._last = result
        self._open.append(result)
        del self._open[: -self._MOST]

    def named_in(self, framed: bytes) -> Result | None:
        qid = metadata_of(framed).get("qid", -1) if b"qid" in framed else -1
        if qid == -1:
            return self._last
        return next((each for each in self._open if each.opened and metadata_of(each.opened).get("qid") == qid), None)

    def remove(self, result: Result) -> None:
        if result in self._open:
            self._open.remove(result)

    def clear(self, awaited: Collection[Result | None] = ()) -> None:
        """A result that is not `awaited` gets no further summary, so it ends here."""
        for result in self._open:
            if result.decision and result not in awaited:
                result.decision.note_end(result.seconds, is_cut_off=False)
        self._open.clear()
        self._last = None

    def abandon(self) -> None:
        """The client has gone, which counts as giving its statements up."""
        for result in self._open:
            if result.decision:
                result.decision.note_end(result.seconds, is_cut_off=True)
