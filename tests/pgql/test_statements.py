"""PGQL wherever Cypher works; its expressions, names and refusals."""

import asyncio
import os
import random
import re
import subprocess
import sys
from contextlib import suppress
from pathlib import Path

import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb import AsyncGraphDatabase
from rlc_rewriter.pgql.catalog import Catalog
from rlc_rewriter.pgql.scan import is_pgql
from rlc_rewriter.pgql.tokens import Refused
from rlc_rewriter.pgql.translation import translate
from tests.driver.conftest import chain, connect, ours
from tests.driver.statements import read
from tests.freshness.steps import LINK
from tests.gateway.running import Gateway

__all__ = ["chain", "connect", "ours"]

MANUAL = (Path(__file__).parents[2] / "docs/pgql.md").read_text()
PAIR = "PATH p AS () -[:a]-> () -[:b]-> () SELECT COUNT(*) FROM MATCH (s:n) -/:p+/-> (t:n)"
PAIR += " WHERE s.key = ? AND t.key = ?"
NASTY = "a\\'b\\u0027 \\\\u0027`\n"
VALUES = {
    "7 / 2, -7 / 2, 7.0 / 2, 7 % 4": [3, -3, 3.5, 3],
    "NULL AND false, NULL = NULL, n.nothing IS NOT NULL": [False, None, False],
    "n.key NOT IN (1, 2), n.key BETWEEN 0 AND 1, JAVA_REGEXP_LIKE('ab', 'a*b')": [True, True, True],
    "CEIL(3), FLOOR(2.8), ROUND(2.8), ABS(-1), UPPER(n.name) || LOWER('X')": [3, 2.0, 3.0, 1, "N0x"],
    "SUBSTRING('hello' FROM 3), SUBSTRING('hello' FROM -10 FOR 13), SUBSTRING('hello' FROM 7 FOR 2)": ["llo", "he", ""],
    "CAST('12' AS INTEGER), CAST(n.key AS STRING), CAST(NULL AS DOUBLE)": [12, "0", None],
    "CAST(DATE '2020-01-31' + INTERVAL '1' DAY AS STRING)": ["2020-02-01"],
    "CAST(CAST('2020-01-02 03:04:05' AS TIMESTAMP) AS DATE) = DATE '2020-01-02'": [True],
    "EXTRACT(TIMEZONE_MINUTE FROM TIMESTAMP '2018-01-01 12:30:00-02:30')": [-30],
    "EXTRACT(SECOND FROM TIME '12:05:03.5')": [3.5],
    "TIMESTAMP '2020-01-02 12:00:00+01:00' = TIMESTAMP '2020-01-02 11:00:00+00:00'": [True],
    "TIME '12:00:00+01:00' BETWEEN TIME '10:30:00' AND TIME '11:00:00', TIME '12:00:00' = n.nothing": [True, None],
    "CAST(DATE '2020-01-02' AS TIMESTAMP) IN (TIMESTAMP '2020-01-02 01:00:00+01:00')": [True],
    "TIME '18:00:00-08:00' > TIME '09:00:00-08:00', TIME '00:30:00+01:00' < TIME '01:30:00+01:00'": [True, True],
    "CASE TIME '12:00:00+01:00' WHEN TIME '11:00:00+00:00' THEN 'same' END": ["same"],
    "EXTRACT(HOUR FROM CAST(TIME '12:00:00' AS TIMESTAMP))": [12],
    "OUT_DEGREE(n), IN_DEGREE(n), n IS NOT LABELED l, CASE n.key WHEN 0 THEN 'zero' END": [1, 0, False, "zero"],
    "EXISTS (SELECT * FROM MATCH (n) -/:a{2,}/-> ()), (SELECT MAX(m.key) FROM MATCH (n) -/:a|b*/-> (m))": [False, 4],
    "'" + NASTY.replace("'", "''") + '\' AS "a`\\u0060"': [NASTY],
}
REFUSALS = {
    "SELECT n.name\nFROM MATCH (n": "syntax error: expected \\).*line 2, column 14",
    "SELECT n.name,\n  1 + FROM MATCH (n)": "syntax error.*line 2",
    "SELECT m FROM MATCH (n)": "m is not defined.*column 8",
    "SELECT n.name, COUNT(*) FROM MATCH (n)": "GROUP BY",
    "SELECT key FROM GRAPH_TABLE (g MATCH (s) -> (t) COLUMNS (s.key, t.key))": "several columns are called key",
    "SELECT s FROM MATCH ANY (s) -[:a]-> (m WHERE m.key = 1) -[:b]->+ (t)": "WHERE on an inner vertex",
    "SELECT * FROM MATCH (a) ->+ (b)": "no upper bound",
    "SELECT a FROM MATCH (a) UNION SELECT a FROM MATCH (a)": "UNION is not supported.*column 25",
    "INSERT VERTEX x LABELS (Male)": "INSERT is not supported.*line 1, column 1",
    "DROP PROPERTY GRAPH g": "DROP PROPERTY GRAPH is not supported",
    "SELECT " + "(" * 10_000 + "1": "nesting",
}


