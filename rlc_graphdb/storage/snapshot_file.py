"""A snapshot's file: a preamble, the sections, and their directory. A checksum covers every byte."""

import mmap
import os
import stat
import struct
from collections.abc import Iterable
from typing import Any, BinaryIO

from xxhash import xxh3_64, xxh3_64_intdigest

from rlc_graphdb.storage.atomic import replacing
from rlc_graphdb.storage.sections import ALIGNMENT, Section, decode_json, decode_section, encode_json, encode_section

FORMAT_VERSION = 1
# As in PNG, the line ends and the high bit show a transfer that took the file for text.
_MAGIC = b"\x89RLC\r\n\x1a\n"
# Magic, version, the file's size, the directory's offset and checksum. The preamble's own checksum follows.
# No version may change these 64 bytes' layout, or an older release could not tell a newer file from a corrupt one.
_FIELDS = struct.Struct("<8s4Q16x")
_REMEDY = "restore it or build it again"


class SnapshotError(ValueError):
    """A file is no snapshot, or is cut, corrupt or too new. The message names the file and the cause."""


def write_snapshot(path: str | os.PathLike[str], header: Any, sections: Iterable[tuple[str, Section]]) -> None:
    """Write a file that appears whole or not at all. `header` is anything that JSON holds."""
    with replacing(path) as file:
        file.write(bytes(ALIGNMENT))
        places = {name: _write_section(file, section) for name, section in sections}
        directory = encode_json({"header": header, "sections": places})
        offset = file.tell()
        file.write(directory)
        fields = _FIELDS.pack(_MAGIC, FORMAT_VERSION, file.tell(), offset, xxh3_64_intdigest(directory))
        file.seek(0)
        file.write(fields + _checksum_bytes(fields))


def is_snapshot(path: str | os.PathLike[str]) -> bool:
    """Whether a file begins as a snapshot does. A pipe is left unread."""
    if not os.path.isfile(path):
        return False
    with open(path, "rb") as file:
        return file.read(4) == _MAGIC[:4]


class Snapshot:
    """A mapped file. It stays mapped while this object or any of its arrays lives."""

    def __init__(self, path: str | os.PathLike[str]) -> None:
        self._path = os.fspath(path)
        # Opening a pipe would wait for its writer.
        if not stat.S_ISREG(os.stat(path).st_mode):
            raise SnapshotError(f"{self._path} is not a snapshot: it is not a regular file")
        with open(path, "rb") as file:
            size, offset, checksum = self._read_preamble(file)
            self._bytes = memoryview(mmap.mmap(file.fileno(), size, access=mmap.ACCESS_READ))
        directory = decode_json(self._checked("directory", offset, size - offset, checksum))
        self.header: Any = directory["header"]
        self._places: dict[str, dict[str, int]] = directory["sections"]

    def section(self, name: str) -> Section:
        """Check a section, which reads all of it, and return it with read-only arrays."""
        if name not in self._places:
            raise SnapshotError(f"{self._path} is another kind of snapshot: it has no section {name!r}")
        return decode_section(self._checked(f"section {name!r}", **self._places[name]))

    def _read_preamble(self, file: BinaryIO) -> tuple[int, int, int]:
        preamble, found = file.read(ALIGNMENT), os.fstat(file.fileno()).st_size
        if not preamble or not _MAGIC.startswith(preamble[:4]):
            raise SnapshotError(f"{self._path} is not a snapshot{'' if preamble else ': it is empty'}")
        if len(preamble) < ALIGNMENT:
            raise SnapshotError(f"{self._path} is cut after {found} bytes: {_REMEDY}")
        fields = preamble[: _FIELDS.size]
        magic, version, size, offset, checksum = _FIELDS.unpack(fields)
        if magic != _MAGIC:
            raise SnapshotError(f"{self._path} is corrupt, perhaps by a transfer as text: {_REMEDY}")
        if preamble[_FIELDS.size :] != _checksum_bytes(fields):
            raise self._corrupt("preamble")
        if version > FORMAT_VERSION:
            raise SnapshotError(
                f"{self._path} has the newer format {version}, and this release reads up to {FORMAT_VERSION}: "
                "upgrade rlc-graphdb"
            )
        if found != size:
            fault = "cut" if found < size else "corrupt"
            raise SnapshotError(f"{self._path} is {fault}, with {found:,} bytes in place of {size:,}: {_REMEDY}")
        return size, offset, checksum

    def _checked(self, part: str, offset: int, size: int, checksum: int) -> memoryview:
        raw = self._bytes[offset : offset + size]
        if xxh3_64_intdigest(raw) != checksum:
            raise self._corrupt(part)
        return raw

    def _corrupt(self, part: str) -> SnapshotError:
        return SnapshotError(f"{self._path} is corrupt, since its {part} fails its checksum: {_REMEDY}")


def _write_section(file: BinaryIO, section: Section) -> dict[str, int]:
    offset, checksum = file.tell(), xxh3_64()
    for piece in encode_section(section):
        checksum.update(piece)
        file.write(piece)
    return {"offset": offset, "size": file.tell() - offset, "checksum": checksum.intdigest()}


def _checksum_bytes(fields: bytes) -> bytes:
    return xxh3_64_intdigest(fields).to_bytes(8, "little")
