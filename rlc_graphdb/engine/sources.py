"""A source gives a call the graph that answers it. It never gives an answer that it cannot show to be current."""

from __future__ import annotations

from abc import ABC, abstractmethod
from collections.abc import Sequence
from dataclasses import replace
from typing import Any, NamedTuple

from rlc_graphdb.engine.answers import Answer, Arguments, Rows
from rlc_graphdb.engine.answers.encoding import number_of
from rlc_graphdb.engine.context import CallContext
from rlc_graphdb.engine.requests import Steps
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.server.reads import Read
from rlc_rewriter.plan import Lookup
from rlc_rewriter.questions import Grouping, Question, Reach, TableQuestion


class Retry(Exception):
    """The answers must be made again. `database` is given where the statement turns out to run in another."""

    def __init__(self, database: str | None = None) -> None:
        self.database = database


class Asked(NamedTuple):
    lookup: Lookup
    rows: Rows
    answer: dict[str, Any]


class GraphSource(ABC):
    """A source serves one call. It raises `Declined` where it cannot, and `Retry` where a check fails."""

    name: str
    """The user is told this name."""
    needs_transaction = False
    age = 0.0
    """Its graph was last known to be current this many seconds ago."""

    def __init__(self, context: CallContext) -> None:
        self.context = context

    @abstractmethod
    def admit(self) -> Steps[None]:
        """Raise unless it can serve now. Nothing is sent to the server meanwhile."""

    def acquire(self) -> Steps[None]:
        """Get the graph, at the start of each round."""
        yield from ()

    def guess(self, lookup: Lookup) -> Steps[Rows | None]:
        """Return ends that stand in for those of the probe. They may be wrong."""
        yield from ()
        return None

    @abstractmethod
    def probe(self, lookup: Lookup, text: str, answers: dict[str, Any]) -> Steps[Rows]: ...

    @abstractmethod
    def answer(self, lookup: Lookup, question: Question, arguments: Arguments) -> Steps[dict[str, Any]]: ...

    def answer_on(
        self, graph: IndexedMirror, lookup: Lookup, question: Question, arguments: Arguments
    ) -> Steps[dict[str, Any]]:
        """Where the far end has a test, Neo4j first applies that to the nodes that the graph reaches."""
        if (test := lookup.end_test) and isinstance(question, TableQuestion):
            ours = {}
            if test.parameter:
                reached = yield from Answer(Reach(question.expression, Grouping.UNION), arguments, graph)
                starts = [number_of(start, graph.mirror) for start in reached["starts"] if question.fails_on_loops]
                ours[test.parameter] = {"ids": reached["targets"] + starts}
            passed = yield from self.test_ends(self.context.prepared.plan.end_test(test), ours)
            arguments = replace(arguments, targets=passed)
        return (yield from Answer(question, arguments, graph))

    def test_ends(self, text: str, ours: dict[str, Any]) -> Steps[list[int]]:
        return list((yield from self.context.probe(text, ours, self.context.may_probe_on_pool)).value)

    def confirm(self, read: Read, asked: Sequence[Asked]) -> Steps[None]:
        """Return only if the rows of the speculative run may be shown."""
        yield from ()
