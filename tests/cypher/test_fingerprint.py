"""Fingerprints, signatures and masking, on chosen statements and on generated and damaged ones."""

import random
import re

import pytest

from rlc_graphdb.budget import MemoryBudget
from rlc_graphdb.engine.counters import MOST_CHARACTERS, Counters
from rlc_graphdb.engine.shapes import Shapes
from rlc_graphdb.engine.verification import DIFFERED
from rlc_rewriter.cypher import lexer
from rlc_rewriter.cypher.parser import Unreadable, parse
from rlc_rewriter.cypher.syntax import Constant
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.fingerprint import fingerprint, signature, spelling
from rlc_rewriter.masking import masked
from rlc_rewriter.planner import WALKS_MARK, plan_statement
from tests.differential.statements import random_statement
from tests.engine.script import Script

REPEAT = "MATCH (a {k: 1})-[:A*]->(b) "
SECRETS = [
    *("'secret'", '"secret"', "'a secret, b'", "'it\\'s secret'", '"it\'s secret"', "'http://secret/*'", "'`secret'"),
    *("'\\u00e9 secret'", "s'secret {x + 'secret'} secret'", "7654321", "-7654321.5e-3", "0x7654321", "['secret', 1]"),
]
GAPS = [" ", "\n  ", " /* secret's */ ", ' // "secret\n']
DAMAGE = [*"'\"`\\?#\0{}[]$-.,*1s ", "\\u0027", "\\u0022", "\\u0060", "s'", "\ud800"]


def statement(chance):
    pattern = " ".join(random_statement(chance).text.split())
    items = (f"{chance.choice(SECRETS)}{chance.choice(GAPS)}AS v{at}" for at in range(chance.randrange(1, 4)))
    return f"WITH {', '.join(items)}{chance.choice(GAPS)}{pattern}"


def structure(text):
    """The lexer's tokens, with a mark in the place of each literal or list of them."""
    try:
        tokens = lexer.tokenize(text)
    except Unreadable:
        return None
    hidden = dict.fromkeys([lexer.STRING, lexer.NUMBER], "#")
    hidden |= {kind: kind for kind in (lexer.TEXT_WHOLE, lexer.TEXT_HEAD, lexer.TEXT_MIDDLE, lexer.TEXT_TAIL)}
    joined = " ".join(map(hidden.get, tokens.kinds, tokens.texts)).strip()
    return re.sub(r"\[ #( , #)* \]", "[ ]", re.sub(r"(?<=[\[:=,(<>]) - #", " #", joined))


@pytest.mark.parametrize(
    ("one", "other"),
    [
        ("RETURN x IN [1, 2, 3]", "RETURN x IN['a',-1.5]"),
        ("RETURN x IN [1]", "RETURN x IN [ ]"),
        ("MATCH (a {k: 1}) RETURN a", "MATCH(a{k:-2})/* it's */RETURN\n\ta // end"),
        ("MATCH ()-->{1,3}() RETURN x * 2, y[1..2]", "MATCH ()-->{ 1, /**/ 3 }() RETURN x*3, y[5..9]"),
        ("RETURN 'a'", "RETURN '\\u00e9'"),
        ("RETURN s'a{x + 1}b', 1", 'RETURN s"{x+2}", 2'),
        ("SELECT a FROM MATCH (a) WHERE a.k IN ? OR 'it''s\\'", "SELECT a FROM MATCH(a) WHERE a.k IN ? OR ''"),
    ],
)
def test_these_share_a_fingerprint(one, other):
    assert fingerprint(one) == fingerprint(other)


