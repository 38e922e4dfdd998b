"""What the engine asks for, and the loop that serves it. A request that fails has its error thrown into the engine.

A `Task` needs only our own pool, and is served here. The other requests need the user's session, or the front end's
way of waiting, and are handed to its `carry_out`.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent import futures
from dataclasses import dataclass
from functools import partial
from time import monotonic
from typing import Any, Generic, TypeAlias, TypeVar

from neo4j.exceptions import AuthError, DriverError

from rlc_graphdb.server.errors import describe, is_timeout
from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.server.reads import Explain, Read, ReadValue, TimeRead
from rlc_graphdb.threads import Job, in_background, is_cancelled

LONG_TEXT = 4000
"""An event loop leaves the planning of a longer statement to a thread."""
_POLL_SECONDS = 0.05
_MOST_COUNTED_ROWS = 1000

_T = TypeVar("_T")


@dataclass(slots=True)
class Probe:
    """Run a read in the user's session, or its open transaction, unseen by the user. Gives its one value."""

    text: str
    parameters: Mapping[str, Any]
    timeout: float
    is_fatal: bool = False
    """Whether it runs in the user's own transaction, which its failure ends. That is then the statement's failure."""


@dataclass(slots=True)
class Check:
    """Run an `EXPLAIN` in the user's session, as for a `Probe`. Gives its `Explained`."""

    text: str
    parameters: Mapping[str, Any]
    is_fatal: bool


@dataclass(slots=True)
class Attempt:
    """Run the statement in this form, and hold its first rows back. The next `Probe` or `Attempt` drops them.

    Gives a `Read`, with no bookmark if there are more rows, and the transaction is then still open.
    """

    text: str
    parameters: Mapping[str, Any]
    counted: bool = False
    """Whether the value of the `Read` must be the number of rows that are held."""


@dataclass(slots=True)
class Begin:
    """Open a transaction in the user's session, with the statement's timeout and metadata. Gives a `Read`, or None."""

    may_wait: bool
    """Whether the `BEGIN` may be held back until the next request."""


class Rollback:
    """End that transaction, or the failure to open it."""


@dataclass(slots=True)
class Wait:
    """Wait for the future, which is shared and must not be cancelled, or until the seconds have passed."""

    future: futures.Future[Any]
    seconds: float


@dataclass(slots=True)
class Offload:
    """Call a function that blocks. The engine never yields this: `serve` makes it from a task."""

    function: Callable[[], Any]


FrontEndRequest: TypeAlias = Probe | Check | Attempt | Begin | Rollback | Wait | Offload
CarryOut: TypeAlias = Callable[[FrontEndRequest], Generator[Any, Any, Any]]
Steps: TypeAlias = Generator[FrontEndRequest | Task[Any], Any, _T]


def serve(steps: Steps[_T], server: Server, carry_out: CarryOut) -> Generator[Any, Any, _T]:
    """Run the steps to their end. Whatever `carry_out` yields goes to the front end."""
    try:
        request = next(steps)
        while True:
            try:
                if not isinstance(request, Task):
                    reply = yield from carry_out(request)
                elif request.blocks:
                    reply = yield from carry_out(Offload(partial(server.perform, request)))
                else:
                    reply = server.perform(request)
            except Exception as error:
                if _is_the_users(error, request):
                    raise
                request = steps.throw(error)
            else:
                request = steps.send(reply)
    except StopIteration as stop:
        outcome: _T = stop.value
        return outcome
    finally:
        steps.close()


def _is_the_users(error: Exception, request: object) -> bool:
    """Whether the user would have met this error without us, so that no other form of the statement is tried."""
    if not isinstance(request, Probe | Check | Attempt):
        return isinstance(request, Begin)
    if isinstance(error, DriverError | AuthError) or getattr(request, "is_fatal", False):
        return True
    return describe(error).endswith(".Terminated") or (is_timeout(error) and isinstance(request, Attempt))


def off_the_loop(steps: Steps[_T]) -> Steps[_T]:
    """Offload what the engine does between its requests. `steps` is never closed: a thread may still be inside it."""

    def advance(resume: Callable[[Any], Any], value: Any) -> Any:
        try:
            return resume(value)
        except StopIteration as stop:
            return stop

    step = partial(advance, steps.send, None)
    while not isinstance(request := (yield Offload(step)), StopIteration):
        try:
            step = partial(advance, steps.send, (yield request))
        except Exception as error:
            step = partial(advance, steps.throw, error)
    outcome: _T = request.value
    return outcome


class Background(Generic[_T]):
    """Steps that are being served in a thread of their own."""

    def __init__(self, ended: futures.Future[_T], job: Job) -> None:
        self.ended, self.began, self._job = ended, monotonic(), job
        self.cut_at: float | None = None

    def cut_off(self) -> None:
        if not (self.ended.done() or self.cut_at):
            self.cut_at = monotonic()
        self._job.cancel()


@dataclass
class Start(Task[Background[_T]]):
    """Serves steps, or one task, in the background, with our own pool on `database` for the user's session."""

    steps: Iterable[Any]
    database: str | None = None
    after: futures.Future[None] | None = None
    """They begin only once this has ended, and never if it does not."""
    blocks = False

    def run(self, server: Server) -> Background[_T]:
        job, ended = Job(), futures.Future[_T]()
        start = partial(in_background, "rlc-background", partial(self._serve, server), job, ended)
        if self.after:
            self.after.add_done_callback(lambda _: start())
        else:
            start()
        return Background(ended, job)

    def _serve(self, server: Server) -> Any:
        steps: Any = iter(self.steps)
        try:
            next(serve(steps, server, partial(self._carry_out, server)))
        except StopIteration as stop:
            return stop.value

    def _carry_out(self, server: Server, request: FrontEndRequest) -> Generator[Any, Any, Any]:
        """It blocks where another front end would yield."""
        yield from ()
        if is_cancelled():
            raise futures.CancelledError
        match request:
            case Offload(function):
                return function()
            case Probe(text, parameters, timeout):
                return server.perform(ReadValue(self.database, text, parameters, timeout))
            case Attempt(text, parameters, counted):
                return server.perform(TimeRead(self.database, text, parameters, _MOST_COUNTED_ROWS if counted else 1))
            case Check(text, parameters):
                return server.perform(Explain(self.database, text, parameters))
            case Begin():
                return Read(None, None, None)
            case Wait(future, seconds):
                end = monotonic() + seconds
                while not (future.done() or is_cancelled()) and (left := end - monotonic()) > 0:
                    futures.wait([future], min(left, _POLL_SECONDS))
        return None
