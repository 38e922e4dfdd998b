"""How the parts of a query see each other's names, on the graph 0 -A-> 1 -B-> 2 -A-> 3 -B-> 4, with 5 alone."""

from tests.driver.conftest import chain, connect, ours

__all__ = ["chain", "connect", "ours"]

MACRO = "PATH p AS () -[:a]-> () -[:b]-> () "
KEYS = "GRAPH_TABLE (g MATCH (s) -[IS a]-> (t) COLUMNS (s.key AS k, t.key AS u, s.v99))"
DEGREE = "SELECT COUNT(*) AS c FROM MATCH (t) -> ()"
TABLES = {
    "SELECT v.key, z.key FROM MATCH ANY (s) ->+ (t) ONE ROW PER VERTEX (v), MATCH (v) -[:b]-> (z)"
    " WHERE s.key = 0 AND t.key = 2": [[1, 2]],
    "SELECT s.key FROM MATCH ANY (s) -[:a]-> (m) -[:b]->+ (t), MATCH (m) -> (z) WHERE z.key = 4": [[2]],
    "SELECT t.key FROM MATCH ANY TRAIL (s WHERE s.key = 2) ->+ (t) ORDER BY t.key": [[3], [4]],
    "SELECT * FROM GRAPH_TABLE (g MATCH (s WHERE s.key = 0) -> (t) COLUMNS (s.key, t.key))": [[0, 1]],
    f"SELECT * FROM {KEYS} a, {KEYS} b WHERE a.k < b.k": [[0, 1, None, 2, 3, None]],
    f"SELECT -k AS k FROM {KEYS} GROUP BY k ORDER BY k": [[-2], [0]],
    f"SELECT DISTINCT k AS u, -u AS k FROM {KEYS} ORDER BY k": [[2, -3], [0, -1]],
    f"SELECT k, x.u, COUNT(*) FROM {KEYS} x GROUP BY x.k, u ORDER BY k": [[0, 1, 1], [2, 3, 1]],
    f"SELECT (SELECT COUNT(*) FROM MATCH (n) WHERE n.key < k) AS c FROM {KEYS} ORDER BY c": [[0], [2]],
    "SELECT s.name AS s FROM MATCH (s) ORDER BY s.key DESC LIMIT 1 OFFSET 1": [["n4"]],
    "SELECT s.key FROM MATCH (s) ORDER BY s.key FETCH 2 ONLY": [[0], [1]],
    f"SELECT t.key, ({DEGREE}) AS c FROM MATCH (t) ORDER BY (SELECT COUNT(*) + c FROM MATCH (t)<-()) LIMIT 1": [[5, 0]],
    "SELECT COUNT(DISTINCT MATCHNUM(s)), COUNT(*) FROM MATCH (s) -[:a]-> (), MATCH (z)": [[2, 12]],
    f"SELECT COUNT(DISTINCT MATCHNUM(t)), SUM(c) FROM MATCH () -[:b]-> (t), LATERAL ({DEGREE})": [[2, 1]],
    f"SELECT n.key FROM MATCH (n) WHERE EXISTS ({MACRO} SELECT * FROM MATCH (n) -/:p{{2}}/-> ())": [[0]],
    "SELECT n.key FROM MATCH (n) -/:a/-> () WHERE EXISTS (PATH a AS ()<-() SELECT * FROM MATCH (n) -/:a/-> ())": [[2]],
}


def test_tables(ours):
    for text, expected in TABLES.items():
        assert list(map(list, ours.execute_query(text).records)) == expected, text


def test_a_subquery_beside_walks_leaves_them_to_the_index(ours):
    for text in (
        f"SELECT t.key, ({DEGREE}) FROM MATCH (s:n) -/:p+/-> (t) WHERE s.key = 0",
        f"SELECT t.key, c FROM MATCH (s:n WHERE s.key = 0) -/:p+/-> (t), LATERAL ({DEGREE})",
        f"SELECT t.key, c FROM MATCH (s:n) -/:p+/-> (t), LATERAL ({DEGREE}) WHERE s.key = 0",
    ):
        records, summary, _ = ours.execute_query(MACRO + text)
        assert (sorted(map(list, records)), summary.metadata["rlc"]["route"]) == ([[2, 1], [4, 0]], "answer"), text
