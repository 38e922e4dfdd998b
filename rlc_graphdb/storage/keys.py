"""Nodes' keys as a section, in which one key is found without reading the others.

A key is found by binary search at its first use. The caller reads all keys into a `dict` once that is cheaper, or when
one is not found.
"""

import reprlib
from bisect import bisect_left
from collections.abc import Hashable, Iterable
from itertools import pairwise
from typing import Any

import numpy as np

from rlc_graphdb.storage.sections import Section, decode_json, decode_text, encode_json, encode_text

# No JSON text begins with either.
_TEXT, _BYTES = b"s", b"b"


def section_of_keys(keys: Iterable[Hashable]) -> Section:
    """`keys` are in the order of their vertices."""
    encoded = list(map(_encode, keys))
    offsets = np.cumsum([0, *map(len, encoded)], dtype=np.uint64)
    arrays = {
        "bytes": np.frombuffer(b"".join(encoded), np.uint8),
        "offsets": offsets.astype(np.uint32) if offsets[-1] < 2**32 else offsets,
        "order": np.array(sorted(range(len(encoded)), key=encoded.__getitem__), np.uint32),
    }
    return Section(None, arrays)


class KeyColumn:
    """The keys of a section, by vertex."""

    def __init__(self, section: Section) -> None:
        self._bytes, self._offsets, self._order = (section.arrays[name] for name in ("bytes", "offsets", "order"))

    def __len__(self) -> int:
        return len(self._order)

    def key(self, vertex: int) -> Hashable:
        return _decode(self._encoded(vertex))

    def all(self) -> list[Hashable]:
        raw = self._bytes.tobytes()
        return [_decode(raw[start:end]) for start, end in pairwise(self._offsets.tolist())]

    def find(self, key: Any) -> int | None:
        """The vertex of a key of the same value and type: 1.0 does not find 1."""
        try:
            wanted = _encode(key)
        except (TypeError, ValueError):
            return None
        place = bisect_left(range(len(self)), wanted, key=lambda place: self._encoded(self._order.item(place)))
        if place < len(self) and self._encoded(vertex := int(self._order[place])) == wanted:
            return vertex
        return None

    def _encoded(self, vertex: int) -> bytes:
        return self._bytes[self._offsets.item(vertex) : self._offsets.item(vertex + 1)].tobytes()


def _encode(key: Any) -> bytes:
    if type(key) is str:
        return _TEXT + encode_text(key)
    if type(key) is int:
        return b"%d" % key
    if type(key) is bytes:
        return _BYTES + key
    if isinstance(key, np.str_ | np.bytes_):
        return _encode(key.item())
    return encode_json(_plain(key, key))


def _plain(part: Any, key: Any) -> Any:
    """Subclasses are refused, since they would come back as their base."""
    if isinstance(part, np.generic) and part.dtype.kind in "biufU":
        part = part.item()
    if type(part) is tuple:
        return [_plain(item, key) for item in part]
    # NaN would equal no key once it is read back.
    if type(part) in (str, int, float, bool, type(None)) and part == part:
        return part
    raise TypeError(
        f"A snapshot cannot hold the {type(key).__name__} {reprlib.repr(key)} as a node's key: a key must be bytes, "
        "or a str, int, bool, None, float other than NaN, or tuple of those"
    )


def _decode(raw: bytes) -> Hashable:
    tag = raw[:1]
    if tag == _TEXT:
        return decode_text(raw[1:])
    if tag == _BYTES:
        return raw[1:]
    return int(raw) if raw.isdigit() else _tupled(decode_json(raw))


def _tupled(value: Any) -> Hashable:
    return tuple(map(_tupled, value)) if isinstance(value, list) else value
