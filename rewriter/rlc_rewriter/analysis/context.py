"""Says where a repeated pattern stands: what precedes it, and what becomes of its rows."""

from __future__ import annotations

from collections.abc import Sequence
from dataclasses import dataclass, replace
from enum import Enum, auto

from rlc_rewriter.analysis.upstream import Upstream
from rlc_rewriter.cypher.syntax import Clause, Expression, Match, SubqueryCall
from rlc_rewriter.splice import Edit


class Ending(Enum):
    RETURNED = auto()
    """The rows are the statement's whole result."""
    SHOWN = auto()
    """Each row counts."""
    TESTED = auto()
    """All that counts is whether there is a row."""
    DEDUPLICATED = auto()
    """The rows go into a `UNION`, or a list that is only searched."""


@dataclass(frozen=True, slots=True)
class Downstream:
    """These are the clauses that rows go through. The rows of a `CALL` subquery end in the downstream of that call."""

    clauses: Sequence[Clause]
    ending: Ending | Downstream
    call: SubqueryCall | None = None
    """The call that the clauses follow, if that is where the rows come from."""


@dataclass(frozen=True, slots=True)
class MatchContext:
    """This is a `MATCH` with a repeated pattern. A pattern predicate or comprehension gets one made for it."""

    match: Match
    upstream: Upstream
    downstream: Downstream
    test: Expression | None = None
    """The `EXISTS` or pattern predicate that consists of this `MATCH` alone."""
    aliases: tuple[Edit, ...] = ()
    """Edits that keep the name of a column with no alias, and that make a comprehension a test or a subquery."""
    barriers: tuple[Edit, ...] = ()
    """Edits that let only the rows that a probe has seen come to the pattern."""
    counter: Edit | None = None
    """Where the rows are only counted, by `COUNT {}` or `size()`, this edit adds up a unit for each instead."""
    merged: MatchContext | None = None
    """The same as one `MATCH` with those just before it, which only find its nodes."""
    drops_nulls: bool = False
    """Whether the `MATCH` stands for an expression, and gives no row where that would be null."""

    def inside(self, aliases: tuple[Edit, ...] = (), barriers: tuple[Edit, ...] = ()) -> MatchContext:
        """Add the edits that the clause around the pattern needs."""
        merged = self.merged and self.merged.inside(aliases, barriers)
        return replace(self, aliases=aliases + self.aliases, barriers=barriers + self.barriers, merged=merged)
