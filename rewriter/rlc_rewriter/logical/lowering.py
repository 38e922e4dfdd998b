"""Lowers a `MATCH` and the clauses after it to a tree of operators, and finds what each variable refers to."""

from __future__ import annotations

from collections.abc import Iterable, Mapping, Sequence
from dataclasses import replace

from rlc_native.matches import Mode
from rlc_rewriter.analysis.context import Downstream, Ending, MatchContext
from rlc_rewriter.analysis.effects import effect_of
from rlc_rewriter.analysis.functions import aggregates, aggregates_in, merges_rows
from rlc_rewriter.analysis.scopes import conjuncts, declared_by, mentioned, scope_after, unwrapped
from rlc_rewriter.cypher.syntax import (
    Clause,
    Expression,
    FilterClause,
    FunctionCall,
    Item,
    Iteration,
    Let,
    Match,
    Node,
    NodePattern,
    Paging,
    Parameter,
    Projection,
    RelationshipPattern,
    SingleQuery,
    UnwindClause,
    Variable,
)
from rlc_rewriter.cypher.traversal import children, descendants
from rlc_rewriter.logical.neo4j_defects import LARGEST_COUNT
from rlc_rewriter.logical.operators import (
    Aggregate,
    Distinct,
    Filter,
    Limit,
    Opaque,
    Operator,
    Output,
    Project,
    Sort,
    Tree,
    Unwind,
    Yield,
)
from rlc_rewriter.logical.query_graph import query_graph_of
from rlc_rewriter.logical.scan import PathScan
from rlc_rewriter.logical.terms import Symbol
from rlc_rewriter.naming import Names
from rlc_rewriter.questions import Amount

_PICKS = ("INDEX", "SLICE", "SLICE TO", "()")


def lower(context: MatchContext, names: Names) -> Tree:
    """Return the tree as the statement is written. Raises `NotApplicable` for a pattern that no scan can stand for."""
    match, upstream = context.match, context.upstream
    declared = {name for path in match.paths for name in declared_by(path)}
    variables = _symbols(declared | upstream.scope, match)
    lowering = _Lowering(variables, {name: variables[name] for name in upstream.imported & upstream.scope}, names)
    lowering.lower(match, context.downstream)
    read = set(lowering.symbols.values())
    roots = [match, *(root for operator in lowering.operators for root in operator.reads)]
    computes = any(_computes_along_a_list(node) for root in roots for node in descendants(root))
    graph = query_graph_of(context, {name for name, symbol in variables.items() if symbol in read}, names, computes)
    symbols = {**lowering.symbols, **_references(match, variables, None)}
    scan = PathScan(context, names, graph, variables, lowering.shows_all, Mode.WALK if graph.walks else Mode.TRAIL)
    return Tree(_with_path_prefix(scan), tuple(lowering.operators), symbols)


def _computes_along_a_list(node: Node) -> bool:
    if not isinstance(node, Iteration):
        return False
    return node.kind in ("reduce", "allreduce") or getattr(node.outer[0], "name", "") == "range"


def _with_path_prefix(scan: PathScan) -> PathScan:
    """Give the scan the mode and the selector that are written before its one path."""
    if (segment := scan.graph.lone_segment) is None:
        return scan
    path, selector = segment.path, segment.path.selector
    if path.mode and path.mode != "WALK":
        scan = replace(scan, mode=Mode[path.mode])
    if not (path.chooses or path.function):
        return scan
    count = selector.count if selector else 1
    shortest = Amount(0, (count.name,), LARGEST_COUNT) if isinstance(count, Parameter) else Amount(count)
    groups = selector.kind == "SHORTEST GROUPS" if selector else path.function == "allshortestpaths"
    return replace(scan, shortest=shortest, groups=groups)


