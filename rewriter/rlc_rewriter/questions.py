"""The three questions that a rewritten statement asks of the index, and the form of each answer.

`Reach` asks which ends are linked. `Fold` asks for values over groups of paths. `Enumerate` asks for paths one by one.
The statement gets each answer as a parameter.

A probe gives rows of element ids. An answer may leave any of them out: the statement then asks the database. Elsewhere
in an answer, nodes and relationships are their ids. Where it has a `prefix`, that and the id make the element id.

A *set* of nodes is a map from `number // WORD`, as text, to a word in which bit `number % WORD` is set. An answer with
sets has `skip`, the length of the prefix, and `powers`, the value of each bit.

Where a filter on the steps reads earlier variables, each row ends in a list of their values, and the parameter is
`{"cases": [{"given": values, "answer": answer}, ...]}`.
"""

from __future__ import annotations

from collections.abc import Callable, Mapping
from dataclasses import dataclass, field, fields, replace
from enum import Enum, auto
from typing import Any, Literal, Self

from rlc_native.expression import PathExpression
from rlc_native.matches import Element, Mode
from rlc_rewriter.computation import Computation, Statistic, StepValue

_BOTH_SIDES = (0, False), (1, True)
_MOST_GUESSED_PAIRS = 1000

LARGEST_INTEGER = 2**63 - 1
WORD = 62
MOST_SEARCHES = 16
"""At most this many ends are guessed where each takes a search, since the statement may never come to some of them."""
GUARD = "guard"
"""Where an answer has this entry, as 0, an end that it leaves out is a division by zero, and nothing is searched."""
STRICT = "strict"
"""Where an answer has this entry, as 0, an id in it whose node or relationship has gone is a division by zero.

Otherwise the row that has the id is dropped. The entry stands beside `"cases"`, and not in each of them.
"""
TRUNCATED = "cut"
"""This entry is true in an answer that lists only some of the ends. The statement does not read it."""


@dataclass(frozen=True, slots=True)
class Question:
    """A question is about the paths that match `expression`. Its properties tell the engine how to treat it."""

    expression: PathExpression

    @property
    def sides(self) -> tuple[tuple[int, bool], ...]:
        """For each end that the rows give, this has its column and whether the expression leads backward from it."""
        return _BOTH_SIDES[:1]

    @property
    def repetition(self) -> Mode:
        """The executor follows paths of this mode, which says what they may repeat."""
        raise NotImplementedError

    @property
    def needs_edge_ids(self) -> bool:
        """Whether the answer names relationships, or must tell one from another."""
        return True

    @property
    def step_values(self) -> tuple[StepValue, ...]:
        """Neo4j must evaluate these for each relationship or node, which takes a slice."""
        return ()

    @property
    def compared_values(self) -> tuple[StepValue, ...]:
        """Those of them that may be of any type that has an order, and not only numbers."""
        return ()

    @property
    def most_guesses(self) -> int:
        """At most this many rows may be guessed in the place of the probe's."""
        return MOST_SEARCHES

    @property
    def is_pair_test(self) -> bool:
        """Whether the answer is a yes or a no for each row, and so names no node but the rows' own."""
        return False

    @property
    def is_union_count(self) -> bool:
        """Whether the answer is one number for all rows together."""
        return False

    @property
    def may_stall(self) -> bool:
        """Whether Neo4j's first rows may come at once and its last never, as it lists paths to drop repeated ends."""
        return True

    def mapped(self, change: Callable[[PathExpression], PathExpression]) -> Self:
        return replace(self, expression=change(self.expression))

    def truncated(self, most: int) -> Question:
        """Return a question whose answer may stop at `most` results for each source, and then says so."""
        raise NotImplementedError


class Grouping(Enum):
    """A grouping says how the linked pairs of a source and a target are arranged in the answer to a `Reach`."""

    PAIRS = auto()
    """Rows are `[source, target]`. The answer is `{source: {target: bool}}`."""
    SETS = auto()
    """Rows are `[source]`. The answer is `{"of": {source: position}, "sets": [set of targets, ...]}`."""
    LISTS = auto()
    """Rows are `[source]`. The answer is `{"of": {source: position}, "lists": [[target, ...], ...]}`.

    Beside each list, `"doubts"` has the targets of a walk for which no trail was found or ruled out.
    """
    UNION = auto()
    """Rows are `[source]`. The answer is `{"starts": {source: true}, "count": int, "targets": [target, ...]}`.

    It holds for just those sources together.
    """
    UNION_COUNT = auto()
    """The answer is that of `UNION`, with the number of the targets in their place."""
    GROUP_COUNTS = auto()
    """Rows are `[source, the first source of its group]`. The answer is `{"of": {source: [group, size, count]}}`.

    The count is that of the targets which the group's sources have together.
    """


@dataclass(frozen=True, slots=True)
class Reach(Question):
    """Asks which targets the sources reach, however many paths lead there."""

    grouping: Grouping
    exact: bool = True
    """Whether a walk will do. Otherwise it takes a trail, which only `PAIRS` and `LISTS` can ask for."""
    one_will_do: bool = False
    """Whether each of the `LISTS` needs only one of its targets."""
    most_ends: int | None = None
    """An answer that lists targets may stop at this many."""

    @property
    def sides(self) -> tuple[tuple[int, bool], ...]:
        return _BOTH_SIDES[: 1 + self.is_pair_test]

    @property
    def repetition(self) -> Mode:
        return Mode.WALK if self.exact else Mode.TRAIL

    @property
    def needs_edge_ids(self) -> bool:
        return not self.exact

    @property
    def most_guesses(self) -> int:
        if self.grouping in (Grouping.UNION, Grouping.UNION_COUNT):
            return 1
        return _MOST_GUESSED_PAIRS if self.is_pair_test else MOST_SEARCHES

    @property
    def is_pair_test(self) -> bool:
        return self.grouping is Grouping.PAIRS

    @property
    def is_union_count(self) -> bool:
        return self.grouping is Grouping.UNION_COUNT

    def truncated(self, most: int) -> Question:
        return replace(self, most_ends=most)


