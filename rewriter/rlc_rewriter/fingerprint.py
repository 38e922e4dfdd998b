"""What statements have in common if they differ only in the values of their literals.

These are keys. They keep whatever is in doubt as it was written, so only `fingerprint_id` may be shown to anyone.
All take linear time, and raise nothing.
"""

import re
from hashlib import blake2b

from rlc_rewriter.cypher import lexer
from rlc_rewriter.cypher.alphabet import DASHES, SPACES
from rlc_rewriter.cypher.errors import Unreadable
from rlc_rewriter.cypher.literals import WELL_FORMED_NUMBER_RULE, read_string
from rlc_rewriter.pgql.scan import is_pgql

_GAP = lexer.GAP_RULE
_NUMBER = f"(?: {WELL_FORMED_NUMBER_RULE} {lexer.NUMBER_END_RULE} )"
_END_OF_RELATIONSHIP = rf"\] {_GAP} [\-{DASHES}]"
# A number that is structure. This is tried where the token before it ends, and errs towards structure.
_STRUCTURE = rf"""
    (?<=[{{$]) | (?<=,) {_GAP} {_NUMBER} {_GAP} \}}
    | (?: (?<=\*) | (?<=\.\.) ) {_GAP} {_NUMBER} {_GAP} (?: \.\. | [{{$] | (?i:where) | {_END_OF_RELATIONSHIP} )
    | (?i: (?<=\bany) | (?<=\btop) | (?<=\bcypher) | (?<=\bshortest) | (?<=\bcheapest) )
"""


def _compile(string: str, token: str) -> re.Pattern[str]:
    """Each match is a token, which is captured, or else a literal or the literals of a list."""
    item = f"{_GAP} (?: {string} | (?:-{_GAP})? {_NUMBER} )"
    return re.compile(
        rf"""
        (?= [ ]?+ [-0-9.'"/\]{SPACES}] )
        (?: (?<=\[) (?: {item} (?: {_GAP} , {item} )*+ )?+ (?= {_GAP} (?!{_END_OF_RELATIONSHIP}) \] )
          | {_GAP} {string}
          | (?= {_GAP} [.]?[0-9] ) (?!{_STRUCTURE}) {_GAP} {_NUMBER}
          | (?<=[:=,(<>]) {_GAP} - {_GAP} {_NUMBER}
        )
        | {_GAP} ( {token} | .+ )
        """,
        re.VERBOSE | re.DOTALL,
    )


_CYPHER = _compile(lexer.STRING_RULE, lexer.TOKEN_RULE)
# In PGQL, double quotes enclose a name, a backslash escapes nothing, and a parameter is a question mark.
_PGQL_STRING, _PGQL_NAME = "(?:'[^']*+')++", '(?:"[^"]*+")++'
_PGQL = _compile(_PGQL_STRING, f"{_PGQL_NAME} | [?] | {lexer.TOKEN_RULE}")
_CYPHER_COMMENT, _PGQL_COMMENT = (
    # Whatever is left open takes the rest of the text.
    re.compile(rf"""({lexer.COMMENT_RULE}) | {string} | {name} | (?: ['"`] | /\* ) .*+""", re.VERBOSE | re.DOTALL)
    for string, name in [(lexer.STRING_RULE, lexer.QUOTED_NAME_RULE), (_PGQL_STRING, _PGQL_NAME)]
)
_MODE = re.compile("^(?:EXPLAIN|PROFILE) ", re.IGNORECASE)
_LITERAL = re.compile(f"{lexer.COMMENT_RULE} | ({lexer.STRING_RULE}) | ({_NUMBER})", re.VERBOSE | re.DOTALL)
# The numbers that one glance shows to be literals.
_PLAIN_NUMBER = rf"""
    (?: (?<=[:=<>(\[,][ ]) | (?<=[:=<>(\[,]) | (?<=(?i:\blimit)[ ]) | (?<=(?i:\bskip)[ ]) )
    (?: (?<!,) (?<!,[ ]) {_NUMBER} | {_NUMBER} (?!{_GAP} \}}) )
"""
_BETWEEN_LITERALS = re.compile(
    rf"""
    ( (?: [^'"`/0-9]++ | (?!{_PLAIN_NUMBER}) [0-9]++ | {lexer.QUOTED_NAME_RULE} | {lexer.COMMENT_RULE} | /(?!\*)
        | (?![0-9] | {lexer.STRING_RULE}) .+ )*+ )
    (?: {lexer.STRING_RULE} | {_NUMBER} )?
    """,
    re.VERBOSE | re.DOTALL,
)
_PAGING = frozenset(["SKIP", "OFFSET", "LIMIT"])
# The lexer refuses an empty name, so one can stand for the text of an interpolated string.
_STAND_INS = {lexer.TEXT_WHOLE: "``", lexer.TEXT_HEAD: "``(", lexer.TEXT_MIDDLE: ")``(", lexer.TEXT_TAIL: ")``"}


