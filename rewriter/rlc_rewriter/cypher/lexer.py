"""Text to tokens, as parallel lists.

The kind of a symbol is the symbol, and that of an ASCII word is the word in upper case, since Cypher reserves none.
"""

import re
from itertools import accumulate
from typing import NamedTuple

from .alphabet import DASHES, LEFT_HEADS, RIGHT_HEADS, SPACES
from .errors import Unreadable
from .literals import read_quoted_name

NAME = "<name>"
"""A name that cannot be a keyword: it is in backticks, or not ASCII."""
NUMBER = "<number>"
STRING = "<string>"
END = "<end>"

_LOOKAHEAD = 6
_ARROW_PARTS = DASHES + LEFT_HEADS + RIGHT_HEADS
_SYMBOLS = frozenset([*"()[]{},:;.|&!%*/+-^=<>$" + _ARROW_PARTS, "..", "::", "||", "<=", ">=", "<>", "!=", "=~", "+="])
_LETTER = rf"[^\x00-\x40\x5b-\x5e\x60\x7b-\x7f{SPACES}{_ARROW_PARTS}]"
# Cypher 5 lets a name go on with a dollar sign and Cypher 25 does not, so such a word is taken whole and refused.
_PART = rf"[^\x00-\x23\x25-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\x7f{SPACES}{_ARROW_PARTS}]"
# The last choice swallows all after an unclosed quote or comment, which keeps the scan linear.
_TOKEN = re.compile(
    rf"""
    ( [{SPACES}]*+ (?: (?: //[^\r\n]*+ | /\*.*?\*/ ) [{SPACES}]*+ )*+ )
    ( [()\[\]{{}},;&%*^$\-{_ARROW_PARTS}]
    | {_LETTER}{_PART}*+
    | (?: [0-9][0-9_]*+ (?:\.[0-9][0-9_]*+)? | \.[0-9][0-9_]*+ ) (?:[eE][+-][0-9])? {_PART}*+
    | ::? | \.\.? | \|\|? | <[=>]? | [>!+]=? | =~? | /(?!\*)
    | '(?:[^'\\]++|\\.)*+' | "(?:[^"\\]++|\\.)*+" | (?:`[^`]*+`)++
    | \Z
    )
    | ()(.+)
    """,
    re.VERBOSE | re.DOTALL,
)


class Tokens(NamedTuple):
    """Each list ends in several `END` tokens, so that a short look ahead needs no check of bounds."""

    kinds: list[str]
    texts: list[str]
    names: list[str | None]
    starts: list[int]
    ends: list[int]


def tokenize(text: str) -> Tokens:
    """Cut `text` into tokens, leaving out spaces and comments."""
    pieces = _TOKEN.split(text)
    # A match adds five pieces: the nothing before it, and its four groups.
    gaps, texts = pieces[1::5], pieces[2::5]
    if None in texts:
        raise Unreadable(
            "stray character, or unclosed quote or comment", len(text) - len(pieces[4::5][texts.index(None)])
        )
    lengths = [0] * (2 * len(texts))
    lengths[::2], lengths[1::2] = map(len, gaps), map(len, texts)
    offsets = list(accumulate(lengths))
    starts, ends = offsets[::2], offsets[1::2]
    if "\\u" in text:
        _refuse_escapes_in_comments(gaps, starts)

    kinds: list[str] = []
    names: list[str | None] = []
    for token in texts:
        name = None
        if token in _SYMBOLS:
            kind = token
        elif token.isascii() and token.isidentifier():
            kind, name = token.upper(), token
        elif not token:
            kind = END
        elif token[0] in "'\"":
            kind = STRING
        elif token[0] in ".0123456789":
            kind = NUMBER
        else:
            kind, name = NAME, _unusual_name(token, starts[len(kinds)])
        kinds.append(kind)
        names.append(name)
    edge = [len(text)] * _LOOKAHEAD
    return Tokens(
        kinds + [END] * _LOOKAHEAD, texts + [""] * _LOOKAHEAD, names + [None] * _LOOKAHEAD, starts + edge, ends + edge
    )


def _refuse_escapes_in_comments(gaps: list[str], starts: list[int]) -> None:
    # Neo4j resolves these before it reads anything, so one could end the comment.
    for gap, start in zip(gaps, starts, strict=True):
        if "\\u" in gap:
            raise Unreadable("Unicode escape in a comment", start - len(gap))


def _unusual_name(token: str, offset: int) -> str:
    if token[0] == "`":
        return read_quoted_name(token, offset)
    # A word that changes case into ASCII might pass for a keyword or a built-in function.
    if not token.isidentifier() or max(token) > "\uffff" or token.upper().isascii() or token.lower().isascii():
        raise Unreadable("doubtful character in a name", offset)
    return token