class _Lowering:
    def __init__(self, variables: Mapping[str, Symbol], imported: Mapping[str, Symbol], names: Names) -> None:
        self.operators: list[Operator] = []
        self.symbols: dict[Node, Symbol] = {}
        self.shows_all = False
        self._scope, self._imported, self._names = dict(variables), dict(imported), names
        self._is_in_sight = True
        """Whether a variable that a rewrite adds would still be in scope."""
        self._outer: Symbol | None = None
        """Once the rows have left a subquery, this stands for every variable of the query around it."""

    def lower(self, first: Clause, downstream: Downstream) -> None:
        for clause in downstream.clauses:
            self._clause(clause)
        last = [first, *downstream.clauses][-1]
        returns = isinstance(last, Projection) and last.final
        outer = downstream.ending
        if isinstance(outer, Ending):
            columns = self._columns(last) if returns and outer is not Ending.TESTED else ()
            self.operators.append(Output(last, columns, ending=outer))
            return
        assert outer.call
        is_named = isinstance(last, Projection) and returns and not last.star
        is_transparent = is_named and isinstance(outer.call.query, SingleQuery)
        columns = self._columns(last) if returns else ()
        self._scope = {each.name: self._scope[each.name] if is_transparent else Symbol(each.name) for each in columns}
        reads, defines = ((), ()) if is_transparent else (columns, tuple(self._scope.values()))
        self._scope |= self._imported
        self.operators.append(Yield(last, reads, defines, outer.call.optional, is_transparent))
        self._imported, self._outer = {}, Symbol("")
        self.lower(outer.call, outer)

    def _clause(self, clause: Clause) -> None:
        if (
            isinstance(clause, Projection)
            and clause.star
            and (clause.final or merges_rows(clause) or effect_of(clause))
        ):
            self.shows_all |= self._is_in_sight
        if effect := effect_of(clause):
            self._opaque(clause, effect)
        elif isinstance(clause, Projection):
            self._projection(clause)
        elif isinstance(clause, Let):
            for item in clause.items:
                reads = self._read([item.expression])
                self.operators.append(Project(clause, reads, self._define([self._name_of(item)]), (item,)))
        elif isinstance(clause, UnwindClause):
            self.operators.append(Unwind(clause, self._read([clause.expression]), self._define([clause.variable.name])))
        elif isinstance(clause, FilterClause):
            self._trailing(clause, None, clause.where)
        elif isinstance(clause, Paging):
            self._trailing(clause, clause, None)
        else:
            self._opaque(clause, None)

    def _opaque(self, clause: Clause, effect: str | None) -> None:
        if isinstance(clause, Projection):
            # A function that we do not know may aggregate, and so group by all that a `*` stands for.
            reads = (*self._read([clause]), *(self._columns(clause) if clause.star else ()))
            defines = self._define(map(self._name_of, clause.items))
            self._drop_others(clause, defines)
        else:
            is_new = isinstance(clause, Let)
            declared = [name for name in scope_after(clause, frozenset()) if is_new or name not in self._scope]
            symbols = _symbols(declared, clause)
            self._scope = symbols | self._scope
            reads, defines = self._read([clause]), tuple(symbols.values())
            self._scope |= symbols
        self.operators.append(Opaque(clause, reads, defines, effect))

    def _projection(self, clause: Projection) -> None:
        items, before = tuple(clause.items), dict(self._scope)
        reads = self._read([item.expression for item in items])
        passed = self._columns(clause) if clause.star and merges_rows(clause) else ()
        defines = self._define(map(self._name_of, items))
        if clause.grouping or aggregates(clause):
            keys = (*(item.expression for item in items if not aggregates(item)), *passed)
            others = clause.grouping.keys if clause.grouping else []
            reads = (*reads, *passed, *self._read(others))
            calls = tuple(aggregates_in(clause))
            self.operators.append(Aggregate(clause, reads, defines, items, calls, (*keys, *others)))
        else:
            self.operators.append(Project(clause, reads, defines, items))
        if clause.distinct:
            self.operators.append(Distinct(clause, (*self._variables(clause, defines), *passed)))
        if twofold := [before[name] for name in _ambiguous_names(clause) if name in before]:
            self.operators.append(Opaque(clause, self._variables(clause, [*twofold, *defines]), defines))
            after = dict(self._scope)
            self._scope |= {symbol.name: Symbol(symbol.name) for symbol in twofold}
            self._trailing(clause, clause.paging, clause.where)
            self._scope = after
        else:
            self._trailing(clause, clause.paging, clause.where)
        self._drop_others(clause, defines)

    def _trailing(self, clause: Clause, paging: Paging | None, where: Expression | None) -> None:
        if paging and paging.order:
            self.operators.append(Sort(clause, self._read(paging.order), descending=tuple(paging.descending)))
        if paging and (paging.skip or paging.limit):
            self.operators.append(Limit(clause, skip=paging.skip, limit=paging.limit))
        self.operators += [Filter(clause, self._read([condition])) for condition in conjuncts(where)]

    def _read(self, roots: Sequence[Node]) -> tuple[Node, ...]:
        for root in roots:
            self.symbols |= _references(root, self._scope, self._outer)
        return tuple(roots)

    def _define(self, names: Iterable[str]) -> tuple[Symbol, ...]:
        symbols = tuple(Symbol(name, is_imported=name in self._imported) for name in names)
        self._scope |= {symbol.name: symbol for symbol in symbols}
        return symbols

    def _drop_others(self, clause: Projection, defines: Sequence[Symbol]) -> None:
        if not clause.star:
            self._scope, self._is_in_sight = self._imported | {symbol.name: symbol for symbol in defines}, False

    def _columns(self, clause: Clause) -> tuple[Variable, ...]:
        """Return a variable for each symbol in scope that is not imported."""
        return self._variables(clause, [each for each in self._scope.values() if each not in self._imported.values()])

    def _variables(self, clause: Clause, symbols: Iterable[Symbol]) -> tuple[Variable, ...]:
        references = {Variable(clause.end, clause.end, symbol.name): symbol for symbol in symbols}
        self.symbols.update(references.items())
        return tuple(references)

    def _name_of(self, item: Item) -> str:
        return self._names.column(item)


