"""The rewrite rules, in order. A pattern takes one rewording, and all that the first other route offers."""

from __future__ import annotations

from collections.abc import Callable

from rlc_rewriter.analysis.matches import MatchContext
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.query_graph import QueryGraph
from rlc_rewriter.plan import Rewrite, Route
from rlc_rewriter.rules.answer_counts import answer_counts
from rlc_rewriter.rules.answer_match import answer_match
from rlc_rewriter.rules.answer_pair import answer_pair
from rlc_rewriter.rules.answer_paths import answer_paths
from rlc_rewriter.rules.answer_union import answer_union
from rlc_rewriter.rules.prune_match import prune_match
from rlc_rewriter.rules.reword_open import reword_open
from rlc_rewriter.rules.reword_pair import reword_pair
from rlc_rewriter.rules.witness_paths import witness_paths

Rule = Callable[[MatchContext, QueryGraph, Names], list[Rewrite]]
"""A rule offers nothing for a pattern of another kind, and raises `NotApplicable` where the user should hear why."""

RULES: tuple[tuple[Route, Rule], ...] = (
    ("reword", reword_pair),
    ("reword", reword_open),
    ("answer", answer_pair),
    ("answer", answer_paths),
    ("answer", answer_union),
    ("answer", answer_counts),
    ("answer", answer_match),
    ("witness", witness_paths),
    ("prune", prune_match),
)
