"""Reads query logs whose entries have named fields: Neo4j's JSON lines, and Aura's downloads in JSON and CSV."""

from __future__ import annotations

import _csv
import csv
import json
import re
from collections.abc import Callable, Iterable, Iterator, Mapping
from itertools import islice

from rlc_graphdb.cli.advise.entries import Entry, Found, Unread
from rlc_graphdb.cli.advise.text_log import in_message, is_of_a_query

_CHUNK = 1 << 16
_MOST_CHARACTERS = 1 << 26
_BETWEEN_RECORDS = re.compile(r"[\s,\[\]\ufeff]*+")
_NEXT_RECORD = re.compile(r"(?:\n[ \t]*+|\}\s*+,\s*+)(?=\{)")
# An escape or a word that is cut off fails this near to the end.
_LONGEST_TOKEN = 16
_NUMBER = re.compile(r"\s*+-?\d++(?:\.\d++)?(?:[eE][-+]?\d++)?\s*+")
# In a field that Neo4j fills with whole numbers, such a point is a spreadsheet's separator of thousands.
_GROUPED = re.compile(r"\s*+[1-9]\d{0,2}\.\d{3}\s*+")
_FRACTIONAL = "totalTimeSpent", "avgExecutionTimeMs", "avgWaitingTimeMs"
_DELIMITER = r"""[^\w "'()\r\n]"""
_HEADER = re.compile(
    rf"""^ (?: [^\n]*? (?P<before>{_DELIMITER}) )?? [ ]*+ (?P<quote>["']?) [ ]*+ query [ ]*+ (?P=quote) [ ]*+
    (?: (?P<after>{_DELIMITER}) [^\n]*+ )? $""",
    re.VERBOSE | re.IGNORECASE | re.MULTILINE,
)
# Each field that is read comes with its title in Aura's console.
_TITLES = {
    "query": "Query",
    "queryParameters": "",
    "event": "",
    "type": "",
    "elapsedTimeMs": "",
    "planning": "",
    "waiting": "",
    "executionTimeMs": "Duration (ms)",
    "planningTimeMs": "Planning (ms)",
    "waitingTimeMs": "Waiting (ms)",
    "executionCount": "Count",
    "totalTimeSpent": "Total time spent (s)",
    "avgExecutionTimeMs": "Avg time (ms)",
    "maxExecutionTimeMs": "Max time (ms)",
    "avgWaitingTimeMs": "Avg waiting (ms)",
}
_OF_A_QUERY = {"query", "executionTimeMs", "executionCount"}
_NO_LETTER = re.compile("[^a-z]")
_FIELDS = {
    _NO_LETTER.sub("", name.lower()): field for field, title in _TITLES.items() for name in (field, title) if name
}


def in_json(read: Callable[[int], str], file: str) -> Iterator[Entry]:
    """Yield the entries of an array of objects, or of objects in a row, on any lines. One is held at a time."""
    decode, text, at, line, has_ended = json.JSONDecoder().raw_decode, "", 0, 1, False
    # After a broken record, the place is lost until the start of another has been found.
    is_lost = False
    while True:
        gap = _NEXT_RECORD.search(text, at) if is_lost else _BETWEEN_RECORDS.match(text, at)
        start, is_lost = gap.end() if gap else max(at, len(text) - _LONGEST_TOKEN), not gap
        line, at = line + text.count("\n", at, start), start
        if gap and at < len(text):
            try:
                record, end = decode(text, at)
            except (ValueError, RecursionError) as error:
                if has_ended or len(text) - at > _MOST_CHARACTERS or not _is_cut_off(error):
                    yield Unread(line, "it is not valid JSON")
                    is_lost = True
                    continue
            else:
                if entry := _entry_of(record, file, line):
                    yield entry
                line, at = line + text.count("\n", at, end), end
                continue
        if has_ended:
            return
        more = read(max(_CHUNK, len(text) - at))
        text, at, has_ended = text[at:] + more, 0, not more


def _is_cut_off(error: Exception) -> bool:
    if not isinstance(error, json.JSONDecodeError):
        return False
    return error.msg.startswith("Unterminated") or error.pos > len(error.doc) - _LONGEST_TOKEN


