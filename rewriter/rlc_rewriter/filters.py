"""Steps and node tests that carry a condition of the user's. Only a slice can answer for them.

Neo4j evaluates the conditions as the slice is read, and we never do. To code that knows only `Step` and `NodeTest`,
a filtered one matches all that it would without its conditions.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass
from enum import Enum, auto

from rlc_native.expression import NodeTest, PathExpression, Step, atoms, map_atoms, reverse
from rlc_rewriter.cypher.syntax import Expression, Node
from rlc_rewriter.logical.substitution import renamed
from rlc_rewriter.splice import Piece, Pieces


class Role(Enum):
    """What a variable stands for in a step, by the relationship's own direction. A node test has only an `END`."""

    START = auto()
    RELATIONSHIP = auto()
    END = auto()


@dataclass(frozen=True, slots=True, eq=False)
class Condition:
    expression: Expression
    roles: Mapping[str, Role]
    """What each of the step's variables in it stands for."""
    given: frozenset[str]
    """The variables from outside the pattern that it reads."""
    fallible: tuple[Node, ...]
    """Its parts that may raise an error."""

    def written(self, names: Mapping[Role, str]) -> list[Piece]:
        return ["(", renamed(self.expression, {name: names[role] for name, role in self.roles.items()}), ")"]

    @property
    def reads_nodes(self) -> bool:
        return any(role is not Role.RELATIONSHIP for role in self.roles.values())


@dataclass(frozen=True, slots=True, eq=False)
class Round:
    """One round of a group whose condition ties its steps together. It counts as one step, from `START` to `END`."""

    keyword: str
    """`MATCH` with the user's match mode, which says whether the steps may share a relationship."""
    pattern: Pieces
    steps: PathExpression
    given: frozenset[str]
    fallible: tuple[Node, ...]


@dataclass(frozen=True, slots=True)
class FilteredStep(Step):
    conditions: tuple[Condition, ...] = ()
    round: Round | None = None


@dataclass(frozen=True, slots=True)
class FilteredTest(NodeTest):
    conditions: tuple[Condition, ...] = ()


def conditions_of(atom: Step | NodeTest) -> tuple[Condition, ...]:
    return atom.conditions if isinstance(atom, FilteredStep | FilteredTest) else ()


def round_of(atom: Step | NodeTest) -> Round | None:
    return atom.round if isinstance(atom, FilteredStep) else None


def filters_in(expression: PathExpression) -> list[Condition | Round]:
    return [each for atom in atoms(expression) for each in (*conditions_of(atom), round_of(atom)) if each]


def given_in(expression: PathExpression) -> tuple[str, ...]:
    return tuple(sorted({name for each in filters_in(expression) for name in each.given}))


def reads_nodes(expression: PathExpression) -> bool:
    """Whether it may read a node's labels or properties, and not only relationships."""
    return any(isinstance(atom, NodeTest) for atom in atoms(expression)) or any(
        isinstance(each, Round) or each.reads_nodes for each in filters_in(expression)
    )


def with_rounds_opened(expression: PathExpression) -> PathExpression:
    """Each round as its steps, without the condition that ties them."""

    def opened(atom: Step | NodeTest) -> PathExpression:
        if not (isinstance(atom, FilteredStep) and atom.round):
            return atom
        return reverse(atom.round.steps) if atom.backward else atom.round.steps

    return map_atoms(expression, opened)


def encoded(variable: str, scratch: str) -> str:
    """A given variable's value in a form that can be sent back as a parameter, and that equals itself if it is null."""
    untyped = _untyped(variable)
    return (
        f"CASE WHEN {variable} IS NULL THEN {{}} WHEN {variable} IS :: NODE THEN {{node: elementId({untyped})}}"
        f" WHEN {variable} IS :: LIST<NODE NOT NULL> THEN {{nodes: [{scratch} IN {untyped} | elementId({scratch})]}}"
        f" ELSE {{value: {variable}, spelled: {_spelled(variable, scratch)}}} END"
    )


def are_intact(values: str, scratch: str) -> str:
    """Test that each of a list of encoded values has come back from us as Neo4j sent it.

    Bolt 4.4 may send a datetime without its offset. In an hour that comes twice it can then return as the other
    instant, which Cypher's `=` takes for the same.
    """
    each = f"{scratch}_given"
    text, spelled = f"{scratch}_text", _spelled(f"{each}.value", scratch)
    # A datetime with a named zone ends in a bracket. A map's values may come back in another order.
    zoned = f"[{text} IN coalesce({each}.spelled, []) WHERE {text} ENDS WITH ']']"
    return f"all({each} IN {values} WHERE all({text} IN {zoned} WHERE {text} IN {spelled}))"


def _spelled(value: str, scratch: str) -> str:
    """The spelling tells 2 from 2.0, and 0.0 from -0.0, alone or in a list or map of plain values."""
    untyped = _untyped(value)
    texts = (
        f"CASE WHEN {value} IS :: LIST<ANY> THEN [{scratch} IN {untyped} | toStringOrNull({scratch})]"
        f" WHEN {value} IS :: MAP THEN [{scratch} IN keys({untyped}) | toStringOrNull({untyped}[{scratch}])]"
        f" ELSE [toStringOrNull({untyped})] END"
    )
    return f"[{scratch} IN {texts} | coalesce({scratch}, '')]"


def _untyped(value: str) -> str:
    """Cypher checks each branch against the value's type, unless a mixed list hides that."""
    return f"[{value}, '', 0][0]"


def decoded(value: str, scratch: str) -> str:
    nodes = (
        f"COLLECT {{ UNWIND coalesce({value}.nodes, [{value}.node]) AS {scratch}_id"
        f" MATCH ({scratch}) WHERE elementId({scratch}) = {scratch}_id RETURN {scratch} }}"
    )
    return (
        f"CASE WHEN {value}.node IS NOT NULL THEN {nodes}[0] WHEN {value}.nodes IS NOT NULL THEN {nodes}"
        f" ELSE {value}.value END"
    )
