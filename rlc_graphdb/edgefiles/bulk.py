"""Reads regular text with pyarrow. It takes only text that `rows` would read alike, and leaves all faults to that."""

import pyarrow as pa
import pyarrow.compute
import pyarrow.csv

from rlc_graphdb.edgefiles.dialect import SPACE
from rlc_graphdb.edgefiles.heading import Heading
from rlc_graphdb.edgefiles.numbered import NumberedEdges


def read_in_bulk(text: bytes, heading: Heading, limit: int | None) -> NumberedEdges | None:
    """Return None unless every line is empty or one well-formed edge."""
    body = pa.py_buffer(text)[heading.first_byte :]
    if not _is_regular(body, heading):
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


def _is_regular(body: pa.Buffer, heading: Heading) -> bool:
    """No comment, no space to drop, and quotes only around whole cells of one line. pyarrow would forgive others."""
    separator, spaced = heading.dialect
    if spaced and separator != SPACE:
        return False
    if not separator.isascii() or separator == '"' or body[:3].to_pybytes() == "\ufeff".encode():
        return False
    between = rf"\x{ord(separator):02x}"
    never = rf'"\r\n\x00{between}' + (r"\t" if separator == SPACE else "")
    quoted = r'"([^"\r\n\x00]|"")*"'
    empty = "" if separator == SPACE else "?"
    first = rf"({quoted}|[^{never} #%][^{never}]*){empty}"
    other = rf"({quoted}|[^{never}]+){empty}"
    line = rf"({first}({between}{other})*)?"
    offsets = pa.array([0, body.size], pa.int64()).buffers()[1]
    whole = pa.Array.from_buffers(pa.large_binary(), 1, [None, offsets, body])
    return bool(pyarrow.compute.match_substring_regex(whole, rf"\A({line}[\r\n])*{line}\z")[0].as_py())
