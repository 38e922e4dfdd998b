"""Defines the engine's requests, and the loop that serves them. The error of one is thrown into the engine.

A `Task` needs only our own pool, and is served here. The other requests need the user's session, or the front end's
way of waiting, and are handed to its `carry_out`.
"""

from __future__ import annotations

from collections.abc import Callable, Generator, Iterable, Mapping
from concurrent import futures
from contextlib import suppress
from dataclasses import dataclass, field
from enum import Enum, auto
from functools import partial
from time import monotonic
from typing import Any, TypeAlias, TypeVar

from neo4j.exceptions import AuthError, DriverError

from rlc_graphdb.engine.calls import Decision
from rlc_graphdb.metrics import ADDED
from rlc_graphdb.server.errors import describe, is_out_of_memory, is_timeout
from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.threads import Job, in_background
from rlc_native.budget import Cancelled, current

LONG_TEXT = 4000
"""An event loop leaves the planning of a longer statement to a thread."""
MOST_HELD_BYTES = 1 << 24
"""No more rows are read ahead than this, as Bolt sends them."""
_POLL_SECONDS = 0.05

_T = TypeVar("_T")


@dataclass(slots=True)
class Probe:
    """Run a read in the user's session, or its open transaction, unseen by the user. Gives its one value."""

    text: str
    parameters: Mapping[str, Any]
    timeout: float
    """After these seconds the front end ends the read and raises `OutOfTime`, unless that `is_fatal`."""
    is_fatal: bool = False
    """Whether it runs in the user's own transaction, which its failure ends. That is then the statement's failure."""


@dataclass(slots=True)
class Check:
    """Run an `EXPLAIN` in the user's session, as for a `Probe`. Gives its `Explained`."""

    text: str
    parameters: Mapping[str, Any]
    is_fatal: bool


@dataclass(slots=True)
class SpeculativeRun:
    """Run the statement in this form, and hold its first rows back. Gives a `Read`.

    What is held is dropped at the next request that is no `AwaitRows`, and a run that has not ended gets `RESET`.
    """

    text: str
    parameters: Mapping[str, Any]
    counted: bool = False
    """Whether the value of the `Read` must be the number of rows that are held."""
    commits: bool = False
    """Whether the `COMMIT` of the last `Begin` travels with it. Rows past the first batch are then lost."""


@dataclass(slots=True)
class Send:
    """Send the statement with the call's parameters, and hold it as for a `SpeculativeRun`, once Neo4j has planned it.

    Gives whether the session is in read mode. In a transaction it is the first statement, so the front end begins
    that transaction again whenever it has been ended by a `RESET` or a failure.
    """

    text: str


class Progress(Enum):
    LATE = auto()
    FULL = auto()
    """As many rows are held as were asked for, and there are more."""
    EXHAUSTED = auto()
    """Neo4j has run out of memory."""
    FAILED = auto()
    """The statement has raised an error of its own."""
    ENDED = auto()
    """The statement has ended, with its last row or any other failure."""

    @classmethod
    def of_failure(cls, code: str) -> Progress:
        return cls.EXHAUSTED if is_out_of_memory(code) else cls.FAILED if ".Statement." in code else cls.ENDED


@dataclass(slots=True)
class AwaitRows:
    """Take in the rows of the last `Send`, until the seconds have passed or the future is done. Gives a `Progress`."""

    seconds: float
    future: futures.Future[Any] | None
    most_rows: int
    """Further batches are asked for until this many rows are held."""


@dataclass(slots=True)
class TakeOver:
    """Our work beside Neo4j needs the user's session from here on. The hedge takes this, and no front end sees it."""

    decision: Decision | None


@dataclass(slots=True)
class Begin:
    """Open a transaction in the user's session, with the statement's timeout and metadata. Gives a `Read`, or None.

    The front end commits it after the statement's last row, unless it is rolled back.
    """

    may_wait: bool
    """Whether the `BEGIN` may be held back until the next request."""


class Rollback:
    """End that transaction, or the failure to open it."""


@dataclass(slots=True)
class Wait:
    """Wait for the future, which is shared and must not be cancelled, or until the seconds have passed."""

    future: futures.Future[Any] | None
    seconds: float


