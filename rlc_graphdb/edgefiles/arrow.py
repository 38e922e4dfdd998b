"""Takes columns from a stream of Arrow's record batches."""

from collections.abc import Iterable, Iterator, Sequence
from contextlib import contextmanager

from arro3.core import Array, RecordBatch

ROWS_AT_ONCE = 50_000


class UnreadableData(Exception):
    pass


@contextmanager
def arrow_faults() -> Iterator[None]:
    """Arrow's readers raise a bare `Exception` at bad data, or a panic, which is not even that."""
    try:
        yield
    except (KeyboardInterrupt, SystemExit, MemoryError):
        raise
    except BaseException as error:
        raise UnreadableData(str(error).removeprefix("C Data interface error: ")) from None


def take_columns(batches: Iterable[RecordBatch], names: Sequence[str], limit: int | None) -> list[list[Array]]:
    columns: list[list[Array]] = [[] for _ in names]
    count = 0
    for batch in batches:
        kept = batch if limit is None else batch.slice(0, min(batch.num_rows, limit - count))
        for chunks, name in zip(columns, names, strict=True):
            chunks.append(kept.column(name))
        if (count := count + kept.num_rows) == limit:
            break
    return columns
