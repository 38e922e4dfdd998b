import enum
import os
import pickle
import random
from pathlib import Path

import numpy as np
import pytest

from rlc_graphdb import Index, storage
from rlc_graphdb.api import keys, snapshots
from rlc_graphdb.index import Graph, reachability
from rlc_graphdb.storage import SnapshotError, snapshot_file
from rlc_native import layout
from rlc_native.notation import parse_expression

EDGES = [("ann", "debits", "p1"), ("p1", "credits", "007"), ("007", "debits", 7), (7, "credits", "zoë")]
PAYS = "(debits/credits)+"


@pytest.fixture
def path(tmp_path):
    index = Index.from_edges(EDGES)
    index.prepare(PAYS)
    index.prepare_all(2, method="kbs")
    index.save(tmp_path / "index.rlc")
    return tmp_path / "index.rlc"


def assert_whole(path):
    index = Index.open(path)
    assert set(index.targets("ann", PAYS)) == {"007", "zoë"}
    assert index.reaches("p1", 7, "(credits/debits)+")
    assert not index.reaches("ann", 7, PAYS)
    assert index.shortest_path("ann", "zoë", PAYS) == EDGES
    assert any(index.entries("ann"))
    assert snapshots.load(path)[2][parse_expression(PAYS)]().prepared


@pytest.mark.parametrize("name", [int, str, lambda n: n * 10**12 - 5])
def test_an_opened_index_answers_alike_and_builds_nothing(tmp_path, monkeypatch, name):
    chance = random.Random(1)
    edges = [(name(chance.randrange(300)), chance.randrange(3), name(chance.randrange(300))) for _ in range(900)]
    built = Index.from_edges(edges) if name is str else Index.from_arrays(*zip(*edges, strict=True))
    expressions = ["(0/1)+", "(0|^2)*", "!1/2?", "0{2,900}"]
    for expression in expressions:
        built.prepare(expression)
    built.save(tmp_path / "a")
    monkeypatch.delattr(reachability, "build_index")
    # Saved again over the file that it maps.
    Index.open(tmp_path / "a").save(tmp_path / "a")
    opened = Index.open(tmp_path / "a")
    sources, _, targets = zip(*edges[:100], strict=True)
    for expression in expressions:
        assert opened.targets(sources[0], expression) == built.targets(sources[0], expression)
        assert opened.sources(sources[1], expression) == built.sources(sources[1], expression)
        answers = built.reaches_many(sources, targets[::-1], expression).tolist()
        assert [opened.reaches(*pair, expression) for pair in zip(sources, targets[::-1], strict=True)] == answers
        assert opened.reaches_many(sources, targets[::-1], expression).tolist() == answers
    assert opened.nbytes == built.nbytes


def test_an_empty_index_is_saved(tmp_path):
    Index.from_edges([]).save(tmp_path / "a")
    assert "a" not in Index.open(tmp_path / "a")


def test_keys_keep_their_types_and_are_found_without_reading_all(tmp_path, monkeypatch):
    odd = ["7", 7, -7, 2**80, "", "s", "\ud83d\ude00", "😀", "a\0", b"7", 1.5, None, True, ("a", (7, "\ud800")), ()]
    Index.from_edges([*(("hub", "a", key) for key in odd), *((n, "b", n) for n in range(100, 2000))]).save(
        tmp_path / "a"
    )
    index = Index.open(tmp_path / "a")
    with monkeypatch.context() as patch:
        patch.delattr(storage.KeyColumn, "all")
        assert list(map(repr, index.targets("hub", "a"))) == list(map(repr, odd))
        assert all(index.reaches("hub", key, "a") for key in [*odd, np.int64(7), np.str_("7")])
    assert index.reaches("hub", -7.0, "a")
    assert "07" not in index


@pytest.mark.parametrize("key", [frozenset(), ("a", b"b"), float("nan"), enum.IntEnum("Kind", "A").A])
def test_a_key_that_cannot_be_stored_is_refused_and_the_old_file_stays(path, key):
    with pytest.raises(TypeError, match="cannot hold"):
        Index.from_edges([("a", "b", key)]).save(path)
    assert os.listdir(path.parent) == [path.name]
    assert_whole(path)


def test_a_changed_byte_or_a_cut_anywhere_is_refused(path):
    whole = path.read_bytes()
    places = [*range(64), *range(64, len(whole), 7), len(whole) - 1]
    with open(path, "r+b", buffering=0) as file:
        for place in places:
            byte = whole[place]
            os.pwrite(file.fileno(), bytes([byte ^ 1 << place % 8]), place)
            with pytest.raises(SnapshotError, match=r"corrupt|not a snapshot"):
                snapshot = storage.Snapshot(path)
                for name in ("keys", "outline", "graph", "labels.0", "paper"):
                    snapshot.section(name)
            os.pwrite(file.fileno(), bytes([byte]), place)
        file.truncate(len(whole) + 1)
        with pytest.raises(SnapshotError, match="corrupt"):
            Index.open(path)
        for size in reversed(places):
            file.truncate(size)
            with pytest.raises(SnapshotError, match="is cut" if size else "empty"):
                Index.open(path)


