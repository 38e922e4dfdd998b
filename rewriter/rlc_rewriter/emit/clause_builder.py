"""Puts a `MATCH` together again as a run of clauses, in which the caller joins the ends of each segment."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable, Iterator
from dataclasses import dataclass, replace

from rlc_rewriter.analysis.barriers import BARRIER
from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.fallible import fallible_in, may_fail
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.analysis.upstream import Upstream
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Expression, Node, NodePattern
from rlc_rewriter.emit.patterns import all_of, nodes, relationship
from rlc_rewriter.filters import are_intact, encoded, given_in
from rlc_rewriter.logical.anchors import key_seek_of, narrowness_of, pinned_nodes
from rlc_rewriter.logical.path_expressions import step_of
from rlc_rewriter.logical.query_graph import Hop, Segment
from rlc_rewriter.logical.scan import JoinOrder, PathScan
from rlc_rewriter.logical.trails import overlap
from rlc_rewriter.plan import EndTest, Lookup, NotApplicable, Rewrite
from rlc_rewriter.questions import STRICT, Question
from rlc_rewriter.splice import Edit, Piece, Pieces, joined

MOST_ROWS = 20_000
# Where a row takes no search of its own, and there is no smaller side to probe instead.
MOST_CHEAP_ROWS = 250_000


def for_each_order(orders: Iterable[JoinOrder], write: Callable[[JoinOrder], Rewrite]) -> list[Rewrite]:
    """Return the rewrites for the join orders that allow one. If none does, the first one's refusal is raised."""
    rewrites, refusals = [], []
    for order in orders:
        try:
            rewrites.append(write(order))
        except NotApplicable as refusal:
            refusals.append(refusal)
    if refusals and not rewrites:
        raise refusals[0]
    return rewrites


@dataclass(frozen=True, slots=True)
class Join:
    """A segment whose end `start` is bound. The other is too, unless it is named in `open_end`."""

    segment: Segment
    start: str
    open_end: str | None
    is_last: bool
    """Whether every other segment and hop of the `MATCH` has been joined before it."""


