"""Finds statements in scripts of Cypher, and in the strings of a program."""

from __future__ import annotations

import ast
import re
import warnings
from collections.abc import Iterable, Iterator
from string import Formatter

from rlc_graphdb.cli.advise.entries import Found
from rlc_rewriter.cypher.lexer import GAP_RULE
from rlc_rewriter.cypher.scripts import split_script

QUERY_WORDS = "MATCH|OPTIONAL|UNWIND|WITH|CALL|CREATE|MERGE|RETURN|CYPHER|EXPLAIN|PROFILE|USE|LET|SELECT|PATH"
"""A query in Cypher or PGQL begins with one of these."""
_BEGINS_A_STATEMENT = re.compile(rf"{GAP_RULE}(?:{QUERY_WORDS})\b", re.VERBOSE | re.IGNORECASE | re.DOTALL)
_HAS_A_PATTERN = re.compile(
    r"\b(?:MATCH|MERGE|CREATE)\s*+(?:\w++\s*+=\s*+)?(?:(?:ANY|ALL|TOP|\w*SHORTEST\w*|PATHS?|GROUPS?|\d+)\s*+)*+"
    r"\(\s*+\w*+\s*+(?:[:{)(]|WHERE\b|IS\b)",
    re.IGNORECASE,
)
HAS_HOLES = "the program puts parts into it"
# What the program puts in.
_HOLE = "\0"
_QUOTED = r"""\"\"\".*?\"\"\"|'''.*?'''|`[^`]*+`|\$?@\$?"(?:[^"]|"")*+"|\$?"(?:[^"\\\n]|\\.)*+"|'(?:[^'\\\n]|\\.)*+'"""
_OPERAND = r"[\w.$]++(?:\([^()\n]*+\))?"
_IN_PROGRAM = re.compile(
    rf"//[^\n]*+|/\*.*?\*/|^[ \t]*+#[^\n]*+|((?:{_QUOTED})(?:\s*+\+\s*+(?:{_QUOTED}|{_OPERAND}))*+)",
    re.DOTALL | re.MULTILINE,
)
_PART = re.compile(rf"({_QUOTED})|{_OPERAND}", re.DOTALL)
_INTERPOLATION = re.compile(r"[$#]\{[^{}]*+\}|%(?:\(\w+\))?[sdv]\b")
_ESCAPES = {"n": "\n", "t": "\t", "r": "\r"}


def in_script(text: str, file: str) -> Iterator[Found]:
    spans = ((start, part) for start, part in split_script(text) if not part.startswith(":"))
    return (Found(statement, file, line) for line, statement in _with_lines(text, spans))


def in_program(text: str, file: str) -> Iterator[Found]:
    try:
        with warnings.catch_warnings(action="ignore"):
            strings = list(_in_python(ast.parse(text))) if file.endswith(".py") else None
    except (SyntaxError, ValueError, RecursionError):
        strings = None
    if strings is None:
        sums = (found for found in _IN_PROGRAM.finditer(text) if found[1])
        strings = list(_with_lines(text, ((found.start(), _joined(found[1])) for found in sums)))
    for line, string in strings:
        if _BEGINS_A_STATEMENT.match(string):
            filled = _filled(_INTERPOLATION.sub(_HOLE, string))
            if _HAS_A_PATTERN.search(filled):
                yield Found(filled.strip(), file, line, doubt=HAS_HOLES * (filled != string))


def _with_lines(text: str, strings: Iterable[tuple[int, str]]) -> Iterator[tuple[int, str]]:
    line, counted = 1, 0
    for start, string in strings:
        line, counted = line + text.count("\n", counted, start), start
        yield line, string


def _in_python(node: ast.AST) -> Iterator[tuple[int, str]]:
    if isinstance(node, ast.expr) and (string := _string_of(node)).strip(_HOLE):
        yield node.lineno, string
    else:
        for child in ast.iter_child_nodes(node):
            yield from _in_python(child)


def _string_of(node: ast.expr) -> str:
    match node:
        case ast.Constant(value=str(value)):
            return value
        case ast.JoinedStr():
            return "".join(map(_string_of, node.values))
        case ast.BinOp(op=ast.Add()):
            return _string_of(node.left) + _string_of(node.right)
        case ast.Call(func=ast.Attribute(value=template, attr="format")):
            return _formatted(_string_of(template))
    return _HOLE


def _formatted(template: str) -> str:
    try:
        return "".join(text + _HOLE * (name is not None) for text, name, *_ in Formatter().parse(template))
    except ValueError:
        return template


def _joined(sum_of_strings: str) -> str:
    return "".join(_unquoted(part[1]) if part[1] else _HOLE for part in _PART.finditer(sum_of_strings))


def _unquoted(string: str) -> str:
    bare = string.lstrip("@$")
    prefix, width = string[: -len(bare)], 3 if len(bare) > 5 and bare[:3] in ('"""', "'''") else 1
    inner = bare[width:-width]
    if "@" in prefix:
        inner = inner.replace('""', '"')
    else:
        inner = re.sub(r"\\(.)", lambda found: _ESCAPES.get(found[1], found[1]), inner)
    return _formatted(inner) if "$" in prefix else inner


def _filled(string: str) -> str:
    """A hole becomes a repeat's bound, a name or a parameter, by what stands before it."""
    string = re.sub(rf"(?:(?<=\*)|(?<=\.\.)|(?<=\{{\d,)){_HOLE}", "9", string)
    return re.sub(rf"(?<=[\w:|&.`]){_HOLE}", "X", string).replace(_HOLE, "$value")
