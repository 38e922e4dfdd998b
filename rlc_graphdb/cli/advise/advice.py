"""Gathers what is known of each shape: whether it can be served, how Neo4j plans it, and what was measured."""

from __future__ import annotations

from dataclasses import dataclass, field
from typing import NamedTuple

from rlc_graphdb.cli.advise.obfuscation import filled, hides_structure
from rlc_graphdb.cli.advise.shapes import Shape
from rlc_graphdb.cli.advise.sources import HAS_HOLES
from rlc_graphdb.cli.advise.verdicts import Served, Verdict
from rlc_graphdb.engine.plans import Options
from rlc_rewriter.fingerprint import fingerprint_id

# A smaller difference may be noise, and is within what the wrapper may itself cost.
_LEAST_RATIO, _LEAST_SECONDS = 1.25, 0.003


class Planned(NamedTuple):
    """This is what the engine makes of Neo4j's plan for a statement."""

    options: Options | None
    """It is None where Neo4j refuses the statement or its rewrite."""
    note: str = ""
    """This then says which."""
    rows: float = 0
    """Neo4j expects so many rows at the widest point of its plan."""


class Timing(NamedTuple):
    """A timing has the median seconds of a statement with one set of parameters."""

    note: str
    theirs: float | None = None
    ours: float | None = None
    is_theirs_cut_off: bool = False
    is_served: bool = False
    differs: bool = False

    @property
    def saved(self) -> float:
        """Return the seconds that a route of ours has saved, or zero if they are too few to tell."""
        if not self.is_served or self.ours is None or self.theirs is None:
            return 0
        return self.theirs - self.ours if self.theirs > _LEAST_RATIO * self.ours + _LEAST_SECONDS else 0


@dataclass
class Advice:
    shape: Shape
    verdict: Verdict
    planned: Planned | None = None
    timings: list[Timing] = field(default_factory=list)
    obstacle: str = ""
    """This says why it was not measured, though that was asked for."""

    @property
    def can_be_served(self) -> bool:
        return self.verdict.served in (Served.YES, Served.SOMETIMES)

    @property
    def fingerprint(self) -> str | None:
        """It is None where a part that counts for it is unknown."""
        example = self.shape.example
        if example.doubt == HAS_HOLES or (self.shape.is_obfuscated and hides_structure(example.text)):
            return None
        # A string is a literal wherever it stands, and a number is not.
        return fingerprint_id(filled(example.text, "''"))