@pytest.mark.parametrize(
    "text",
    [
        "MATCH (a) // it's\nRETURN <a|b> // it's",
        "MATCH ()-->{1, <3|30>}() FINISH",
        "MATCH ()-->{ <1|2>, }() FINISH",
        "MATCH ()-[*1..<3|4>]->() FINISH",
        "MATCH ()-[* /**/ <1|2> ..]->() FINISH",
        "MATCH ()-[*<1|2> {k: 1}]->() FINISH",
        "MATCH shortest <2|3> ()-->+() FINISH",
        "MATCH ANY <2|3> ()-->+() FINISH",
        "CYPHER <5|25> RETURN 1",
        "RETURN $<1|2>",
        "RETURN `a <1|2>`",
        "RETURN a <-|>1",
        "RETURN 1<|DELETE>",
        "RETURN <a b|ab>",
        "RETURN 'unclosed <a|b>",
        "RETURN 'a<|\\u0027 CREATE () RETURN \\u0027>'",
        "RETURN 1 // <|\\u000a CREATE ()>",
        "RETURN s'{<a|b>}'",
        'SELECT a FROM MATCH (a:"<A|B>")',
    ],
)
def test_these_do_not(text):
    one, other = (re.sub(r"<([^<|]*)\|([^>]*)>", side, text, count=1) for side in (r"\1", r"\2"))
    assert fingerprint(one) != fingerprint(other)
    assert spelling(one) != spelling(other)


@pytest.mark.parametrize("doubt", ["'\\u0041'", "'it\\'s'", "s'{s'{1}'}'", "1 /* \\ */", "1 AS `\\`, 2"])
def test_a_write_does_not_take_the_shape_of_a_read(doubt):
    shapes = Shapes(MemoryBudget(2**30), plan_statement)
    assert shapes.of(f"{REPEAT}WITH b, {doubt} AS x RETURN b").read_only
    assert not shapes.of(f"{REPEAT}WITH b, {doubt} AS x DELETE b").read_only


def test_a_difference_leaves_the_whole_shape_to_neo4j():
    script, text = Script([(0, 1)]), "MATCH (a)-[:A*1..{}]->(b) WHERE a.k IN {} RETURN DISTINCT b, $missing"
    script.engine._verifier.distrusted.add(fingerprint(text.format(9, [1])))
    reasons = [script.play(text.format(*each)).reason for each in ((9, [2, "c"]), (90, [1]))]
    script.engine.close()
    assert reasons == [DIFFERED, "the parameter missing is missing"]


def test_walks_do_not_take_the_shape_of_trails():
    shapes, trails = Shapes(MemoryBudget(2**30), plan_statement), f"{REPEAT}RETURN DISTINCT b"
    texts = trails, trails.replace("MATCH", f"MATCH{WALKS_MARK}")
    assert [shapes.of(text, plan_statement(text, marked=True)).is_required for text in texts] == [False, True]


@pytest.mark.parametrize(
    ("one", "other", "are_alike"),
    [
        ("RETURN b, 1 + 0x1e AS x, 'a' AS y", 'RETURN b, 2 + 3 AS x, "b" AS y', True),
        ("RETURN 1 AS x", "RETURN 1e3 AS x", False),
        ("RETURN [1, 2] AS x", "RETURN [1, '2'] AS x", False),
        ("RETURN b SKIP 1", "RETURN b SKIP 2", False),
        ("RETURN b LIMIT (1)", "RETURN b LIMIT (-1)", False),
        ("RETURN b.k + 1", "RETURN b.k + 2", False),
        ("RETURN b.k + b.j", "RETURN b.k+b.j", False),
        ("RETURN b IS :: VECTOR<INT>(3) AS x", "RETURN b IS :: VECTOR<INT>(0) AS x", False),
    ],
)
def test_a_signature_keeps_what_decides_validity_and_columns(one, other, are_alike):
    plans = (plan_statement(f"CYPHER 25 {REPEAT}{each}") for each in (one, other))
    assert (len({plan.signature(()) for plan in plans}) == 1) == are_alike


