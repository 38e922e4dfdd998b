"""Writes a `SELECT` in Cypher."""

from __future__ import annotations

import re
from collections import Counter
from collections.abc import Iterator
from dataclasses import dataclass, replace
from functools import partial

from sqlglot import exp

from rlc_rewriter.cypher.names import quote
from rlc_rewriter.pgql.catalog import LabeledElements
from rlc_rewriter.pgql.expressions import ExpressionWriter
from rlc_rewriter.pgql.joins import JoinWriter, call_subquery
from rlc_rewriter.pgql.paths import PathWriter
from rlc_rewriter.pgql.patterns import MatchClause
from rlc_rewriter.pgql.scopes import Binding, Scope, TranslationContext
from rlc_rewriter.pgql.sources import add_match, add_optional_match, conjuncts


@dataclass(slots=True)
class _Column:
    key: str
    binding: Binding
    source: str
    """This is the column's text in the statement."""
    node: exp.Expr | None = None


def write_select(
    context: TranslationContext, select: exp.Expr, outer: Scope, is_outermost: bool = False
) -> tuple[str, list[Binding]]:
    """Return the query's clauses, which end in a `RETURN`, and its columns."""
    assert isinstance(select, exp.Select)
    writer = ExpressionWriter(context, Scope(outer), partial(write_select, context))
    joins = JoinWriter(outer.variables() - context.private)
    _write_from(select, writer, joins)
    clauses = joins.clauses
    order = select.args["order"].expressions if select.args.get("order") else []
    writer = _group(select, order, writer, clauses, joins.bound.difference(joins.own))
    columns = list(_columns(select.expressions, writer))
    if select.args.get("having"):
        clauses.append(f"WITH * WHERE {_with_aliases(writer, columns).write(select.args['having'].this)}")
    if not columns and is_outermost:
        writer.token(select).refuse(
            "there is no column to select: the patterns name no variable, or it has no property"
        )

    results = [replace(_projected(column.binding, context), key=column.key) for column in columns]
    items = [f"{column.binding.cypher} AS {result.cypher}" for column, result in zip(columns, results, strict=True)]
    distinct, sorter, keys = bool(select.args.get("distinct")), _with_aliases(writer, columns), []
    if distinct:
        selected = [replace(column, binding=result) for column, result in zip(columns, results, strict=True)]
        computed = {writer.identity(column.node): column.binding for column in selected if column.node}
        sorter = _with_aliases(replace(writer, scope=outer, computed=computed), selected)
    for each in order:
        name = sorter.bare_name(each.this)
        alias = name and Scope(None, sorter.scope.names).find(name)
        key = alias.cypher if alias else sorter.write(each.this)
        if key in context.path_sums:
            # Nulls come last, but the specification's tables put the null sum of an empty path first.
            key = f"coalesce({key}, 0)"
        same = [result.cypher for column, result in zip(columns, results, strict=True) if column.binding.cypher == key]
        if not distinct and not same:
            items.append(f"{key} AS {(key := context.fresh())}")
        keys.append(next(iter(same), key) + " DESC" * bool(each.args.get("desc")))
    projection = _hoisting(", ".join(items) or f"true AS {context.fresh()}", clauses, context)
    clauses.append(f"WITH {'DISTINCT ' * distinct}{projection}")
    clauses += [f"ORDER BY {', '.join(keys)}"] if keys else []
    for part, word in ("offset", "SKIP"), ("limit", "LIMIT"):
        if clause := select.args.get(part):
            clauses.append(f"{word} {replace(writer, scope=Scope(), computed={}).write(clause.expression)}")
    returned = [result.cypher for result in results]
    if is_outermost:
        returned = [f"{name} AS {quote(heading)}" for name, heading in zip(returned, _headings(columns), strict=True)]
    return " ".join([*clauses, f"RETURN {', '.join(returned) or 'true'}"]), results


