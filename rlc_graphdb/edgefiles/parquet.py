"""Reads Parquet."""

from collections.abc import Mapping
from typing import BinaryIO

import pyarrow as pa
import pyarrow.compute
import pyarrow.parquet

from rlc_graphdb.edgefiles.columns import ROLES, header_columns
from rlc_graphdb.edgefiles.numbered import NumberedEdges

_TEXT_OR_INTEGER = (pa.types.is_string, pa.types.is_large_string, pa.types.is_string_view, pa.types.is_integer)


def read_parquet(file: BinaryIO, given: Mapping[str, str], limit: int | None) -> NumberedEdges:
    """Integers become their digits, as they would in a text file."""
    try:
        parquet = pyarrow.parquet.ParquetFile(file, page_checksum_verification=True)
        header = parquet.schema_arrow.names
        names = [header[place] for place in header_columns(header, given)]
        batches, count = [], 0
        for batch in parquet.iter_batches(columns=names):
            batch.validate(full=True)
            batches.append(batch)
            if limit is not None and (count := count + len(batch)) >= limit:
                break
    except (pa.ArrowException, OSError, UnicodeDecodeError) as error:
        raise ValueError(f"the Parquet data is cut or corrupt ({error})") from None
    table = (pa.Table.from_batches(batches) if batches else parquet.schema_arrow.empty_table()).slice(0, limit)
    return NumberedEdges.of(*(_as_text(table[name], name, role) for name, role in zip(names, ROLES, strict=True)))


def _as_text(column: pa.ChunkedArray, name: str, role: str) -> pa.ChunkedArray:
    kind = column.type.value_type if pa.types.is_dictionary(column.type) else column.type
    if not any(test(kind) for test in _TEXT_OR_INTEGER):
        raise ValueError(f"the column {name!r} holds {kind}, and a {role} must be a string or an integer")
    text = column.cast(pa.large_string())
    row = pyarrow.compute.index(text.fill_null(""), "").as_py()
    if row >= 0:
        raise ValueError(f"row {row + 1}: the {role} is empty")
    return text
