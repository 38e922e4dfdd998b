"""The export against a real Neo4j. The judge is the same data read row by row."""

import logging
import random
import re
import threading
import warnings

import neo4j
import numpy as np
import pytest

from rlc_graphdb.mirror.export import export
from rlc_graphdb.mirror.mirror import Needs
from rlc_graphdb.server import columns, paging
from rlc_graphdb.server.errors import DatabaseChanged, ExportStopped, TooLarge
from rlc_graphdb.server.fingerprints import fingerprint, unchanged
from rlc_graphdb.server.transactions import Reader, read_bookmark, reading
from rlc_graphdb.testing import LocalNeo4j


def needs(types, labels=""):
    return Needs(None if types is None else frozenset(types), frozenset(labels))


def fill(driver):
    """Types and labels from common to rare, mixed over the ids, with holes where some were deleted."""
    chance = random.Random(1)
    labels = [
        [label for label, share in [("N", 0.8), ("L", 0.3), ("M", 0.03)] if chance.random() < share] for _ in range(300)
    ]
    edges = [
        [chance.randrange(250), *chance.choices("ABCR", [60, 25, 13, 2]), chance.randrange(250)] for _ in range(900)
    ]
    driver.execute_query(
        """UNWIND $labels AS labels CREATE (n) SET n:$(labels) WITH collect(n) AS nodes
        UNWIND range(0, size($edges) - 1) AS i WITH i, nodes[$edges[i][0]] AS a, nodes[$edges[i][2]] AS b
        CREATE (a)-[:$($edges[i][1]) {i: i}]->(b)""",
        labels=labels,
        edges=edges,
    )
    driver.execute_query("MATCH ()-[r]->() WHERE 300 < r.i < 400 OR r.i % 17 = 0 DELETE r")


def assert_mirrors(driver, mirror, wanted):
    assert mirror.needs == wanted
    graph = mirror.graph
    sources, types, targets, ids = graph.edges()
    held = [
        (f"{mirror.relationship_prefix}{edge}", source, graph.type_names[code], target)
        for edge, source, code, target in zip(ids, sources, types, targets, strict=True)
    ]
    rows = driver.execute_query("MATCH (a)-[r]->(b) RETURN elementId(r), elementId(a), type(r), elementId(b)").records
    assert sorted(held) == sorted(
        (edge, mirror.vertex(source), name, mirror.vertex(target))
        for edge, source, name, target in rows
        if wanted.types is None or name in wanted.types
    )
    nodes = driver.execute_query("MATCH (n) RETURN elementId(n), labels(n)").records
    used = {*sources, *targets}
    for label in wanted.labels:
        members = mirror.vertices(node for node, labels in nodes if label in labels)
        assert sorted(graph.vertices_with(label)) == sorted(members)
        used.update(members)
    assert used == set(range(graph.vertex_count)) - {mirror.absent}
    for node, _ in nodes:
        if (vertex := mirror.vertex(node)) != mirror.absent:
            assert f"{mirror.node_prefix}{mirror.node_ids([vertex])[0]}" == node


class Watch:
    """Notes each query of an export and the longest list that it returns. `before_page` runs ahead of each page."""

    def __init__(self):
        self.pages, self.longest, self.before_page = [], 0, lambda: None

    def ways(self):
        return {"seek" if "IN range" in text else "scan" for text in self.pages}


@pytest.fixture
def watch(monkeypatch):
    watch, run = Watch(), Reader.run

    def watched(reader, text, **parameters):
        if "first" not in parameters:
            return run(reader, text, **parameters)
        watch.before_page()
        rows = list(run(reader, text, **parameters))
        watch.pages.append(text)
        watch.longest = max([watch.longest, *(len(row[1]) for row in rows)])
        return rows

    monkeypatch.setattr(Reader, "run", watched)
    return watch


@pytest.fixture
def small_pages(monkeypatch):
    """Scales the paging down, so that a small graph is read as a large one would be."""
    for name, value in {"PAGE_SIZE": 64, "BUCKET_SIZE": 8, "ROUND_TRIP_COST": 10, "PLANNING_COST": 10}.items():
        monkeypatch.setattr(paging, name, value)


CASES = [
    needs(None, "NLM"),
    needs("AB", "N"),
    needs("B", "L"),
    needs("BCR", "LM"),
    needs("R"),
    needs("", "M"),
    needs(""),
]


