"""Prints a tree for people: in `rlc explain`, in the golden files and in the manual."""

from __future__ import annotations

import re
from collections.abc import Iterable, Iterator
from contextlib import suppress
from itertools import groupby

from rlc_native.expression import Alternation, Concatenation, PathExpression, longest_walk, map_children, reverse
from rlc_native.notation import format_expression
from rlc_rewriter.computation import Computation
from rlc_rewriter.cypher.syntax import Expression, Item, Node, Variable
from rlc_rewriter.logical.anchors import narrowness_of
from rlc_rewriter.logical.operators import Aggregate, Limit, Opaque, Operator, Output, Project, Sort, Tree, Unwind
from rlc_rewriter.logical.path_expressions import in_turn
from rlc_rewriter.logical.query_graph import Segment
from rlc_rewriter.logical.scan import JoinOrder, PathScan
from rlc_rewriter.logical.substitution import substituted, written
from rlc_rewriter.logical.terms import ENDS, Elements, EndElement, Folded, Length, Term
from rlc_rewriter.plan import NotApplicable
from rlc_rewriter.questions import Amount
from rlc_rewriter.splice import splice

_LONGEST_TEXT = 80
_NEEDLESS = re.compile(r"`| (?=[.),])|(?<=\() |(?<=\)) (?=\[)")


def printed(tree: Tree, text: str) -> list[str]:
    """Return a line for each operator, with the output first, and below the scan all that was pushed into it."""
    printer, scan = _Printer(tree, text), tree.scan
    lines = [f"{type(each).__name__} {printer.details(each)}".rstrip() for each in reversed(tree.operators)]
    facts = [f"where {printer.text(each)}" for each in scan.graph.conditions]
    facts += [f"steps {printer.text(test)}" for each in scan.graph.segments for test in each.tests]
    facts += [f"applies {printer.text(each)}" for each in scan.applied]
    facts += described(scan) if scan.required else ["distinct"] * (scan.counted_by is None)
    if grouped := scan.grouped:
        starts = f"the starts with equal {', '.join(map(printer.text, grouped.keys))}" if grouped.keys else "all starts"
        facts.append(f"{'the number of ends' if grouped.counts else 'the ends'} of {starts} together")
    facts += ["one row stands for many paths"] * scan.has_multiplicity
    facts += [f"start {'; else '.join(map(_order, scan.orders))}"] * bool(scan.orders)
    lines.append(f"PathScan {', '.join(map(printer.text, scan.context.match.paths))}")
    indented = ["  " * depth + line for depth, line in enumerate(lines)]
    return indented + ["  " * len(lines) + f"- {fact}" for fact in facts]


def described(scan: PathScan) -> tuple[str, ...]:
    """Say what was pushed into a scan, in words that do not depend on names, spelling or the pattern's direction."""
    columns = scan.columns
    facts = sorted(_paths(segment, scan) for segment in scan.graph.segments)
    parts = sorted({part.value.removeprefix("first_").removeprefix("last_") for part in columns.parts - ENDS})
    gives = ["paths"] if scan.needs_edges else ["elements"] if scan.element else parts
    gives += ["count"] * bool(scan.counted_by and not scan.needs_edges and not scan.element)
    facts.append(f"{scan.executor} {scan.mode.name.lower()}s for {', '.join(['ends', *gives])}")
    facts += _computed(scan.computation)
    return (*facts, *(() if scan.needs_only_ends else _path_limits(scan)), *_row_limits(scan))


def _paths(segment: Segment, scan: PathScan) -> str:
    """Describe the segment from its narrower end."""
    options = []
    for ends, expression in (segment.ends, segment.unfiltered), (segment.ends[::-1], reverse(segment.unfiltered)):
        ranks = [narrowness_of(end, scan) for end in ends]
        start, end = (
            f"{rank.name.lower()} end{' (seen)' * (end in scan.columns.seen - scan.scope)}"
            for rank, end in zip(ranks, ends, strict=True)
        )
        notation = format_expression(_sorted(expression))
        options.append((-ranks[0], notation.count("^"), f"{notation} from {start} to {end}"))
    return min(options)[-1] + f", with step filters: {len(segment.tests)}" * bool(segment.tests)


def _sorted(expression: PathExpression) -> PathExpression:
    """Sort the options of each alternation, and each run of tests on one node."""
    expression = map_children(expression, _sorted)
    if isinstance(expression, Alternation):
        return Alternation(tuple(sorted(expression.options, key=format_expression)))
    if not isinstance(expression, Concatenation):
        return expression
    runs = groupby(expression.parts, key=lambda part: not longest_walk(part))
    return in_turn(part for is_test, run in runs for part in (sorted(run, key=format_expression) if is_test else run))


