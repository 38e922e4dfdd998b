"""A slice is the part of the graph that one statement can touch, read in its own transaction just before it.

A slice needs no proof. It is read after the statement has arrived, it shows what its user may see and has written,
and no id is reused while that transaction is open. It is thrown away once it has answered.

A small slice takes two round trips. The first finds the pattern's ends, and reads the edges that they lead to. The
second runs the rewritten statement and commits. Finding the ends takes its own round trip in the user's transaction, or
if a filter reads an earlier variable. A test on the far end takes one if it could fail, or if the slice took several
reads.

The first read covers 65,536 nodes for one repeated step with no filter. For other patterns it covers a part of under
8,192 nodes, or else the nearest 512. Further reads follow until nothing that the pattern can reach is unread.

Neo4j's own search finds the nodes to read. While the pattern reaches at least a third of them, the next search goes
eight times as far, up to 65,536 nodes. Otherwise we read one level at a time, and further searches get about as long as
those round trips take. Between two ends, the side that has cost less goes on.

A slice that is read beside Neo4j's run has a transaction of ours. That stays open until the statement ends, or for ten
minutes while its rows stream.

Nothing that we send may end the user's own transaction. So there, an expression of parameters alone, such as
`date($since)`, is first tried on our own connection. After a write, or for another user, the clauses before the pattern
must not be able to fail. After a `DELETE` with no `DETACH` that may have met a node, a slice cannot read nodes' labels
or properties, and nothing is reworded.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from math import inf
from time import monotonic
from typing import Any

import numpy as np
from neo4j.exceptions import ClientError, Neo4jError

from rlc_graphdb.driver_internals import cannot_be_sent
from rlc_graphdb.engine.answers import Arguments, Rows
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.context import CallContext
from rlc_graphdb.engine.exploration import Exploration
from rlc_graphdb.engine.requests import Steps
from rlc_graphdb.engine.sources import GraphSource
from rlc_graphdb.engine.step_values import ValueStore
from rlc_graphdb.mirror.mirror import Mirror, distinct
from rlc_graphdb.server.columns import Edges, Ids, Prefixes, as_ids, common_prefix, concatenated
from rlc_graphdb.server.errors import is_timeout
from rlc_native.budget import OutOfMemory, OutOfTime
from rlc_native.expression import Step
from rlc_rewriter.emit.slices import ID_BITS, PAGE_NODES, TOO_HIGH, SliceStatements
from rlc_rewriter.filters import filters_in, reads_nodes
from rlc_rewriter.plan import Lookup
from rlc_rewriter.questions import Question

# A page takes about this much until its numbers are in arrays, which the budget counts by itself.
_BYTES_PER_EDGE = 100
_BYTES_PER_SLICE = 4096
# The driver holds the GIL while it decodes a reply, and takes up to 50 ms for this many edges and their ids.
_MOST_PAGE_EDGES = 250_000
_MOST_ATOMS = 32
_MOST_CASES = 64
# A first search that may stray from the walks is cut short here, and then only its nearest nodes are read.
_FIRST_SEARCH_NODES = 8192
_FEW_NODES = 512
_NODES_PER_SECOND = 50_000
_GROWTH = 8
_FAR = (1 << ID_BITS) - 1

_DELETED = "the transaction may have deleted a node without DETACH, and reading that node would end it"
_MAY_FAIL = "could raise an error that would end the transaction; keep to comparisons of properties"


class SliceSource(GraphSource):
    name = "slice"
    needs_transaction = True

    def __init__(self, context: CallContext) -> None:
        super().__init__(context)
        self._first_reads: dict[Lookup, list[Any]] = {}
        """These replies came together with their probes."""
        self._passed: list[int] | None = None
        """These nodes pass the far end's test, if the one read of the present slice has told that."""
        self._checks: set[str] = set()
        """These statements must succeed on our own connection before anything is read in the user's transaction."""

    def admit(self) -> Steps[None]:
        yield from ()
        context = self.context
        if not context.call.is_in_users_transaction:
            return
        for lookup in (lookup for site in context.options.sites for each in site.rewrites for lookup in each.lookups):
            if context.prepared.fallible_check(lookup, False) is None:
                raise Declined(f"a filter on the steps, or a value of one, {_MAY_FAIL}")
            check = context.prepared.fallible_check(lookup, not context.may_probe_on_pool)
            if check is None or (check and not context.may_use_pool):
                raise Declined(f"finding the pattern's ends, or a filter on its steps, {_MAY_FAIL}")
            has_nodes = reads_nodes(lookup.question.expression) or any(
                each.of_nodes for each in lookup.question.step_values
            )
            if context.may_see_deleted_nodes and (lookup.end_test or has_nodes):
                raise Declined(_DELETED)
            if check:
                self._checks.add(check)

    def acquire(self) -> Steps[None]:
        context = self.context
        while self._checks:
            try:
                yield from context.probe(self._checks.pop(), {}, on_pool=True)
            except ClientError:
                raise Declined("an expression over the statement's parameters raises an error") from None

    def probe(self, lookup: Lookup, text: str, answers: dict[str, Any]) -> Steps[Rows]:
        """Any ends will do: the slice is that of whichever nodes have those ids, and Neo4j searches from others."""
        context, (column, backward) = self.context, lookup.question.sides[0]
        statements = context.prepared.slice_statements(lookup, backward)
        if context.may_probe_on_pool or lookup.given:
            return list((yield from context.probe(text, answers, context.may_probe_on_pool)).value)
        reader, search = _Reader(context, statements, [], ""), _first_search(statements, lookup.question)
        reply = yield from reader.run(statements.search_after(text, column), search, answers)
        self._first_reads[lookup] = reply
        return list(reply[len(statements.atoms) + 2])

    def test_ends(self, text: str, ours: dict[str, Any]) -> Steps[list[int]]:
        return (yield from super().test_ends(text, ours)) if self._passed is None else self._passed

    def answer(self, lookup: Lookup, question: Question, arguments: Arguments) -> Steps[dict[str, Any]]:
        if not lookup.given:
            return (yield from self._answer_case(lookup, question, arguments, []))
        # Each row ends in the values of the variables that the filters read, and each such case has its own slice.
        cases: list[tuple[Any, Rows]] = []
        only_compares = not any(each.fallible for each in filters_in(question.expression))
        given: Any
        for *ends, given in arguments.rows:
            self.context.budget.check()
            # Nested values that are equal may still differ, as 2 and 2.0 do.
            if not only_compares and any(_depth_of(each.get("value")) > 1 for each in given):
                raise Declined("the filter on the steps computes with a variable that holds nested lists or maps")
            if not (case := next((case for case in cases if case[0] == given), None)):
                if len(cases) == _MOST_CASES or cannot_be_sent(given):
                    raise Declined("the filter on the steps reads a variable with too many values, or a relationship")
                cases.append(case := (given, []))
            case[1].append(ends)
        answers = []
        for values, alike in cases:
            answer = yield from self._answer_case(lookup, question, replace(arguments, rows=alike), values)
            answers.append({"given": values, "answer": answer})
        return {"cases": answers}

    def _answer_case(
        self, lookup: Lookup, question: Question, arguments: Arguments, given: list[Any]
    ) -> Steps[dict[str, Any]]:
        context, sides = self.context, []
        whole = [row for row in arguments.rows if all(row)]
        prefix = whole[0][0].rstrip("0123456789") if whole else ""
        for column, backward in question.sides:
            statements = context.prepared.slice_statements(lookup, backward)
            starts = distinct([as_ids([int(row[column].removeprefix(prefix)) for row in whole])])
            sides.append(_Side(Exploration(statements, starts), _first_search(statements, question)))
        side, first = sides[0], self._first_reads.pop(lookup, None)
        reader = _Reader(context, side.exploration.statements, given, prefix)
        if first:
            reader.take_search(side, first, 0.0)
        has_tested = side.exploration.statements.end_test and not side.frontier_size
        self._passed = first[-1] if first and has_tested else None
        # Either end's part has every walk between the two, so the one that has cost least goes on until one ends.
        while side.frontier_size:
            side = min(sides, key=lambda each: each.cost + each.frontier_size)
            yield from reader.read_on(side)
        graph = side.exploration.graph(reader.prefixes, question.needs_edge_ids)
        yield from reader.read_nodes(graph.mirror, [int(end.removeprefix(prefix)) for row in whole for end in row])
        arguments = replace(arguments, values=reader.values)
        return (yield from self.answer_on(graph, lookup, question.mapped(side.exploration.translated), arguments))


