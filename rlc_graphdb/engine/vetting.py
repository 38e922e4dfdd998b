"""Has Neo4j check each kind of statement and of rewrite once, before a rewrite is first sent.

A statement that Neo4j would refuse must fail in Neo4j's own words, and a rewrite that it would refuse must never end a
user's transaction. A check goes on in the background when a statement stops waiting for it, and its outcome is
remembered, good or bad. Neo4j keeps the plan, so the statement that follows is not planned again.
"""

from __future__ import annotations

import logging
from collections.abc import Hashable
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import partial
from time import monotonic

from neo4j.exceptions import AuthError, ClientError

from rlc_graphdb.engine.patience import Patience
from rlc_graphdb.engine.requests import Call, Declined, Steps, Unavailable
from rlc_graphdb.engine.timings import Backoff
from rlc_graphdb.sync.errors import describe, is_timeout
from rlc_graphdb.sync.source import Explained, Source
from rlc_graphdb.threads import in_background
from rlc_rewriter.plan import Choice, Plan, blank_answers

FAILS_ITS_CHECK = "the rewritten statement fails its check"
_UNFINISHED = "Neo4j has yet to finish planning the statement or its rewrite"
_MOST_VERDICTS = 4096
_SECONDS = 30

_log = logging.getLogger(__name__)


@dataclass(slots=True)
class _Check:
    outcome: Future[Explained]
    began: float
    retry: Backoff = field(default_factory=Backoff)


class Vetting:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._checks: dict[Hashable, _Check] = {}
        self._explained: dict[Hashable, Explained] = {}

    def original(self, plan: Plan, call: Call, database: str, patience: Patience) -> Steps[Explained]:
        try:
            return (yield from self._explain(plan, (), call, database, patience))
        except AuthError:
            raise
        except ClientError as error:
            raise Declined(f"Neo4j did not pass the statement: {describe(error)}") from None

    def require(
        self, plan: Plan, choice: Choice, call: Call, database: str, patience: Patience, columns: object
    ) -> Steps[None]:
        try:
            if (yield from self._explain(plan, choice, call, database, patience)).columns == columns:
                return
            fault = "other columns"
        except AuthError:
            raise
        except ClientError as error:
            fault = describe(error)
        _log.info("A rewritten statement failed its check: %s", fault)
        raise Declined(f"{FAILS_ITS_CHECK}: {fault}")

    def _explain(self, plan: Plan, choice: Choice, call: Call, database: str, patience: Patience) -> Steps[Explained]:
        # A parameter's type can make a statement invalid.
        key = plan.signature(choice), database, *map(type, map(call.parameters.__getitem__, plan.parameters))
        if (explained := self._explained.get(key)) is not None:
            return explained
        check = self._checks.get(key)
        error = check.outcome.exception() if check and check.outcome.done() else None
        if check is None or (error and (not _will_recur(error) or check.retry.is_due())):
            parameters = {name: call.parameters[name] for name in plan.parameters} | blank_answers(choice)
            ask = partial(self._source.explain, database, plan.explained(choice), parameters, _SECONDS)
            # No statement waits again for a check that has run out of time.
            began = float("-inf") if error and is_timeout(error) else monotonic()
            retry = check.retry if check else Backoff()
            if error:
                retry.lost()
            if len(self._checks) + len(self._explained) >= _MOST_VERDICTS:
                self._checks, self._explained = {}, {}
            check = self._checks[key] = _Check(in_background("rlc-check", ask), began, retry)
        if not check.outcome.done() and (seconds := check.began + patience.for_a_check() - monotonic()) > 0:
            yield from patience.wait(check.outcome, seconds)
        if not check.outcome.done():
            raise Unavailable(_UNFINISHED)
        explained = self._explained[key] = check.outcome.result()
        self._checks.pop(key, None)
        return explained


def _will_recur(error: BaseException) -> bool:
    return is_timeout(error) or ".Statement." in describe(error)
