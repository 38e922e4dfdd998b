"""How a file's lines split into cells, and which of them are comments."""

import csv
import io
import re
from collections.abc import Iterable, Iterator
from typing import NamedTuple

COMMENT_MARKS = ("#", "%")
SPACE = " "
_SEPARATORS = "\t,;|"
_MARK_AND_SPACE = re.compile(r" *[#%]+ ")
_QUOTED = re.compile(r'"[^"]*"')
_TAB_OR_QUOTED = re.compile(r'\t|("[^"]*")')


class Dialect(NamedTuple):
    separator: str  # SPACE stands for any run of spaces and tabs
    spaced: bool  # spaces after a separator are no part of a name

    @classmethod
    def of(cls, line: str, separator: str | None = None) -> "Dialect":
        """The first separator that gives three columns or more, or else the one that gives most."""
        bare = _QUOTED.sub("_", line)
        if separator is None:
            counts = {separator: bare.count(separator) for separator in _SEPARATORS}
            counts[SPACE] = len(bare.split()) - 1
            # In `a, b c` the comma is the separator, but in `a,1 knows b` it is not.
            if counts[SPACE] and re.search(r"[,;|] ", bare):
                counts[SPACE] = 0
            separator = max(counts, key=lambda separator: min(counts[separator], 2))
        # Spaces are the file's style only if one follows every separator. Else they belong to a name.
        return cls(separator, separator == SPACE or 0 < bare.count(separator) == bare.count(separator + " "))

    def cells(self, line: str) -> list[str]:
        """Those of one line, however it is quoted."""
        try:
            return next(self._reader([line], strict=False), [])
        except csv.Error:
            return []

    def is_comment(self, line: str, width: int) -> bool:
        """Where cells may hold spaces, a line such as `#tag,mentions,ann` is an edge."""
        if not line.lstrip(" ").startswith(COMMENT_MARKS):
            return False
        return self.separator == SPACE or bool(_MARK_AND_SPACE.match(line)) or len(self.cells(line)) != width

    def rows(self, lines: Iterable[str], first_line: int, width: int) -> Iterator[tuple[int, list[str]]]:
        """Yield each row that is neither blank nor a comment, with the number of its first line."""
        start, between_rows = first_line, True

        def uncommented() -> Iterator[str]:
            nonlocal start, between_rows
            for number, line in enumerate(lines, first_line):
                if between_rows:
                    if line[0] in " #%" and self.is_comment(line, width):
                        continue
                    start, between_rows = number, False
                yield line

        try:
            for row in self._reader(uncommented(), strict=True):
                between_rows = True
                if any(map(str.strip, row)):
                    yield start, row
        except csv.Error as error:
            raise ValueError(f"line {start}: {error}; check its quotes") from None

    def _reader(self, lines: Iterable[str], strict: bool) -> Iterator[list[str]]:
        if self.separator == SPACE:
            lines = (_TAB_OR_QUOTED.sub(lambda found: found[1] or " ", line).strip(" \r\n") + "\n" for line in lines)
        return csv.reader(lines, delimiter=self.separator, skipinitialspace=self.spaced, strict=strict)


def lines_of(text: bytes, start: int = 0) -> Iterator[str]:
    """The lines of UTF-8 text from a byte on, with their ends as they are."""
    stream = io.BytesIO(text)
    stream.seek(start)
    return io.TextIOWrapper(stream, encoding="utf-8", newline="")
