"""Holds what is known of one call, and alone says on which connection each statement of ours runs."""

from __future__ import annotations

from collections.abc import Callable, Hashable, Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field
from functools import lru_cache, partial
from typing import Any

from neo4j.exceptions import AuthError, Neo4jError

from rlc_graphdb.budget import MemoryBudget
from rlc_graphdb.engine.access import Access
from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call, Decision, Declined, Unavailable
from rlc_graphdb.engine.checks import FailedCheck, PlanCheck
from rlc_graphdb.engine.parameters import read_by
from rlc_graphdb.engine.plans import Options, Prepared
from rlc_graphdb.engine.requests import Check, Probe, Start, Steps, TakeOver
from rlc_graphdb.engine.shapes import Shape
from rlc_graphdb.mirror.databases import Database, Databases
from rlc_graphdb.server.open_transaction import OpenTransaction, ReadIn
from rlc_graphdb.server.reads import Explain, Explained, Read, ReadValue
from rlc_graphdb.settings import Settings
from rlc_native.budget import OutOfTime
from rlc_rewriter.fingerprint import signature
from rlc_rewriter.plan import Choice, blank_answers

SLOW_PROBE = "finding the pattern's ends takes too long; pin them by an indexed property"

_MOST_CHECKS = 2048
# Neo4j takes about ten milliseconds for these, and longer to count them where its paths are long.
_MANY_STEPS = 2**13
_BLANK: dict[str, object] = {}
_kind_of = lru_cache(256)(lambda text: hash(signature(text)))


@dataclass(frozen=True, slots=True)
class Shared:
    """All calls of one engine share these."""

    settings: Settings
    memory: MemoryBudget
    databases: Databases
    access: Access
    check_of: Callable[..., PlanCheck] = field(default_factory=lambda: lru_cache(_MOST_CHECKS)(lambda *_: PlanCheck()))


@dataclass(slots=True)
class CallContext:
    """The context reads from Neo4j for one call. Its `call` changes when a transaction is opened for it."""

    shared: Shared
    prepared: Prepared
    shape: Shape
    database: Database
    call: Call
    budget: StatementBudget
    may_use_pool: bool = True
    """Whether our own connection works, and cannot be blocked by the call's transaction."""
    refusal: str | None = None
    """This says why what our own connection sees must not stand for what the call would."""
    may_see_deleted_nodes: bool = False
    """Whether its transaction may have deleted a node that relationships still lead to."""
    is_beside: bool = False
    """Whether Neo4j is running the statement in the user's session, so that we work on connections of our own."""
    may_lag: bool = False
    """Whether that session may be on a member of a cluster that is behind the leader, where our own reads go."""
    may_wait: bool = True
    """Whether the call may wait for Neo4j to plan a statement of ours."""
    may_guess: bool = True
    own: OpenTransaction | None = None
    """Beside Neo4j, a slice is read in this transaction. Its ids keep their meaning for as long as it is open."""
    options: Options = field(init=False)

    @property
    def sees_as_we_do(self) -> bool:
        return self.may_use_pool and not self.refusal and self.shared.access.sees_as_we_do(self.call)

    @property
    def may_probe_on_pool(self) -> bool:
        """Whether a probe may use our own connection, where it can have a timeout and cannot end the user's work."""
        return self.call.is_in_users_transaction and self.sees_as_we_do

    def take_over(self, decision: Decision | None = None) -> Steps[None]:
        """Return once the user's session is ours. `decision` is what will be sent there, if that is known yet."""
        if self.is_beside:
            yield TakeOver(decision)
            self.is_beside = False

    def probe(self, text: str, answers: Mapping[str, Any], on_pool: bool) -> Steps[Read]:
        """Run a short read, such as the one that finds a pattern's ends."""
        try:
            if not (on_pool or (self.is_beside and not self.own)):
                return (yield from self.read(text, answers, self.budget.probe_seconds))
        except OutOfTime:
            raise Declined(SLOW_PROBE) from None
        yield from self._require_valid(text, answers)
        parameters = read_by(text, self.call.parameters, answers)
        return (yield from ReadValue(self.call.database, text, parameters, self.budget.probe_seconds))

    def read(self, text: str, ours: Mapping[str, Any], seconds: float) -> Steps[Read]:
        """Run a read that must see what the statement will. It gets those of the parameters that it names."""
        yield from self._require_valid(text, ours)
        parameters = read_by(text, self.call.parameters, ours)
        if self.is_beside and self.own:
            return (yield from ReadIn(self.own, text, parameters))
        yield from self.take_over()
        read: Read = yield Probe(text, parameters, seconds, self.call.is_in_users_transaction)
        return read

    def has_few_steps(self) -> Steps[bool]:
        """Tell by a bounded count whether Neo4j alone is sure to finish soon. It covers one search, from our ends."""
        options = self.options
        if not options.is_one_search or options.starts_elsewhere:
            return False
        text = self.prepared.counting_probe(options.sites[0].rewrites[0].lookups[0], _MANY_STEPS)
        try:
            steps: int = (yield from self.probe(text, {}, self.sees_as_we_do)).value
        except AuthError:
            raise
        except (Neo4jError, Declined):
            return False
        return steps < _MANY_STEPS

    def explained(self, choice: Choice) -> Steps[Explained]:
        """Return Neo4j's plan for these rewrites, or with none for the original. Raise `Declined` if it is refused."""
        plan = self.prepared.plan
        check = self._check_for(plan.signature(choice))
        if check.passed:
            return check.passed
        if choice and plan.has_fragile_rewrites and not self.may_use_pool and self.call.is_in_users_transaction:
            raise Unavailable("the rewrite of a statement with shortestPath() must be checked on our own connection")
        try:
            # Neo4j keeps a plan by the types of all parameters, unused ones too.
            return (
                yield from self._run(check, plan.explained(choice), {**blank_answers(choice), **self.call.parameters})
            )
        except FailedCheck as failure:
            raise failure if choice else Declined(f"Neo4j did not pass the statement: {failure.fault}") from None

    def _require_valid(self, text: str, ours: Mapping[str, Any]) -> Steps[None]:
        if self.may_use_pool and not (check := self._check_for(_kind_of(text))).passed:
            parameters = read_by(text, self.call.parameters, dict.fromkeys(ours, _BLANK))
            yield from self._run(check, f"EXPLAIN {text}", parameters)

    def _check_for(self, statement: Hashable) -> PlanCheck:
        # A parameter's type can make a statement invalid.
        types = map(type, map(self.call.parameters.__getitem__, self.prepared.plan.parameters))
        return self.shared.check_of(statement, self.database.name or self.call.database, *types)

    def _run(self, check: PlanCheck, text: str, parameters: dict[str, Any]) -> Steps[Explained]:
        seconds = self.budget.explain_seconds if self.may_wait else 0.0
        return check.run(partial(self._start_check, text, parameters), self.budget, seconds)

    def _start_check(self, text: str, parameters: dict[str, Any]) -> Steps[Future[Explained]]:
        """Where our own connection cannot be used, the check runs in the user's session."""
        if self.may_use_pool:
            return (yield from Start(Explain(self.database.name, text, parameters)))
        yield from self.take_over()
        outcome = Future[Explained]()
        try:
            outcome.set_result((yield Check(text, parameters, self.call.is_in_users_transaction)))
        except Neo4jError as refusal:
            outcome.set_exception(refusal)
        return outcome
