"""The leaf of a logical plan: the paths of one `MATCH`, with all that the passes have pushed into it."""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, field
from typing import NamedTuple

from rlc_native.matches import Element, Mode
from rlc_rewriter.analysis.context import MatchContext
from rlc_rewriter.analysis.scopes import Scope
from rlc_rewriter.computation import Computation, PathValue, Statistic, StepValue
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Item
from rlc_rewriter.logical.query_graph import QueryGraph
from rlc_rewriter.logical.terms import ENDS, Part, Symbol, Term
from rlc_rewriter.naming import Names
from rlc_rewriter.questions import Amount, Ranking


class PartRead(NamedTuple):
    """An expression reads one part of a path's summary."""

    span: Expression
    term: Term
    part: Part


@dataclass(slots=True)
class RequiredColumns:
    """What the operators and the remaining conditions read of a scan."""

    seen: set[str] = field(default_factory=set)
    """The scan's variables and earlier ones that the operators read, and the ends that are read through a path."""
    roots: set[str] = field(default_factory=set)
    """The variables of paths and lists that are read at all."""
    whole: set[str] = field(default_factory=set)
    """Those of them for which a summary will not do."""
    reads: list[PartRead] = field(default_factory=list)
    needless: dict[Item, tuple[Symbol, Symbol | None]] = field(default_factory=dict)
    """The items that need no value: each with its symbol, and the summary that it passes on, if anything reads it."""

    @property
    def parts(self) -> set[Part]:
        return {read.part for read in self.reads}

    @property
    def inside(self) -> list[PartRead]:
        """The reads of more than a path's ends."""
        return [read for read in self.reads if read.part not in ENDS]


@dataclass(frozen=True, slots=True)
class TopRows:
    """No row after the first `rows` is seen, and none has been merged with another before that."""

    rows: Amount
    ranking: Ranking | None
    """Where that many paths will do in all, this says which ones."""
    with_ties: bool = False
    """Whether further keys decide among the paths that are equal by the ranking."""


@dataclass(frozen=True, slots=True)
class GroupedEnds:
    """All that is seen is which ends some starts reach together: all the starts, or those that agree in `keys`."""

    start: str
    end: str
    keys: tuple[Expression, ...]
    counts: tuple[FunctionCall, ...]
    """The calls of `count(DISTINCT end)`, where nothing else reads the ends."""


@dataclass(frozen=True, slots=True)
class Either:
    """This is a condition `f(x) OR g(y)`, with the options that read each end."""

    condition: Expression
    options: dict[str, list[Expression]]


@dataclass(frozen=True, slots=True)
class JoinOrder:
    """A join order says which nodes Neo4j finds before the index is asked."""

    first: str | None = None
    """The node to start from where none is bound. By default it is the narrowest."""
    paired: frozenset[str] = frozenset()
    """The far ends that are found ahead too, so that pairs are looked up. Any other end comes from the index."""
    from_right: bool = False
    starts: tuple[str, ...] = ()
    """If there are any, a read of its own finds these ends, and the index gives one table for all rows."""
    either: Either | None = None
    """With two `starts`, the first search is for the paths whose start meets its side, and the second for the rest."""
    reads_tables: bool = False
    """Whether the index folds or enumerates the paths. Otherwise it only tells which ends they join."""
    has_cheap_rows: bool = False
    """Whether its probe may find very many ends: since they share one search, or since no later order is left."""


