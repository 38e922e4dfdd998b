"""Asks for one path for each pair of ends, where a statement sorts its paths and keeps the first of each group.

That is written as `ORDER BY cost ... RETURN x, collect(p)[0]`, or with `head`, or by the length in place of a cost.
"""

from __future__ import annotations

from itertools import takewhile

from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Iteration, MapLiteral, Node, Operation
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.columns import references, varies_with_path
from rlc_rewriter.logical.conditions import integer_in
from rlc_rewriter.logical.operators import Aggregate, Filter, Project, Sort, Tree
from rlc_rewriter.logical.step_values import can_fold
from rlc_rewriter.logical.terms import Elements, Folded, Length, WholePath
from rlc_rewriter.questions import Amount, Ranking


def push_best_paths(tree: Tree) -> Tree:
    scan, before = tree.scan, tuple(takewhile(lambda each: isinstance(each, Project | Sort | Filter), tree.operators))
    sorts, last = [each for each in before if isinstance(each, Sort)], tree.operators[len(before)]
    if not (sorts and isinstance(last, Aggregate) and last.keeps_order and tree.terms and scan.graph.lone_segment):
        return tree
    if scan.shortest or scan.element or scan.computation.columns:
        return tree
    varies = varies_with_path(tree)
    tests = [*scan.graph.conditions, *(each.condition for each in before if isinstance(each, Filter))]
    places = [at for at, key in enumerate(sorts[-1].reads) if varies(key)]
    if len(places) != 1 or any(map(varies, [*tests, *last.keys])):
        return tree
    measure, is_descending = sorts[-1].reads[places[0]], places[0] in sorts[-1].descending
    assert isinstance(measure, Expression)
    for call in last.calls:
        is_extreme = call.name == ("max" if is_descending else "min") and _is(call.arguments[0], measure, tree)
        is_unmoved = (call.distinct or call.name in ("min", "max")) and not varies(call)
        if not (is_extreme or is_unmoved or _is_only_first_seen(call, measure, last, tree)):
            return tree
    term = tree.terms.get(measure)
    if isinstance(term, Folded) and can_fold(term, tree):
        ranking = Ranking.GREATEST if is_descending else Ranking.LEAST
        return tree.pushed(best_by=ranking, computation=scan.computation.with_value(term.value, is_first=True))
    is_shortest = isinstance(term, Length) and not is_descending and not scan.computation.values
    return tree.pushed(shortest=Amount(1)) if is_shortest else tree


def _is(expression: Expression, measure: Expression, tree: Tree) -> bool:
    return tree.resolved(expression) is tree.resolved(measure)


def _is_only_first_seen(call: FunctionCall, measure: Expression, aggregate: Aggregate, tree: Tree) -> bool:
    """`collect` leaves nulls out, so its first item is that of the first row only if no item can be null."""
    if call.name != "collect" or not (_is(call.arguments[0], measure, tree) or _is_never_null(call.arguments[0], tree)):
        return False
    roots = [root for each in (aggregate, *tree.after(aggregate)) for root in each.reads]
    heads = {_list_of_head(node) for root in roots for node in descendants(root)}
    named = [symbol for symbol, item in zip(aggregate.defines, aggregate.items, strict=True) if item.expression is call]
    return all(each in heads for each in (references(named[0], tree, roots) if named else [call]))


def _is_never_null(expression: Expression, tree: Tree) -> bool:
    value = tree.resolved(expression)
    if isinstance(value, Iteration) and value.kind in ("list", "filter"):
        return _is_never_null(value.outer[0], tree)
    is_written_out = isinstance(value, MapLiteral) or (isinstance(value, Operation) and value.operator == "LIST")
    return is_written_out or isinstance(tree.terms.get(value), WholePath | Elements | Length)


def _list_of_head(node: Node) -> Expression | None:
    if isinstance(node, FunctionCall) and node.name == "head" and len(node.arguments) == 1:
        return node.arguments[0]
    is_first = isinstance(node, Operation) and node.operator == "INDEX" and integer_in(node.operands[1]) == 0
    return node.operands[0] if is_first and isinstance(node, Operation) else None
