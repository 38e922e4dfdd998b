"""Slices: the part of the graph that one statement can touch, read in the user's own transaction just before it.

A slice needs no proof. It is read after the statement has arrived, it shows what its user may see and has written,
and no id is reused while that transaction is open. It is thrown away once it has answered.
"""

from __future__ import annotations

from collections.abc import Sequence
from typing import Any

import numpy as np
from neo4j.exceptions import ClientError, Neo4jError

from rlc_graphdb.driver_internals import cannot_be_sent
from rlc_graphdb.engine.answers import Rows
from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.context import CallContext
from rlc_graphdb.engine.exploration import Exploration, Found, Slice, concatenated, is_closed
from rlc_graphdb.engine.requests import Steps
from rlc_graphdb.engine.sources import GraphSource
from rlc_graphdb.mirror.mirror import distinct
from rlc_graphdb.server.columns import NO_IDS, Edges, Ids, Prefixes, as_ids, common_prefix
from rlc_graphdb.server.errors import is_timeout
from rlc_native.budget import OutOfMemory, OutOfTime
from rlc_native.expression import Step
from rlc_rewriter.filters import filters_in, reads_nodes
from rlc_rewriter.plan import Lookup
from rlc_rewriter.questions import Question
from rlc_rewriter.slices import ID_BITS, PAGE_NODES, SliceStatements

# A page takes about this much until its numbers are in arrays, which the budget counts by itself.
_BYTES_PER_EDGE = 100
_BYTES_PER_SLICE = 4096
_MOST_PAGE_EDGES = 2_000_000
_MOST_ATOMS = 32
_MOST_CASES = 64
# Neo4j's own search finds a small or deep part in one round trip, but starts anew from each node. So it is tried from
# few nodes only, and for about as many as it finds in the time that the levels so far have taken.
_MOST_CLOSURE_STARTS = 64
_FIRST_CLOSURE_NODES = PAGE_NODES
_NODES_PER_ROUND_TRIP = 512
_FAR = (1 << ID_BITS) - 1

_DELETED = "the transaction may have deleted a node without DETACH, and reading that node would end it"
_MAY_FAIL = "could raise an error that would end the transaction; keep to comparisons of properties"


class SliceSource(GraphSource):
    name = "slice"
    needs_transaction = True

    def __init__(self, context: CallContext) -> None:
        self.context = context
        self._closures: dict[Lookup, list[Any]] = {}
        """Those that were read together with their probes."""
        self._trials: set[str] = set()
        """Statements that must succeed on our own connection before anything is read in the user's transaction."""

    def admit(self) -> Steps[None]:
        yield from ()
        context = self.context
        if not context.call.is_in_users_transaction:
            return
        for lookup in (lookup for site in context.options.sites for each in site.rewrites for lookup in each.lookups):
            if context.prepared.trials_of_hazards(lookup, False) is None:
                raise Declined(f"a filter on the steps {_MAY_FAIL}")
            trial = context.prepared.trials_of_hazards(lookup, not context.may_probe_on_pool)
            if trial is None or (trial and not context.may_use_pool):
                raise Declined(f"finding the pattern's ends, or a filter on its steps, {_MAY_FAIL}")
            if context.may_see_deleted_nodes and (lookup.end_test or reads_nodes(lookup.question.expression)):
                raise Declined(_DELETED)
            if trial:
                self._trials.add(trial)

    def acquire(self) -> Steps[None]:
        context = self.context
        while self._trials:
            try:
                yield from context.probe(self._trials.pop(), {}, on_pool=True)
            except ClientError:
                raise Declined("an expression over the statement's parameters raises an error") from None

    def probe(self, lookup: Lookup, text: str, answers: dict[str, Any]) -> Steps[Rows]:
        """Any ends will do: the slice is that of whichever nodes have those ids, and Neo4j searches from others."""
        context, (column, backward) = self.context, lookup.question.sides[0]
        statements = context.prepared.slice_statements(lookup, backward)
        if context.may_probe_on_pool or lookup.given or not _has_closure(statements):
            return list((yield from context.probe(text, answers, context.may_probe_on_pool)).value)
        both = statements.closure_after(text, column, _MOST_CLOSURE_STARTS)
        reader = _Reader(context, statements, [], "")
        *self._closures[lookup], rows = yield from reader.run(both, {"most_nodes": _FIRST_CLOSURE_NODES}, answers)
        return list(rows)

    def answer(self, lookup: Lookup, question: Question, rows: Rows) -> Steps[dict[str, Any]]:
        if not lookup.given:
            return (yield from self._answer_case(lookup, question, rows, []))
        # Each row ends in the values of the variables that the filters read, and each such case has its own slice.
        cases: list[tuple[Any, Rows]] = []
        only_compares = not any(each.hazards for each in filters_in(question.expression))
        given: Any
        for *ends, given in rows:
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
            answers.append({"given": values, "answer": (yield from self._answer_case(lookup, question, alike, values))})
        return {"cases": answers}

    def _answer_case(self, lookup: Lookup, question: Question, rows: Rows, given: list[Any]) -> Steps[dict[str, Any]]:
        context = self.context
        sides = [(column, context.prepared.slice_statements(lookup, backward)) for column, backward in question.sides]
        whole = [row for row in rows if all(row)]
        prefix = whole[0][0].rstrip("0123456789") if whole else ""
        explorations = [
            Exploration(statements, distinct([as_ids([int(row[column].removeprefix(prefix)) for row in whole])]))
            for column, statements in sides
        ]
        reader = _Reader(context, explorations[0].statements, given, prefix)
        yield from reader.read(explorations, self._closures.pop(lookup, None))
        graph = reader.slice.graph(reader.prefixes, question.needs_edge_ids)
        return (yield from self.answer_on(graph, lookup, question.mapped(reader.slice.translated), rows))


