"""From the elements of a Cypher pattern to a path expression with each condition on the step that it narrows."""

from __future__ import annotations

from collections.abc import Iterator, Mapping, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rlc_native.expression import Alternation, PathExpression, Repeat, Step
from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.hazards import hazards_in, hazards_in_filter
from rlc_rewriter.analysis.scopes import conjuncts, mentioned, unwrapped
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import (
    Element,
    Expression,
    FunctionCall,
    Group,
    Iteration,
    MapLiteral,
    Match,
    Node,
    NodePattern,
    Operation,
    RelationshipPattern,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.filters import Condition, FilteredStep, FilteredTest, Role, Round
from rlc_rewriter.patterns.lowering import (
    ANY_STEP,
    complement,
    in_turn,
    intersection,
    lower,
    node_test,
    step_of,
    step_tested_by,
)
from rlc_rewriter.patterns.printing import keyword
from rlc_rewriter.patterns.trails import walks_are_trails
from rlc_rewriter.plan import NotApplicable
from rlc_rewriter.splice import Piece

_TIED = "the group's condition ties steps together that may meet again; keep each condition to one step and its nodes"

_ONE_WAY = "where an undirected step's condition holds one way only, Neo4j may miss a cycle; give the step a direction"


class ListTest(NamedTuple):
    """`all(x IN nodes(p) WHERE ...)`, `none(x IN rs WHERE ...)` and their like."""

    condition: Expression
    subject: str
    """The path or list."""
    function: str | None
    variable: str
    predicate: Expression
    negated: bool


def list_test_in(condition: Expression) -> ListTest | None:
    test = unwrapped(condition)
    if not isinstance(test, Iteration) or test.kind not in ("all", "none") or len(test.inner) != 1:
        return None
    subject, function = unwrapped(test.outer[0]), None
    if isinstance(subject, FunctionCall) and subject.name in ("nodes", "relationships") and len(subject.arguments) == 1:
        function, subject = subject.name, subject.arguments[0]
    if not isinstance(subject, Variable):
        return None
    return ListTest(condition, subject.name, function, test.variables[0].name, test.inner[0], test.kind == "none")


@dataclass(slots=True)
class Filtering:
    """For one segment. `outside` has every variable that a condition could read. `exact` is as for a `Segment`."""

    outside: set[str]
    tests: Sequence[ListTest]
    exact: bool
    match: Match

    def lower(self, elements: Sequence[Element]) -> PathExpression:
        """Raises `NotApplicable` for a filter that no slice can apply."""
        first = tuple(self._list_tests("nodes", Role.END))
        start = [FilteredTest(frozenset(), True, first)] if first else []
        return in_turn([*start, *map(self._lower_element, elements)])

    def _lower_element(self, element: Element) -> PathExpression:
        if isinstance(element, NodePattern):
            return node_test(element.labels)
        plain = lower([element])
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
            is_safe = self.match.mode is not None or walks_are_trails(lower(elements))
        if self.tests or not is_safe or any(map(repeats, [path, *conjuncts(group.where)])):
            raise NotApplicable(_TIED)
        assert group.quantifier
        own = {each.variable.name for each in (path, *chain) if each.variable}
        wheres = [each for where in (group.where, *(each.where for each in chain)) for each in conjuncts(where)]
        hazards = *hazards_in(group, own), *(hazard for each in wheres for hazard in hazards_in_filter(each, own))
        pattern = Node(group.start, group.quantifier.start), "{1}"
        given = frozenset((mentioned(group) - own) & self.outside)
        one_round = Round(keyword(self.match), pattern, lower(elements), given, hazards)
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
        conditions += [*self._list_tests("relationships", Role.RELATIONSHIP), *self._list_tests("nodes", right)]
        for element, role in zip(around, roles, strict=True):
            if role is left and not is_first:
                continue
            if element.variable:
                conditions += self._list_tests(None, role, element.variable.name)
            if element.properties and not isinstance(element.properties, MapLiteral):
                raise NotApplicable("a pattern's properties are a parameter; write them as a map")
            for key, value in element.properties.entries if isinstance(element.properties, MapLiteral) else ():
                conditions.append(self._condition(value, {}, (role, f".{quote(key)} = ("), (")",)))
        (relationship,) = (each for each in around if isinstance(each, RelationshipPattern))
        own = relationship.variable.name if relationship.variable else None
        tests = [
            test
            for test in self.tests
            if test.function == "relationships" or (not test.function and test.subject == own)
        ]
        plain = intersection([step_of(relationship.types), *filter(None, map(_types_in, tests))])
        return FilteredStep(plain.types, plain.negated, backward, tuple(conditions))

    def _list_tests(self, function: str | None, role: Role, name: str | None = None) -> Iterator[Condition]:
        for test in self.tests:
            if (
                test.function == function
                and (function or test.subject == name)
                and not (role is Role.RELATIONSHIP and _types_in(test))
            ):
                yield self._condition(
                    test.predicate, {test.variable: role}, ("NOT (" if test.negated else "(",), (")",)
                )

    def _condition(
        self,
        condition: Expression,
        roles: Mapping[str, Role],
        before: tuple[Piece | Role, ...] = (),
        after: tuple[Piece | Role, ...] = (),
    ) -> Condition:
        if repeats(condition):
            raise NotApplicable("a step's condition has a repeated pattern of its own; collect its nodes first")
        projections = (
            each for each in descendants(condition) if isinstance(each, Operation) and each.operator == "MAP PROJECTION"
        )
        if any(
            isinstance(entry, Variable) and entry.name in roles for each in projections for entry in each.operands[1:]
        ):
            raise NotApplicable("a step's condition puts its variable into a map projection; use a plain map")
        pieces, position = [*before], condition.start
        variables = [each for each in descendants(condition) if isinstance(each, Variable) and each.name in roles]
        for variable in sorted(variables, key=lambda each: each.start):
            pieces += [Node(position, variable.start), " ", roles[variable.name], " "]
            position = variable.end
        given = frozenset((mentioned(condition) - roles.keys()) & self.outside)
        is_value = before and isinstance(before[0], Role)
        hazards = tuple((hazards_in if is_value else hazards_in_filter)(condition, set(roles)))
        return Condition((*pieces, Node(position, condition.end), *after), given, hazards)


def _types_in(test: ListTest) -> Step | None:
    """A test of relationships' types alone needs no slice."""
    step = step_tested_by(test.predicate, test.variable)
    return complement(step) if step and test.negated else step


def _is_one_way(condition: Expression, names: set[str]) -> bool:
    """Whether it may hold of a step and not of the same step taken back."""
    return len(mentioned(condition) & names) > 1
