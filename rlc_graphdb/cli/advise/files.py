"""Opens what `rlc advise` is given. A log is told by its content, and a script from a program by its name."""

from __future__ import annotations

import codecs
import io
import os
import re
from collections.abc import Callable, Iterator
from itertools import chain, islice
from pathlib import Path

from rlc_graphdb.cli.advise.logs import TIMESTAMP, in_json_log, in_text_log
from rlc_graphdb.cli.advise.shapes import Found
from rlc_graphdb.cli.advise.sources import in_program, in_script
from rlc_graphdb.edgefiles.decoding import encoding_of, other_format_of
from rlc_graphdb.edgefiles.opening import decompressed, opened

_SCRIPTS = (".cypher", ".cyp", ".cql", ".pgql")
_PROGRAMS = tuple(re.findall(r"\S+", ".py .js .mjs .cjs .jsx .ts .tsx .java .kt .scala .groovy .go .cs .rb .php .rs"))
_LOG_NAME = re.compile(r"query.*\.(log|jsonl?)\b")
_NOT_THE_APPLICATION = ("node_modules", "site-packages", "vendor", "__pycache__")
_LINES_LOOKED_AT = 1000
_MOST_CHARACTERS = 50_000_000


def statements_in(path: Path, warn: Callable[[str], None]) -> Iterator[Found]:
    """A file that cannot be read raises `ValueError`, or in a folder gets a warning."""
    if not path.is_dir():
        yield from _in_file(path, warn)
        return
    for folder, folders, names in os.walk(path, onerror=lambda error: warn(f"{error.filename}: {error.strerror}")):
        folders[:] = sorted(name for name in folders if name[0] != "." and name not in _NOT_THE_APPLICATION)
        for file in (Path(folder, name) for name in sorted(names)):
            if (file.suffix.lower() in _SCRIPTS + _PROGRAMS or _LOG_NAME.match(file.name)) and file.is_file():
                try:
                    yield from _in_file(file, warn)
                except ValueError as error:
                    warn(str(error))


def _in_file(path: Path, warn: Callable[[str], None]) -> Iterator[Found]:
    with opened(path, ValueError) as file:
        stream = decompressed(file)
        encoding = encoding_of(start := stream.peek(1024))
        if encoding is None and (other := other_format_of(start)):
            raise ValueError(f"this is {other}, and not a query log, a script or source code")
        yield from _in_lines(io.TextIOWrapper(stream, encoding or "utf-8", "rlc_windows"), str(path), warn)


def _in_lines(stream: io.TextIOWrapper, file: str, warn: Callable[[str], None]) -> Iterator[Found]:
    head, suffix = list(islice(stream, _LINES_LOOKED_AT)), Path(file.removesuffix(".gz")).suffix.lower()
    if suffix not in _SCRIPTS + _PROGRAMS:
        if any(map(TIMESTAMP.match, head)):
            yield from _not_empty(in_text_log(chain(head, stream), file), "this log has no entry of a query")
            return
        if any(line.startswith(('{"', '{ "')) for line in head):
            bad_lines: list[int] = []
            yield from _not_empty(in_json_log(chain(head, stream), file, bad_lines), 'no line is JSON with a "query"')
            if bad_lines:
                warn(f"{file}: lines that are not JSON are left out, first {', '.join(map(str, bad_lines))}")
            return
    text = "".join(head) + stream.read(_MOST_CHARACTERS)
    if stream.read(1):
        raise ValueError(f"this is no query log, and has over {_MOST_CHARACTERS:,} characters")
    if suffix in _SCRIPTS + _PROGRAMS:
        yield from (in_script if suffix in _SCRIPTS else in_program)(text, file)
    else:
        is_script = re.match(r"(?:\s|//.*)*+(?:MATCH|OPTIONAL|UNWIND|WITH|CALL|CREATE|MERGE|CYPHER)\b", text, re.I)
        found = (in_script if is_script else in_program)(text, file)
        yield from _not_empty(found, "this is no query log or script, and no string in it is a statement")


def _not_empty(statements: Iterator[Found], cause: str) -> Iterator[Found]:
    if (first := next(statements, None)) is None:
        raise ValueError(cause)
    return chain([first], statements)


def _as_windows(error: UnicodeError) -> tuple[str, int]:
    """Bytes that are no UTF-8 are most often a Western Windows text's."""
    assert isinstance(error, UnicodeDecodeError)
    return error.object[error.start : error.end].decode("cp1252", "replace"), error.end


codecs.register_error("rlc_windows", _as_windows)
