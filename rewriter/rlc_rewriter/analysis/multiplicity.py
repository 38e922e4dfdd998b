"""Whether a statement can tell how many paths join two ends. Cypher gives a row for each, and the index one."""

from __future__ import annotations

from collections.abc import Sequence

from rlc_rewriter.analysis.downstream import Downstream, Ending
from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import aggregates, aggregates_in, merges_rows
from rlc_rewriter.analysis.scopes import paging_of, unwrapped
from rlc_rewriter.cypher.syntax import (
    Constant,
    Expression,
    FunctionCall,
    Iteration,
    Node,
    Operation,
    Paging,
    Projection,
    Unwind,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants

_MIRRORED = {"=": "=", "<>": "<>", "<": ">", ">": "<", "<=": ">=", ">=": "<="}
_ABOVE_ZERO: dict[tuple[str, object], bool] = {
    (">", 0): True,
    (">=", 1): True,
    ("<>", 0): True,
    ("=", 0): False,
    ("<", 1): False,
    ("<=", 0): False,
}


def what_counts_rows(downstream: Downstream) -> str | None:
    """Say what would notice a row being repeated, and what to change, or return None where nothing would."""
    for position, clause in enumerate(downstream.clauses, 1):
        if effect := effect_of(clause):
            return f"{effect} runs once for each path; put WITH DISTINCT before it"
        if isinstance(clause, Projection) and merges_rows(clause):
            return counting_aggregate(clause, Downstream(downstream.clauses[position:], downstream.ending))
        if (paging := paging_of(clause)) and (paging.skip or paging.limit):
            if is_limit_one(paging):
                return None
            return "SKIP and LIMIT count one row for each path; add DISTINCT before them"
    if isinstance(downstream.ending, Downstream):
        return what_counts_rows(downstream.ending)
    return "the result has one row for each path; add DISTINCT" if downstream.ending is Ending.SHOWN else None


def counting_aggregate(projection: Projection, rest: Downstream | None = None) -> str | None:
    tested = counts_tested(projection) | (_counts_tested_later(projection, rest) if rest else set())
    tested |= _collected_for_sets(projection, rest) if rest else set()
    for call in aggregates_in(projection):
        if not call.distinct and call.name not in ("min", "max") and call not in tested:
            return f"{call.name}() sees one row for each path; add DISTINCT to it"
    return None


def _counts_tested_later(projection: Projection, rest: Downstream) -> set[Node]:
    """The `count(...) AS n` whose `n` is only ever compared with zero."""
    if projection.final or rest.takes_all:
        return set()
    parts = [*filter(None, [projection.paging, projection.where]), *rest.in_sight()]
    nodes = [node for part in parts for node in descendants(part)]
    compared = {each[0] for each in map(compared_with_zero, nodes) if each}
    read = {node.name for node in nodes if isinstance(node, Variable) and node not in compared}
    # An ORDER BY or WHERE may also name the count by its expression.
    if any(map(aggregates, filter(None, [projection.paging, projection.where]))):
        return set()
    unread = (item.expression for item in projection.items if item.alias and item.alias.name not in read)
    return {call for call in unread if isinstance(call, FunctionCall) and call.name == "count"}


def _collected_for_sets(projection: Projection, rest: Downstream) -> set[Node]:
    """The `collect(...) AS xs`, and sums of such, of which it is never seen how often they hold a value."""
    trailing = [*filter(None, [projection.paging, projection.where])]
    if projection.final or any(map(aggregates, trailing)):
        return set()
    return {
        term
        for item in projection.items
        if item.alias and any(calls := [each for each in _terms(item.expression) if _is_collect(each)])
        if _is_read_as_a_set(item.alias.name, rest, trailing)
        for term in calls
    }


def _is_read_as_a_set(name: str, downstream: Downstream, others: Sequence[Node]) -> bool:
    """Whether a list is only searched, or unwound into rows that are not counted."""
    sight = downstream.sight_of(name)
    nodes, explained = [node for root in (*others, *sight.clauses) for node in descendants(root)], set(sight.passes)
    for node in nodes:
        if isinstance(node, Unwind) and node in sight.clauses and not what_counts_rows(downstream.after(node)):
            explained.update(_terms(node.expression))
        elif isinstance(node, Operation) and node.operator == "IN":
            explained.update(_terms(node.operands[1]))
    return not sight.escapes and all(
        node in explained for node in nodes if isinstance(node, Variable) and node.name == name
    )


def _terms(expression: Expression) -> list[Expression]:
    inner = unwrapped(expression)
    if isinstance(inner, Operation) and inner.operator in ("+", "||") and len(inner.operands) > 1:
        return [term for operand in inner.operands for term in _terms(operand)]
    return [inner]


def _is_collect(expression: Expression) -> bool:
    return isinstance(expression, FunctionCall) and expression.name == "collect"


def use_of(part: Node, whole: Node, use: Ending) -> Ending:
    """What counts of the list that a part of an expression gives, where `use` says the same of the whole."""
    compared = compared_with_zero(whole)
    if compared and isinstance(part, Expression) and unwrapped(part) is compared[0]:
        return Ending.TESTED
    match whole:
        case Operation(operator="()"):
            return use
        case FunctionCall(name="isempty"):
            return Ending.TESTED
        case FunctionCall(name="size") if use is Ending.TESTED:
            return use
        case Operation(operator="IN") if part is whole.operands[1]:
            return Ending.DEDUPLICATED
        case Iteration(kind="any" | "all" | "none") if part in whole.outer and not effect_of(whole):
            return Ending.DEDUPLICATED
    return Ending.SHOWN


def is_limit_one(paging: Paging) -> bool:
    return paging.skip is None and isinstance(paging.limit, Constant) and paging.limit.value in (0, 1)


def compared_with_zero(node: Node) -> tuple[Expression, bool] | None:
    """For `n > 0`, `n = 0` and their like: the `n`, and whether the comparison holds where that is above 0."""
    if not isinstance(node, Operation) or node.operator not in _MIRRORED or len(node.operands) != 2:
        return None
    left, right = map(unwrapped, node.operands)
    for subject, operator, bound in (left, node.operator, right), (right, _MIRRORED[node.operator], left):
        if isinstance(bound, Constant) and type(bound.value) is int and (operator, bound.value) in _ABOVE_ZERO:
            return subject, _ABOVE_ZERO[operator, bound.value]
    return None


def counts_tested(root: Node) -> set[Node]:
    """The calls of `count` that are only compared with zero."""
    subjects = (compared[0] for compared in map(compared_with_zero, descendants(root)) if compared)
    return {subject for subject in subjects if isinstance(subject, FunctionCall) and subject.name == "count"}
