"""A `MATCH` or a `GRAPH_TABLE` of a `FROM`, with its `ONE ROW PER` and its numbering of matches."""

from __future__ import annotations

from collections.abc import Iterator
from dataclasses import replace

from sqlglot import exp

from rlc_rewriter.pgql.expressions import Writer
from rlc_rewriter.pgql.paths import Paths, Traced
from rlc_rewriter.pgql.patterns import Match
from rlc_rewriter.pgql.pieces import Piece, Pieces, variables_in
from rlc_rewriter.pgql.scopes import Binding


def conjuncts(condition: exp.Expr | None) -> Iterator[exp.Expr]:
    pending = [condition] if condition else []
    while pending:
        node = pending.pop()
        if isinstance(node, exp.Paren | exp.And):
            pending += list(node.iter_expressions())[::-1]
        else:
            yield node


def add_match(match: Match, writer: Writer, paths: Paths, pieces: Pieces) -> None:
    scope, context = writer.scope, writer.context
    before = set(scope.names)
    traces = [paths.add(goal, chain) for goal, chain in match.paths]
    reads = variables_in(" ".join(f"{each.vertices} {each.edges}" for each in traces))
    number, is_numbered = context.fresh(), []

    def match_number() -> str:
        is_numbered.append(True)
        return number

    def write_number(pieces: Pieces) -> str:
        if not is_numbered:
            return ""
        # Other patterns may have been joined by now, so that a match has several rows.
        (rank, identity, rows, matches, row), own = (context.fresh() for _ in range(5)), list(pieces.own)
        restored = "".join(f", {row}[{at}] AS {name}" for at, name in enumerate(own))
        order = ", ".join(f"[x IN {each.edges} | id(x)]" for each in traces)
        return (
            f"WITH [{order}] AS {rank}, [{', '.join(sorted(reads))}] AS {identity},"
            f" collect([{', '.join(own)}]) AS {rows} ORDER BY {rank} WITH collect({rows}) AS {matches}"
            f" UNWIND range(0, size({matches}) - 1) AS {number} UNWIND {matches}[{number}] AS {row}"
            f" WITH {number}{restored}"
        )

    pieces.add(Piece(write_number, (), {number}, 2, reads.copy))
    if match.iterators:
        if len(traces) > 1:
            match.token.refuse("ONE ROW PER VERTEX or STEP needs a MATCH with one path")
        _add_iterators(match, traces[0], writer, pieces, reads | {number})
    for key in scope.names.keys() - before:
        scope.names[key].match_number = match_number
    if match.columns is not None:
        scope.match_number = match_number


def _add_iterators(match: Match, path: Traced, writer: Writer, pieces: Pieces, needs: set[str]) -> None:
    """A path with no edge still has one step, with only its first vertex."""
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

    def write(pieces: Pieces) -> str:
        if names & pieces.bound:
            match.token.refuse("a path that depends on the variables of its own ONE ROW PER is not supported")
        return f"UNWIND range(0, {last}) AS {at} WITH *, {', '.join(items)}"

    pieces.add(Piece(write, (), names, 3, needs.copy, frozenset(names)))
