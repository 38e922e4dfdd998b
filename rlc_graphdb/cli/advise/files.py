"""Opens what `rlc advise` is given. A log is told by its content, and a script from a program by its name."""

from __future__ import annotations

import io
import os
import re
from collections.abc import Callable, Iterator
from itertools import chain
from pathlib import Path

from rlc_graphdb.cli.advise.entries import Entry, Found, Unread
from rlc_graphdb.cli.advise.records import csv_header_in, in_csv, in_json
from rlc_graphdb.cli.advise.sources import QUERY_WORDS, in_program, in_script
from rlc_graphdb.cli.advise.text_log import TIMESTAMP, in_text_log
from rlc_graphdb.edgefiles.decoding import encoding_of, other_format_of
from rlc_graphdb.edgefiles.opening import decompressed, opened

_SCRIPTS = (".cypher", ".cyp", ".cql", ".pgql")
_PROGRAMS = tuple(re.findall(r"\S+", ".py .js .mjs .cjs .jsx .ts .tsx .java .kt .scala .groovy .go .cs .rb .php .rs"))
_DATA_NAME = re.compile(r"\.(log|jsonl?|ndjson|[ct]sv)\b", re.IGNORECASE)
_LOG_NAME = re.compile(r"^query.*\.(log|jsonl)\b|query[-_]logs?\b", re.IGNORECASE)
_SIGN_OF_A_LOG = re.compile(r"elapsedTimeMs|executionTimeMs|totalTimeSpent|\d ms: .*-session\t")
_NOT_THE_APPLICATION = ("node_modules", "site-packages", "vendor", "__pycache__")
_TEXT_LOG = re.compile(f"^{TIMESTAMP.pattern}", re.MULTILINE)
_JSON = re.compile(r'\A\s*+\[?\s*+\{\s*+"|\A\s*+\[\s*+\]|^\{ ?"', re.MULTILINE)
_SCRIPT = re.compile(rf"(?:\s|//.*)*+(?:{QUERY_WORDS})\b", re.IGNORECASE)
_UNDECODED = re.compile("[\ud800-\udfff]")
_HEAD_CHARACTERS = 1 << 18
_MOST_CHARACTERS = 50_000_000


def statements_in(path: Path, warn: Callable[[str], None]) -> Iterator[Entry]:
    """Yield what is in a file or a folder. An unreadable file raises `ValueError`, or in a folder gets a warning."""
    if not path.is_dir():
        yield from _in_file(path, warn)
        return
    for folder, folders, names in os.walk(path, onerror=lambda error: warn(f"{error.filename}: {error.strerror}")):
        folders[:] = sorted(name for name in folders if name[0] != "." and name not in _NOT_THE_APPLICATION)
        for file in (Path(folder, name) for name in sorted(names)):
            is_code, is_data = file.suffix.lower() in _SCRIPTS + _PROGRAMS, _DATA_NAME.search(file.name)
            if (is_code or is_data) and file.is_file():
                try:
                    if is_code or _LOG_NAME.search(file.name) or _looks_like_a_log(file):
                        yield from _in_file(file, warn)
                except ValueError as error:
                    warn(str(error))


def _looks_like_a_log(path: Path) -> bool:
    try:
        with opened(path, ValueError) as file:
            return _SIGN_OF_A_LOG.search(_as_text(file).read(_HEAD_CHARACTERS)) is not None
    except ValueError:
        return False


def _as_text(file: io.BufferedReader) -> io.TextIOWrapper:
    stream = decompressed(file)
    encoding = encoding_of(start := stream.peek(1024)) or "utf-8"
    if encoding == "utf-8" and (other := other_format_of(start)):
        raise ValueError(f"this is {other}, and not a query log, a script or source code")
    return io.TextIOWrapper(stream, encoding, "surrogateescape" if encoding.startswith("utf-8") else "replace")


def _in_file(path: Path, warn: Callable[[str], None]) -> Iterator[Entry]:
    found, unread, first = 0, 0, ""
    with opened(path, ValueError) as file:
        entries, if_empty = _read(_as_text(file), str(path))
        for entry in entries:
            if isinstance(entry, Unread):
                unread, first = unread + 1, first or f"at line {entry.line}, {entry.cause}"
                # Until a statement has been found, the file may be no query log at all.
                if found:
                    yield entry
                continue
            if not found:
                yield from [Unread(0, first)] * unread
            found += 1
            yield entry if entry.text.isascii() else _as_windows(entry)
        if not found and if_empty:
            raise ValueError(if_empty + f"; {first}" * bool(first))
    if unread:
        warn(f"{path}: entries that could not be read: {unread:,} of {found + unread:,}; {first}")


def _read(stream: io.TextIOWrapper, file: str) -> tuple[Iterator[Entry], str]:
    """Choose the reader. Return its entries, and what is wrong if it finds no statement."""
    head, suffix = stream.read(_HEAD_CHARACTERS), Path(file.lower().removesuffix(".gz")).suffix
    if suffix not in _SCRIPTS + _PROGRAMS:
        if reader := _log_reader(head, stream, file):
            return reader
        if suffix in (".csv", ".tsv"):
            raise ValueError('no column is headed "query": download the log with "Include CSV headers", or as JSON')
    text = head + stream.read(_MOST_CHARACTERS)
    if stream.read(1):
        raise ValueError(f"this is no query log, and has over {_MOST_CHARACTERS:,} characters")
    if suffix in _SCRIPTS + _PROGRAMS:
        return (in_script if suffix in _SCRIPTS else in_program)(text, file), ""
    entries = (in_script if _SCRIPT.match(text) else in_program)(text, file)
    return entries, "this is no query log or script, and no string in it is a statement"


def _log_reader(head: str, rest: io.TextIOWrapper, file: str) -> tuple[Iterator[Entry], str] | None:
    """The form whose sign comes first counts, since a statement may hold the sign of another."""
    stamp, brace, header = _TEXT_LOG.search(head), _JSON.search(head), csv_header_in(head)
    first = min(filter(None, (stamp, brace, header)), key=re.Match.start, default=None)
    if first is None:
        return None
    if first is brace:
        start = io.StringIO(head)
        entries = in_json(lambda size: start.read(size) or rest.read(size), file)
        return entries, 'no entry is JSON with a "query"'
    lines = chain(io.StringIO(head + rest.readline()), rest)
    if first is header:
        return in_csv(lines, first, file), "no row has a query"
    return in_text_log(lines, file), "this log has no entry of a query"


def _as_windows(found: Found) -> Found:
    """Bytes that are no UTF-8 are most often a Western Windows text's. That serves to judge it, and not to run it."""
    text, count = _UNDECODED.subn(lambda each: bytes([ord(each[0]) % 256]).decode("cp1252", "replace"), found.text)
    return found._replace(text=text, doubt="its file is not UTF-8; save it as that") if count else found
