"""Has the index compare each relationship of a path with the next, and the first with the last.

That is written as `all(i IN range(0, size(rs) - 2) WHERE rs[i].at < rs[i + 1].at)`, by fixed positions, or as a
`reduce` that gives a sentinel once two steps fail.
"""

from __future__ import annotations

from collections.abc import Iterator, Mapping
from contextlib import suppress
from dataclasses import replace

from rlc_native.expression import longest_walk, shortest_walk
from rlc_rewriter.analysis.counts import MIRRORED
from rlc_rewriter.analysis.effects import has_shortest_path, repeats
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.computation import StepComparison, StepValue
from rlc_rewriter.cypher.syntax import (
    Constant,
    Expression,
    FunctionCall,
    Iteration,
    Node,
    Operation,
    Property,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.conditions import conditions_on_paths, integer_in, with_step_test, with_test_of_segment
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.predicates import conjuncts_of, for_each, positions_in
from rlc_rewriter.logical.step_filters import StepTest
from rlc_rewriter.logical.step_values import function_of_end, number_in, step_value
from rlc_rewriter.logical.substitution import operation, renamed, substituted, variable, with_value, written
from rlc_rewriter.logical.terms import ElementFunction, Elements, EndElement, Length, Part
from rlc_rewriter.plan import NotApplicable

_Places = Mapping[Node, tuple[ElementFunction | None, int]]
"""For each part of a condition that is one of the two steps, or a function of it: that, and 0 or 1 for the step."""

_STEPS = "earlier", "later"
_UNITS = {
    ("duration.inseconds", "seconds"): 1,
    ("duration.inseconds", "minutes"): 60,
    ("duration.inseconds", "hours"): 3600,
    ("duration.indays", "days"): 86_400,
}


def push_step_comparisons(tree: Tree) -> Tree:
    graph = tree.scan.graph
    if not tree.terms or len(graph.segments) > 1 or graph.may_share_edges or has_shortest_path(tree.scan.context.match):
        return tree
    for push in _with_each_pair, _with_sentinel, _with_fixed_positions, _with_window:
        for condition in conditions_on_paths(tree):
            with suppress(NotApplicable):
                if not repeats(condition) and condition in conditions_on_paths(tree):
                    tree = push(condition, tree)
    return tree


def _with_each_pair(condition: Expression, tree: Tree) -> Tree:
    test = tree.resolved(condition)
    options = test.operands if isinstance(test, Operation) and test.operator == "OR" else [test]
    options = [each for each in options if not _allows_one_step_at_most(each, tree)]
    found = for_each(options[0], tree) if len(options) == 1 else None
    positions = found and found.kind != "none is kept" and positions_in(found.iteration, tree)
    if not found or not positions or positions.extra != -1:
        return tree
    if any(listed.part is not Part.EDGES or place > 1 for listed, place in positions.places.values()):
        return tree
    places = {node: (listed.function, place) for node, (listed, place) in positions.places.items()}
    comparisons = _comparisons(found.iteration.inner[0], places, tree, found.kind == "all")
    return _with_comparisons(comparisons, condition, positions.root, tree)


def _allows_one_step_at_most(condition: Expression, tree: Tree) -> bool:
    """Recognise `size(rs) = 1` or `size(rs) < 2`. Such a path has no pair of steps that could fail."""
    test = tree.resolved(condition)
    if not isinstance(test, Operation) or test.operator not in ("=", "<", "<="):
        return False
    length, most = tree.terms.get(test.operands[0]), integer_in(test.operands[1])
    is_whole = isinstance(length, Length) and tree.scan.graph.parts_of(length.root) == tree.scan.graph.segments
    return (
        is_whole
        and isinstance(length, Length)
        and most is not None
        and most - length.extra - (test.operator == "<") <= 1
    )


def _with_sentinel(condition: Expression, tree: Tree) -> Tree:
    """Push `reduce(last = head(xs), x IN tail(xs) | CASE WHEN last < x THEN x ELSE -1 END) <> -1`.

    No element may be the sentinel itself. Nor may one follow it, which only the data can tell.
    """
    (test, *others) = conjuncts_of(condition, tree)
    if others or not isinstance(test, Operation) or test.operator != "<>":
        return tree
    fold, sentinel = sorted(map(tree.resolved, test.operands), key=lambda each: not isinstance(each, Iteration))
    if not (isinstance(fold, Iteration) and fold.kind == "reduce" and isinstance(sentinel, Constant)):
        return tree
    first, listed, body = (
        function_of_end(fold.outer[0], tree),
        tree.terms.get(fold.outer[1]),
        tree.resolved(fold.inner[0]),
    )
    if not (first and isinstance(listed, Elements) and isinstance(body, Operation) and body.operator == "CASE"):
        return tree
    names, (passes, *results) = [each.name for each in fold.variables], map(tree.resolved, body.operands)
    element = variable(names[1], fold)
    is_tail = (listed.part, listed.skipped, listed.is_reversed) == (Part.EDGES, (1, 0), False)
    is_head = (first[0].root, first[0].part) == (listed.root, Part.FIRST_EDGE)
    outcomes = [step_value(each, names[1], None) for each in (*results, element, sentinel)]
    if not (is_tail and is_head and first[1] == step_value(element, names[1], listed.function)):
        return tree
    if outcomes[:2] != outcomes[2:] or len(set(names)) < 2 or not tree.scan.graph.least_length(listed.root):
        return tree
    uses = (node for node in descendants(passes) if isinstance(node, Variable) and node.name in names)
    comparisons = _comparisons(passes, {node: (listed.function, names.index(node.name)) for node in uses}, tree)
    follows = step_value(with_value(passes, names[0], sentinel), names[1], listed.function)
    other = step_value(operation("<>", element, sentinel), names[1], listed.function)
    name = tree.scan.names.fresh("each")
    tree = with_step_test(
        StepTest(listed.root, Part.EDGES, (0, 0), name, renamed(other.expression, {other.variable: name})), tree
    )
    return _with_comparisons(comparisons, condition, listed.root, tree, follows)


def _with_fixed_positions(condition: Expression, tree: Tree) -> Tree:
    """Push `rs[0].at < rs[1].at AND rs[1].at < rs[2].at`, where each step of a fixed length is compared so."""
    segment, (root, wanted) = tree.scan.graph.segments[0], _by_fixed_positions(condition, tree)
    steps = shortest_walk(segment.unfiltered)
    if not wanted or steps != longest_walk(segment.unfiltered):
        return tree
    kinds, found, conditions = {comparison for _, comparison in wanted}, set(), []
    for each in conditions_on_paths(tree):
        with suppress(NotApplicable):
            other_root, own = _by_fixed_positions(each, tree)
            if own and other_root == root and all(comparison in kinds for _, comparison in own):
                found |= own
                conditions.append(each)
    if len(found) != (steps - 1) * len(kinds) or any(place > steps - 2 for place, _ in found):
        return tree
    for each in conditions:
        tree = _with_comparisons(sorted(kinds, key=repr), each, root, tree)
    return tree


def _by_fixed_positions(condition: Expression, tree: Tree) -> tuple[str, set[tuple[int, StepComparison]]]:
    """Return the list that the condition reads, and each of its comparisons with the place of the earlier step."""
    found, roots = set(), set()
    for test in conjuncts_of(condition, tree):
        places: dict[Node, tuple[ElementFunction | None, int]] = {}
        for node in descendants(test):
            listed = (
                tree.terms.get(node.operands[0]) if isinstance(node, Operation) and node.operator == "INDEX" else None
            )
            if (
                isinstance(node, Operation)
                and isinstance(listed, Elements)
                and (place := integer_in(node.operands[1])) is not None
            ):
                if (listed.part, listed.skipped, listed.is_reversed) != (Part.EDGES, (0, 0), False) or place < 0:
                    raise NotApplicable("the position is none from the first step")
                places[node] = listed.function, place
                roots.add(listed.root)
        first = min((place for _, place in places.values()), default=0)
        if {place - first for _, place in places.values()} != {0, 1} or len(roots) > 1:
            raise NotApplicable("the condition does not compare a step with the next")
        own = {node: (function, place - first) for node, (function, place) in places.items()}
        found |= {(first, each) for each in _comparisons(test, own, tree)}
    return min(roots), found


def _with_window(condition: Expression, tree: Tree) -> Tree:
    """Push `last(rs).at - rs[0].at < 100`. A test of one of the two alone is worth it only beside other comparisons."""
    terms = ((node, tree.terms.get(node)) for test in conjuncts_of(condition, tree) for node in descendants(test))
    ends = {
        node: term
        for node, term in terms
        if isinstance(term, EndElement) and term.part in (Part.FIRST_EDGE, Part.LAST_EDGE)
    }
    roots, places = (
        {term.root for term in ends.values()},
        {node: (term.function, int(term.part is Part.LAST_EDGE)) for node, term in ends.items()},
    )
    if len(roots) != 1 or not (len({place for _, place in places.values()}) == 2 or tree.scan.computation.comparisons):
        return tree
    if not tree.scan.graph.least_length(min(roots)):
        return tree
    comparisons = [replace(each, spans_path=True) for each in _comparisons(condition, places, tree)]
    return _with_comparisons(comparisons, condition, min(roots), tree)


def _with_comparisons(
    comparisons: list[StepComparison], condition: Expression, root: str, tree: Tree, *never_true: StepValue
) -> Tree:
    old = tree.scan.computation
    new = replace(
        old, comparisons=tuple(dict.fromkeys([*old.comparisons, *comparisons])), never_true=old.never_true + never_true
    )
    return with_test_of_segment(condition, root, tree.pushed(computation=new))


def _comparisons(condition: Expression, places: _Places, tree: Tree, holds: bool = True) -> list[StepComparison]:
    """Raises `NotApplicable` unless the condition is made of comparisons between values of the two steps."""

    def change(node: Node) -> Expression | None:
        if node in places:
            function, place = places[node]
            return (
                renamed(function.value, {function.variable: _STEPS[place]})
                if function
                else variable(_STEPS[place], node)
            )
        if isinstance(node, Variable) and number_in(node, tree):
            return tree.resolved(node)
        if isinstance(node, Variable):
            raise NotApplicable("the comparison reads more than the two steps")
        return None

    tests = [substituted(each, change) for each in conjuncts_of(condition, tree, holds)]
    return [comparison for test in tests for comparison in _comparisons_in(test, tree)]


def _comparisons_in(test: Expression, tree: Tree) -> Iterator[StepComparison]:
    if len(mentioned(test)) < 2:
        zero = written(Operation(test.start, test.end, "CASE", [test]), "CASE WHEN ", test, " THEN 0 END")
        earlier, later = (
            step_value(zero, each, None) if each == min(mentioned(test), default="later") else None for each in _STEPS
        )
        yield StepComparison(earlier, later, "=")
        return
    if not isinstance(test, Operation) or test.operator not in MIRRORED:
        raise NotApplicable("the two steps are not compared")
    (left, right), operator = map(tree.resolved, test.operands), test.operator
    if not mentioned(left):
        left, right, operator = right, left, MIRRORED[operator]
    if mentioned(right):
        yield _ordered(left, right, StepComparison(None, None, operator))
        return
    margin, unit = number_in(right, tree), 0
    is_absolute = isinstance(left, FunctionCall) and left.name == "abs" and operator in ("<", "<=")
    left = (
        tree.resolved(left.arguments[0]) if is_absolute and isinstance(left, FunctionCall) and left.arguments else left
    )
    sides = left.operands if isinstance(left, Operation) and left.operator == "-" else []
    if isinstance(left, Property) and isinstance(call := tree.resolved(left.subject), FunctionCall):
        unit = _UNITS.get((call.name, left.key), 0)
        sides = call.arguments[::-1] if unit and not is_absolute and operator not in ("=", "<>") else []
    if margin is None or len(sides) != 2:
        raise NotApplicable("the two steps are not compared by their difference")
    for minuend, subtrahend in [sides, sides[::-1]][: 1 + is_absolute]:
        yield _ordered(minuend, subtrahend, StepComparison(None, None, operator, margin, unit))


def _ordered(left: Expression, right: Expression, comparison: StepComparison) -> StepComparison:
    """Fill in the sides of `left - right <operator> margin`, each of which must read a step of its own."""
    names = [*mentioned(left), *mentioned(right)]
    if sorted(names) != [*_STEPS] or not mentioned(left) or not mentioned(right):
        raise NotApplicable("one side of a comparison reads both steps")
    comparison = replace(comparison, later=step_value(left, names[0], None), earlier=step_value(right, names[1], None))
    return comparison if names[0] == "later" else comparison.turned()