@dataclass(slots=True)
class Offload:
    """Call a function that blocks. The engine never yields this: `serve` runs its steps by it."""

    function: Callable[[], Any]


FrontEndRequest: TypeAlias = Probe | Check | SpeculativeRun | Send | AwaitRows | Begin | Rollback | Wait | Offload
CarryOut: TypeAlias = Callable[[FrontEndRequest], Generator[Any, Any, Any]]
Steps: TypeAlias = Generator[FrontEndRequest | TakeOver | Task[Any], Any, _T]


def serve(
    steps: Steps[_T], server: Server, job: Job, carry_out: CarryOut, is_light: bool = False
) -> Generator[Any, Any, _T]:
    """Run the steps to their end under the budget `job`. Whatever `carry_out` yields goes to the front end.

    The engine works inside an `Offload`, so never on an event loop. Only steps that are `is_light` begin in the
    caller's thread, and they leave it once there is data: at the first task that blocks, or with the reply to a probe
    or from a thread.
    """
    resume: Callable[[], Any] = steps.__next__
    try:
        while True:
            step = partial(job.run, _advance, steps, resume, server, is_light)
            request = step() if is_light else (yield from carry_out(Offload(step)))
            if isinstance(request, StopIteration):
                outcome: _T = request.value
                return outcome
            if isinstance(request, Task):
                is_light, resume = False, partial(_perform, steps, request, server)
                continue
            if isinstance(request, Probe | Check):
                ADDED.add("probe" if isinstance(request, Probe) else "check")
            is_light &= not (isinstance(request, Probe) or (isinstance(request, AwaitRows) and request.future))
            try:
                resume = partial(steps.send, (yield from carry_out(request)))
            except Exception as error:
                if _is_the_users(error, request):
                    raise
                resume = partial(steps.throw, error)
    except BaseException:
        job.cancel()
        # If a thread is inside the steps, it closes them itself.
        with suppress(ValueError):
            steps.close()
        raise


def _advance(steps: Steps[Any], resume: Callable[[], Any], server: Server, is_light: bool) -> Any:
    """Go on to the next request that cannot be served here, or to the `StopIteration`."""
    try:
        request = resume()
        while isinstance(request, Task) and not ((is_light and request.blocks) or current().cancelled):
            request = _perform(steps, request, server)
    except StopIteration as stop:
        return stop
    if current().cancelled:
        with suppress(ValueError):
            steps.close()
        raise Cancelled
    return request


def _perform(steps: Steps[Any], task: Task[Any], server: Server) -> Any:
    try:
        reply = server.perform(task)
    except Exception as error:
        return steps.throw(error)
    return steps.send(reply)


def _is_the_users(error: Exception, request: object) -> bool:
    """Whether the user would have met this error without us, so that no other form of the statement is tried."""
    if not isinstance(request, Probe | Check | SpeculativeRun):
        return isinstance(request, Begin | Send | AwaitRows)
    if isinstance(error, DriverError | AuthError) or getattr(request, "is_fatal", False):
        return True
    return describe(error).endswith(".Terminated") or (is_timeout(error) and isinstance(request, SpeculativeRun))


@dataclass
class Start(Task[futures.Future[_T]]):
    """Serves steps, or one task, in a thread of their own. They may wait, but have no session of the user's."""

    steps: Iterable[Any]
    job: Job = field(default_factory=Job)
    """The steps run under this budget."""
    blocks = False

    def run(self, server: Server) -> futures.Future[_T]:
        return in_background("rlc-background", partial(self._serve, server))

    def _serve(self, server: Server) -> Any:
        steps: Any = iter(self.steps)
        try:
            next(serve(steps, server, self.job, self._carry_out))
        except StopIteration as stop:
            return stop.value

    def _carry_out(self, request: FrontEndRequest) -> Generator[Any, Any, Any]:
        """Serve a request by blocking, where another front end would yield."""
        yield from ()
        if isinstance(request, Offload):
            return request.function()
        assert isinstance(request, Wait)
        end, future = monotonic() + request.seconds, request.future or futures.Future()
        while not (future.done() or self.job.cancelled) and (left := end - monotonic()) > 0:
            futures.wait([future], min(left, _POLL_SECONDS))
        return None
