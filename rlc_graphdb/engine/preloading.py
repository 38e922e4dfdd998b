"""Does in the background, as a process starts, the work that its first calls would otherwise wait for.

It loads the mirrors that were saved and those that the statements of the `preload` file need. It then rehearses each
statement: our part is done as it is beside a slow run of Neo4j's, up to the point where the statement would be sent.
Neo4j so plans our reads and the rewritten statement. The statement itself never runs, so a write changes nothing.
"""

from __future__ import annotations

import logging
import re
from collections.abc import Callable, Iterator
from concurrent.futures import Future
from contextlib import closing, suppress
from dataclasses import dataclass
from pathlib import Path
from time import monotonic
from typing import Any, NamedTuple

from neo4j.exceptions import AuthError, ClientError, DriverError, Neo4jError

from rlc_graphdb.budget import Share
from rlc_graphdb.engine.budget import StatementBudget
from rlc_graphdb.engine.calls import Call, Declined
from rlc_graphdb.engine.context import CallContext, Shared
from rlc_graphdb.engine.execution import Execution
from rlc_graphdb.engine.hedging import until_takeover
from rlc_graphdb.engine.plans import Plans, needs_of
from rlc_graphdb.engine.policy import Strategy
from rlc_graphdb.engine.requests import Start, Steps, Wait
from rlc_graphdb.mirror import snapshots
from rlc_graphdb.mirror.mirror import Needs
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.pool import Server
from rlc_graphdb.server.reads import ReadBookmark, ReadValue
from rlc_graphdb.storage.text_files import read_text
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.scripts import split_script
from rlc_rewriter.pgql.scan import is_pgql

_RETRY_SECONDS = 0.5
_PARAMETER_SECONDS = 10
_COMMAND = re.compile(
    r"""
    :use \s++ `? (?P<database> [^`\s]++ ) `?
    | :params? \s++ (?: (?P<map> \{.* ) | `? (?P<name> [^`=]+? ) `? \s*+ => (?P<value> .+ ) )
    """,
    re.VERBOSE | re.DOTALL | re.IGNORECASE,
)

_log = logging.getLogger(__name__)

ContextOf = Callable[[Call, StatementBudget], Steps[CallContext]]


class _Entry(NamedTuple):
    """An entry is a statement or a command of the file."""

    place: str
    text: str


@dataclass
class Preloading:
    """Preloading begins as this is made."""

    server: Server
    shared: Shared
    plans: Plans
    refusal_of: Callable[[Call], str | None]
    """This says why a statement is turned off."""
    context_of: ContextOf

    def __post_init__(self) -> None:
        self._began = monotonic()
        self._end: Future[None] = self.server.perform(Start(self._run()))

    @property
    def has_ended(self) -> bool:
        """Whether nobody should wait for it any longer. Past its time it goes on, unless the server is not there."""
        return self._end.done() or self._is_overdue

    @property
    def _is_overdue(self) -> bool:
        return monotonic() >= self._began + self.shared.settings.preload_timeout

    def _run(self) -> Steps[None]:
        try:
            yield from self._await_server()
            calls = yield from self._calls()
            yield from self._load_mirrors([call for _, call in calls])
            for place, call in calls:
                if fault := (yield from self._rehearse(call)):
                    _log.warning("The statement at %s is not wholly preloaded: %s", place, fault)
        except Exception as error:
            cause = error if isinstance(error, OSError) else describe(error)
            _log.log(logging.DEBUG if self.server.closing.is_set() else logging.WARNING, "Preloading ends: %s", cause)

    def _await_server(self) -> Steps[None]:
        while True:
            try:
                yield from self.shared.access.is_community()
                return
            except (DriverError, Neo4jError) as error:
                if isinstance(error, AuthError) or self._is_overdue or self.server.closing.is_set():
                    raise
            yield Wait(None, _RETRY_SECONDS)

    def _calls(self) -> Steps[list[tuple[str, Call]]]:
        """Return the statements that are turned on. Neo4j evaluates the parameters, as it does for cypher-shell."""
        calls, database, parameters = [], None, dict[str, Any]()
        for place, text in _entries(self.shared.settings.preload):
            if not text.startswith(":"):
                calls.append((place, Call(text, parameters, database, timeout=0)))
            elif not (command := _COMMAND.fullmatch(text)):
                _log.warning("The command at %s is neither ':use NAME' nor ':param {name: value}'", place)
            elif command["database"]:
                database = command["database"]
            else:
                given = command["map"] or f"{{{quote(command['name'])}: {command['value']}\n}}"
                try:
                    read = yield from ReadValue(database, f"RETURN ({given}\n)", parameters, _PARAMETER_SECONDS)
                    parameters = parameters | dict(read.value)
                except (ClientError, TypeError, ValueError) as error:
                    _log.warning("The parameters at %s cannot be evaluated: %s", place, describe(error))
        return [(place, call) for place, call in calls if not self.refusal_of(call)]

    def _load_mirrors(self, calls: list[Call]) -> Steps[None]:
        """All that one database's statements need is asked for at once, so that it takes one export."""
        wanted = self._saved_needs()
        for call in calls:
            if needs := needs_of(self.plans.get(call.text).plan.sites):
                # The rehearsal reports a database that is not there.
                with suppress(ClientError):
                    name = (yield from ReadBookmark(call.database)).database or ""
                    wanted[name] = wanted.get(name, Needs()) | needs
        for name, needs in wanted.items() if self.shared.settings.use_mirror else ():
            refresher = self.shared.databases.note(None, name, name).refresher
            yield Wait(refresher.schedule.ask(needs, awaited=False), self.shared.settings.preload_timeout)

    def _saved_needs(self) -> dict[str, Needs]:
        """Return what the saved mirrors of this server hold. The folder may have those of others too."""
        folder, saved = self.shared.settings.snapshot_dir, {}
        for path in snapshots.saved_paths(folder) if folder and folder.is_dir() else ():
            with suppress(OSError, ValueError, ClientError):
                summary = snapshots.read_summary(path)
                if path == snapshots.path_for(path.parent, self.server, summary["database"]):
                    saved[summary["database"]] = snapshots.needs_in(summary)
        return saved

    def _rehearse(self, call: Call) -> Steps[str | None]:
        """Return what kept the statement from being rehearsed, if anything did."""
        if is_pgql(call.text):
            return "only Cypher is preloaded"
        try:
            for strategy in Strategy.MIRROR, Strategy.SLICE, Strategy.REWORD:
                call.began = monotonic()
                with closing(StatementBudget(call, Share(self.shared.memory))) as budget:
                    end: Future[None] = yield from Start(self._rehearse_by(strategy, call, budget), budget)
                    yield Wait(end, 2 * budget.seconds_left)
                end.result(0)
        except (Declined, ClientError, TimeoutError) as error:
            return str(error) if isinstance(error, Declined) else describe(error)
        return None

    def _rehearse_by(self, strategy: Strategy, call: Call, budget: StatementBudget) -> Steps[None]:
        budget.is_patient = True
        context = yield from self.context_of(call, budget)
        context.is_beside = True
        execution = Execution(context)
        try:
            with closing(execution.run([strategy])) as steps:
                yield from until_takeover(steps)
        finally:
            if context.own:
                context.own.close()


def _entries(path: Path | None) -> Iterator[_Entry]:
    script, line, counted = read_text(path) if path else "", 1, 0
    for start, text in split_script(script):
        line, counted = line + script.count("\n", counted, start), start
        yield _Entry(f"{path}:{line}", text)
