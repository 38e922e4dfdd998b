"""How long our part may hold a statement up. It still gets its whole timeout, and we get half of that besides.

An auto-commit statement that would not finish without us gains nothing by our giving up, so there we get the whole.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from time import monotonic
from typing import Any

from rlc_graphdb.engine.calls import Call
from rlc_graphdb.engine.requests import Steps, Wait

# A probe may go through rows at which the original would have stopped. And a change of schema that waits for the
# user's transaction blocks our own connection, in a deadlock that Neo4j cannot see.
_READ_SECONDS = 3.0
_NEEDED_READ_SECONDS = 30.0
_ANSWER_SECONDS = 20.0
_LEAST_SECONDS = 0.002
# The server's timeout may only be assumed, and a statement that needs a slice would not end within it either.
_SLICE_SECONDS = 1.0


class Deadline:
    def __init__(self, call: Call, max_wait: float, is_index_needed: bool) -> None:
        self.is_index_needed = is_index_needed
        """Whether the statement may well not finish without the index."""
        self.answer_seconds = _ANSWER_SECONDS
        self.began = monotonic()
        self.spanned_since = float("inf") if call.earlier is None else self.began
        """Since when the statement's transaction has been open, at the least."""
        self.checkpoint: Callable[[bool], object] = bool
        """Called between the pages of a slice, and with True once all is answered. It may raise `Declined`."""
        self.idle = 0.0
        """The seconds of waiting for what a later call need not wait for, and for the statement itself."""
        self._holds_locks, self._end_of_waiting = bool(call.earlier), self.began + max_wait
        self._least_for_a_slice = 0.0 if call.timeout else _SLICE_SECONDS
        self._whole_end = self.began + call.timeout if call.timeout and call.earlier is None else 0.0
        self._end = self.began + call.timeout / 2 if call.timeout else float("inf")

    def set_time_left(self, seconds: float) -> None:
        self._end = monotonic() + seconds / 2

    def wait(self, future: Future[Any], seconds: float) -> Steps[None]:
        began = monotonic()
        yield Wait(future, max(0.0, seconds))
        self.idle += monotonic() - began

    @property
    def wait_seconds(self) -> float:
        """For a refresh of the mirror."""
        return min(self._end, self._end_of_waiting) - monotonic()

    @property
    def probe_seconds(self) -> float:
        return self._seconds(self.is_index_needed)

    @property
    def search_seconds(self) -> float:
        """For reading a slice, or searching for paths."""
        return min(self.answer_seconds, max(self._left, self._least_for_a_slice))

    @property
    def explain_seconds(self) -> float:
        """A server that has just started takes seconds to plan."""
        return self._seconds(self.is_index_needed or not self._holds_locks)

    @property
    def _left(self) -> float:
        return max(self._end, self._whole_end if self.is_index_needed else 0.0) - monotonic()

    def _seconds(self, long: bool) -> float:
        return max(_LEAST_SECONDS, min(self._left, _NEEDED_READ_SECONDS if long else _READ_SECONDS))
