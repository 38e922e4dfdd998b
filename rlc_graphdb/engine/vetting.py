"""Has Neo4j check each kind of rewrite once, before it is first sent.

A statement that Neo4j would refuse must fail in Neo4j's own words, and a rewrite that it would refuse must never end a
user's transaction.
"""

from __future__ import annotations

import logging
from collections.abc import Hashable
from functools import partial

from neo4j.exceptions import ClientError

from rlc_graphdb.engine.requests import Call, Declined, Offload, Steps
from rlc_graphdb.sync.errors import describe
from rlc_graphdb.sync.source import Source
from rlc_rewriter.plan import Choice, Plan, blank_answers

_MOST_VERDICTS = 4096

_log = logging.getLogger(__name__)


class Vetting:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._passed: set[Hashable] = set()

    def require(self, plan: Plan, choice: Choice, call: Call, database: str, seconds: float) -> Steps[None]:
        # A parameter's type can make a statement invalid.
        key = plan.signature(choice), database, *(type(call.parameters[name]) for name in plan.parameters)
        if key not in self._passed:
            yield Offload(partial(self._check, plan, choice, call, database, seconds))
            if len(self._passed) >= _MOST_VERDICTS:
                self._passed.clear()
            self._passed.add(key)

    def _check(self, plan: Plan, choice: Choice, call: Call, database: str, seconds: float) -> None:
        parameters = {name: call.parameters[name] for name in plan.parameters}
        try:
            columns = self._source.columns(database, plan.explained(()), parameters, seconds)
        except ClientError as error:
            raise Declined(f"Neo4j did not pass the statement: {describe(error)}") from None
        try:
            parameters |= blank_answers(choice)
            if self._source.columns(database, plan.explained(choice), parameters, seconds) == columns:
                return
            fault = "other columns"
        except ClientError as error:
            fault = describe(error)
        _log.info("A rewritten statement failed its check: %s", fault)
        raise Declined(f"the rewritten statement fails its check: {fault}")
