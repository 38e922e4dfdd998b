"""Edits the clauses after a scan, so that they read a path's summary and repeat nothing that the scan has done."""

from __future__ import annotations

from rlc_native.values import Extension
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.syntax import Projection
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.scan import PartRead, RequiredColumns
from rlc_rewriter.logical.terms import EndElement, Folded, Length
from rlc_rewriter.splice import Edit, Pieces


def later_edits(tree: Tree, columns: RequiredColumns) -> list[Edit]:
    clauses = dict.fromkeys(each.clause for each in tree.operators)
    items = (item for clause in clauses if isinstance(clause, Projection) for item in clause.items if not item.alias)
    changed = (item for item in items if any(item.start <= read.span.start < item.end for read in columns.reads))
    edits = list(map(tree.scan.names.keep, changed))
    edits += [Edit(read.span, _part_of_summary(read, tree)) for read in columns.reads]
    for item, (symbol, summary) in columns.needless.items():
        value = quote(summary.name) if summary else "null"
        if item.alias:
            edits.append(Edit(item.expression, [f" {value} "]))
        elif not (summary and summary.name == symbol.name):
            edits.append(Edit(item, [f" {value} AS {quote(symbol.name)} "]))
    return edits + [Edit(condition, [" true "]) for condition in tree.scan.moved]


def _part_of_summary(read: PartRead, tree: Tree) -> Pieces:
    term, part = read.term, f"{quote(read.term.via.name)}.{read.part.value}"
    if isinstance(term, Folded):
        start: Pieces = (
            ["(", term.start, ") + " if term.value.extension is Extension.PLUS else ") * "] if term.start else []
        )
        return [" (", *start, f"{part}[{tree.scan.computation.columns.index(term.value)}]) "]
    if isinstance(term, EndElement) and term.function:
        each = quote(term.function.variable)
        return [f" [{each} IN [{part}] WHERE {each} IS NOT NULL | ", term.function.value, "][0] "]
    return [f" ({part} + {term.extra}) " if isinstance(term, Length) and term.extra else f" ({part}) "]