def csv_header_in(head: str) -> re.Match[str] | None:
    """Find a line near the top that names the column `query`, and another that a log has unless it is the first."""
    for header in islice(_HEADER.finditer(head), 10):
        if len(set(_fields_of(header)) - {""}) > (header.start() > 0):
            return header
    return None


def in_csv(lines: Iterable[str], header: re.Match[str], file: str) -> Iterator[Entry]:
    """Yield the rows below the header, which shows the delimiter."""
    fields, above = _fields_of(header), header.string.count("\n", 0, header.start()) + 1
    csv.field_size_limit(_MOST_CHARACTERS)
    rows = _rows(islice(lines, above, None), header)
    while True:
        line = above + rows.line_num + 1
        try:
            row = next(rows)
        except StopIteration:
            return
        except csv.Error:
            yield Unread(line, "its quotes do not pair")
            continue
        if not any(map(str.strip, row)):
            continue
        if len(row) != len(fields):
            yield Unread(line, f"it has {len(row)} fields, and the header {len(fields)}")
            continue
        record = dict(zip(fields, row, strict=True))
        # Files that were joined repeat the header.
        if record["query"].strip().lower() != "query" and (entry := _entry_of(record, file, line)):
            yield entry


def _rows(lines: Iterable[str], header: re.Match[str]) -> _csv.Reader:
    delimiter = header["after"] or header["before"] or ","
    return csv.reader(lines, delimiter=delimiter, quotechar=header["quote"] or '"', skipinitialspace=True, strict=True)


def _fields_of(header: re.Match[str]) -> list[str]:
    """Name each column by its field, or by nothing if it is not read."""
    try:
        fields = [_FIELDS.get(_NO_LETTER.sub("", name.lower()), "") for name in next(_rows([header[0]], header))]
    except csv.Error:
        return []
    return fields if "query" in fields else []


def _entry_of(record: object, file: str, line: int) -> Entry | None:
    """Return None for a record of something else than a query, such as a transaction or a login."""
    if not isinstance(record, dict):
        return Unread(line, "it is no JSON object")
    if isinstance(payload := record.get("jsonPayload"), dict):
        record = payload
    text, has_ended = record.get("query"), record.get("event") != "start"
    if isinstance(text, str) and text.strip():
        if not has_ended:
            return Found(text, file, line, None, record.get("queryParameters"), 0)
        try:
            return _with_times(record, text, file, line)
        except ValueError as error:
            return Unread(line, str(error))
    if isinstance(message := record.get("message"), str) and is_of_a_query(message):
        return in_message(message, file, line)
    is_query = record.get("type") == "query" or (record.get("type") != "transaction" and record.keys() & _OF_A_QUERY)
    return Unread(line, "its statement is left out") if is_query and has_ended else None


def _with_times(record: Mapping[str, object], text: str, file: str, line: int) -> Found:
    if (calls := _number(record, "executionCount")) is None:
        time = _number(record, "elapsedTimeMs", "executionTimeMs")
        planning, waiting = _number(record, "planning", "planningTimeMs"), _number(record, "waiting", "waitingTimeMs")
        return Found(text, file, line, time, record.get("queryParameters"), 1, (planning or 0) + (waiting or 0))
    if calls < 1 or calls % 1:
        raise ValueError("its executionCount is no whole number above 0")
    seconds, average = _number(record, "totalTimeSpent"), _number(record, "avgExecutionTimeMs")
    # A total in seconds may have been rounded to nothing.
    time = 1000 * seconds if seconds else average * calls if average is not None else seconds
    waiting, slowest = _number(record, "avgWaitingTimeMs"), _number(record, "maxExecutionTimeMs")
    return Found(text, file, line, time, None, int(calls), (waiting or 0) * calls, slowest or 0)


def _number(record: Mapping[str, object], *names: str) -> float | None:
    """Return the first of these fields that has a value. Exports may write a number as a string, and none as -1."""
    for name in names:
        if (value := record.get(name)) is None or value == "":
            continue
        if isinstance(value, str) and name not in _FRACTIONAL and _GROUPED.fullmatch(value):
            raise ValueError(f"its {name} seems to have a separator of thousands; leave that out")
        if isinstance(value, str) and _NUMBER.fullmatch(value):
            value = float(value)
        if isinstance(value, bool) or not isinstance(value, int | float) or not abs(value) < 1e15:
            raise ValueError(f"its {name} is not a plain number, such as 1234.5")
        return value if value >= 0 else None
    return None
