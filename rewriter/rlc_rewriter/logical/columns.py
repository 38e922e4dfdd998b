"""Finds what the operators of a tree read of its scan, through any aliases."""

from __future__ import annotations

from collections.abc import Callable, Collection, Iterable

from rlc_rewriter.analysis.counts import compared_with_zero
from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.cypher.syntax import Expression, FunctionCall, Item, Node, Operation, Variable
from rlc_rewriter.cypher.traversal import children, descendants
from rlc_rewriter.filters import given_in
from rlc_rewriter.logical.conditions import fallible_parts, length_bound_in
from rlc_rewriter.logical.operators import Aggregate, Project, Tree, has_effect
from rlc_rewriter.logical.scan import PartRead, RequiredColumns
from rlc_rewriter.logical.terms import ENDS, Elements, EndElement, Folded, Length, Part, Symbol, Term, WholePath


def required_columns(tree: Tree, whole: Collection[str] = ()) -> RequiredColumns:
    """Return what is read, given that the variables in `whole` hold their true values in any case.

    An alias of a path or of its lists passes the summary on, unless something needs its true value. That is only found
    at the far end of the tree and changes what the alias itself reads, so the search is repeated until nothing changes.
    """
    scan = tree.scan
    paths, lists = scan.graph.path_names
    given = scan.graph.read.intersection(name for each in scan.graph.segments for name in given_in(each.expression))
    real = {scan.variables[name] for name in (scan.graph.read - paths - lists) | given | set(whole)}
    real.update(symbol for operator in tree.operators if isinstance(operator, Aggregate) for symbol in operator.defines)
    while True:
        search = _Search(tree, real)
        columns = search.run(given)
        if not search.demanded:
            return columns
        real |= search.demanded


def varies_with_path(tree: Tree) -> Callable[[Node], bool]:
    """Return a test of whether a part of the tree may differ between two paths that have the same ends."""
    varying = {tree.scan.variables[name] for name in tree.scan.graph.read}

    def varies(node: Node) -> bool:
        if term := tree.terms.get(node):
            return not (isinstance(term, EndElement) and term.part in ENDS)
        return tree.symbols.get(node) in varying or any(map(varies, children(node)))

    for operator in tree.operators if varying else ():
        if isinstance(operator, Project | Aggregate):
            varying.update(each for each, item in zip(operator.defines, operator.items, strict=True) if varies(item))
        elif operator.defines and any(map(varies, operator.reads)):
            varying.update(operator.defines)
    return varies if varying else lambda node: False


def keeps_shortest(tree: Tree) -> bool:
    """Tell whether the `MATCH` is one segment, and keeps a shortest path between any two ends that it keeps at all."""
    graph, varies = tree.scan.graph, varies_with_path(tree)
    return graph.lone_segment is not None and all(
        length_bound_in(each, tree) for each in filter(varies, graph.conditions)
    )


def references(symbol: Symbol, tree: Tree, roots: Iterable[Node]) -> list[Variable]:
    """Return the variables that refer to the symbol in these parts of the tree."""
    variables = (node for root in roots for node in descendants(root) if isinstance(node, Variable))
    return [each for each in variables if tree.symbols.get(each) is symbol]


