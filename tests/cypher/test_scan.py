import pytest

from rlc_rewriter.cypher.scan import may_repeat


@pytest.mark.parametrize(
    "pattern",
    [
        "(a)-[* {k: 1}]-(b)",
        "(a)-[*2 $p]-(b)",
        "(a)-[r*..2 wHere true]-(b)",
        "(a)-[\\u002A]-(b)",
        "(a)-->\\u002B(b)",
        "((a)-->(b) WHERE a.k > 1) // why\n { 2 }",
        "SHORTESTPATH((a)--(b))",
    ],
)
def test_a_repeat_is_noticed(pattern):
    assert may_repeat(f"MATCH {pattern} RETURN 1")


@pytest.mark.parametrize(
    "text",
    [
        "MATCH (a)-[:T]->(b) RETURN count(*)",
        "MATCH (a) // every node\nRETURN *",
        "RETURN a + b, a * 2, size(a) + 1, a {.*}",
        "CALL (a) { RETURN 1 AS b } RETURN b",
    ],
)
def test_other_text_is_dismissed(text):
    assert not may_repeat(text)


@pytest.mark.parametrize(
    ("head", "piece"), [("", ")"), (")", " "), ("*", "1 "), (")", "//\n"), ("", "-//a\n"), ("", "p")]
)
def test_a_megabyte_is_scanned_to_its_end(head, piece):
    text = head + piece * (1_000_000 // len(piece))
    assert not may_repeat(text)
    assert may_repeat(text + "()-->+()")