def _computed(computation: Computation) -> Iterator[str]:
    if computation.comparisons:
        yield f"comparisons between steps: {len(computation.comparisons)}"
    for value in computation.values:
        seen = [f"its {each.name}".lower() for each in value.statistics] + [
            f"{each.operator} a limit" for each in value.limits
        ]
        yield f"fold by {value.extension.name.lower()}{': ' * bool(seen)}{', '.join(seen)}"


def _path_limits(scan: PathScan) -> Iterator[str]:
    yield from sorted(f"length at most {_amount(each)}" for each in scan.longest)
    if scan.shortest:
        yield f"shortest {'lengths' if scan.groups else 'paths'} for each pair: {_amount(scan.shortest)}"
    if scan.best_by:
        yield f"the path with the {scan.best_by.name.lower()} value for each pair"
    if scan.longest_only:
        yield "the greatest length for each pair"
    if scan.top:
        ranking = f", {scan.top.ranking.name.lower()} first" if scan.top.ranking else ""
        yield f"rows that are seen: {_amount(scan.top.rows)}{ranking}"


def _row_limits(scan: PathScan) -> Iterator[str]:
    if scan.enough:
        yield f"any rows will do, up to {_amount(scan.enough)}"


def _amount(amount: Amount) -> str:
    terms = [f"${name}" for name in amount.parameters]
    return " + ".join(terms + [str(amount.constant)] * bool(amount.constant or not terms)).replace("+ -", "- ")


def _order(order: JoinOrder) -> str:
    if order.starts:
        return f"one table from {' and '.join(order.starts)}"
    if order.paired:
        return f"at pairs with {' and '.join(sorted(order.paired))}"
    return f"at {order.first or ('the right' if order.from_right else 'the narrowest node')}"


class _Printer:
    def __init__(self, tree: Tree, text: str) -> None:
        self._tree, self._text = tree, text

    def details(self, operator: Operator) -> str:
        required = self._tree.scan.required
        if isinstance(operator, Project | Aggregate):
            items = (item for item in operator.items if not (required and item in required.needless))
            return ", ".join(map(self._item, items))
        if isinstance(operator, Sort):
            keys = enumerate(operator.reads)
            return ", ".join(self.text(key) + " DESC" * (at in operator.descending) for at, key in keys)
        if isinstance(operator, Limit):
            return self._list(filter(None, [operator.limit])) + (
                f" skip {self.text(operator.skip)}" if operator.skip else ""
            )
        if isinstance(operator, Unwind):
            return f"{self._list(operator.reads)} AS {operator.defines[0].name}"
        if isinstance(operator, Output):
            return operator.ending.name.lower()
        if isinstance(operator, Opaque):
            return self.text(operator.clause)
        return self._list(each for each in operator.reads if each.start < each.end)

    def text(self, node: Node) -> str:
        if isinstance(node, Expression):
            with suppress(NotApplicable):
                node = substituted(node, self._normal_form)
        words = _NEEDLESS.sub("", " ".join(splice(self._text, [node], ()).text.split()))
        return words if len(words) <= _LONGEST_TEXT else words[: _LONGEST_TEXT - 3] + "..."

    def _list(self, nodes: Iterable[Node]) -> str:
        return ", ".join(map(self.text, nodes))

    def _item(self, item: Item) -> str:
        return self.text(item.expression) + (f" AS {item.alias.name}" if item.alias else "")

    def _normal_form(self, node: Node) -> Expression | None:
        if (term := self._tree.terms.get(node)) and not isinstance(term, Folded):
            return written(Variable(node.start, node.end, ""), self._term(term))
        if isinstance(node, Variable) and (value := self._tree.resolved(node)) is not node:
            return substituted(value, self._normal_form)
        return None

    def _term(self, term: Term) -> str:
        if isinstance(term, Length):
            return f"{term.root}.length" + (f"{term.extra:+}" if term.extra else "")
        if not isinstance(term, Elements | EndElement):
            return term.root
        words = f"{term.root}.{term.part.value}" if term.part else term.root
        if isinstance(term, Elements):
            words += (
                f"[{term.skipped[0]}..{-term.skipped[1] or ''}]" * any(term.skipped) + ".reversed" * term.is_reversed
            )
        return f"[{term.function.variable} IN {words} | {self.text(term.function.value)}]" if term.function else words
