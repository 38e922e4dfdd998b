"""Turns the elements of a Cypher pattern into a path expression."""

from __future__ import annotations

from collections.abc import Iterable, Sequence

from rlc_native.expression import Alternation, Concatenation, NodeTest, PathExpression, Repeat, Step
from rlc_rewriter.analysis.scopes import unwrapped
from rlc_rewriter.cypher.syntax import (
    AnyLabel,
    Constant,
    Element,
    Expression,
    FunctionCall,
    Group,
    LabelExpression,
    LabelName,
    LabelOperation,
    NodePattern,
    Operation,
    RelationshipPattern,
    Variable,
)
from rlc_rewriter.plan import NotApplicable

ANY_STEP = Step(frozenset(), negated=True)


def expression_of(elements: Sequence[Element]) -> PathExpression:
    """The walks that have the types, directions and labels of the elements. Properties are not looked at."""
    return in_turn(map(_lower_element, elements))


def in_turn(expressions: Iterable[PathExpression]) -> PathExpression:
    parts = [part for each in expressions for part in (each.parts if isinstance(each, Concatenation) else [each])]
    return parts[0] if len(parts) == 1 else Concatenation(tuple(parts))


def _lower_element(element: Element) -> PathExpression:
    if isinstance(element, NodePattern):
        return node_test(element.labels)
    if isinstance(element, Group):
        body, quantifier = expression_of(element.path.elements), element.quantifier
    else:
        body, quantifier = _lower_relationship(element), element.length or element.quantifier
    if quantifier is None:
        return body
    if quantifier.upper is not None and quantifier.upper < quantifier.lower:
        raise NotApplicable("the pattern's upper bound is below its lower bound")
    return Repeat(body, quantifier.lower, quantifier.upper)


def _lower_relationship(relationship: RelationshipPattern) -> PathExpression:
    forward = step_of(relationship.types)
    backward = Step(forward.types, forward.negated, backward=True)
    if relationship.direction == "both":
        return Alternation((forward, backward))
    return forward if relationship.direction == "right" else backward


def step_of(types: LabelExpression | None) -> Step:
    """A relationship has exactly one type, so any type expression is a set of names or the complement of one."""
    if types is None or isinstance(types, AnyLabel):
        return ANY_STEP
    if isinstance(types, LabelName):
        return Step(frozenset([types.name]))
    if not isinstance(types, LabelOperation):
        raise NotApplicable("a relationship's type is computed; write it out")
    steps = [step_of(operand) for operand in types.operands]
    if types.operator == "!":
        return complement(steps[0])
    if types.operator == "&":
        return intersection(steps)
    return complement(intersection(map(complement, steps)))


def step_tested_by(condition: Expression, name: str) -> Step | None:
    """For `type(r) <> 'A'`, `type(r) IN ['A', 'B']` and their like."""
    test = unwrapped(condition)
    if not isinstance(test, Operation):
        return None
    if test.operator == "IS NULL" and step_tested_by(test.operands[0], name):
        return complement(ANY_STEP)
    if test.operator in ("NOT", "AND", "OR"):
        steps = list(filter(None, (step_tested_by(each, name) for each in test.operands)))
        if len(steps) < len(test.operands):
            return None
        if test.operator == "OR":
            return complement(intersection(map(complement, steps)))
        return intersection(steps) if test.operator == "AND" else complement(steps[0])
    call, value = unwrapped(test.operands[0]), test.operands[-1]
    is_list = test.operator == "IN" and isinstance(value, Operation) and value.operator == "LIST"
    if not (isinstance(call, FunctionCall) and call.name == "type" and (is_list or test.operator in ("=", "<>"))):
        return None
    values = value.operands if is_list and isinstance(value, Operation) else [value]
    types = [each.value for each in values if isinstance(each, Constant) and isinstance(each.value, str)]
    is_own = [each.name for each in call.arguments if isinstance(each, Variable)] == [name]
    return Step(frozenset(types), test.operator == "<>") if is_own and len(types) == len(values) else None


def intersection(steps: Iterable[Step]) -> Step:
    """The types that all the steps match, whatever their directions."""
    allowed: frozenset[str] | None = None
    excluded: frozenset[str] = frozenset()
    for step in steps:
        if step.negated:
            excluded |= step.types
        else:
            allowed = step.types if allowed is None else allowed & step.types
    return Step(excluded, negated=True) if allowed is None else Step(allowed - excluded)


def complement(step: Step) -> Step:
    return Step(step.types, not step.negated)


def node_test(labels: LabelExpression | None, negated: bool = False) -> PathExpression:
    if labels is None:
        return Concatenation(())
    if isinstance(labels, LabelName):
        return NodeTest(frozenset([labels.name]), negated)
    if not isinstance(labels, LabelOperation):
        raise NotApplicable("a node's label is computed or a wildcard; write it out")
    if labels.operator == "!":
        return node_test(labels.operands[0], not negated)
    tests = tuple(node_test(operand, negated) for operand in labels.operands)
    return in_turn(tests) if (labels.operator == "&") != negated else Alternation(tests)
