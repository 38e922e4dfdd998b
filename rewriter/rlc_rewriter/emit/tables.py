"""Writes the rewrites that put tables from the index in the place of a `MATCH`'s segments.

A table has the number, the lengths or the elements of the paths, or the paths themselves as lists of ids.

Where no end depends on earlier rows, one table serves them all. The statement then needs no `ELSE`, and its ends are
never guessed.
"""

from __future__ import annotations

from dataclasses import replace

from rlc_native.expression import atoms
from rlc_native.matches import Mode
from rlc_rewriter.emit.clause_builder import ClauseBuilder, Join, for_each_order
from rlc_rewriter.emit.guards import guarded_ends
from rlc_rewriter.emit.multiplicities import multiplied_by
from rlc_rewriter.emit.path_table import PathTable
from rlc_rewriter.emit.reach import GIVES_ENDS
from rlc_rewriter.emit.rebuilding import declare_paths, declare_summaries
from rlc_rewriter.emit.summaries import later_edits
from rlc_rewriter.filters import round_of
from rlc_rewriter.logical.columns import required_columns, varies_with_path
from rlc_rewriter.logical.conditions import length_bound_in
from rlc_rewriter.logical.ends import outward
from rlc_rewriter.logical.operators import Tree
from rlc_rewriter.logical.scan import JoinOrder, PathScan
from rlc_rewriter.plan import Gain, NotApplicable, Rewrite, Route
from rlc_rewriter.questions import Column, Grouping, Ranking, Reach
from rlc_rewriter.splice import Edit


def with_tables(tree: Tree) -> list[Rewrite]:
    """Return a rewrite for each join order that reads tables."""
    _require_searchable(tree)
    scan, lists = tree.scan, tree.scan.graph.path_names[1]
    if scan.needs_edges and lists:
        # The list of a segment's relationships is at hand then, so it needs no summary.
        tree = tree.pushed(required=required_columns(tree, lists))
    return for_each_order((each for each in scan.orders if each.reads_tables), lambda order: _rewrite(tree, order))


def _require_searchable(tree: Tree) -> None:
    scan, graph, segment = tree.scan, tree.scan.graph, tree.scan.graph.lone_segment
    if not segment and any(path.chooses or path.function or path.mode for path in scan.context.match.paths):
        raise NotApplicable(
            "a selector or a mode speaks of a path whose inner nodes or relationships are read; read them from the path"
        )
    if any(round_of(atom) for each in graph.segments for atom in atoms(each.expression)):
        raise NotApplicable(
            "the group's condition ties its steps together; keep each condition to one step and its nodes"
        )
    if scan.mode is Mode.WALK and scan.columns.whole & graph.path_names[0]:
        raise NotApplicable("a path that repeats a relationship cannot be rebuilt")
    if segment and (segment.path.chooses or segment.path.function):
        filters = filter(varies_with_path(tree), graph.conditions)
        if any(segment.path.tests_before_choice(each) and not length_bound_in(each, tree) for each in filters):
            raise NotApplicable(
                "a condition of the MATCH reads the paths; move it to a later WITH if it may come after the choice"
            )
        if segment.tests and segment.has_old_lower_bound:
            raise NotApplicable("with a test of all its steps, write the lower bound of `[*2..]` as `{2,}`")


def _rewrite(tree: Tree, order: JoinOrder) -> Rewrite:
    scan, graph = tree.scan, tree.scan.graph
    builder = ClauseBuilder(scan)
    tables = {segment: PathTable(builder, tree, segment) for segment in graph.segments}
    is_open = bool(order.starts)
    if order.starts:
        tables[graph.segments[0]].read_whole(order)
    else:
        # A segment that more must follow first gives only its ends, so that no paths are found for ends that drop out.
        waiting: list[Join] = []
        for join in builder.joins(order):
            is_open = join.open_end is not None
            # Where values are read, that would take a second slice, which pays only if paths are listed.
            if join.is_last or (scan.computation and not scan.needs_edges):
                tables[join.segment].look_up(join, order)
                continue
            if end := join.open_end:
                answer = builder.ask(Reach(outward(join.segment, join.start, graph), Grouping.LISTS), [join.start])
                walks = replace(join.segment, exact=True)
                builder.bind_each(end, guarded_ends(scan.context, walks, join.start, end, answer, scan.names))
            waiting.append(replace(join, open_end=None, is_last=True))
        for join in waiting:
            tables[join.segment].look_up(join, order)

    (declare_paths if scan.needs_edges else declare_summaries)(builder, scan, list(tables.values()))
    builder.finish()
    edits = (*later_edits(tree, scan.columns), *_repeated(builder, tree, list(tables.values())), builder.edit())
    spares_searches = order.either is not None or (is_open and graph.segments[0].path.function is not None)
    gain = Gain.IF_LISTING if scan.needs_only_ends else Gain.IF_NOT_REWORDED
    return Rewrite(*_route_of(scan), edits, tuple(builder.lookups), gain, spares_searches)


def _route_of(scan: PathScan) -> tuple[Route, str]:
    if scan.needs_only_ends:
        return "answer", GIVES_ENDS
    if scan.computation.columns:
        return "answer", "the index computes the values along the paths"
    if scan.best_by or (scan.top and scan.top.ranking in (Ranking.LEAST, Ranking.GREATEST)):
        return "witness", "the index finds the best paths"
    if scan.shortest and not (scan.top and scan.shortest is scan.top.rows):
        return "witness", "the index finds the shortest paths"
    if scan.needs_edges or scan.shortest:
        return "witness", "the index finds the paths"
    return "answer", "the index finds what lies on the paths" if scan.element else "the index counts the paths"


def _repeated(builder: ClauseBuilder, tree: Tree, tables: list[PathTable]) -> list[Edit]:
    """A row for a group of paths gets a multiplicity, or where that will not do is repeated for each path."""
    names = tree.scan.names
    counts = list(filter(None, (table.cell(Column.COUNT) for table in tables)))
    if counts and tree.scan.has_multiplicity:
        multiplicity = names.fresh("multiplicity")
        builder.declare(multiplicity, " * ".join(counts), is_returned=True)
        return multiplied_by(multiplicity, tree)
    builder.pieces += [f"UNWIND range(1, {count}) AS {names.fresh('copy')} " for count in counts]
    return []
