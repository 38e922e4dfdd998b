"""Has Neo4j check each kind of statement and of rewrite once, by `EXPLAIN`, before a rewrite is first sent.

A statement that Neo4j would refuse must fail in Neo4j's own words, and a rewrite that it would refuse must never end a
user's transaction. A check goes on in the background when a statement stops waiting for it, and its outcome is
remembered, good or bad. Neo4j keeps the plan, so the statement that follows is not planned again.

Where our own connection cannot be used, or a transaction has been opened for the call, the check runs in the user's
session.
"""

from __future__ import annotations

from collections.abc import Hashable, Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import lru_cache
from time import monotonic
from typing import TYPE_CHECKING, Any

from neo4j.exceptions import AuthError, ClientError, Neo4jError

from rlc_graphdb.engine.calls import Declined, Unavailable
from rlc_graphdb.engine.parameters import read_by
from rlc_graphdb.engine.requests import Check, Start, Steps
from rlc_graphdb.engine.timings import Backoff
from rlc_graphdb.server.errors import describe, is_timeout
from rlc_graphdb.server.reads import Explain, Explained
from rlc_rewriter.plan import Choice, blank_answers

if TYPE_CHECKING:
    from rlc_graphdb.engine.sources import CallContext

_UNFINISHED = "Neo4j has yet to finish planning the statement or its rewrite"
_MOST_CHECKS = 2048
_BLANK: dict[str, object] = {}


class FailedCheck(Declined):
    def __init__(self, fault: str) -> None:
        super().__init__(f"the rewritten statement fails its check: {fault}")
        self.fault = fault


@dataclass(slots=True)
class _Check:
    passed: Explained | None = None
    outcome: Future[Explained] | None = None
    began: float = 0.0
    retry: Backoff = field(default_factory=Backoff)


class ExplainCheck:
    def __init__(self) -> None:
        self._check_of = lru_cache(_MOST_CHECKS)(lambda *key: _Check())

    def explained(self, choice: Choice, context: CallContext) -> Steps[Explained]:
        """With an empty choice, that is the statement as it came. Raises `Declined` if Neo4j refuses it."""
        plan = context.prepared.plan
        check = self._check_for(plan.signature(choice), context)
        if check.passed:
            return check.passed
        if choice and plan.has_fragile_rewrites and not context.may_use_pool and context.call.is_in_users_transaction:
            raise Unavailable("the rewrite of a statement with shortestPath() must be checked on our own connection")
        try:
            return (yield from self._run(check, plan.explained(choice), blank_answers(choice), context))
        except FailedCheck as failure:
            raise failure if choice else Declined(f"Neo4j did not pass the statement: {failure.fault}") from None

    def require_valid(self, text: str, parameters: Mapping[str, Any], context: CallContext) -> Steps[None]:
        """For a read of ours that is to run in the user's transaction."""
        if context.may_use_pool and not (check := self._check_for(text, context)).passed:
            yield from self._run(check, f"EXPLAIN {text}", dict.fromkeys(parameters, _BLANK), context)

    def _check_for(self, statement: Hashable, context: CallContext) -> _Check:
        # A parameter's type can make a statement invalid.
        types = map(type, map(context.call.parameters.__getitem__, context.prepared.plan.parameters))
        return self._check_of(statement, context.database.name or context.call.database, *types)

    def _run(self, check: _Check, text: str, ours: Mapping[str, Any], context: CallContext) -> Steps[Explained]:
        call, budget = context.call, context.budget
        error = check.outcome.exception() if check.outcome and check.outcome.done() else None
        if check.outcome is None or (error and (not _will_recur(error) or check.retry.is_due())):
            # Neo4j keeps a plan by the types of all parameters, unused ones too.
            parameters, outcome = read_by(text, ours, call.parameters), Future[Explained]()
            # A trial may be holding our one connection, and opening another takes longer than the check.
            if context.may_use_pool and not (call.is_in_our_transaction and budget.is_patient):
                outcome = (yield Start(Explain(context.database.name, text, parameters))).ended
            else:
                try:
                    outcome.set_result((yield Check(text, parameters, call.is_in_users_transaction)))
                except Neo4jError as refusal:
                    outcome.set_exception(refusal)
            # No statement waits again for a check that has run out of time.
            check.began, check.outcome = float("-inf") if error and is_timeout(error) else monotonic(), outcome
            if error:
                check.retry.lost()
        outcome = check.outcome
        if not outcome.done() and (seconds := check.began + budget.explain_seconds - monotonic()) > 0:
            yield from budget.wait(outcome, seconds)
        if not outcome.done():
            raise Unavailable(_UNFINISHED)
        if isinstance(error := outcome.exception(), ClientError) and not isinstance(error, AuthError):
            raise FailedCheck(describe(error))
        check.passed = outcome.result()
        return check.passed


def _will_recur(error: BaseException) -> bool:
    return is_timeout(error) or ".Statement." in describe(error)
