"""Has Neo4j check each kind of statement and of rewrite once, by `EXPLAIN`, before a rewrite is first sent.

A statement that Neo4j would refuse must fail in Neo4j's own words, and a rewrite that it would refuse must never end a
user's transaction. A check goes on in the background when a statement stops waiting for it, and its outcome is
remembered, good or bad. Neo4j keeps the plan, so the statement that follows is not planned again.
"""

from __future__ import annotations

from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import lru_cache
from time import monotonic

from neo4j.exceptions import AuthError, ClientError

from rlc_graphdb.engine.calls import Call, Declined, Unavailable
from rlc_graphdb.engine.deadline import Deadline
from rlc_graphdb.engine.requests import Background, Start, Steps
from rlc_graphdb.engine.timings import Backoff
from rlc_graphdb.server.errors import describe, is_timeout
from rlc_graphdb.server.reads import Explain, Explained
from rlc_rewriter.plan import Choice, Plan, blank_answers

_UNFINISHED = "Neo4j has yet to finish planning the statement or its rewrite"
_MOST_CHECKS = 4096


class FailedCheck(Declined):
    def __init__(self, fault: str) -> None:
        super().__init__(f"the rewritten statement fails its check: {fault}")


@dataclass(slots=True)
class _Check:
    passed: Explained | None = None
    outcome: Future[Explained] | None = None
    began: float = 0.0
    retry: Backoff = field(default_factory=Backoff)


class ExplainCheck:
    def __init__(self) -> None:
        self._check_of = lru_cache(_MOST_CHECKS)(lambda *key: _Check())

    def explained(self, plan: Plan, choice: Choice, call: Call, database: str, deadline: Deadline) -> Steps[Explained]:
        """With an empty choice, that is the statement as it came. Raises `Declined` if Neo4j refuses it."""
        # A parameter's type can make a statement invalid.
        types = map(type, map(call.parameters.__getitem__, plan.parameters))
        check = self._check_of(plan.signature(choice), database, *types)
        if check.passed:
            return check.passed
        error = check.outcome.exception() if check.outcome and check.outcome.done() else None
        if check.outcome is None or (error and (not _will_recur(error) or check.retry.is_due())):
            # Neo4j keeps a plan by the types of all parameters, unused ones too.
            parameters = {**call.parameters, **blank_answers(choice)}
            started: Background[Explained] = yield Start(Explain(database, plan.explained(choice), parameters))
            # No statement waits again for a check that has run out of time.
            check.began, check.outcome = float("-inf") if error and is_timeout(error) else started.began, started.ended
            if error:
                check.retry.lost()
        outcome = check.outcome
        if not outcome.done() and (seconds := check.began + deadline.explain_seconds - monotonic()) > 0:
            yield from deadline.wait(outcome, seconds)
        if not outcome.done():
            raise Unavailable(_UNFINISHED)
        if isinstance(error := outcome.exception(), ClientError) and not isinstance(error, AuthError):
            fault = describe(error)
            raise FailedCheck(fault) if choice else Declined(f"Neo4j did not pass the statement: {fault}")
        check.passed = outcome.result()
        return check.passed


def _will_recur(error: BaseException) -> bool:
    return is_timeout(error) or ".Statement." in describe(error)