@dataclass(frozen=True, slots=True)
class Amount:
    """An amount is a number plus the values of some of the user's parameters."""

    constant: int
    parameters: tuple[str, ...] = ()
    most: int = LARGEST_INTEGER
    """Neo4j takes a parameter as it is up to this value."""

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
    VALUES = auto()
    """This is a list with an entry for each of the computation's `columns`."""


class Ranking(Enum):
    ANY = auto()
    SHORTEST = auto()
    LONGEST = auto()
    LEAST = auto()
    """This and the next rank by the computation's first value, and then by the length."""
    GREATEST = auto()


@dataclass(frozen=True, slots=True, kw_only=True)
class TableQuestion(Question):
    """`Fold` and `Enumerate` are both answered by tables of paths.

    Rows are `[source]`, or `[source, target]` for two `keys`. `"rows"` is a map by as many of those ids in turn.
    That leads to a table, with a row of `columns` for each path, or for each group of paths that agree in them. With no
    keys the table is for all sources together, and nothing may be left out of it.
    """

    keys: int
    columns: tuple[Column, ...]
    mode: Mode = Mode.TRAIL
    exact: bool = False
    """Whether a shortest walk is sure to be a path under that mode."""
    ends: Literal["any", "same", "different"] = "any"
    reversed: bool = False
    """Whether a path's edges, or its elements, are listed from its target."""
    longest: tuple[Amount, ...] = ()
    """No path is longer than any of these."""
    most_copies: Amount | None = None
    """A greater count may be given as this."""
    fails_on_loops: bool = False
    """Whether Neo4j may fail on a pair of one node twice, so that the statement is then left to it."""
    is_multiplied: bool = False
    """Whether the statement may add a row's count up more than once, or multiply it by another table's."""
    computation: Computation = field(default_factory=Computation)
    is_closure: bool = False
    """Whether values are computed along one repeated step, which need not be taken more than once."""

    @property
    def step_values(self) -> tuple[StepValue, ...]:
        return tuple(dict.fromkeys([*(each.step for each in self.computation.values), *self.compared_values]))

    @property
    def compared_values(self) -> tuple[StepValue, ...]:
        return self.computation.compared

    @property
    def sides(self) -> tuple[tuple[int, bool], ...]:
        return _BOTH_SIDES[: max(1, self.keys)]

    @property
    def repetition(self) -> Mode:
        return self.mode

    @property
    def most_guesses(self) -> int:
        return 0 if self.fails_on_loops else MOST_SEARCHES


@dataclass(frozen=True, slots=True, kw_only=True)
class Fold(TableQuestion):
    """Asks for the lengths, the number, the values or the elements of all paths in each group, without listing them."""

    longest_only: bool = False
    """Whether a group needs only its greatest length."""
    element: Element | None = None
    """If this is given, a row lists the elements of this kind that lie on any of its paths."""
    picked_by: tuple[StepValue, Statistic] | None = None
    """If this is given, only that first or last edge of each group is needed which has the least or greatest value."""
    shortest_only: bool = False
    """Whether a group needs only its least length, where values have limits."""

    @property
    def compared_values(self) -> tuple[StepValue, ...]:
        return *self.computation.compared, *(self.picked_by or ())[:1]

    @property
    def may_stall(self) -> bool:
        return self.element is not None

    def truncated(self, most: int) -> Question:
        """A few paths are found sooner one by one than all are counted. Elements and values are never left out."""
        shared = {each.name: getattr(self, each.name) for each in fields(TableQuestion)}
        return self if self.element or self.computation.values else Enumerate(**shared).truncated(most)


@dataclass(frozen=True, slots=True, kw_only=True)
class Enumerate(TableQuestion):
    """Asks for paths one by one: all of them, the shortest for each pair of ends, or the first by a ranking."""

    shortest: Amount | None = None
    """Each pair of ends needs only so many shortest paths, or with `groups` the paths of so many lengths."""
    groups: bool = False
    first: Amount | None = None
    """A table needs only so many paths, by the `ranking`."""
    ranking: Ranking = Ranking.ANY
    best_only: bool = False
    """Whether each pair of ends needs only its first path, where the `ranking` is by a value."""
    with_ties: bool = False
    """Whether all paths are needed whose value equals that of the last."""
    is_lazy: bool = False
    """Whether the statement ends once it has that many from any keys, so that the later ones may be left out."""
    is_truncated: bool = False
    """Whether `first` is only a guess at what the statement needs, so that an answer must tell if it stopped there."""
    rebuilds_paths: bool = False
    """Whether Neo4j makes a path value of each row's edges, in a time that grows with the square of their number."""

    @property
    def may_stall(self) -> bool:
        return False

    def truncated(self, most: int) -> Question:
        return self if self.first or self.best_only else replace(self, first=Amount(most), is_truncated=True)
