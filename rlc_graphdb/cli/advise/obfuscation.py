"""Makes Cypher again of a statement that was logged under `obfuscate_literals`, which writes `******` for a literal.

It hides strings, numbers, `true`, `false` and `null`, and among the numbers the bounds of a repeat.

Where Neo4j 5.26 has hidden such a bound, the statement's fingerprint is unknown. The fingerprint is wrong if a hidden
literal was `true`, `false` or `null`. If the source is given too, each hidden statement is matched to the one that it
fits.
"""

from __future__ import annotations

import re

from rlc_rewriter.cypher.lexer import COMMENT_RULE, GAP_RULE, QUOTED_NAME_RULE, STRING_RULE
from rlc_rewriter.fingerprint import fingerprint
from rlc_rewriter.masking import masked

_MARK = "******"
_FLAGS = re.VERBOSE | re.DOTALL | re.IGNORECASE
_QUOTED = f"{STRING_RULE} | {QUOTED_NAME_RULE} | {COMMENT_RULE}"
_STARS = re.compile(rf"{_QUOTED} | (?P<stars> \*{{6,}} )", _FLAGS)
_WORDS_BEFORE_A_VALUE = "RETURN|WITH|WHERE|AND|OR|XOR|NOT|WHEN|THEN|ELSE|CASE|BY|DISTINCT|LIMIT|SKIP|OFFSET|IN"
_BEFORE_A_VALUE = re.compile(
    rf"(?: [(,:=<>+/%^|-] | (?<!-)\[ | (?<![.:$])\b(?:{_WORDS_BEFORE_A_VALUE}) ) \s* \Z", _FLAGS
)
_BEFORE_A_LIST = re.compile(r"\b (?:IN|UNWIND) \s* \Z", _FLAGS)
_BEFORE_A_BOUND = re.compile(
    r"(?: -\s*\[ [^\[\]{}(]*? \* [\s\d]* (?:\.\.)? | [->)] \s* \{ [\s\d]* ,? | \b(?:ANY|SHORTEST) ) \s* \Z", _FLAGS
)
_AFTER_A_LOWER_BOUND = re.compile(rf"{GAP_RULE} (?: \.\. | , )", _FLAGS)
_ANY_LITERAL = re.compile(r"(?<!\S)(?:- )?(?:\.?\d\S*+|true|false|null|nan|inf|infinity)?(?!\S)", re.IGNORECASE)
_LOOK_BACK = 200


def is_obfuscated(text: str) -> bool:
    return _MARK in text and any(found["stars"] for found in _STARS.finditer(text))


def filled(text: str, literal: str = "1", lower: int = 1, upper: int = 9) -> str:
    """Put stand-ins where literals are hidden. A repeat's hidden bounds are taken to be wide.

    >>> filled("MATCH (a {key: ******})-[*******..******]->(b) RETURN b.size*******, '******'", "0")
    "MATCH (a {key: 0})-[*1..9]->(b) RETURN b.size*0, '******'"
    """
    pieces, before, start = [], "", 0
    for found in _STARS.finditer(text) if _MARK in text else ():
        if not (stars := found["stars"]):
            continue
        piece = text[start : found.start()]
        before = (before + piece)[-_LOOK_BACK:]
        # Each star that is left over is a repeat's or a product's, before a literal, between two or after one.
        count, rest = divmod(len(stars) + 1, len(_MARK) + 1)
        leading = "*" * (rest == 2 or (rest == 1 and not _BEFORE_A_VALUE.search(before)))
        if _BEFORE_A_BOUND.search(before + leading):
            is_count = not leading and before.rstrip()[-1].isalpha()
            value = str(lower if is_count or _AFTER_A_LOWER_BOUND.match(text, found.end()) else upper)
        else:
            value = f"[{literal}]" if _BEFORE_A_LIST.search(before) else literal
        stand_in = leading + "*".join([value] * count) + "*" * (rest - len(leading))
        # A string may touch a word, and a number may not.
        stand_in = " " * (not leading and before[-1:].isalnum()) + stand_in
        stand_in += " " * (stand_in[-1] != "*" and text[found.end() : found.end() + 1].isalnum())
        pieces += [piece, stand_in]
        before, start = before + stand_in, found.end()
    return "".join(pieces) + text[start:]


def hides_structure(text: str) -> bool:
    """Tell whether a number that counts for the fingerprint is hidden, as the bound of a repeat does."""
    return fingerprint(filled(text)) != fingerprint(filled(text, "2", 2, 8))


def shown(text: str) -> str:
    """Mask the statement, with `?` also for each bound that is hidden."""
    one = masked(filled(text))
    if _MARK not in text:
        return one
    other = masked(filled(text, "1", 2, 8))
    return "".join(mine if mine == theirs else "?" for mine, theirs in zip(one, other, strict=False))


def outline(text: str) -> tuple[str, ...]:
    """Return what a statement has in common with its obfuscated form: its tokens, but for whatever may be a literal."""
    tokens = _ANY_LITERAL.sub("", fingerprint(filled(text))).rstrip("; ").split()
    # A list of booleans keeps its commas in a fingerprint, and a list of numbers does not.
    return tuple(token for token in tokens if token != ",")
