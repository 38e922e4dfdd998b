"""How long our part may hold a statement up."""

from __future__ import annotations

from time import monotonic

from rlc_graphdb.engine.requests import Call
from rlc_graphdb.settings import Settings

# A probe may go through rows at which the original would have stopped. And a change of schema that waits for the
# user's transaction blocks our own connection, in a deadlock that Neo4j cannot see.
_READ_SECONDS = 3.0
_NEEDED_READ_SECONDS = 30.0
_LEAST_SECONDS = 0.002


class Patience:
    """The statement itself still gets its whole timeout. Our part takes at most half of that besides."""

    def __init__(self, call: Call, settings: Settings) -> None:
        self.always = settings.use_index == "always"
        self.needed = self.always
        """Whether the statement may well not finish without the index."""
        self._holds_locks = bool(call.earlier)
        now = monotonic()
        self._end = now + call.timeout / 2 if call.timeout else float("inf")
        self._end_of_waiting = min(self._end, now + settings.max_wait)

    def for_waiting(self) -> float:
        return self._end_of_waiting - monotonic()

    def for_a_probe(self) -> float:
        return self._seconds(self.needed)

    def for_a_check(self) -> float:
        """A server that has just started takes seconds to plan."""
        return self._seconds(self.needed or not self._holds_locks)

    def _seconds(self, long: bool) -> float:
        return max(_LEAST_SECONDS, min(self._end - monotonic(), _NEEDED_READ_SECONDS if long else _READ_SECONDS))
