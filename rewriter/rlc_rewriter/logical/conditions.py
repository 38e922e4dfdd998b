"""Tells which conditions may be moved into a scan, and writes them in terms of the scan's own variables."""

from __future__ import annotations

from collections.abc import Collection, Iterator
from dataclasses import replace
from typing import NamedTuple

from rlc_rewriter.analysis.counts import MIRRORED
from rlc_rewriter.analysis.effects import has_shortest_path, repeats
from rlc_rewriter.analysis.fallible import element_read_by, fallible_in, fallible_in_filter
from rlc_rewriter.analysis.scopes import mentioned, unwrapped
from rlc_rewriter.cypher.syntax import (
    Constant,
    Expression,
    FunctionCall,
    Iteration,
    Node,
    Operation,
    Parameter,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.inlining import inlined
from rlc_rewriter.logical.operators import (
    Aggregate,
    Distinct,
    Filter,
    Limit,
    Operator,
    Project,
    Sort,
    Tree,
    Yield,
    has_effect,
)
from rlc_rewriter.logical.query_graph import Segment
from rlc_rewriter.logical.step_filters import StepFilters, StepTest
from rlc_rewriter.logical.terms import Elements, EndElement, Length
from rlc_rewriter.plan import NotApplicable
from rlc_rewriter.questions import Amount


def movable_filters(tree: Tree, *, past_merges: bool = False) -> Iterator[Filter]:
    """Yield the later filters that could be tested in the `MATCH` with the same result, and the same errors."""
    if tree.scan.context.match.optional or has_shortest_path(tree.scan.context.match):
        return
    if not any(isinstance(operator, Filter) for operator in tree.operators):
        return
    fallible = None
    for operator in tree.operators:
        # Cypher does not say in which order the conjuncts of one WHERE are tested.
        if fallible is not None and operator.clause is not fallible:
            return
        if isinstance(operator, Filter):
            if not repeats(operator.condition):
                yield operator
            fallible = operator.clause if may_raise(operator.condition, tree, is_filter=True) else fallible
        elif not _commutes_with_filters(operator, past_merges) or any(may_raise(each, tree) for each in operator.reads):
            return


def conditions_on_paths(tree: Tree) -> list[Expression]:
    """Return the conditions of the `MATCH`, and the later ones that could join them."""
    return [*tree.scan.graph.conditions, *(each.condition for each in movable_filters(tree))]


def without(conditions: Collection[Expression], tree: Tree) -> Tree:
    """Take the conditions out of the `MATCH` and out of the tree, since the scan now applies them."""
    scan = tree.scan
    moved = {
        each: each.condition for each in tree.operators if isinstance(each, Filter) and each.condition in conditions
    }
    graph = replace(scan.graph, conditions=[each for each in scan.graph.conditions if each not in conditions])
    tree = tree.pushed(graph=graph, moved=(*scan.moved, *moved.values()))
    return replace(tree, operators=tuple(each for each in tree.operators if each not in moved))


def with_step_test(test: StepTest, tree: Tree) -> Tree:
    """Make the test a filter on the steps of its segment. Raises `NotApplicable` if no slice could apply it."""
    scan, graph, segment = tree.scan, tree.scan.graph, _segment_along(test.root, tree)
    tests, outside = (*segment.step_tests, test), graph.own_variables | graph.declared | scan.scope
    expression = StepFilters(outside, tests, segment.exact, scan.context.match).lower(segment.elements)
    return _with_segment(segment, replace(segment, expression=expression, filtered=True, step_tests=tests), tree)


def with_test_of_segment(condition: Expression, root: str, tree: Tree) -> Tree:
    """Note that the index applies a condition on the root's paths. Only a search of Neo4j's own still tests it."""
    segment = _segment_along(root, tree)
    if not segment.path.tests_before_choice(condition):
        raise NotApplicable("the condition comes after the selector's choice")
    tested = replace(segment, tests=(*segment.tests, for_fallback(condition, tree)))
    return without([condition], _with_segment(segment, tested, tree))


def for_fallback(condition: Expression, tree: Tree) -> Expression:
    """Return a condition as it could stand in the `MATCH`, where the path's variables hold their true values."""
    if condition in tree.scan.graph.conditions:
        return condition
    if (spelled := inlined(condition, tree, with_paths=True)) is None:
        raise NotApplicable("the condition reads a later variable")
    return spelled


def _segment_along(root: str, tree: Tree) -> Segment:
    segment, *others = tree.scan.graph.parts_of(root)
    if others or not isinstance(segment, Segment) or len(segment.names) > 1 or segment.obstacle:
        raise NotApplicable("the list does not lie along one segment")
    return segment


def _with_segment(old: Segment, new: Segment, tree: Tree) -> Tree:
    graph = tree.scan.graph
    return tree.pushed(graph=replace(graph, segments=[new if each is old else each for each in graph.segments]))


class LengthBound(NamedTuple):
    """A condition says that a path's length is at most `limit` plus `extra`."""

    length: Expression
    limit: Expression
    extra: int


def length_bound_in(condition: Expression, tree: Tree) -> LengthBound | None:
    """Recognise `length(p) <= $most` and its like."""
    comparison = tree.resolved(condition)
    if not isinstance(comparison, Operation) or comparison.operator not in ("<", "<=", ">", ">="):
        return None
    lesser, greater = comparison.operands[:: 1 if comparison.operator[0] == "<" else -1]
    term = tree.terms.get(lesser)
    if not isinstance(term, Length) or any(each in tree.terms for each in descendants(greater)):
        return None
    return LengthBound(lesser, tree.resolved(greater), -term.extra - (len(comparison.operator) == 1))


def integer_in(expression: Expression) -> int | None:
    """Return the value of a whole number that is too small to bring any sum of lengths near an overflow."""
    value = inner.value if isinstance(inner := unwrapped(expression), Constant) else None
    return value if type(value) is int and abs(value) < 2**31 else None


def amount_of(*expressions: Expression | None, extra: int = 0) -> Amount | None:
    """Return the sum of those that are given, if each is a whole number or a parameter."""
    given = [unwrapped(each) for each in expressions if each]
    parameters = tuple(each.name for each in given if isinstance(each, Parameter))
    numbers = [each.value for each in given if isinstance(each, Constant) and type(each.value) is int]
    return Amount(extra + sum(numbers), parameters) if len(parameters) + len(numbers) == len(given) else None


def ignores_null_lengths(tree: Tree) -> bool:
    """Tell whether a row in which the path is null leaves no trace: a filter drops it, or all aggregates skip it."""

    def is_length(expression: Expression) -> bool:
        return isinstance(tree.terms.get(expression), Length)

    for operator in tree.operators:
        if isinstance(operator, Aggregate):
            return not operator.keys and all(any(map(is_length, call.arguments)) for call in operator.calls)
        if not isinstance(operator, Project | Filter | Sort) or any(may_raise(each, tree) for each in operator.reads):
            return False
        test = tree.resolved(operator.condition) if isinstance(operator, Filter) else None
        if (
            isinstance(test, Operation)
            and test.operator in (*MIRRORED, "IS NOT NULL")
            and any(map(is_length, test.operands))
        ):
            return True
    return False


def may_raise(root: Node, tree: Tree, *, is_filter: bool = False) -> bool:
    """Tell whether this part of an operator may raise an error for some rows and not for others."""
    return any(map(mentioned, fallible_parts(root, tree, is_filter=is_filter)))


def fallible_parts(root: Node, tree: Tree, *, is_filter: bool = False) -> Iterator[Node]:
    safe = {node for node in descendants(root) if node in tree.terms or _is_safe(node, tree)}
    return (
        fallible_in_filter(root, (), safe)
        if is_filter and isinstance(root, Expression)
        else fallible_in(root, (), safe)
    )


def _is_safe(node: Node, tree: Tree) -> bool:
    if subject := element_read_by(node):
        subject = tree.resolved(subject)
        term, symbol = tree.terms.get(subject), tree.symbols.get(subject)
        if isinstance(subject, Operation) and subject.operator == "INDEX" and _is_safe(subject, tree):
            return isinstance(term := tree.terms[subject.operands[0]], Elements) and not term.function
        return (isinstance(term, EndElement) and not term.function) or bool(symbol and symbol.is_element)
    if isinstance(node, Operation) and node.operator in ("INDEX", "SLICE", "SLICE TO"):
        listed, *places = node.operands
        are_whole = (isinstance(tree.terms.get(each), Length) or integer_in(each) is not None for each in places)
        return isinstance(tree.terms.get(listed), Elements) and all(are_whole)
    if isinstance(node, FunctionCall) and node.name in ("size", "isempty") and node.arguments:
        return isinstance(kept := tree.resolved(node.arguments[0]), Iteration) and _is_safe(kept, tree)
    if isinstance(node, Iteration) and node.kind in ("all", "any", "none", "single", "filter"):
        term = tree.terms.get(node.outer[0])
        elements = [node.variables[0].name] if isinstance(term, Elements) and not term.function else []
        return isinstance(term, Elements) and not any(any(fallible_in_filter(each, elements)) for each in node.inner)
    return False


def _commutes_with_filters(operator: Operator, past_merges: bool) -> bool:
    if isinstance(operator, Aggregate | Distinct):
        return past_merges
    if isinstance(operator, Yield):
        return operator.is_transparent and not operator.is_optional
    return not (isinstance(operator, Limit) or has_effect(operator))
