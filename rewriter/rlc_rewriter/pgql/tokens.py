"""Splits PGQL into tokens, and steps through them for a parser."""

from __future__ import annotations

import re
from typing import NamedTuple, NoReturn

NAME, STRING, NUMBER, END = "<name>", "<string>", "<number>", "<end>"

_TOKEN = re.compile(
    r"""(?: \s++ | /\*.*?\*/ )*+
    (?: (?P<word> [^\W\d]\w*+ ) | (?P<name> (?:"[^"]*+")++ ) | (?P<string> (?:'[^']*+')++ )
      | (?P<number> (?: [0-9]++ (?:\.[0-9]*+)? | \.[0-9]++ ) (?:[eE][+-]?[0-9]++)? (?!\w) )
      | (?P<symbol> <> | != | <= | >= | \|\| | /(?!\*) | [-+*%=<>()\[\]{},.:;|?] )
      | (?P<end> \Z ) | (?P<stray> . )
    )""",
    re.VERBOSE | re.DOTALL,
)
_STRAY = dict.fromkeys("'\"/", "a quote or comment is not closed") | {
    "$": "a parameter is written ?, and the first takes the parameter named 1",
    "`": "a name is quoted by double quotes, and not by backticks",
}


class Refused(Exception):
    """The statement is wrong, or asks for what is not supported."""

    def __init__(self, message: str, offset: int) -> None:
        super().__init__(message)
        self.offset = offset

    def located(self, text: str) -> str:
        line, column = text.count("\n", 0, self.offset) + 1, self.offset - text.rfind("\n", 0, self.offset)
        return f"PGQL: {self} (line {line}, column {column} (offset: {self.offset}))"


class Token(NamedTuple):
    kind: str
    """The kind is a word in upper case, a symbol, or one of the four constants. `NAME` is a name in quotes."""
    text: str
    """The text has no quotes around it."""
    start: int
    end: int

    @property
    def is_name(self) -> bool:
        return self.kind == NAME or self.kind.isidentifier()

    @property
    def key(self) -> str:
        """A name is looked up by this key, which is in upper case unless the name is quoted."""
        return self.text if self.kind == NAME else self.kind

    def refuse(self, message: str) -> NoReturn:
        raise Refused(message, self.start)


class TokenStream:
    def __init__(self, text: str) -> None:
        self.text, self.at = text, 0
        self.tokens = list(map(_token, _TOKEN.finditer(text)))

    @property
    def token(self) -> Token:
        return self.peek(0)

    def peek(self, ahead: int = 1) -> Token:
        return self.tokens[min(self.at + ahead, len(self.tokens) - 1)]

    def take(self) -> Token:
        self.at += 1
        return self.peek(-1)

    def sees(self, *kinds: str) -> bool:
        return all(self.peek(ahead).kind == kind for ahead, kind in enumerate(kinds))

    def accept(self, *kinds: str) -> bool:
        """Take these tokens if they all come next."""
        found = self.sees(*kinds)
        self.at += found * len(kinds)
        return found

    def accept_any(self, *kinds: str) -> Token | None:
        return self.take() if self.token.kind in kinds else None

    def expect(self, *kinds: str) -> Token:
        for kind in kinds:
            if not self.accept(kind):
                self.unexpected(kind.strip("<>") or kind)
        return self.peek(-1)

    def name(self) -> Token:
        return self.take() if self.token.is_name else self.unexpected("a name")

    def unexpected(self, wanted: str) -> NoReturn:
        self.token.refuse(f"syntax error: expected {wanted}, but found {describe(self.token)}")


def describe(token: Token) -> str:
    return {END: "the end", STRING: "a string", NUMBER: "a number"}.get(token.kind, f"'{token.text}'")


def _token(found: re.Match[str]) -> Token:
    group = str(found.lastgroup)
    text, (start, end) = found[group], found.span(group)
    if group == "stray":
        raise Refused(f"syntax error: {_STRAY.get(text, 'a stray character')}", start)
    if group in ("name", "string"):
        return Token(f"<{group}>", text[1:-1].replace(2 * text[0], text[0]), start, end)
    return Token(text.upper() if group in ("word", "symbol") else f"<{group}>", text, start, end)
