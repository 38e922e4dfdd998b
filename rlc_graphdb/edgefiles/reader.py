"""Reads plain or gzipped CSV and TSV."""

import gzip
import logging
import os
import zlib
from collections.abc import Iterable, Iterator
from contextlib import closing
from itertools import chain, islice

from rlc_graphdb.edgefiles.columns import ROLES, named_columns
from rlc_graphdb.edgefiles.edges import Edges
from rlc_graphdb.edgefiles.lookalikes import doubts
from rlc_graphdb.edgefiles.rows import read_rows

_ADD_HEADER = "start the file with a header that names the columns source, type and target"

_log = logging.getLogger(__name__)


class EdgeFileError(ValueError):
    """An edge file cannot be read. The message names the file, the cause and, where there is one, the line."""


def read_edges(path: str | os.PathLike[str], *, limit: int | None = None) -> Edges:
    """Read a file's edges, or its first `limit`. Keys and types stay exactly the file's text."""
    try:
        with open(path, "rb") as raw, closing(read_rows(raw)) as rows:
            edges = _edges(rows, limit)
    except UnicodeDecodeError as error:
        raise EdgeFileError(f"{path}: the {error.encoding} text is cut or corrupt") from None
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise EdgeFileError(f"{path}: the gzip data is cut or corrupt ({error})") from None
    except OSError as error:
        raise EdgeFileError(f"{path}: {error.strerror}") from None
    except ValueError as error:
        raise EdgeFileError(f"{path}: {error}") from None
    for doubt in chain(doubts(edges.nodes(), "keys"), doubts(dict.fromkeys(edges.types), "types")):
        _log.warning("%s has %s; they are kept as they are", path, doubt)
    return edges


def _edges(rows: Iterator[tuple[int, list[str]]], limit: int | None) -> Edges:
    first = next(rows, None)
    if first is None:
        raise ValueError("the file is empty")
    line, cells = first
    columns = named_columns(cells)
    if len(columns) == len(ROLES):
        triples = _triples(_below_header(rows, cells), [columns[role] for role in ROLES], len(cells))
        edges = Edges.of(islice(triples, limit))
    elif len(columns) > 1:
        missing = next(role for role in ROLES if role not in columns)
        raise ValueError(f"line {line}: the header has no {missing} column")
    elif len(cells) == len(ROLES) and all(cells):
        edges = Edges.of(islice(_triples(chain([first], rows), [0, 1, 2], len(cells)), limit))
        _check_headerless(edges, line)
    else:
        raise ValueError(f"line {line}: {_ADD_HEADER}")
    if not edges:
        raise ValueError("the file has a header and no edges")
    return edges


def _below_header(rows: Iterable[tuple[int, list[str]]], header: list[str]) -> Iterator[tuple[int, list[str]]]:
    """Files that were joined end to end repeat their header, with their byte-order mark if they had one."""
    repeats = header, ["\ufeff" + header[0], *header[1:]]
    for line, row in rows:
        if row in repeats:
            raise ValueError(f"line {line} repeats the header: remove it")
        yield line, row


def _triples(rows: Iterable[tuple[int, list[str]]], columns: list[int], width: int) -> Iterator[tuple[str, str, str]]:
    source, type_, target = columns
    for line, row in rows:
        if len(row) != width:
            raise ValueError(f"line {line}: expected {width} columns, found {len(row)}")
        triple = row[source], row[type_], row[target]
        if "" in triple:
            raise ValueError(f"line {line}: the {ROLES[triple.index('')]} is empty")
        yield triple


def _check_headerless(edges: Edges, line: int) -> None:
    """Refuse a file without a known header unless it looks like rows of source, type, target."""
    sources, types, targets = set(edges.sources[1:]), set(edges.types[1:]), set(edges.targets[1:])
    first_is_unrelated = edges.types[0] not in types and not {edges.sources[0], edges.targets[0]} & (sources | targets)
    if types and first_is_unrelated:
        raise ValueError(f"line {line} may be a header or an edge: {_ADD_HEADER}")
    if not sources & targets and types & (sources | targets):
        raise ValueError(f"the second column seems to hold nodes, not types: {_ADD_HEADER}")
    if len(types) > max(10, 2 * min(len(sources), len(targets))):
        raise ValueError(f"cannot tell which column holds the types: {_ADD_HEADER}")
