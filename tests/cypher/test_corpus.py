"""Statements that others wrote, whole and damaged."""

import json
import random

import pytest

from rlc_rewriter.analysis.effects import repeats
from rlc_rewriter.cypher.lexer import tokenize
from rlc_rewriter.cypher.parser import Unreadable, parse
from rlc_rewriter.cypher.scan import may_repeat
from tests.cypher.trees import check_invariants, pairs, sketch
from tests.differential.statements import random_statement

OWN = [
    *(f"RETURN {text}" for text, _ in pairs("expressions")),
    *(f"MATCH {text} RETURN 1" for text, _ in pairs("patterns")),
    *(text for text, _ in pairs("statements")),
]


@pytest.fixture(scope="module")
def corpus(shared):
    with open(shared / "data/cypher/queries.jsonl", encoding="utf-8") as rows:
        return [json.loads(row) for row in rows]


def is_read(text):
    try:
        statement = parse(text)
    except Unreadable as refusal:
        assert 0 <= refusal.offset <= len(text)
        return False
    check_invariants(text, statement)
    return True


def test_every_valid_statement_is_read(corpus):
    assert [row["query"] for row in corpus if not is_read(row["query"]) and row["valid"]] == []


def test_the_scan_dismisses_most_statements_without_a_repeat(corpus):
    others = [row["query"] for row in corpus if not row["tags"]]
    assert sum(map(may_repeat, others)) < 0.03 * len(others)


def test_generated_statements_are_read_and_pass_the_scan():
    texts = [random_statement(random.Random(seed), True).text for seed in range(300)]
    assert [text for text in texts if not is_read(text) or (repeats(parse(text)) and not may_repeat(text))] == []


def test_every_shape_is_read(shared):
    statements = (shared / "cases/shapes.cypher").read_text(encoding="utf-8").split(";\n")
    assert len(statements) > 30
    assert [text for text in statements if text.strip() and not is_read(text)] == []


@pytest.mark.parametrize("gap", ["\n\t", "\u3000", "/*)*/", " // plain\n", "//-> *\r", "//\n//\n/**/"], ids=ascii)
def test_gaps_between_tokens_change_nothing(gap):
    for text in OWN:
        spaced = gap.join(token + " " * (token == "/") for token in tokenize(text).texts)
        assert sketch(parse(spaced)) == sketch(parse(text))
        check_invariants(spaced, parse(spaced))


def test_damaged_statements_are_read_soundly_or_refused():
    chance = random.Random(3)
    statements = [[token for token in tokenize(text).texts if token] for text in OWN]
    vocabulary = [token for tokens in statements for token in tokens] + ["'", "`", "/*", "//", "\\u", "\0"]
    read = 0
    for _ in range(20_000):
        tokens = chance.choice(statements).copy()
        for _ in range(chance.randint(1, 2)):
            at = chance.randrange(len(tokens) + 1)
            tokens[at : at + chance.choice([0, 1, 1, 2, 99])] = chance.choices(vocabulary, k=chance.randint(0, 2))
        read += is_read("".join(token + chance.choice(["", *" " * 9]) for token in tokens))
    assert 500 < read < 15_000
