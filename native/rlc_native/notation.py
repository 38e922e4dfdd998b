"""Path expressions as text: SPARQL property paths, with bounded repeats and node tests."""

from __future__ import annotations

import re
from typing import NamedTuple

from rlc_native.expression import Alternation, Concatenation, NodeTest, PathExpression, Repeat, Step, reverse

MAX_LENGTH = 65_536
MAX_NESTING = 50
MAX_BOUND = 999_999_999

_PLAIN_NAME = re.compile(r"\w+")
_TOKEN = re.compile(r"(?P<plain>\w+)|`(?P<quoted>(?:[^`]|``)*+)`|\S")
_SHORT_REPEATS: dict[str, tuple[int, int | None]] = {"*": (0, None), "+": (1, None), "?": (0, 1)}


class ExpressionSyntaxError(ValueError):
    """Text that is no path expression. `position` counts characters from 0."""

    def __init__(self, reason: str, position: int) -> None:
        super().__init__(reason, position)
        self.reason = reason
        self.position = position

    def __str__(self) -> str:
        return f"Bad path expression at position {self.position}: {self.reason}"


def parse_expression(text: str) -> PathExpression:
    """Read an expression such as `(debits/credits)+`, or raise `ExpressionSyntaxError`."""
    if not isinstance(text, str):
        raise TypeError(f"A path expression must be a string, not {type(text).__name__}")
    if len(text) > MAX_LENGTH:
        raise ExpressionSyntaxError(f"longer than {MAX_LENGTH:,} characters", MAX_LENGTH)
    return _Parser(text).whole()


def format_expression(expression: PathExpression) -> str:
    """Text that `parse_expression` reads as an expression for the same walks."""
    match expression:
        case Step(types, negated, backward):
            if not types and not negated:
                return "[]"
            names = "|".join(map(_format_name, sorted(types)))
            return "^" * backward + "!" * negated + (names if len(types) == 1 else f"({names})")
        case NodeTest(labels, negated):
            return "[" + "!" * negated + "|".join(map(_format_name, sorted(labels))) + "]"
        case Concatenation(parts):
            return "/".join(_format_inner(part, (Alternation, Concatenation)) for part in parts) or "()"
        case Alternation(options):
            return "|".join(_format_inner(option, (Alternation,)) for option in options) or "[]"
        case Repeat(body, lower, upper):
            return _format_inner(body, (Alternation, Concatenation, Repeat)) + _format_bounds(lower, upper)


def _format_inner(expression: PathExpression, looser: tuple[type, ...]) -> str:
    text = format_expression(expression)
    return f"({text})" if isinstance(expression, looser) else text


def _format_name(name: str) -> str:
    return name if _PLAIN_NAME.fullmatch(name) else "`" + name.replace("`", "``") + "`"


def _format_bounds(lower: int, upper: int | None) -> str:
    for sign, bounds in _SHORT_REPEATS.items():
        if bounds == (lower, upper):
            return sign
    return f"{{{lower}}}" if lower == upper else f"{{{lower},{'' if upper is None else upper}}}"


class _Token(NamedTuple):
    text: str  # as written; empty at the end
    name: str | None
    position: int


def _tokens(text: str) -> list[_Token]:
    tokens = []
    for found in _TOKEN.finditer(text):
        if found[0] == "`":
            raise ExpressionSyntaxError("this backtick is never closed", found.start())
        name = found["plain"] if found["quoted"] is None else found["quoted"].replace("``", "`")
        tokens.append(_Token(found[0], name, found.start()))
    return [*tokens, _Token("", None, len(text))]


class _Parser:
    def __init__(self, text: str) -> None:
        self._rest = _tokens(text)[::-1]
        self._nesting = 0

    def whole(self) -> PathExpression:
        expression = self._alternation()
        if self._next.text:
            raise self._expected("'/', '|' or the end (put a name with other characters in backticks)")
        return expression

    def _alternation(self) -> PathExpression:
        options = [self._concatenation()]
        while self._take("|"):
            options.append(self._concatenation())
        return options[0] if len(options) == 1 else Alternation(tuple(options))

    def _concatenation(self) -> PathExpression:
        parts = [self._element()]
        while self._take("/"):
            parts.append(self._element())
        return parts[0] if len(parts) == 1 else Concatenation(tuple(parts))

    def _element(self) -> PathExpression:
        element = reverse(self._primary()) if self._take("^") else self._primary()
        if self._next.text in _SHORT_REPEATS:
            return Repeat(element, *_SHORT_REPEATS[self._rest.pop().text])
        if self._next.text == "{":
            return Repeat(element, *self._bounds())
        return element

    def _primary(self) -> PathExpression:
        if self._take("!"):
            return self._negation()
        if self._take("["):
            return self._node_test()
        if self._next.text == "(":
            return self._group()
        return Step(frozenset([self._name("an edge type")]))

    def _group(self) -> PathExpression:
        opening = self._rest.pop()
        if self._nesting == MAX_NESTING:
            raise ExpressionSyntaxError(f"parentheses nest more than {MAX_NESTING} deep", opening.position)
        if self._take(")"):
            return Concatenation(())
        self._nesting += 1
        inner = self._alternation()
        self._nesting -= 1
        self._require(")")
        return inner

    def _negation(self) -> PathExpression:
        """As in SPARQL, a direction is followed only if the set names a type in that direction."""
        grouped = self._take("(")
        if grouped and self._take(")"):
            return Step(frozenset(), negated=True)
        excluded: dict[bool, set[str]] = {}
        while not excluded or (grouped and self._take("|")):
            excluded.setdefault(self._take("^"), set()).add(self._name("an edge type"))
        if grouped:
            self._require(")")
        steps = tuple(Step(frozenset(excluded[backward]), True, backward) for backward in sorted(excluded))
        return steps[0] if len(steps) == 1 else Alternation(steps)

    def _node_test(self) -> NodeTest:
        negated = self._take("!")
        labels: set[str] = set()
        while not self._take("]"):
            if labels and not self._take("|"):
                raise self._expected("'|' or ']'")
            labels.add(self._name("a node label"))
        return NodeTest(frozenset(labels), negated)

    def _bounds(self) -> tuple[int, int | None]:
        opening = self._rest.pop()
        lower = upper = self._number()
        if self._take(","):
            upper = self._number()
        elif lower is None:
            raise self._expected("a number")
        self._require("}")
        lower = lower or 0
        if upper is not None and upper < lower:
            raise ExpressionSyntaxError(f"the lower bound {lower} is above the upper bound {upper}", opening.position)
        return lower, upper

    def _number(self) -> int | None:
        token = self._next
        if not token.text.isdecimal():
            return None
        if len(token.text) > len(str(MAX_BOUND)):
            raise ExpressionSyntaxError(f"a bound may be at most {MAX_BOUND:,}", token.position)
        return int(self._rest.pop().text)

    def _name(self, what: str) -> str:
        name = self._next.name
        if name is None:
            raise self._expected(what)
        self._rest.pop()
        return name

    @property
    def _next(self) -> _Token:
        return self._rest[-1]

    def _take(self, sign: str) -> bool:
        found = self._next.text == sign
        if found:
            self._rest.pop()
        return found

    def _require(self, sign: str) -> None:
        if not self._take(sign):
            raise self._expected(repr(sign))

    def _expected(self, what: str) -> ExpressionSyntaxError:
        found = repr(self._next.text) if self._next.text else "the end"
        return ExpressionSyntaxError(f"expected {what}, found {found}", self._next.position)
