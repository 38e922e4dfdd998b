"""Hands the index the conditions on a whole path that it applies as it searches: a bound, and that no node repeats."""

from __future__ import annotations

from rlc_native.matches import Mode
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Expression, Iteration, Operation, Variable
from rlc_rewriter.logical.conditions import amount_of, conditions_on_paths, for_fallback, length_bound_in, without
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.query_graph import Segment
from rlc_rewriter.logical.substitution import written
from rlc_rewriter.logical.terms import Elements, Part
from rlc_rewriter.logical.trails import distinct_nodes, may_turn_back


def push_path_filters(tree: Tree) -> Tree:
    segment = tree.scan.graph.lone_segment
    if not tree.terms or segment is None or len(segment.names) > 1:
        return tree
    conditions = conditions_on_paths(tree)
    for condition in conditions:
        tree = _with_bound(condition, tree)
    return _with_mode([each for each in conditions if segment.path.tests_before_choice(each)], segment, tree)


def _with_bound(condition: Expression, tree: Tree) -> Tree:
    """Push `length(p) <= $most` and its like."""
    bound = length_bound_in(condition, tree)
    if bound is None or (amount := amount_of(bound.limit, extra=bound.extra)) is None:
        return tree
    applied = for_fallback(condition, tree)
    scan = tree.scan
    return without([condition], tree.pushed(longest=(*scan.longest, amount), applied=(*scan.applied, applied)))


def _with_mode(conditions: list[Expression], segment: Segment, tree: Tree) -> Tree:
    """Push the conditions that make a trail acyclic or simple."""
    tests = {_skipped_by_test_of_repeats(each, tree): each for each in conditions}
    if (0, 0) in tests:
        mode, used = Mode.ACYCLIC, [tests[0, 0]]
    # A simple path may go along an edge and back, which is no trail.
    elif tree.scan.mode is Mode.TRAIL and tests.keys() >= {(1, 0), (0, 1)} and not may_turn_back(segment.unfiltered):
        mode, used = Mode.SIMPLE, [tests[1, 0], tests[0, 1]]
    else:
        return tree
    applied = written(Expression(used[0].start, used[0].end), distinct_nodes(quote(min(segment.names)), mode))
    return without(used, tree.pushed(mode=mode, applied=(*tree.scan.applied, applied)))


def _skipped_by_test_of_repeats(condition: Expression, tree: Tree) -> tuple[int, int] | None:
    """Recognise `all(a IN xs WHERE single(b IN xs WHERE a = b))`, and return which nodes `xs` leaves out."""
    outer = tree.resolved(condition)
    if not isinstance(outer, Iteration) or outer.kind != "all":
        return None
    inner = tree.resolved(outer.inner[0])
    if not isinstance(inner, Iteration) or inner.kind != "single":
        return None
    test, names = tree.resolved(inner.inner[0]), {outer.variables[0].name, inner.variables[0].name}
    if not isinstance(test, Operation) or test.operator != "=" or len(names) != 2:
        return None
    if {each.name for each in test.operands if isinstance(each, Variable)} != names:
        return None
    lists = [tree.terms.get(each.outer[0]) for each in (outer, inner)]
    skipped = [
        each.skipped for each in lists if isinstance(each, Elements) and each.part is Part.NODES and not each.function
    ]
    return skipped[0] if len(skipped) == 2 and skipped[0] == skipped[1] else None
