"""Has the index keep a value along each path within its limits, such as a budget, so that it can cut its search."""

from __future__ import annotations

from collections.abc import Callable
from contextlib import suppress
from dataclasses import replace

from rlc_native.values import MOST_VALUES
from rlc_rewriter.analysis.counts import MIRRORED
from rlc_rewriter.computation import ValueLimit
from rlc_rewriter.cypher.syntax import Expression, Iteration, Operation, Variable
from rlc_rewriter.logical.conditions import conditions_on_paths, with_test_of_segment
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.predicates import conjuncts_of
from rlc_rewriter.logical.step_values import can_fold, folded, number_in
from rlc_rewriter.logical.terms import Folded, Term
from rlc_rewriter.plan import NotApplicable


def push_value_limits(tree: Tree) -> Tree:
    for condition in conditions_on_paths(tree) if tree.terms else ():
        with suppress(NotApplicable):
            tree = _pushed(condition, tree)
    return tree


def _pushed(condition: Expression, tree: Tree) -> Tree:
    test = tree.resolved(condition)
    if isinstance(test, Iteration) and test.kind == "allreduce":
        fold, running = folded(test, tree), test.variables[0].name
        limits = _limits_in(
            test.inner[1], lambda each: fold if isinstance(each, Variable) and each.name == running else None, tree
        )
    else:
        limits = _limits_in(condition, tree.terms.get, tree)
    computation = tree.scan.computation
    for term, limit in limits:
        limit = replace(limit, at_each_step=isinstance(test, Iteration))
        computation = computation.with_value(replace(term.value, limits=(limit,)))
    # One rule of the kernels' is kept for the length.
    if len(computation.values) >= MOST_VALUES or not all(can_fold(term, tree) for term, _ in limits):
        return tree
    return with_test_of_segment(condition, limits[0][0].root, tree.pushed(computation=computation))


def _limits_in(
    condition: Expression, term_of: Callable[[Expression], Term | None], tree: Tree
) -> list[tuple[Folded, ValueLimit]]:
    """Raises `NotApplicable` unless the condition only compares values along the path with numbers."""
    limits = []
    for test in conjuncts_of(condition, tree):
        if not isinstance(test, Operation) or test.operator not in MIRRORED or test.operator == "<>":
            raise NotApplicable("the condition is no limit")
        (left, right), operator = map(tree.resolved, test.operands), test.operator
        if number_in(left, tree):
            left, right, operator = right, left, MIRRORED[operator]
        term, bound = term_of(left), number_in(right, tree)
        if not isinstance(term, Folded) or bound is None:
            raise NotApplicable("the condition is no limit")
        limits += [(term, ValueLimit(each, bound)) for each in (["<=", ">="] if operator == "=" else [operator])]
    return limits
