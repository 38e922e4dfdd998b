"""Reads the small text files that an operator writes, in whichever encoding their editor or shell has chosen."""

from json import detect_encoding
from pathlib import Path

_MOST_BYTES = 1 << 22


def read_text(path: Path) -> str:
    if path.exists() and not path.is_file():
        raise OSError(f"{path} is not a regular file")
    with path.open("rb") as file:
        content = file.read(_MOST_BYTES + 1)
    if len(content) > _MOST_BYTES:
        raise OSError(f"{path} is larger than {_MOST_BYTES >> 20} MiB")
    return content.decode(detect_encoding(content), "replace")
