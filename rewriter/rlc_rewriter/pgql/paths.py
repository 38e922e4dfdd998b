"""Writes path patterns in Cypher, with PGQL's meaning.

A path is a walk, and two patterns may share an edge, so each edge gets a `MATCH` of its own. A quantified pattern is
written as one of Cypher's where that is sure to mean the same, and is otherwise left to the index or to a search.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from functools import partial
from itertools import pairwise

from sqlglot import exp

from rlc_native.expression import Concatenation, PathExpression
from rlc_native.matches import Mode
from rlc_rewriter.logical.trails import distinct_nodes, may_turn_back, walks_are_trails
from rlc_rewriter.pgql.bound import BoundElement, BoundRepeat, chain_text
from rlc_rewriter.pgql.catalog import Kind
from rlc_rewriter.pgql.comments import can_hide, hide_nested
from rlc_rewriter.pgql.costs import total_cost
from rlc_rewriter.pgql.expressions import ExpressionWriter
from rlc_rewriter.pgql.joins import JoinOperand, JoinWriter, call_subquery, variables_in
from rlc_rewriter.pgql.nesting import expand
from rlc_rewriter.pgql.patterns import ANY_PATH, ElementPattern, Goal, PathTerm, QuantifiedPattern
from rlc_rewriter.pgql.scopes import UNKNOWN_ROUNDS, Binding, Scope
from rlc_rewriter.pgql.tokens import Token
from rlc_rewriter.pgql.walks import search_walks
from rlc_rewriter.planner import WALKS_MARK

_Links = list[BoundElement | BoundRepeat]


@dataclass(slots=True)
class PathLists:
    """These two Cypher expressions list a path's vertices and its edges."""

    vertices: str
    edges: str


