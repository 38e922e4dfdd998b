from random import Random

import pytest

from rlc_native.automaton import build_automaton
from rlc_native.expression import Alternation, Concatenation, NodeTest, Repeat, Step
from rlc_native.notation import ExpressionSyntaxError, format_expression, parse_expression
from rlc_native.positions import ExpressionTooLarge
from tests.index.walks import random_expression, random_graph


def step(*names, **flags):
    return Step(frozenset(names), **flags)


A, B = step("a"), step("b")


@pytest.mark.parametrize(
    ("text", "expected"),
    [
        (" ( a / b ) + ", Repeat(Concatenation((A, B)), 1, None)),
        ("a|a/b*", Alternation((A, Concatenation((A, Repeat(B, 0, None)))))),
        ("^(a/b)", Concatenation((step("b", backward=True), step("a", backward=True)))),
        ("!(a|^b)", Alternation((step("a", negated=True), step("b", negated=True, backward=True)))),
        ("!()", step(negated=True)),
        ("()", Concatenation(())),
        ("[!P|Q]", NodeTest(frozenset("PQ"), negated=True)),
        ("`x ``y``/`", step("x `y`/")),
        ("007", step("007")),
        ("a?", Repeat(A, 0, 1)),
        ("a{2}", Repeat(A, 2, 2)),
        ("a{2,}", Repeat(A, 2, None)),
        ("a{,5}", Repeat(A, 0, 5)),
    ],
)
def test_parsing(text, expected):
    assert parse_expression(text) == expected


def test_formatted_text_means_the_same_walks():
    random = Random(0)
    plain = random_graph(random, 8, 2.5, 0.5)
    for _ in range(500):
        expression = random_expression(random)
        again = parse_expression(format_expression(expression))
        for vertex in range(plain.size):
            assert plain.ends(again, {vertex}) == plain.ends(expression, {vertex}), expression


@pytest.mark.parametrize(
    ("text", "position", "reason"),
    [
        ("", 0, "expected an edge type, found the end"),
        ("a//b", 2, "expected an edge type, found '/'"),
        ("(a", 2, "expected ')'"),
        ("has-part", 3, "backticks"),
        ("a++", 2, "found '+'"),
        ("a/`b", 2, "never closed"),
        ("[P Q]", 3, "expected '|' or ']'"),
        ("a{}", 2, "expected a number"),
        ("a{3,2}", 1, "lower bound 3 is above"),
        ("a{9999999999}", 2, "at most"),
        pytest.param("(" * 51 + "a" + ")" * 51, 50, "nest more than", id="deep"),
        pytest.param("a" * 70_000, 65_536, "longer than", id="long"),
    ],
)
def test_errors_name_the_place_and_the_cause(text, position, reason):
    with pytest.raises(ExpressionSyntaxError) as raised:
        parse_expression(text)
    assert raised.value.position == position
    assert reason in str(raised.value)


@pytest.mark.parametrize("text", ["a{2049}", "((a{999}){999}){999}", "(){999999999}"])
def test_huge_expressions_are_refused(text):
    with pytest.raises(ExpressionTooLarge, match="2,048 steps"):
        build_automaton(parse_expression(text))


@pytest.mark.parametrize(("text", "states"), [("a+", 1), ("(a|b)*", 1), ("(a/b)+", 2), ("(a/b|a/c)+", 2)])
def test_automata_are_small(text, states):
    assert build_automaton(parse_expression(text)).state_count == states