def test_values(ours):
    for items, expected in VALUES.items():
        (record,) = ours.execute_query(f"SELECT {items} FROM MATCH (n) WHERE n.key = 0").records
        assert [(type(each), each) for each in record] == [(type(each), each) for each in expected], items
    with pytest.raises(ClientError, match="a CAST has failed"):
        ours.execute_query("SELECT CAST(n.name AS INTEGER) FROM MATCH (n)")


def test_parameters_paging_and_columns(ours):
    text = "SELECT DISTINCT n.key, n.key % 2 FROM MATCH (n) WHERE n.key IN ? ORDER BY n.key DESC"
    text += " OFFSET ? FETCH FIRST ? ROWS ONLY"
    records, summary, keys = ours.execute_query(text, {"1": [1, 2, 3, 4], "2": 1, "3": 2})
    assert (keys, list(map(list, records)), summary.query) == (["key", "n.key % 2"], [[3, 1], [2, 0]], text)
    text = "SELECT n.flag AS f, COUNT(*) AS c FROM MATCH (n) GROUP BY f HAVING c > 2 AND MIN(n.key) = 1"
    assert list(map(list, ours.execute_query(text).records)) == [[False, 4]]


def test_names_match_whatever_their_case_as_soon_as_they_exist(ours, chain):
    text = "SELECT v.firstname FROM MATCH (v:NEWCOMER)"
    assert ours.execute_query(text).records == []
    chain.execute_query("CREATE (:Newcomer {firstName: 'Ann'})")
    assert ours.execute_query(text).records[0][0] == "Ann"
    assert ours.execute_query('SELECT v."FirstName" FROM MATCH (v:"Newcomer")').records[0][0] is None
    assert ours.execute_query(PAIR, {"1": 0, "2": 4}).records[0][0] == 1
    chain.execute_query("MATCH (s)-[r:A]->(t) CREATE (s)-[:a]->(t) DELETE r")
    assert ours.execute_query(PAIR, {"1": 0, "2": 4}).records[0][0] == 1


def test_the_wrapper_and_the_gateway(ours, server):
    with Gateway(server, "--use-index", "always") as gateway, gateway.driver() as through:
        for driver in ours, through:
            with driver.session() as session:
                for text, message in REFUSALS.items():
                    with pytest.raises(ClientError, match=message) as raised:
                        session.run(text).consume()
                    assert raised.value.code == "Neo.ClientError.Statement.SyntaxError"
                assert [read(session.run(PAIR, {"1": 0, "2": t})) for t in (4, 5)] == [([1], "answer"), ([0], "answer")]
                with session.begin_transaction() as transaction:
                    assert read(transaction.run(PAIR, {"1": 0, "2": 5})) == ([0], "answer")
                    transaction.run(LINK)
                    assert read(transaction.run(PAIR, {"1": 0, "2": 5}))[0] == [1]
                    transaction.rollback()


def test_the_asynchronous_driver_and_the_commands(chain, server):
    async def ask():
        async with AsyncGraphDatabase.driver(server.uri, auth=server.auth) as driver:
            return (await driver.execute_query(PAIR, {"1": 0, "2": 4})).records[0][0]

    def rlc(*arguments):
        variables = os.environ | {"NEO4J_URI": server.uri, "NEO4J_PASSWORD": server.auth[1]}
        command = [sys.executable, "-m", "rlc_graphdb", *arguments, PAIR, "-p", "1:=0", "-p", "2:=4"]
        return subprocess.check_output(command, env=variables, text=True)

    assert asyncio.run(ask()) == 1
    assert rlc("query", "--json") == '[{"COUNT(*)": 1}]\n'
    assert rlc("explain").startswith("route: answer\n")


def test_the_manuals_examples(ours):
    examples = re.findall(r"```sql\n(.*?)```", MANUAL, re.DOTALL)
    # The cheapest paths need weights, which this graph lacks.
    examples = [text for text in examples if "CHEAPEST" not in text]
    assert len(examples) == 6
    for text in examples:
        records, summary, _ = ours.execute_query(text, {"1": 0})
        assert (sorted(record[0] for record in records), summary.metadata["rlc"]["route"]) == ([2, 4], "answer")


@pytest.mark.parametrize(
    "text", ["INSERT (n:A)", "INSERT vertex = (n)", "CREATE (property)", "MATCH (select) RETURN 1"]
)
def test_cypher_is_not_taken_for_pgql(text):
    assert not is_pgql(text)


def test_damaged_statements_are_refused_and_never_crash():
    chance, catalog, translated = random.Random(0), Catalog(frozenset("N"), frozenset("AB"), ("key",)), 0
    texts = [
        PAIR,
        *re.findall(r"```sql\n(.*?)```", MANUAL, re.DOTALL),
        *(f"SELECT {each} FROM MATCH (n)" for each in VALUES),
    ]
    words = [re.findall(r"'[^']*'|\w+|\S", text) for text in texts]
    for _ in range(3000):
        damaged = list(chance.choice(words))
        at = chance.randrange(len(damaged))
        damaged[at : at + chance.randrange(3)] = chance.choices(chance.choice(words), k=chance.randrange(3))
        with suppress(Refused):
            translated += bool(translate(" ".join(damaged), catalog))
    assert translated > 100