def _write_from(select: exp.Select, writer: ExpressionWriter, joins: JoinWriter) -> None:
    paths = PathWriter(writer, joins)
    conditions = list(conjuncts(select.args["where"].this if select.args.get("where") else None))
    for table in [select.args["from_"].this, *(join.this for join in select.args.get("joins") or ())]:
        match = None if isinstance(table, exp.Subquery) else writer.context.statement.matches[int(table.name[1:])]
        if match is None or match.is_optional:
            # What comes before a LATERAL or an OPTIONAL MATCH is matched before it, and should be pinned by then.
            _flush(select, paths, [each for each in conditions if writer.reads_only_own_names(each)])
            conditions = [each for each in conditions if not writer.reads_only_own_names(each)]
        if match is None:
            _add_lateral(table.unnest(), writer, joins)
        elif match.is_optional:
            add_optional_match(match, writer, joins)
        elif match.columns is None:
            add_match(match, paths)
        else:
            _add_graph_table(match, match.columns, writer, joins)
    _flush(select, paths, conditions)


def _flush(select: exp.Select, paths: PathWriter, conditions: list[exp.Expr]) -> None:
    """Write the clauses for the patterns that have been added so far, and for the conditions."""
    writer = paths.writer
    paths.conditions += conditions
    paths.finish()
    # A match is numbered only if that is asked for before its clauses are written.
    for call in (each for each in select.find_all(exp.Anonymous) if writer.token(each).kind == "MATCHNUM"):
        element = writer.scope.find(writer.token(call.expressions[0])) if call.expressions else None
        if element and element.match_number:
            element.match_number()
    paths.joins.flush()


def _add_lateral(select: exp.Expr, writer: ExpressionWriter, joins: JoinWriter) -> None:
    clauses, columns = write_select(writer.context, select, writer.scope)
    joins.clauses.append(call_subquery(clauses, joins.bound))
    for column in columns:
        joins.bind(column.cypher)
        writer.scope.add_column(column.key, column)


def _add_graph_table(match: MatchClause, items: list[exp.Expr], writer: ExpressionWriter, joins: JoinWriter) -> None:
    scope, own, named = writer.scope, Scope(), Scope()
    paths = PathWriter(replace(writer, scope=own), joins)
    add_match(match, paths)
    # Its patterns have variables of their own, but its expressions may read those around it.
    own.outer = Scope(scope.outer, dict(scope.names))
    paths.finish()
    for each in list(_columns(items, paths.writer)):
        named.add_column(each.key, each.binding)
        scope.add_column(each.key, each.binding)
    if match.alias:
        scope.names[match.alias.key] = Binding(match.alias.text, "", "table", columns=named)


def _projected(binding: Binding, context: TranslationContext) -> Binding:
    origin = binding.origin or binding.cypher
    return replace(
        binding, cypher=context.fresh(), origin=origin, is_ambiguous=False, element_number=None, match_number=None
    )


def _columns(items: list[exp.Expr], writer: ExpressionWriter) -> Iterator[_Column]:
    statement = writer.context.statement
    for item in items:
        node, (source, alias) = item.expressions[0], statement.items[int(item.name[1:])]
        if isinstance(node, exp.Star):
            visible = writer.scope.names.items()
            yield from (
                _Column(key, each, each.name) for key, each in visible if not each.rounds and each.kind != "table"
            )
        elif isinstance(node, exp.Column) and node.is_star:
            yield from _properties(writer.find(writer.token(item)), alias.text if alias else "", writer)
        else:
            name = alias or (writer.token(node) if isinstance(node, exp.Column) and node.name[0] == "n" else None)
            cypher, heading, key = writer.write(node), name.text if name else source, name.key if name else source
            binding = replace(writer.binding(node) or Binding("", ""), name=heading, cypher=cypher)
            yield _Column(key, binding, source, node)


def _properties(owner: Binding, prefix: str, writer: ExpressionWriter) -> Iterator[_Column]:
    if owner.columns:
        yield from (_Column(key, each, each.name) for key, each in owner.columns.names.items())
    elif owner.kind != "value":
        context, elements = (
            writer.context,
            LabeledElements("vertex" if owner.kind == "vertex" else "edge", owner.labels),
        )
        context.wanted.add(elements)
        # Until the catalog has them, any will do.
        held = context.catalog.properties.get(elements, context.catalog.keys)
        for key in (key for key in context.catalog.keys if key in held):
            binding = Binding(prefix + key, f"{owner.cypher}.{quote(key)}")
            yield _Column(prefix + key, binding, f"{owner.name}.{key}")


