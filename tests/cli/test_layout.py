"""A statement that is broken into lines keeps its tokens, and its lines are short."""

import random

import pytest

from rlc_graphdb.cli.layout import broken_into_lines
from rlc_rewriter.cypher.lexer import tokenize
from rlc_rewriter.plan import best_choice
from rlc_rewriter.planner import plan_statement
from tests.differential.statements import random_statement


def test_rewritten_statements_keep_their_tokens_and_fit():
    for seed in range(100):
        plan = plan_statement(random_statement(random.Random(seed), cypher_25=True).text)
        text = plan.rewritten(best_choice(plan.sites)).text
        lines, tokens = broken_into_lines(text, 120), tokenize(text.strip()).texts
        assert tokenize("\n".join(lines)).texts == tokens
        assert max(map(len, lines)) <= 120 + max(map(len, tokens))


@pytest.mark.parametrize(
    "lines",
    [
        ["OPTIONAL MATCH (a) WHERE a.name ENDS WITH ' RETURN '", "DETACH DELETE a"],
        ["MERGE (a:Set) ON MATCH", "SET a.with = $call", "RETURN a.end AS match"],
        ["RETURN 'no closing quote MATCH (a)"],
        ["RETURN ] (("],
    ],
)
def test_only_the_keyword_of_a_clause_begins_a_line(lines):
    assert broken_into_lines(" ".join(lines)) == lines


def test_a_line_comment_swallows_nothing():
    assert broken_into_lines("RETURN 1, // one\n 2") == ["RETURN 1, 2"]
