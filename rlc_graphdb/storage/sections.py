"""The bytes of one section: the length of its table of contents, that table as JSON, and then its arrays."""

import json
import math
import struct
from collections.abc import Iterator, Mapping
from typing import Any, NamedTuple

import numpy as np
from numpy.lib.format import descr_to_dtype, dtype_to_descr
from numpy.typing import NDArray

# A cache line, as the kernels' arrays would like.
ALIGNMENT = 64
_LENGTH = struct.Struct("<Q")


class Section(NamedTuple):
    """What is checked and mapped as one."""

    facts: Any  # anything that JSON holds
    arrays: Mapping[str, NDArray[Any]]


def encode_text(text: str) -> bytes:
    """Any `str` comes back as it was, even one with lone surrogates."""
    return text.encode("utf-8", "surrogatepass")


def decode_text(raw: bytes | memoryview) -> str:
    return str(raw, "utf-8", "surrogatepass")


def encode_json(value: Any) -> bytes:
    return encode_text(json.dumps(value, ensure_ascii=False, separators=(",", ":")))


def decode_json(raw: bytes | memoryview) -> Any:
    return json.loads(decode_text(raw))


def encode_section(section: Section) -> Iterator[bytes | memoryview]:
    """Yield the bytes in pieces, with no copy of a contiguous array. An array with two names is stored once."""
    distinct = {id(array): array for array in section.arrays.values()}
    entries, size = {}, 0
    for identity, array in distinct.items():
        if array.dtype.hasobject:
            raise TypeError("A snapshot cannot hold an array of Python objects")
        entries[identity] = {"dtype": dtype_to_descr(array.dtype), "shape": array.shape, "offset": size}
        size += _aligned(array.nbytes)
    places = {name: entries[id(array)] for name, array in section.arrays.items()}
    contents = encode_json({"facts": section.facts, "arrays": places})
    yield (_LENGTH.pack(len(contents)) + contents).ljust(_aligned(_LENGTH.size + len(contents)), b"\0")
    for array in distinct.values():
        yield array.ravel().view(np.uint8).data
        yield bytes(_aligned(array.nbytes) - array.nbytes)


def decode_section(raw: memoryview) -> Section:
    """The arrays are views of `raw`."""
    end = _LENGTH.size + _LENGTH.unpack_from(raw)[0]
    contents = decode_json(raw[_LENGTH.size : end])
    data = raw[_aligned(end) :]
    arrays: dict[str, NDArray[Any]] = {}
    distinct: dict[int, NDArray[Any]] = {}
    for name, entry in contents["arrays"].items():
        flat = np.frombuffer(data, descr_to_dtype(entry["dtype"]), math.prod(entry["shape"]), entry["offset"])
        array = flat.reshape(entry["shape"])
        # Only an empty array can share its offset with a different one.
        arrays[name] = distinct.setdefault(entry["offset"], array) if array.size else array
    return Section(contents["facts"], arrays)


def _aligned(size: int) -> int:
    return size + -size % ALIGNMENT