def fingerprint(text: str) -> str:
    """Equal for texts that differ only in spacing, comments, strings, numbers and the lengths of lists of those.

    The bounds of a repeat, the number of shortest paths and the name of a parameter are no literals.

    >>> fingerprint("RETURN x IN [1, 2] // it's") == fingerprint("RETURN x IN['a']")
    True
    >>> fingerprint("MATCH ()-->{1, 3}() FINISH") == fingerprint("MATCH ()-->{1, 30}() FINISH")
    False
    """
    if is_pgql(text):
        return _joined(_PGQL, text)
    if _is_plain(text):
        return _joined(_CYPHER, text)
    # No result of `_joined` begins as either of the next two does.
    if not (tokens := _certain_tokens(text)):
        return f"s'{text}"
    mark = 's"' * any(kind in _STAND_INS for kind in tokens.kinds)
    return mark + _joined(_CYPHER, " ".join(map(_STAND_INS.get, tokens.kinds, tokens.texts)))


def fingerprint_id(text: str) -> str:
    """Return the fingerprint as users see it and list it: 16 hexadecimal digits, which later releases must keep.

    >>> fingerprint_id("EXPLAIN RETURN 1;") == fingerprint_id("RETURN 2")
    True
    """
    return id_of(fingerprint(text))


def id_of(fingerprinted: str) -> str:
    bare = _MODE.sub("", fingerprinted, count=1).rstrip("; ")
    return blake2b(bare.encode(errors="surrogatepass"), digest_size=8).hexdigest()


def comments_in(text: str) -> list[str]:
    """Return the comments of a statement, and nothing that only looks like one inside a string or a name."""
    return list(filter(None, (_PGQL_COMMENT if is_pgql(text) else _CYPHER_COMMENT).findall(text)))


def spelling(text: str) -> tuple[str, ...]:
    """The text between the plainest literals. It is quick to find, and settles a readable text's fingerprint."""
    return tuple(_BETWEEN_LITERALS.findall(f"{text}\n;")) if _is_plain(text) and not is_pgql(text) else (text,)


def signature(text: str) -> str:
    """Equal for Cypher texts that Neo4j accepts or refuses alike.

    It is finer than the fingerprint: it keeps spacing and comments, the type of each literal, and the values after
    `SKIP` and `LIMIT`.

    >>> signature("RETURN 1 + 'a' LIMIT 1") == signature("RETURN 2 + 'b' LIMIT 1") != signature("RETURN 1 + 2 LIMIT 1")
    True
    """
    if lexer.may_interpolate(text) or ("\\u" in text and not _certain_tokens(text)):
        return repr(text)
    pieces, start, is_paging = [], 0, False
    for found in _CYPHER.finditer(f"{text}\n;"):
        if token := (found[1] or "").upper():
            if token == "VECTOR":
                # Its dimension decides what is valid.
                return repr(text)
            is_paging = token in _PAGING or (is_paging and not token[0].isalpha())
        elif not is_paging:
            pieces += [text[start : found.start()], _LITERAL.sub(_type_of, found[0])]
            start = found.end()
    return repr([*pieces, text[start:]])


def _type_of(found: re.Match[str]) -> str:
    if not (number := found[2]):
        return "''" if found[1] else found[0]
    return "0.0" if "x" not in number and not number.replace("_", "").replace("o", "").isdecimal() else "0"


def _is_plain(text: str) -> bool:
    """Whether the lexer's rules alone tell where its strings are."""
    return "\\u" not in text and not lexer.may_interpolate(text)


def _joined(pattern: re.Pattern[str], text: str) -> str:
    """A literal leaves an empty token. The last token is added so that a gap at the end leaves nothing."""
    return " ".join(pattern.findall(f"{text}\n;"))


def _certain_tokens(text: str) -> lexer.Tokens | None:
    """Neo4j resolves Unicode escapes before it cuts tokens, so one may end a string, a name or a comment."""
    try:
        tokens = lexer.tokenize(text)
        for kind, token in zip(tokens.kinds, tokens.texts, strict=True):
            if kind == lexer.STRING:
                read_string(token, 0)
    except Unreadable:
        return None
    return tokens
