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
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants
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
from rlc_rewriter.logical.substitution import substituted, variable, with_value
from rlc_rewriter.logical.terms import ENDS, Elements, EndElement, Length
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


def inlined(expression: Expression, tree: Tree) -> Expression | None:
    """Put the scan's nodes in the place of their aliases and of paths' ends. Return None if more than that is read."""
    scan = tree.scan
    singles = scan.graph.nodes.keys() | {hop.name for hop in scan.graph.hops}

    def change(node: Node) -> Expression | None:
        term, symbol = tree.terms.get(node), tree.symbols.get(node)
        if isinstance(term, EndElement) and term.part in ENDS:
            end = variable(scan.graph.end_of(term.root, term.part), node)
            return with_value(term.function.value, term.function.variable, end) if term.function else end
        if term or (isinstance(node, Variable) and symbol is None and node.name in scan.variables):
            raise NotApplicable("it reads a path, or binds a name that the scan has")
        if not isinstance(node, Variable) or symbol is None:
            return None
        target = tree.resolved(node)
        if not isinstance(target, Variable):
            # The rewrite of an earlier pattern may edit what reads its variables, so those are never moved.
            if not (mentioned(value := substituted(target, change)) & scan.scope) <= singles:
                raise NotApplicable("an alias reads an earlier variable")
            return value
        if tree.symbols.get(target) is not scan.variables.get(target.name) or target not in tree.symbols:
            raise NotApplicable("it reads a later variable")
        if target.name in singles:
            return None if node.name == target.name else variable(target.name, node)
        if node.name != target.name or node.name not in scan.scope:
            raise NotApplicable("an earlier variable has been renamed")
        return None

    try:
        return substituted(expression, change)
    except NotApplicable:
        return None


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
