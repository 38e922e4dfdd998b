"""A statement as it may be shown to others."""

import re

from rlc_rewriter.cypher import lexer
from rlc_rewriter.cypher.parser import MAX_LENGTH, Unreadable, parse
from rlc_rewriter.cypher.syntax import Parameter, Quantifier, Selector
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.pgql.scan import is_pgql

_LITERALS = frozenset([lexer.STRING, lexer.NUMBER, lexer.TEXT_WHOLE, lexer.TEXT_TAIL])
# A backslash may begin the Unicode escape of a quote.
_BEFORE_ANY_QUOTE = re.compile(r"""[^'"`\\]*+""")
_OPENER = r"[\s(\[{,:=<>+~.|']"
# This matches up to a quote that opens a string by the rules, but stands where one would close.
_MISPLACED_QUOTE = re.compile(
    rf"""
    (?: [^'"`/]++ | {lexer.COMMENT_RULE} | /(?!\*) | {lexer.QUOTED_NAME_RULE} | (?<={_OPENER}) {lexer.STRING_RULE} )*+
    (?<!{_OPENER}) ['"]
    """,
    re.VERBOSE | re.DOTALL,
)
_FIRST_WORD = re.compile(r"(?:\s*+[A-Za-z]++\s)?")


def masked(text: str) -> str:
    """Each string and number becomes `?`, and comments go. It raises nothing.

    Only the parser can tell that no stray quote has swapped the insides and outsides of strings. So a text that it does
    not read is shown up to its first quote, or only its first word if a quote is out of place.

    >>> masked("MATCH (a {name: 'Ann'})-[*1..3]->(b) RETURN b LIMIT 5 // why")
    'MATCH (a {name: ?})-[*1..3]->(b) RETURN b LIMIT ?'
    >>> masked("CREATE (:Person {name: 'O'Brien', friend: 'D'Arcy'})")
    'CREATE ?'
    >>> masked("CREATE (:Person {name: 'Ann', friend: 'cut sho")
    'CREATE (:Person {name: ?'
    """
    try:
        nodes = descendants(parse(text))
    except Unreadable:
        return _masked_start(text)
    structure = (node for node in nodes if isinstance(node, Quantifier | Selector | Parameter))
    return _without_literals(text, {at for node in structure for at in range(node.start, node.end)}).strip()


def _masked_start(text: str) -> str:
    start = _start_of(text[:MAX_LENGTH], _BEFORE_ANY_QUOTE)
    if _MISPLACED_QUOTE.match(text, 0, MAX_LENGTH):
        # An opening quote may have been lost anywhere.
        start = _start_of(start, _FIRST_WORD)
    if is_pgql(start):
        # Its parameters are question marks, which the lexer refuses.
        start = start.replace("?", "0")
    while True:
        try:
            shown = _without_literals(start, set())
            return (shown + "?" * (len(start) < len(text) and not shown.endswith("?"))).strip()
        except Unreadable as doubt:
            start = start[: doubt.offset]


def _start_of(text: str, pattern: re.Pattern[str]) -> str:
    return found[0] if (found := pattern.match(text)) else ""


def _without_literals(text: str, structure: set[int]) -> str:
    """A number that starts at an offset in `structure` is no literal. An interpolated string is hidden whole."""
    tokens, pieces, position, depth = lexer.tokenize(text), [], 0, 0
    for kind, token, start, end in zip(tokens.kinds, tokens.texts, tokens.starts, tokens.ends, strict=True):
        if not depth:
            gap = text[position:start]
            pieces.append(" " if "/" in gap else gap)
        depth += (kind == lexer.TEXT_HEAD) - (kind == lexer.TEXT_TAIL)
        if not depth:
            pieces.append("?" if kind in _LITERALS and start not in structure else token)
        position = end
    return "".join(pieces)
