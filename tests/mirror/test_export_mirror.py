"""The mirror's numbering, with ids that no small database would hand out."""

import numpy as np
import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from rlc_graphdb.budget import MemoryBudget
from rlc_graphdb.mirror import snapshots
from rlc_graphdb.mirror.indexed import patched
from rlc_graphdb.mirror.mirror import Needs, assemble, compacted, edges_of
from rlc_graphdb.mirror.replica import LogEntry, MirrorVersion, Replica
from rlc_graphdb.server.columns import Edges, Prefixes, common_prefix
from rlc_graphdb.server.errors import ExportError
from rlc_graphdb.server.feed import Changes


def mirror_of(edges, labelled):
    typed = Edges(*np.array(edges, np.int64).reshape(-1, 3).T)
    wanted = Needs(frozenset("A"), frozenset("L"))
    return assemble("db", "mark", wanted, {"A": typed}, {"L": np.array(labelled, np.int64)}, Prefixes("4:x:", "5:x:"))


@pytest.mark.parametrize("highest", [10, 100, 2**33, 2**63 - 1])
@settings(derandomize=True, deadline=None, max_examples=50)
@given(data=st.data())
def test_ids_come_back(highest, data):
    ids = st.integers(0, highest)
    edges, labelled = data.draw(st.lists(st.tuples(ids, ids, ids))), data.draw(st.lists(ids))
    mirror = mirror_of(edges, labelled)
    nodes = {*labelled, *(end for _, *ends in edges for end in ends)}
    assert mirror.graph.vertex_count == len(nodes) + 1
    assert sorted(zip(*edges_of(mirror, None)["A"], strict=True)) == sorted(edges)
    asked = [*nodes, *(node + 1 for node in nodes), 0, data.draw(ids)]
    found = mirror.node_ids(mirror.vertices(f"4:x:{node}" for node in asked))
    assert found.tolist() == [node if node in nodes else -1 for node in asked]


@pytest.mark.parametrize(
    "text", ["", "1", "4:x:", "4:y:1", "5:x:1", "4:x:-1", "4:x:1x", "4:x: 1", "4:x:" + "1" * 5000], ids=len
)
def test_what_names_no_node_is_absent(text):
    mirror = mirror_of([(0, 0, 1)], [])
    assert mirror.vertex("4:x:1") != mirror.absent
    assert mirror.vertex(text) == mirror.absent


@pytest.mark.parametrize("stride", [1, 2, 3, 2**33])
def test_takes_at_most_32_bytes_an_edge(stride):
    nodes = np.arange(1000) * stride
    ends = np.random.default_rng(0).choice(nodes, (2, 5000))
    assert mirror_of(np.column_stack([np.arange(5000) * stride, *ends]), nodes).nbytes <= 32 * 5000


def test_element_ids_of_another_form_are_refused():
    assert common_prefix([(1, "4:x:1"), (11, "4:x:11")]) == "4:x:"
    for samples in [(10, "4:x:a")], [(1, "4:x:1"), (2, "4:y:2")], [(1, "4:x:01"), (10, "4:x:10")]:
        with pytest.raises(ExportError, match="element ids"):
            common_prefix(samples)


def test_needs_cover_and_join():
    a, b, every = Needs(frozenset("A"), frozenset("L")), Needs(frozenset("B"), frozenset()), Needs(None, frozenset())
    assert {a | b, b | a} == {Needs(frozenset("AB"), frozenset("L"))}
    assert a | every == every | a == Needs(None, frozenset("L"))
    assert [(a | b).covers(a), every.covers(b), every.covers(every)] == [True] * 3
    assert [a.covers(b), b.covers(every), every.covers(a)] == [False] * 3


@pytest.mark.parametrize("first", [0, 2**60])
def test_ids_of_the_block_format_last_through_the_feed_and_a_snapshot(first, tmp_path):
    edges = [(first, 0, 1), (2**62 + 2**51 + 1, 1, 2)]
    replica = Replica(None, "db", MemoryBudget(2**30), lambda: None)
    overlaid = patched(replica.indexed(mirror_of(edges[:1], [])), Changes.of([1, "A", *edges[1]]))
    snapshots.save(tmp_path / "saved", MirrorVersion(replica.indexed(compacted(overlaid.mirror)), 0.0, LogEntry()))
    saved = snapshots.read_saved(tmp_path / "saved").mirror
    assert sorted(zip(*edges_of(saved, None)["A"], strict=True)) == edges
