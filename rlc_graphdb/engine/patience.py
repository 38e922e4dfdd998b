"""How long our part may hold a statement up."""

from __future__ import annotations

from concurrent.futures import Future
from time import monotonic
from typing import Any

from rlc_graphdb.engine.requests import Call, Steps, Wait

# A probe may go through rows at which the original would have stopped. And a change of schema that waits for the
# user's transaction blocks our own connection, in a deadlock that Neo4j cannot see.
_READ_SECONDS = 3.0
_NEEDED_READ_SECONDS = 30.0
_ANSWER_SECONDS = 20.0
_LEAST_SECONDS = 0.002


class Patience:
    """The statement itself still gets its whole timeout. Our part takes at most half of that besides."""

    def __init__(self, timeout: float | None, max_wait: float, always: bool, holds_locks: bool = False) -> None:
        self.always = self.needed = always
        """`needed` tells whether the statement may well not finish without the index."""
        self.for_an_answer = _ANSWER_SECONDS
        self.idle = 0.0
        """The seconds of waiting for what a later call need not wait for, and for the statement itself."""
        self._holds_locks, self._max_wait = holds_locks, max_wait
        now = monotonic()
        self._end = now + timeout / 2 if timeout else float("inf")
        self._end_of_waiting = now + max_wait

    def heed(self, call: Call, server_timeout: float) -> None:
        """An open transaction that names no timeout has the server's."""
        self._end = monotonic() + (server_timeout - call.age) / 2

    def wait(self, future: Future[Any], seconds: float) -> Steps[None]:
        began = monotonic()
        yield Wait(future, max(0.0, seconds))
        self.idle += monotonic() - began

    def busy_since(self, began: float) -> float:
        return max(0.0, monotonic() - began - self.idle)

    def for_waiting(self) -> float:
        return min(self._end, self._end_of_waiting) - monotonic()

    def for_a_probe(self) -> float:
        return self._seconds(self.needed)

    def for_a_check(self) -> float:
        """A server that has just started takes seconds to plan."""
        return self._seconds(self.needed or not self._holds_locks)

    def for_a_race(self, most: float) -> float:
        """Half is kept for the winner."""
        return min(most, self.for_a_check() / 2)

    def for_a_rehearsal(self, limit: float, may_wait: bool) -> Patience:
        patience = Patience(None, self._max_wait * may_wait, False)
        patience.needed, patience.for_an_answer = may_wait, limit
        return patience

    def _seconds(self, long: bool) -> float:
        return max(_LEAST_SECONDS, min(self._end - monotonic(), _NEEDED_READ_SECONDS if long else _READ_SECONDS))
