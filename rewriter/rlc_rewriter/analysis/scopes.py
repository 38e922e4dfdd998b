"""Which variables a clause leaves in scope, and which a part of a statement mentions."""

from __future__ import annotations

from collections.abc import Iterator

from rlc_rewriter.cypher.syntax import (
    Clause,
    Composite,
    Expression,
    FunctionCall,
    Group,
    Item,
    Let,
    LoadCsv,
    Match,
    Node,
    Operation,
    Paging,
    Path,
    ProcedureCall,
    Projection,
    Property,
    Query,
    SingleQuery,
    SubqueryCall,
    Union,
    UnwindClause,
    Variable,
    Write,
)
from rlc_rewriter.cypher.traversal import descendants

Scope = frozenset[str]


def mentioned(root: Node) -> set[str]:
    """Every variable's name in this part, whether bound inside it or not."""
    return {node.name for node in descendants(root) if isinstance(node, Variable)}


def declared_by(path: Path) -> Iterator[str]:
    if path.variable:
        yield path.variable.name
    for element in path.elements:
        if isinstance(element, Group):
            yield from declared_by(element.path)
        elif element.variable:
            yield element.variable.name


def column_of(item: Item) -> str | None:
    named = item.alias or unwrapped(item.expression)
    return named.name if isinstance(named, Variable) else None


def paging_of(clause: Clause) -> Paging | None:
    paging = clause.paging if isinstance(clause, Projection) else clause
    return paging if isinstance(paging, Paging) else None


def unwrapped(expression: Expression) -> Expression:
    """The expression without the parentheses around it."""
    while isinstance(expression, Operation) and expression.operator == "()":
        expression = expression.operands[0]
    return expression


def conjuncts(where: Expression | None) -> list[Expression]:
    if where is None:
        return []
    inner = unwrapped(where)
    if isinstance(inner, Operation) and inner.operator == "AND":
        return [conjunct for operand in inner.operands for conjunct in conjuncts(operand)]
    return [where]


def scope_after(clause: Clause, scope: Scope) -> Scope:
    match clause:
        case Match() | Write():
            return scope.union(*map(declared_by, clause.paths))
        case UnwindClause() | LoadCsv():
            return scope | {clause.variable.name}
        case Projection() | Let():
            kept = scope if isinstance(clause, Let) or clause.star else frozenset()
            return kept.union(filter(None, map(column_of, clause.items)))
        case SubqueryCall():
            columns = columns_of(clause.query, imported_by(clause, scope))
            return scope.union(columns, (variable.name for variable in clause.declares))
        case ProcedureCall():
            return scope.union(variable.name for variable in clause.declares)
    return scope


def imported_by(call: SubqueryCall, scope: Scope) -> Scope:
    """What a scope clause imports. Without one, a leading `WITH` may name anything in the outer scope."""
    if call.imports is None or call.star:
        return scope
    return frozenset(variable.name for variable in call.imports)


def columns_of(query: Query, scope: Scope) -> Scope:
    if isinstance(query, SingleQuery):
        last = query.clauses[-1]
        if not (isinstance(last, Projection) and last.final):
            return frozenset()
        for clause in query.clauses:
            scope = scope_after(clause, scope)
        return scope
    assert isinstance(query, Union | Composite)
    if isinstance(query, Composite) and query.kind == "NEXT":
        for part in query.parts:
            scope = columns_of(part, scope)
        return scope
    return columns_of(query.parts[0], scope)


def identified(expression: Expression) -> str | None:
    """The `n` of `n`, `n.key`, `id(n)` or `elementId(n)`."""
    if isinstance(expression, Property):
        expression = expression.subject
    elif isinstance(expression, FunctionCall) and expression.name in ("id", "elementid") and expression.arguments:
        expression = expression.arguments[0]
    return expression.name if isinstance(expression, Variable) else None
