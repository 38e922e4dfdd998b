"""Reads Neo4j's query log, in its text and JSON forms."""

from __future__ import annotations

import json
import re
from collections.abc import Iterable, Iterator
from typing import Any

from rlc_graphdb.cli.advise.shapes import Found
from rlc_rewriter.cypher.lexer import COMMENT_RULE, QUOTED_NAME_RULE, STRING_RULE
from rlc_rewriter.cypher.parser import Unreadable, parse
from rlc_rewriter.cypher.syntax import Constant, MapLiteral, Node, Operation
from rlc_rewriter.cypher.traversal import descendants

TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d\S*+ ++[A-Z]{4,5} ++")
# The rest of the entry stands on the line of a comment that ends the statement.
_LAST_COMMENT = r"//[^\n]*+\n?\Z"
# After the session come the database and the user. The parameters and the runtime may each be missing.
_ENTRY = re.compile(
    rf"""(?P<started>Query\ started:\ )? (?:(?:transaction\ )?id:-?\d++\ -\ )*+ (?P<ms>\d{{1,15}})\ ms:
    [^\n]*? -session\b [^\n]*? \ -\ (?:\S*+\ -\ )?+
    (?P<text> (?: [^'"`/ ]++ | \ (?!-\ (?:\{{|runtime=)) | {STRING_RULE} | {QUOTED_NAME_RULE}
                | (?!{_LAST_COMMENT}) {COMMENT_RULE} | [^ ] )*+ )""",
    re.VERBOSE | re.DOTALL,
)
_MOST_LINES = 10_000


def in_text_log(lines: Iterable[str], file: str) -> Iterator[Found]:
    """An entry goes on until the next line that begins with a time."""
    entry: list[str] = []
    first = 0
    for number, line in enumerate(lines, 1):
        if stamp := TIMESTAMP.match(line):
            if entry and (found := _in_message("".join(entry), file, first)):
                yield found
            entry, first = [line[stamp.end() :]], number
        elif 0 < len(entry) < _MOST_LINES:
            entry.append(line)
    if found := _in_message("".join(entry), file, first):
        yield found


def _in_message(message: str, file: str, line: int) -> Found | None:
    entry = _ENTRY.match(message)
    if entry is None:
        return None
    rest = message[entry.end() + 3 :]
    parameters = rest[: rest.rfind(" - runtime=")] if " - runtime=" in rest else rest.rpartition(" - {")[0]
    has_ended = not entry["started"]
    return Found(entry["text"], file, line, int(entry["ms"]) if has_ended else None, parameters, int(has_ended))


def in_json_log(lines: Iterable[str], file: str, bad_lines: list[int]) -> Iterator[Found]:
    """`bad_lines` gets the first few that are no JSON objects."""
    for number, line in enumerate(lines, 1):
        try:
            entry = json.loads(line)
            text, message, time = entry.get("query"), entry.get("message"), entry.get("elapsedTimeMs")
        except (ValueError, AttributeError, RecursionError):
            if line.strip() and len(bad_lines) < 3:
                bad_lines.append(number)
            continue
        if isinstance(text, str):
            has_ended = entry.get("event") != "start"
            time = time if has_ended and type(time) is int else None
            yield Found(text, file, number, time, entry.get("queryParameters"), int(has_ended))
        elif isinstance(message, str) and (found := _in_message(message, file, number)):
            yield found


def parameters_of(found: Found) -> dict[str, Any]:
    """Those that the log spells as plain literals. It writes them as a Cypher map."""
    if not isinstance(found.parameters, str):
        return found.parameters if isinstance(found.parameters, dict) else {}
    try:
        nodes = descendants(parse(f"RETURN {found.parameters}"))
    except Unreadable:
        return {}
    parameters = {}
    for name, node in next((each.entries for each in nodes if isinstance(each, MapLiteral)), ()):
        try:
            parameters[name] = _value_of(node)
        except TypeError:
            continue
    return parameters


def _value_of(node: Node) -> Any:
    match node:
        case Constant():
            return node.value
        case MapLiteral():
            return {key: _value_of(each) for key, each in node.entries}
        case Operation(operator="LIST"):
            return list(map(_value_of, node.operands))
        case Operation(operator="-", operands=[number]):
            return -_value_of(number)
    raise TypeError