class _Search:
    """One search goes from the output down to the scan, so that each symbol's uses are met before its definition."""

    def __init__(self, tree: Tree, real: set[Symbol]) -> None:
        self.demanded: set[Symbol] = set()
        """The symbols that were taken to hold a summary, and turned out to need their true value."""
        self._tree, self._real = tree, real
        self._live: set[Symbol] = set()
        self._columns = RequiredColumns()

    def run(self, given: set[str]) -> RequiredColumns:
        scan, columns, operators = self._tree.scan, self._columns, self._tree.operators
        first_write = next((at for at, each in enumerate(operators) if has_effect(each)), len(operators))
        for at, operator in reversed(list(enumerate(operators))):
            if isinstance(operator, Project):
                for symbol, item in zip(operator.defines, operator.items, strict=True):
                    self._define(symbol, item, follows_write=at > first_write)
            else:
                for root in operator.reads:
                    self._read(root)
        columns.seen = {name for name, symbol in scan.variables.items() if symbol in self._live} - scan.graph.read
        for condition in scan.graph.conditions:
            self._read(condition)
        columns.seen |= {scan.graph.end_of(read.term.root, read.part) for read in columns.reads if read.part in ENDS}
        columns.roots = given | {name for name in scan.graph.read if scan.variables[name] in self._live}
        columns.whole = {name for name in columns.roots if scan.variables[name] in self._real}
        return columns

    def _define(self, symbol: Symbol, item: Item, follows_write: bool) -> None:
        tree, value = self._tree, item.expression
        if symbol in self._live and self._holds_summary(symbol):
            self._live.add(source := tree.terms[value].via)
            self._columns.needless[item] = symbol, source
        elif symbol in self._live or symbol.is_imported or not self._is_idle(symbol, value, follows_write):
            self._read(value)
        elif any(node in tree.symbols for node in descendants(value)):
            self._columns.needless[item] = symbol, None

    def _is_idle(self, symbol: Symbol, value: Expression, follows_write: bool) -> bool:
        """Tell whether it makes no difference if the value is not computed. Reading what has been deleted raises.

        A fold may raise too, but the slice computes it instead where its readers have moved into the scan.
        """
        if isinstance(value, Variable):
            return True
        terms = filter(None, map(self._tree.terms.get, descendants(value)))
        if any(map(_may_raise, terms)) and symbol not in self._tree.symbols.values():
            return False
        return not (follows_write or repeats(value) or any(fallible_parts(value, self._tree)))

    def _holds_summary(self, symbol: Symbol) -> bool:
        tree = self._tree
        while symbol not in self._real and symbol in tree.aliases:
            if not isinstance(term := tree.terms.get(tree.aliases[symbol]), WholePath | Elements):
                return False
            symbol = term.via
        is_root = symbol.name in tree.scan.graph.read and tree.scan.variables[symbol.name] is symbol
        return is_root and symbol not in self._real

    def _read(self, node: Node) -> None:
        term, symbol = self._tree.terms.get(node), self._tree.symbols.get(node)
        if term and isinstance(node, Expression) and (part := self._part_in(node)) and self._holds_summary(term.via):
            self._columns.reads.append(PartRead(node, term, part))
            self._live.add(term.via)
            if isinstance(term, Folded) and term.start:
                self._read(term.start)
        elif symbol:
            self._live.add(symbol)
            if self._holds_summary(symbol):
                self.demanded.add(symbol)
        elif (tested := _tested_for_null(node)) and tested in self._tree.symbols:
            self._live.add(self._tree.symbols[tested])
        else:
            for child in children(node):
                self._read(child)

    def _part_in(self, node: Expression) -> Part | None:
        """Return the part of a summary that has the expression's value, if one has."""
        term = self._tree.terms[node]
        if isinstance(term, Folded):
            return Part.VALUES if term.value in self._tree.scan.computation.columns else None
        if isinstance(term, Length | EndElement):
            return term.part if isinstance(term, EndElement) else Part.LENGTH
        if isinstance(node, FunctionCall):
            is_whole_list = isinstance(self._tree.terms.get(node.arguments[0]), WholePath)
        else:
            is_whole_list = self._tree.symbols.get(node) is self._tree.scan.variables[term.root]
        return term.part if isinstance(term, Elements) and is_whole_list else None


def _may_raise(term: Term) -> bool:
    return isinstance(term, Folded) or (
        isinstance(term, Elements) and bool(term.function and not term.function.is_safe)
    )


def _tested_for_null(node: Node) -> Variable | None:
    """Return the variable of `count(p)` or `p IS NULL`. A summary is null just where its path would be."""
    compared = compared_with_zero(node)
    subject = compared[0] if compared else node
    if isinstance(subject, FunctionCall) and subject.name == "count" and (compared or not subject.distinct):
        operands = subject.arguments
    else:
        operands = node.operands if isinstance(node, Operation) and node.operator in ("IS NULL", "IS NOT NULL") else []
    return operands[0] if len(operands) == 1 and isinstance(operands[0], Variable) else None
