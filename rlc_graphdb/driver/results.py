"""Makes the driver's own `Result` tell of the user's statement, whatever was sent in its place."""

from __future__ import annotations

import os
from pathlib import Path
from typing import Any, TypeVar

from rlc_graphdb.engine.notifications import relocate
from rlc_graphdb.engine.requests import Call, Decision

_OURS = f"{Path(__file__).parents[1]}{os.sep}"
_Result = TypeVar("_Result")


def passed(result: _Result, reason: str) -> _Result:
    """Mark the result of a statement that was sent as it came."""
    _mark(result, {"route": "database", "reason": reason})
    return result


def silence(result: Any) -> None:
    """Keep the driver from logging the result's notifications, or warning of them."""
    result._handle_warnings = _ignore


def present(result: Any, call: Call, decision: Decision) -> None:
    metadata = result._metadata
    _mark(result, decision.report())
    rewritten = decision.rewritten
    if rewritten is None:
        return
    metadata["query"], metadata["parameters"] = call.text, call.parameters

    # The driver calls this when the summary has come, and builds the user's summary in it.
    def finish() -> None:
        relocate(metadata, rewritten, call.text)
        type(result)._handle_warnings(result)

    result._handle_warnings = finish
    if not result._attached:
        finish()


def _mark(result: Any, report: dict[str, Any]) -> None:
    result._metadata["rlc"] = report
    if result._creation_stack:
        # The driver blames its warnings on the first frame that is not its own.
        result._creation_stack = [frame for frame in result._creation_stack if not frame.filename.startswith(_OURS)]


def _ignore() -> None:
    pass
