"""The rewrite rules, in order. A place takes one rewording, and the tactics of the first route that offers any."""

from __future__ import annotations

from collections.abc import Callable

from rlc_rewriter.analysis.places import Place
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.shape import Shape
from rlc_rewriter.plan import Route, Tactic
from rlc_rewriter.rules.answer_gathered import answer_gathered
from rlc_rewriter.rules.answer_match import answer_match
from rlc_rewriter.rules.answer_pair import answer_pair
from rlc_rewriter.rules.prune_match import prune_match
from rlc_rewriter.rules.reword_open import reword_open
from rlc_rewriter.rules.reword_pair import reword_pair
from rlc_rewriter.rules.witness_match import witness_match

Rule = Callable[[Place, Shape, Names], list[Tactic]]
"""A rule offers nothing where the place is not of its kind, and raises `Unsuited` where the user should hear why."""

RULES: tuple[tuple[Route, Rule], ...] = (
    ("reword", reword_pair),
    ("reword", reword_open),
    ("answer", answer_pair),
    ("answer", answer_gathered),
    ("answer", answer_match),
    ("witness", witness_match),
    ("prune", prune_match),
)
