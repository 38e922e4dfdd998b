"""What a rewritten statement asks of the index, and the form in which it expects each answer as a parameter.

A probe gives rows of element ids. An answer may leave any of them out: the statement then asks the database.
"""

from __future__ import annotations

from dataclasses import dataclass

from rlc_native.expression import PathExpression


@dataclass(frozen=True, slots=True)
class Question:
    expression: PathExpression


@dataclass(frozen=True, slots=True)
class Linked(Question):
    """Rows are `[source, target]`. The answer is `{source: {target: bool}}`."""


@dataclass(frozen=True, slots=True)
class Reached(Question):
    """Rows are `[source]`. The answer is `{"of": {source: position}, "lists": [[id, ...], ...], "prefix": str}`.

    A target's element id is the prefix followed by its id. Sources with the same targets share one list.
    """
