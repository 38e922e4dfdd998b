"""A statement has one budget: its deadline, its cancellation, and its share of `memory_budget`.

The timeout covers the whole call. Our part gets half of it, so that Neo4j has the other half if we give up.
"""

from __future__ import annotations

from concurrent.futures import Future
from math import inf
from time import monotonic
from typing import Any

from rlc_graphdb.budget import Share
from rlc_graphdb.engine.calls import Call
from rlc_graphdb.engine.requests import Start, Steps, Wait
from rlc_graphdb.server.reads import ReadTimeout
from rlc_graphdb.threads import Job

_MOST_SECONDS = 30.0
_PART = 0.5
# A statement that Neo4j alone does not finish gains nothing by our giving up. The rest is for its rewritten form.
_PART_IF_NEEDED = 0.9
# A probe may go through rows at which the original would have stopped. And a change of schema that waits for the
# user's transaction blocks our own connection, in a deadlock that Neo4j cannot see.
_READ_SECONDS = 3.0
_LEAST_SECONDS = 0.002
# The server's timeout can be changed while it runs.
_LASTS_SECONDS = 60
_WAIT_IF_UNKNOWN_SECONDS = 1.0


class StatementBudget(Job):
    """The engine's steps and tasks all run under this budget, so it covers every kernel and every array."""

    def __init__(self, call: Call, memory: Share, max_wait: float = 0.0) -> None:
        self.began = call.began
        self.spanned_since = inf if call.earlier is None else self.began
        """The statement's transaction has been open at least since this time."""
        self.idle = 0.0
        """The call has waited this many seconds for things that a later call need not wait for."""
        self.is_patient = False
        """Whether a read of ours may take long, since the index is wanted even so."""
        self.call, self._memory, self._part, self._end_of_waiting = call, memory, _PART, self.began + max_wait
        super().__init__(inf, memory)
        self._update_deadline()

    def _update_deadline(self) -> None:
        """Heed the call's timeouts as they are now. Waiting counts against those, but not against our own limit."""
        self.deadline = self.began + min(self._part * self.call.time_limit, _MOST_SECONDS + self.idle)

    def heed_server_timeout(self, seconds: float) -> None:
        if seconds != self.call.server_timeout:
            self.call.server_timeout = seconds
            self._update_deadline()

    def insist(self) -> None:
        """Take most of the timeout, since Neo4j alone is not expected to finish."""
        self._part, self.is_patient = _PART_IF_NEEDED, True
        self._update_deadline()

    def keep_half(self) -> None:
        """Go back to half of the timeout, since Neo4j's run is ended before we know that we can answer."""
        self._part = _PART
        self._update_deadline()

    def limit_waiting(self, seconds: float) -> None:
        """Wait for the mirror for no longer than this in all."""
        self._end_of_waiting = min(self._end_of_waiting, self.began + seconds)

    def wait(self, future: Future[Any], seconds: float) -> Steps[None]:
        began = monotonic()
        yield Wait(future, max(0.0, seconds))
        self.idle += monotonic() - began
        self._update_deadline()

    def close(self) -> None:
        super().close()
        self._memory.close()

    @property
    def bytes_left(self) -> int:
        return self._memory.limit - self.held

    @property
    def seconds_left(self) -> float:
        return max(_LEAST_SECONDS, self.deadline - monotonic())

    @property
    def wait_seconds(self) -> float:
        """A refresh of the mirror may be awaited for this long. Half of our time is kept for a slice."""
        return min(self.began + self._part * self.call.time_limit / 2, self._end_of_waiting) - monotonic()

    @property
    def probe_seconds(self) -> float:
        return self.seconds_left if self.is_patient else min(self.seconds_left, _READ_SECONDS)

    @property
    def explain_seconds(self) -> float:
        """An `EXPLAIN` may take this long, since a server that has just started takes seconds to plan."""
        return self.probe_seconds if self.call.earlier else self.seconds_left


class ServerTimeout:
    """This is the timeout that the server gives a transaction that names none. Our part must leave room within it.

    Where our account may not read the setting, it is taken to be off, as it is by default.
    """

    def __init__(self) -> None:
        self._seconds: float | None = None
        self._read_at = -inf

    def apply(self, budget: StatementBudget, may_use_pool: bool) -> Steps[None]:
        """Give the budget the timeout. Only the first call in an open transaction waits for it to be read.

        A timeout in such a transaction would end the user's other work too.
        """
        is_in_transaction = budget.call.earlier is not None
        if may_use_pool and monotonic() > self._read_at + _LASTS_SECONDS:
            is_first, self._read_at = self._read_at == -inf, monotonic()
            if is_first and is_in_transaction:
                yield from self._read(budget)
            else:
                yield Start(self._read(budget))
        if self._seconds is not None:
            budget.heed_server_timeout(self._seconds)
        elif is_in_transaction:
            # A search may be the statement's only chance, but a slice can take the place of a mirror that is awaited.
            budget.limit_waiting(_WAIT_IF_UNKNOWN_SECONDS)

    def _read(self, budget: StatementBudget) -> Steps[None]:
        self._seconds = yield from ReadTimeout()
        budget.heed_server_timeout(self._seconds or inf)
