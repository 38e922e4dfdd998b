"""What we do on one of the driver's Bolt connections: wait for it with a limit, interrupt it, and spare its loop."""

from __future__ import annotations

import asyncio
import inspect
import select
import ssl
from collections.abc import Awaitable, Callable, Generator
from contextlib import suppress
from functools import partial
from math import ceil
from typing import Any

from neo4j.exceptions import DriverError

_RESET, COMMIT, _FAILURE = b"\x0f", b"\x12", b"\x7f"
# The driver's own decoder needs about five milliseconds for this much.
_LONG_MESSAGE = 1 << 15
# The driver copies the rest of that buffer at each read.
_EARLY_BYTES = 1 << 13

Offload = Callable[[Callable[[], Any]], Awaitable[Any]]


def connection_of(result: Any) -> Any:
    return getattr(result._connection, "_ConnectionErrorHandler__connection")  # noqa: B009


def wait_for_input(connection: Any, seconds: float) -> bool:
    """Return whether a blocking connection has something to read within these seconds.

    Newer drivers have a buffer for bytes that were read early. Filling it spares them two system calls a message.
    """
    held, early = connection.socket._socket, getattr(connection.socket, "_peeked", None)
    if early:
        return True
    if not ((isinstance(held, ssl.SSLSocket) and held.pending()) or _is_readable(held, max(0.0, seconds))):
        return False
    if early is not None:
        # The driver meets a failure of the socket again when it reads.
        with suppress(OSError):
            early += held.recv(_EARLY_BYTES)
    return True


def _is_readable(held: Any, seconds: float) -> bool:
    if not hasattr(select, "poll"):
        return bool(select.select([held], [], [], seconds)[0])
    poller = select.poll()
    poller.register(held, select.POLLIN)
    return bool(poller.poll(ceil(1000 * seconds)))


async def await_input(connection: Any, seconds: float) -> bool:
    """Return whether an asynchronous connection has something to read within these seconds."""
    reader = connection.socket._reader
    if reader._buffer or reader.at_eof() or reader.exception():
        return True
    try:
        async with asyncio.timeout(seconds):
            # The driver meets a failure of the socket again when it reads.
            with suppress(ConnectionError):
                await reader._wait_for_data("await_input")
    except TimeoutError:
        return False
    return True


def interrupt(connection: Any) -> Generator[Any, Any, None]:
    """Send `RESET`, which ends the connection's statement and transaction. Their responses will be dropped."""
    for response in connection.responses:
        response.handlers, response.on_failure = {}, response.on_ignored
    if "pop" in vars(connection.inbox):
        # A failure that has been put back.
        yield connection.fetch_message()
    append(connection, _RESET, "reset")
    yield connection.send_all()


def append(connection: Any, signature: bytes, name: str, **handlers: Any) -> None:
    """Queue a request that has no fields."""
    # The module that holds this class differs between the drivers.
    response = type(connection).reset.__globals__["Response"]
    connection._append(signature, response=response(connection, name, None, **handlers))


def receive_unless_failure(result: Any) -> Generator[Any, Any, tuple[int, str | None]]:
    """Take in one message, and return its size. A failure is left for the user to meet, and its code is returned."""
    connection = connection_of(result)
    inbox = connection.inbox
    try:
        yield inbox._buffer_one_chunk()
    except (DriverError, asyncio.CancelledError) as error:
        yield result._connection_error_handler(error)
        raise
    nbytes, message = inbox._buffer.used, _decode(inbox, connection.responses[0].hydration_hooks)
    if message[0] != _FAILURE:
        yield connection._process_message(*message)
        return nbytes, None

    def pop(hydration_hooks: Any) -> Any:
        del inbox.pop
        return message

    async def pop_later(hydration_hooks: Any) -> Any:
        return pop(hydration_hooks)

    inbox.pop = pop_later if inspect.iscoroutinefunction(inbox.pop) else pop
    facts = message[1][0]
    return nbytes, str(facts.get("neo4j_code", facts.get("code")))


def _decode(inbox: Any, hydration_hooks: Any) -> tuple[bytes, list[Any]]:
    unpacker = inbox._unpacker
    try:
        size, tag = unpacker.unpack_structure_header()
        return tag, [unpacker.unpack(hydration_hooks) for _ in range(size)]
    finally:
        unpacker.reset()


def decode_in_threads(connection: Any, offload: Offload) -> None:
    """From now on, an asynchronous connection has its long messages decoded off the event loop."""
    inbox = connection.inbox

    async def pop(hydration_hooks: Any) -> tuple[bytes, list[Any]]:
        await inbox._buffer_one_chunk()
        is_long, decode = inbox._buffer.used > _LONG_MESSAGE, partial(_decode, inbox, hydration_hooks)
        return await offload(decode) if is_long else decode()

    inbox.pop = pop


def decode_as_usual(connection: Any) -> None:
    vars(connection.inbox).pop("pop", None)


def encode_in_a_thread(connection: Any, offload: Offload) -> None:
    """Have an asynchronous connection encode its next requests off the event loop, when it sends them."""
    outbox, messages = connection.outbox, list[tuple[Any, ...]]()

    def encode() -> None:
        for message in messages:
            outbox.append_message(*message)

    async def flush() -> Any:
        del outbox.append_message, outbox.flush
        try:
            await offload(encode)
        except BaseException:
            # The driver already awaits the responses.
            connection.kill()
            raise
        return await outbox.flush()

    outbox.append_message, outbox.flush = lambda *message: messages.append(message), flush
