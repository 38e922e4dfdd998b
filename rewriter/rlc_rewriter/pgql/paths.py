"""Path patterns in Cypher, with PGQL's meaning.

A path is a walk, and two patterns may share an edge, so each edge gets a `MATCH` of its own. A quantified pattern is
written as one of Cypher's where that is sure to mean the same, and is otherwise left to the index or to a search.
"""

from __future__ import annotations

from dataclasses import dataclass, replace
from itertools import pairwise

from rlc_native.expression import Alternation, Concatenation, PathExpression, Repeat, Step
from rlc_native.matches import Mode
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.patterns.modes import distinct_nodes
from rlc_rewriter.patterns.trails import may_turn_back, walks_are_trails
from rlc_rewriter.pgql.catalog import Kind
from rlc_rewriter.pgql.expressions import Writer
from rlc_rewriter.pgql.patterns import Chain, Element, Goal, Group
from rlc_rewriter.pgql.pieces import Piece, Pieces, variables_in
from rlc_rewriter.pgql.scopes import Binding, Rounds, Scope
from rlc_rewriter.pgql.tokens import Token
from rlc_rewriter.pgql.walks import Round, walks_from
from rlc_rewriter.planner import WALKS_MARK


@dataclass(slots=True)
class _Item:
    """A vertex or an edge, with its variable and the database's names for its labels."""

    name: str
    labels: tuple[str, ...]
    direction: str | None

    def __str__(self) -> str:
        inner = self.name + (":" + "|".join(map(quote, self.labels)) if self.labels else "")
        if self.direction is None:
            return f"({inner})"
        return f"{'<' * (self.direction == 'left')}-[{inner}]-{'>' * (self.direction == 'right')}"

    @property
    def step(self) -> PathExpression:
        forward = Step(frozenset(self.labels), negated=not self.labels)
        backward = replace(forward, backward=True)
        return {"right": forward, "left": backward}.get(self.direction or "") or Alternation((forward, backward))


@dataclass(slots=True)
class _Repeat:
    group: Group
    items: list[_Item]
    """Vertices and edges in turn."""
    scope: Scope
    where: str = ""
    cost: str | None = None

    def __str__(self) -> str:
        upper = "" if self.group.upper is None else self.group.upper
        return f"({''.join(map(str, self.items))}{self.where}){{{self.group.lower},{upper}}}"

    @property
    def step(self) -> PathExpression:
        return Repeat(Concatenation(tuple(edge.step for edge in self.items[1::2])), self.group.lower, self.group.upper)

    def reads(self) -> set[str]:
        """The variables from outside it that its condition and its cost read."""
        outside = self.scope.outer.variables() if self.scope.outer else set()
        return variables_in(f"{self.where} {self.cost}") & outside - {item.name for item in self.items}

    @property
    def is_plain(self) -> bool:
        """Whether a Cypher pattern can say it, and a loop can be cut out of any of its walks."""
        names = [item.name for item in self.items]
        tied = len(set(names)) < len(names) or (bool(self.where) and len(names) > 3)
        return not tied and self.group.upper != 0


@dataclass(slots=True)
class Traced:
    """Expressions for a path's vertices and edges."""

    vertices: str
    edges: str


