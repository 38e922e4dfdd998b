"""Text to tokens, as parallel lists.

The kind of a symbol is the symbol, and that of an ASCII word is the word in upper case, since Cypher reserves none.
"""

import re
from itertools import accumulate
from typing import NamedTuple

from .alphabet import DASHES, LEFT_HEADS, RIGHT_HEADS, SPACES
from .errors import Unreadable
from .literals import check_interpolated_text, read_quoted_name

NAME = "<name>"
"""A name that cannot be a keyword: it is in backticks, or not ASCII."""
NUMBER = "<number>"
STRING = "<string>"
END = "<end>"
# An interpolated string is cut at its expressions: `s'a{x}b{y}c'` gives `s'a{`, `x`, `}b{`, `y` and `}c'`.
TEXT_HEAD, TEXT_MIDDLE, TEXT_TAIL = "<text{>", "<}text{>", "<}text>"
TEXT_WHOLE = "<text>"
"""An interpolated string with no expression."""

_LOOKAHEAD = 6
_ARROW_PARTS = DASHES + LEFT_HEADS + RIGHT_HEADS
_SYMBOLS = frozenset([*"()[]{},:;.|&!%*/+-^=<>$" + _ARROW_PARTS, "..", "::", "||", "<=", ">=", "<>", "!=", "=~", "+="])
_LETTER = rf"[^\x00-\x40\x5b-\x5e\x60\x7b-\x7f{SPACES}{_ARROW_PARTS}]"
# Cypher 5 lets a name go on with a dollar sign and Cypher 25 does not, so such a word is taken whole and refused.
_PART = rf"[^\x00-\x23\x25-\x2f\x3a-\x40\x5b-\x5e\x60\x7b-\x7f{SPACES}{_ARROW_PARTS}]"

# The rules, as regular expressions for `re.VERBOSE | re.DOTALL`. Whatever else scans Cypher is built from these.
COMMENT_RULE = r"(?: //[^\r\n]*+ | /\*.*?\*/ )"
GAP_RULE = rf"[{SPACES}]*+ (?: {COMMENT_RULE} [{SPACES}]*+ )*+"
STRING_RULE = r"""(?: '(?:[^'\\]++|\\.)*+' | "(?:[^"\\]++|\\.)*+" )"""
QUOTED_NAME_RULE = r"(?:`[^`]*+`)++"
NUMBER_END_RULE = rf"(?! {_PART} | \.[0-9] )"
TOKEN_RULE = rf"""
    [()\[\]{{}},;&%*^$\-{_ARROW_PARTS}]
    | {_LETTER}{_PART}*+
    | ::? | \.(?![0-9])\.? | \|\|? | <[=>]? | [>!+]=? | =~? | /(?!\*)
    | (?: [0-9][0-9_]*+ (?:\.[0-9][0-9_]*+)? | \.[0-9][0-9_]*+ ) (?:[eE][+-][0-9])? {_PART}*+
    | {STRING_RULE} | {QUOTED_NAME_RULE}
"""

# The last choice swallows all after an unclosed quote or comment, which keeps the scan linear.
_TOKEN = re.compile(rf"({GAP_RULE}) ({TOKEN_RULE} | \Z) | ()(.+)", re.VERBOSE | re.DOTALL)
_INTERPOLATION = re.compile(r"""\b[sS]['"]""")
# A search is several times quicker if it starts from the quote.
_QUOTE_OF_INTERPOLATION = re.compile(r"""['"](?<=\b[sS].)""")
_TEXTS = {quote: re.compile(rf"((?:[^{quote}\\{{}}]++|\\.)*+)[{quote}{{]", re.DOTALL) for quote in "'\""}
_STRAY = "stray character, or unclosed quote or comment"


class Tokens(NamedTuple):
    """Each list ends in several `END` tokens, so that a short look ahead needs no check of bounds."""

    kinds: list[str]
    texts: list[str]
    names: list[str | None]
    starts: list[int]
    ends: list[int]


def may_interpolate(text: str) -> bool:
    """Without an interpolated string, the rules alone cut a text into its tokens."""
    return _QUOTE_OF_INTERPOLATION.search(text) is not None


def tokenize(text: str) -> Tokens:
    """Cut `text` into tokens, leaving out spaces and comments."""
    gaps, texts = _cut_in_turn(text) if may_interpolate(text) else _cut_at_once(text)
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
        elif token[0] == "}":
            kind = TEXT_MIDDLE if token[-1] == "{" else TEXT_TAIL
        elif _INTERPOLATION.match(token):
            kind = TEXT_HEAD if token[-1] == "{" else TEXT_WHOLE
        else:
            kind, name = NAME, _unusual_name(token, starts[len(kinds)])
        kinds.append(kind)
        names.append(name)
    edge = [len(text)] * _LOOKAHEAD
    return Tokens(
        kinds + [END] * _LOOKAHEAD, texts + [""] * _LOOKAHEAD, names + [None] * _LOOKAHEAD, starts + edge, ends + edge
    )


def _cut_at_once(text: str) -> tuple[list[str], list[str]]:
    """The gap before each token, and the tokens."""
    pieces = _TOKEN.split(text)
    # A match adds five pieces: the nothing before it, and its four groups.
    gaps, texts = pieces[1::5], pieces[2::5]
    if None in texts:
        raise Unreadable(_STRAY, len(text) - len(pieces[4::5][texts.index(None)]))
    return gaps, texts


def _cut_in_turn(text: str) -> tuple[list[str], list[str]]:
    """The same where strings may be interpolated, so that what follows a `}` depends on what it closes."""
    gaps: list[str] = []
    texts: list[str] = []
    # For each open brace, the quote of the string that goes on after it, if any.
    quotes: list[str] = []
    at = 0
    while not texts or texts[-1]:
        found = _TOKEN.match(text, at)
        if found is None or found[2] is None:
            raise Unreadable(_STRAY, at)
        start, at = found.span(2)
        quote = ""
        if _INTERPOLATION.match(text, start):
            quote, at = text[at], at + 1
        elif found[2] == "}" and quotes:
            quote = quotes.pop()
        if quote:
            if not (part := _TEXTS[quote].match(text, at)):
                raise Unreadable(_STRAY, start)
            check_interpolated_text(part[1], quote, start)
            at = part.end()
        gaps.append(found[1])
        texts.append(text[start:at])
        if texts[-1].endswith("{"):
            quotes.append(quote)
    return gaps, texts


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
