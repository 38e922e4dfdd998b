"""Reads regular text with pyarrow. It takes only text that `rows` would read alike, and leaves all faults to that."""

import codecs

import pyarrow as pa
import pyarrow.compute
import pyarrow.csv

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
    try:
        table = pyarrow.csv.read_csv(
            pa.BufferReader(body),
            pyarrow.csv.ReadOptions(column_names=names),
            pyarrow.csv.ParseOptions(delimiter=heading.dialect.separator),
            pyarrow.csv.ConvertOptions(
                column_types=dict.fromkeys(wanted, pa.large_string()), include_columns=wanted, check_utf8=False
            ),
        )
    except pa.ArrowInvalid:
        return None
    edges = NumberedEdges.of(*table.slice(0, limit).columns)
    has_blanks = not all(map(str.strip, edges.nodes)) or not all(map(str.strip, edges.type_names))
    may_repeat_header = heading.header is not None and heading.header[heading.columns[1]] in edges.type_names
    return None if has_blanks or may_repeat_header else edges


def _regular_body(text: bytes, heading: Heading) -> pa.Buffer | None:
    """The lines below the header, without plain comments and rows of empty cells, if pyarrow can be trusted with them.

    It would forgive stray quotes and keep padding, so quotes may only enclose whole cells of one line.
    """
    separator, spaced = heading.dialect
    if (spaced and separator != SPACE) or not separator.isascii() or separator == '"':
        return None
    between = rf"\x{ord(separator):02x}"
    never = rf'"\r\n\x00{between}' + (r"\t" if separator == SPACE else "")
    quoted = r'"([^"\r\n\x00]|"")*"'
    empty = "" if separator == SPACE else "?"
    first = rf"({quoted}|[^{never} #%][^{never}]*)"
    other = rf"({quoted}|[^{never}]+){empty}"
    # The first cells may be empty, but a row of only separators is no edge.
    start = first if separator == SPACE else rf"({first}|{between}+({quoted}|[^{never}]+))"
    line = rf"({start}({between}{other})*)?"
    regular = rf"\A({line}[\r\n])*{line}\z"
    comment = r"[#%][^\r\n]*" if separator == SPACE else r"[#%]+ [^\r\n]*"

    body = pa.py_buffer(text)[heading.first_byte :]
    offsets = pa.array([0, body.size], pa.int64()).buffers()[1]
    whole = pa.Array.from_buffers(pa.large_binary(), 1, [None, offsets, body])
    is_regular = pyarrow.compute.match_substring_regex(whole, regular)[0].as_py()
    if not is_regular:
        # A line dropped from inside a quoted cell leaves that cell's first line irregular.
        whole = pyarrow.compute.replace_substring_regex(whole, rf"(?m)^({comment}|{between}+\r?$)", "")
        body = whole[0].as_buffer()
        is_regular = pyarrow.compute.match_substring_regex(whole, regular)[0].as_py()
    # pyarrow would drop a byte-order mark that here belongs to a name.
    return body if is_regular and body[:3].to_pybytes() != codecs.BOM_UTF8 else None
