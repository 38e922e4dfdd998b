"""Tells whether operators would notice that a row is repeated. Cypher gives a row for each path, and the index one."""

from __future__ import annotations

from collections.abc import Iterator, Sequence

from rlc_rewriter.analysis.context import Ending
from rlc_rewriter.analysis.counts import compared_with_zero, counts_tested
from rlc_rewriter.analysis.functions import aggregates
from rlc_rewriter.analysis.scopes import unwrapped
from rlc_rewriter.analysis.writes import are_idempotent
from rlc_rewriter.cypher.syntax import Constant, Expression, FunctionCall, Node, Operation, Write
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.logical.columns import references
from rlc_rewriter.logical.operators import (
    Aggregate,
    Distinct,
    Limit,
    Opaque,
    Operator,
    Output,
    Project,
    Tree,
    Unwind,
)
from rlc_rewriter.logical.terms import Symbol


def what_counts_rows(operators: Sequence[Operator], tree: Tree) -> str | None:
    """Say which of the operators would notice a repeated row, and what to change, or return None where none would."""
    writes = [each.clause for each in operators if isinstance(each.clause, Write) and isinstance(each, Opaque)]
    for at, operator in enumerate(operators):
        if isinstance(operator, Opaque) and operator.effect:
            if operator.clause not in writes or not are_idempotent(writes):
                return f"{operator.effect} runs once for each path; put WITH DISTINCT before it"
        elif isinstance(operator, Aggregate):
            return counting_call(operator, tree, operators[at + 1 :])
        elif isinstance(operator, Distinct):
            return None
        elif isinstance(operator, Limit):
            is_one = operator.skip is None and isinstance(operator.limit, Constant) and operator.limit.value in (0, 1)
            return None if is_one else "SKIP and LIMIT count one row for each path; add DISTINCT before them"
        elif isinstance(operator, Output) and operator.ending in (Ending.RETURNED, Ending.SHOWN):
            is_returned = not isinstance(operator.clause, Write)
            return "the result has one row for each path; add DISTINCT" if is_returned else None
    return None


def counting_call(aggregate: Aggregate, tree: Tree, later: Sequence[Operator]) -> str | None:
    """Say which of its functions would notice a repeated row, given the operators that read their values."""
    calls = [call for call in aggregate.calls if not call.distinct and call.name not in ("min", "max")]
    if not calls:
        return None
    harmless = counts_tested(aggregate.clause)
    # An ORDER BY or WHERE may also name a value by its expression.
    if not any(aggregates(root) for each in later if each.clause is aggregate.clause for root in each.reads):
        for symbol, item in zip(aggregate.defines, aggregate.items, strict=True):
            harmless.update(_harmless_calls(symbol, item.expression, tree, later))
    call = next((call for call in calls if call not in harmless), None)
    return f"{call.name}() sees one row for each path; add DISTINCT to it" if call else None


def _harmless_calls(symbol: Symbol, value: Expression, tree: Tree, later: Sequence[Operator]) -> list[Expression]:
    """Return a count that is only compared with zero, or the `collect`s of a list that is only read as a set."""
    calls = [each for each in _addends(value) if isinstance(each, FunctionCall) and each.name in ("count", "collect")]
    if not calls:
        return []
    uses = set(_uses(symbol, tree, later))
    nodes = [node for operator in later for root in operator.reads for node in descendants(root)]
    if calls == [value] and calls[0].name == "count":
        explained: set[Node] = {each[0] for each in map(compared_with_zero, nodes) if each}
    else:
        calls = [call for call in calls if call.name == "collect"]
        lists = [node.operands[1] for node in nodes if isinstance(node, Operation) and node.operator == "IN"]
        for at, operator in enumerate(later, 1):
            reads_it = isinstance(operator, Unwind) and not uses.isdisjoint(descendants(operator.reads[0]))
            if reads_it and not what_counts_rows(later[at:], tree):
                lists += [each for each in operator.reads if isinstance(each, Expression)]
        explained = {addend for each in lists for addend in _addends(each)}
    return [*calls] if uses <= explained else []


def _uses(symbol: Symbol, tree: Tree, operators: Sequence[Operator]) -> Iterator[Node]:
    """Yield the variables that read the symbol or an alias of it, apart from those that only pass it on."""
    symbols = [symbol]
    for operator in operators:
        found = [each for alias in symbols for each in references(alias, tree, operator.reads)]
        if isinstance(operator, Project):
            symbols += [alias for alias, value in zip(operator.defines, operator.reads, strict=True) if value in found]
            found = [each for each in found if each not in operator.reads]
        yield from found


def _addends(expression: Expression) -> list[Expression]:
    inner = unwrapped(expression)
    if isinstance(inner, Operation) and inner.operator in ("+", "||") and len(inner.operands) > 1:
        return [addend for operand in inner.operands for addend in _addends(operand)]
    return [inner]
