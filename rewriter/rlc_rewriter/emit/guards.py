"""Expressions that read an answer of the index, and fall back on Neo4j's search for what it leaves out.

A look-up in an answer stays behind the cheap conditions around it, or Neo4j might search for rows that they would drop.
"""

from __future__ import annotations

from rlc_rewriter.analysis.barriers import BARRIER
from rlc_rewriter.analysis.context import MatchContext
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.emit.fallbacks import ends_search, pair_search
from rlc_rewriter.logical.query_graph import Segment
from rlc_rewriter.naming import Names
from rlc_rewriter.questions import GUARD, WORD
from rlc_rewriter.splice import Piece


def by_ids(answer: str, field: str, *nodes: str) -> str:
    """The entry of nested maps, by the element ids of the nodes in turn. It is null, or trips the guard, if missing."""
    keys = "".join(f"[elementId({quote(node)})]" for node in nodes)
    return f"coalesce({answer}{field and '.'}{field}{keys}, 1 / {answer}.{GUARD})"


def element_ids(numbers: str, prefix: str, names: Names) -> str:
    number = names.fresh("id")
    return f"[{number} IN {numbers} | {prefix} + toString({number})]"


def in_set(answer: str, position: str, node: str) -> str:
    number = f"toInteger(substring(elementId({quote(node)}), {answer}.skip))"
    word = f"coalesce({answer}.sets[{position}][toString({number} / {WORD})], 0)"
    return f"{word} / {answer}.powers[{number} % {WORD}] % 2 = 1"


def guarded_pair(context: MatchContext, segment: Segment, answer: str) -> list[Piece]:
    known = by_ids(answer, "", segment.left, segment.right)
    return [f"CASE {known} WHEN true THEN true WHEN false THEN false ELSE ", *pair_search(context, segment), " END"]


def guarded_member(context: MatchContext, segment: Segment, start: str, end: str, answer: str) -> list[Piece]:
    position = by_ids(answer, "of", start)
    known = f"{position} IS NOT NULL AND {quote(end)} IS NOT NULL"
    return [f"CASE WHEN {known} THEN {in_set(answer, position, end)} ELSE ", *pair_search(context, segment), " END"]


def guarded_ends(
    context: MatchContext, segment: Segment, start: str, open_end: str, answer: str, names: Names
) -> list[Piece]:
    """The element ids of the nodes at the open end."""
    position, prefix = by_ids(answer, "of", start), f"{answer}.prefix"
    known: list[Piece] = [element_ids(f"{answer}.lists[{position}]", prefix, names)]
    if not segment.exact:
        doubt, end = names.fresh("id"), quote(open_end)
        known += [
            f" + COLLECT {{ UNWIND {element_ids(f'{answer}.doubts[{position}]', prefix, names)} AS {doubt}",
            f" MATCH ({end}) WHERE elementId({end}) = {doubt}{BARRIER}",
            *pair_search(context, segment),
            f" RETURN {doubt} }}",
        ]
    return [
        f"CASE WHEN {position} IS NULL THEN COLLECT {{ ",
        *ends_search(context, segment, open_end),
        " } ELSE ",
        *known,
        " END",
    ]