@dataclass(slots=True)
class _Side:
    """A side explores from one end. `search` says how far its next search may go. With none, a level comes next."""

    exploration: Exploration
    search: dict[str, int] | None
    cost: int = 0
    round_trip: float = inf
    """Its quickest level took these seconds, which is what a search can save of each."""
    spent: float = 0.0
    """The levels spent this on round trips. A search that has strayed is tried again once this has reached `due`."""
    due: float = 0.0

    @property
    def frontier_size(self) -> int:
        return max(map(len, self.exploration.wanted), default=0)


class _Reader:
    """Reads one slice, a page at a time, within the statement's budget."""

    def __init__(self, context: CallContext, statements: SliceStatements, given: list[Any], prefix: str) -> None:
        if len(statements.atoms) > _MOST_ATOMS:
            raise Declined("the pattern has too many steps for a slice")
        self.context, self._given, self._parameter = context, given, statements.parameter
        self.prefixes = Prefixes(prefix, "")
        self._atoms, self._page_nodes = statements.atoms, PAGE_NODES
        self._statements, texts = statements, dict[str, int]()
        self.values = {step: ValueStore(texts) for step in (*statements.edge_values, *statements.node_values)}

    def read_nodes(self, mirror: Mirror, ends: list[int]) -> Steps[None]:
        """Read the values of the slice's nodes, once it is known which those are."""
        if not (steps := self._statements.node_values):
            return
        ids = distinct([mirror.node_ids(np.arange(mirror.absent)), as_ids(ends)])
        for page in np.array_split(ids, len(ids) // PAGE_NODES + 1):
            found, *columns = yield from self.run(self._statements.nodes, {"from": page.tolist()}, {})
            for step, column in zip(steps, columns, strict=True):
                self.values[step].add(as_ids(found), column)

    def read_on(self, side: _Side) -> Steps[None]:
        """Read from the frontier, and from what Neo4j's search finds beyond it if that may save round trips."""
        exploration, began, statements = side.exploration, monotonic(), side.exploration.statements
        if side.search and (ahead := min(side.search["most_nodes"], self._page_nodes)) >= 4 * side.frontier_size:
            search = side.search | {"starts": distinct(exploration.wanted).tolist(), "most_nodes": ahead}
            reply = yield from self.run(statements.search, search, {})
            return self.take_search(side, reply, monotonic() - began)
        pages, done = [], 0
        while done < side.frontier_size:
            page = [ids[done : done + self._page_nodes] for ids in exploration.wanted]
            sample = [] if self.prefixes.relationship else distinct(page).tolist()
            values = {"from": [ids.tolist() for ids in page], "sample": sample}
            size = max(map(len, page))
            if found := self._take(page, (yield from self.run(statements.level, values, {}, size == 1))):
                pages.append(found)
                done += size
        side.cost += done + _FEW_NODES // _GROWTH
        exploration.add(exploration.wanted, [concatenated(each) for each in zip(*pages, strict=True)], is_guess=False)
        side.round_trip = min(side.round_trip, monotonic() - began)
        side.spent += side.round_trip
        side.search = _search_of(int(side.spent * _NODES_PER_SECOND)) if side.spent >= side.due else None

    def take_search(self, side: _Side, reply: list[Any], seconds: float) -> None:
        exploration, ids = side.exploration, as_ids(reply[len(self._atoms) + 1])
        nodes, count, size = [ids] * len(self._atoms), len(ids), exploration.size
        if found := self._take(nodes, reply):
            exploration.add(nodes, found, is_guess=True)
        side.cost += count + _FEW_NODES // _GROWTH
        if found and 3 * (exploration.size - size) > sum(count + len(each.ids) for each in found):
            side.search = _search_of(_GROWTH * count)
        else:
            # A level comes next, which unlike a search always gets on.
            side.search, side.due = None, side.spent + seconds

    def run(
        self, text: str, values: dict[str, Any], answers: dict[str, Any], is_last_try: bool = False
    ) -> Steps[list[Any]]:
        """Each atom gets an equal part of a reply, and of the memory that is left, so that no page can exceed that."""
        budget = self.context.budget
        budget.check()
        columns = (len(self._atoms) or 1) * (1 + len(self._statements.edge_values))
        room = (budget.bytes_left - _BYTES_PER_SLICE) // (_BYTES_PER_EDGE * columns)
        most = min(room, _GROWTH * _MOST_PAGE_EDGES if is_last_try else _MOST_PAGE_EDGES // (len(self._atoms) or 1))
        if most < 1:
            raise OutOfMemory
        values = values | {"most": most, "most_nodes": min(most, values.get("most_nodes", 0)), "given": self._given}
        ours = answers | {self._parameter: values}
        try:
            reply = list((yield from self.context.read(text, ours, budget.seconds_left)).value)
        except Neo4jError as error:
            raise OutOfTime if is_timeout(error) else error from None
        if is_last_try and None in reply[: len(self._atoms)]:
            raise OutOfMemory if most == room else Declined("a node has too many relationships for a slice")
        return reply

    def _take(self, page: list[Ids], reply: list[Any]) -> list[Edges] | None:
        """Return what was found for each atom, or None if that was too much for one page."""
        *columns, samples = reply[: len(page) + 1]
        if None in columns:
            self._page_nodes = max(1, max(map(len, page)) // _GROWTH)
            return None
        self._page_nodes = min(PAGE_NODES, self._page_nodes * 5 // 4 + 1)
        for near, element_id, step, step_id in samples:
            self.prefixes = Prefixes(common_prefix([(near, element_id)]), common_prefix([(step, step_id)]))
        for atom, column in zip(self._atoms, columns, strict=True):
            for at, value in enumerate(self._statements.edge_values if isinstance(atom, Step) else (), 2):
                self.values[value].add(as_ids(column[1]), column[at])
        return [_unpacked(*each) for each in zip(self._atoms, page, columns, strict=True)]


def _first_search(statements: SliceStatements, question: Question) -> dict[str, int]:
    """An exact search is never wasted, unless the part at the pattern's other end is smaller."""
    if statements.is_search_exact and len(question.sides) == 1:
        return _search_of(PAGE_NODES)
    return {"most_nodes": _FIRST_SEARCH_NODES, "kept": _FEW_NODES}


def _search_of(nodes: int) -> dict[str, int]:
    return dict.fromkeys(("most_nodes", "kept"), max(_FEW_NODES, nodes))


def _depth_of(value: object) -> int:
    if not isinstance(value, dict | list):
        return 0
    return 1 + max(map(_depth_of, value.values() if isinstance(value, dict) else value), default=0)


def _unpacked(atom: object, near: Ids, column: list[Any]) -> Edges:
    if not isinstance(atom, Step):
        return Edges(*[as_ids(column)] * 3)
    packed = as_ids(column[0])
    edges = Edges(as_ids(column[1]) if column[1] else np.zeros_like(packed), near[packed >> ID_BITS], packed & _FAR)
    if TOO_HIGH in edges.targets:
        raise Declined("a node's id is too high for a slice")
    # A relationship that is deleted as it is read can come with -1 for its far node.
    return edges.only(edges.targets != _FAR) if _FAR in edges.targets else edges
