"""What a rewritten statement asks of the index, and the form in which it expects each answer as a parameter.

A probe gives rows of element ids. An answer may leave any of them out: the statement then asks the database. Elsewhere
in an answer, nodes and relationships are their ids. Where it has a `prefix`, that and the id make the element id.

A *set* of nodes is a map from `number // WORD`, as text, to a word in which bit `number % WORD` is set. An answer with
sets has `skip`, the length of the prefix, and `powers`, the value of each bit.

Where a filter on the steps reads earlier variables, each row ends in a list of their values, and the parameter is
`{"cases": [{"given": values, "answer": answer}, ...]}`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping, Sequence
from dataclasses import dataclass, field, replace
from enum import Enum, auto
from typing import Any, Literal, Self

from rlc_native.expression import PathExpression
from rlc_native.matches import Element, Mode

_BOTH_SIDES = (0, False), (1, True)

LARGEST_INTEGER = 2**63 - 1
WORD = 62
FUSE = "fuse"
"""Where an answer has this entry, as 0, an end that it leaves out is a division by zero, and nothing is searched."""
STRICT = "strict"
"""Where an answer has this entry, as 0, an id in it whose node or relationship has gone is a division by zero.

Otherwise the row that has the id is dropped. The entry stands beside `"cases"`, and not in each of them.
"""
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
class TargetCounts(Question):
    """Rows are `[source, the first source of its group]`. The answer is `{"of": {source: [group, size, count]}}`.

    The count is that of the targets which the group's sources have together.
    """


@dataclass(frozen=True, slots=True)
class Amount:
    """A number, plus the values of some of the user's parameters."""

    constant: int
    parameters: tuple[str, ...] = ()
    most: int = LARGEST_INTEGER
    """The greatest value of a parameter that Neo4j takes as it is."""

    def of(self, given: Mapping[str, Any]) -> int | None:
        values = [given[name] for name in self.parameters]
        are_valid = all(type(value) is int and 0 <= value <= self.most for value in values)
        return self.constant + sum(values) if are_valid else None


class Column(Enum):
    SOURCE = auto()
    TARGET = auto()
    LENGTH = auto()
    COUNT = auto()
    ELEMENTS = auto()
    EDGES = auto()


class Ranking(Enum):
    ANY = auto()
    SHORTEST = auto()
    LONGEST = auto()


@dataclass(frozen=True, slots=True, kw_only=True)
class Paths(Question):
    """Rows are `[source]`, or `[source, target]` for two `keys`. `"rows"` is a map by as many of those ids in turn.

    That leads to a table, with a row of `columns` for each path, or for each group of paths that agree in them. With no
    keys the table is for all sources together, and nothing may be left out of it.
    """

    keys: int
    columns: tuple[Column, ...]
    mode: Mode
    exact: bool
    """Whether a shortest walk is sure to be a path under that mode."""
    is_closure: bool
    """Whether that holds at least where its ends differ."""
    ends: Literal["any", "same", "different"]
    reversed: bool
    """Whether a path's edges are listed from its target."""
    longest: tuple[Amount, ...]
    """Bounds on a path's length."""
    shortest: Amount | None
    """Only so many shortest paths for each pair of ends, or with `groups` the paths of so many lengths."""
    groups: bool
    first: Amount | None
    """A table needs only so many paths, by the `ranking`."""
    ranking: Ranking
    is_lazy: bool
    """Whether the statement ends once it has that many from any keys, so that the later ones may be left out."""
    most_copies: Amount | None
    """A greater count may be given as this."""
    longest_only: bool
    """Whether a group needs only its greatest length."""
    element: Element | None
    """A row lists those of these that lie on any of its paths."""
    fails_on_loops: bool
    """Whether Neo4j may fail on a pair of one node twice, so that the statement is then left to it."""
    rebuilds_paths: bool = False
    """Whether Neo4j makes a path value of each row's edges, in a time that grows with the square of their number."""
    is_multiplied: bool = False
    """Whether the statement may add a row's count up more than once, or multiply it by another table's."""
    targets: Sequence[int] | None = None
    """If given, the nodes that have passed the lookup's `end_test`."""
    parameters: Mapping[str, Any] = field(default_factory=dict, repr=False)
    must_save: bool = False
    """Whether a large table is to be refused where Neo4j would list the paths about as fast as it reads it."""

    @property
    def sides(self) -> tuple[tuple[int, bool], ...]:
        return _BOTH_SIDES[: max(1, self.keys)]

    @property
    def needs_edge_ids(self) -> bool:
        return True
