"""Turns a condition on all nodes or relationships of a path into a filter on each step, which a slice applies.

`all`, `none`, `NOT any`, `NOT value IN list` and an empty filtered list all say that. The list may leave out an end, as
`nodes(p)[1..]` does, and may hold a function of each element, as `[r IN rs | r.w]` does.
"""

from __future__ import annotations

from contextlib import suppress
from dataclasses import replace

from rlc_rewriter.analysis.counts import compared_with_zero
from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Iteration, Operation
from rlc_rewriter.logical.anchors import anchored_nodes
from rlc_rewriter.logical.conditions import conditions_on_paths, inlined, without
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.query_graph import Segment
from rlc_rewriter.logical.step_filters import StepFilters, StepTest
from rlc_rewriter.logical.substitution import operation, renamed, variable, with_value, written
from rlc_rewriter.logical.terms import ElementFunction, Elements, Length, Part
from rlc_rewriter.plan import NotApplicable


def push_step_filters(tree: Tree) -> Tree:
    if not tree.terms:
        return tree
    tests: dict[int, list[StepTest]] = {}
    for condition in conditions_on_paths(tree):
        with suppress(NotApplicable):
            tree = _pushed(condition, tree, tests)
    return tree


def _pushed(condition: Expression, tree: Tree, tests: dict[int, list[StepTest]]) -> Tree:
    """Push one condition, if it is of that kind. `tests` has those pushed before, by their segment's place."""
    scan, graph = tree.scan, tree.scan.graph
    if repeats(condition) or (found := _for_each(condition, tree)) is None:
        return tree
    listed, test = found
    at, segment = next((at, each) for at, each in enumerate(graph.segments) if listed.root in each.read)
    is_own = condition in graph.conditions
    is_direct = is_own and not any(listed.skipped)
    if not _covers_steps(listed, segment, tree) or not segment.path.tests_before_choice(condition):
        return tree
    predicate = test.value if is_own and graph.read.isdisjoint(mentioned(test.value)) else inlined(test.value, tree)
    if predicate is None or (segment.path.function and not is_direct):
        return tree
    # A slice is read for each value of the variables that its filters mention, so those should be few.
    if not is_direct and not mentioned(predicate) & graph.own_variables <= anchored_nodes(scan):
        return tree
    if listed.function:
        element = renamed(listed.function.value, {listed.function.variable: test.variable})
        predicate = with_value(predicate, test.variable, element)
    own = [*tests.get(at, ()), StepTest(listed.root, listed.part, listed.skipped, test.variable, predicate)]
    expression = StepFilters(
        graph.declared | graph.own_variables | scan.scope, own, segment.exact, scan.context.match
    ).lower(segment.elements)
    tests[at] = own
    printed = _printed(own[-1], is_path=listed.root in segment.names)
    segments = [*graph.segments]
    segments[at] = replace(segment, expression=expression, filtered=True, tests=(*segment.tests, printed))
    return without([condition], tree.pushed(graph=replace(graph, segments=segments)))


def _for_each(condition: Expression, tree: Tree) -> tuple[Elements, ElementFunction] | None:
    """Return a list and a test, if the condition is true just where the test is true of each element of the list."""
    test, holds = tree.resolved(condition), True
    while isinstance(test, Operation) and test.operator == "NOT":
        test, holds = tree.resolved(test.operands[0]), not holds
    if isinstance(test, Operation) and test.operator == "IN":
        if holds or not isinstance(listed := tree.terms.get(test.operands[1]), Elements):
            return None
        name = tree.scan.names.fresh("each")
        return listed, ElementFunction(name, operation("<>", variable(name, test), test.operands[0]))
    iteration, kind = _quantifier(test, holds, tree)
    if not isinstance(iteration, Iteration) or len(iteration.inner) != 1 or kind is None:
        return None
    if not isinstance(listed := tree.terms.get(iteration.outer[0]), Elements):
        return None
    name = tree.scan.names.fresh("each")
    predicate = renamed(iteration.inner[0], {iteration.variables[0].name: name})
    if kind == "none is kept":
        predicate = operation("OR", operation("IS NULL", predicate), operation("NOT", predicate))
    return listed, ElementFunction(name, operation("NOT", predicate) if kind == "none" else predicate)


def _quantifier(test: Expression, holds: bool, tree: Tree) -> tuple[Expression, str | None]:
    """Return the iteration in a test that holds or fails, and whether that means `all`, `none` or `none is kept`."""
    if isinstance(test, Iteration):
        return test, {("all", True): "all", ("none", True): "none", ("any", False): "none"}.get((test.kind, holds))
    if (compared := compared_with_zero(test)) and (kept := _filtered(compared[0], "size", tree)):
        return kept, "none is kept" if compared[1] != holds else None
    if holds and (kept := _filtered(test, "isempty", tree)):
        return kept, "none is kept"
    if holds and isinstance(test, Operation) and test.operator == "=":
        for one, other in test.operands, test.operands[::-1]:
            if (kept := _filtered(one, "size", tree)) and _is_size_of(other, kept.outer[0], tree):
                return kept, "all"
    return test, None


def _filtered(call: Expression, function: str, tree: Tree) -> Iteration | None:
    """Return the argument of `function([x IN list WHERE ...])`."""
    call = tree.resolved(call)
    if not (isinstance(call, FunctionCall) and call.name == function and len(call.arguments) == 1):
        return None
    argument = tree.resolved(call.arguments[0])
    return argument if isinstance(argument, Iteration) and argument.kind == "filter" else None


def _is_size_of(number: Expression, listed: Expression, tree: Tree) -> bool:
    size, elements = tree.terms.get(number), tree.terms.get(listed)
    if not (
        isinstance(size, Length) and isinstance(elements, Elements) and elements.part and size.root == elements.root
    ):
        return False
    return size.extra == (elements.part is Part.NODES) - sum(elements.skipped) >= 0


def _covers_steps(listed: Elements, segment: Segment, tree: Tree) -> bool:
    """Tell whether the list lies along this one segment, which names its path once at most."""
    return tree.scan.graph.parts_of(listed.root) == [segment] and len(segment.names) < 2 and not segment.obstacle


def _printed(test: StepTest, is_path: bool) -> Expression:
    """Write the test for a search that Neo4j makes by itself."""
    listed = quote(test.root)
    if is_path:
        listed = f"{'nodes' if test.part is Part.NODES else 'relationships'}({listed})"
    first, last = test.skipped
    listed += f"[{first}..{-last or ''}]" if first or last else ""
    place = test.predicate
    node = Iteration(place.start, place.end, "all", [variable(test.variable, place)], [], [test.predicate])
    return written(node, f"all({test.variable} IN {listed} WHERE ", test.predicate, ")")
