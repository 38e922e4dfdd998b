"""Recognises what can be computed step by step: numbers, values of one step, and `reduce` over a path."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import fields

from rlc_native.values import Extension
from rlc_rewriter.analysis.fallible import fallible_in
from rlc_rewriter.analysis.scopes import mentioned, unwrapped
from rlc_rewriter.computation import Number, PathValue, StepValue
from rlc_rewriter.cypher.syntax import (
    Constant,
    Expression,
    FunctionCall,
    Iteration,
    Node,
    Operation,
    Parameter,
    Path,
    Property,
    Subquery,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.substitution import substituted, with_value, written
from rlc_rewriter.logical.terms import ElementFunction, Elements, EndElement, Folded, Part
from rlc_rewriter.plan import NotApplicable

_EXTREMES = {"coll.min": Extension.LEAST, "coll.max": Extension.GREATEST}


def number_in(expression: Expression, tree: Tree) -> Number | None:
    value = tree.resolved(expression)
    if isinstance(value, Constant) and isinstance(value.value, int | float) and not isinstance(value.value, bool):
        return Number(value.value)
    return Number(parameter=value.name) if isinstance(value, Parameter) else None


def step_value(
    expression: Expression, name: str, function: ElementFunction | None, of_nodes: bool = False
) -> StepValue:
    """Return the expression as one of a single element. In it, `name` is the element or a function of that."""
    if not mentioned(expression) <= {name} or any(
        isinstance(each, Path | Subquery) for each in descendants(expression)
    ):
        raise NotApplicable("a value depends on more than its step")
    if function:
        expression, name = with_value(expression, name, function.value), function.variable
    return StepValue(expression, name, tuple(fallible_in(expression, [name])), of_nodes, _structure(expression, name))


def folded(node: Iteration, tree: Tree) -> Folded | None:
    """Recognise a `reduce` or `allReduce` that adds, multiplies, or keeps the least or greatest, one step at a time."""
    listed, (running, element), body = tree.terms.get(node.outer[1]), node.variables, unwrapped(node.inner[0])
    if not isinstance(listed, Elements) or listed.part is None or running.name == element.name:
        return None
    initial, skipped = number_in(node.outer[0], tree), listed.skipped
    try:
        extension, step, is_regrouped = _step_of(body, running.name, initial)
        value = step_value(step, element.name, listed.function, listed.part is Part.NODES)
    except NotApplicable:
        return None
    start = None
    if initial is None and extension not in _EXTREMES.values():
        initial, start = Number(int(extension.identity)), node.outer[0]
    elif initial is None:
        if not _is_first_step(node.outer[0], value, listed, tree):
            return None
        skipped = 0, skipped[1]
    if sum(skipped) > value.of_nodes or (listed.is_reversed and node.kind == "allreduce"):
        return None
    return Folded(
        listed.root,
        listed.via,
        PathValue(value, extension, initial, skipped, is_regrouped or listed.is_reversed),
        start,
    )


def can_fold(term: Folded, tree: Tree, *, with_start: bool = False) -> bool:
    """Tell whether the value is one of the only segment, whose paths nothing else chooses among."""
    if term.start and not with_start:
        return False
    graph, segment = tree.scan.graph, tree.scan.graph.segments[0]
    is_whole = len(graph.segments) == 1 and graph.parts_of(term.root) == [segment] and len(segment.names) < 2
    return is_whole and not (segment.path.chooses or segment.path.function or graph.may_share_edges)


def counted(kept: Iteration, listed: Elements) -> Folded | None:
    """Recognise the size of `[x IN list WHERE condition]`, which is a sum of ones and zeros."""
    if listed.part is None or len(kept.inner) != 1 or sum(listed.skipped) > (listed.part is Part.NODES):
        return None
    test = kept.inner[0]
    step = written(Operation(test.start, test.end, "CASE", [test]), "CASE WHEN ", test, " THEN 1 ELSE 0 END")
    try:
        value = step_value(step, kept.variables[0].name, listed.function, listed.part is Part.NODES)
    except NotApplicable:
        return None
    return Folded(listed.root, listed.via, PathValue(value, Extension.PLUS, Number(0), listed.skipped))


def _step_of(body: Expression, running: str, initial: Number | None) -> tuple[Extension, Expression, bool]:
    """Return how the body extends the running value, by what, and whether that takes other brackets than it has."""
    if choice := _choice_in(body, running):
        return *choice, False
    uses = [each for each in descendants(body) if isinstance(each, Variable) and each.name == running]
    chain = list(_chain_to(uses[0], body)) if len(uses) == 1 else []
    operators = {each.operator for each in chain}
    if not chain or not (operators <= {"+", "-"} or operators <= {"*", "/"}):
        raise NotApplicable("the step is no sum and no product")
    is_sum, starts_as_float = operators <= {"+", "-"}, initial is not None and isinstance(initial.constant, float)
    divisors = (unwrapped(each.operands[1]) for each in chain if each.operator == "/")
    if not (starts_as_float or all(isinstance(each, Constant) and isinstance(each.value, float) for each in divisors)):
        raise NotApplicable("a division of whole numbers is cut at each step")
    extension = Extension.PLUS if is_sum else Extension.TIMES
    if len(chain) == 1 and operators <= {"+", "*"}:
        return extension, next(each for each in chain[0].operands if unwrapped(each) is not uses[0]), False
    identity = float(extension.identity) if starts_as_float else int(extension.identity)
    neutral = written(Constant(body.start, body.start, identity), str(identity))
    return extension, with_value(body, running, neutral), len(chain) > 1 or "/" in operators


def _chain_to(use: Variable, body: Expression) -> Iterator[Operation]:
    """Yield the operators above the running value, which may not be subtracted or divided by."""
    while (body := unwrapped(body)) is not use:
        if not isinstance(body, Operation) or len(body.operands) != 2:
            raise NotApplicable("the running value is passed to a function")
        is_left = use in descendants(body.operands[0])
        if not is_left and body.operator in ("-", "/"):
            raise NotApplicable("the running value changes its sign")
        yield body
        body = body.operands[not is_left]


def _choice_in(body: Expression, running: str) -> tuple[Extension, Expression] | None:
    """Recognise `CASE WHEN step < least THEN step ELSE least END`, `coll.min([least, step])` and their like."""
    if isinstance(body, FunctionCall) and body.name in _EXTREMES and len(body.arguments) == 1:
        pair = unwrapped(body.arguments[0])
        options = pair.operands if isinstance(pair, Operation) and pair.operator == "LIST" else []
        extension = _EXTREMES[body.name]
    elif isinstance(body, Operation) and body.operator == "CASE" and len(body.operands) == 3:
        test, *options = map(unwrapped, body.operands)
        if not isinstance(test, Operation) or test.operator not in ("<", "<=", ">", ">="):
            return None
        compared, chosen = ([_structure(each, "") for each in pair] for pair in (test.operands, options))
        if compared not in (chosen, chosen[::-1]):
            return None
        extension = Extension.LEAST if (compared == chosen) == (test.operator[0] == "<") else Extension.GREATEST
    else:
        return None
    steps = [each for each in options if _structure(each, running) != _structure(Variable(0, 0, running), running)]
    return (extension, steps[0]) if len(options) == 2 and len(steps) == 1 else None


def _is_first_step(initial: Expression, value: StepValue, listed: Elements, tree: Tree) -> bool:
    """Tell whether the initial value is the step's value of the first element, as in `reduce(m = head(ws), ...)`."""
    first = function_of_end(initial, tree)
    if first is None or listed.skipped[0] > 1 or not tree.scan.graph.least_length(listed.root):
        return False
    end, step = first
    return end.root == listed.root and end.part in (Part.FIRST_EDGE, Part.FIRST_NODE) and step == value


def function_of_end(expression: Expression, tree: Tree) -> tuple[EndElement, StepValue] | None:
    """Recognise a value of the first or last element alone, such as `last(rs).amount` or `times[0]`."""
    value = tree.resolved(expression)
    subject = value.subject if isinstance(value, Property) else value
    if not isinstance(end := tree.terms.get(subject), EndElement):
        return None
    element = written(Variable(subject.start, subject.end, "element"), "element")
    if value is not subject:
        value = substituted(value, lambda node: element if node is subject else None)
    try:
        of_nodes = end.part in (Part.FIRST_NODE, Part.LAST_NODE)
        return end, step_value(element if value is subject else value, element.name, end.function, of_nodes)
    except NotApplicable:
        return None


def _structure(value: object, name: str) -> object:
    """Return something that is equal for expressions that are written alike, apart from the name of one variable."""
    if isinstance(value, list | tuple):
        return tuple(_structure(each, name) for each in value)
    if not isinstance(value, Node):
        return type(value), value
    node = unwrapped(value) if isinstance(value, Expression) else value
    if isinstance(node, Variable) and node.name == name:
        return Variable
    return type(node), *(_structure(getattr(node, each.name), name) for each in fields(node)[2:])
