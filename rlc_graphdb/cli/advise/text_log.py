"""Reads the text form of Neo4j's query log.

An entry has these parts, with ` - ` between them: its times and counts, the session and the database, the user, the
statement, the parameters, the runtime, the metadata, and perhaps an error. Nothing in them is escaped.
"""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from itertools import islice

from rlc_graphdb.cli.advise.entries import Entry, Found, Unread
from rlc_graphdb.cli.advise.logged_values import is_well_formed
from rlc_graphdb.cli.advise.sources import QUERY_WORDS
from rlc_rewriter.cypher.lexer import COMMENT_RULE, GAP_RULE, QUOTED_NAME_RULE, STRING_RULE

TIMESTAMP = re.compile(r"\d{4}-\d\d-\d\d[ T]\d\d:\d\d:\d\d\S*+ ++[A-Z]{4,5} ++")
_FLAGS = re.VERBOSE | re.DOTALL
# A client names itself as it likes, so a Bolt session's details end only at the server's address.
_HEAD = re.compile(
    r"""(?P<started>Query\ started:\ )? (?:(?:transaction\ )?id:-?\d++\ -\ )*+ (?P<ms>\d{1,15})\ ms:
    (?: \ \(planning:\ (?P<planning>-?\d{1,15}) (?:,\ cpu:\ -?\d++)? ,\ waiting:\ (?P<waiting>-?\d{1,15}) \) )?
    (?> [^\n]*? -session\b ) (?: (?<=bolt-session) [^\n]*? \sserver/[^\s>]*+> )?""",
    _FLAGS,
)
_OF_A_TRANSACTION = re.compile(r"(?:(?:transaction )?id:-?\d+ - )*+transaction (?!id:)", re.IGNORECASE)
_SEPARATOR = re.compile(r" -(?: |(?=\n))")
_COMMAND_WORDS = "SHOW|DROP|ALTER|GRANT|DENY|REVOKE|TERMINATE|LOAD|FOREACH|INSERT|START|STOP"
_BEGINS_A_STATEMENT = re.compile(
    rf"\s*+/[/*] | {GAP_RULE} (?:{QUERY_WORDS}|{_COMMAND_WORDS}) (?![\w.@-]|\ -\ )", _FLAGS | re.IGNORECASE
)
_PARAMETERS = r"(?: \ -\ (?P<parameters> \{ .*? \} ) )?"
_TAIL = re.compile(rf"{_PARAMETERS} \ -\ runtime=\w", _FLAGS)
_TAIL_BEFORE_NEO4J_4 = re.compile(rf"{_PARAMETERS} \ -\ \{{ [^\n]* \}} (?:\s|\Z)", _FLAGS)
_DASH = re.compile(r"\ -\ (?=\{|runtime=)", _FLAGS)
_IN_STATEMENT = re.compile(
    rf"""(?: [^'"`/ ]++ | {STRING_RULE} | {QUOTED_NAME_RULE} | (?!//) {COMMENT_RULE} | (?!{_DASH.pattern}|//) . )*+
    (?: (?P<dash> {_DASH.pattern} ) | (?P<comment> {COMMENT_RULE} ) | \Z )""",
    _FLAGS,
)
_MOST_LINES = 100_000
_MOST_TRIED = 16


def in_text_log(lines: Iterable[str], file: str) -> Iterator[Entry]:
    """Yield the entries. Each goes on until the next line that begins with a time."""
    entry: list[str] = []
    first = 1
    for number, line in enumerate(lines, 1):
        if stamp := TIMESTAMP.match(line):
            if found := in_message("".join(entry), file, first):
                yield found
            entry, first = [line[stamp.end() :]], number
        elif len(entry) < _MOST_LINES:
            entry.append(line)
    if found := in_message("".join(entry), file, first):
        yield found


def is_of_a_query(message: str) -> bool:
    """Tell whether a message begins as the entry of a query does."""
    return _HEAD.match(message) is not None


def in_message(message: str, file: str, line: int) -> Entry | None:
    """Read an entry without its time and level. Return None if it is blank, or tells of a transaction."""
    if not (head := _HEAD.match(message)):
        is_other = not message.strip() or _OF_A_TRANSACTION.match(message)
        return None if is_other else Unread(line, "it does not begin as the entry of a query does")
    start = _start_of_statement(message, head.end())
    if start is None or not (tail := _tail_of(message, start)):
        return Unread(line, "it is cut short")
    text, parameters = message[start : tail.start()], tail["parameters"]
    if not text.strip():
        return None if head["started"] else Unread(line, "its statement is left out")
    if head["started"]:
        return Found(text, file, line, None, parameters, 0)
    overhead = max(0, int(head["planning"] or 0)) + max(0, int(head["waiting"] or 0))
    return Found(text, file, line, int(head["ms"]), parameters, 1, overhead)


def _start_of_statement(message: str, after: int) -> int | None:
    """Pass the database and the user. Old logs name no database, and a user's name may itself have a dash."""
    if not (first := _SEPARATOR.search(message, after)):
        return None
    second = _SEPARATOR.search(message, first.end())
    if second and _BEGINS_A_STATEMENT.match(message, second.end()) and "\n" not in message[after : second.start()]:
        return second.end()
    others = (found.end() for found in islice(_SEPARATOR.finditer(message, after), _MOST_TRIED))
    return next((at for at in others if _BEGINS_A_STATEMENT.match(message, at)), second and second.end())


def _tail_of(message: str, start: int) -> re.Match[str] | None:
    """Find what follows the statement. That may begin in a last comment, and other comments may look like it."""
    pattern, first = _TAIL if " - runtime=" in message else _TAIL_BEFORE_NEO4J_4, None
    for at in islice(_possible_ends(message, start), _MOST_TRIED):
        if tail := pattern.match(message, at):
            if not (parameters := tail["parameters"]):
                return first or tail
            if " - {" not in parameters or is_well_formed(parameters):
                return tail
            first = first or tail
    return first


def _possible_ends(message: str, start: int) -> Iterator[int]:
    """Yield the dashes outside strings, names and block comments, and then all: a stray quote can hide one."""
    for found in _IN_STATEMENT.finditer(message, start):
        if found["dash"]:
            yield found.start("dash")
        elif found["comment"]:
            yield from (dash.start() for dash in _DASH.finditer(message, *found.span("comment")))
    yield from (dash.start() for dash in _DASH.finditer(message, start))
