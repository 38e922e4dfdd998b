"""Reads Parquet. pyarrow does so where it is installed, since it skips other columns and verifies checksums."""

import io
import subprocess
import sys
from collections.abc import Callable, Iterable, Mapping
from typing import BinaryIO

import numpy as np
from arro3.core import DataType, RecordBatch, Schema
from arro3.io import read_ipc_stream

from rlc_graphdb.edgefiles.arrow import UnreadableData, arrow_faults, take_columns
from rlc_graphdb.edgefiles.columns import ROLES, header_columns
from rlc_graphdb.edgefiles.numbered import TEXT, NumberedEdges

_CONVERT = """import io, sys, arro3.io
batches = arro3.io.read_parquet(io.BytesIO(sys.stdin.buffer.read()))
arro3.io.write_ipc_stream(batches, stream := io.BytesIO(), compression=None)
sys.stdout.buffer.write(stream.getbuffer())"""
_TEXT_OR_INTEGER = (DataType.is_string, DataType.is_large_string, DataType.is_string_view, DataType.is_integer)


def read_parquet(file: BinaryIO, given: Mapping[str, str], limit: int | None) -> NumberedEdges:
    """Integers become their digits, as they would in a text file."""
    try:
        with arrow_faults():
            schema, batches_of = _opened(file)
        names = [schema.names[place] for place in header_columns(schema.names, given)]
        for name, role in zip(names, ROLES, strict=True):
            _check_type(schema.field(name).type, name, role)
        with arrow_faults():
            columns = [[each.cast(TEXT) for each in chunks] for chunks in take_columns(batches_of(names), names, limit)]
    except UnreadableData as error:
        raise ValueError(f"the Parquet data is cut or corrupt ({error})") from None
    if any(chunk.null_count for chunks in columns for chunk in chunks):
        _refuse_empty([[not cell for chunk in chunks for cell in chunk.to_pylist()] for chunks in columns])
    edges = NumberedEdges.of(*columns)
    if "" in edges.nodes or "" in edges.type_names:
        nodes, types = (np.array([not name for name in names]) for names in (edges.nodes, edges.type_names))
        _refuse_empty([nodes[edges.sources].tolist(), types[edges.types].tolist(), nodes[edges.targets].tolist()])
    return edges


def _opened(file: BinaryIO) -> tuple[Schema, Callable[[list[str]], Iterable[RecordBatch]]]:
    try:
        import pyarrow.parquet
    except ImportError:
        reader = read_ipc_stream(_converted(file))
        return reader.schema, lambda _: reader
    parquet = pyarrow.parquet.ParquetFile(file, page_checksum_verification=True)

    def batches_of(names: list[str]) -> Iterable[RecordBatch]:
        for batch in parquet.iter_batches(columns=names):
            batch.validate(full=True)
            yield RecordBatch.from_arrow(batch)

    return Schema.from_arrow(parquet.schema_arrow), batches_of


def _converted(file: BinaryIO) -> io.BytesIO:
    """As an Arrow stream. At some damage arro3 ends the whole process, so it gets one of its own."""
    run = subprocess.run([sys.executable, "-P", "-c", _CONVERT], input=file.read(), capture_output=True)
    if run.returncode:
        raise UnreadableData("its pages or its footer cannot be decoded")
    return io.BytesIO(run.stdout)


def _check_type(kind: DataType, name: str, role: str) -> None:
    kind = kind.value_type or kind if DataType.is_dictionary(kind) else kind
    if not any(test(kind) for test in _TEXT_OR_INTEGER):
        shown = str(kind).strip().removeprefix("arro3.core.DataType<").removesuffix(">").lower()
        raise ValueError(f"the column {name!r} holds {shown}, and a {role} must be a string or an integer")


def _refuse_empty(columns: list[list[bool]]) -> None:
    row, role = min(
        (are_empty.index(True), role) for are_empty, role in zip(columns, ROLES, strict=True) if any(are_empty)
    )
    raise ValueError(f"row {row + 1}: the {role} is empty")