def test_corrupt_labels_are_refused_at_each_use(path):
    path.write_bytes(path.read_bytes().replace(b"IndexArrays", b"IndexArrayz"))
    index = Index.open(path)
    assert index.reaches("ann", "p1", "debits")
    for _ in range(2):
        with pytest.raises(SnapshotError, match="corrupt"):
            index.targets("ann", PAYS)


def test_a_corrupt_graph_is_refused_by_all_that_would_read_it(path):
    path.write_bytes(path.read_bytes().replace(b"outgoing.types", b"outgoing.typez"))
    index = Index.open(path)
    assert index.reaches("ann", "007", PAYS)
    for use in (
        lambda: index.reaches("ann", "p1", "debits"),
        lambda: index.shortest_path("ann", "007", PAYS),
        lambda: index.prepare_all(2),
        lambda: index.save(path),
    ):
        with pytest.raises(SnapshotError, match="'graph' fails its checksum"):
            use()
    assert os.listdir(path.parent) == [path.name]


@pytest.mark.parametrize("is_current", [True, False])
def test_the_index_of_all_repeats_is_kept_or_built_again(tmp_path, monkeypatch, is_current):
    index = Index.from_edges(EDGES)
    index.prepare_all(2)
    index.save(tmp_path / "all.rlc")
    monkeypatch.setattr(layout, "VERSION", layout.VERSION + (not is_current))
    monkeypatch.delattr(*(snapshots, "RepeatIndexBuilder") if is_current else (storage, "layout_of_section"))
    opened = Index.open(tmp_path / "all.rlc")
    assert opened.nbytes == index.nbytes > 0
    assert [opened.reaches("ann", target, PAYS) for target in ("zoë", 7)] == [True, False]


def test_a_newer_format_is_refused(path, monkeypatch):
    index = Index.open(path)
    with monkeypatch.context() as patch:
        patch.setattr(snapshot_file, "FORMAT_VERSION", 2)
        index.save(path)
    with pytest.raises(SnapshotError, match="newer format 2"):
        Index.open(path)


def test_labels_of_another_layout_are_built_again(path, monkeypatch, caplog):
    monkeypatch.setattr(layout, "VERSION", layout.VERSION + 1)
    monkeypatch.delattr(storage, "layout_of_section")
    assert_whole(path)
    assert "built again" in caplog.text


def test_a_file_of_version_1_opens():
    """Never write this file again. If this fails after a change to the labels, raise `layout.VERSION`."""
    assert_whole(Path(__file__).with_name("version-1.rlc"))


def test_a_file_of_version_1_with_the_index_of_all_repeats_opens():
    """Never write this file again either."""
    index = Index.open(Path(__file__).with_name("version-1-repeats.rlc"))
    assert [index.reaches("ann", target, PAYS) for target in ("zoë", 7)] == [True, False]
    assert [index.reaches("p1", target, "(credits/debits)+") for target in ("zoë", 7)] == [False, True]
    assert index._expressions.repeats.lookup_for(parse_expression(PAYS))


def test_saving_follows_a_link_keeps_permissions_and_names_a_bad_path(path):
    index = Index.open(path)
    path.chmod(0o640)
    path.with_name("link").symlink_to(path)
    index.save(path.with_name("link"))
    assert path.with_name("link").is_symlink()
    assert path.stat().st_mode & 0o777 == 0o640
    with pytest.raises(FileNotFoundError, match="absent/a'"):
        index.save(path.parent / "absent/a")
    with pytest.raises(FileExistsError, match="not a regular file"):
        index.save(path.parent)


def test_a_graph_keeps_its_edge_ids_and_labels_beside_other_arrays(tmp_path):
    graph = Graph.build(3, [2, 0], [0, 1], [1, 2], ["a", "é"], edge_ids=[2**40, 5], labels={"A.b": [2, 0], "C": []})
    more = storage.Section({"n": 1}, {"strided": np.arange(12).reshape(3, 4).T})
    sections = dict(storage.sections_of_graph(graph), more=more)
    storage.write_snapshot(tmp_path / "a", {"kind": "mirror"}, sections.items())
    snapshot = storage.Snapshot(tmp_path / "a")
    opened = pickle.loads(pickle.dumps(storage.LazyGraph(snapshot)))
    assert [column.tolist() for column in opened.edges()] == [[0, 2], [1, 0], [2, 1], [5, 2**40]]
    assert {label: vertices.tolist() for label, vertices in opened.labels.items()} == {"A.b": [0, 2], "C": []}
    assert np.array_equal(snapshot.section("more").arrays["strided"], more.arrays["strided"])
    with pytest.raises(SnapshotError, match="of a mirror, not of an Index"):
        Index.open(tmp_path / "a")


@pytest.mark.parametrize("typed", ["account-01234", "Acount-01234", "Account-01234 ", "Account-012x34"])
def test_an_unknown_node_is_reported_with_the_nearest_name(typed):
    with pytest.raises(KeyError, match="did you mean 'Account-01234'") as caught:
        keys.NamedKeys.of([7, *(f"Account-{n:05}" for n in range(5000))]).vertex(typed)
    assert "Account-01234" in str(pickle.loads(pickle.dumps(caught.value)))
