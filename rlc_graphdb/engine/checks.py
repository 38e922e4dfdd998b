"""Has Neo4j check each kind of statement once, by `EXPLAIN`, before we first send it.

A statement that Neo4j would refuse must fail in Neo4j's own words, and one of ours that it would refuse must never end
a user's transaction. A check goes on in the background when a call stops waiting for it, and its outcome is
remembered, good or bad. Neo4j keeps the plan, so the statement that follows is not planned again.

The check runs in the user's session if we opened its transaction, or if we have no connection of our own.
"""

from __future__ import annotations

from collections.abc import Callable
from concurrent.futures import Future
from dataclasses import dataclass, field
from time import monotonic

from neo4j.exceptions import AuthError, ClientError

from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Declined, Unavailable
from rlc_graphdb.engine.requests import Steps
from rlc_graphdb.engine.shapes import Backoff
from rlc_graphdb.server.errors import describe, is_timeout
from rlc_graphdb.server.reads import Explained

_UNFINISHED = "Neo4j has yet to finish planning the statement or its rewrite"


class FailedCheck(Declined):
    def __init__(self, fault: str) -> None:
        super().__init__(f"the rewritten statement fails its check: {fault}")
        self.fault = fault


@dataclass(slots=True)
class PlanCheck:
    """All calls with one kind of statement share this check."""

    passed: Explained | None = None
    _outcome: Future[Explained] | None = None
    _began: float = 0.0
    _retry: Backoff = field(default_factory=Backoff)

    def run(
        self, start: Callable[[], Steps[Future[Explained]]], budget: StatementBudget, seconds: float
    ) -> Steps[Explained]:
        """Start it unless it is under way, and wait until it is this many seconds old."""
        error = self._outcome.exception() if self._outcome and self._outcome.done() else None
        if self._outcome is None or (error and (not _will_recur(error) or self._retry.is_due())):
            self._outcome = yield from start()
            # No statement waits again for a check that has run out of time.
            self._began = float("-inf") if error and is_timeout(error) else monotonic()
            if error:
                self._retry.note_failure()
        outcome = self._outcome
        if not outcome.done() and (left := self._began + seconds - monotonic()) > 0:
            yield from budget.wait(outcome, left)
        if not outcome.done():
            raise Unavailable(_UNFINISHED)
        if isinstance(error := outcome.exception(), ClientError) and not isinstance(error, AuthError):
            raise FailedCheck(describe(error))
        self.passed = outcome.result()
        return self.passed


def _will_recur(error: BaseException) -> bool:
    return is_timeout(error) or ".Statement." in describe(error)
