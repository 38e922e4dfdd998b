"""The one cheap scan that most statements pay for."""

import re

from .alphabet import DASHES, RIGHT_HEADS, SPACES

_SPACE = rf"[{SPACES}\x85]*+"
_ARROW_END = rf"\->{DASHES}{RIGHT_HEADS}\xad"
# A plain line comment is passed over. It holds no character that a match starts at, so nothing is scanned twice.
_GAP = rf"{_SPACE}(?://[^\r\n*)\\{_ARROW_END}]*+[\r\n]{_SPACE})*+"
_COMMENT = "/[/*]"
_REPEAT = re.compile(
    # One leading class lets the engine skip to the next candidate in a tight loop.
    rf"[*)pP\\{_ARROW_END}](?:"
    # A quantifier after an arrow or a group, or any other comment, which might hide one.
    rf"(?<=[){_ARROW_END}]){_GAP}(?:[+*](?!{_SPACE}[0-9'\"$])|\{{{_SPACE}[0-9,/]|{_COMMENT})"
    # A length, up to what can follow it inside a relationship's brackets.
    rf"|(?<=\*)[0-9_.{SPACES}\x85]*+(?:[\]{{$]|(?i:where)|{_COMMENT})"
    r"|(?<=(?i:shortestp))"
    # A Unicode escape can spell any ASCII character, space or part of an arrow.
    r"|(?<=\\)u"
    r")"
)


def may_repeat(text: str) -> bool:
    """False only if `text` has no variable-length or quantified pattern, and no call for shortest paths.

    >>> may_repeat("MATCH (a)-->+(b) RETURN b"), may_repeat("MATCH (a)-->(b) RETURN count(*)")
    (True, False)
    """
    return _REPEAT.search(text) is not None
