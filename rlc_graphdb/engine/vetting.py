"""Has Neo4j check each kind of statement and of rewrite once, before a rewrite is first sent.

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
from rlc_graphdb.sync.source import Explained, Source
from rlc_rewriter.plan import Choice, Plan, blank_answers

FAILS_ITS_CHECK = "the rewritten statement fails its check"
_MOST_VERDICTS = 4096

_log = logging.getLogger(__name__)


class Vetting:
    def __init__(self, source: Source) -> None:
        self._source = source
        self._explained: dict[Hashable, Explained] = {}
        self._passed: set[Hashable] = set()

    def original(self, plan: Plan, call: Call, database: str, seconds: float) -> Steps[Explained]:
        try:
            return (yield from self._explain(plan, (), call, database, seconds))
        except ClientError as error:
            raise Declined(f"Neo4j did not pass the statement: {describe(error)}") from None

    def require(self, plan: Plan, choice: Choice, call: Call, database: str, seconds: float) -> Steps[None]:
        key = _key(plan, choice, call, database)
        if key in self._passed:
            return
        original = yield from self.original(plan, call, database, seconds)
        try:
            if (yield from self._explain(plan, choice, call, database, seconds)).columns == original.columns:
                self._passed.add(key)
                return
            fault = "other columns"
        except ClientError as error:
            fault = describe(error)
        _log.info("A rewritten statement failed its check: %s", fault)
        raise Declined(f"{FAILS_ITS_CHECK}: {fault}")

    def _explain(self, plan: Plan, choice: Choice, call: Call, database: str, seconds: float) -> Steps[Explained]:
        key = _key(plan, choice, call, database)
        explained = self._explained.get(key)
        if explained is None:
            parameters = {name: call.parameters[name] for name in plan.parameters} | blank_answers(choice)
            ask = partial(self._source.explain, database, plan.explained(choice), parameters, seconds)
            explained = yield Offload(ask)
            if len(self._explained) >= _MOST_VERDICTS:
                self._explained.clear()
                self._passed.clear()
            self._explained[key] = explained
        return explained


def _key(plan: Plan, choice: Choice, call: Call, database: str) -> Hashable:
    """A parameter's type can make a statement invalid."""
    return plan.signature(choice), database, *map(type, map(call.parameters.__getitem__, plan.parameters))