class ClauseBuilder:
    def __init__(self, scan: PathScan, *, safe_conditions_only: bool = False) -> None:
        graph = scan.graph
        self.pieces: list[Piece] = []
        self.lookups: list[Lookup] = []
        self._scan, self._context, self._graph, self._names = scan, scan.context, graph, scan.names
        self._bound = set(scan.scope)
        self._unmatched = dict(graph.nodes)
        self._followed: list[Hop] = []
        self._returned: list[str] = []
        self._optional: set[str] = set()
        """The nodes that are matched only if the caller binds them."""
        # Conditions with searches of their own come last, so that no probe runs them.
        self._waiting = [
            (each, mentioned(each) & graph.own_variables) for each in graph.conditions if not repeats(each)
        ]
        if safe_conditions_only:
            self._waiting = [each for each in self._waiting if not may_fail(each[0], graph.own_variables)]

    def joins(self, order: JoinOrder) -> Iterator[Join]:
        """Match everything but the segments, stopping at each for the caller to join its ends. `finish` must follow."""
        segments, hops = list(self._graph.segments), list(self._graph.hops)
        pinned = pinned_nodes(self._graph)
        if order.from_right:
            segments.reverse()
        while segments or hops:
            parts: list[Segment | Hop] = [*segments, *hops]
            ends = [end for part in parts for end in (part.left, part.right)[:: -1 if order.from_right else 1]]
            if hop := next((hop for hop in hops if self._bound & {hop.left, hop.right}), None):
                hops.remove(hop)
                self._follow(hop)
            elif segment := next(
                (segment for segment in segments if self._bound & {segment.left, segment.right}), None
            ):
                segments.remove(segment)
                start, other = (
                    (segment.left, segment.right) if segment.left in self._bound else (segment.right, segment.left)
                )
                paired = other in self._bound or other in order.paired
                # A condition that can fail must not meet a node that no path leads to.
                early = {other} - self._bound if paired and other in pinned and not segment.path.function else set()
                held = [
                    each for each in self._waiting if each[1] & early and may_fail(each[0], self._graph.own_variables)
                ]
                self._waiting = [each for each in self._waiting if each not in held]
                self.bind(start, *([other] if paired else []))
                yield Join(segment, start, None if paired else other, not (segments or hops))
                self._waiting += held
                self.keep_rows(self._ready())
            else:
                self.bind(order.first or max(ends, key=lambda end: narrowness_of(end, self._scan)))
        self.bind(*(name for name in self._unmatched if name not in self._optional))

    def finish(self) -> None:
        """Test the conditions that are left, once the variables that hold paths have been declared."""
        self.keep_rows([[condition] for condition, _ in self._waiting])
        self.keep_rows([[condition] for condition in self._graph.conditions if repeats(condition)])

    def withdraw(self, conditions: Collection[Expression]) -> list[Expression]:
        """Leave conditions to the caller. Returns those of them that had yet to be tested."""
        taken = [condition for condition, _ in self._waiting if condition in conditions]
        self._waiting = [each for each in self._waiting if each[0] not in taken]
        return taken

    def withdraw_patterns(self, name: str) -> list[NodePattern]:
        patterns, self._unmatched[name] = self._unmatched[name], []
        self._optional.add(name)
        return patterns

    def waits_for(self, name: str) -> bool:
        """Whether anything that has yet to be tested reads the variable."""
        searches = filter(repeats, self._graph.conditions)
        reads = [*(names for _, names in self._waiting), *map(mentioned, searches)]
        return bool(self._unmatched.get(name)) or any(name in names for names in reads)

    def ask(
        self,
        question: Question,
        ends: list[str],
        most_rows: int = MOST_ROWS,
        found_by: Pieces = (),
        end_test: EndTest | None = None,
    ) -> str:
        """Look the ends up, as they are bound so far, and return the expression that will hold the answer.

        Ends that are `found_by` clauses of their own are not bound, and have nothing to do with earlier rows.
        """
        parameter = self._names.fresh("answer")
        upstream = Upstream() if found_by else self._context.upstream
        if question.is_pair_test and ends[0] == ends[1]:
            most_rows = MOST_CHEAP_ROWS
        expression, scratch = question.expression, f"{parameter}_each"
        given = given_in(expression)
        if unbound := set(given) - self._bound:
            raise NotApplicable(
                f"a filter on the steps reads `{min(unbound)}`, which is not bound before the pattern; MATCH it first"
            )
        if not self._context.upstream.may_be_summaries.isdisjoint(given):
            raise NotApplicable("a filter on the steps reads the path of an earlier pattern")
        if given and self._context.match.is_marked:
            raise NotApplicable("a filter on the steps of a walk reads an earlier variable")
        values = f"[{', '.join(encoded(quote(name), scratch) for name in given)}]"
        row = [*(f"elementId({quote(end)})" for end in ends), *([values] if given else [])]
        probe = upstream.probe(found_by or self.pieces, row, self._names.fresh("ends"), most_rows)
        seeks = [key_seek_of(end, self._scan) for end in ends]
        known = tuple(filter(None, seeks)) if all(seeks) and not given else ()
        left_out = [blank.span for blank in upstream.blanks]
        spans = [piece for piece in (*probe, *(end_test.pieces if end_test else ())) if isinstance(piece, Node)]
        unnamed = self._graph.own_variables - self._graph.declared
        fallible = tuple(each for span in spans for each in fallible_in(span, unnamed, left_out))
        lookup = Lookup(question, parameter, tuple(ends), probe, most_rows, upstream.blanks, known, given, fallible)
        self.lookups.append(replace(lookup, is_guarded=not found_by, end_test=end_test))
        if given:
            case = f"{scratch}_case"
            fits = f"{case}.given = {values} AND {are_intact(f'{case}.given', scratch)}"
            return f"head([{case} IN ${parameter}.cases WHERE {fits}]).answer"
        return f"${parameter}"

    def bind(self, *names: str) -> None:
        """Match those of the nodes that are not matched yet."""
        patterns: list[Pieces] = []
        for name in names:
            if name in self._unmatched:
                patterns += nodes(name, self._unmatched.pop(name))
        if patterns:
            self._match(joined(", ", patterns), names, [])

    def bind_each(self, name: str, element_ids: Pieces) -> None:
        """Match a node to each of a list of element ids."""
        each = self._names.fresh("id")
        self.pieces += ["UNWIND ", *element_ids, f" AS {each} "]
        self.bind_by("elementId", name, each)

    def bind_by(self, function: str, name: str, value: str) -> None:
        """Match a node by an id from an answer. `function` is `id` or `elementId`."""
        self.seek(f"({quote(name)})", quote(name), value, function)
        self._bound.add(name)
        patterns = [each for each in self._unmatched.pop(name) if each.labels or each.properties]
        if patterns:
            self._match(joined(", ", nodes(name, patterns)), (name,), [])
        else:
            self.keep_rows(self._ready())

    def seek(self, pattern: str, variable: str, value: str, function: str = "id") -> None:
        """Match a node or a relationship by an id from an answer, before anything else is tested of it."""
        self.pieces += [f"OPTIONAL MATCH {pattern} WHERE {function}({variable}) = {value} "]
        self.require_present(variable)

    def require_present(self, value: str) -> None:
        """Drop the row if the value is null since an id in it has gone, or raise if the answer is strict."""
        self.pieces += [f"WITH * WHERE coalesce({value}, 1 / ${self.lookups[-1].parameter}.{STRICT}) IS NOT NULL "]

    def bind_all(self) -> None:
        """Note that the pieces have matched every variable."""
        self._bound |= self._graph.declared

    def declare(self, name: str, value: str, is_returned: bool = False) -> None:
        """The user's variables are returned in any case."""
        self._bound.add(name)
        self._returned += [name] * is_returned
        self.pieces += [f"WITH *, {value} AS {quote(name)} "]

    def keep_rows(self, conditions: list[Pieces]) -> None:
        if conditions:
            self.pieces += [BARRIER, *all_of(conditions), " "]

    def edit(self) -> Edit:
        """The edit that puts the clauses in the place of the `MATCH`."""
        context, graph = self._context, self._graph
        if context.test:
            return Edit(context.test, [" EXISTS { ", *self.pieces, "} "])
        # A subquery keeps our variables out of sight, and can be optional as a whole.
        columns = ", ".join(map(quote, [*sorted(graph.declared & self._bound), *self._returned]))
        if not columns:
            if self._scan.shows_all:
                raise NotApplicable("a * follows a pattern that has no variable of its own; name the columns")
            columns = f"true AS {self._names.fresh('matched')}"
        parts = [context.match, *graph.conditions, *(test for segment in graph.segments for test in segment.tests)]
        imports = ", ".join(map(quote, sorted(self._scan.scope & set().union(*map(mentioned, parts)))))
        opening = f" {'OPTIONAL ' if context.match.optional else ''}CALL ({imports}) {{ "
        return Edit(context.match, [opening, *self.pieces, f"RETURN {columns} }} "])

    def _follow(self, hop: Hop) -> None:
        pattern = hop.pattern
        # In one MATCH, no relationship is used twice.
        distinct: list[Pieces] = [
            [f"{quote(hop.name)} <> {quote(other.name)}"]
            for other in self._followed
            if not self._context.match.follows_walks and overlap(step_of(pattern.types), step_of(other.pattern.types))
        ]
        self._followed.append(hop)
        path = [f"({quote(hop.left)})", *relationship(pattern, hop.name), f"({quote(hop.right)})"]
        self._match(path, (hop.left, hop.name, hop.right), distinct)
        self.bind(hop.left, hop.right)

    def _match(self, patterns: Pieces, names: tuple[str, ...], conditions: list[Pieces]) -> None:
        self._bound.update(names)
        conditions = conditions + self._ready()
        self.pieces += ["MATCH ", *patterns, *([" WHERE ", *all_of(conditions)] if conditions else []), " "]

    def _ready(self) -> list[Pieces]:
        """Take the conditions whose variables are all bound."""
        ready: list[Pieces] = [[condition] for condition, reads in self._waiting if reads <= self._bound]
        self._waiting = [(condition, reads) for condition, reads in self._waiting if not reads <= self._bound]
        return ready
