"""The rewrite rules, in order. A place takes its tactics from the first rule that offers any, and one rewording."""

from __future__ import annotations

from collections.abc import Callable

from rlc_rewriter.analysis.places import Place
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.shape import Shape
from rlc_rewriter.plan import Tactic
from rlc_rewriter.rules.answer_match import answer_match
from rlc_rewriter.rules.answer_pair import answer_pair
from rlc_rewriter.rules.reword_pair import reword_pair

Rule = Callable[[Place, Shape, Names], list[Tactic]]
"""A rule offers nothing where the place is not of its kind, and raises `Unsuited` where the user should hear why."""

RULES: tuple[Rule, ...] = (
    reword_pair,
    answer_pair,
    answer_match,
)
