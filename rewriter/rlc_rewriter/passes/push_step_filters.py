"""Turns a condition on all nodes or relationships of a path into a filter on each step, which a slice applies.

`all`, `none`, `NOT any`, `NOT value IN list` and an empty filtered list all say that. The list may leave out an end, as
`nodes(p)[1..]` does, and may hold a function of each element, as `[r IN rs | r.w]` does. A test by position may compare
each node with the next, since those are the two ends of one step.
"""

from __future__ import annotations

from contextlib import suppress

from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.syntax import Expression, Node, Operation
from rlc_rewriter.logical.anchors import anchored_nodes
from rlc_rewriter.logical.conditions import conditions_on_paths, with_step_test, with_test_of_segment
from rlc_rewriter.logical.inlining import inlined
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.predicates import ForEach, Positions, for_each, positions_in, without_negations
from rlc_rewriter.logical.step_filters import StepTest
from rlc_rewriter.logical.substitution import operation, renamed, substituted, variable, with_value
from rlc_rewriter.logical.terms import ElementFunction, Elements, Part
from rlc_rewriter.plan import NotApplicable


def push_step_filters(tree: Tree) -> Tree:
    for condition in conditions_on_paths(tree) if tree.terms else ():
        with suppress(NotApplicable):
            if not repeats(condition) and (test := _step_test_in(condition, tree)):
                _require_few_slices(test, condition, tree)
                tree = with_test_of_segment(condition, test.root, with_step_test(test, tree))
    return tree


def _step_test_in(condition: Expression, tree: Tree) -> StepTest | None:
    is_own, (test, holds) = condition in tree.scan.graph.conditions, without_negations(condition, tree)
    if isinstance(test, Operation) and test.operator == "IN":
        if holds or not isinstance(listed := tree.terms.get(test.operands[1]), Elements):
            return None
        name = tree.scan.names.fresh("each")
        predicate: Expression = operation("<>", variable(name, test), test.operands[0])
    elif (found := for_each(condition, tree)) is None:
        return None
    elif isinstance(listed := tree.terms.get(found.iteration.outer[0]), Elements):
        name = tree.scan.names.fresh("each")
        predicate = found.predicate(renamed(found.iteration.inner[0], {found.iteration.variables[0].name: name}))
    else:
        positions = positions_in(found.iteration, tree)
        return positions and _by_position(found, positions, is_own, tree)
    predicate = _in_terms_of_scan(predicate, is_own, tree)
    predicate = with_value(predicate, name, _element(name, listed.function, predicate))
    return StepTest(listed.root, listed.part, listed.skipped, name, predicate)


def _by_position(found: ForEach, positions: Positions, is_own: bool, tree: Tree) -> StepTest | None:
    """There is a round for each step, which may read it and its two nodes, or a round for each node."""
    step, left, right = map(tree.scan.names.fresh, ("each", "left", "right"))
    for_steps = {(Part.EDGES, 0): step, (Part.NODES, 0): left, (Part.NODES, 1): right}
    names = {0: for_steps, 1: {(Part.NODES, 0): step}}.get(positions.extra, {})

    def change(node: Node) -> Expression | None:
        if node not in positions.places:
            return None
        listed, place = positions.places[node]
        if listed.part is None or (listed.part, place) not in names:
            raise NotApplicable("the test reads another step than its own")
        return _element(names[listed.part, place], listed.function, node)

    predicate = substituted(found.iteration.inner[0], change)
    if not names or found.iteration.variables[0].name in mentioned(predicate):
        return None
    predicate = _in_terms_of_scan(found.predicate(predicate), is_own, tree)
    return StepTest(
        positions.root, Part.NODES if positions.extra else Part.EDGES, (0, 0), step, predicate, (left, right)
    )


def _element(name: str, function: ElementFunction | None, place: Node) -> Expression:
    return renamed(function.value, {function.variable: name}) if function else variable(name, place)


def _in_terms_of_scan(predicate: Expression, is_own: bool, tree: Tree) -> Expression:
    result = predicate if is_own and tree.scan.graph.read.isdisjoint(mentioned(predicate)) else inlined(predicate, tree)
    if result is None:
        raise NotApplicable("the test reads more of the path than one step")
    return result


def _require_few_slices(test: StepTest, condition: Expression, tree: Tree) -> None:
    """A slice is read for each value of the variables that its filters mention, so those should be few.

    A plain test in the `MATCH` itself is pushed in any case. It is also the only kind that `shortestPath` can apply.
    """
    scan, graph = tree.scan, tree.scan.graph
    if condition in graph.conditions and not any(test.skipped) and not test.nodes:
        return
    is_open = not mentioned(test.predicate) & graph.own_variables <= anchored_nodes(scan)
    if is_open or any(path.function for path in scan.context.match.paths):
        raise NotApplicable("the test reads an open end")
