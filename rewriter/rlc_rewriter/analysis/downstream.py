"""What follows a `MATCH`: the clauses that its rows go through, and what becomes of them at the end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto

from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import merges_rows
from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.syntax import Clause, Projection


class Ending(Enum):
    SHOWN = auto()
    """Each row counts."""
    TESTED = auto()
    """All that counts is whether there is a row."""
    DEDUPLICATED = auto()
    """The rows go into a `UNION`, or a list that is only searched."""


@dataclass(frozen=True, slots=True)
class Downstream:
    """The rows of a `CALL` subquery end in the downstream of that call."""

    clauses: Sequence[Clause]
    ending: Ending | Downstream

    def needs(self, names: set[str]) -> set[str]:
        """Those of the variables that the clauses read or return."""
        return names if self.takes_all else names & set().union(*map(mentioned, self.in_sight()))

    def in_sight(self) -> Iterator[Clause]:
        """The clauses that can see the variables of the `MATCH` under their own names."""
        for clause in self.clauses:
            yield clause
            if isinstance(clause, Projection) and not clause.star:
                return

    @property
    def takes_all(self) -> bool:
        """Whether a variable of ours would show through a `*`."""
        stars = (clause for clause in self.in_sight() if isinstance(clause, Projection) and clause.star)
        # An unknown function beside it may be an aggregate, whose key the star then is.
        return any(star.final or merges_rows(star) or any(map(effect_of, star.items)) for star in stars)
