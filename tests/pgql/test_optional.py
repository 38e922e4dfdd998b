"""`OPTIONAL MATCH` is a left outer join, with the index and without."""

from collections import Counter

import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb import Settings
from tests import multigraph
from tests.driver.conftest import chain, connect, ours

__all__ = ["chain", "connect", "ours"]

MACROS = "PATH p AS () -[:a]-> () -[:b]-> () PATH q AS () -[:a]->+ () -[:b]-> () "
# Neo4j judges each by a Cypher statement in which trails join the same ends as walks.
JOINS = {
    "SELECT s.key, t.key FROM MATCH (s), OPTIONAL MATCH (s) -/:p+/-> (t)": (
        "MATCH (s) OPTIONAL MATCH (s) (()-[:A]->()-[:B]->())+ (t) WITH DISTINCT s, t RETURN s.key, t.key"
    ),
    "SELECT s.key, t.key FROM MATCH (s), OPTIONAL MATCH ((s) -/:p+/-> (t:l) WHERE t.key > s.key) WHERE s.key < 7": (
        "MATCH (s WHERE s.key < 7) OPTIONAL MATCH (s) (()-[:A]->()-[:B]->())+ (t:L) WHERE t.key > s.key"
        " WITH DISTINCT s, t RETURN s.key, t.key"
    ),
    "SELECT s.key FROM MATCH (s), OPTIONAL MATCH (s) -/:p+/-> (t) WHERE t IS NULL": (
        "MATCH (s) WHERE NOT (s)-[:A]->()-[:B]->() RETURN s.key"
    ),
    "SELECT s.key, COUNT(t) FROM MATCH (s), OPTIONAL MATCH (s) -/:p+/-> (t) GROUP BY s.key": (
        "MATCH (s) OPTIONAL MATCH (s) (()-[:A]->()-[:B]->())+ (t) RETURN s.key, count(DISTINCT t)"
    ),
    "SELECT s.key, m.key, t.key FROM MATCH (s), OPTIONAL MATCH (s) -[:c]-> (m), OPTIONAL MATCH (m) -/:p*/-> (t)": (
        "MATCH (s) OPTIONAL MATCH (s)-[c:C]->(m) OPTIONAL MATCH (m) (()-[:A]->()-[:B]->())* (t)"
        " WITH DISTINCT s, c, m, t RETURN s.key, m.key, t.key"
    ),
    "SELECT s.key, t.key FROM MATCH (s), OPTIONAL MATCH (s) -/:q/-> (t)": (
        "MATCH (s) OPTIONAL MATCH (s)-[:A]->+()-[:B]->(t) WITH DISTINCT s, t RETURN s.key, t.key"
    ),
    "SELECT s.key, t.key, COUNT(e) FROM MATCH (s), OPTIONAL MATCH ANY SHORTEST (s) (-[e:a]-> -[:b]->)+ (t)": (
        "MATCH (s) OPTIONAL CALL (s) { MATCH p = (s) (()-[:A]->()-[:B]->())+ (t) RETURN t, min(length(p)) AS n }"
        " RETURN s.key, t.key, coalesce(n / 2, 0)"
    ),
}
# These are for the graph 0 -A-> 1 -B-> 2 -A-> 3 -B-> 4, with 5 alone.
FROM_3_AND_5 = "FROM MATCH (s WHERE s.key IN (3, 5)), OPTIONAL MATCH"
TABLES = {
    "SELECT n.key FROM OPTIONAL MATCH (n:nothing)": [[None]],
    "SELECT n.key FROM OPTIONAL MATCH (n:nothing) WHERE 1 = 0": [],
    "SELECT n.key FROM OPTIONAL MATCH (n) WHERE n.key = 9": [],
    "SELECT n.key FROM OPTIONAL MATCH ((n) WHERE n.key = 9)": [[None]],
    "SELECT n.key FROM MATCH ((n) WHERE n.key = 1)": [[1]],
    "SELECT COUNT(*) FROM MATCH (s), OPTIONAL MATCH (s) - ()": [[9]],
    f"SELECT x.key, y.key {FROM_3_AND_5} ((s) -> (x), (s) <- (y))": [[4, 2], [None, None]],
    f"SELECT x.key, y.key {FROM_3_AND_5} (s) -> (x) -> (y)": [[None, None], [None, None]],
    f"SELECT x.key, y.key {FROM_3_AND_5} (s) -> (x), MATCH (x) <- (y)": [[4, 3]],
    f"SELECT x.key, c {FROM_3_AND_5} (s) -> (x), LATERAL (SELECT COUNT(*) AS c FROM MATCH (x) - ())": [
        [4, 1],
        [None, 0],
    ],
    f"SELECT COUNT(e), SUM(x.key) {FROM_3_AND_5} ANY (s) (<-[e]- (x)){{3}} ()": [[3, 3], [0, None]],
    f"SELECT COUNT(e), MAX(x.key) {FROM_3_AND_5} ALL TRAIL (s) (-[e]-> (x))+ ()": [[1, 4], [0, None]],
    f"SELECT SUM(x.key) {FROM_3_AND_5} ANY CHEAPEST (s) (-> (x) COST 1)+ ()": [[4], [None]],
    f"SELECT v.key, ELEMENT_NUMBER(v) {FROM_3_AND_5} ANY (s) ->+ () ONE ROW PER VERTEX (v)": [
        [3, 1],
        [4, 3],
        [None, None],
    ],
    "SELECT LABELS(e), LABEL(e), e IS LABELED b, IN_DEGREE(x), x IS SOURCE OF e, ID(x) = ID(s)"
    f" {FROM_3_AND_5} (s) -[e]-> (x)": [
        [["B"], "B", True, 1, False, False],
        [None] * 6,
    ],
    f"SELECT COUNT(DISTINCT MATCHNUM(s)), COUNT(*) {FROM_3_AND_5} (s) - ()": [[2, 3]],
    "SELECT (SELECT x.key FROM OPTIONAL MATCH (s) -> (x)) FROM MATCH (s) WHERE s.key IN (3, 5)": [[4], [None]],
}