def _with_aliases(writer: ExpressionWriter, columns: list[_Column]) -> ExpressionWriter:
    scope = Scope(writer.scope)
    for column in columns:
        scope.add_column(column.key, column.binding)
    return replace(writer, scope=scope)


def _group(
    select: exp.Select, order: list[exp.Expr], writer: ExpressionWriter, clauses: list[str], around: set[str]
) -> ExpressionWriter:
    """Add the clause that groups and aggregates, if there is to be one. Return the writer for what follows it."""
    statement, group, having = writer.context.statement, select.args.get("group"), select.args.get("having")
    calls = [
        call for node in (*select.expressions, *order, *filter(None, [having])) for call in writer.aggregates(node)
    ]
    if not (group or calls or having):
        return writer
    aliased = {}
    for item in select.expressions:
        node, alias = item.expressions[0], statement.items[int(item.name[1:])][1]
        if alias or (isinstance(node, exp.Column) and node.table and not node.is_star):
            aliased[(alias or writer.token(node)).key] = node
    scope, computed, by_cypher, items = Scope(writer.scope.outer), dict[str, Binding](), dict[str, Binding](), []
    for key in group.expressions if group else ():
        name = writer.token(key) if isinstance(key, exp.Column) and not key.table else None
        known = name and writer.scope.find(name)
        node = aliased.get(name.key, key) if name and not known else key
        cypher = writer.write(node)
        binding = _projected(writer.binding(node) or Binding("", cypher), writer.context)
        items.append(f"{cypher} AS {binding.cypher}")
        computed[writer.identity(node)] = by_cypher[cypher] = binding
        if name:
            scope.names[name.key] = binding
    scope.names = _among_keys(writer.scope, by_cypher) | scope.names
    for call in calls:
        if writer.identity(call) not in computed:
            computed[writer.identity(call)] = Binding("", writer.over_rows(call, items))
    projection = _hoisting(", ".join(items) or f"count(*) AS {writer.context.fresh()}", clauses, writer.context)
    if not group and around:
        # In a subquery, a WITH would group by the variables around it, and so give no row where there is no match.
        clauses[:] = [call_subquery(f"{' '.join(clauses)} RETURN {projection}", around)]
    else:
        clauses.append(f"WITH {projection}")
    return replace(writer, scope=scope, computed=computed)


def _among_keys(scope: Scope, keys: dict[str, Binding]) -> dict[str, Binding]:
    """Return the names that stand for a key of the groups, however that was spelled."""
    names = {}
    for key, each in scope.names.items():
        if each.columns:
            names[key] = replace(each, columns=Scope(None, _among_keys(each.columns, keys)))
        elif each.cypher in keys:
            names[key] = replace(keys[each.cypher], name=each.name, is_ambiguous=each.is_ambiguous)
    return names


def _hoisting(items: str, clauses: list[str], context: TranslationContext) -> str:
    """Move each subquery that aggregates from the items to a clause of its own, and return the items.

    Otherwise Neo4j 5.26 takes its aggregate for one of the clause around it.
    """
    for subquery in sorted(context.subqueries, key=len, reverse=True):
        if subquery in items and re.search(r"\b(count|sum|min|max|avg|collect)\(", subquery):
            clauses.append(f"WITH *, {subquery} AS {(name := context.fresh())}")
            items = items.replace(subquery, name)
    return items


def _headings(columns: list[_Column]) -> list[str]:
    """Return the headings. Cypher allows no two columns of one name, so those are headed by their whole text."""
    counts = Counter(column.binding.name for column in columns)
    headings: list[str] = []
    for column in columns:
        heading = column.binding.name if counts[column.binding.name] == 1 else column.source
        headings.append(heading if heading not in headings else f"{heading} ({len(headings) + 1})")
    return headings
