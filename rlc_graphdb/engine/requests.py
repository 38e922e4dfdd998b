"""What passes between the engine and a front end. A request that fails has its error thrown into the engine."""

from __future__ import annotations

from collections.abc import Callable, Collection, Generator, Hashable, Mapping
from concurrent.futures import Future
from dataclasses import dataclass, field
from typing import Any, TypeAlias, TypeVar

from rlc_rewriter.plan import Route
from rlc_rewriter.splice import Spliced


@dataclass(slots=True)
class Call:
    """A statement as the user sent it."""

    text: str
    parameters: Mapping[str, Any]
    database: str | None = None
    user: str | None = None
    """None for our own account, and empty for another whose name is not known."""
    impersonated: bool = False
    timeout: float | None = None
    earlier: Collection[str] | None = None
    """The statements before this one in its open transaction, or None where it has a transaction to itself."""
    bookmarks: Collection[str] = ()
    """The session's. They are needed only under `max_staleness`."""
    is_translated: bool = False
    """Whether `text` is Cypher that PGQL was translated to."""
    age: float = 0.0
    """The seconds for which its transaction has been open."""
    member: Hashable = None
    """The server of its transaction, if that is open and in read mode."""


@dataclass(slots=True)
class Probe:
    """Run a read in the user's session, unseen by the user. Gives the `Read` of its one value."""

    text: str
    parameters: Mapping[str, Any]
    timeout: float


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
class Offload:
    """Call a function that computes for long, or uses our own connection. Gives what it returns."""

    function: Callable[[], Any]


@dataclass(slots=True)
class Wait:
    """Wait for the future, which is shared and must not be cancelled, or until the seconds have passed."""

    future: Future[Any]
    seconds: float


Request: TypeAlias = Probe | Attempt | Offload | Wait
REFUSAL_CODE = "Neo.ClientError.Statement.SyntaxError"
_T = TypeVar("_T")
Steps: TypeAlias = Generator[Request, Any, _T]


@dataclass(slots=True)
class Decision:
    """What to send in the statement's place: with nothing `rewritten`, the statement itself."""

    route: Route
    reason: str
    rewritten: Spliced | None = None
    answers: Mapping[str, Any] = field(default_factory=dict)
    """Parameters to add to the user's."""
    expressions: tuple[str, ...] = ()
    held: bool = False
    """Whether it has been sent already, as the last `Attempt`."""
    age: float | None = None
    """Under `max_staleness`, the seconds since the mirror was confirmed."""
    refusal: str | None = None
    """For PGQL: nothing is to be run, and the user gets this as a syntax error."""
    note_time: Callable[[float, bool], None] | None = None
    """To be told the server's seconds for the statement, and whether it was cut off after those."""

    def report(self) -> dict[str, Any]:
        """What the user finds in `summary.metadata["rlc"]`."""
        report: dict[str, Any] = {"route": self.route, "reason": self.reason}
        if self.expressions:
            report["expressions"] = list(self.expressions)
        if self.age is not None:
            report["age"] = self.age
        if self.rewritten:
            report["rewritten"] = self.rewritten.text
        return report


class Declined(Exception):
    """The index will not answer this statement. The message says why, to the user."""


class Unavailable(Declined):
    """For now, and through no fault of the statement's."""

    def __init__(self, reason: str = "the mirror is not current, and is being refreshed") -> None:
        super().__init__(reason)
