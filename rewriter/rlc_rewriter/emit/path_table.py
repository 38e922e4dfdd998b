"""Asks the index for a table of one segment's paths, and writes the clauses that read its rows."""

from __future__ import annotations

from dataclasses import dataclass, field, replace
from typing import Any

from rlc_native.expression import shortest_walk
from rlc_native.matches import Element, Mode
from rlc_native.values import Extension
from rlc_rewriter.analysis.barriers import BARRIER
from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Expression, NodePattern, RelationshipPattern
from rlc_rewriter.emit.clause_builder import MOST_CHEAP_ROWS, MOST_ROWS, ClauseBuilder, Join
from rlc_rewriter.emit.fallbacks import paths_search
from rlc_rewriter.emit.guards import by_ids
from rlc_rewriter.emit.multiplicities import reads_rows_once
from rlc_rewriter.emit.patterns import match_of
from rlc_rewriter.logical.anchors import pinned_nodes
from rlc_rewriter.logical.ends import has_only_known_labels, how_ends_differ, is_independent, outward, tests_of_end
from rlc_rewriter.logical.neo4j_defects import is_unsafe_on_loops
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.query_graph import Segment
from rlc_rewriter.logical.scan import JoinOrder
from rlc_rewriter.logical.terms import Part
from rlc_rewriter.plan import EndTest, NotApplicable
from rlc_rewriter.questions import Amount, Column, Enumerate, Fold, Ranking, TableQuestion
from rlc_rewriter.splice import Piece, Pieces, joined

_TURNED = {Element.FIRST_EDGE: Element.LAST_EDGE, Element.LAST_EDGE: Element.FIRST_EDGE}
_ELEMENTS = {
    Element.VERTEX: "nodes({})",
    Element.EDGE: "relationships({})",
    Element.FIRST_EDGE: "relationships({})[..1]",
    Element.LAST_EDGE: "relationships({})[-1..]",
}


@dataclass(slots=True)
class OpenEnd:
    """An end that the statement does not bind ahead, with all that narrows it by itself."""

    name: str
    patterns: list[NodePattern] = field(default_factory=list)
    tests: list[Pieces] = field(default_factory=list)

    def given(self, test: Pieces) -> OpenEnd:
        return replace(self, tests=[*self.tests, test])

    @property
    def match(self) -> list[Piece]:
        return match_of(self.name, self.patterns, self.tests)


