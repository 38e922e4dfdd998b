"""Has the index fold a value along the paths, where only its sum, its mean or its extremes are seen for each group.

The scan then gives a few rows for each group, with the same count, total, least and greatest value as all its paths.
Whatever is linear in the value keeps its sum, and whatever is monotone keeps its extremes.
"""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace
from typing import NamedTuple

from rlc_native.values import MOST_VALUES, Extension
from rlc_rewriter.analysis.counts import MIRRORED
from rlc_rewriter.computation import PathValue, Statistic
from rlc_rewriter.cypher.syntax import Constant, Expression, FunctionCall, Node, Operation
from rlc_rewriter.cypher.traversal import children, descendants
from rlc_rewriter.logical.anchors import narrowness_of
from rlc_rewriter.logical.columns import required_columns
from rlc_rewriter.logical.inlining import inlined
from rlc_rewriter.logical.operators import Aggregate, Distinct, Filter, Limit, Project, Sort, Tree, has_effect
from rlc_rewriter.logical.step_values import can_fold, function_of_end, number_in
from rlc_rewriter.logical.substitution import copied, written
from rlc_rewriter.logical.terms import Folded, Length, Part
from rlc_rewriter.plan import NotApplicable

_BOTH = Statistic.LEAST | Statistic.GREATEST
_RISING = ("round", "floor", "ceil", "ceiling", "tointeger", "tofloat", "exp", "sign")


class _Dependence(NamedTuple):
    """An expression depends on one value along the path. The sign says whether it rises with it, or is 0 if unknown."""

    source: Expression
    is_linear: bool = True
    is_monotone: bool = True
    sign: int = 1


def push_folds(tree: Tree) -> Tree:
    if not tree.terms or not tree.scan.needs_edges or tree.scan.columns.whole & tree.scan.graph.path_names[0]:
        return tree
    left, right = (narrowness_of(end, tree.scan) for end in tree.scan.graph.segments[0].ends)
    folding = _with_last_steps(tree) if tree.scan.counted_by and left >= right else tree
    computation, sources = tree.scan.computation, {}
    try:
        for source, statistic in _statistics(folding):
            term = folding.terms[source]
            if not (isinstance(term, Folded) and can_fold(term, tree, with_start=True)):
                return tree
            if term.start:
                # A search of Neo4j's own gives the same column as ours, which begins with the neutral value.
                neutral = written(Constant(source.start, source.start, None), str(int(term.value.extension.identity)))
                source = copied(source, {term.start: neutral})
            if not (spelled := inlined(source, tree, with_paths=True)):
                return tree
            computation = computation.with_value(replace(term.value, statistics=statistic))
            sources[term.value] = spelled
    except NotApplicable:
        return tree
    # Only a sum is sure to be of numbers. The latest of some dates is left to Neo4j.
    if any(each.extension is Extension.LAST and Statistic.TOTAL not in each.statistics for each in computation.values):
        return tree
    folding = folding.pushed(computation=computation, value_sources=sources)
    folding = folding.pushed(required=required_columns(folding))
    return tree if not sources or folding.scan.needs_edges or len(computation.values) >= MOST_VALUES else folding


def _with_last_steps(tree: Tree) -> Tree:
    """Where paths are counted, a value of the last step is a fold too, in which each step replaces the one before.

    It takes a search from the left end.
    """
    terms = dict(tree.terms)
    for root in (root for operator in tree.operators for root in operator.reads):
        for node in descendants(root):
            found = function_of_end(node, tree) if isinstance(node, Expression) else None
            if found and found[0].part is Part.LAST_EDGE and tree.scan.graph.least_length(found[0].root):
                end, step = found
                if end.function or node not in tree.terms:
                    via = tree.symbols.get(node, end.via)
                    terms[node] = Folded(end.root, via, PathValue(step, Extension.LAST, None))
    return replace(tree, terms=terms)


def _statistics(tree: Tree) -> Iterator[tuple[Expression, Statistic]]:
    """Yield each fold that is read, with what is seen of it. Raises `NotApplicable` if a few rows will not do."""
    tests, seen = list(tree.scan.graph.conditions), []
    is_unordered = next((not each.keeps_order for each in tree.operators if isinstance(each, Aggregate)), False)
    for operator in tree.operators:
        if isinstance(operator, Aggregate):
            _require_no_fold([*operator.keys], tree)
            for call in operator.calls:
                if call.arguments and (found := _dependence(call.arguments[0], tree)):
                    seen.append((found.source, _statistic_for(call, found)))
            break
        if isinstance(operator, Limit) or has_effect(operator):
            raise NotApplicable("each path counts")
        if isinstance(operator, Filter):
            tests.append(operator.condition)
        elif isinstance(operator, Project):
            for symbol, item in zip(operator.defines, operator.items, strict=True):
                if _dependence(item.expression, tree) and symbol not in tree.aliases:
                    raise NotApplicable("the expression is too long to follow")
        elif not (
            is_unordered if isinstance(operator, Sort) else isinstance(operator, Distinct) and not tree.scan.counted_by
        ):
            _require_no_fold([*operator.reads], tree)
    limits = [limit for test in tests if (limit := _limit_in(test, tree))]
    # Whether any path passes is told by the best alone, but only if all else that is seen agrees on which that is.
    if limits and (
        tree.scan.counted_by or len({(_value_of(source, tree), each) for source, each in limits + seen}) > 1
    ):
        raise NotApplicable("a filter reads the value of each path")
    yield from limits + seen


