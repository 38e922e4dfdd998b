"""Groups statements by shape, which is their fingerprint. Memory is bounded, however many there are."""

from __future__ import annotations

from dataclasses import dataclass
from typing import NamedTuple

from rlc_graphdb.engine.plans import why_not_planned
from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.fingerprint import fingerprint, spelling
from rlc_rewriter.pgql.scan import is_pgql

# For statements with a repeated pattern, and as much again for the others.
_MOST_SHAPES = 5000
_MOST_CHARACTERS = 20_000_000
_MOST_SPELLED = 2_000_000


class Found(NamedTuple):
    text: str
    file: str
    line: int
    milliseconds: int | None = None
    """From a log."""
    parameters: object = None
    """As the log has them."""
    calls: int = 1
    """0 where a log tells that it has started. One that hangs has no other entry."""
    is_template: bool = False
    """Whether the program puts parts into it, for which it has stand-ins."""


@dataclass(slots=True)
class Shape:
    example: Found
    """The slowest."""
    calls: int = 0
    milliseconds: int = 0


class Workload:
    def __init__(self) -> None:
        self.shapes: dict[str, Shape] = {}
        self.ungrouped = 0
        """The statements whose shapes there was no room for."""
        self._room = {has_paths: [_MOST_SHAPES, _MOST_CHARACTERS] for has_paths in (False, True)}
        self._fingerprints: dict[tuple[str, ...], str] = {}
        self._spelled = 0

    def add(self, found: Found) -> None:
        key = self._fingerprint_of(found.text[: MAX_LENGTH + 1].rstrip("; \t\r\n"))
        if (shape := self.shapes.get(key)) is None:
            room = self._room[not why_not_planned(found.text) or is_pgql(found.text)]
            size = len(found.text) + len(str(found.parameters))
            if not room[0] or room[1] < size:
                self.ungrouped += found.calls
                return
            room[:] = room[0] - 1, room[1] - size
            shape = self.shapes[key] = Shape(found)
        shape.calls += found.calls
        if found.milliseconds:
            shape.milliseconds += found.milliseconds
            if found.milliseconds > (shape.example.milliseconds or 0):
                shape.example = found

    def _fingerprint_of(self, text: str) -> str:
        """A log repeats few spellings, so their fingerprints are remembered."""
        if (known := self._fingerprints.get(spelled := spelling(text))) is None:
            self._spelled += len(text)
            if self._spelled > _MOST_SPELLED:
                self._fingerprints, self._spelled = {}, len(text)
            known = self._fingerprints[spelled] = fingerprint(text)
        return known