@pytest.mark.parametrize("use_index", ["always", "never"])
def test_rows_with_no_match_are_kept(plain, open_wrapper, use_index):
    ours, routes = (
        open_wrapper(Settings(use_index=use_index)),
        {"always": ("answer", "witness"), "never": ("database",)},
    )
    for seed in range(3):
        multigraph.load(plain, seed)
        for text, cypher in JOINS.items():
            records, summary, _ = ours.execute_query(MACROS + text)
            assert Counter(map(tuple, records)) == Counter(map(tuple, plain.execute_query(cypher).records)), text
            assert summary.metadata["rlc"]["route"] in routes[use_index], text


@pytest.mark.parametrize("use_index", ["always", "never"])
def test_tables(connect, use_index):
    ours = connect(use_index=use_index)
    for text, expected in TABLES.items():
        assert sorted(map(list, ours.execute_query(text).records), key=repr) == sorted(expected, key=repr), text


def test_an_optional_label_takes_no_property_from_a_star(ours, chain):
    chain.execute_query("CREATE (:Other {colour: 'red'})")
    assert "colour" in ours.execute_query("SELECT s.* FROM MATCH (s), OPTIONAL MATCH (s:l) -> ()").keys


def test_refusals_name_their_cause(ours):
    for text, message in {
        "SELECT t FROM MATCH (s) OPTIONAL MATCH (s) -> (t)": "after a comma",
        "SELECT MATCHNUM(t) FROM MATCH (s), OPTIONAL MATCH (s) -> (t)": "not OPTIONAL",
        "SELECT t FROM OPTIONAL MATCH ((t) WHERE t = s), MATCH (s)": "s is not defined",
    }.items():
        with pytest.raises(ClientError, match=message):
            ours.execute_query(text)
