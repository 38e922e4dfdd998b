"""Bolt's messages, to and from bytes. Values go through the driver's codec, once our kernel has checked their form."""

from __future__ import annotations

from io import BytesIO
from math import inf
from typing import Any

from rlc_graphdb.driver_internals import packstream
from rlc_native.bolt import Malformed, body_of, fields

HELLO, GOODBYE, RESET, RUN, BEGIN, COMMIT, ROLLBACK = 0x01, 0x02, 0x0F, 0x10, 0x11, 0x12, 0x13
DISCARD, PULL, TELEMETRY, ROUTE, LOGON, LOGOFF = 0x2F, 0x3F, 0x54, 0x66, 0x6A, 0x6B
SUCCESS, RECORD, IGNORED, FAILURE = 0x70, 0x71, 0x7E, 0x7F
NOOP = b"\0\0"
ROLES = "WRITE", "READ", "ROUTE"
UNAVAILABLE = "Neo.TransientError.General.DatabaseUnavailable"

_CHUNK = 0xFFFF
_STRING_HEADS = {0xD0: 2, 0xD1: 3, 0xD2: 5}

# The module that holds this class differs between the drivers.
_Buffer = type(packstream.Unpacker.new_unpackable_buffer())


class Refused(Exception):
    """A request has been refused with this `FAILURE`."""

    def __init__(self, failure: bytes) -> None:
        self.failure, self.code = failure, code_of(failure)
        super().__init__(self.code)


def encode(signature: int, *values: Any) -> bytes:
    return _framed(_packed(signature, *values))


def with_extra(run: bytes, extra: dict[str, Any]) -> bytes:
    """Replace the last field of a `RUN`. Its statement and parameters stay byte for byte."""
    body = body_of(run)
    return _framed(body[: fields(body)[2]] + _packed(RUN, extra)[2:])


def last_field_of(framed: bytes) -> bytes:
    """Cut a `RUN` or a `BEGIN` down to a message whose one field has the settings of its transaction."""
    body = body_of(framed)
    offsets = fields(body)
    return _framed(bytes([0xB1, BEGIN]) + body[offsets[-2:][0] :])


def _packed(signature: int, *values: Any) -> bytes:
    stream = BytesIO()
    packstream.Packer(stream).pack_struct(bytes([signature]), values)
    return stream.getvalue()


def _framed(body: bytes) -> bytes:
    chunks = (body[start : start + _CHUNK] for start in range(0, len(body), _CHUNK))
    return b"".join([*(len(chunk).to_bytes(2) + chunk for chunk in chunks), NOOP])


def decode(framed: bytes, *kinds: type) -> list[Any]:
    """The fields of a message, which must be of these kinds."""
    body = body_of(framed)
    fields(body)
    try:
        values: list[Any] = packstream.Unpacker(_Buffer(body)).unpack().fields
    except (ValueError, TypeError, AttributeError) as error:
        raise Malformed(f"a value cannot be read: {type(error).__name__}") from None
    if len(values) != len(kinds) or not all(map(isinstance, values, kinds)):
        raise Malformed("a message has the wrong fields")
    return values


def metadata_of(framed: bytes) -> dict[str, Any]:
    """The one field of a summary, or of a request such as `BEGIN` or `PULL`."""
    metadata: dict[str, Any] = decode(framed, dict)[0]
    return metadata


def text_of(body: bytes, offsets: list[int]) -> str:
    """A `RUN`'s statement, with nothing else decoded."""
    marker = body[2] if len(offsets) == 4 else 0
    if marker >> 4 != 8 and marker not in _STRING_HEADS:
        raise Malformed("a RUN has the wrong fields")
    # Neo4j, too, puts a replacement in the place of what is no UTF-8.
    return body[2 + _STRING_HEADS.get(marker, 1) : offsets[1]].decode(errors="replace")


def has_more(framed: bytes) -> bool:
    """Whether a `SUCCESS` leaves its result open. Such a one is short, so no text of a user's can be taken for it."""
    return len(framed) < 100 and b"\x88has_more\xc3" in framed


def rows_asked_by(request: bytes) -> float:
    """The number of rows that a `PULL` or a `DISCARD` is for."""
    rows = metadata_of(request).get("n")
    return rows if type(rows) is int and rows > 0 else inf


def is_read_mode(extra: dict[str, Any]) -> bool:
    """Whether these settings of a transaction ask for read mode."""
    return extra.get("mode") in ("r", "R")


def in_every_role(address: str) -> list[dict[str, Any]]:
    """Return the `servers` of a routing table that leads to this address alone."""
    return [{"addresses": [address], "role": role} for role in ROLES]


def code_of(failure: bytes) -> str:
    facts = metadata_of(failure)
    return str(facts.get("neo4j_code", facts.get("code")))


def failure(code: str, message: str, status: str = "08N06") -> bytes:
    """In the form of every version: Bolt 5.7 renamed the code."""
    facts = {"code": code, "neo4j_code": code, "message": message}
    return encode(FAILURE, facts | {"gql_status": status, "description": f"error: {message}"})
