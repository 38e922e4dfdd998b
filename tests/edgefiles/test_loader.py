import pytest

from rlc_graphdb.edgefiles import Edges, load_edges, loader


def test_odd_names_loops_and_parallel_edges_load_as_they_are(plain, monkeypatch):
    monkeypatch.setattr(loader, "_BATCH", 2)
    triples = [("a", type_, "b") for type_ in ("0", "0", "x`]->() //", "\\u0060", "a:b é")] + [("'", "R", "'")]
    progress = []
    assert load_edges(plain, Edges.of(triples), label="A `b", key="my key", on_progress=progress.append) == 3
    found = plain.execute_query("MATCH (s:`A ``b`)-[r]->(t) RETURN s.`my key`, type(r), t.`my key`").records
    assert sorted(map(tuple, found)) == sorted(triples)
    assert progress == [2, 4, 6]


def test_a_second_load_reuses_nodes(plain):
    assert load_edges(plain, Edges.of([(1, "R", -2)]), integer_keys=True) == 2
    assert load_edges(plain, Edges.of([(-2, "R", 3)]), integer_keys=True) == 1
    assert plain.execute_query("MATCH (:Node {id: 1})-->()-->(t) RETURN t.id").records[0][0] == 3


@pytest.mark.parametrize("key", ["007", "1.5", "x", str(2**63)])
def test_a_key_that_is_no_plain_integer_loads_nothing(plain, key):
    with pytest.raises(ValueError, match="not a 64-bit integer"):
        load_edges(plain, Edges.of([(1, "R", 2), (7, "R", key)]), integer_keys=True)
    assert plain.execute_query("MATCH (n) RETURN n").records == []