def _symbols(names: Iterable[str], clause: Clause) -> dict[str, Symbol]:
    elements = {
        each.variable.name
        for path in (clause.paths if isinstance(clause, Match) else ())
        for each in path.elements
        if isinstance(each, NodePattern) or (isinstance(each, RelationshipPattern) and not each.is_repeated)
        if each.variable
    }
    return {name: Symbol(name, name in elements) for name in sorted(names)}


def _references(root: Node, scope: Mapping[str, Symbol], outer: Symbol | None) -> dict[Node, Symbol]:
    """Resolve the variables by their names.

    A subquery may use a name for a variable of its own. Its declaration then counts as a read of the whole value, which
    keeps every other use as it is written.
    """
    nodes = descendants(root)
    local = {
        each
        for node in nodes
        if isinstance(node, Iteration)
        for part in (*node.variables, *node.inner)
        for each in descendants(part)
        if isinstance(each, Variable) and any(each.name == variable.name for variable in node.variables)
    }
    variables = (node for node in nodes if isinstance(node, Variable) and node not in local)
    return {variable: symbol for variable in variables if (symbol := scope.get(variable.name, outer))}


def _ambiguous_names(clause: Projection) -> set[str]:
    """Return the names that may have their old or their new meaning in the clause's `ORDER BY`, `WHERE` and keys.

    Neo4j reads an expression there as an item if it is written like one, as in `WITH x.key AS x ORDER BY x.key`. Two
    spellings of one part of two paths may come to look alike too, once they are rewritten.
    """
    trailing = [*(clause.paging.order if clause.paging else ()), *conjuncts(clause.where)]
    trailing += clause.grouping.keys if clause.grouping else ()
    later = [node for root in trailing for node in descendants(root) if not isinstance(node, Variable)]
    if not later:
        return set()
    values = {item.alias.name: unwrapped(item.expression) for item in clause.items if item.alias}
    changed = {name for name, value in values.items() if not (isinstance(value, Variable) and value.name == name)}
    items = [unwrapped(item.expression) for item in clause.items]
    outlines = set(map(_outline, later))
    alike = (item for item in items if _outline(item) in outlines)
    swapped = {name for name in changed if name not in mentioned(values[name])}
    taken_apart = _taken_apart(later) & _taken_apart(node for item in items for node in descendants(item))
    return changed & set().union(*map(mentioned, alike)) | swapped & taken_apart


def _outline(node: Node) -> tuple[object, ...]:
    """Return something that is equal for expressions that are written alike, and seldom for others."""
    return type(node), *(getattr(node, each, None) for each in ("operator", "name", "key")), frozenset(mentioned(node))


def _taken_apart(nodes: Iterable[Node]) -> set[str]:
    """Return the variables that these nodes pass to a function, index or iterate over."""
    readers = (
        node for node in nodes if isinstance(node, FunctionCall | Iteration) or getattr(node, "operator", "") in _PICKS
    )
    return {child.name for node in readers for child in children(node) if isinstance(child, Variable)}
