"""Joins an event loop to the threads that compute and that use our own connection, in both directions."""

from __future__ import annotations

import asyncio
import inspect
import os
import threading
import time
from collections.abc import Callable
from concurrent import futures
from contextlib import suppress
from contextvars import copy_context
from math import inf
from typing import Any, TypeVar
from weakref import WeakKeyDictionary

from neo4j.exceptions import DriverError

from rlc_native.budget import Budget, current

# A statement uses one thread at a time, and none is started while another is idle. So no statement waits for one.
_MOST_THREADS = 2**16
_POLL_SECONDS = 0.05
_GRACE_SECONDS = 0.25

_T = TypeVar("_T")


class Job(Budget):
    """A budget whose cancellation also ends the read that a connection of our own is doing under it.

    `interrupt` cuts that connection. It and `has_cut` change only under `lock`.
    """

    def __init__(self, deadline: float = inf, reserve: Callable[[int], bool] | None = None) -> None:
        super().__init__(deadline, reserve)
        self.lock = threading.Lock()
        self.interrupt: Callable[[], None] | None = None
        self.has_cut = False

    def cancel(self) -> None:
        """A short read is left to end, since Neo4j logs a cut as an error, and a new connection is slow to make."""
        with self.lock:
            if self.interrupt and not self.cancelled:
                in_background("rlc-cancel", self._cut_after_a_while)
            super().cancel()

    def _cut_after_a_while(self) -> None:
        time.sleep(_GRACE_SECONDS)
        with self.lock:
            if self.interrupt:
                self.has_cut = True
                self.interrupt()

    def close(self) -> None:
        """Stop whatever still runs under this budget."""
        self.cancel()


def current_job() -> Job | None:
    budget = current()
    return budget if isinstance(budget, Job) else None


def in_background(name: str, function: Callable[[], _T]) -> futures.Future[_T]:
    """Call the function in a thread of its own, which does not keep the process from ending."""
    outcome = futures.Future[_T]()

    def run() -> None:
        try:
            outcome.set_result(function())
        except Exception as error:
            outcome.set_exception(error)

    try:
        threading.Thread(target=run, name=name, daemon=True).start()
    except RuntimeError as error:  # The process is ending, or may have no more threads.
        outcome.set_exception(error)
    return outcome


def after_fork(method: Callable[[], None]) -> None:
    """Call a bound method in each child of this process, for as long as its object lives. No thread is inherited."""
    _FORK_HANDLERS[method.__self__] = method.__func__  # type: ignore[attr-defined]


def _in_child() -> None:
    for owner, function in list(_FORK_HANDLERS.items()):
        function(owner)


_FORK_HANDLERS: WeakKeyDictionary[Any, Callable[[Any], None]] = WeakKeyDictionary()
if hasattr(os, "register_at_fork"):
    os.register_at_fork(after_in_child=_in_child)


async def _called(function: Callable[..., Any], *args: Any) -> Any:
    outcome = function(*args)
    return await outcome if inspect.isawaitable(outcome) else outcome


class Threads:
    """They are not the loop's default executor, which the application needs, for every DNS look-up among others."""

    def __init__(self) -> None:
        self._closed = False
        self._start()
        after_fork(self._start)

    def _start(self) -> None:
        self._executor = futures.ThreadPoolExecutor(_MOST_THREADS, "rlc-offload")
        self._loop: asyncio.AbstractEventLoop | None = None

    def note_loop(self) -> None:
        """Remember the running loop, for `on_loop`."""
        self._loop = asyncio.get_running_loop()

    async def offload(self, function: Callable[[], Any]) -> Any:
        if self._closed:
            raise DriverError("Driver closed")
        return await asyncio.get_running_loop().run_in_executor(self._executor, copy_context().run, function)

    async def wait(self, shared: futures.Future[Any] | None, seconds: float) -> None:
        """`asyncio.wrap_future` would hand a cancellation on to the future, for which others wait too."""
        loop = asyncio.get_running_loop()
        done = asyncio.Event()

        def wake(_: object) -> None:
            with suppress(RuntimeError):  # The loop has been closed since.
                loop.call_soon_threadsafe(done.set)

        if shared:
            shared.add_done_callback(wake)
        with suppress(TimeoutError):
            async with asyncio.timeout(seconds if seconds < inf else None):
                await done.wait()

    def on_loop(self, function: Callable[..., Any], *args: Any) -> Any:
        """From a thread, call a function of the application's where it expects to be called, and await it there."""
        loop, budget = self._loop, current()
        if loop is None or self._closed or not loop.is_running():
            raise DriverError("the driver's event loop is not running")
        call = asyncio.run_coroutine_threadsafe(_called(function, *args), loop)
        while not futures.wait([call], _POLL_SECONDS).done:
            if self._closed or not loop.is_running() or budget.cancelled:
                call.cancel()
            if call.cancelled():
                break
        if call.cancelled():
            raise DriverError("a call on the driver's event loop was cancelled")
        return call.result()

    def close(self, last: Callable[[], Any]) -> asyncio.Future[Any]:
        """Take no more work. `last` runs off the loop, and not behind the work that is queued."""
        self._closed = True
        self._executor.shutdown(wait=False)
        return asyncio.get_running_loop().run_in_executor(None, last)
