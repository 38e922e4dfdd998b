"""The syntax tree of a Cypher statement.

Every node knows its place: `text[node.start:node.end]` is its source, with no space or comment at either end.
Names are given without their backticks and with escapes resolved. Nodes compare by identity.
"""

from __future__ import annotations

from dataclasses import dataclass
from typing import Any, Literal, TypeAlias, TypeVar, dataclass_transform

_T = TypeVar("_T")


@dataclass_transform(eq_default=False)
def _node(cls: type[_T]) -> type[_T]:
    return dataclass(slots=True, eq=False)(cls)


class _Annotated:
    __slots__ = ("pieces", "walked")
    walked: tuple[list[Any], int, int]
    """`descendants` sets this to a list that has the node and all below it in a row, and to where that row lies."""
    pieces: tuple[str | Node, ...]
    """A node that a pass has made has this, and is written as these pieces instead of its span."""


@_node
class Node(_Annotated):
    start: int
    end: int


# Expressions


@_node
class Expression(Node):
    pass


@_node
class Constant(Expression):
    """A number, string, boolean or null. A minus sign right before a number is part of it."""

    value: int | float | str | bool | None


@_node
class Parameter(Expression):
    name: str


@_node
class Variable(Expression):
    name: str


@_node
class Property(Expression):
    subject: Expression
    key: str


@_node
class FunctionCall(Expression):
    """`name` is in lower case, with its namespace. `count(*)` has no arguments."""

    name: str
    arguments: list[Expression]
    distinct: bool


@_node
class Operation(Expression):
    """Any operator or construct that binds no name. Operands are in the order of the text.

    `operator` is the symbol or the upper-case words: `AND`, `OR` and `XOR` (each with two or more operands), `NOT`,
    `=`, `<>` (also for `!=`), `<`, `+`, `IN`, `STARTS WITH`, `IS NULL`, `IS NOT NULL` and so on. The others are `()`
    for parentheses, `LIST`, `INDEX`, `SLICE`, `SLICE TO` for `xs[..n]`, `CASE`, `MAP PROJECTION`, `IS TYPED`,
    `IS NOT TYPED`, `CHAIN` for `a < b < c`, and `INTERPOLATION` for `s'{a} and {b}'`. A unary sign has one operand.
    """

    operator: str
    operands: list[Expression]


@_node
class MapLiteral(Expression):
    entries: list[tuple[str, Expression]]


@_node
class LabelPredicate(Expression):
    """`n:A&B` or `n IS [NOT] [LABELED] A`."""

    subject: Expression
    labels: LabelExpression
    negated: bool


@_node
class Iteration(Expression):
    """A list comprehension, `any`, `all`, `none`, `single`, `reduce` or `allreduce`.

    A comprehension's `kind` is `list` if it has a value after `|`, and `filter` otherwise.
    `outer` is evaluated outside the scope of `variables`, and `inner` within it.
    """

    kind: str
    variables: list[Variable]
    outer: list[Expression]
    inner: list[Expression]


@_node
class Subquery(Expression):
    """`EXISTS {}`, `COUNT {}` or `COLLECT {}`. A bare pattern is a query of one `Match` that has no keyword."""

    kind: Literal["EXISTS", "COUNT", "COLLECT"]
    query: Query


@_node
class PatternPredicate(Expression):
    """A pattern used as an expression. `exists((a)-->(b))` is a `FunctionCall` around one."""

    path: Path


@_node
class PatternComprehension(Expression):
    path: Path
    where: Expression | None
    projection: Expression


@_node
class ShortestPathExpression(Expression):
    """`shortestPath(...)` or `allShortestPaths(...)` outside a `MATCH`."""

    path: Path


# Label and type expressions


@_node
class LabelExpression(Node):
    """The span leaves out the leading `:` or `IS`, and includes any parentheses."""


@_node
class LabelName(LabelExpression):
    name: str


@_node
class AnyLabel(LabelExpression):
    """`%`."""


@_node
class DynamicLabel(LabelExpression):
    """`$(...)`, `$all(...)` or `$any(...)`."""

    expression: Expression


@_node
class LabelOperation(LabelExpression):
    """`:A:B` is read as `&`, and `:A|:B` as `|`."""

    operator: Literal["&", "|", "!"]
    operands: list[LabelExpression]


# Patterns


@_node
class Quantifier(Node):
    """`+`, `*`, `{m,n}`, or the `*m..n` inside a relationship's brackets, with omitted bounds filled in."""

    lower: int
    upper: int | None


@_node
class NodePattern(Node):
    variable: Variable | None
    labels: LabelExpression | None
    properties: MapLiteral | Parameter | None
    where: Expression | None


@_node
class RelationshipPattern(Node):
    """`length` is the `*m..n` inside the brackets, and `quantifier` follows the arrow. The span includes both."""

    variable: Variable | None
    types: LabelExpression | None
    direction: Literal["right", "left", "both"]
    properties: MapLiteral | Parameter | None
    where: Expression | None
    length: Quantifier | None
    quantifier: Quantifier | None

    @property
    def is_repeated(self) -> bool:
        return bool(self.length or self.quantifier)


@_node
class Group(Node):
    """A path in parentheses. The span includes the quantifier."""

    path: Path
    where: Expression | None
    quantifier: Quantifier | None


Element: TypeAlias = NodePattern | RelationshipPattern | Group


@_node
class Selector(Node):
    """`count` is 1 where none is written. `ANY SHORTEST` is `SHORTEST`, and `ALL SHORTEST` is `SHORTEST GROUPS`."""

    kind: Literal["ALL", "ANY", "SHORTEST", "SHORTEST GROUPS"]
    count: int | Parameter


