"""Turns a file's bytes into rows: its compression, encoding and separator are taken from the file itself."""

import codecs
import csv
import gzip
import io
import re
from collections.abc import Generator, Iterator
from itertools import chain

_GZIP_MAGIC = b"\x1f\x8b"
# UTF-32's little-endian mark begins with UTF-16's, so it comes first.
_ENCODINGS = {
    codecs.BOM_UTF32_LE: "utf-32",
    codecs.BOM_UTF32_BE: "utf-32",
    codecs.BOM_UTF16_LE: "utf-16",
    codecs.BOM_UTF16_BE: "utf-16",
}
_SEPARATORS = "\t,;|"
_EXCEL_SEPARATOR = re.compile(r"sep=(.)\s*")
_UNDECODED = re.compile("[\udc80-\udcff]")
_SAVE_AS_UTF8 = "not UTF-8 text: save the file as UTF-8"


def read_rows(raw: io.BufferedReader) -> Generator[tuple[int, list[str]], None, None]:
    """Yield each row that is not blank, with its line number."""
    stream = gzip.GzipFile(fileobj=raw) if raw.peek(2).startswith(_GZIP_MAGIC) else raw
    start = stream.peek(4)
    encoding = next((name for mark, name in _ENCODINGS.items() if start.startswith(mark)), "utf-8-sig")
    # A strict decoder would fail a block at a time, and so could not name the line.
    with io.TextIOWrapper(stream, encoding=encoding, errors="surrogateescape", newline="") as text:
        yield from _split(_checked(text))


def _checked(lines: Iterator[str]) -> Iterator[str]:
    for number, line in enumerate(lines, 1):
        # A NUL at the start is how UTF-16 without its mark shows, and most binary formats.
        if (not line.isascii() and _UNDECODED.search(line)) or (number == 1 and "\0" in line):
            raise ValueError(f"line {number}: {_SAVE_AS_UTF8}")
        yield line


def _split(lines: Iterator[str]) -> Iterator[tuple[int, list[str]]]:
    skipped, first = next(((number, line) for number, line in enumerate(lines) if line.strip()), (0, ""))
    if declared := _EXCEL_SEPARATOR.fullmatch(first):
        separator, first = declared[1], next(lines, "")
        skipped += 1
    else:
        separator = _separator(first)
    # Spaces are the file's style only if one follows every separator of its first line. Else they belong to a name.
    spaced = 0 < _unquoted(first).count(separator) == _unquoted(first).count(separator + " ")
    reader = csv.reader(chain([first], lines), delimiter=separator, skipinitialspace=spaced, strict=True)
    try:
        for row in reader:
            if any(map(str.strip, row)):
                yield skipped + reader.line_num, row
    except csv.Error as error:
        raise ValueError(f"line {skipped + reader.line_num}: {error}") from None


def _separator(line: str) -> str:
    """The first that gives three columns or more, or else the commonest."""
    return max(_SEPARATORS, key=lambda separator: min(_unquoted(line).count(separator), 2))


def _unquoted(line: str) -> str:
    return re.sub(r'"[^"]*"', "_", line)
