"""Writes an expression of a later clause in terms of the scan's own variables, so that it can stand in the `MATCH`."""

from __future__ import annotations

from rlc_rewriter.analysis.scopes import mentioned
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Expression, Iteration, Node, Variable
from rlc_rewriter.cypher.traversal import descendants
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
    inserted: set[str] = set()

    def change(node: Node) -> Expression | None:
        term = tree.terms.get(node)
        if isinstance(term, EndElement) and term.part in ENDS:
            inserted.add(end := graph.end_of(term.root, term.part))
            element = variable(end, node)
            return with_value(term.function.value, term.function.variable, element) if term.function else element
        if term and not with_paths:
            raise NotApplicable("it reads a path")
        if term and not isinstance(term, Folded):
            inserted.add(term.root)
            return written(Variable(node.start, node.end, term.root), *_spelled(term, tree))
        return _for_variable(node) if isinstance(node, Variable) and node in tree.symbols else None

    def _for_variable(node: Variable) -> Expression | None:
        if not isinstance(target := tree.resolved(node), Variable):
            # The rewrite of an earlier pattern may edit what reads its variables, so those are never moved.
            if not (mentioned(value := substituted(target, change)) & scan.scope) <= singles:
                raise NotApplicable("an alias reads an earlier variable")
            inserted.update(mentioned(value) & scan.variables.keys())
            return value
        if tree.symbols.get(target) is not scan.variables.get(target.name) or target not in tree.symbols:
            raise NotApplicable("it reads a later variable")
        if node.name == target.name and (node.name in singles or node.name in scan.scope):
            return None
        if target.name not in singles:
            raise NotApplicable("an earlier variable has been renamed")
        inserted.add(target.name)
        return variable(target.name, node)

    try:
        result = substituted(expression, change)
    except NotApplicable:
        return None
    bound = {each.name for node in descendants(result) if isinstance(node, Iteration) for each in node.variables}
    unknown = (node for node in descendants(expression) if isinstance(node, Variable) and node not in tree.symbols)
    # A name that a subquery declares for itself must not come to mean one of the scan's.
    if bound & inserted or any(node.name in scan.variables and node.name not in bound for node in unknown):
        return None
    return copied(result, {})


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
