"""Turns the elements of a Cypher pattern into a path expression with each condition on the step that it narrows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass, replace
from typing import NamedTuple

from rlc_native.expression import Alternation, PathExpression, Repeat, longest_walk, shortest_walk
from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.fallible import fallible_in, fallible_in_filter
from rlc_rewriter.analysis.scopes import conjuncts, mentioned
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import (
    Element,
    Expression,
    Group,
    MapLiteral,
    Match,
    Node,
    NodePattern,
    Property,
    RelationshipPattern,
)
from rlc_rewriter.emit.patterns import keyword
from rlc_rewriter.filters import Condition, FilteredStep, FilteredTest, Role, Round
from rlc_rewriter.logical.path_expressions import (
    ANY_STEP,
    expression_of,
    in_turn,
    intersection,
    node_test,
    step_of,
    step_tested_by,
)
from rlc_rewriter.logical.substitution import operation, renamed, variable, written
from rlc_rewriter.logical.terms import Part
from rlc_rewriter.logical.trails import walks_are_trails
from rlc_rewriter.plan import NotApplicable

_TIED = "the group's condition ties steps together that may meet again; keep each condition to one step and its nodes"

_ONE_WAY = "where an undirected step's condition holds one way only, Neo4j may miss a cycle; give the step a direction"


_EXEMPT_STEPS: dict[tuple[Part | None, tuple[int, int]], int] = {
    (Part.NODES, (1, 1)): 0,
    (Part.EDGES, (1, 0)): 0,
    (Part.EDGES, (0, 1)): -1,
}


class StepTest(NamedTuple):
    """The predicate must be true of each element of a list. The first three fields are as in an `Elements` term."""

    root: str
    part: Part | None
    skipped: tuple[int, int]
    variable: str
    predicate: Expression
    nodes: tuple[str, ...] = ()
    """A test of each relationship may have variables for the nodes at its left and right too."""

    @property
    def exempt_step(self) -> int | None:
        """This is 0 if the test does not apply to the first step, and -1 if it does not apply to the last."""
        if self.skipped in ((0, 0), (1, 0), (0, 1)) if self.part is Part.NODES else self.skipped == (0, 0):
            return None
        if (self.part, self.skipped) not in _EXEMPT_STEPS:
            raise NotApplicable("the list leaves out more than one step")
        return _EXEMPT_STEPS[self.part, self.skipped]


@dataclass(slots=True)
class StepFilters:
    """This serves one segment. `outside` has each variable that a condition could read. `exact` is the segment's."""

    outside: set[str]
    tests: Sequence[StepTest]
    exact: bool
    match: Match

    def lower(self, elements: Sequence[Element]) -> PathExpression:
        """Raises `NotApplicable` for a filter that no slice can apply."""
        at_start = (test for test in self.tests if test.part is Part.NODES and test.skipped == (0, 0))
        first = tuple(self._condition(test.predicate, {test.variable: Role.END}) for test in at_start)
        start = [FilteredTest(frozenset(), True, first)] if first else []
        if exempt := {test.exempt_step for test in self.tests} - {None}:
            return in_turn([*start, self._with_exempt_step(elements, exempt)])
        return in_turn([*start, *map(self._lower_element, elements)])

    def node(self, name: str, patterns: Sequence[NodePattern], wheres: Sequence[Expression]) -> PathExpression:
        """Return the test of a node on the way. If its name is one of those `outside`, it must be that very node."""
        conditions = [each for pattern in patterns for each in self._properties(pattern, Role.END)]
        conditions += [self._condition(where, {name: Role.END}) for where in wheres]
        if name in self.outside:
            own, other = (variable(each, patterns[0]) for each in (name + "_", name))
            conditions.append(self._condition(operation("=", own, other), {own.name: Role.END}))
        filtered = [FilteredTest(frozenset(), True, tuple(conditions))] if conditions else []
        return in_turn([*(node_test(pattern.labels) for pattern in patterns), *filtered])

    def _with_exempt_step(self, elements: Sequence[Element], exempt: set[int | None]) -> PathExpression:
        """Take the first or last step out of its repeat, so that it can do without some of the tests."""
        others = replace(self, tests=[test for test in self.tests if test.exempt_step is None])
        repeat, outer = self._lower_element(elements[0]), others._lower_element(elements[0])
        is_one_repeat = len(elements) == len(exempt) == 1
        if not (is_one_repeat and isinstance(repeat, Repeat) and isinstance(outer, Repeat) and repeat.upper != 0):
            raise NotApplicable("only the first or the last step of a single repeat can be left out of a test")
        if not shortest_walk(repeat.body) == longest_walk(repeat.body) == 1:
            raise NotApplicable("a round has several steps")
        rest = Repeat(repeat.body, max(0, repeat.lower - 1), repeat.upper and repeat.upper - 1)
        steps = in_turn([outer.body, rest][:: 1 if exempt == {0} else -1]) if rest.upper != 0 else outer.body
        return steps if repeat.lower else Repeat(steps, 0, 1)

    def _lower_element(self, element: Element) -> PathExpression:
        if isinstance(element, NodePattern):
            return node_test(element.labels)
        plain = expression_of([element])
        body = self._lower_group(element) if isinstance(element, Group) else self._lower_chain([element], [])
        assert body is not None
        return Repeat(body, plain.lower, plain.upper) if isinstance(plain, Repeat) else body

    def _lower_group(self, group: Group) -> PathExpression:
        path, elements = group.path, group.path.elements
        chain = [each for each in elements if not isinstance(each, Group)]
        # Only PGQL nests groups. Neo4j cannot match such a round for us, so each condition must fit one step.
        if self.match.is_marked and len(chain) < len(elements):
            if body := self._lower_chain(elements, conjuncts(group.where)):
                return body
            raise NotApplicable(_TIED)
        alternates = all(isinstance(each, NodePattern) == (at % 2 == 0) for at, each in enumerate(elements))
        if path.mode or path.selector or len(chain) < len(elements) or not alternates or len(chain) % 2 == 0:
            raise NotApplicable("the repeated group is no plain chain of nodes and relationships")
        if not path.variable and (body := self._lower_chain(chain, conjuncts(group.where))):
            return body
        steps = [each for each in chain if isinstance(each, RelationshipPattern)]
        # No two rounds of a shortest walk begin or end at one node, so they share no first or last relationship.
        is_safe = self.exact and len(steps) <= 2 and all(step.direction != "both" for step in steps)
        if self.match.follows_walks:
            # A translation of PGQL has no match mode, so Neo4j would keep the steps of its round apart.
            is_safe = self.match.mode is not None or walks_are_trails(expression_of(elements))
        if self.tests or not is_safe or any(map(repeats, [path, *conjuncts(group.where)])):
            raise NotApplicable(_TIED)
        assert group.quantifier
        own = {each.variable.name for each in (path, *chain) if each.variable}
        wheres = [each for where in (group.where, *(each.where for each in chain)) for each in conjuncts(where)]
        fallible = *fallible_in(group, own), *(part for each in wheres for part in fallible_in_filter(each, own))
        pattern = Node(group.start, group.quantifier.start), "{1}"
        given = frozenset((mentioned(group) - own) & self.outside)
        one_round = Round(keyword(self.match), pattern, expression_of(elements), given, fallible)
        return FilteredStep(ANY_STEP.types, True, round=one_round)

    def _lower_chain(self, chain: Sequence[Element], wheres: list[Expression]) -> PathExpression | None:
        """None where a condition, or a variable that stands twice, ties several steps together."""
        flat = [each for each in chain if not isinstance(each, Group)]
        own = [each.variable.name for each in flat if each.variable]
        if len(own) > len(set(own)):
            return None
        waiting = [*wheres, *(condition for each in flat for condition in conjuncts(each.where))]
        parts = []
        for at, element in enumerate(chain):
            if not isinstance(element, RelationshipPattern):
                parts.append(self._lower_element(element))
                # Beside a nested group, a node may have no step of its own to take its conditions.
                if len(flat) < len(chain) and isinstance(element, NodePattern) and element.variable:
                    role = {element.variable.name: Role.END}
                    fitting = [each for each in waiting if mentioned(each).intersection(own) <= role.keys()]
                    waiting = [each for each in waiting if each not in fitting]
                    parts += [FilteredTest(frozenset(), True, (self._condition(each, role),)) for each in fitting]
                continue
            around = [each for each in chain[max(0, at - 1) : at + 2] if not isinstance(each, Group)]
            names = {each.variable.name for each in around if each.variable}
            fitting = [each for each in waiting if mentioned(each).intersection(own) <= names]
            waiting = [each for each in waiting if each not in fitting]
            if any(mentioned(each.properties).intersection(own) for each in around if each.properties):
                return None
            if element.direction == "both" and len(chain) <= 3 and any(_is_one_way(each, names) for each in fitting):
                raise NotApplicable(_ONE_WAY)
            ways = {"right": [False], "left": [True], "both": [False, True]}[element.direction]
            steps = tuple(self._step(around, fitting, backward, is_first=at <= 1) for backward in ways)
            parts.append(steps[0] if len(steps) == 1 else Alternation(steps))
        return None if waiting else in_turn(parts)

    def _step(
        self,
        around: Sequence[NodePattern | RelationshipPattern],
        wheres: list[Expression],
        backward: bool,
        is_first: bool,
    ) -> FilteredStep:
        """`around` is a relationship, alone or between its nodes. Each node's own conditions go to one step."""
        left, right = (Role.END, Role.START) if backward else (Role.START, Role.END)
        roles = [Role.RELATIONSHIP] if len(around) == 1 else [left, Role.RELATIONSHIP, right]
        named = {each.variable.name: role for each, role in zip(around, roles, strict=True) if each.variable}
        conditions = [self._condition(where, named) for where in wheres]
        tested: list[tuple[StepTest, Role]] = []
        for element, role in zip(around, roles, strict=True):
            if role is not left or is_first:
                own = element.variable and element.variable.name
                tested += [(test, role) for test in self.tests if test.part is None and test.root == own]
                conditions += self._properties(element, role)
        tested += [(test, Role.RELATIONSHIP) for test in self.tests if test.part is Part.EDGES]
        tested += [(test, left if test.skipped[1] else right) for test in self.tests if test.part is Part.NODES]
        steps = [step_of(each.types) for each in around if isinstance(each, RelationshipPattern)]
        for test, role in tested:
            # A test of relationships' types alone needs no slice.
            if role is Role.RELATIONSHIP and (step := step_tested_by(test.predicate, test.variable)):
                steps.append(step)
            else:
                conditions.append(
                    self._condition(
                        test.predicate, {test.variable: role, **dict(zip(test.nodes, (left, right), strict=False))}
                    )
                )
        plain = intersection(steps)
        return FilteredStep(plain.types, plain.negated, backward, tuple(conditions))

    def _properties(self, pattern: NodePattern | RelationshipPattern, role: Role) -> Iterator[Condition]:
        if pattern.properties and not isinstance(pattern.properties, MapLiteral):
            raise NotApplicable("a pattern's properties are a parameter; write them as a map")
        for key, value in pattern.properties.entries if isinstance(pattern.properties, MapLiteral) else ():
            element = variable(max(mentioned(value), key=len, default="") + "_", value)
            actual = written(Property(value.start, value.end, element, key), element, f".{quote(key)}")
            yield self._condition(operation("=", actual, value), {element.name: role})

    def _condition(self, expression: Expression, roles: Mapping[str, Role]) -> Condition:
        if repeats(expression):
            raise NotApplicable("a step's condition has a repeated pattern of its own; collect its nodes first")
        names = mentioned(expression)
        roles = {name: role for name, role in roles.items() if name in names}
        # What cannot be renamed is refused now, and not when a slice is read.
        renamed(expression, {name: name for name in roles})
        given = frozenset((names - roles.keys()) & self.outside)
        return Condition(expression, roles, given, tuple(fallible_in_filter(expression, roles)))


def _is_one_way(condition: Expression, names: set[str]) -> bool:
    """Whether it may hold of a step and not of the same step taken back."""
    return len(mentioned(condition) & names) > 1
