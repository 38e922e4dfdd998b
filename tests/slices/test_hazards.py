"""A slice evaluates more than the original does. That must change no result, and end no transaction."""

import pytest
from neo4j.exceptions import ClientError

from tests import multigraph
from tests.driver.statements import PAIR, ask, read

FILTERED = "MATCH (s:N {{key: 0}}) MATCH (s)(()-[a:A WHERE a.w = 7]->()-[b:B WHERE {}]->())+(x) RETURN DISTINCT x.key"
WRITE = "CREATE (:Kept)"


@pytest.fixture
def graphs_of(connect, chain):
    """Compares with Neo4j after `before`, or else as an auto-commit statement, and tells what answered."""
    ours = connect(use_mirror=False)

    def rows_and_report(driver, text, before, values):
        with driver.session() as session:
            runner = session.begin_transaction() if before else session
            if before:
                runner.run(before).consume()
            try:
                result = runner.run(text, values)
                rows, report = sorted(map(repr, result.values())), result.consume().metadata.get("rlc")
            except ClientError as error:
                return error.code, {}
            runner.run("RETURN 1").consume()
            return rows, report

    def compare(text, before=None, **values):
        rows, report = rows_and_report(ours, text, before, values)
        assert rows == rows_and_report(chain, text, before, values)[0]
        return report.get("graph")

    multigraph.load_edges(chain, 6, [[0, "A", 1, 2], [1, "B", 2, 3], [2, "A", 3, 3], [3, "B", 4, 1]])
    return compare


@pytest.mark.parametrize(
    ("condition", "good", "bad"), [("b.w > date($z)", "2020-01-01", "no date"), ("b.w > $z * $z", 2, 2**40)]
)
def test_an_expression_over_parameters_is_tried_first(graphs_of, condition, good, bad):
    assert graphs_of(FILTERED.format(condition), WRITE, z=good) == "slice"
    assert graphs_of(FILTERED.format(condition), WRITE, z=bad) is None


@pytest.mark.parametrize(
    ("condition", "graph"),
    [("b.w > s.key", "slice"), ("b.w > s.key.x", None), ("b.w > 9 OR s.key", None), ("b.w", None)],
)
def test_what_may_raise_for_some_graph_is_not_read(graphs_of, condition, graph):
    assert graphs_of(FILTERED.format(condition), WRITE) == graph


def test_a_row_that_a_limit_spares_the_original(graphs_of):
    text = "UNWIND $rows AS row MATCH (:N {key: row.key})-[r:A WHERE r.w > 0]->+(x) RETURN DISTINCT x.key LIMIT 1"
    assert graphs_of(text, WRITE, rows=[{"key": 0}]) == "slice"
    assert graphs_of(text, WRITE, rows=[{"key": 0}, 5]) is None


@pytest.mark.parametrize(
    ("values", "read", "graph"),
    [
        ("[3, 3.0]", "v", "slice"),
        ("[{a: 3}, {a: 3.0}]", "v.a", "slice"),
        ("[[3], [3.0]]", "v[0]", "slice"),
        ("[[[3]], [[3.0]]]", "v[0][0]", None),
    ],
)
def test_earlier_values_that_are_equal_but_not_alike(graphs_of, values, read, graph):
    text = f"UNWIND {values} AS v MATCH (:N {{key: 0}})-[r WHERE r.w / {read} > 0]->+(x)"
    assert graphs_of(f"{text} RETURN DISTINCT toString({read}), x.key") == graph


def test_an_earlier_value_that_the_driver_cannot_decode(graphs_of):
    text = "WITH date('+10000-01-01') AS v MATCH (:N {key: 0})-[r WHERE r.w <> v]->+(x) RETURN DISTINCT x.key"
    assert graphs_of(text, "RETURN 1") is None


def test_a_variable_that_is_also_a_key(graphs_of):
    assert graphs_of("MATCH (:N {key: 0})(()-[r]->(n) WHERE n{r}.r.w > 0)+(x) RETURN DISTINCT x.key") is None


@pytest.mark.parametrize("inner", ["n WHERE n.key = 9", ":L"])
def test_a_node_that_the_transaction_has_deleted_is_not_read(graphs_of, inner):
    text = f"MATCH (:N {{key: 0}})(()-[:A|B]->({inner}))+(x) RETURN DISTINCT x.key"
    assert graphs_of(text, "MATCH (n:N {key: 3}) DELETE n") is None
    assert graphs_of(text, "MATCH (n:N {key: 3}) DETACH DELETE n") == "slice"


@pytest.mark.parametrize(
    ("rest", "graph"),
    [
        ("DELETE r", "slice"),
        ("WITH r DELETE r", "slice"),
        ("DELETE r, n", None),
        ("DELETE p", None),
        ("DELETE endNode(r)", None),
        ("WITH n AS r DELETE r", None),
        ("WITH n UNWIND [n] AS r DELETE r", None),
        ("WITH n FOREACH (r IN [n] | DELETE r)", None),
    ],
)
def test_a_deleted_relationship_is_no_hazard(graphs_of, rest, graph):
    text = "MATCH (:N {key: 0})(()-[:A|B]->(n WHERE n.key < 9))+(x) RETURN DISTINCT x.key"
    assert graphs_of(text, f"MATCH p = (:N {{key: 2}})-[r]->(n) {rest}") == graph


def test_no_statement_is_reworded_after_such_a_delete(connect, chain):
    """Neo4j's `SHORTEST` fails at a deleted node, and its plain expansion does not."""
    multigraph.load_edges(chain, 6, [[0, "A", 1], [1, "B", 2], [2, "A", 3], [3, "B", 4], [0, "A", 5], [5, "B", 4]])
    ours = connect(use_mirror=False, memory_budget=1)
    assert ask(ours, PAIR, s=0, t=4) == ([True], "reword")
    with ours.session() as session, session.begin_transaction() as transaction:
        transaction.run("MATCH (n:N {key: 5}) DELETE n").consume()
        linked, route = read(transaction.run(PAIR, s=0, t=4))
        assert (linked, route != "reword") == ([True], True)
        transaction.rollback()


@pytest.mark.parametrize("bounds", ["+", "{1,5}", "{1,40}"])
def test_a_deleted_node_ends_neo4js_search_but_not_the_slice(graphs_of, chain, bounds):
    multigraph.load_edges(chain, 32, [[0, "A", 31, 0], *([key, "A", key + 1, 1] for key in range(30))])
    text = f"MATCH (:N {{key: 0}})(()-[r:A WHERE r.w > 0]->()){bounds}(x) RETURN count(DISTINCT x)"
    assert graphs_of(text, "MATCH (n:N {key: 31}) DELETE n") == "slice"


@pytest.mark.parametrize("start", [0, 5, 99])
def test_values_of_nodes_in_a_slice_that_may_be_empty(graphs_of, start):
    text = "MATCH p = (:N {key: $s})-[:A|B*]->(x) RETURN x.key, sum(reduce(c = 0, n IN nodes(p) | c + n.key))"
    assert graphs_of(text, s=start) == "slice"
