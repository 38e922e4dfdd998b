"""The timeout that the server gives a transaction that names none. Our part must leave room within that too."""

from __future__ import annotations

from math import inf
from time import monotonic

from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.requests import Start, Steps
from rlc_graphdb.server.reads import ReadTimeout

# It can be changed while the server runs.
_LASTS_SECONDS = 60
_WAIT_IF_UNKNOWN_SECONDS = 1.0


class ServerTimeout:
    """Where our account may not read the setting, it is taken to be off, as it is by default."""

    def __init__(self) -> None:
        self._seconds: float | None = None
        self._read_at = -inf

    def apply(self, budget: StatementBudget, may_use_pool: bool) -> Steps[None]:
        """Only the first statement in an open transaction waits for it, since a timeout there would end other work."""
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
