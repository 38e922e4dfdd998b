"""Neo4j itself judges what the parser takes text to mean."""

import random

import pytest
from neo4j import GraphDatabase
from neo4j.exceptions import ClientError, DatabaseError

from rlc_rewriter.cypher import syntax
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.cypher.parser import parse
from rlc_rewriter.cypher.traversal import children
from tests.cypher.trees import pairs


@pytest.fixture(scope="module", params=["5", "25"])
def run(request, server):
    """Gives a statement's first record in one version of Cypher, or the message of its error."""
    with GraphDatabase.driver(server.start().uri, auth=server.auth) as driver, driver.session() as session:

        def run(text):
            try:
                return session.run(f"CYPHER {request.param} {text}", p=1).single()
            except (ClientError, DatabaseError) as error:
                return error.message

        if isinstance(run("RETURN 1"), str):
            pytest.skip(f"this server has no Cypher {request.param}")
        run.version = request.param
        yield run


def first_expression(text):
    return parse(text).query.clauses[-1].items[0].expression


@pytest.mark.filterwarnings("ignore:Expected a result with a single record")
def test_the_cases_are_cypher(run):
    bound = "UNWIND $rows AS r WITH " + ", ".join(f"r[{at}] AS {name}" for at, name in enumerate("abcdex"))
    texts = [f"{bound} RETURN {text}" for text, _ in pairs("expressions")]
    texts += [f"MATCH {text} RETURN 1" for text, _ in pairs("patterns")]
    texts += [
        text.removeprefix("CYPHER 25") for text, _ in pairs("statements") if run.version == "25" or "CYPHER" not in text
    ]
    outcomes = {text: run(f"EXPLAIN {text}") for text in texts}
    assert {text: error for text, error in outcomes.items() if error and "Invalid input" in error} == {}
    assert "Invalid input" in run("EXPLAIN MATCH (a RETURN a")


@pytest.mark.parametrize(
    "literal",
    [
        r"'\t\b\n\r\f\'\"\\'",
        r"'\q\N\T\`'",
        r"'\\u0041'",
        r"'\\\u0041'",
        r"'\uD83D\uDE00'",
        r"'\u0022'",
        r"'\U00000041'",
        "0x_1f",
        "-0o1_7",
        "1_0.0_1e1_0",
        "00.5",
    ],
)
def test_a_literal_has_its_value(run, literal):
    assert first_expression(f"RETURN {literal}").value == run(f"RETURN {literal}")[0]


@pytest.mark.parametrize(
    "name",
    ["a b", "`", "a``b", "\\", r"\u0060", r"a\u0060: 1, \u0060b", r"\\u0060", r"\u005Cu0060", r"\user", "\\`", "é\n//"],
)
def test_a_quoted_name_is_that_name(run, name):
    text = f"RETURN {{{quote(name)}: 1}}"
    assert run(text)[0] == {name: 1}
    assert first_expression(text).entries[0][0] == name


@pytest.mark.parametrize("written", [r"`\u0041`", r"`\\u0041`", r"`\\\u0041`", r"`\n`"])
def test_escapes_in_a_name(run, written):
    text = f"RETURN {{{written}: 1}}"
    assert [first_expression(text).entries[0][0]] == list(run(text)[0])


def parenthesized(text, node):
    """The node's text, with the tree's grouping made explicit."""
    pieces, at = [], node.start
    for child in children(node):
        pieces += text[at : child.start], parenthesized(text, child)
        at = child.end
    whole = "".join(pieces) + text[at : node.end]
    return f"({whole})" if isinstance(node, syntax.Operation | syntax.LabelPredicate | syntax.LabelOperation) else whole


@pytest.mark.parametrize(
    "expression",
    [
        "[x IN [n] WHERE x:A | B]",
        "[x IN [n] WHERE x:C|A | B]",
        "[x IN [n] | x:C|A]",
        "[x IN [B] WHERE x :: INT | B]",
        "n:C|A&!B",
        "NOT n:C = false",
    ],
)
def test_bars_and_labels_group_as_in_neo4j(run, expression):
    head = "CREATE (n:A) WITH n, 7 AS B RETURN "
    text = head + expression
    assert run(text)[0] == run(head + parenthesized(text, first_expression(text)))[0]
    assert not isinstance(run(text), str)


def test_operators_group_as_in_neo4j(run):
    chance = random.Random(5)

    def chain(operand, operators):
        return operand() + "".join(f" {chance.choice(operators)} {operand()}" for _ in range(chance.randint(0, 2)))

    def number():
        return chain(lambda: chance.choice(["2.0", "-3.0", "$p", "-$p", "5.0"]), "+-*/%^")

    def test():
        tail = chance.choice([" IS NULL", " IN [2.0] + 1", " :: FLOAT", f" < {number()}", f" <= {number()} < 4"])
        return chance.choice(["", "NOT "]) + number() + tail + chance.choice(["", " = true", " <> false"])

    for _ in range(15):
        items = [item for _ in range(4) for item in (number(), chain(test, ["AND", "OR", "XOR"]))]
        text = f"RETURN [{', '.join(items)}]"
        written = run(text)
        assert not isinstance(written, str), written
        assert repr(written[0]) == repr(run("RETURN " + parenthesized(text, first_expression(text)))[0]), text
