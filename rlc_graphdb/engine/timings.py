"""The times seen for one statement: for each way of running it, and for each size of the search from its ends.

Threads may lose one another's additions, which only delays a choice.
"""

from __future__ import annotations

import reprlib
from collections import defaultdict, deque
from collections.abc import Hashable
from enum import Enum
from functools import lru_cache
from time import monotonic
from typing import NamedTuple, TypeAlias

from rlc_graphdb.budget import Cache
from rlc_graphdb.engine.calls import Call
from rlc_rewriter.plan import Plan

_MOST_STATEMENTS = 2048
_MOST_SIZES = 64
_REMEMBERED = 5
_LONGEST_INTERVAL = 1024
_LONGEST_SECONDS = 300
_BRIEF = reprlib.Repr()
_BRIEF.maxlist, _BRIEF.maxstring = 16, 200


class Way(Enum):
    DATABASE = "Neo4j alone"
    INDEX = "the index"
    SLICE = "a slice"
    REWORD = "the reworded form"


Size: TypeAlias = int | None
"""The class of the number of steps that Neo4j would take, or None where they were not counted."""


class Time(NamedTuple):
    """Without the one round trip that every way takes. A run that was cut off would have taken `at_least` so long."""

    seconds: float
    at_least: bool = False

    def __str__(self) -> str:
        return f"{'over ' * self.at_least}{max(1, round(1000 * self.seconds)):,} ms"


class Backoff:
    """Says when to try again what has lost: after more and more calls, or after some minutes."""

    def __init__(self) -> None:
        self._interval, self._calls, self._since = 1, 0, monotonic()

    def is_due(self) -> bool:
        """Counts a call."""
        self._calls += 1
        return self._calls >= self._interval or monotonic() > self._since + _LONGEST_SECONDS

    def lost(self, factor: int = 4) -> None:
        self._interval, self._calls, self._since = min(self._interval * factor, _LONGEST_INTERVAL), 0, monotonic()

    def reset(self) -> None:
        self._interval = 1


class Times:
    """The last few times of one way."""

    def __init__(self) -> None:
        self._seen: deque[Time] = deque(maxlen=_REMEMBERED)
        self.estimate: Time | None = None
        """Their mean without the worst, so that one outlier does not decide. A run that never ended is no outlier."""
        self.retry = Backoff()
        self.count = 0

    def __len__(self) -> int:
        return len(self._seen)

    def add(self, time: Time) -> None:
        if time.at_least and self.estimate and time.seconds < self.estimate.seconds:
            return
        self._seen.append(time)
        self.count += 1
        seen = sorted(self._seen.copy())
        if len(seen) > 1 and not seen[-1].at_least:
            seen.pop()
        self.estimate = Time(sum(each.seconds for each in seen) / len(seen), any(each.at_least for each in seen))


class Timings:
    """A time of any size also counts under None."""

    def __init__(self) -> None:
        self._times: defaultdict[tuple[Way, Size], Times] = defaultdict(Times)
        self.counting = Times()
        """What it takes to find the ends by a probe, and count the steps from them."""
        self.overflows: dict[tuple[int, int], Backoff] = {}
        """The rewrites, by site and position, whose last probes or answers were past their bounds."""
        self.sizes: Cache[Hashable, int] = Cache(_MOST_SIZES)
        """What was counted for the parameters of the last few calls, which spares the next such call its probe."""
        self.finished: deque[int] = deque(maxlen=_REMEMBERED)
        """The digests of the last calls that Neo4j alone finished."""
        self.large_in_a_row = 0
        """How many of the last searches were large. After a few, the next is taken to be so too, and not counted."""
        self.streams = False
        """Whether the last rewritten result was still open after its first batch."""
        self.refusals: dict[Way, str] = {}
        """Why a way was last given up."""

    def of(self, way: Way, size: Size) -> Times:
        return self._times[way, size]

    def add(self, way: Way, size: Size, time: Time) -> None:
        self._times[way, None].add(time)
        if size is not None:
            self._times[way, size].add(time)


class TimingsByStatement:
    """Statements share their timings if they differ only in literals, and have parameters of like types and lengths."""

    def __init__(self) -> None:
        self._of = lru_cache(_MOST_STATEMENTS)(lambda *key: Timings())

    def of(self, plan: Plan, call: Call) -> Timings:
        kinds = map(_kind_of, map(call.parameters.__getitem__, plan.parameters))
        return self._of(plan.masked, call.database, call.earlier is None, *kinds)


def digest_of(call: Call) -> int:
    """Tells a call that comes again. Only the start of a long value is read, so it may take two calls for one."""
    return hash((call.text, _BRIEF.repr(list(call.parameters.values()))))


def _kind_of(value: object) -> object:
    return len(value).bit_length() // 3 if isinstance(value, list | tuple) else type(value)
