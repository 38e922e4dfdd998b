"""Cuts a script, as cypher-shell reads it, into its statements and its commands, such as `:param`."""

import re
from collections.abc import Iterator

from rlc_rewriter.cypher.lexer import COMMENT_RULE, GAP_RULE, QUOTED_NAME_RULE, STRING_RULE

_FLAGS = re.VERBOSE | re.DOTALL
_QUOTED = f"{STRING_RULE} | {QUOTED_NAME_RULE} | {COMMENT_RULE}"
_GAP = re.compile(f"{GAP_RULE} (?: ; {GAP_RULE} )*+", _FLAGS)
_STATEMENT = re.compile(rf"""(?: [^'"`/;]++ | {_QUOTED} | [^;] )*+""", _FLAGS)
_IN_COMMAND = re.compile(rf"{_QUOTED} | (?P<opening> [(\[{{] ) | (?P<closing> [)\]}}] ) | (?P<end> [;\n] )", _FLAGS)


def split_script(script: str) -> Iterator[tuple[int, str]]:
    r"""Yield each statement and command with its offset. A command begins with a colon, and needs no semicolon.

    >>> list(split_script(":param {a:\n ';'}\nRETURN $a; // done"))
    [(0, ":param {a:\n ';'}"), (17, 'RETURN $a')]
    """
    end = 0
    while (start := _end_of(_GAP, script, end)) < len(script):
        end = _end_of_command(script, start) if script[start] == ":" else _end_of(_STATEMENT, script, start)
        yield start, script[start:end].rstrip()


def _end_of(pattern: re.Pattern[str], script: str, start: int) -> int:
    found = pattern.match(script, start)
    assert found
    return found.end()


def _end_of_command(script: str, start: int) -> int:
    depth = 0
    for found in _IN_COMMAND.finditer(script, start):
        depth += (found.lastgroup == "opening") - (found.lastgroup == "closing")
        if found["end"] == ";" or (found["end"] and depth <= 0):
            return found.start()
    return len(script)
