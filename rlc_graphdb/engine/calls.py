"""Both front ends hand a statement to the engine as a `Call`, and get a `Decision` back."""

from __future__ import annotations

from collections.abc import Callable, Collection, Hashable, Mapping
from dataclasses import dataclass, field
from math import inf
from time import monotonic
from typing import TYPE_CHECKING, Any

from rlc_graphdb.engine.policy import Turn
from rlc_graphdb.engine.timeline import Timeline
from rlc_graphdb.server.reads import server_seconds
from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.plan import Route
from rlc_rewriter.splice import Spliced

if TYPE_CHECKING:
    from rlc_graphdb.engine.measurement import Measurement

REFUSAL_CODE = "Neo.ClientError.Statement.SyntaxError"
_MOST_REMEMBERED = 64
_UNREADABLE = ""
# Neo4j looks at its timeouts every two seconds, so a statement that we have held up for less keeps its own.
_UNNOTICED_SECONDS = 0.1
_LEAST_TIMEOUT = 0.001


@dataclass(slots=True)
class Call:
    """A call is a statement as the user sent it."""

    text: str
    parameters: Mapping[str, Any]
    database: str | None = None
    user: str | None = None
    """The user is None for our own account, and empty for another whose name is not known."""
    impersonated: bool = False
    timeout: float | None = None
    """This is the user's timeout, as it stood when the call `began`. Zero turns the server's off."""
    earlier: Collection[str] | None = None
    """These statements came before it in its open transaction. It is None if it has a transaction to itself."""
    bookmarks: Collection[str] = ()
    """The session's bookmarks are needed only under `max_staleness`."""
    age: float = 0.0
    """Its transaction has been open for this many seconds."""
    member: Hashable = None
    """Its transaction runs on this member of a cluster, if it is open and in read mode."""
    is_in_our_transaction: bool = False
    """Whether its transaction was opened for it by `Begin`, so that an error there harms nothing."""
    began: float = field(default_factory=monotonic)
    turn: Turn | None = None
    """The turn says who goes first. It is set once the front end has asked."""
    server_timeout: float = inf
    """The server gives this timeout to a transaction that names none, as far as the engine knows."""
    metadata: object = None
    """This is its transaction's metadata, as the user gave it."""
    fingerprint: str = ""
    """This is the fingerprint that users see. The engine sets it, with `refusal`, when it first meets the call."""
    refusal: str | None = None
    """This says why the statement is turned off."""
    timeline: Timeline = field(default_factory=Timeline)

    @property
    def time_limit(self) -> float:
        """Neo4j alone would have ended the statement this many seconds after it `began`."""
        return self.server_timeout - self.age if self.timeout is None else self.timeout or inf

    def note_transaction_opened(self) -> None:
        """The front end has waited for the reply to its `BEGIN`. A check that begins from now on falls within that."""
        now = monotonic()
        self.timeout = self.timeout and self.timeout - (now - self.began)
        self.age, self.began = self.age + now - self.began, now

    def timeout_left(self) -> float | None:
        """Return the timeout for a transaction that is opened now, so that the whole call ends on time."""
        spent, limit = monotonic() - self.began, self.time_limit
        is_unchanged = limit == inf or (spent < _UNNOTICED_SECONDS and limit > 0)
        return self.timeout if is_unchanged else max(limit - spent, _LEAST_TIMEOUT)

    @property
    def is_in_users_transaction(self) -> bool:
        return self.earlier is not None and not self.is_in_our_transaction


def remember(earlier: set[str], text: str) -> None:
    """Note a statement of a transaction. Past a bound, the transaction counts as one that has written."""
    earlier.add(text if len(earlier) < _MOST_REMEMBERED and len(text) <= MAX_LENGTH else _UNREADABLE)


@dataclass(slots=True, weakref_slot=True)
class Decision:
    """A decision says what to send in the statement's place. With nothing `rewritten`, that is the statement itself."""

    route: Route
    reason: str
    rewritten: Spliced | None = None
    answers: Mapping[str, Any] = field(default_factory=dict)
    """These parameters are added to the user's."""
    expressions: tuple[str, ...] = ()
    held: bool = False
    """Whether it has been sent already, by the last `SpeculativeRun` or `Send`."""
    is_open: bool = False
    """Whether that run has more rows than are held."""
    graph: str | None = None
    """This says whether a mirror or a slice has answered."""
    age: float | None = None
    """Under `max_staleness`, the mirror was confirmed this many seconds ago."""
    refusal: str | None = None
    """If a PGQL statement is refused, nothing is run, and the user gets this as a syntax error."""
    on_end: list[Callable[[float, bool], None]] = field(default_factory=list)
    """Each is told the server's seconds for the statement, and whether it was cut off after those."""
    fingerprint: str | None = None
    """Users name the statement by this in their allow and deny lists."""
    measurement: Measurement | None = None
    """The engine sets this as it hands the decision to the front end, which ends it."""

    def statement_for(self, call: Call) -> tuple[str, dict[str, Any]]:
        """Return its text and parameters. All the user's are kept, so that a bad one fails as it would without us."""
        return self.rewritten.text if self.rewritten else call.text, {**call.parameters, **self.answers}

    def note_summary(self, summary: dict[str, Any], text: str) -> None:
        """Take the time from the statement's Bolt summary, and make that tell of the user's `text`."""
        self.note_end(server_seconds(summary), is_cut_off=False)
        if self.rewritten:
            _relocate(summary, self.rewritten, text)

    def note_end(self, seconds: float, is_cut_off: bool) -> None:
        """A statement is cut off if it runs out of time or memory, or its user gives it up."""
        while self.on_end:
            self.on_end.pop()(seconds, is_cut_off)

    def report(self) -> dict[str, Any]:
        """Return what the user finds in `summary.metadata["rlc"]`."""
        report: dict[str, Any] = {"route": self.route, "reason": self.reason}
        if self.fingerprint:
            report["fingerprint"] = self.fingerprint
        if self.graph:
            report["graph"] = self.graph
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
    """The index cannot answer just now, through no fault of the statement's."""

    def __init__(self, reason: str = "the mirror is not current, and is being refreshed") -> None:
        super().__init__(reason)


def _relocate(summary: dict[str, Any], rewritten: Spliced, text: str) -> None:
    """Point each notification of a Bolt summary at the user's text. Those about our words, and repeats, are dropped."""
    # Before Bolt 5.6 they have another name and form.
    name = "statuses" if "statuses" in summary else "notifications"
    statuses = summary.get(name)
    if not statuses:
        return
    kept: list[dict[str, Any]] = []
    for status in statuses:
        record, key = (
            (status.get("diagnostic_record") or {}, "_position") if name == "statuses" else (status, "position")
        )
        position = record.get(key)
        if position and position.get("offset", -1) >= 0:
            offset = rewritten.source_offset(position["offset"])
            if offset is None:
                continue
            line, column = text.count("\n", 0, offset) + 1, offset - text.rfind("\n", 0, offset)
            record[key] = {"offset": offset, "line": line, "column": column}
        if status not in kept:
            kept.append(status)
    summary[name] = kept
