"""What follows a `MATCH`: the clauses that its rows go through, and what becomes of them at the end."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass
from enum import Enum, auto

from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.syntax import Clause, Projection


class Ending(Enum):
    SHOWN = auto()
    """Each row counts."""
    TESTED = auto()
    """All that counts is whether there is a row."""
    DEDUPLICATED = auto()
    """The rows go into a `UNION`."""


@dataclass(frozen=True, slots=True)
class Sequel:
    """The rows of a `CALL` subquery end in the sequel of that call."""

    clauses: Sequence[Clause]
    ending: Ending | Sequel

    def needs(self, names: set[str]) -> set[str]:
        """Those of the variables that the clauses read or return."""
        needed: set[str] = set()
        for clause in self.clauses:
            needed |= names & mentioned(clause)
            if isinstance(clause, Projection):
                if not clause.star:
                    break
                if clause.final or clause.distinct or clause.items:
                    # With items beside it, the star may be the key of an aggregation.
                    return names
        return needed

    @property
    def takes_all(self) -> bool:
        """Whether a variable of ours would show through a `*`."""
        return bool(self.needs({""}))