def test_holds_exactly_what_is_needed(plain):
    fill(plain)
    bookmark = read_bookmark(plain, None)
    for wanted in CASES:
        mirror = export(plain, None, wanted)
        assert_mirrors(plain, mirror, wanted)
        assert (mirror.database, mirror.bookmark) == bookmark == read_bookmark(plain, "neo4j")


@pytest.mark.parametrize(("seek_cost", "way"), [(0.01, "seek"), (100, "scan")])
def test_pages_are_bounded_either_way(plain, small_pages, watch, monkeypatch, seek_cost, way):
    fill(plain)
    monkeypatch.setattr(paging, "SEEK_COST", seek_cost)
    export(plain, None, needs("B", "L"))
    assert watch.ways() == {way}
    assert len(watch.pages) > 3
    for wanted in CASES:
        assert_mirrors(plain, export(plain, None, wanted), wanted)
    assert 0 < watch.longest <= 64


def test_a_rare_type_takes_one_scan(plain, small_pages, watch):
    fill(plain)
    assert_mirrors(plain, export(plain, None, needs("R")), needs("R"))
    assert (len(watch.pages), watch.ways()) == (1, {"scan"})


def test_works_without_lookup_indexes(plain, small_pages, watch):
    fill(plain)
    for (name,) in plain.execute_query("SHOW LOOKUP INDEXES YIELD name").records:
        plain.execute_query("DROP INDEX $name", name=name)
    try:
        for wanted in CASES:
            assert_mirrors(plain, export(plain, None, wanted), wanted)
        assert watch.ways() == {"seek"}
    finally:
        plain.execute_query("CREATE LOOKUP INDEX FOR (n) ON EACH labels(n)")
        plain.execute_query("CREATE LOOKUP INDEX FOR ()-[r]-() ON EACH type(r)")
        plain.execute_query("CALL db.awaitIndexes()")


def test_node_ids_too_wide_to_pack(plain, small_pages, watch, monkeypatch):
    fill(plain)
    monkeypatch.setattr(columns, "NODE_BITS", 7)
    assert_mirrors(plain, export(plain, None, needs(None)), needs(None))
    assert "collect(id(a))" in watch.pages[-1]


def spread(number):
    """An id as the block format has them: near 2**60, and with its neighbours' differing in the high bits."""
    return 2**60 + number % 512 * 2**51 + number // 512


@pytest.mark.parametrize("sparse_nodes", [False, True])
def test_sparse_ids_take_few_pages_of_bounded_size(plain, small_pages, watch, monkeypatch, sparse_nodes):
    """Community's ids are dense, so each id() in our queries is replaced by its `spread`."""
    fill(plain)
    plain.execute_query("MATCH (a:M) WITH a LIMIT 1 UNWIND range(1, 200) AS i CREATE (a)-[:B]->(a)")
    rows = plain.execute_query("MATCH (a)-[r]->(b) RETURN type(r), id(r), id(a), id(b)").records
    labelled = plain.execute_query("MATCH (n:N) RETURN collect(id(n))").records[0][0]
    run, node = Reader.run, spread if sparse_nodes else int

    def run_spread(reader, text, **parameters):
        names = "xab" if sparse_nodes else "x" if "[x" in text else " "
        text = re.sub(rf"id\([{names}]\)", rf"({2**60} + \g<0> % 512 * {2**51} + \g<0> / 512)", text)
        return run(reader, text, **parameters)

    monkeypatch.setattr(Reader, "run", run_spread)
    with reading(plain, "neo4j", None) as reader:
        for types in None, "AB", "BC", "R":
            watch.pages.clear()
            counts = paging.count_by_name(reader, paging.RELATIONSHIPS, types or "ABCR")
            edges = columns.read_edges(reader, types and counts)
            assert sorted((name, *edge) for name, each in edges.items() for edge in zip(*each, strict=True)) == sorted(
                (name, spread(edge), node(source), node(target))
                for name, edge, source, target in rows
                if name in counts
            )
            assert len(watch.pages) <= 2 * len(rows) // 64
        held = {"R": fingerprint(edges["R"])}
        assert unchanged(reader, paging.RELATIONSHIPS, counts, held) == {"R"}
        assert sorted(columns.read_labels(reader, {"N": len(labelled)})["N"]) == sorted(map(node, labelled))
    assert watch.longest <= 2 * 64


