"""Breaks a Cypher statement into indented lines for a reader. Only spaces and comments are changed."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from rlc_rewriter.cypher.errors import Unreadable
from rlc_rewriter.cypher.lexer import END, tokenize

_INDENT = "  "
_CLOSERS = {"(": ")", "[": "]", "{": "}", "CASE": "END"}
# A keyword after one of these is a name, or goes on with what has begun, as in `OPTIONAL MATCH` and `ENDS WITH`.
_BINDING = frozenset({".", ":", "$", "AS", "OPTIONAL", "DETACH", "NODETACH", "STARTS", "ENDS", "ON"})


class _Break(NamedTuple):
    """A kind of place where a line may end: before one of some tokens, or after one."""

    before: frozenset[str]
    after: frozenset[str] = frozenset()
    indent: str = _INDENT
    fills: bool = True
    """Whether a line takes as many parts as fit, and not only one."""


_READS = ("MATCH", "OPTIONAL", "UNWIND", "WITH", "RETURN", "CALL", "UNION", "NEXT", "LET", "FILTER", "FINISH")
_WRITES = ("CREATE", "INSERT", "MERGE", "SET", "REMOVE", "DELETE", "DETACH", "NODETACH", "FOREACH")
_CLAUSES = _Break(frozenset(_READS + _WRITES), indent="", fills=False)
# A line that is too long is broken at the first of these kinds that it has outside brackets.
_BREAKS = (
    _CLAUSES,
    _Break(frozenset({"WHEN", "ELSE"}), indent="", fills=False),
    _Break(frozenset({"WHERE", "ORDER", "THEN"})),
    _Break(frozenset(), after=frozenset({","})),
    _Break(frozenset({"|"})),
    _Break(frozenset({"OR", "XOR"})),
    _Break(frozenset({"AND"})),
)


@dataclass(frozen=True, slots=True)
class _Piece:
    """A piece is a token, or a pair of brackets with all between them. Its text may begin with one space."""

    kind: str
    text: str
    inside: Sequence[_Piece] = ()
    """For brackets, this holds the opening one, the pieces between them, and the closing one."""


def broken_into_lines(text: str, width: int = 116) -> list[str]:
    """Give each clause a line, and break those that are wider than `width` where they can be broken.

    >>> broken_into_lines("MATCH (a) CALL (a) { MATCH (a)-->+(b) RETURN b } RETURN b", width=30)
    ['MATCH (a)', 'CALL (a) {', '  MATCH (a)-->+(b)', '  RETURN b', '}', 'RETURN b']
    """
    try:
        return list(_clause_lines(_pieces_of(text), "", width))
    except (Unreadable, RecursionError):
        return text.splitlines()


def _pieces_of(text: str) -> list[_Piece]:
    tokens = tokenize(text)
    # The first list is the statement's own, and each other one begins with a bracket that is still open.
    levels: list[list[_Piece]] = [[]]
    for at in range(tokens.kinds.index(END)):
        is_spaced = at > 0 and tokens.starts[at] > tokens.ends[at - 1]
        is_bound = tokens.names[at] is not None and tokens.kinds[at - 1] in _BINDING
        piece = _Piece("" if is_bound else tokens.kinds[at], " " * is_spaced + tokens.texts[at])
        if piece.kind in _CLOSERS:
            levels.append([piece])
        elif len(levels) > 1 and piece.kind == _CLOSERS[levels[-1][0].kind]:
            inside = [*levels.pop(), piece]
            levels[-1].append(_Piece(inside[0].kind, "".join(each.text for each in inside), inside))
        else:
            levels[-1].append(piece)
    return [piece for level in levels for piece in level]


def _clause_lines(pieces: Sequence[_Piece], indent: str, width: int) -> Iterator[str]:
    for clause in _split(pieces, _CLAUSES):
        yield from _lines(clause, indent, width)


def _lines(pieces: Sequence[_Piece], indent: str, width: int) -> Iterator[str]:
    if len(line := _line(pieces, indent)) <= width:
        yield line
        return
    for kind in _BREAKS:
        if len(parts := _split(pieces, kind)) > 1:
            first, *others = _filled(parts, indent + kind.indent, width) if kind.fills else parts
            yield from _lines(first, indent, width)
            for part in others:
                yield from _lines(part, indent + kind.indent, width)
            return
    brackets = [at for at, piece in enumerate(pieces) if len(piece.inside) > 2]
    if not brackets:
        yield line
        return
    widest = max(brackets, key=lambda at: len(pieces[at].text))
    opening, *inside, closing = pieces[widest].inside
    yield from _lines([*pieces[:widest], opening], indent, width)
    yield from _clause_lines(inside, indent + _INDENT, width)
    yield from _lines([closing, *pieces[widest + 1 :]], indent, width)


def _line(pieces: Sequence[_Piece], indent: str) -> str:
    return indent + "".join(piece.text for piece in pieces).lstrip(" ")


def _split(pieces: Sequence[_Piece], kind: _Break) -> list[list[_Piece]]:
    parts: list[list[_Piece]] = []
    for piece in pieces:
        if not parts or (piece.text[0] == " " and (piece.kind in kind.before or parts[-1][-1].kind in kind.after)):
            parts.append([])
        parts[-1].append(piece)
    return parts


def _filled(parts: list[list[_Piece]], indent: str, width: int) -> list[list[_Piece]]:
    """Join each part to the one before it, where both fit on one line."""
    lines = parts[:1]
    for part in parts[1:]:
        if len(_line(lines[-1] + part, indent)) <= width:
            lines[-1] += part
        else:
            lines.append(part)
    return lines
