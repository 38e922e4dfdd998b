"""What follows a `MATCH`: the clauses that its rows go through, and what becomes of them at the end."""

from __future__ import annotations

from collections.abc import Iterator, Sequence
from dataclasses import dataclass
from enum import Enum, auto
from typing import NamedTuple

from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import merges_rows
from rlc_rewriter.analysis.scopes import column_of, mentioned
from rlc_rewriter.cypher.syntax import Clause, Node, Projection, Variable


class Ending(Enum):
    SHOWN = auto()
    """Each row counts."""
    TESTED = auto()
    """All that counts is whether there is a row."""
    DEDUPLICATED = auto()
    """The rows go into a `UNION`, or a list that is only searched."""


class Sight(NamedTuple):
    """The clauses that can see a variable, and the items by which they only pass it on."""

    clauses: Sequence[Clause]
    passes: list[Node]
    escapes: bool
    """Whether a `*` returns it, or groups by it."""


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
        return any(isinstance(clause, Projection) and clause.star and _shows(clause) for clause in self.in_sight())

    def sight_of(self, name: str) -> Sight:
        passes: list[Node] = []
        for position, clause in enumerate(self.clauses, 1):
            if isinstance(clause, Projection):
                own = [item for item in clause.items if column_of(item) == name]
                bare = [each for each in own if isinstance(each.expression, Variable) and each.expression.name == name]
                if _shows(clause) or own != bare or not (bare or clause.star):
                    return Sight(self.clauses[:position], passes, clause.star and _shows(clause))
                passes += [part for item in bare for part in (item.expression, item.alias) if part]
        return Sight(self.clauses, passes, False)

    def after(self, clause: Clause) -> Downstream:
        return Downstream(self.clauses[self.clauses.index(clause) + 1 :], self.ending)


def _shows(projection: Projection) -> bool:
    """Whether it returns what it is given, or groups by it. A function that we do not know may aggregate."""
    return projection.final or merges_rows(projection) or any(map(effect_of, projection.items))
