"""Reads the top of a text file, to find its dialect, its header and where its edges begin."""

import re
from collections.abc import Iterator, Mapping
from contextlib import contextmanager
from itertools import zip_longest
from typing import NamedTuple

from rlc_graphdb.edgefiles.columns import ROLES, header_columns, headerless_columns, named_columns
from rlc_graphdb.edgefiles.dialect import COMMENT_MARKS, SPACE, Dialect, lines_of

_EXCEL_SEPARATOR = re.compile(r'"?sep=(.)"?\s*')
_BLANK = re.compile(r'[\s,;|"]*')
_MOST_TITLE_LINES = 30
_MOST_COMMENTS = 1_000


class Heading(NamedTuple):
    dialect: Dialect
    header: list[str] | None
    width: int
    columns: list[int]  # of source, type and target
    first_line: int  # below the header, or else of the first edge
    first_byte: int


class _Line(NamedTuple):
    number: int
    offset: int
    text: str


def read_heading(text: bytes, given: Mapping[str, str]) -> Heading:
    top, separator = _top(text)
    if not top:
        raise ValueError("the file is empty")
    plain = [line for line in top if not line.text.lstrip().startswith(COMMENT_MARKS)]
    wanted = len(ROLES) - sum(name.isdecimal() for name in given.values())
    # The width tells comments from edges, and a comment that is a header from one that is prose.
    sample = (plain or top)[0]
    dialect = Dialect.of(sample.text, separator)
    width = len(dialect.cells(sample.text))
    comments = [line for line in top if line.number < sample.number]

    def names(line: _Line, header: list[str]) -> int:
        with _at(line):
            return len(named_columns(header, given))

    for line, below in zip_longest(plain, plain[1:]):
        own = Dialect.of(line.text, separator)
        if own.separator == SPACE and below and len(own.cells(below.text)) < len(ROLES):
            # Prose above a table, whichever words it has.
            continue
        header = own.cells(line.text)
        if names(line, header) >= (wanted or len(ROLES)) and (line is sample or wanted == len(ROLES)):
            _check_titles([title for title in plain if title.number < line.number], own, header, line)
            return _below(line, own, header, given)
    for line in reversed(comments):
        bare = line.text.lstrip("#% ")
        for header in (dialect.cells(bare), bare.split(), dialect.cells(line.text)):
            if len(header) == width and names(line, header) >= (wanted or len(ROLES)):
                return _below(line, dialect, header, given)
    header = dialect.cells(sample.text)
    if names(sample, header) > 1 or wanted > len(ROLES) - len(given):
        # Raises, with the column that is missing.
        return _below(sample, dialect, header, given)
    first = next((line for line in top if not dialect.is_comment(line.text, width)), None)
    if first is None or not (plain or width >= len(ROLES)):
        raise ValueError("the file has only comments")
    with _at(first):
        columns = headerless_columns(width, given)
    if wanted == 0 and len(named_columns(header, {})) > 1:
        return _below(sample, dialect, header, given)
    return Heading(dialect, None, width, columns, first.number, first.offset)


def _top(text: bytes) -> tuple[list[_Line], str | None]:
    """The first lines that are not blank, and the separator if Excel's line declares one."""
    top: list[_Line] = []
    separator, plain = None, 0
    for line in (line for line in _lines(text) if not _BLANK.fullmatch(line.text)):
        if not top and (declared := _EXCEL_SEPARATOR.fullmatch(line.text)):
            separator = declared[1]
            continue
        plain += not line.text.lstrip().startswith(COMMENT_MARKS)
        top.append(line)
        if plain > _MOST_TITLE_LINES or len(top) > _MOST_COMMENTS:
            break
    return top, separator


def _lines(text: bytes) -> Iterator[_Line]:
    offset = 0
    for number, line in enumerate(lines_of(text), 1):
        yield _Line(number, offset, line)
        offset += len(line.encode())


def _check_titles(titles: list[_Line], dialect: Dialect, header: list[str], line: _Line) -> None:
    for title in titles:
        cells = dialect.cells(title.text)
        if len(cells) == len(header) and sum(map(bool, cells)) >= len(ROLES):
            raise ValueError(
                f"line {title.number} may be a title or an edge, since line {line.number} looks like a header: "
                "start a title with '# ', or put the header first"
            )


def _below(line: _Line, dialect: Dialect, header: list[str], given: Mapping[str, str]) -> Heading:
    with _at(line):
        columns = header_columns(header, given)
    return Heading(dialect, header, len(header), columns, line.number + 1, line.offset + len(line.text.encode()))


@contextmanager
def _at(line: _Line) -> Iterator[None]:
    try:
        yield
    except ValueError as error:
        raise ValueError(f"line {line.number}: {error}") from None