class PathWriter:
    """Declares the variables of path patterns, and adds to a join order the clauses that bind them."""

    def __init__(self, writer: ExpressionWriter, joins: JoinWriter) -> None:
        self.writer, self.joins, self._context = writer, joins, writer.context
        self.conditions: list[exp.Expr] = []
        """These wait for `finish`, since they may name a variable that has yet to be declared."""
        self._repeats: list[BoundRepeat] = []

    def add(self, goal: Goal, chain: PathTerm) -> PathLists:
        vertices, links = self._bind(expand(chain), self.writer.scope)
        self.conditions += chain.conditions
        if not links:
            self._add_fixed(vertices)
            return PathLists(f"[{vertices[0].name}]", "[]")
        is_one_repeat = len(links) == 1 and isinstance(links[0], BoundRepeat)
        if goal.mode != "WALK" or (goal.by != "ALL" and not is_one_repeat):
            return self._add_whole(goal, vertices, links, chain)
        parts = []
        for (left, right), link in zip(pairwise(vertices), links, strict=True):
            if isinstance(link, BoundRepeat):
                parts.append(self._add_repeat(ANY_PATH if link.group.reaches else goal, left, link, right))
            else:
                self._add_fixed([left, link, right])
                parts.append(PathLists(f"[{left.name}, {right.name}]", f"[{link.name}]"))
        rest = "".join(f" + {part.vertices}[1..]" for part in parts[1:])
        return PathLists(f"({parts[0].vertices}{rest})", f"({' + '.join(part.edges for part in parts)})")

    def finish(self) -> None:
        """Write the conditions of the patterns that have been added so far."""
        for condition in self.conditions:
            self.joins.require(self.writer.write(condition))
        for repeat in self._repeats:
            inner, group = replace(self.writer, scope=repeat.scope), repeat.group
            conditions = " AND ".join(map(inner.write, group.body.conditions))
            repeat.where = conditions and f" WHERE {conditions}"
            repeat.cost = inner.write(group.cost) if group.cost else None
            if any(each.reads() & set(repeat.names) for each in repeat.nested):
                group.token.refuse(
                    "a condition that reads a variable of the quantified pattern around it is not supported"
                )
        self.conditions, self._repeats = [], []

    def _bind(self, chain: PathTerm, scope: Scope) -> tuple[list[BoundElement], _Links]:
        vertices = [self._bind_element(vertex, scope) for vertex in chain.vertices]
        return vertices, [
            self._bind_repeat(link, scope) if isinstance(link, QuantifiedPattern) else self._bind_element(link, scope)
            for link in chain.links
        ]

    def _bind_element(self, element: ElementPattern, scope: Scope) -> BoundElement:
        """Declare the element's variable. Inside a quantified pattern, it never means one from outside."""
        kind: Kind = "edge" if element.direction else "vertex"
        labels = tuple(dict.fromkeys(self._context.catalog.label(label, kind) for label in element.labels))
        name = element.variable
        known = name and (scope.find(name) if scope is self.writer.scope else scope.names.get(name.key))
        if name and known and (known.kind != kind or known.rounds):
            name.refuse(f"{name.text} already stands for something other than one {kind}")
        binding = known or Binding(name.text if name else "", self._context.fresh(), kind)
        binding.labels = binding.labels or labels
        if name and not known:
            scope.names[name.key] = binding
        return BoundElement(binding.cypher, labels, element.direction)

    def _bind_repeat(self, group: QuantifiedPattern, outer: Scope) -> BoundRepeat:
        scope = Scope(None if group.is_macro else outer)
        repeat = BoundRepeat(group, *self._bind(group.body, scope), scope)
        for inner in repeat.nested:
            _check(ANY_PATH, inner)
            _publish(inner, scope, UNKNOWN_ROUNDS, {})
        self._repeats.append(repeat)
        return repeat

    def _add_fixed(self, elements: list[BoundElement]) -> None:
        names = [element.name for element in elements]
        pattern = "".join(map(str, elements))
        self.joins.add(JoinOperand(lambda: f"MATCH {pattern}{self.joins.where(*names)}", tuple(names), set(names)))

    def _add_repeat(self, goal: Goal, left: BoundElement, repeat: BoundRepeat, right: BoundElement) -> PathLists:
        path, width = self._context.fresh(), len(repeat.links)
        _check(goal, repeat)
        # These are placeholders, since how the path is held is known only once its place in the order is.
        lists = PathLists(f"{path}_vertices", f"{path}_edges")
        values = {each.name: f"{lists.vertices}[j * {width} + {at}]" for at, each in enumerate(repeat.vertices)}
        values |= {name: f"{lists.edges}[j * {width} + {at}]" for at, name in enumerate(repeat.names[width + 1 :])}
        _publish(repeat, self.writer.scope, UNKNOWN_ROUNDS if repeat.nested else f"({path}_length / {width})", values)
        ends = (left.name, right.name)
        write = partial(self._write_repeat, goal, left, repeat, right, path)
        self.joins.add(JoinOperand(write, ends, {*ends, path}, 1, repeat.reads))
        return lists

    def _write_repeat(self, goal: Goal, left: BoundElement, repeat: BoundRepeat, right: BoundElement, path: str) -> str:
        """Leave the walks to Neo4j's own search or to the index if either can find them, and else write a search."""
        joins, placeholders, reads = self.joins, self._context.placeholders, repeat.reads()
        is_one_edge = len(repeat.links) == 1
        exact = walks_are_trails(repeat.expression) or (is_one_edge and repeat.group.lower == 0)
        has_ends = {left.name, right.name} <= joins.bound | joins.pinned
        cost = total_cost(repeat, path, self._context.fresh)
        by_pattern = not reads and (can_hide(repeat.body) if repeat.nested else repeat.is_plain)
        by_pattern &= goal.by != "CHEAPEST" or cost is not None
        are_shortest = goal.by in ("ANY", "SHORTEST") and goal.count in (1, None)
        # With an open end and longer rounds, Neo4j's own search can take exponential time.
        by_neo4j = by_pattern and not repeat.nested and are_shortest and exact and (is_one_edge or has_ends)
        if by_neo4j or (by_pattern and self._context.indexed):
            placeholders |= {f"{path}_vertices": f"nodes({path})", f"{path}_edges": f"relationships({path})"}
            placeholders[f"{path}_length"] = f"length({path})"
            if cost:
                return self._write_cheapest(goal, left, repeat, right, path, cost)
            mark = "" if by_neo4j else WALKS_MARK
            pattern = repeat.quantified(hide_nested(repeat.body)) if repeat.nested else repeat
            return f"MATCH{mark} {path} = {_selector(goal)}{left}{pattern}{right}{joins.where(left.name, right.name)}"
        placeholders |= {f"{path}_{name}": f"{path}.{name}" for name in ("vertices", "edges")}
        placeholders[f"{path}_length"] = f"size({path}.edges)"
        ends = [end for end in (left, right) if end is left or end.name in reads]
        start = f"MATCH {', '.join(map(str, ends))}{joins.where(*(end.name for end in ends))}"
        return f"{start} {search_walks(left.name, repeat, right, goal, path, joins.bound, self._context.fresh)}"

    def _write_cheapest(
        self, goal: Goal, left: BoundElement, repeat: BoundRepeat, right: BoundElement, path: str, cost: str
    ) -> str:
        """Bind the pairs of ends, and have the index rank the walks of each. A tie goes to the shorter walk."""
        ends = dict.fromkeys((left.name, right.name))
        if set(ends) <= self.joins.bound | self.joins.pinned:
            pairs = f"MATCH {left}, {right}"
        else:
            # An open end is bound only to what the pattern reaches, so that not all pairs of vertices are tried.
            pairs = f"MATCH{WALKS_MARK} {_selector(ANY_PATH)}{left}{repeat}{right}"
        walks = f"MATCH{WALKS_MARK} {path} = ({left.name}){repeat}({right.name})"
        ranked = f"{walks} RETURN {path} ORDER BY {cost}, length({path}) LIMIT {goal.count}"
        return f"{pairs}{self.joins.where(*ends)} {call_subquery(ranked, set(ends))}"

    def _add_whole(self, goal: Goal, vertices: list[BoundElement], links: _Links, chain: PathTerm) -> PathLists:
        """Add a path that must be one Cypher pattern, since a goal or a mode speaks of all of it."""
        token, path, joins = chain.vertices[0].token, self._context.fresh(), self.joins
        repeats = [link for link in links if isinstance(link, BoundRepeat)]
        for repeat in repeats:
            if repeat.nested:
                token.refuse("nested quantifiers under a path mode, or a goal over several parts, are not supported")
            if repeat.group.reaches or repeat.group.upper == 0:
                token.refuse("-/.../- or a bound of 0 under a goal or path mode is not supported")
            values = {name: f"{name}[j]" for name in repeat.names}
            _publish(repeat, self.writer.scope, f"size({repeat.names[-1]})", values)
        _check_whole(goal, Concatenation(tuple(link.expression for link in links)), token)
        ends = (vertices[0].name, vertices[-1].name)
        inner = {each.name for each in (*vertices, *links) if isinstance(each, BoundElement)} - set(ends)
        lists = {name for repeat in repeats for name in repeat.names}

        def write() -> str:
            # Conditions are tested after the goal has chosen, which makes no difference only for those on the ends.
            if goal.by != "ALL" and variables_in(" ".join(map(self.writer.write, chain.conditions))) & (inner | lists):
                token.refuse("WHERE on an inner vertex or edge of a path with a goal is not supported")
            if goal.by != "ALL" and inner & joins.bound:
                token.refuse("a variable inside a path with a goal that another pattern also binds is not supported")
            if goal.mode == "WALK" and not all(repeat.is_plain for repeat in repeats):
                token.refuse("a condition on several edges, in a path of several parts with a goal, is not supported")
            pattern, where = chain_text(vertices, links), joins.where(*ends)
            if goal.mode not in ("ACYCLIC", "SIMPLE"):
                return f"MATCH {path} = {_selector(goal)}{pattern}{where}"
            mode = distinct_nodes(path, Mode[goal.mode])
            if goal.by == "ALL":
                return f"MATCH {path} = {pattern}{where} {'AND' if where else 'WHERE'} {mode}"
            return f"MATCH {_selector(goal)}({path} = {pattern} WHERE {mode}){where}"

        def needs() -> set[str]:
            return set().union(*(each.reads() for each in repeats))

        rank, defines = (1, frozenset()) if goal.by == "ALL" else (-1, frozenset(inner))
        joins.add(JoinOperand(write, ends, {*ends, *inner, *lists, path}, rank, needs, defines))
        return PathLists(f"nodes({path})", f"relationships({path})")