@_node
class Path(Node):
    """One path pattern. The span runs from its variable to its end, closing `function`'s parenthesis too.

    `mode` is `WALK`, `TRAIL`, `ACYCLIC` or `SIMPLE`, where one is written.
    """

    variable: Variable | None
    selector: Selector | None
    mode: str | None
    function: Literal["shortestpath", "allshortestpaths"] | None
    elements: list[Element]

    @property
    def chooses(self) -> bool:
        """Whether a selector keeps only some of the paths."""
        return self.selector is not None and self.selector.kind != "ALL"

    @property
    def picks_one(self) -> bool:
        """Whether a selector leaves one row for each pair of ends."""
        return self.selector is not None and self.selector.kind in ("ANY", "SHORTEST") and self.selector.count == 1

    def tests_before_choice(self, condition: Node) -> bool:
        """A condition after a selector comes after its choice. One inside it, or after `shortestPath`, comes before."""
        return not self.chooses or self.start <= condition.start < self.end


# Clauses


@_node
class Clause(Node):
    pass


@_node
class Match(Clause):
    """`mode` is `REPEATABLE ELEMENTS` or `DIFFERENT RELATIONSHIPS` however it is spelled, where one is written.

    `hinted` tells of a `USING` hint or a `SEARCH`, whose variables and expressions are in `hints`.
    """

    optional: bool
    mode: str | None
    paths: list[Path]
    hinted: bool
    hints: list[Expression]
    where: Expression | None
    is_marked: bool = False
    """Set by the planner, for PGQL: it follows walks, though Neo4j would not."""

    @property
    def is_bare(self) -> bool:
        """Whether it is a subquery's pattern with no keyword."""
        return self.start == self.paths[0].start

    @property
    def follows_walks(self) -> bool:
        return self.is_marked or self.mode == "REPEATABLE ELEMENTS"


@_node
class UnwindClause(Clause):
    """`UNWIND list AS x`, or `FOR x IN list`."""

    expression: Expression
    variable: Variable


@_node
class Item(Node):
    expression: Expression
    alias: Variable | None


@_node
class Paging(Clause):
    """`ORDER BY`, `SKIP` or `OFFSET`, and `LIMIT`: a clause of its own, or the tail of a projection."""

    order: list[Expression]
    skip: Expression | None
    limit: Expression | None
    descending: list[int]
    """The places of those keys of `order` that are."""


@_node
class Grouping(Node):
    """`GROUP BY`. A key may name an item's alias. `GROUP BY ALL` and `GROUP BY ()` have no `keys`."""

    keys: list[Expression]


@_node
class Projection(Clause):
    """`WITH` or `RETURN`."""

    final: bool
    distinct: bool
    star: bool
    items: list[Item]
    grouping: Grouping | None
    paging: Paging | None
    where: Expression | None


@_node
class Let(Clause):
    items: list[Item]


@_node
class FilterClause(Clause):
    where: Expression


@_node
class SubqueryCall(Clause):
    """`CALL {}`. `imports` is None without a scope clause, and `star` tells of `CALL (*)`.

    `options` are the expressions of `IN TRANSACTIONS`, and `declares` holds what its `REPORT STATUS` binds.
    """

    optional: bool
    imports: list[Variable] | None
    star: bool
    query: Query
    in_transactions: bool
    declares: list[Variable]
    options: list[Expression]


@_node
class ProcedureCall(Clause):
    """`name` is in lower case. `declares` holds what `YIELD` binds, and `star` tells of `YIELD *`."""

    name: str
    arguments: list[Expression]
    declares: list[Variable]
    star: bool
    where: Expression | None
    optional: bool


@_node
class Write(Clause):
    """`CREATE`, `INSERT`, `MERGE`, `SET`, `REMOVE`, `DELETE`, `DETACH DELETE` or `FOREACH`, named by `keyword`.

    `paths` are the patterns that it creates or merges, and `expressions` all else that it reads or assigns to.
    `FOREACH` has its loop variable in `variable` and its clauses in `body`.
    """

    keyword: str
    paths: list[Path]
    expressions: list[Expression]
    variable: Variable | None
    body: list[Clause]


@_node
class LoadCsv(Clause):
    source: Expression
    variable: Variable


@_node
class Use(Clause):
    """`arguments` are those of a graph function, as in `USE graph.byName(name)`."""

    arguments: list[Expression]


@_node
class Finish(Clause):
    pass


# Queries


@_node
class Query(Node):
    pass


@_node
class SingleQuery(Query):
    clauses: list[Clause]


@_node
class Union(Query):
    """`distinct` is false for `UNION ALL`."""

    parts: list[Query]
    distinct: bool


@_node
class Composite(Query):
    """Cypher 25's `NEXT` chain, `WHEN ... THEN ... ELSE` with its `conditions`, or a query in `BRACES`.

    The `USE` of `USE graph { ... }` is a first part of its own, before the query in the braces.
    """

    kind: Literal["NEXT", "WHEN", "BRACES"]
    parts: list[Query]
    conditions: list[Expression]


@_node
class Statement(Node):
    """The span is the whole text. What precedes `query.start` is `EXPLAIN`, `PROFILE` and `CYPHER` options.

    `version` is the `5` or `25` of a `CYPHER` prefix. The query's span leaves out a closing semicolon.
    """

    mode: Literal["EXPLAIN", "PROFILE"] | None
    version: str | None
    query: Query
