"""A plan: the sites in a statement that can be rewritten, and the rewrites of each."""

from __future__ import annotations

from collections.abc import Iterable
from dataclasses import dataclass, field
from enum import IntEnum
from typing import TYPE_CHECKING, Literal, TypeAlias, get_args

from rlc_rewriter.analysis.determinism import Determined, determined_by
from rlc_rewriter.cypher.syntax import Item, Node, Query
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.fingerprint import signature
from rlc_rewriter.questions import Amount, Question
from rlc_rewriter.splice import Edit, Pieces, Spliced, splice

if TYPE_CHECKING:
    from rlc_rewriter.logical.operators import Tree

Route: TypeAlias = Literal["answer", "witness", "prune", "reword", "database"]
ROUTES: tuple[Route, ...] = get_args(Route)


class NotApplicable(Exception):
    """A pattern cannot be rewritten. The message says why, to the user."""


@dataclass(frozen=True, slots=True, eq=False)
class KeySeek:
    """A node is found by `(:label {key: value})`. The value is a parameter's or a constant, and a list if `many`."""

    label: str
    key: str
    parameter: str | None
    constant: object
    many: bool
    binding: bool
    """Whether every row's node is sure to have that value."""


@dataclass(frozen=True, slots=True, eq=False)
class EndTest:
    """A read that returns the ids of the nodes that may stand at a pattern's far end."""

    pieces: Pieces
    parameter: str | None
    """Takes, as `ids`, the nodes that were reached. With none, Neo4j finds those that pass by itself."""


@dataclass(frozen=True, slots=True, eq=False)
class Lookup:
    """One question to the index: the probe that finds its ends, and the parameter that takes its answer."""

    question: Question
    parameter: str
    ends: tuple[str, ...]
    """Their variables."""
    probe: Pieces
    most_rows: int
    """The probe returns one row more than this where it was cut short."""
    blanks: tuple[Edit, ...]
    seeks: tuple[KeySeek, ...]
    """For each end, or for none: what lets it be guessed without the probe."""
    given: tuple[str, ...]
    """The earlier variables that its filters read."""
    fallible: tuple[Node, ...]
    """The parts of the probe, and of the `end_test`, that may raise an error."""
    is_guarded: bool = True
    """Whether the statement finds the ends again, so that they may be guessed."""
    end_test: EndTest | None = None


class Gain(IntEnum):
    """When a rewrite beats doing without the index. Handing a node back costs as much as Neo4j's finding it."""

    IF_NOT_REWORDED = 1
    """Where Neo4j would list paths, and there is no rewording that stops it."""
    IF_LISTING = 2
    ALWAYS = 3


@dataclass(frozen=True, slots=True, eq=False)
class Rewrite:
    """A rewrite is one form that a site can take. Each lookup's probe may use the answers to those before it."""

    route: Route
    reason: str
    edits: tuple[Edit, ...]
    lookups: tuple[Lookup, ...] = ()
    gain: Gain = Gain.IF_NOT_REWORDED
    spares_searches: bool = False
    """Whether Neo4j would search anew for each of many ends, or pairs of ends."""


@dataclass(frozen=True, slots=True, eq=False)
class Site:
    """`rewrites` use the index, best first. `reworded` needs none."""

    tree: Tree
    rewrites: tuple[Rewrite, ...]
    reworded: Rewrite | None
    is_short: bool
    """Whether its paths are so short that Neo4j does well to list them."""
    is_required: bool = False
    """Whether the statement means something else unless the index gives every answer here."""
    limit: Amount | None = None
    """A result that has this many rows is right even if ends were left out."""


Choice: TypeAlias = tuple[Rewrite, ...]
"""At most one rewrite for each site, in the order of the sites."""


class Uninterruptible(IntEnum):
    """Whether Neo4j may go on with the statement after it has been told to stop."""

    NEVER = 0
    SELDOM = 1
    """It has a search that cannot be stopped, but only for a few ends."""
    OFTEN = 2


@dataclass(slots=True, eq=False)
class Plan:
    """With no sites, the statement goes to the database, for `reason`."""

    text: str
    reason: str
    sites: tuple[Site, ...] = ()
    query: Node | None = None
    options: str = ""
    """The `CYPHER` version that every statement made from this one must begin with."""
    mode: Literal["EXPLAIN", "PROFILE"] | None = None
    parameters: tuple[str, ...] = ()
    read_only: bool = False
    may_leave_dangling: bool = False
    """Whether it may delete a node and keep its relationships, which is allowed until the commit."""
    uninterruptible: Uninterruptible = Uninterruptible.NEVER
    has_fragile_rewrites: bool = False
    """Whether Neo4j may refuse one, as it does for a few statements that have `shortestPath`."""
    _signatures: dict[Choice, tuple[str, bytes]] = field(default_factory=dict)
    _rewritten: dict[Choice, Spliced] = field(default_factory=dict)
    _probes: dict[tuple[Choice, Lookup], str] = field(default_factory=dict)
    _end_tests: dict[EndTest, str] = field(default_factory=dict)

    @property
    def determined(self) -> Determined:
        return determined_by(self.query) if isinstance(self.query, Query) else Determined.NOTHING

    def signature(self, choice: Choice) -> tuple[str, bytes]:
        """Equal for rewritten statements that Neo4j accepts or refuses alike, and that have the same columns."""
        if choice not in self._signatures:
            taken = (rewrite in choice for site in self.sites for rewrite in (*site.rewrites, site.reworded))
            self._signatures[choice] = self._own_signature(), bytes(taken)
        return self._signatures[choice]

    def _own_signature(self) -> str:
        assert self.query is not None
        # A column with no alias is named by its text, literals included.
        columns = (node for node in descendants(self.query) if isinstance(node, Item) and not node.alias)
        written = [self.text[column.start : column.end] for column in columns]
        return repr((self.options, signature(self.text[self.query.start :]), written))

    def rewritten(self, choice: Choice) -> Spliced:
        if choice not in self._rewritten:
            self._rewritten[choice] = splice(self.text, [Node(0, len(self.text))], _edits(choice))
        return self._rewritten[choice]

    def probe(self, choice: Choice, lookup: Lookup) -> str:
        """The probe's text, given the choice for the sites before its own. It returns one list of rows."""
        key = choice, lookup
        if key not in self._probes:
            pieces = [self.options, *lookup.probe]
            self._probes[key] = splice(self.text, pieces, [*lookup.blanks, *_edits(choice)]).text
        return self._probes[key]

    def end_test(self, test: EndTest) -> str:
        if test not in self._end_tests:
            self._end_tests[test] = splice(self.text, [self.options, *test.pieces], ()).text
        return self._end_tests[test]

    def explained(self, choice: Choice) -> str:
        """A statement that has Neo4j check the rewritten one without running it."""
        assert self.query is not None
        return splice(self.text, ["EXPLAIN ", self.options, self.query], _edits(choice)).text


def _edits(choice: Choice) -> list[Edit]:
    return [edit for rewrite in choice for edit in rewrite.edits]


def best_choice(sites: Iterable[Site]) -> Choice:
    return tuple(filter(None, (site.rewrites[0] if site.rewrites else site.reworded for site in sites)))


def reworded_choice(sites: Iterable[Site]) -> Choice:
    return tuple(site.reworded for site in sites if site.reworded)


def blank_answers(choice: Choice) -> dict[str, object]:
    """Answers that know nothing, with which the rewritten statement asks the database everything."""
    return {lookup.parameter: {} for rewrite in choice for lookup in rewrite.lookups}