class _Reader:
    """Reads one slice, a page at a time, within the statement's budget."""

    def __init__(self, context: CallContext, statements: SliceStatements, given: list[Any], prefix: str) -> None:
        if len(statements.atoms) > _MOST_ATOMS:
            raise Declined("the pattern has too many steps for a slice")
        self.context, self._given, self._parameter = context, given, statements.parameter
        self.slice = Slice(statements.atoms)
        self.prefixes = Prefixes(prefix, "")
        self._steps = [at for at, atom in enumerate(statements.atoms) if isinstance(atom, Step)]

    def read(self, explorations: list[Exploration], closure: list[Any] | None) -> Steps[None]:
        """Either end's part has every walk between the two, so the one that has cost least goes on.

        `closure` is the first end's, if that has been read.
        """
        closure_nodes = dict.fromkeys(explorations, _FIRST_CLOSURE_NODES)
        if closure:
            closure_nodes[explorations[0]] *= 4
            if (yield from self._take_closure(explorations[0], closure)):
                return
        while True:
            side = min(explorations, key=lambda each: each.nodes_read + len(each.frontier))
            frontier, statements, most = side.frontier, side.statements, closure_nodes[side]
            if not len(frontier):
                return
            is_due = most <= _FIRST_CLOSURE_NODES + side.levels * _NODES_PER_ROUND_TRIP
            if is_due and len(frontier) <= _MOST_CLOSURE_STARTS and _has_closure(statements):
                closure_nodes[side] *= 4
                closure = yield from self.run(statements.closure, {"starts": frontier.tolist(), "most_nodes": most}, {})
                if (yield from self._take_closure(side, closure)):
                    return
            side.nodes_read += len(frontier) + _NODES_PER_ROUND_TRIP // 8
            side.advance((yield from self._read_level(statements, side.wanted())))

    def _take_closure(self, side: Exploration, closure: list[Any]) -> Steps[bool]:
        """Read all that is left, unless Neo4j's search has found too many nodes, or has missed some."""
        (*reply, nodes), statements = closure, side.statements
        if nodes is None:
            return False
        wanted = [as_ids(nodes)] * len(statements.atoms)
        if len(nodes) <= PAGE_NODES:
            found = self._take(statements, wanted, reply)
        else:
            found = yield from self._read_level(statements, wanted)
        return is_closed(wanted[0], side.frontier, found, statements.depth - side.levels)

    def _read_level(self, statements: SliceStatements, wanted: list[Ids]) -> Steps[list[Found]]:
        pages = []
        for start in range(0, max(map(len, wanted), default=0), PAGE_NODES):
            page = [ids[start : start + PAGE_NODES] for ids in wanted]
            lists = [ids.tolist() for ids in page]
            sample = [] if self.prefixes.relationship else [number for ids in lists for number in ids]
            reply = yield from self.run(statements.level, {"from": lists, "sample": sample}, {})
            pages.append(self._take(statements, page, reply))
        return [_joined(atom, [page[at] for page in pages]) for at, atom in enumerate(statements.atoms)]

    def run(self, text: str, values: dict[str, Any], answers: dict[str, Any]) -> Steps[list[Any]]:
        """Each step gets an equal part of the memory that is left, so that no page can exceed that."""
        budget = self.context.budget
        budget.check()
        most = min(
            _MOST_PAGE_EDGES, (budget.bytes_left - _BYTES_PER_SLICE) // (_BYTES_PER_EDGE * len(self._steps) or 1)
        )
        if most < 1:
            raise OutOfMemory
        ours = answers | {self._parameter: values | {"most": most, "given": self._given}}
        try:
            reply = list((yield from self.context.read(text, ours, budget.seconds_left)).value)
        except Neo4jError as error:
            raise OutOfTime if is_timeout(error) else error from None
        if any(len(reply[at][0]) == most for at in self._steps):
            raise OutOfMemory
        return reply

    def _take(self, statements: SliceStatements, page: list[Ids], reply: list[Any]) -> list[Found]:
        *columns, samples = reply
        for near, element_id, step, step_id in samples:
            self.prefixes = Prefixes(common_prefix([(near, element_id)]), common_prefix([(step, step_id)]))
        found = [_unpacked(*each) for each in zip(statements.atoms, page, columns, strict=True)]
        self.slice.add(found, statements.backward)
        return found


def _has_closure(statements: SliceStatements) -> bool:
    """Two levels take no more round trips."""
    return statements.depth > 2


def _depth_of(value: object) -> int:
    if not isinstance(value, dict | list):
        return 0
    return 1 + max(map(_depth_of, value.values() if isinstance(value, dict) else value), default=0)


def _unpacked(atom: object, near: Ids, column: list[Any]) -> Found:
    if not isinstance(atom, Step):
        return as_ids(column)
    packed = as_ids(column[0])
    ids = as_ids(column[1]) if column[1] else np.zeros(len(packed), np.int64)
    # A relationship that is deleted as it is read can come with -1 for its far node.
    whole = packed & _FAR != _FAR
    return Edges(ids[whole], near[packed[whole] >> ID_BITS], packed[whole] & _FAR)


def _joined(atom: object, pages: Sequence[Any]) -> Found:
    return concatenated(pages) if isinstance(atom, Step) else np.concatenate([NO_IDS, *pages])
