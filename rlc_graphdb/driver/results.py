"""Makes the driver's own `Result` tell of the user's statement, whatever was sent in its place."""

from __future__ import annotations

import os
import weakref
from pathlib import Path
from time import monotonic
from typing import Any, TypeVar

from rlc_graphdb.engine.notifications import relocate
from rlc_graphdb.engine.requests import Call, Decision
from rlc_graphdb.sync.errors import is_exhausted
from rlc_graphdb.sync.source import server_seconds

_OURS = f"{Path(__file__).parents[1]}{os.sep}"
_Result = TypeVar("_Result")


def passed(result: _Result, reason: str) -> _Result:
    """Mark the result of a statement that was sent as it came."""
    _mark(result, {"route": "database", "reason": reason})
    return result


def silence(result: Any) -> None:
    """Keep the driver from logging the result's notifications, or warning of them."""
    result._handle_warnings = _ignore


def present(result: Any, call: Call, decision: Decision, began: float) -> None:
    metadata, on_error = result._metadata, result._on_error
    _mark(result, decision.report())
    rewritten = decision.rewritten
    if rewritten is not None:
        metadata["query"], metadata["parameters"] = call.text, call.parameters
    elif decision.note_time is None:
        return
    # A cycle would keep a result's rows until Python's next collection.
    held = weakref.ref(result)

    # The driver calls this when the summary has come, and builds the user's summary in it.
    def finish() -> None:
        if decision.note_time:
            decision.note_time(server_seconds(metadata), False)
        if rewritten:
            relocate(metadata, rewritten, call.text)
        if (result := held()) is not None:
            type(result)._handle_warnings(result)

    def fail(error: BaseException) -> Any:
        note_failure(decision, began, error)
        return on_error(error)

    result._handle_warnings, result._on_error = finish, fail
    if not result._attached:
        finish()


def note_failure(decision: Decision, began: float, error: BaseException) -> None:
    """A statement that runs out of time or memory, or that its user gives up, is the best evidence of all."""
    if decision.note_time and (is_exhausted(error) or not isinstance(error, Exception)):
        decision.note_time(monotonic() - began, True)


def _mark(result: Any, report: dict[str, Any]) -> None:
    result._metadata["rlc"] = report
    if result._creation_stack:
        # The driver blames its warnings on the first frame that is not its own.
        result._creation_stack = [frame for frame in result._creation_stack if not frame.filename.startswith(_OURS)]


def _ignore() -> None:
    pass