class PathTable:
    """This serves one segment of one rewrite. Once it has been read, `cell` gives the expression for a row's column."""

    def __init__(self, builder: ClauseBuilder, tree: Tree, segment: Segment) -> None:
        self._builder, self._tree, self._scan = builder, tree, tree.scan
        self._context, self._graph, self._names = tree.scan.context, tree.scan.graph, tree.scan.names
        self.segment, self._row = segment, self._names.fresh("row")
        self._is_lone = self._graph.lone_segment is not None
        self._seen: list[str] = []
        """The ends that are columns."""
        self._columns: list[Column] = []
        """The other columns."""
        self._differences: list[Expression] = []
        self._differ = self._is_dropped_later = False

    def cell(self, column: Column) -> str | None:
        return f"{self._row}[{len(self._seen) + self._columns.index(column)}]" if column in self._columns else None

    def look_up(self, join: Join, order: JoinOrder) -> None:
        """Look the rows up by the ends that are bound."""
        keys = [join.start] if join.open_end else list(dict.fromkeys(self.segment.ends))
        (far,) = self._leave_open([join.open_end]) if join.open_end else [None]
        self._is_dropped_later |= not join.is_last
        self._choose_columns([far] if far else [], are_joined=not join.is_last)
        question = self._question(keys[0], len(keys))
        answer = self._builder.ask(
            question, keys, _most_rows(order), end_test=self._test_of(far, question) if far else None
        )
        known, path = self._names.fresh("known"), quote(min(self.segment.names, default=self._names.fresh("path")))
        search = paths_search(
            self._context, self.segment, path, self._scan.applied, far.match if far else [], self._differences
        )
        self._builder.pieces += [
            f"WITH *, {by_ids(answer, 'rows', *keys)} AS {known} CALL (*) {{ UNWIND {known} AS {self._row}",
            f" RETURN {self._row} UNION ALL{BARRIER}{known} IS NULL ",
            *search,
            *self._found_row(path),
            f" AS {self._row} }} ",
        ]
        self._bind_ends()

    def read_whole(self, order: JoinOrder) -> None:
        """Read one table for all starts, with no end bound."""
        self._builder.withdraw([order.either.condition] if order.either else [])
        ends = self._leave_open(list(dict.fromkeys(self.segment.ends)))
        self._choose_columns(ends)
        answers: list[str] = []
        for name in order.starts:
            start, far = (ends[0], ends[-1]) if ends[0].name == name else (ends[-1], ends[0])
            if order.either:
                options = {end: joined(" OR ", ([each] for each in own)) for end, own in order.either.options.items()}
                start = start.given(options[name])
                far = far.given(["CASE WHEN ", *options[far.name], " THEN false ELSE true END"]) if answers else far
            question = self._question(name, 0)
            test = self._test_of(far, question) if len(ends) == 2 else None
            answers.append(self._builder.ask(question, [name], _most_rows(order), start.match, test) + ".rows")
        self._builder.pieces += [f"UNWIND {' + '.join(answers)} AS {self._row} "]
        self._bind_ends()

    def _leave_open(self, names: list[str]) -> list[OpenEnd]:
        """What narrows an end by itself is tested by a probe, and not again by the statement."""
        graph = self._graph
        self._differ, self._differences = how_ends_differ(self.segment, graph)
        self._differences = [each for each in self._differences if self._builder.withdraw([each])]
        ends = []
        for name in names:
            if is_independent(name, self._scan):
                tests = self._builder.withdraw(tests_of_end(name, self._scan))
                ends.append(OpenEnd(name, self._builder.withdraw_patterns(name), [[test] for test in tests]))
            else:
                ends.append(OpenEnd(name))
        self._is_dropped_later = any(map(self._builder.waits_for, [*names, *graph.read]))
        return ends

    def _choose_columns(self, ends: list[OpenEnd], are_joined: bool = False) -> None:
        scan = self._scan
        names = (end.name for end in ends)
        self._seen = [
            each
            for each in names
            if scan.needs_edges or are_joined or each in scan.columns.seen or self._builder.waits_for(each)
        ]
        is_single = scan.shortest == Amount(1) and not scan.groups and len(self._seen) == len(ends)
        if scan.needs_edges:
            self._columns = [Column.EDGES]
        elif scan.element:
            self._columns = [Column.ELEMENTS]
        else:
            self._columns = [Column.LENGTH] * (Part.LENGTH in scan.columns.parts)
            self._columns += [Column.VALUES] * bool(scan.computation.columns)
            self._columns += [Column.COUNT] * (scan.counted_by is not None and not is_single)

    def _question(self, start: str, keys: int) -> TableQuestion:
        scan, segment, top = self._scan, self.segment, self._scan.top
        is_reversed, first = start != segment.left, segment.elements[0]
        ranking = top.ranking if top and not self._is_dropped_later else None
        is_chosen = segment.path.chooses or segment.path.function is not None
        ends = [Column.SOURCE if end == start else Column.TARGET for end in self._seen]
        # So many paths in all are fewer than so many for each pair.
        shortest = None if ranking and keys < 2 and not is_chosen else scan.shortest
        computation = scan.computation.turned() if is_reversed else scan.computation
        if is_reversed and any(each.extension is Extension.LAST for each in computation.values):
            raise NotApplicable("a value of the last step is computed from the pattern's left end; pin that end")
        is_closure = len(segment.elements) == 1 and isinstance(first, RelationshipPattern)
        is_closure &= shortest_walk(segment.expression) <= 1 and not computation.comparisons
        # A shortest walk over one closure repeats nothing, unless it ends where it began.
        is_simple = bool(shortest) and is_closure and self._differ and keys < 2 and segment.left != segment.right
        is_trail = segment.exact or computation.has_strict_order
        shared: dict[str, Any] = {
            "expression": segment.expression if keys == 2 else outward(segment, start, self._graph),
            "keys": keys,
            "columns": (*ends, *self._columns),
            "mode": scan.mode,
            "exact": scan.mode is Mode.WALK or (scan.mode is Mode.TRAIL and is_trail) or is_simple,
            "ends": "same" if segment.left == segment.right else "different" if self._differ else "any",
            "reversed": is_reversed,
            "longest": scan.longest,
            "most_copies": top.rows if top else None,
            "fails_on_loops": is_unsafe_on_loops(segment, paired=keys == 2 or segment.left == segment.right),
            "is_multiplied": Column.COUNT in self._columns and not self._is_read_once,
            "computation": computation,
            "is_closure": is_closure and bool(computation.values),
        }
        if scan.element:
            element = _TURNED.get(scan.element, scan.element) if is_reversed else scan.element
            return Fold(**shared, element=element, picked_by=scan.picked_by)
        if computation.values and not (scan.needs_edges or ranking):
            return Fold(**shared, shortest_only=bool(shortest))
        if not (scan.needs_edges or shortest or ranking):
            return Fold(**shared, longest_only=scan.longest_only)
        return Enumerate(
            **shared,
            shortest=shortest,
            groups=scan.groups,
            first=top.rows if top and ranking else None,
            ranking=ranking or scan.best_by or Ranking.ANY,
            best_only=scan.best_by is not None,
            with_ties=bool(top and top.with_ties),
            is_lazy=ranking is Ranking.ANY and keys > 0 and self._is_lone and self._is_last_search,
            rebuilds_paths=not scan.columns.whole.isdisjoint(segment.names),
        )

    @property
    def _is_read_once(self) -> bool:
        return self._is_lone and reads_rows_once(self._tree, self.segment.ends)

    @property
    def _is_last_search(self) -> bool:
        """Whether no later pattern has a probe, which would go on past the `LIMIT` and have Neo4j search here."""
        context = self._context
        later = (each.clause for each in self._tree.operators if each.clause is not context.match)
        return not (context.upstream.depth or context.match.is_marked or any(map(repeats, later)))

    def _test_of(self, far: OpenEnd, question: TableQuestion) -> EndTest | None:
        """Where Neo4j fails on a loop, it must be known whether a start may stand at the far end too."""
        is_narrowed = far.tests or any(pattern.properties for pattern in far.patterns)
        may_loop = question.fails_on_loops and question.ends == "any"
        if not (is_narrowed or may_loop) and has_only_known_labels(far.name, self._graph):
            return None
        name, result = quote(far.name), f"RETURN collect(id({quote(far.name)}))"
        if far.name in pinned_nodes(self._graph) and is_narrowed:
            return EndTest([*far.match, result], None)
        reached = self._names.fresh("reached")
        seek = f"UNWIND ${reached}.ids AS {reached} MATCH ({name}) WHERE id({name}) = {reached} WITH {name} SKIP 0 "
        return EndTest([seek, *far.match, result], reached)

    def _found_row(self, path: str) -> list[Piece]:
        """Return the row for a path that Neo4j has found by itself."""
        each, listed = self._names.fresh("each"), _ELEMENTS[self._scan.element or Element.EDGE].format(path)
        ids = f"[{each} IN {listed} | id({each})]"
        values = joined(", ", ([self._scan.value_sources[value]] for value in self._scan.computation.columns))
        cells: dict[Column, Pieces] = {Column.LENGTH: [f"length({path})"], Column.COUNT: ["1"]}
        cells |= {Column.ELEMENTS: [ids], Column.EDGES: [ids], Column.VALUES: ["[", *values, "]"]}
        ends: list[Pieces] = [[f"id({quote(end)})"] for end in self._seen]
        return [" RETURN [", *joined(", ", [*ends, *map(cells.__getitem__, self._columns)]), "]"]

    def _bind_ends(self) -> None:
        for position, end in enumerate(self._seen):
            self._builder.bind_by("id", end, f"{self._row}[{position}]")


def _most_rows(order: JoinOrder) -> int:
    return MOST_CHEAP_ROWS if order.has_cheap_rows else MOST_ROWS
