"""A small automaton for a path expression. Each state costs a copy of the graph's vertices, so few states matter."""

from __future__ import annotations

from collections import defaultdict
from collections.abc import Iterable, Iterator
from dataclasses import dataclass
from functools import lru_cache
from typing import NamedTuple

from rlc_native.budget import current
from rlc_native.expression import NodeTest, PathExpression, Step
from rlc_native.positions import ExpressionTooLarge, Positions, members

MAX_TRANSITIONS = 65_536
# Making the automaton deterministic, and then minimal, are each given up after this many operations.
_EFFORT = 300_000


class Transition(NamedTuple):
    source: int
    atom: Step | NodeTest
    target: int


@dataclass(frozen=True, slots=True)
class Automaton:
    """Starts in state 0, and need not be deterministic.

    `accepting` speaks only of runs with at least one transition; `accepts_empty` alone decides the run with none.
    That lets `(a/b)+` share the two states of `(a/b)*`.
    """

    state_count: int
    transitions: tuple[Transition, ...]
    accepting: frozenset[int]
    accepts_empty: bool


class _Table(NamedTuple):
    """`rows[state]` maps each next state to the bit set of letters that lead there."""

    rows: list[dict[int, int]]
    accepting: frozenset[int]


@lru_cache(128)
def build_automaton(expression: PathExpression) -> Automaton:
    """The minimal deterministic automaton where that is cheap to find and no larger than the position automaton."""
    positions = Positions(expression)
    alphabet, letters = _letters_of(positions)
    tables = []
    if deterministic := _determinize(positions, letters):
        tables.append(deterministic)
    if sum(follow.bit_count() for follow in positions.follow) <= MAX_TRANSITIONS:
        rows = [{position: letters[position] for position in members(follow)} for follow in positions.follow]
        tables.append(_Table(rows, frozenset(members(positions.last))))
    if not tables:
        raise ExpressionTooLarge(f"The expression's automaton has more than {MAX_TRANSITIONS:,} transitions")
    # Nothing leads back to the start yet, so it may count as accepting or not, whichever merges better.
    candidates = [
        _merge_states(_Table(rows, accepting | start)) for rows, accepting in tables for start in ({0}, set())
    ]
    best = min(candidates, key=lambda table: (len(table.rows), len(table.accepting)))
    return _automaton_of(best, alphabet, positions)


@lru_cache(128)
def deterministic_automaton(expression: PathExpression) -> Automaton:
    """Has one run for each walk. Its `accepting` also speaks of the start state before any transition."""
    positions = Positions(expression)
    alphabet, letters = _letters_of(positions)
    if (table := _determinize(positions, letters)) is None:
        raise ExpressionTooLarge("The expression can match a walk in too many ways for its walks to be told apart")
    start = {0} if positions.accepts_empty else set()
    return _automaton_of(_merge_states(_Table(table.rows, table.accepting | start)), alphabet, positions)


def _letters_of(positions: Positions) -> tuple[_Alphabet, dict[int, int]]:
    alphabet = _Alphabet(positions.atoms.values())
    return alphabet, {position: alphabet.letters[atom] for position, atom in positions.atoms.items()}


def _automaton_of(table: _Table, alphabet: _Alphabet, positions: Positions) -> Automaton:
    transitions = tuple(
        Transition(source, atom, target)
        for source, row in enumerate(table.rows)
        for target, bits in row.items()
        for atom in alphabet.atoms(bits)
    )
    return Automaton(len(table.rows), transitions, table.accepting, positions.accepts_empty)


class _Alphabet:
    """Disjoint letters, as bits: each direction of each named type and of all other types, and each node test."""

    def __init__(self, atoms: Iterable[Step | NodeTest]) -> None:
        distinct = list(dict.fromkeys(atoms))
        self._tests = [atom for atom in distinct if isinstance(atom, NodeTest)]
        steps = [atom for atom in distinct if isinstance(atom, Step)]
        self._names = sorted({name for step in steps for name in step.types})
        self._width = len(self._names) + 1
        self._all_types = (1 << self._width) - 1
        number = {name: number for number, name in enumerate(self._names)}
        self.letters: dict[Step | NodeTest, int] = {
            test: 1 << (2 * self._width + number) for number, test in enumerate(self._tests)
        }
        for step in steps:
            bits = sum(1 << number[name] for name in step.types)
            self.letters[step] = (bits ^ self._all_types if step.negated else bits) << (self._width * step.backward)

    def atoms(self, letters: int) -> Iterator[Step | NodeTest]:
        """The fewest atoms that together match exactly these letters."""
        for backward in (False, True):
            if bits := (letters >> (self._width * backward)) & self._all_types:
                negated = bool(bits >> len(self._names))
                named = members(bits ^ self._all_types if negated else bits)
                yield Step(frozenset(self._names[number] for number in named), negated, backward)
        for number in members(letters >> (2 * self._width)):
            yield self._tests[number]


def _determinize(positions: Positions, letters: dict[int, int]) -> _Table | None:
    """The subset construction, or None if it grows too large."""
    subsets = [1]
    numbers = {1: 0}
    rows = []
    effort = 0
    for subset in subsets:
        current().check()
        following = 0
        for position in members(subset):
            following |= positions.follow[position]
        entered: dict[int, int] = defaultdict(int)
        for position in members(following):
            effort += 1 + letters[position].bit_count()
            for letter in members(letters[position]):
                entered[letter] |= 1 << position
            if effort > _EFFORT:
                return None
        row: dict[int, int] = defaultdict(int)
        for letter, target in entered.items():
            if target not in numbers:
                numbers[target] = len(subsets)
                subsets.append(target)
            row[numbers[target]] |= 1 << letter
        rows.append(dict(row))
        if len(subsets) > 2 * len(positions.follow) + 32:
            return None
    return _Table(rows, frozenset(number for subset, number in numbers.items() if subset & positions.last))


def _merge_states(table: _Table) -> _Table:
    """Moore's refinement, which merges bisimilar states. Returns the table as it is if that takes too long."""
    blocks = [int(state in table.accepting) for state in range(len(table.rows))]
    size = sum(len(row) + 1 for row in table.rows)
    for _ in range(_EFFORT // (4 * size)):
        current().check()
        numbers: dict[tuple[int, frozenset[tuple[int, int]]], int] = {}
        refined = [
            numbers.setdefault((block, _row_over_blocks(row, blocks)), len(numbers))
            for block, row in zip(blocks, table.rows, strict=True)
        ]
        if refined == blocks:
            return _Table([dict(sorted(row)) for _, row in numbers], frozenset(blocks[s] for s in table.accepting))
        blocks = refined
    return table


def _row_over_blocks(row: dict[int, int], blocks: list[int]) -> frozenset[tuple[int, int]]:
    merged: dict[int, int] = defaultdict(int)
    for target, letters in row.items():
        merged[blocks[target]] |= letters
    return frozenset(merged.items())