def test_a_page_of_start_nodes_scans_nothing(plain, small_pages):
    fill(plain)
    with reading(plain, "neo4j", None) as reader:
        match = f"MATCH (a)-[x]->(b) WHERE {paging.RELATIONSHIPS.has_name}"
        page = paging._sparse_pages(reader, paging.RELATIONSHIPS, match, ["A"], 5000, 64)[0]
        plan = str(reader.run(f"EXPLAIN {page.match} RETURN id(x), id(a), id(b)", **page.parameters).consume().plan)
    assert ("NodeByIdSeek" in plan, "Scan" in plan) == (True, False)


def test_a_label_that_the_server_does_not_list_is_still_read(plain, monkeypatch):
    """Under GRANT TRAVERSE on the nodes of N alone, db.labels() omits M, though nodes with both match it."""
    fill(plain)
    run = Reader.run

    def run_restricted(reader, text, **parameters):
        return run(reader, text.replace("CALL db.labels() YIELD label", "WITH 'N' AS label"), **parameters)

    monkeypatch.setattr(Reader, "run", run_restricted)
    assert_mirrors(plain, export(plain, None, needs("", "M")), needs("", "M"))


def test_names_stay_text(plain, small_pages, watch):
    fill(plain)
    names = ["a`b", "a b) //", "\\u0060", "{}", "é\n$x"]
    plain.execute_query("UNWIND $names AS name CREATE (:$(name))-[:$(name)]->()", names=names)
    wanted = needs([*names, "", "\0"], [*names, ""])
    mirror = export(plain, None, wanted)
    assert_mirrors(plain, mirror, wanted)
    assert (mirror.graph.edge_count, watch.ways()) == (len(names), {"scan"})


def test_prefixes_need_nothing_mirrored(plain):
    empty = export(plain, None, needs(None, "N"))
    assert (empty.graph.vertex_count, empty.vertex("4:x:0")) == (1, empty.absent)
    plain.execute_query("CREATE ()")
    mirror = export(plain, None, needs("A"))
    node, edge = plain.execute_query("MATCH (n) CREATE (n)-[r:A]->(n) RETURN elementId(n), elementId(r)").records[0]
    assert node.rstrip("0123456789") == mirror.node_prefix
    assert edge.rstrip("0123456789") == mirror.relationship_prefix
    assert mirror.vertex(node) == mirror.absent


def test_reads_only_what_a_current_mirror_lacks(plain, small_pages, watch):
    fill(plain)
    first = export(plain, None, needs("AB", "N"))
    watch.pages.clear()
    assert export(plain, None, first.needs, first) is first
    assert_mirrors(plain, export(plain, None, needs("B"), first), needs("B"))
    assert watch.pages == []
    assert_mirrors(plain, export(plain, None, needs("ABR", "NM"), first), needs("ABR", "NM"))
    assert len(watch.pages) == 2
    assert_mirrors(plain, export(plain, None, needs(None, "L"), first), needs(None, "L"))


def test_takes_nothing_from_a_stale_mirror(plain):
    fill(plain)
    first = export(plain, None, needs("A", "N"))
    plain.execute_query("MATCH (a:N)-[r:A]->() WITH a, r LIMIT 1 DELETE r REMOVE a:N")
    for wanted in first.needs, needs("AB", "N"):
        assert_mirrors(plain, export(plain, None, wanted, first), wanted)


def test_a_write_meanwhile_that_changes_nothing_mirrored_does_no_harm(plain, small_pages, watch):
    fill(plain)
    watch.before_page = lambda: len(watch.pages) == 2 and plain.execute_query("MATCH (n) SET n.seen = true CREATE ()")
    assert_mirrors(plain, export(plain, None, needs(None, "N")), needs(None, "N"))


