"""What a rewritten statement asks of the index, and the form in which it expects each answer as a parameter.

A probe gives rows of element ids. An answer may leave any of them out: the statement then asks the database. Elsewhere
in an answer, nodes and relationships are numbers, and `prefix` followed by the number is the element id.

A *set* of nodes is a map from `number // WORD`, as text, to a word in which bit `number % WORD` is set. An answer with
sets has `skip`, the length of the prefix, and `powers`, the value of each bit.

Where a filter on the steps reads earlier variables, each row ends in a list of their values, and the parameter is
`{"cases": [{"given": values, "answer": answer}, ...]}`.
"""

from __future__ import annotations

from collections.abc import Callable
from dataclasses import dataclass, field, replace
from typing import Self

from rlc_native.expression import PathExpression

_BOTH_SIDES = (0, False), (1, True)

WORD = 62
FUSE = "fuse"
"""Where an answer has this entry, as 0, an end that it leaves out is a division by zero, and nothing is searched."""
TRUNCATED = "cut"
"""Is true in an answer that lists only some of the ends. The statement does not read it."""


@dataclass(frozen=True, slots=True)
class Question:
    expression: PathExpression
    most_ends: int | None = field(default=None, kw_only=True)
    """An answer that lists ends may stop at this many for each source."""

    @property
    def sides(self) -> tuple[tuple[int, bool], ...]:
        """For each end that the rows give: its column, and whether the expression leads backward from it."""
        return ((0, False),)

    @property
    def needs_edge_ids(self) -> bool:
        """Whether the answer names relationships, or must tell one from another."""
        return not getattr(self, "exact", True)

    def mapped(self, change: Callable[[PathExpression], PathExpression]) -> Self:
        return replace(self, expression=change(self.expression))


@dataclass(frozen=True, slots=True)
class Pair(Question):
    """Rows are `[source, target]`. The answer is `{source: {target: bool}}`."""

    exact: bool
    """Whether a walk will do. Otherwise it takes a trail."""

    @property
    def sides(self) -> tuple[tuple[int, bool], ...]:
        return _BOTH_SIDES


@dataclass(frozen=True, slots=True)
class TargetSet(Question):
    """Rows are `[source]`. The answer is `{"of": {source: position}, "sets": [set of targets, ...]}`."""


@dataclass(frozen=True, slots=True)
class TargetList(Question):
    """Rows are `[source]`. The answer is `{"of": {source: position}, "lists": [[target, ...], ...]}`.

    Beside each list, `"doubts"` has the targets of a walk for which no trail was found or ruled out.
    """

    exact: bool
    one_will_do: bool = False


@dataclass(frozen=True, slots=True)
class TargetUnion(Question):
    """Rows are `[source]`. The answer is `{"starts": {source: true}, "count": int, "targets": [target, ...]}`.

    It holds for just those sources together. If `counted`, the number of the targets stands in their place.
    """

    counted: bool


@dataclass(frozen=True, slots=True)
class ShortestPaths(Question):
    """Rows are `[source]`, or `[source, target]` if `paired`. The answer has `"paths"`, a map by those ids in turn.

    That leads to a `[target, [relationship, ...]]` for each shortest path, or with `lengths` a `[target, length]`.
    Relationships have their own `"link_prefix"`, and are listed from the target if `reversed`.
    """

    walks: bool
    """Whether a path may repeat a relationship."""
    paired: bool
    every: bool
    lengths: bool
    reversed: bool
    fails_on_loops: bool
    """Whether Neo4j may fail on a pair of one node twice, so that the statement is then left to it."""

    @property
    def sides(self) -> tuple[tuple[int, bool], ...]:
        return _BOTH_SIDES[: 1 + self.paired]

    @property
    def needs_edge_ids(self) -> bool:
        return True


@dataclass(frozen=True, slots=True)
class Cut:
    """A place inside a pattern, with what leads to it from the left end and from it to the right end."""

    before: PathExpression
    after: PathExpression


@dataclass(frozen=True, slots=True)
class Corridor(Question):
    """Rows are the ends that are known: `[left]`, `[right]` or both. `"open"` is a map by those ids in turn.

    That leads to whether a walk exists. `"sets"` has, for each cut, all nodes at which one of those walks can pass it.
    """

    has_left: bool
    has_right: bool
    cuts: tuple[Cut, ...]
    fails_on_loops: bool

    @property
    def sides(self) -> tuple[tuple[int, bool], ...]:
        return _BOTH_SIDES if self.has_left and self.has_right else ((0, self.has_right),)

    def mapped(self, change: Callable[[PathExpression], PathExpression]) -> Self:
        cuts = tuple(Cut(change(cut.before), change(cut.after)) for cut in self.cuts)
        return replace(self, expression=change(self.expression), cuts=cuts)
