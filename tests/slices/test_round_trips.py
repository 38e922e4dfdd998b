"""A small part takes one read, and a deep one only a few. Each is compared with Neo4j."""

import pytest

from rlc_graphdb.engine import exploration, slices
from rlc_graphdb.engine.context import CallContext
from tests import multigraph
from tests.driver.statements import PAIR, TARGETS

COUNT = "MATCH (:N {{key: $s}}){}(x) RETURN count(DISTINCT x)"
CHAIN = """
    UNWIND range(0, $last) AS key CREATE (n:N {key: key + 10}) WITH collect(n) AS nodes UNWIND range(1, $last) AS key
    WITH nodes[key - 1] AS a, nodes[key] AS b CREATE (a)-[:A {w: 1}]->(b)"""


@pytest.fixture
def reads_of(connect, chain, monkeypatch):
    """Returns the parameters of each read that a statement took, the probe included."""
    ours, reads, read = connect(use_mirror=False), [], CallContext.read

    def noted(context, text, values, seconds):
        reads.append(values)
        return read(context, text, values, seconds)

    def compare(text, **values):
        reads.clear()
        rows, report = multigraph.outcome(ours, text, values)
        assert (rows, report.get("graph")) == (multigraph.outcome(chain, text, values)[0], "slice"), report
        return reads

    monkeypatch.setattr(CallContext, "read", noted)
    return compare


@pytest.mark.parametrize(
    "text",
    [
        TARGETS,
        PAIR,
        COUNT.format("-[:A|B*1..2]->"),
        COUNT.format("(()-[:A|B]->(n WHERE n.key < 3)){1,3}"),
        "MATCH p = (:N {key: $s})-[:A|B*1..3]->(x WHERE x.key > 1) RETURN p",
        "MATCH p = (:N {key: $s})-[:A|B*1..3]->(x:M) RETURN p",
        "MATCH p = (:N {key: $s})-[:A|B*1..9]-(:N {key: $t}) RETURN p",
    ],
)
def test_a_small_part_is_read_together_with_its_ends(reads_of, text):
    assert len(reads_of(text, s=0, t=4)) == 1


def test_an_end_test_that_may_raise_sees_only_the_ends(reads_of):
    text = "MATCH p = (:N {key: $s})(()-[:A]->()-[:B]->()){1,3}(x WHERE 1 / (x.key - 1) >= 0) RETURN p"
    assert len(reads_of(text, s=0)) == 2


def test_a_long_chain_takes_few_reads(reads_of, chain, monkeypatch):
    monkeypatch.setattr(slices, "_FIRST_SEARCH_NODES", 100)
    monkeypatch.setattr(slices, "_FEW_NODES", 10)
    chain.execute_query(CHAIN, last=700)
    assert len(reads_of("MATCH (:N {key: $s})-[:A*]->(x) RETURN count(*)", s=10)) == 1
    assert len(reads_of(COUNT.format("-[:A* {w: 1}]->"), s=10)) == 3


def test_a_pair_is_read_from_its_smaller_side(reads_of, chain, monkeypatch):
    monkeypatch.setattr(slices, "_FIRST_SEARCH_NODES", 100)
    chain.execute_query("MATCH (s:N {key: 0}) UNWIND range(1, 200) AS n CREATE (s)-[:A]->()")
    assert len(reads_of(PAIR, s=0, t=4)) == 2


def test_a_large_part_is_not_searched_anew_after_each_level(reads_of, chain, monkeypatch):
    multigraph.load_edges(chain, 12, [[key, "AB"[key % 2], key + 1] for key in range(11)])
    searches, bfs = [], exploration.bfs
    monkeypatch.setattr(exploration, "bfs", lambda *each: searches.append(each) or bfs(*each))
    monkeypatch.setattr(exploration, "_LARGE", 0)
    for name in "_FIRST_SEARCH_NODES", "_FEW_NODES", "_NODES_PER_SECOND":
        monkeypatch.setattr(slices, name, 0)
    assert (len(reads_of(TARGETS, s=0)), len(searches)) == (13, 3)


def test_a_reply_with_too_many_edges_is_asked_for_in_smaller_pages(reads_of, chain, monkeypatch):
    multigraph.load_edges(chain, 12, [[key, "A", (key + step) % 12, 1] for key in range(12) for step in (1, 2, 3)])
    monkeypatch.setattr(slices, "_MOST_PAGE_EDGES", 7)
    assert len(reads_of(COUNT.format("-[:A*1..6 {w: 1}]->"), s=0)) > 5