def _publish(repeat: BoundRepeat, scope: Scope, rounds: str, values: dict[str, str]) -> None:
    """Let the scope around a repeat aggregate its variables. `values` has each one's value in the round `j`."""
    for key, binding in () if repeat.group.reaches else repeat.scope.names.items():
        if key in scope.names:
            repeat.group.token.refuse(f"{binding.name} stands both inside and outside a quantified pattern")
        value = "" if rounds == UNKNOWN_ROUNDS else values[binding.cypher]
        scope.names[key] = replace(binding, cypher=value, rounds=rounds)


def _selector(goal: Goal) -> str:
    return "" if goal.by == "ALL" else "ALL SHORTEST " if goal.count is None else f"SHORTEST {goal.count} "


def _check(goal: Goal, repeat: BoundRepeat) -> None:
    group, token = repeat.group, repeat.group.token
    if repeat.nested and (goal.by == "CHEAPEST" or goal.count != 1):
        token.refuse("nested quantifiers are supported only with one path for each pair: use ANY or ANY SHORTEST")
    if goal.by == "ALL" and group.upper is None:
        token.refuse("all walks with no upper bound are not supported, since they may never end: add ANY, or TRAIL")
    if (goal.by == "CHEAPEST") != (group.cost is not None):
        token.refuse("CHEAPEST needs a COST, and COST needs CHEAPEST")
    if goal.by == "CHEAPEST" and goal.count is None:
        token.refuse("ALL CHEAPEST is not supported")


def _check_whole(goal: Goal, expression: PathExpression, token: Token) -> None:
    if goal.by == "CHEAPEST":
        token.refuse("CHEAPEST with a path mode, or over more than one quantified pattern, is not supported")
    if goal.mode == "WALK" and (goal.count not in (1, None) or not walks_are_trails(expression)):
        token.refuse(f"{goal.by} over a path of several parts that may use an edge twice is not supported: split it")
    if goal.mode == "SIMPLE" and may_turn_back(expression):
        token.refuse("SIMPLE over a path that may go back along an edge is not supported")
