"""Reads regular text with Arrow. It takes only text that `rows` would read alike, and leaves all faults to that."""

import codecs
import io
import re

from arro3.core import DataType, Field, Schema
from arro3.io import read_csv

from rlc_graphdb.edgefiles.arrow import ROWS_AT_ONCE, UnreadableData, arrow_faults, take_columns
from rlc_graphdb.edgefiles.dialect import SPACE
from rlc_graphdb.edgefiles.heading import Heading
from rlc_graphdb.edgefiles.numbered import NumberedEdges


def read_in_bulk(text: bytes, heading: Heading, limit: int | None) -> NumberedEdges | None:
    """Return None unless every line is empty, a plain comment or one well-formed edge."""
    body = _regular_body(text, heading)
    if body is None:
        return None
    names = [str(place) for place in range(heading.width)]
    wanted = [names[place] for place in heading.columns]
    schema = Schema([Field(name, DataType.string()) for name in names])
    try:
        with arrow_faults():
            separator = heading.dialect.separator
            batches = read_csv(io.BytesIO(body), schema, has_header=False, batch_size=ROWS_AT_ONCE, delimiter=separator)
            columns = take_columns(batches, wanted, limit)
    except UnreadableData:
        return None
    if any(chunk.null_count for chunks in columns for chunk in chunks):
        return None
    edges = NumberedEdges.of(*columns)
    has_blanks = not all(map(str.strip, edges.nodes)) or not all(map(str.strip, edges.type_names))
    may_repeat_header = heading.header is not None and heading.header[heading.columns[1]] in edges.type_names
    return None if has_blanks or may_repeat_header else edges


def _regular_body(text: bytes, heading: Heading) -> bytes | None:
    """The lines below the header, without plain comments and rows of empty cells, if Arrow can be trusted with them.

    It would forgive stray quotes and keep padding, so quotes may only enclose whole cells of one line.
    """
    separator, spaced = heading.dialect
    if (spaced and separator != SPACE) or not separator.isascii() or separator == '"':
        return None
    between = rf"\x{ord(separator):02x}"
    never = rf'"\r\n\x00{between}' + (r"\t" if separator == SPACE else "")
    # Nothing is given back once matched, or the search would keep a record of every line.
    quoted = r'"(?:[^"\r\n\x00]++|"")*+"'
    empty = "" if separator == SPACE else "?+"
    first = rf"(?:{quoted}|[^{never} #%][^{never}]*+)"
    other = rf"(?:{quoted}|[^{never}]++){empty}"
    # The first cells may be empty, but a row of only separators is no edge.
    start = first if separator == SPACE else rf"(?:{first}|{between}++(?:{quoted}|[^{never}]++))"
    line = rf"(?:{start}(?:{between}{other})*+)?+"
    regular = re.compile(rf"{line}(?:[\r\n]{line})*+".encode())
    comment = r"[#%][^\r\n]*" if separator == SPACE else r"[#%]+ [^\r\n]*"

    body = text[heading.first_byte :]
    if not regular.fullmatch(body):
        # A line dropped from inside a quoted cell leaves that cell's first line irregular.
        body = re.sub(rf"(?m)^(?:{comment}|{between}+\r?$)".encode(), b"", body)
        if not regular.fullmatch(body):
            return None
    # Arrow would drop a byte-order mark that here belongs to a name.
    return None if body.startswith(codecs.BOM_UTF8) else body
