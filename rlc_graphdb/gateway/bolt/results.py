"""A client's statements, from their `RUN` to their last summary."""

from __future__ import annotations

import re
from asyncio import CancelledError
from collections import deque
from collections.abc import Collection
from dataclasses import dataclass, field
from time import monotonic
from typing import Any

from rlc_graphdb.driver_internals import server_error
from rlc_graphdb.engine.calls import Decision
from rlc_graphdb.engine.counters import Counters
from rlc_graphdb.engine.measurement import Measurement, measure_passing
from rlc_graphdb.gateway.bolt.messages import SUCCESS, code_of, encode, metadata_of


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
    """Neo4j has been busy with it for this long."""
    opened: bytes = b""
    """The `SUCCESS` of its `RUN`."""
    keeps_bookmark: bool = True
    begun: dict[str, Any] | None = None
    """The summary of a `BEGIN` of ours, where we are to commit after its last row."""
    committed: bytes | None = None
    """The summary of that commit, where it has been made already."""
    ahead: ReadAhead | None = None
    measurement: Measurement = field(init=False)

    def measure(self, counters: Counters) -> None:
        """Go on with the engine's measurement, or begin one for a statement that the engine has not seen."""
        begun = self.decision.measurement if self.decision else None
        self.measurement = begun or measure_passing(counters, self.text, self.reason, monotonic())

    def last_summary(self, framed: bytes, committed: bytes | None = None) -> bytes:
        """Make it tell of the client's statement, and of its route."""
        assert self.decision
        summary = metadata_of(framed) | (metadata_of(committed) if committed else {})
        self.decision.note_summary(summary, self.text)
        if not self.keeps_bookmark:
            summary.pop("bookmark", None)
        return encode(SUCCESS, summary | {"rlc": self.decision.report()})

    def note_failure(self, framed: bytes) -> None:
        code = code_of(framed)
        # A client's `RESET` is answered with this code.
        self.measurement.end(CancelledError() if code.endswith(".Terminated") else server_error(code, ""))
        if self.decision:
            self.decision.note_end(
                self.seconds, bool(re.search(b"TimedOut|OutOfMemory|MemoryLimit|Terminated", framed))
            )

    def end(self, is_cut_off: bool) -> None:
        """It will get no summary."""
        self.measurement.end(CancelledError() if is_cut_off else None)
        if self.decision:
            self.decision.note_end(self.seconds, is_cut_off)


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
            if result not in awaited:
                result.end(is_cut_off=False)
        self._open.clear()
        self._last = None

    def abandon(self) -> None:
        """The client has gone, which counts as giving its statements up."""
        for result in self._open:
            result.end(is_cut_off=True)
