"""Reads the small text files that an operator writes, in whichever encoding their editor or shell has chosen."""

from pathlib import Path

_MOST_BYTES = 1 << 22


def read_text(path: Path) -> str:
    # That package is slow to import, and most processes have no such file.
    from rlc_graphdb.edgefiles.decoding import encoding_of

    if path.exists() and not path.is_file():
        raise OSError(f"{path} is not a regular file")
    with path.open("rb") as file:
        content = file.read(_MOST_BYTES + 1)
    if len(content) > _MOST_BYTES:
        raise OSError(f"{path} is larger than {_MOST_BYTES >> 20} MiB")
    return content.decode(encoding_of(content) or "utf-8", "replace")
