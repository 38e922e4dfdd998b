"""Bolt's handshake, relayed with the versions that we do not speak taken out. It does no I/O."""

from __future__ import annotations

from collections.abc import Generator

from rlc_native.bolt import Malformed

MAGIC = b"\x60\x60\xb0\x17"
MANIFEST = b"\0\0\x01\xff"
_NO_VERSION = bytes(4)
_MINORS = {4: range(4, 5), 5: range(9), 6: range(2)}
_MOST_RANGES = 127

_Reading = Generator[tuple[bytearray, int], bytes, None]


class Handshake:
    """Once `version` is set, `client` and `server` hold what each has sent beyond the handshake."""

    def __init__(self, for_client: list[bytes], for_server: list[bytes]) -> None:
        self.client, self.server = bytearray(), bytearray()
        self.version: tuple[int, int] | None = None
        self._for_client, self._for_server = for_client, for_server
        self._steps = self._exchange()
        self._wanted: tuple[bytearray, int] | None = next(self._steps)

    def advance(self) -> None:
        while self._wanted and len(self._wanted[0]) >= self._wanted[1]:
            buffer, size = self._wanted
            taken = bytes(buffer[:size])
            del buffer[:size]
            try:
                self._wanted = self._steps.send(taken)
            except StopIteration:
                self._wanted = None

    def _exchange(self) -> _Reading:
        if (yield self.client, 4) != MAGIC:
            raise Malformed("the client does not speak Bolt")
        slots = yield self.client, 16
        wishes = (slots[at : at + 4] for at in range(0, 16, 4))
        offers = b"".join(wish if wish == MANIFEST else _narrowed(wish) for wish in wishes)
        chosen = _NO_VERSION
        if any(offers):
            self._for_server.append(MAGIC + offers.ljust(16, b"\0"))
            chosen = yield self.server, 4
        if chosen == MANIFEST:
            yield from self._by_manifest()
            return
        self._for_client.append(chosen if _narrowed(chosen) else _NO_VERSION)
        self._settle(chosen)

    def _by_manifest(self) -> _Reading:
        (count,) = yield self.server, 1
        if count > _MOST_RANGES:
            raise Malformed("the server offers too many versions")
        offered = yield self.server, 4 * count
        ranges = b"".join(_narrowed(offered[at : at + 4]) for at in range(0, len(offered), 4))
        yield from _skip_number(self.server)
        # A capability could change the protocol in any way, so none is passed on.
        self._for_client.append(MANIFEST + bytes([len(ranges) // 4]) + ranges + b"\0")
        chosen = yield self.client, 4
        yield from _skip_number(self.client)
        self._settle(chosen)
        self._for_server.append(chosen + b"\0")

    def _settle(self, chosen: bytes) -> None:
        if chosen[1] or _narrowed(chosen) != chosen:
            raise Malformed("no version of Bolt is common to the client, the gateway and the server")
        self.version = chosen[3], chosen[2]


def _narrowed(versions: bytes) -> bytes:
    """The part of a range that we speak, or nothing."""
    _, below, minor, major = versions
    common = [each for each in _MINORS.get(major, ()) if minor - below <= each <= minor]
    return bytes([0, len(common) - 1, common[-1], major]) if common else b""


def _skip_number(buffer: bytearray) -> _Reading:
    for _ in range(10):
        if (yield buffer, 1)[0] < 0x80:
            return
    raise Malformed("a number in the handshake is too long")
