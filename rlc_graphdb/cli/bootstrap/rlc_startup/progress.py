"""Records how far the processes of one `rlc run` have come towards a wrapped driver, and warns if none got there.

The record is a temporary file whose size is the furthest stage, so that any number of processes may write it at once.
It is removed once nothing is left to be said.
"""

from __future__ import annotations

import atexit
import os
import sys
from contextlib import suppress

VARIABLE = "_RLC_RUN_RECORD"
"""This variable has the record's path. It is empty where there is no record."""
REPORTER = "_RLC_RUN_REPORTER"
"""Where no other process watches the program, this variable has the id of the program's own first process."""

STARTED, IMPORTED, SETTLED = 1, 2, 3
"""A Python has run our hook; it has imported `neo4j`; a driver has been wrapped, or the user has been told why not."""

_CAUSES = (
    "no Python process ran our start-up hook: the program is not Python, or it starts Python with -I, -E or -S, or "
    "with another PYTHONPATH; put rlc run directly before the Python command, or call rlc_graphdb.install()",
    "no Python process that ran our start-up hook imported neo4j",
    "the program made no driver with neo4j.GraphDatabase.driver or neo4j.AsyncGraphDatabase.driver",
)


def note_start() -> None:
    note(STARTED)
    reporter = os.environ.get(REPORTER)
    if reporter == str(os.getpid()):
        record = os.environ.get(VARIABLE, "")
        # A forked child inherits this handler.
        atexit.register(lambda: report(record) if reporter == str(os.getpid()) else None)


def note(stage: int) -> None:
    record = os.environ.get(VARIABLE, "")
    with suppress(OSError):
        # Once the record has been removed, another user could put a link in its place.
        with open(os.open(record, os.O_RDWR | getattr(os, "O_NOFOLLOW", 0)), "wb") as file:
            file.seek(stage - 1)
            file.write(b".")
        if stage == SETTLED:
            os.remove(record)


def stage_of(record: str) -> int:
    try:
        return min(os.path.getsize(record), SETTLED)
    except OSError:
        return SETTLED


def report(record: str, when: str = "before the program ended") -> None:
    """Warn unless the matter is settled, and remove the record."""
    stage = stage_of(record)
    with suppress(OSError):
        os.remove(record)
    if stage < SETTLED:
        warn(f"no driver was wrapped {when}: {_CAUSES[stage]}")


def warn(message: str) -> None:
    with suppress(OSError, ValueError):
        if sys.stderr:
            print(f"rlc: warning: {message}", file=sys.stderr, flush=True)