def _statistic_for(call: FunctionCall, found: _Dependence) -> Statistic:
    if call.name in ("min", "max") and found.is_monotone:
        return _extreme(found.sign * (1 if call.name == "min" else -1))
    if call.distinct or not (call.name in ("sum", "avg", "count") and found.is_linear):
        raise NotApplicable("the aggregate sees each value")
    return Statistic.LEAST if call.name == "count" else Statistic.TOTAL


def _limit_in(condition: Expression, tree: Tree) -> tuple[Expression, Statistic] | None:
    test = tree.resolved(condition)
    if not _has_fold(test, tree):
        return None
    if not isinstance(test, Operation) or test.operator not in MIRRORED or test.operator in ("=", "<>"):
        raise NotApplicable("a filter reads the value of each path")
    lesser, greater = (_dependence(each, tree) for each in test.operands[:: 1 if test.operator[0] == "<" else -1])
    found = lesser or greater
    if (lesser and greater) or not (found and found.is_monotone and found.sign):
        raise NotApplicable("a filter reads the value of each path")
    return found.source, _extreme(found.sign * (1 if lesser else -1))


def _extreme(sign: int) -> Statistic:
    return Statistic.LEAST if sign > 0 else Statistic.GREATEST if sign else _BOTH


def _dependence(expression: Expression, tree: Tree) -> _Dependence | None:
    """Return None if the expression reads no fold. Raises `NotApplicable` unless it is linear or monotone in one."""
    node = tree.resolved(expression)
    if isinstance(term := tree.terms.get(node), Folded):
        if term.start and any(each in tree.terms for each in descendants(term.start)):
            raise NotApplicable("the initial value reads the path")
        is_product = term.value.extension is Extension.TIMES
        return _Dependence(node, is_monotone=is_product, sign=0) if term.start else _Dependence(node)
    if not _has_fold(node, tree):
        return None
    parts = node.arguments if isinstance(node, FunctionCall) else node.operands if isinstance(node, Operation) else []
    places = [at for at, part in enumerate(parts) if _has_fold(part, tree)]
    found = _dependence(parts[places[0]], tree) if len(places) == 1 else None
    if found and isinstance(node, FunctionCall) and node.name in _RISING and places == [0]:
        return found._replace(is_linear=found.is_linear and node.name == "tofloat")
    if not (found and isinstance(node, Operation) and node.operator in ("+", "-", "*", "/")):
        raise NotApplicable("the expression is neither linear nor monotone")
    other = tree.resolved(parts[places[0] - 1])
    number = number_in(other, tree)
    if node.operator in ("+", "-"):
        # Anything else might be a string, which `+` would join.
        is_number = (
            node.operator == "-" or isinstance(tree.terms.get(other), Length) or (number and not number.parameter)
        )
        sign = -1 if node.operator == "-" and places[0] == len(parts) - 1 else 1
        return found._replace(sign=found.sign * sign, is_monotone=found.is_monotone and bool(is_number))
    if node.operator == "/" and places != [0]:
        raise NotApplicable("the value is divided by")
    constant = number.constant if number else 0
    is_exact = node.operator == "*" or isinstance(constant, float) or _is_float(found.source, tree)
    return found._replace(sign=found.sign * ((constant > 0) - (constant < 0)), is_linear=found.is_linear and is_exact)


def _is_float(source: Expression, tree: Tree) -> bool:
    value = _value_of(source, tree)
    is_arithmetic = value.extension in (Extension.PLUS, Extension.TIMES)
    return is_arithmetic and value.initial is not None and isinstance(value.initial.constant, float)


def _value_of(source: Expression, tree: Tree) -> PathValue:
    term = tree.terms[source]
    assert isinstance(term, Folded)
    return term.value


def _has_fold(node: Node, tree: Tree) -> bool:
    node = tree.resolved(node) if isinstance(node, Expression) else node
    return isinstance(tree.terms.get(node), Folded) or any(_has_fold(child, tree) for child in children(node))


def _require_no_fold(nodes: list[Node], tree: Tree) -> None:
    if any(_has_fold(node, tree) for node in nodes):
        raise NotApplicable("the value of each path is seen")
