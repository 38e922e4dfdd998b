"""Tells whether the counts in a statement's answers can add up to more than 64 bits hold.

The rewritten statement then raises an error. Where it cannot be sent again as it came, that must be ruled out first.

On Neo4j too, the type of a sum near the limit of 64 bits depends on the order of the rows.
"""

from __future__ import annotations

from collections.abc import Iterable, Mapping
from math import prod
from typing import Any

from rlc_rewriter.questions import LARGEST_INTEGER, Column, Question, TableQuestion

# No statement is taken to feed more rows than this to one aggregate.
_MOST_ROWS = 2**32


def may_overflow(answers: Iterable[tuple[Question, Mapping[str, Any]]]) -> bool:
    """A table that is read once is safe, since an answer's own counts never add up to that much."""
    counts = (
        max(1, _greatest(answer, question.columns.index(Column.COUNT)))
        for question, answer in answers
        if isinstance(question, TableQuestion) and question.is_multiplied
    )
    return prod(counts) * _MOST_ROWS > LARGEST_INTEGER


def _greatest(answer: Mapping[str, Any], column: int) -> int:
    if "cases" in answer:
        return max((_greatest(case["answer"], column) for case in answer["cases"]), default=0)
    tables = [answer["rows"]]
    while tables and isinstance(tables[0], Mapping):
        tables = [table for by_id in tables for table in by_id.values()]
    return max((row[column] for table in tables for row in table), default=0)