class Paths:
    """Declares the variables of one `FROM`, and then adds the pieces that bind them."""

    def __init__(self, writer: Writer, pieces: Pieces) -> None:
        self._writer, self._pieces, self._context = writer, pieces, writer.context
        self._unfinished: list[tuple[Chain, list[_Repeat]]] = []

    def add(self, goal: Goal, chain: Chain) -> Traced:
        vertices = [self.declare(vertex, self._writer.scope) for vertex in chain.vertices]
        links = [
            self._repeat(link) if isinstance(link, Group) else self.declare(link, self._writer.scope)
            for link in chain.links
        ]
        repeats = [link for link in links if isinstance(link, _Repeat)]
        self._unfinished.append((chain, repeats))
        if not links:
            self._add_fixed(vertices)
            return Traced(f"[{vertices[0].name}]", "[]")
        if goal.mode != "WALK" or (goal.by != "ALL" and (len(links) > 1 or not repeats)):
            return self._add_whole(goal, vertices, links, chain)
        parts = []
        for (left, right), link in zip(pairwise(vertices), links, strict=True):
            if isinstance(link, _Repeat):
                parts.append(self._add_repeat(Goal("ANY", 1) if link.group.reaches else goal, left, link, right))
            else:
                self._add_fixed([left, link, right])
                parts.append(Traced(f"[{left.name}, {right.name}]", f"[{link.name}]"))
        rest = "".join(f" + {part.vertices}[1..]" for part in parts[1:])
        return Traced(f"({parts[0].vertices}{rest})", f"({' + '.join(part.edges for part in parts)})")

    def finish(self) -> None:
        """Write the conditions inside the patterns, which may name any variable of the `FROM`."""
        for chain, repeats in self._unfinished:
            for condition in chain.conditions:
                self._pieces.require(self._writer.write(condition))
            for repeat in repeats:
                inner, group = replace(self._writer, scope=repeat.scope), repeat.group
                conditions = " AND ".join(map(inner.write, group.body.conditions))
                repeat.where, repeat.cost = (
                    conditions and f" WHERE {conditions}",
                    inner.write(group.cost) if group.cost else None,
                )
        self._unfinished.clear()

    def declare(self, element: Element, scope: Scope, is_local: bool = False) -> _Item:
        kind: Kind = "edge" if element.direction else "vertex"
        labels = tuple(dict.fromkeys(self._context.catalog.label(label, kind) for label in element.labels))
        name = element.variable
        known = name and (scope.names.get(name.key) if is_local else scope.find(name))
        if name and known and (known.kind != kind or known.rounds):
            name.refuse(f"{name.text} already stands for something other than one {kind}")
        binding = known or Binding(name.text if name else "", self._context.fresh(), kind)
        binding.labels = binding.labels or labels
        if name and not known:
            scope.names[name.key] = binding
        return _Item(binding.cypher, labels, element.direction)

    def _repeat(self, group: Group) -> _Repeat:
        scope = Scope(self._writer.scope)
        if group.reaches and (macro := self._macro(group)):
            group, scope = macro, Scope()
        items = [self.declare(group.body.vertices[0], scope, True)]
        for link, vertex in zip(group.body.links, group.body.vertices[1:], strict=True):
            if isinstance(link, Group):
                link.token.refuse("a quantifier or -/.../- inside a quantified pattern or a macro is not supported")
            items += [self.declare(link, scope, True), self.declare(vertex, scope, True)]
        return _Repeat(group, items, scope)

    def _macro(self, group: Group) -> Group | None:
        edge, macros = group.body.links[0], group.macros
        assert isinstance(edge, Element)
        if not any(label.key in macros for label in edge.labels):
            return None
        if len(edge.labels) > 1 or edge.direction == "both":
            edge.token.refuse("a macro among alternatives, or with no direction, is not supported")
        body = macros[edge.labels[0].key]
        if not body.links:
            edge.token.refuse("a macro with no edge is not supported")
        if edge.direction == "left":
            body = Chain(body.vertices[::-1], [_turned(link) for link in body.links[::-1]], body.conditions)
        return replace(group, body=body)

    def _publish(self, repeat: _Repeat, rounds: Rounds, values: list[str]) -> None:
        """Let the rest of the statement aggregate the variables inside a repeat."""
        by_name = {item.name: value for item, value in zip(repeat.items, values, strict=True)}
        for key, binding in () if repeat.group.reaches else repeat.scope.names.items():
            if key in self._writer.scope.names:
                repeat.group.token.refuse(f"{binding.name} stands both inside and outside a quantified pattern")
            self._writer.scope.names[key] = replace(binding, cypher=by_name[binding.cypher], rounds=rounds)

    def _add_fixed(self, items: list[_Item]) -> None:
        names = [item.name for item in items]
        pattern = "".join(map(str, items))
        self._pieces.add(Piece(lambda pieces: f"MATCH {pattern}{pieces.where(*names)}", tuple(names), set(names)))

    def _add_repeat(self, goal: Goal, left: _Item, repeat: _Repeat, right: _Item) -> Traced:
        group, path, width = repeat.group, self._context.fresh(), len(repeat.items) // 2
        _check(goal, group)
        # How the path is held is known only once its place in the order is.
        traced = Traced(f"{path}_vertices", f"{path}_edges")
        values = [f"{(traced.vertices, traced.edges)[at % 2]}[j * {width} + {at // 2}]" for at in range(2 * width + 1)]
        self._publish(repeat, Rounds(f"({path}_length / {width})"), values)
        piece = Piece(
            lambda pieces: self._write_repeat(goal, left, repeat, right, path, pieces),
            (left.name, right.name),
            {left.name, right.name, path},
            1,
            repeat.reads,
        )
        self._pieces.add(piece)
        return traced

    def _write_repeat(self, goal: Goal, left: _Item, repeat: _Repeat, right: _Item, path: str, pieces: Pieces) -> str:
        group, names, forms = repeat.group, [item.name for item in repeat.items], self._context.forms
        reads = repeat.reads()
        ends = [end for end in (left, right) if end is left or end.name in reads]
        is_one_edge = len(names) == 3
        exact = walks_are_trails(repeat.step) or (is_one_edge and group.lower == 0)
        has_ends = all(end.name in pieces.bound | pieces.pinned for end in (left, right))
        by_pattern = goal.by != "CHEAPEST" and repeat.is_plain and not reads
        are_shortest = goal.by != "ALL" and goal.count in (1, None)
        # With an open end and longer rounds, Neo4j's own search can take exponential time.
        by_neo4j = by_pattern and are_shortest and exact and (is_one_edge or has_ends)
        if by_neo4j or (by_pattern and self._context.indexed):
            forms |= {f"{path}_vertices": f"nodes({path})", f"{path}_edges": f"relationships({path})"}
            forms[f"{path}_length"] = f"length({path})"
            mark = "" if by_neo4j else WALKS_MARK
            return f"MATCH{mark} {path} = {_selector(goal)}{left}{repeat}{right}{pieces.where(left.name, right.name)}"
        forms |= {f"{path}_{name}": f"{path}.{name}" for name in ("vertices", "edges")}
        forms[f"{path}_length"] = f"size({path}.edges)"
        hops = ["".join(map(str, repeat.items[at : at + 3])) for at in range(0, len(names) - 1, 2)]
        body = Round(" ".join(f"MATCH {hop}" for hop in hops) + repeat.where, names[::2], names[1::2], repeat.cost)
        text = f"MATCH {', '.join(map(str, ends))}{pieces.where(*(end.name for end in ends))}"
        text += f" UNWIND {walks_from(left.name, body, group.lower, group.upper, goal, self._context.fresh)} AS {path}"
        arrival = (
            f" WHERE {path}.last = {right.name}" if right.name in pieces.bound else f", {path}.last AS {right.name}"
        )
        return f"{text} WITH *{arrival} MATCH {right}"

    def _add_whole(self, goal: Goal, vertices: list[_Item], links: list[_Item | _Repeat], chain: Chain) -> Traced:
        """A path that must be one Cypher pattern, since a goal or a mode speaks of all of it."""
        token, path = chain.vertices[0].token, self._context.fresh()
        repeats = [link for link in links if isinstance(link, _Repeat)]
        expression = Concatenation(tuple(link.step for link in links))
        for repeat in repeats:
            if repeat.group.reaches or repeat.group.upper == 0:
                token.refuse("-/.../- or a bound of 0 under a goal or path mode is not supported")
            edge = repeat.items[1].name
            self._publish(repeat, Rounds(f"size({edge})"), [f"{item.name}[j]" for item in repeat.items])
        _check_whole(goal, expression, token)
        ends = (vertices[0].name, vertices[-1].name)
        inner = {item.name for item in (*vertices[1:-1], *links) if isinstance(item, _Item)} - set(ends)

        lists = {item.name for repeat in repeats for item in repeat.items}

        def write(pieces: Pieces) -> str:
            # Conditions are tested after the goal has chosen, which makes no difference only for those on the ends.
            if goal.by != "ALL" and variables_in(" ".join(map(self._writer.write, chain.conditions))) & (inner | lists):
                token.refuse("WHERE on an inner vertex or edge of a path with a goal is not supported")
            if goal.by != "ALL" and inner & pieces.bound:
                token.refuse("a variable inside a path with a goal that another pattern also binds is not supported")
            if goal.mode == "WALK" and not all(repeat.is_plain for repeat in repeats):
                token.refuse("a condition on several edges, in a path of several parts with a goal, is not supported")
            rest = "".join(f"{link}{vertex}" for link, vertex in zip(links, vertices[1:], strict=True))
            whole = f"{path} = {vertices[0]}{rest}"
            mode = distinct_nodes(path, Mode[goal.mode]) if goal.mode in ("ACYCLIC", "SIMPLE") else ""
            if goal.by == "ALL":
                where = pieces.where(*ends)
                return f"MATCH {whole}{where}" + (mode and f" {'AND' if where else 'WHERE'} {mode}")
            chosen = (
                f"{_selector(goal)}({whole} WHERE {mode})" if mode else whole.replace(" = ", f" = {_selector(goal)}", 1)
            )
            return f"MATCH {chosen}{pieces.where(*ends)}"

        def needs() -> set[str]:
            return set().union(*(each.reads() for each in repeats))

        rank, defines = (1, frozenset()) if goal.by == "ALL" else (-1, frozenset(inner))
        self._pieces.add(Piece(write, ends, {*ends, *inner, *lists, path}, rank, needs, defines))
        return Traced(f"nodes({path})", f"relationships({path})")


