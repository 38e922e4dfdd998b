"""Opens a user's file, gzipped or not, and names it in whatever goes wrong."""

import gzip
import io
import os
import zlib
from collections.abc import Iterator
from contextlib import contextmanager

_GZIP_MAGIC = b"\x1f\x8b"


@contextmanager
def opened(path: str | os.PathLike[str], fault: type[ValueError]) -> Iterator[io.BufferedReader]:
    """An error in reading it, or a `ValueError` of the block, is raised as `fault`."""
    try:
        with open(os.fspath(path), "rb") as file:
            yield file
    except (EOFError, gzip.BadGzipFile, zlib.error) as error:
        raise fault(f"{path}: the gzip data is cut or corrupt ({error})") from None
    except OSError as error:
        raise fault(f"{path}: {error.strerror}") from None
    except ValueError as error:
        raise fault(f"{path}: {error}") from None


def decompressed(file: io.BufferedReader) -> gzip.GzipFile | io.BufferedReader:
    return gzip.GzipFile(fileobj=file) if file.peek(2).startswith(_GZIP_MAGIC) else file
