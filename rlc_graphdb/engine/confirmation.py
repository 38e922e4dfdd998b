"""Tells a wrong result from one that differs only because the database was written to between two runs.

A round runs the statement once by us and once by Neo4j alone. Equal results end the check, whatever was committed.
Neo4j has no snapshots, so a difference must be confirmed by further rounds, in one of two ways.

- Nothing was committed during a round in which the results differed.
- The same part of the results, such as one row, has differed in the same direction in round after round.

The second is a sign test. A writer that keeps toggling one relationship can make every round differ, and in any fixed
order of the runs it can make each side agree with itself. So a coin picks who goes first, and a pause of random length
keeps the rounds out of step with the writer's clock. A difference that a writer causes then favours either side
equally, and so lasts through n rounds with a chance of 2^-n.

A run that a write overtakes has no result. Such runs are not a fair sample: a toggled relationship that we have seen
is deleted before our statement reads it, and only the runs that did not see it are left. So each such round takes
back one of the rounds that differed.

A difference is confirmed after over 20 such rounds, which writes bring about in fewer than one check in a million.
"""

from __future__ import annotations

from random import Random
from time import monotonic
from typing import Protocol

import numpy as np

from rlc_graphdb.engine.requests import Steps, Wait
from rlc_graphdb.server.rows import Digest

# With this lead, a writer is mistaken for a defect in less than one check in a million.
_LEAD = 20
_LEAST_LEAD = -8
_MOST_ROUNDS = 100


class Skipped(Exception):
    """The check has no verdict. The message says why, and holds nothing of the user's."""


class Overtaken(Exception):
    """Something that a run had found was deleted before that run had ended."""


class Sides(Protocol):
    """Each method reads the database anew."""

    def ours(self) -> Steps[Digest]: ...

    def theirs(self) -> Steps[Digest]: ...

    def last_commit(self) -> Steps[str]:
        """Return the bookmark of the last commit, once every read is sure to see the whole of that commit."""


def results_differ(sides: Sides, chance: Random) -> Steps[bool]:
    """Return whether a difference is confirmed. It is not if the results are equal, or no part of it lasts."""
    lasting, lead, needed, seconds = None, 0, _LEAD, 0.0
    for _ in range(_MOST_ROUNDS):
        yield Wait(None, chance.uniform(0, seconds))
        began, is_first = monotonic(), lasting is None
        try:
            before = None if is_first else (yield from sides.last_commit())
            ours, theirs = yield from _run_both(sides, is_first or chance.random() < 0.5)
        except Overtaken:
            if (lead := lead - 1) <= _LEAST_LEAD:
                break
            continue
        finally:
            seconds = monotonic() - began
        if ours == theirs:
            return False
        if before and before == (yield from sides.last_commit()):
            return True
        if lasting is None:
            lasting = ours.differences(theirs)
            # Each part has its own chance of lasting.
            lead, needed = 0, _LEAD + len(lasting).bit_length()
        else:
            lasting, lead = np.intersect1d(lasting, ours.differences(theirs)), lead + 1
        if not len(lasting) or lead >= needed:
            return bool(len(lasting))
    raise Skipped("writes kept deleting what it was reading")


def _run_both(sides: Sides, we_go_first: bool) -> Steps[tuple[Digest, Digest]]:
    if we_go_first:
        return (yield from sides.ours()), (yield from sides.theirs())
    theirs = yield from sides.theirs()
    return (yield from sides.ours()), theirs
