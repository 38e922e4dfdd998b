"""Ends the read of a job that is cancelled, by cutting its connection. Neo4j's own timeouts take seconds to bite."""

from __future__ import annotations

import socket
from contextlib import suppress
from functools import partial
from typing import Any, NoReturn

from neo4j.exceptions import ServiceUnavailable

from rlc_graphdb.threads import current_job

_CANCELLED = "the statement was cancelled"


def make_interruptible(driver: Any) -> None:
    """Have a cancelled job lose its connection, so that the server ends its read. An export is no job, and goes on."""
    pool = driver._pool
    acquire, release = pool.acquire, pool.release

    def acquire_for_job(*args: Any, **options: Any) -> Any:
        connection = acquire(*args, **options)
        if job := current_job.get():
            with job.lock:
                if not job.cancelled:
                    job.interrupt = partial(_cut, connection)
                    return connection
            release(connection)
            raise ServiceUnavailable(_CANCELLED)
        return connection

    def release_for_job(*connections: Any) -> None:
        if job := current_job.get():
            with job.lock:
                was_cut, job.interrupt = job.cancelled and job.interrupt, None
            if was_cut:
                pool.kill_and_release(*connections)
                return
        release(*connections)

    pool.acquire, pool.release = acquire_for_job, release_for_job


def _cut(connection: Any) -> None:
    """Wake the thread that reads from the connection, without the driver taking the server for dead."""

    def give_up(*_: Any, **__: Any) -> NoReturn:
        connection.kill()
        raise ServiceUnavailable(_CANCELLED)

    connection._set_defunct = give_up
    with suppress(OSError):
        # A TLS socket's own shutdown would take its state away from under that thread.
        socket.socket.shutdown(connection.socket._socket, socket.SHUT_RDWR)
