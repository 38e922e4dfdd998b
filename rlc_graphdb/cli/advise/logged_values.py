"""Reads parameters as the query log writes them, and leaves out each value that may be misread.

They look like a Cypher map, and are none. Null is `<null>`, a date is written as a map, and a long value may be cut
off. Nothing in a string is escaped, so a backslash is itself, and a quote may or may not end the string.

So we leave out a value that was cut off or hidden, a string whose end is in doubt, a date that could be a map, and a
date in a list or a map. Two doubts remain. The single string `a', 'b` in a list cannot be told from two strings, and
bytes cannot be told from a list of numbers.
"""

from __future__ import annotations

import re
from typing import Any

from neo4j.spatial import CartesianPoint, WGS84Point

from rlc_graphdb.cli.advise.logged_times import DOUBTFUL, with_times

_KEY = re.compile(r"""([^'"{}\[\],:\n]++): """)
# A quote inside a string must stand where it could neither open one nor close one.
_STRING = re.compile(r"'((?:[^']++|(?<![:,] )(?<![\[{])'(?!, |[\]}]))*+)'(?=, |[\]}])")
_SCALAR = re.compile(r"(?:<null>|true|false|NaN|-?Infinity|-?\d++(?:\.\d++(?:E-?\d++)?)?|\*{6})(?=, |[\]}])")
_WORDS = {"<null>": None, "true": True, "false": False}
_POINT = re.compile(
    r"""\{geometry: \{type: "Point", coordinates: \[([-+\d.E, ]++)\], crs: \{type: link, properties: """
    r"""\{href: "[^"]*+", code: (\d++)\}{4}"""
)
_POINT_TYPES = {"7203": CartesianPoint, "9157": CartesianPoint, "4326": WGS84Point, "4979": WGS84Point}
_VECTOR = re.compile(r"vector\([^()]*+\)")
# The value was hidden or cut off, or its line ends or its bytes may have been changed on their way here.
_ALTERED = re.compile(r"\A\*{6}\Z|\.\.\.\Z|[\n\ufffd\ud800-\udfff]")


class _MalformedError(Exception):
    """The text is not what Neo4j writes, or a string in it may end at another quote."""


def is_well_formed(logged: str) -> bool:
    try:
        _entries_in(logged)
    except _MalformedError:
        return False
    return True


def parameters_in(logged: object, statement: str) -> tuple[dict[str, Any], bool]:
    """Return the parameters whose values are beyond doubt, and whether those are all that the log has."""
    try:
        if isinstance(logged, str) and logged:
            values = {name: with_times(value, name, statement) for name, value in _entries_in(logged).items()}
        else:
            values = logged if isinstance(logged, dict) else {}
        sure = {name: value for name, value in values.items() if _is_sound(value)}
    except (_MalformedError, RecursionError):
        return {}, False
    return sure, len(sure) == len(values)


def _entries_in(logged: str) -> dict[str, Any]:
    try:
        entries, end = _map_at(logged, 0)
    except RecursionError:
        raise _MalformedError from None
    if end < len(logged):
        raise _MalformedError
    return entries


def _value_at(text: str, at: int) -> tuple[Any, int]:
    """Return the value that begins here, and where it ends."""
    if found := _STRING.match(text, at):
        return found[1], found.end()
    if found := _SCALAR.match(text, at):
        return _scalar(found[0]), found.end()
    if found := _POINT.match(text, at):
        return _point(found[1], found[2]), found.end()
    if found := _VECTOR.match(text, at):
        return DOUBTFUL, found.end()
    if not text.startswith("[", at):
        return _map_at(text, at)
    items: list[Any] = []
    at += 1
    while not text.startswith("]", at):
        # Neo4j leaves the comma out between lists and maps that come first in a list.
        item, at = _value_at(text, at + 2 * (bool(items) and text.startswith(", ", at)))
        items.append(item)
    return items, at + 1


def _map_at(text: str, at: int) -> tuple[dict[str, Any], int]:
    entries: dict[str, Any] = {}
    if text.startswith("{}", at):
        return entries, at + 2
    while text.startswith(before := ", " if entries else "{", at):
        if not (key := _KEY.match(text, at + len(before))) or key[1] in entries:
            raise _MalformedError
        entries[key[1]], at = _value_at(text, key.end())
        if text.startswith("}", at):
            return entries, at + 1
    raise _MalformedError


def _scalar(word: str) -> object:
    if word in _WORDS:
        return _WORDS[word]
    if word.lstrip("-").isdecimal():
        return int(word) if len(word) <= 20 else DOUBTFUL
    return DOUBTFUL if word[0] == "*" else float(word)


def _point(coordinates: str, code: str) -> object:
    try:
        numbers = [float(each) for each in coordinates.split(",")]
        return _POINT_TYPES[code](numbers) if len(numbers) in (2, 3) else DOUBTFUL
    except (KeyError, ValueError):
        return DOUBTFUL


def _is_sound(value: object) -> bool:
    if isinstance(value, dict | list):
        return all(map(_is_sound, [*value, *value.values()] if isinstance(value, dict) else value))
    if isinstance(value, str):
        return not _ALTERED.search(value)
    return value is not DOUBTFUL and not (isinstance(value, int) and not -(2**63) <= value < 2**63)
