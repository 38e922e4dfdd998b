"""A position among the tokens, and the steps that every part of the grammar takes.

The grammar is a stack of readers, each a subclass of the one below: `Cursor`, labels, types, patterns, calls, atoms,
expressions, projections, writes, clauses and queries. Cypher reserves no word, so Neo4j takes the first reading that
fits the whole statement. The readers take that first choice too, and refuse where it does not fit.
"""

from abc import ABC, abstractmethod
from collections.abc import Callable
from functools import cached_property
from typing import NoReturn, TypeVar

from .errors import Unreadable
from .lexer import END, NUMBER, TEXT_HEAD, TEXT_TAIL, tokenize
from .literals import read_number
from .syntax import Expression, MapLiteral, Parameter, Query, Variable

MAX_NESTING = 50
"""How many expressions, patterns and queries may be open at once."""

_T = TypeVar("_T")
_OPENING = frozenset([*"([{", TEXT_HEAD])
_CLOSING = frozenset([*")]}", TEXT_TAIL])


class Cursor(ABC):
    def __init__(self, text: str) -> None:
        self.kinds, self.texts, self.names, self.starts, self.ends = tokenize(text)
        self.at = 0
        self.kind = self.kinds[0]
        self.version: str | None = None
        # The `|` that belongs to the comprehension being read, which no label or type may take.
        self.separator = -1
        self._nesting = 0
        self._rereads_left = 4 * len(self.kinds)

    @abstractmethod
    def expression(self, floor: int = 0) -> Expression: ...

    @abstractmethod
    def map_literal(self) -> MapLiteral: ...

    @abstractmethod
    def query(self) -> Query: ...

    def fail(self, message: str) -> NoReturn:
        raise Unreadable(message, self.starts[self.at])

    def unexpected(self, wanted: str) -> NoReturn:
        self.fail(f"expected {wanted}" + (" before the end" if self.kind == END else ""))

    def peek(self, ahead: int = 1) -> str:
        return self.kinds[self.at + ahead]

    def start(self) -> int:
        """Where the next token starts."""
        return self.starts[self.at]

    def end(self) -> int:
        """Where the last token that was taken ends."""
        return self.ends[self.at - 1]

    def advance(self, count: int = 1) -> int:
        """Take tokens, and return where the first starts."""
        at = self.at
        self.at = at + count
        self.kind = self.kinds[at + count]
        return self.starts[at]

    def accept(self, *kinds: str) -> bool:
        """Take the next token if it is of one of `kinds`."""
        if self.kind not in kinds:
            return False
        self.at += 1
        self.kind = self.kinds[self.at]
        return True

    def expect(self, *kinds: str) -> int:
        """Take a token of one of `kinds`, and return where it ends."""
        if self.kind not in kinds:
            self.unexpected(" or ".join(kinds))
        at = self.at
        self.at = at + 1
        self.kind = self.kinds[at + 1]
        return self.ends[at]

    def phrase(self, words: str) -> None:
        for word in words.split():
            self.expect(word)

    def rewind(self, at: int) -> None:
        """Go back, out of an allowance that keeps the whole parse linear."""
        self._rereads_left -= self.at - at
        if self._rereads_left < 0:
            self.fail("too many ambiguous lists within each other")
        self.advance(at - self.at)

    def descend(self) -> None:
        self._nesting += 1
        if self._nesting > MAX_NESTING:
            self.fail(f"nested more than {MAX_NESTING} deep")

    def ascend(self) -> None:
        self._nesting -= 1

    @cached_property
    def brackets(self) -> dict[int, tuple[int, int]]:
        """For each opening bracket, the token that closes it and the last `|` directly within it, or -1."""
        found = {}
        unclosed: list[list[int]] = []
        for at, kind in enumerate(self.kinds):
            if kind in _OPENING:
                unclosed.append([at, -1])
            elif kind == "|" and unclosed:
                unclosed[-1][1] = at
            elif kind in _CLOSING and unclosed:
                opening, bar = unclosed.pop()
                found[opening] = (at, bar)
        if unclosed:
            raise Unreadable("unclosed bracket", self.starts[unclosed[-1][0]])
        return found

    def separated(self, read: Callable[[], _T], by: str = ",") -> list[_T]:
        items = [read()]
        while self.kind == by:
            self.advance()
            items.append(read())
        return items

    def enclosed(self, opening: str, read: Callable[[], _T], closing: str) -> list[_T]:
        """Any number of items between brackets, with commas."""
        self.expect(opening)
        items = [] if self.kind == closing else self.separated(read)
        self.expect(closing)
        return items

    def name(self) -> str:
        name = self.names[self.at]
        if name is None:
            self.unexpected("a name")
        self.advance()
        return name

    def dotted_name(self) -> str:
        return ".".join(self.separated(self.name, ".")).lower()

    def variable(self) -> Variable:
        at = self.at
        return Variable(self.starts[at], self.ends[at], self.name())

    def parameter(self) -> Parameter:
        start = self.advance()
        if self.kind == NUMBER and (name := self.texts[self.at]).isdecimal():
            self.advance()
        else:
            name = self.name()
        return Parameter(start, self.end(), name)

    def count(self) -> int | None:
        """An unsigned decimal integer, if a number is next."""
        if self.kind != NUMBER:
            return None
        token = self.texts[self.at]
        if not token.replace("_", "").isdecimal():
            self.unexpected("a decimal integer")
        return int(read_number(token, False, self.advance()))

    def where(self) -> Expression | None:
        return self.expression() if self.accept("WHERE") else None
