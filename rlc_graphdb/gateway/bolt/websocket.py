"""Bolt inside a WebSocket, as browsers send it. It does no I/O."""

from __future__ import annotations

import logging

from websockets.frames import Frame, Opcode
from websockets.protocol import State
from websockets.server import ServerProtocol

# At its debug level the library logs each frame, with passwords in them.
_SILENT = logging.Logger(__name__, logging.CRITICAL)


class WebSocket:
    def __init__(self, most_message_bytes: int) -> None:
        self._protocol = ServerProtocol(max_size=most_message_bytes, logger=_SILENT)

    @property
    def has_ended(self) -> bool:
        protocol = self._protocol
        return protocol.state in (State.CLOSING, State.CLOSED) or protocol.handshake_exc is not None

    def unwrap(self, data: bytes) -> bytes:
        self._protocol.receive_data(data)
        payloads = []
        for event in self._protocol.events_received():
            if not isinstance(event, Frame):
                self._protocol.send_response(self._protocol.accept(event))  # type: ignore[arg-type]
            elif event.opcode in (Opcode.BINARY, Opcode.CONT):
                payloads.append(event.data)
        return b"".join(payloads)

    def wrap(self, data: bytes) -> bytes:
        """Also gives what the protocol itself has to say, such as a pong."""
        if data and self._protocol.state is State.OPEN:
            self._protocol.send_binary(data)
        return b"".join(self._protocol.data_to_send())
