"""Tells a logged date, time or duration from a map. The log writes the date 2026-01-02 as `{date: '2026-01-02'}`.

A user may send that very map, so it is the statement's use of the parameter that decides.
"""

from __future__ import annotations

import re
from collections.abc import Iterator
from datetime import datetime
from typing import Any
from zoneinfo import ZoneInfo

from neo4j.time import Date, DateTime, Duration, Time

from rlc_rewriter.cypher.errors import Unreadable
from rlc_rewriter.cypher.lexer import STRING, Tokens, tokenize

DOUBTFUL = object()
"""This stands for a value that may be misread."""

_DATE, _TIME, _OFFSET = r"\d{4}-\d\d-\d\d", r"\d\d:\d\d(?::\d\d(?:\.\d{1,9})?)?", r"(?:Z|[-+]\d\d:\d\d)"
_NOTATIONS: dict[str, tuple[str, type[Date | Time | DateTime]]] = {
    "date": (_DATE, Date),
    "localTime": (_TIME, Time),
    "time": (_TIME + _OFFSET, Time),
    "localDateTime": (f"{_DATE}T{_TIME}", DateTime),
    "datetime": (rf"{_DATE}T{_TIME}{_OFFSET}(?:\[[\w/+-]+\])?", DateTime),
}
_DURATION_PARTS = ["months", "days", "seconds", "nanos"]
# No map stands beside one of these, since no property is a map.
_BESIDE_A_VALUE = frozenset(["=", "<>", "!=", "<", ">", "<=", ">=", "+", "-"])


def with_times(value: Any, name: str, statement: str, is_nested: bool = False) -> Any:
    """Return the value of the parameter `name`, with the times in it as the driver's own types."""
    if isinstance(value, list):
        return [with_times(each, name, statement, True) for each in value]
    if not isinstance(value, dict):
        return value
    if len(value) != 1 or not _looks_typed(*(entry := next(iter(value.items())))):
        return {key: with_times(each, name, statement, True) for key, each in value.items()}
    try:
        tokens = tokenize(statement)
        uses = set() if is_nested else set(_uses_of(name, entry[0], tokens))
        if uses == {"map"}:
            return value
        return _converted(*entry) if uses == {"value"} or not _may_read(entry[0], tokens) else DOUBTFUL
    except (Unreadable, KeyError, OSError, OverflowError, TypeError, ValueError):
        return DOUBTFUL


def _looks_typed(key: str, inner: object) -> bool:
    if key == "duration":
        return isinstance(inner, dict) and list(inner) == _DURATION_PARTS
    return isinstance(inner, str) and (key in _NOTATIONS or key == "uid")


def _uses_of(name: str, key: str, tokens: Tokens) -> Iterator[str]:
    kinds = tokens.kinds
    for at, kind in enumerate(kinds):
        if kind == "$" and (tokens.names[at + 1] or tokens.texts[at + 1]) == name:
            if kinds[at + 2] in (".", "["):
                yield "map" if tokens.names[at + 3] == key else "other"
            else:
                yield "value" if _BESIDE_A_VALUE & {kinds[at - 1], kinds[at + 2]} else "other"


def _may_read(key: str, tokens: Tokens) -> bool:
    """Tell whether the statement may read this key of some map, by its name or by an expression."""
    kinds = tokens.kinds
    return any(
        (kind == "." and (tokens.names[at + 1] == key or kinds[at + 1] == "*"))
        or (kind in ("KEYS", "PROPERTIES") and kinds[at + 1] == "(")
        or (kind == "[" and kinds[at - 1] != "IN" and kinds[at + 1] in (STRING, "$"))
        or (kind == "[" and kinds[at - 2] == "$")
        for at, kind in enumerate(kinds)
    )


def _converted(key: str, inner: Any) -> object:
    if key == "duration":
        months, days, seconds, nanoseconds = inner.values()
        return Duration(months=months, days=days, seconds=seconds, nanoseconds=nanoseconds)
    notation, kind = _NOTATIONS[key]
    if not re.fullmatch(notation, inner):
        return DOUBTFUL
    text, _, zone = inner.removesuffix("]").partition("[")
    if not zone:
        return kind.from_iso_format(text.replace("Z", "+00:00"))
    # Python's own type has named zones, but no nanoseconds.
    moment = datetime.fromisoformat(text)
    there = moment.astimezone(ZoneInfo(zone))
    return there if there.utcoffset() == moment.utcoffset() and not re.search(r"\.\d{7}", text) else DOUBTFUL
