"""Reads text row by row. This defines what a file means, and names the line of each fault."""

from collections.abc import Iterator
from itertools import islice

from arro3.core import Array

from rlc_graphdb.edgefiles.arrow import ROWS_AT_ONCE
from rlc_graphdb.edgefiles.columns import ROLES
from rlc_graphdb.edgefiles.dialect import lines_of
from rlc_graphdb.edgefiles.heading import Heading
from rlc_graphdb.edgefiles.numbered import TEXT, NumberedEdges


def read_by_row(text: bytes, heading: Heading, limit: int | None) -> NumberedEdges:
    triples = islice(_triples(text, heading), limit)
    columns: list[list[Array]] = [[] for _ in ROLES]
    while batch := list(islice(triples, ROWS_AT_ONCE)):
        for place, chunks in enumerate(columns):
            chunks.append(Array([triple[place] for triple in batch], TEXT))
    return NumberedEdges.of(*columns)


def _triples(text: bytes, heading: Heading) -> Iterator[tuple[str, str, str]]:
    dialect, header, width, (source, type_, target), first_line, first_byte = heading
    # Files that were joined end to end repeat their header, with their byte-order mark if they had one.
    repeats = (header, ["\ufeff" + header[0], *header[1:]]) if header else ()
    for line, row in dialect.rows(lines_of(text, first_byte), first_line, width):
        # Beside other columns, an empty cell too many could come from a separator inside a name.
        if len(row) != width and (len(row) < width or width > len(ROLES) or any(row[width:])):
            raise ValueError(f"line {line}: expected {width} columns, found {len(row)}")
        if row in repeats:
            raise ValueError(f"line {line} repeats the header: remove it")
        triple = row[source], row[type_], row[target]
        if "" in triple:
            raise ValueError(f"line {line}: the {ROLES[triple.index('')]} is empty")
        yield triple
