import pytest

from rlc_rewriter.cypher import syntax
from rlc_rewriter.cypher.parser import MAX_DEPTH, MAX_LENGTH, Unreadable, parse
from rlc_rewriter.cypher.traversal import children, descendants
from tests.cypher.trees import check_invariants, lines, pairs, sketch


def checked(text):
    statement = parse(text)
    check_invariants(text, statement)
    return statement.query


@pytest.mark.parametrize(("text", "tree"), pairs("expressions"))
def test_expression(text, tree):
    source = f"RETURN /* before */ {text} // after"
    expression = checked(source).clauses[0].items[0].expression
    assert sketch(expression) == tree
    assert source[expression.start : expression.end] == text


@pytest.mark.parametrize(("text", "tree"), pairs("patterns"))
def test_pattern(text, tree):
    source = f"MATCH\u00a0{text}\u2003RETURN 1"
    path = checked(source).clauses[0].paths[0]
    assert sketch(path) == tree
    assert source[path.start : path.end] == text


@pytest.mark.parametrize(("text", "tree"), pairs("statements"))
def test_statement(text, tree):
    assert sketch(checked(text)) == tree


@pytest.mark.parametrize("text", ["", "RETURN a\x85b", "RETURN a\0", "RETURN \ud800", *lines("unreadable")], ids=ascii)
def test_unreadable(text):
    with pytest.raises(Unreadable) as refusal:
        parse(text)
    assert 0 <= refusal.value.offset <= len(text)


def test_a_refusal_names_its_cause_and_place():
    with pytest.raises(Unreadable, match=r"expected \) at offset 10"):
        parse("RETURN (a b)")


def test_the_prefix_and_semicolon_lie_outside_the_query():
    text = "cypher 25 runtime=slotted explain RETURN 1 ; "
    statement = parse(text)
    assert (statement.mode, statement.version) == ("EXPLAIN", "25")
    assert text[statement.query.start : statement.query.end] == "RETURN 1"


def test_a_scope_clause_differs_from_none():
    assert parse("CALL { FINISH }").query.clauses[0].imports is None
    assert parse("CALL () { FINISH }").query.clauses[0].imports == []


def test_descendants_come_in_the_order_of_the_text():
    statement = parse("LET a = reduce(b = c, d IN e | f {g, k: {k: h}}) FOREACH (i IN j | CREATE (k:$(l)))")
    names = [node.name for node in descendants(statement) if isinstance(node, syntax.Variable)]
    assert "".join(names) == "abcdefghijkl"


NESTINGS = [
    ("RETURN ", "(", "1", ")"),
    ("RETURN ", "[", "1", "]"),
    ("RETURN ", "{k:", "1", "}"),
    ("RETURN ", "f(", "1", ")"),
    ("RETURN ", "NOT ", "a", ""),
    ("RETURN ", "", "a", ".k"),
    ("RETURN ", "", "a", "+1"),
    ("RETURN ", "(", "a", "+1+1+1+1+1)"),
    ("RETURN a:", "!", "A", ""),
    ("RETURN a:", "(", "A", ")"),
    ("RETURN a::", "LIST<", "INT", ">"),
    ("RETURN ", "COUNT{({k:", "1", "})}"),
    ("MATCH ", "(", "(a)", ")"),
    ("", "CALL{", "FINISH", "}"),
    ("", "{", "FINISH", "}"),
    ("", "FOREACH(x IN l|", "CREATE()", ")"),
]


def height(node):
    return 1 + max(map(height, children(node)), default=0)


@pytest.mark.parametrize(("head", "opening", "core", "closing"), NESTINGS)
def test_depth_is_bounded(head, opening, core, closing):
    heights = {}
    for depth in [*range(1, MAX_DEPTH + 1), 5_000, 10_000]:
        try:
            heights[depth] = height(parse(head + opening * depth + core + closing * depth))
        except Unreadable as refusal:
            assert "deep" in refusal.message or "longer" in refusal.message
    assert 10 <= max(heights) < MAX_DEPTH
    assert max(heights.values()) <= MAX_DEPTH


def test_flat_chains_have_no_depth():
    assert height(parse("RETURN " + " OR ".join(["a"] * 10_000))) == 6


def test_ambiguous_lists_are_not_read_exponentially_often():
    with pytest.raises(Unreadable, match="ambiguous"):
        parse("RETURN " + "[x IN " * 24 + "l" + ", 1]" * 24)


def test_length_is_bounded():
    assert parse("RETURN 1".ljust(MAX_LENGTH)).end == MAX_LENGTH
    with pytest.raises(Unreadable, match="longer"):
        parse("RETURN 1".ljust(1_000_000))


@pytest.mark.parametrize("piece", ["/* ", "'\\", "`a``", "9", "a.", "(a)-[", "1_"])
def test_long_broken_text_is_refused(piece):
    with pytest.raises(Unreadable):
        parse("RETURN " + piece * (90_000 // len(piece)))