def _turned(link: Element | Group) -> Element | Group:
    if isinstance(link, Group) or link.direction == "both":
        return link
    return replace(link, direction="left" if link.direction == "right" else "right")


def _selector(goal: Goal) -> str:
    return "" if goal.by == "ALL" else "ALL SHORTEST " if goal.count is None else f"SHORTEST {goal.count} "


def _check(goal: Goal, group: Group) -> None:
    token = group.token
    if goal.by == "ALL" and group.upper is None:
        token.refuse("all walks with no upper bound are not supported, since they may never end: add ANY, or TRAIL")
    if (goal.by == "CHEAPEST") != (group.cost is not None):
        token.refuse("CHEAPEST needs a COST, and COST needs CHEAPEST")
    if goal.by == "CHEAPEST" and (group.upper is not None or goal.count is None):
        token.refuse("ALL CHEAPEST, and CHEAPEST with an upper bound, are not supported")


def _check_whole(goal: Goal, expression: PathExpression, token: Token) -> None:
    if goal.by == "CHEAPEST":
        token.refuse("CHEAPEST with a path mode, or over more than one quantified pattern, is not supported")
    if goal.mode == "WALK" and (goal.count not in (1, None) or not walks_are_trails(expression)):
        token.refuse(f"{goal.by} over a path of several parts that may use an edge twice is not supported: split it")
    if goal.mode == "SIMPLE" and may_turn_back(expression):
        token.refuse("SIMPLE over a path that may go back along an edge is not supported")
