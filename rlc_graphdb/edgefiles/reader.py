"""Reads an edge file of any kind, which it tells from the bytes and not from the name.

Text is read by these rules. Arrow parses a regular file. One with something irregular, such as a line break in a cell
or padding with spaces, goes row by row through Python's `csv` module, with the same result.

- The separator is a tab, a comma, a semicolon, `|` or runs of spaces, as the header or the first edge has it. Excel's
  `sep=` line may name it.
- Quotes are as in RFC 4180, in space-separated files too. Line ends are those of Unix, Windows or the old Mac.
- A space after a separator is dropped if every separator of the header or first edge has one. Otherwise it is part of
  the name.
- Blank rows are skipped. So is a title of up to 30 lines above the header, but it is refused if it could be an edge.
- A line that starts with `#` or `%` is a comment. The header may stand in one, as in `# source target type`.
- `#tag,mentions,ann` has an edge's cells and no space after the mark. It is an edge, with a warning. In a
  space-separated file such a line is a comment, and it is refused if other keys start so too.
- A file with no header is refused if its first row could be one, or its second column does not look like types.
- A short or long row, an empty key or type, a stray quote and a repeated header are refused.
- UTF-16 and UTF-32 need a byte-order mark unless they start with ASCII. A mix of encodings is refused. The warning for
  Windows-1252 shows the first word that needed it.

These are kept as they are, with a warning:

- names with outer spaces or control characters, or in two Unicode forms;
- numbers as a spreadsheet formats them, such as `12.0` and `1.2E+15`;
- types that differ only in letter case or a full stop;
- a last row that looks like totals.
"""

import io
import logging
import os
import re
from collections.abc import Callable

from rlc_graphdb.edgefiles.bulk import read_in_bulk
from rlc_graphdb.edgefiles.columns import NAME_THE_COLUMNS
from rlc_graphdb.edgefiles.decoding import as_utf8
from rlc_graphdb.edgefiles.dialect import COMMENT_MARKS, SPACE, lines_of
from rlc_graphdb.edgefiles.edges import Edges
from rlc_graphdb.edgefiles.headerless import check_order, first_may_be_header
from rlc_graphdb.edgefiles.heading import Heading, read_heading
from rlc_graphdb.edgefiles.lookalikes import doubts
from rlc_graphdb.edgefiles.numbered import NumberedEdges
from rlc_graphdb.edgefiles.opening import decompressed, opened
from rlc_graphdb.edgefiles.options import FileOptions
from rlc_graphdb.edgefiles.parquet import read_parquet
from rlc_graphdb.edgefiles.rows import read_by_row

# Text could begin with "PAR1" too, but not with the control character that opens a page or the footer.
_PARQUET_MAGIC = re.compile(rb"PAR1[\x00-\x08\x0e-\x1f]")
# With a limit, this much of the text is read, and more for each edge.
_FIRST_BYTES = 1 << 20
_BYTES_PER_EDGE = 512
_NO_OPTIONS = FileOptions()

_log = logging.getLogger(__name__)


class EdgeFileError(ValueError):
    """An edge file cannot be read. The message names the file, the cause and, where there is one, the line."""


def read_edges(path: str | os.PathLike[str], options: FileOptions = _NO_OPTIONS, *, limit: int | None = None) -> Edges:
    """Read a file's edges, or at most `limit` from its start. Keys and types stay exactly the file's text."""
    return read_numbered(path, options, limit=limit).named()


def read_numbered(
    path: str | os.PathLike[str], options: FileOptions = _NO_OPTIONS, *, limit: int | None = None
) -> NumberedEdges:
    """As `read_edges`, with arrays of numbers in place of lists of names."""
    warnings: list[str] = []
    with opened(path, EdgeFileError) as file:
        if _PARQUET_MAGIC.match(file.peek(5)):
            edges = read_parquet(file if file.seekable() else io.BytesIO(file.read()), options.columns, limit)
        else:
            edges = _read_text(file, options, limit, warnings.append)
        if not edges.nodes:
            raise ValueError("the file has a header and no edges")
    for warning in warnings:
        _log.warning("%s: %s", path, warning)
    for doubt in doubts(edges):
        _log.warning("%s has %s; they are kept as they are", path, doubt)
    return edges


def _read_text(
    file: io.BufferedReader, options: FileOptions, limit: int | None, warn: Callable[[str], None]
) -> NumberedEdges:
    stream = decompressed(file)
    most = -1 if limit is None else _FIRST_BYTES + _BYTES_PER_EDGE * limit
    text = as_utf8(stream.read(most), options.encoding, warn, whole=not stream.peek(1))
    heading = read_heading(text, options.columns)
    edges = read_in_bulk(text, heading, limit)
    if edges is None:
        edges = read_by_row(text, heading, limit)
    _check_marks(text, heading, edges, warn)
    if heading.header is None and edges.nodes:
        if options.columns and first_may_be_header(edges):
            warn(f"line {heading.first_line} is read as an edge; if it is a header, give the columns by name")
        elif first_may_be_header(edges):
            raise ValueError(f"line {heading.first_line} may be a header or an edge: {NAME_THE_COLUMNS}")
        elif not options.columns:
            check_order(edges)
    return edges


def _check_marks(text: bytes, heading: Heading, edges: NumberedEdges, warn: Callable[[str], None]) -> None:
    """Where keys begin as comments do, a line that begins so may be either."""
    marks = tuple(mark for mark in COMMENT_MARKS if text.find(mark.encode(), heading.first_byte) >= 0)
    if not marks or not any(node.startswith(marks) for node in edges.nodes):
        return
    dialect = heading.dialect
    for number, line in enumerate(lines_of(text, heading.first_byte), heading.first_line):
        if re.match(r"[#%]+[^#%\s]", line) and len(dialect.cells(line)) == heading.width:
            if dialect.separator == SPACE:
                raise ValueError(
                    f"line {number} may be a comment or an edge, since keys begin with {line[0]!r} too: "
                    f"put its key in quotes, or a space after the {line[0]!r}"
                )
            warn(f"line {number} and others like it are read as edges; a comment has a space after its {line[0]!r}")
            return