@dataclass(frozen=True, slots=True, eq=False)
class PathScan:
    """Lowering sets the fields down to `groups`, and each later field names the pass that sets it."""

    context: MatchContext
    names: Names
    graph: QueryGraph
    variables: Mapping[str, Symbol]
    """The variables in scope after the `MATCH`."""
    shows_all: bool
    """Whether a later `*` would show a variable that the rewrite adds."""
    mode: Mode
    shortest: Amount | None = None
    """Only so many shortest paths are needed for each pair of ends, or with `groups` the paths of so many lengths."""
    groups: bool = False

    moved: tuple[Expression, ...] = ()
    """The conditions of later clauses that the passes which push filters have moved into the scan."""
    longest: tuple[Amount, ...] = ()
    """The bounds on a path's length, from `push_path_filters`."""
    applied: tuple[Expression, ...] = ()
    """The conditions that the index applies as a bound or a mode, from `push_path_filters`."""
    computation: Computation = field(default_factory=Computation)
    """What the index computes along each path, from `push_step_comparisons`, `push_value_limits` and later ones."""
    counted_by: str | None = "the statement sees each path"
    """What would notice that a row is repeated, if anything would, from `push_distinct`."""
    required: RequiredColumns | None = None
    """What is read of the scan, from `prune_columns`."""
    element: Element | None = None
    """A row for each of these that lies on any path will do, from `push_unwind`. First and last are from the left."""
    value_sources: Mapping[PathValue, Expression] = field(default_factory=dict)
    """How Neo4j computes each value that is a column, from `push_folds`."""
    picked_by: tuple[StepValue, Statistic] | None = None
    """Only the first or last step with the least or greatest such value is needed, from `push_aggregate`."""
    longest_only: bool = False
    """Whether only the greatest length is needed for each pair of ends, from `push_aggregate`."""
    has_multiplicity: bool = False
    """Whether one row may stand for many paths, since the next aggregate can heed that, from `push_aggregate`."""
    grouped: GroupedEnds | None = None
    """Which starts need not be told apart, from `push_aggregate`."""
    best_by: Ranking | None = None
    """Each pair of ends needs only the path whose first value is the least or the greatest, from `push_best_paths`."""
    top: TopRows | None = None
    """How many of the paths are seen, from `push_limit`."""
    enough: Amount | None = None
    """A result that has this many rows is right even if ends were left out, from `push_limit`."""
    orders: tuple[JoinOrder, ...] = ()
    """The join orders, best first, from `choose_start`. A later one serves where a probe finds too many ends."""

    @property
    def scope(self) -> Scope:
        """The variables that are bound before the `MATCH`."""
        return self.context.upstream.scope

    @property
    def columns(self) -> RequiredColumns:
        assert self.required is not None, "prune_columns comes first"
        return self.required

    @property
    def executor(self) -> str:
        """Which of the index's three executors answers the scan."""
        if self.needs_only_ends:
            return "reach"
        is_listed = self.needs_edges or (self.shortest and not self.computation.values)
        return "enumerate" if is_listed or (self.top and self.top.ranking) else "fold"

    @property
    def is_pair_test(self) -> bool:
        """Whether the `MATCH` only tests one segment between two nodes that are bound already."""
        graph = self.graph
        is_bare = not any(node.labels or node.properties for patterns in graph.nodes.values() for node in patterns)
        is_bound = not graph.conditions and graph.nodes.keys() <= self.scope
        return is_bare and is_bound and self.context.test is not None and graph.lone_segment is not None

    @property
    def needs_edges(self) -> bool:
        """Whether each path must come with its relationships."""
        is_listed = not self.element and any(
            read.part not in (Part.LENGTH, Part.VALUES) for read in self.columns.inside
        )
        return is_listed or bool(self.columns.whole) or self.graph.may_share_edges

    @property
    def needs_only_ends(self) -> bool:
        """Whether the statement sees which ends the segments join, and nothing else of their paths."""
        if (
            self.needs_edges
            or self.columns.inside
            or self.element
            or self.applied
            or self.graph.obstacle
            or self.computation
        ):
            return False
        paths = self.context.match.paths
        if any(path.function or path.mode or (path.chooses and len(self.graph.parts) > 1) for path in paths):
            return False
        if not all(isinstance(path.selector.count, int) and path.selector.count > 0 for path in paths if path.selector):
            return False
        return not self.counted_by or all(segment.path.picks_one for segment in self.graph.segments)