@pytest.mark.parametrize(
    ("text", "shown"),
    [
        (
            "MATCH (n1 {a: 'x', b: -1.5e-3})-[*2..10]->(`m 2`) RETURN $1, [x * 3]",
            "MATCH (n1 {a: ?, b: -?})-[*2..10]->(`m 2`) RETURN $1, [x * ?]",
        ),
        ('RETURN "it\'s" /* secret */, 0xFF // secret', "RETURN ? , ?"),
        ("RETURN 'a\\'secret', 'cut off secr", "RETURN ?"),
        ("RETURN s'a {b + s'{'secret'}'} \\{c', S\"{1 / 2}\", names", "RETURN ?, ?, names"),
        ("RETURN s'{a /* } ' */} secret", "RETURN ?"),
        ("RETURN \\u0027secret\\u0027", "RETURN ?"),
        ("RETURN 1 /* secret", "RETURN ?"),
        ("RETURN \u201csecret\u201d", "RETURN ?"),
        ("CREATE ({a: 'O'secret', b: 'D'secret'})", "CREATE ?"),
        ("CREATE ({a: my secret', b: 1})", "CREATE ?"),
        ("MATCH (`a {b: 'secret'})-->(`c`) FINISH", "MATCH (?"),
        ("SELECT 1 FROM MATCH (a) WHERE a.k = ? OR 'a\\' = ' secret'", "SELECT ?"),
        ("SELECT 1 FROM MATCH (a) WHERE a.k = ? OR 'secret' = a.j", "SELECT ? FROM MATCH (a) WHERE a.k = ? OR ?"),
    ],
)
def test_literals_are_masked(text, shown):
    assert masked(text) == shown


def test_the_slowest_statements_are_grouped_and_show_no_literal():
    counters = Counters()
    texts = "RETURN 1", "RETURN  'secret'", "RETURN 1, 'O' secret'", f"RETURN 1, '{'secret' * MOST_CHARACTERS}'"
    for seconds, text in enumerate(texts, 1):
        counters.note_end(text, "database", "", seconds)
    shown = [(each["statement"], each["seconds"]) for each in counters.report()["slowest"]]
    assert shown == [("RETURN ?, ?", 4), ("RETURN ?", 3), ("RETURN  ?", 2)]


def test_no_literal_of_a_generated_or_damaged_statement_shows():
    chance, whole = random.Random(0), 0
    for _ in range(400):
        text = statement(chance)
        whole += "v0" in masked(text)
        at, cut = chance.randrange(70), chance.randrange(len(text))
        quote = chance.choice([*re.finditer(r"""'|"|\Z""", text)]).start()
        strays = (text[:at] + stray + text[at:] for stray in ("'", '"', "`", "\\", "\\u0027", "''"))
        for damaged in text, text[:cut], text[:quote] + text[quote + 1 :], *strays:
            # A comment whose opening is broken is no comment to anyone.
            if not re.search(r"""/(?:['"`\\]|\\u0027|'')[*/]""", damaged):
                assert not re.search("secr|cret|765|321", masked(damaged)), damaged
    assert whole > 300


def test_equal_keys_mean_equal_tokens():
    chance, by_fingerprint, by_spelling, count = random.Random(1), {}, {}, 0
    for _ in range(40):
        text = statement(chance)
        for count in range(150):
            at = chance.randrange(len(text))
            damaged = text[:at] + chance.choice(DAMAGE) + text[at + count % 2 :]
            key = fingerprint(damaged)
            assert by_fingerprint.setdefault(key, structure(damaged)) == structure(damaged), damaged
            assert by_spelling.setdefault(spelling(damaged), key) == key, damaged
            assert signature(damaged)
    assert len(by_fingerprint) < len(by_spelling) < 40 * count


def test_the_parser_agrees_on_which_numbers_are_literals():
    chance, seen = random.Random(2), set()
    for _ in range(150):
        text = random_statement(chance).text
        literals = {node.end for node in descendants(parse(text)) if isinstance(node, Constant)}
        tokens = lexer.tokenize(text)
        for kind, end in zip(tokens.kinds, tokens.ends, strict=True):
            if kind == lexer.NUMBER:
                other = f"{text[: end - 1]}{int(text[end - 1]) % 9 + 1}{text[end:]}"
                assert (fingerprint(other) == fingerprint(text)) == (end in literals), other
                assert end in literals or spelling(other) != spelling(text)
                seen.add(end in literals)
    assert seen == {False, True}


@pytest.mark.parametrize(
    "piece", ["/*", "'\\", "[1,", "[", "1", "1.", "- ", " ", "/**/", "`", "s'{", "*1 ", ",1", "\\u"]
)
def test_long_runs_come_to_an_end(piece):
    """A scan that took quadratic time would not."""
    for key in fingerprint, spelling, signature, masked:
        key(f"RETURN {piece * (100_000 // len(piece))}")