@pytest.mark.parametrize(
    "write",
    [
        "MATCH (a)-[r:R]->(b) WITH * WHERE a <> b LIMIT 1 DELETE r CREATE (b)-[:R]->(a)",
        """MATCH (a)-[r:R]->(b), (c)-[q:R]->(d) WHERE a <> c AND b <> d WITH * LIMIT 1
        DELETE r, q CREATE (a)-[:R]->(d), (c)-[:R]->(b)""",
        "MATCH (a:M), (b:!M) WITH * LIMIT 1 REMOVE a:M SET b:M",
    ],
)
@pytest.mark.parametrize("types", ["ABR", None])
def test_only_what_has_changed_is_read_again(plain, small_pages, watch, write, types):
    fill(plain)
    first = export(plain, None, needs(types, "NM"))
    watch.pages.clear()
    plain.execute_query("MATCH (n) SET n.seen = true")
    assert export(plain, None, first.needs, first).graph is first.graph
    assert watch.pages == []
    plain.execute_query(write)
    assert_mirrors(plain, export(plain, None, first.needs, first), first.needs)
    (page,) = watch.pages
    assert ("`M`" if ":M" in write else "`R`") in page


def test_a_fingerprint_tells_swapped_ends_with_the_same_ids():
    ids, sources, targets = np.array([[5, 6], [1, 2], [3, 4]])
    assert fingerprint([ids, sources, targets]) == fingerprint([ids[::-1], sources[::-1], targets[::-1]])
    assert fingerprint([ids, sources, targets]) != fingerprint([ids, sources, targets[::-1]])


def test_a_write_meanwhile_is_noticed(plain, small_pages, watch):
    # Ids are reused, so the first pages may be empty. The write must take what has been read, or it does no harm.
    write = "MATCH (n)-[r]->() WITH n ORDER BY id(r) LIMIT 1 DETACH DELETE n"
    fill(plain)
    watch.before_page = lambda: watch.longest and plain.execute_query(write)
    with pytest.raises(DatabaseChanged, match="written to"):
        export(plain, None, needs(None, "N"))


def test_stops_between_pages(plain, small_pages, watch):
    fill(plain)
    stop = threading.Event()
    watch.before_page = lambda: len(watch.pages) == 2 and stop.set()
    with pytest.raises(ExportStopped):
        export(plain, None, needs(None), stop=stop)
    assert len(watch.pages) == 2
    assert plain.execute_query("SHOW TRANSACTIONS YIELD metaData WHERE metaData.rlc = 'export'").records == []


def test_too_large(plain, watch):
    fill(plain)
    for wanted in needs(None), needs("A"), needs("", "N"):
        size = export(plain, None, wanted).nbytes
        assert export(plain, None, wanted, max_bytes=size).nbytes == size
        with pytest.raises(TooLarge):
            export(plain, None, wanted, max_bytes=size - 1)
        watch.pages.clear()
        with pytest.raises(TooLarge, match="bytes"):
            export(plain, None, wanted, max_bytes=size // 3)
        assert watch.pages == []


def test_raises_no_notification(server, plain, caplog):
    fill(plain)
    with warnings.catch_warnings(record=True) as caught, caplog.at_level(logging.DEBUG, "neo4j.notifications"):
        with neo4j.GraphDatabase.driver(server.uri, auth=server.auth, warn_notification_severity="INFORMATION") as loud:
            warnings.simplefilter("always")
            caught.clear()
            export(loud, None, needs(["A", "Unknown"], ["N", "Unknown"]))
            assert (caught, caplog.records) == ([], [])
            loud.execute_query("MATCH (n:Unknown) RETURN n")
        assert caught
        assert caplog.records


def test_an_unknown_database_is_the_drivers_error(plain):
    with pytest.raises(neo4j.exceptions.ClientError, match="nowhere"):
        export(plain, "nowhere", needs("A"))


def test_works_under_the_other_default_language(server, plain, small_pages):
    if server.version.startswith("5."):
        pytest.skip("this version has only Cypher 5")
    default = plain.execute_query("SHOW DATABASE neo4j YIELD defaultLanguage", database_="system").records[0][0]
    other = "CYPHER_5" if default == "CYPHER 25" else "CYPHER_25"
    with (
        LocalNeo4j(server.version, heap="512m", settings={"db.query.default_language": other}) as second,
        neo4j.GraphDatabase.driver(second.uri, auth=second.auth) as driver,
    ):
        shown = driver.execute_query("SHOW DATABASE neo4j YIELD defaultLanguage", database_="system").records[0][0]
        assert shown != default
        fill(driver)
        for wanted in CASES:
            assert_mirrors(driver, export(driver, None, wanted), wanted)
