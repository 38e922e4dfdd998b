"""Writes an expression of a later clause in terms of the scan's own variables, so that it can stand in the `MATCH`."""

from __future__ import annotations

from collections import defaultdict

from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Expression, Node, Variable
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.substitution import copied, substituted, variable, with_value, written
from rlc_rewriter.logical.terms import ENDS, Elements, EndElement, Folded, Length, Part, Term
from rlc_rewriter.plan import NotApplicable
from rlc_rewriter.splice import Piece


def inlined(expression: Expression, tree: Tree, *, with_paths: bool = False) -> Expression | None:
    """Put the scan's nodes in the place of their aliases and of paths' ends, or return None if more than that is read.

    `with_paths`, the expression may read the paths too, whose variables must then hold their true values.
    """
    scan, graph = tree.scan, tree.scan.graph
    singles = graph.nodes.keys() | {hop.name for hop in graph.hops}
    local_names = defaultdict[str, str](lambda: scan.names.fresh("local"))

    def change(node: Node) -> Expression | None:
        term = tree.terms.get(node)
        if isinstance(term, EndElement) and term.part in ENDS:
            element = variable(graph.end_of(term.root, term.part), node)
            return with_value(term.function.value, term.function.variable, element) if term.function else element
        if term and not with_paths:
            raise NotApplicable("it reads a path")
        if term and not isinstance(term, Folded):
            return written(Variable(node.start, node.end, term.root), *_spelled(term, tree))
        if not isinstance(node, Variable):
            return None
        if node in tree.symbols:
            return for_variable(node)
        # A name that the expression binds for itself must not come to hide one of the scan's, or to mean it.
        return variable(local_names[node.name], node) if node.name in scan.variables else None

    def for_variable(node: Variable) -> Expression | None:
        if not isinstance(target := tree.resolved(node), Variable):
            # The rewrite of an earlier pattern may edit what reads its variables, so those are never moved.
            if not (mentioned(value := substituted(target, change)) & scan.scope) <= singles:
                raise NotApplicable("an alias reads an earlier variable")
            return value
        if tree.symbols.get(target) is not scan.variables.get(target.name) or target not in tree.symbols:
            raise NotApplicable("it reads a later variable")
        if node.name == target.name and (node.name in singles or node.name in scan.scope):
            return None
        if target.name not in singles:
            raise NotApplicable("an earlier variable has been renamed")
        return variable(target.name, node)

    try:
        return copied(substituted(expression, change), {})
    except NotApplicable:
        return None


def _spelled(term: Term, tree: Tree) -> list[Piece]:
    root, is_path = quote(term.root), term.root in tree.scan.graph.path_names[0]
    if isinstance(term, Length):
        return [f"({'length' if is_path else 'size'}({root}){f' + {term.extra}' * bool(term.extra)})"]
    if not isinstance(term, Elements | EndElement):
        return [root]
    listed = f"{'nodes' if term.part is Part.NODES else 'relationships'}({root})" if is_path else root
    if isinstance(term, EndElement):
        listed, closing = listed + ("[..1]" if term.part is Part.FIRST_EDGE else "[-1..]"), "[0]"
    else:
        listed += f"[{term.skipped[0]}..{-term.skipped[1] or ''}]" * any(term.skipped)
        listed, closing = f"reverse({listed})" if term.is_reversed else listed, ""
    if not term.function:
        return [listed + closing]
    return [f"[{quote(term.function.variable)} IN {listed} | ", term.function.value, f"]{closing}"]
