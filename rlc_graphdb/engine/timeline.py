"""Notes what happens during one call, for its metrics and its span."""

from __future__ import annotations

from collections.abc import Sequence
from time import monotonic
from typing import Literal, TypeAlias

from rlc_rewriter.plan import Route

Phase: TypeAlias = Literal["plan", "neo4j", "mirror", "probe", "search", "run", "confirm"]
Mark: TypeAlias = tuple[Phase, float]


class Timeline:
    """Each phase lasts until the next begins, so the phases add up to the caller's time."""

    __slots__ = ("attempt", "has_failed", "is_raced", "marks", "runs")

    def __init__(self, arrived: float | None = None) -> None:
        self.marks: list[Mark] = [("plan", monotonic() if arrived is None else arrived)]
        self.runs = 0
        """The engine has sent the statement this many times, as it came or rewritten."""
        self.attempt: tuple[Route, str, str] | None = None
        """This has the route, the reason and the graph of the rewritten statement that was sent last."""
        self.is_raced = False
        """Whether our work has begun beside Neo4j's run."""
        self.has_failed = False
        """Whether our work has met an error."""

    def enter(self, phase: Phase) -> None:
        self.marks.append((phase, monotonic()))

    def note_attempt(self, route: Route, reason: str, graph: str) -> None:
        """A rewritten statement is about to be sent, and may yet be dropped."""
        self.attempt, self.runs = (route, reason, graph), self.runs + 1
        self.enter("run")


def seconds_by_phase(marks: Sequence[Mark], ended: float) -> dict[Phase, float]:
    seconds: dict[Phase, float] = {}
    for phase, began in reversed(marks):
        seconds[phase], ended = seconds.get(phase, 0.0) + (ended - began), began
    return seconds
