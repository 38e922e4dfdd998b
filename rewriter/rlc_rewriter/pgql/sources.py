"""Writes a `MATCH`, an `OPTIONAL MATCH` or a `GRAPH_TABLE`, with its `ONE ROW PER` and the numbers of its matches."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from sqlglot import exp

from rlc_rewriter.pgql.expressions import ExpressionWriter
from rlc_rewriter.pgql.joins import JoinOperand, JoinWriter, call_subquery, variables_in
from rlc_rewriter.pgql.paths import PathLists, PathWriter
from rlc_rewriter.pgql.patterns import MatchClause
from rlc_rewriter.pgql.scopes import UNKNOWN_ROUNDS, Binding


def conjuncts(condition: exp.Expr | None) -> Iterator[exp.Expr]:
    pending = [condition] if condition else []
    while pending:
        node = pending.pop()
        if isinstance(node, exp.Paren | exp.And):
            pending += list(node.iter_expressions())[::-1]
        else:
            yield node


def add_optional_match(match: MatchClause, writer: ExpressionWriter, joins: JoinWriter) -> None:
    """Add a left outer join with all that is bound so far. It is a subquery, since a pattern takes several clauses."""
    labels = {binding: binding.labels for binding in writer.scope.all()}
    paths = PathWriter(writer, JoinWriter(joins.bound))
    add_match(match, paths)
    paths.finish()
    paths.joins.flush()
    columns: dict[str, str] = {}
    rounds: dict[str, list[Binding]] = {}
    for binding in writer.scope.all():
        if binding in labels:
            # A row is kept whether or not it has the labels that the optional pattern asks for.
            binding.labels = labels[binding]
            continue
        binding.match_number = None
        if not binding.rounds:
            columns |= {name: name for name in sorted(variables_in(f"{binding.cypher} {binding.element_number}"))}
        elif binding.rounds != UNKNOWN_ROUNDS:
            rounds.setdefault(binding.rounds, []).append(binding)
    # The index cannot give a walk as a path, so the subquery returns a list with the variables of each round.
    for count, bindings in rounds.items():
        name = writer.context.fresh()
        columns[name] = f"[j IN range(0, {count} - 1) | [{', '.join(each.cypher for each in bindings)}]] AS {name}"
        for at, binding in enumerate(bindings):
            binding.cypher, binding.rounds = f"{name}[j][{at}]", f"coalesce(size({name}), 0)"
    returned = ", ".join(columns.values()) or f"true AS {writer.context.fresh()}"
    joins.clauses.append("OPTIONAL " + call_subquery(f"{' '.join(paths.joins.clauses)} RETURN {returned}", joins.bound))
    joins.bind(*columns)


def add_match(match: MatchClause, paths: PathWriter) -> None:
    """Declare the clause's variables, and add its patterns to the join order."""
    writer, joins = paths.writer, paths.joins
    scope, context = writer.scope, writer.context
    before = set(scope.names)
    lists = [paths.add(goal, chain) for goal, chain in match.paths]
    paths.conditions += conjuncts(match.where)
    reads = variables_in(" ".join(f"{each.vertices} {each.edges}" for each in lists))
    number, is_numbered = context.fresh(), []

    def match_number() -> str:
        is_numbered.append(True)
        return number

    def write_number() -> str:
        if not is_numbered:
            return ""
        # Other patterns may have been joined by now, so that a match has several rows.
        (rank, identity, rows, matches, row), own = (context.fresh() for _ in range(5)), list(joins.own)
        restored = "".join(f", {row}[{at}] AS {name}" for at, name in enumerate(own))
        order = ", ".join(f"[x IN {each.edges} | id(x)]" for each in lists)
        return (
            f"WITH [{order}] AS {rank}, [{', '.join(sorted(reads))}] AS {identity},"
            f" collect([{', '.join(own)}]) AS {rows} ORDER BY {rank} WITH collect({rows}) AS {matches}"
            f" UNWIND range(0, size({matches}) - 1) AS {number} UNWIND {matches}[{number}] AS {row}"
            f" WITH {number}{restored}"
        )

    joins.add(JoinOperand(write_number, (), {number}, 2, reads.copy))
    if match.iterators:
        if len(lists) > 1:
            match.token.refuse("ONE ROW PER VERTEX or STEP needs a MATCH with one path")
        _add_iterators(match, lists[0], writer, joins, reads | {number})
    for key in scope.names.keys() - before:
        scope.names[key].match_number = match_number
    if match.columns is not None:
        scope.match_number = match_number


def _add_iterators(
    match: MatchClause, path: PathLists, writer: ExpressionWriter, joins: JoinWriter, needs: set[str]
) -> None:
    """Add the rows of `ONE ROW PER`. A path with no edge still has one step, with only its first vertex."""
    at = writer.context.fresh()
    values = [f"{path.vertices}[{at}]", f"{path.edges}[{at}]", f"{path.vertices}[{at} + 1]"]
    names, items = {at}, []
    for place, (token, value) in enumerate(zip(match.iterators, values, strict=False)):
        if writer.scope.find(token):
            token.refuse(f"{token.text} is defined already")
        binding = Binding(token.text, writer.context.fresh(), "edge" if place == 1 else "vertex")
        numbered = f"CASE WHEN {binding.cypher} IS NOT NULL THEN 2 * {at} + {place + 1} END"
        writer.scope.names[token.key] = replace(binding, element_number=numbered)
        names.add(binding.cypher)
        items.append(f"{value} AS {binding.cypher}")
    count = f"size({path.edges})"
    last = count if len(items) == 1 else f"CASE {count} WHEN 0 THEN 0 ELSE {count} - 1 END"

    def write() -> str:
        if names & joins.bound:
            match.token.refuse("a path that depends on the variables of its own ONE ROW PER is not supported")
        return f"UNWIND range(0, {last}) AS {at} WITH *, {', '.join(items)}"

    joins.add(JoinOperand(write, (), names, 3, needs.copy, frozenset(names)))
