"""Where a call gets the graph that answers it. A source never gives an answer that it cannot show to be current."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Mapping, Sequence
from dataclasses import dataclass, field, replace
from typing import Any, NamedTuple

from rlc_graphdb.budget import Budget
from rlc_graphdb.engine.access import Access
from rlc_graphdb.engine.answers import Answer, Rows
from rlc_graphdb.engine.answers.encoding import number_of
from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call, Declined
from rlc_graphdb.engine.explain import ExplainCheck
from rlc_graphdb.engine.parameters import read_by
from rlc_graphdb.engine.plans import Options, Prepared
from rlc_graphdb.engine.probes import Prober
from rlc_graphdb.engine.requests import Probe, Steps
from rlc_graphdb.engine.timings import Timings
from rlc_graphdb.mirror.databases import Database, Databases
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.server.reads import Read, ReadValue
from rlc_graphdb.settings import Settings
from rlc_native.budget import OutOfTime
from rlc_rewriter.plan import Lookup
from rlc_rewriter.questions import Paths, Question, TargetUnion

SLOW_PROBE = "finding the pattern's ends takes too long; pin them by an indexed property"


@dataclass(frozen=True, slots=True)
class Shared:
    """What the calls of one engine share."""

    settings: Settings
    memory: Budget
    databases: Databases
    access: Access
    checks: ExplainCheck


@dataclass(slots=True)
class CallContext:
    """What is known of one call. `call` changes when a transaction is opened for it."""

    shared: Shared
    prepared: Prepared
    timings: Timings
    database: Database
    call: Call
    budget: StatementBudget
    may_use_pool: bool = True
    """Whether our own connection works, and cannot be blocked by the call's transaction."""
    refusal: str | None = None
    """Why what our own connection sees must not stand for what the call would."""
    may_see_deleted_nodes: bool = False
    """Whether its transaction may have deleted a node that relationships still lead to."""
    is_size_assumed: bool = False
    """Whether its search is only taken to be large, since the last few were."""
    options: Options = field(init=False)
    prober: Prober = field(default_factory=Prober)

    def probe(self, text: str, answers: Mapping[str, Any], on_pool: bool) -> Steps[Read]:
        if early := self.prober.early.pop(text, None):
            return early
        if on_pool:
            parameters = read_by(text, self.call.parameters, answers)
            return (yield from ReadValue(self.call.database, text, parameters, self.budget.probe_seconds))
        try:
            return (yield from self.read(text, answers, self.budget.probe_seconds))
        except OutOfTime:
            raise Declined(SLOW_PROBE) from None

    def read(self, text: str, ours: Mapping[str, Any], seconds: float) -> Steps[Read]:
        """In the user's session, with our parameters beside theirs."""
        if is_fatal := self.call.is_in_users_transaction:
            yield from self.shared.checks.require_valid(text, ours, self)
        read: Read = yield Probe(text, read_by(text, self.call.parameters, ours), seconds, is_fatal)
        return read

    @property
    def may_probe_on_pool(self) -> bool:
        """There an error cannot end the user's work, and a timeout can be set."""
        return self.call.is_in_users_transaction and not self.refusal and self.shared.access.sees_as_we_do(self.call)


class Retry(Exception):
    """The answers must be made again. `database` is given where the statement turns out to run in another."""

    def __init__(self, database: str | None = None) -> None:
        self.database = database


class Asked(NamedTuple):
    lookup: Lookup
    rows: Rows
    answer: dict[str, Any]


class GraphSource(ABC):
    """For one call. It raises `Declined` where it cannot serve, and `Retry` where a check fails."""

    name: str
    """As the user is told."""
    needs_transaction = False
    age = 0.0
    """The seconds since its graph was last known to be current."""

    def __init__(self, context: CallContext) -> None:
        self.context = context

    @abstractmethod
    def admit(self) -> Steps[None]:
        """Before the cost rule is asked. It sends nothing to the user's session."""

    def acquire(self) -> Steps[None]:
        """At the start of each round."""
        yield from ()

    def guess(self, lookup: Lookup, text: str) -> Steps[Rows | None]:
        """Ends that stand in for those of the probe `text`. They may be wrong."""
        yield from ()
        return None

    @abstractmethod
    def probe(self, lookup: Lookup, text: str, answers: dict[str, Any]) -> Steps[Rows]: ...

    @abstractmethod
    def answer(self, lookup: Lookup, question: Question, rows: Rows) -> Steps[dict[str, Any]]: ...

    def answer_on(self, graph: IndexedMirror, lookup: Lookup, question: Question, rows: Rows) -> Steps[dict[str, Any]]:
        """Where the far end has a test, Neo4j first applies that to the nodes that the graph reaches."""
        if (test := lookup.end_test) and isinstance(question, Paths):
            ours = {}
            if test.parameter:
                reached = yield from Answer(TargetUnion(question.expression, counted=False), rows, graph)
                starts = [number_of(start, graph.mirror) for start in reached["starts"] if question.fails_on_loops]
                ours[test.parameter] = {"ids": reached["targets"] + starts}
            passed = yield from self.test_ends(self.context.prepared.plan.end_test(test), ours)
            question = replace(question, targets=passed)
        return (yield from Answer(question, rows, graph))

    def test_ends(self, text: str, ours: dict[str, Any]) -> Steps[list[int]]:
        return list((yield from self.context.probe(text, ours, self.context.may_probe_on_pool)).value)

    def confirm(self, read: Read, asked: Sequence[Asked]) -> Steps[None]:
        """Of an attempt. Return only if its rows may be shown."""
        yield from ()
