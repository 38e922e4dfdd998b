"""Exporting under keys, mostly as `Index.from_neo4j` does it."""

import pytest

from rlc_graphdb.api import Index, from_neo4j
from rlc_graphdb.api.from_neo4j import export_keyed
from rlc_graphdb.server.errors import DatabaseChanged

CHAIN = "CREATE ({id: 'ann'})-[:A]->()-[:B]->({id: 'bo'})-[:C]->({id: 7}), ({id: 'alone'}), (:Bare)"


def element_ids(driver, condition):
    return [node for (node,) in driver.execute_query(f"MATCH (n) WHERE {condition} RETURN elementId(n)").records]


def test_keys_are_the_propertys_values(plain):
    plain.execute_query(CHAIN)
    index = Index.from_neo4j(plain, key="id")
    assert index.reaches("ann", 7, "A/B/C")
    assert not index.reaches("bo", "ann", "(A|B|C)+")
    assert list(index.targets("alone", "A*")) == ["alone"]
    assert list(index.targets("ann", "A")) == element_ids(plain, "()-[:A]->(n)")


def test_keys_are_element_ids_by_default(plain):
    plain.execute_query(CHAIN)
    graph, keys = export_keyed(plain)
    assert sorted(keys) == sorted(element_ids(plain, "true"))
    assert graph.vertex_count == len(keys)
    ann, bo = (element_ids(plain, f"n.id = '{name}'")[0] for name in ("ann", "bo"))
    index = Index.from_neo4j(plain)
    assert index.reaches(ann, bo, "A/B")
    assert not index.reaches(bo, ann, "A/B")


def test_only_the_named_types(plain):
    plain.execute_query(CHAIN)
    graph, keys = export_keyed(plain, key="id", types=iter(["C", "Unknown"]))
    sources, types, targets, _ = graph.edges()
    assert (keys[sources[0]], graph.type_names[types[0]], keys[targets[0]], graph.edge_count) == ("bo", "C", 7, 1)
    assert set(keys) == {"ann", "bo", 7, "alone"}


def test_keys_stay_with_their_nodes_across_pages(plain, monkeypatch):
    monkeypatch.setattr(from_neo4j, "_PAGE_SIZE", 1)
    plain.execute_query("UNWIND range(1, 5000) AS i CREATE ({id: i})-[:A]->({id: -i})")
    graph, keys = export_keyed(plain, key="id")
    sources, _, targets, _ = graph.edges()
    assert sorted((keys[s], keys[t]) for s, t in zip(sources, targets, strict=True)) == [
        (i, -i) for i in range(1, 5001)
    ]


def test_any_name_and_any_value(plain):
    values = [0, "", [1, 2], b"raw", 1.5]
    plain.execute_query("UNWIND $values AS value CREATE ({`a``b`: value})", values=values)
    assert set(export_keyed(plain, key="a`b")[1]) == {0, "", (1, 2), b"raw", 1.5}


def test_an_empty_database(plain):
    graph, keys = export_keyed(plain, key="id")
    assert (graph.vertex_count, keys) == (0, [])


def test_duplicate_keys_are_named(plain):
    plain.execute_query(CHAIN + ", ({id: 'bo'})")
    with pytest.raises(ValueError, match=r"'id' is not unique.*'bo'") as raised:
        Index.from_neo4j(plain, key="id")
    assert all(node in str(raised.value) for node in element_ids(plain, "n.id = 'bo'"))


def test_bad_arguments(plain):
    plain.execute_query(CHAIN)
    with pytest.raises(ValueError, match=r"no node .* 'nmae'"):
        export_keyed(plain, key="nmae")
    for arguments in {"types": "AB"}, {"types": [1]}, {"key": 1}:
        with pytest.raises(TypeError, match="must be"):
            export_keyed(plain, **arguments)


def test_retries_after_a_write_and_then_gives_up(plain, monkeypatch):
    monkeypatch.setattr(from_neo4j, "PAUSES", (0, 0, 0))
    writes, read_edges = [1, 2], from_neo4j.read_edges

    def read_beside_a_writer(*arguments):
        if writes:
            plain.execute_query("CREATE ({id: $id})", id=writes.pop())
        return read_edges(*arguments)

    monkeypatch.setattr(from_neo4j, "read_edges", read_beside_a_writer)
    assert set(export_keyed(plain, key="id")[1]) == {1, 2}
    writes += [3, 4, 5]
    with pytest.raises(DatabaseChanged, match="3 tries"):
        export_keyed(plain, key="id")
