"""The values of number, string and backtick tokens."""

import math
import re

from .errors import Unreadable

_DIGITS = "[0-9](?:_?[0-9])*+"
# The bounds on length keep `int` quick, and still admit all of 64 bits.
_INTEGER = re.compile(r"0|[1-9](?:_?[0-9]){0,19}|0x(?:_?[0-9a-fA-F]){1,32}|0o(?:_?[0-7]){1,32}")
_FLOAT = re.compile(rf"(?:{_DIGITS})?\.{_DIGITS}(?:[eE][+-]?{_DIGITS})?|{_DIGITS}[eE][+-]?{_DIGITS}")
WELL_FORMED_NUMBER_RULE = f"(?:{_INTEGER.pattern}|{_FLOAT.pattern})"
_ESCAPE = re.compile(r"\\(u[0-9a-fA-F]{4}|.)", re.DOTALL)
_ESCAPED = {"t": "\t", "b": "\b", "n": "\n", "r": "\r", "f": "\f", "'": "'", '"': '"', "\\": "\\"}


def read_number(token: str, negative: bool, offset: int) -> int | float:
    if _INTEGER.fullmatch(token):
        integer = -int(token, 0) if negative else int(token, 0)
        if -(2**63) <= integer < 2**63:
            return integer
    elif _FLOAT.fullmatch(token) and math.isfinite(real := float(token)):
        return -real if negative else real
    raise Unreadable("malformed or oversized number", offset)


def read_string(token: str, offset: int) -> str:
    return _unescape(token[1:-1], _ESCAPED, token[0] + "\\", offset)


def check_interpolated_text(text: str, quote: str, offset: int) -> None:
    _unescape(text, {}, quote + "\\{}", offset)


def read_quoted_name(token: str, offset: int) -> str:
    if token == "``":
        raise Unreadable("empty name", offset)
    return _unescape(token[1:-1].replace("``", "`"), {}, "`", offset)


def _unescape(body: str, escapes: dict[str, str], delimiters: str, offset: int) -> str:
    """Neo4j resolves Unicode escapes before it cuts tokens, so one that spells a delimiter acts as one."""
    if "\\" not in body:
        return body

    def resolve(match: re.Match[str]) -> str:
        code = match[1]
        if code[0] != "u":
            return escapes.get(code, match[0])
        if code == "u" or (character := chr(int(code[1:], 16))) in delimiters:
            raise Unreadable("doubtful Unicode escape", offset)
        return character

    try:
        # The round trip joins escaped surrogate pairs.
        return _ESCAPE.sub(resolve, body).encode("utf-16", "surrogatepass").decode("utf-16")
    except UnicodeError:
        raise Unreadable("half of a surrogate pair", offset) from None
