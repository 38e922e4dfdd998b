"""Saved mirrors, and the commands that read them."""

import json
import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from rlc_graphdb import status, storage
from rlc_graphdb.mirror.mirror import edges_of
from rlc_graphdb.mirror.snapshots import read_saved, read_summary
from rlc_graphdb.server import columns
from rlc_graphdb.server.feed import FindFeed
from rlc_graphdb.server.pool import Server
from rlc_graphdb.server.transactions import read_bookmark
from tests import multigraph
from tests.driver.statements import PAIR, ask, graph_of
from tests.freshness.steps import LINK, until

VERSION_1 = Path(__file__).with_name("version-1.mirror.rlc")


@pytest.fixture
def file(connect, tmp_path):
    with connect(snapshot_dir=tmp_path) as first:
        until(lambda: ask(first, PAIR, s=0, t=5) and status(first)[0]["expressions"])
    (saved,) = tmp_path.iterdir()
    return saved


@pytest.fixture
def pages(file, monkeypatch):
    read, batches = [], columns._edge_batches
    monkeypatch.setattr(columns, "_edge_batches", lambda reader, each: read.extend(each) or batches(reader, each))
    return read


@pytest.mark.parametrize("has_feed", [False, True])
def test_a_restart_exports_nothing_and_keeps_the_labels(connect, chain, file, pages):
    chain.execute_query("MATCH (n:N) SET n.touched = true")
    second, third = connect(snapshot_dir=file.parent), connect(snapshot_dir=file.parent)
    assert [ask(second, PAIR, graph_of, s=0, t=4), ask(third, PAIR, graph_of, s=0, t=5)] == [
        ([True], "mirror"),
        ([False], "mirror"),
    ]
    assert (pages, status(second)[0]["expressions"]) == ([], ["(A/B)+"])


@pytest.mark.parametrize("has_feed", [False, True])
def test_what_was_written_since_is_seen(connect, chain, file):
    chain.execute_query(LINK)
    assert ask(connect(snapshot_dir=file.parent), PAIR, graph_of, s=0, t=5) == ([True], "mirror")


def test_a_database_that_now_holds_other_edges_is_detected(connect, chain, file):
    multigraph.load_edges(chain, 6, [[0, "A", 1], [1, "B", 5], [2, "A", 3], [3, "B", 4]])
    assert ask(connect(snapshot_dir=file.parent), PAIR, graph_of, s=0, t=5) == ([True], "mirror")


@pytest.mark.parametrize("has_feed", [False, True])
def test_another_servers_mirror_is_detected(connect, chain, file):
    chain.execute_query(LINK)
    shutil.copy(VERSION_1, file)
    assert ask(connect(snapshot_dir=file.parent), PAIR, graph_of, s=0, t=5) == ([True], "mirror")


def test_a_corrupt_file_is_passed_over_and_replaced(connect, file, caplog):
    file.write_bytes(file.read_bytes()[:-9])
    with connect(snapshot_dir=file.parent) as second:
        assert ask(second, PAIR, graph_of, s=0, t=4) == ([True], "mirror")
    assert "is cut" in caplog.text
    assert read_summary(file)["relationships"] == 4


def test_version_1_opens():
    saved = read_saved(VERSION_1)
    assert {name: len(typed.ids) for name, typed in edges_of(saved.mirror, None).items()} == {"A": 2, "B": 2}
    assert read_summary(VERSION_1)["expressions"] == ["(A/B)+"]


@pytest.fixture
def rlc(file, server):
    variables = {"NEO4J_URI": server.uri, "NEO4J_PASSWORD": server.auth[1], "RLC_SNAPSHOT_DIR": str(file.parent)}

    def run_command(*arguments):
        command = [sys.executable, "-m", "rlc_graphdb", *arguments]
        run = subprocess.run(command, env=os.environ | variables, capture_output=True, text=True)
        return run.returncode, run.stdout + run.stderr

    return run_command


def test_status_and_verify(file, chain, rlc):
    assert "prepared expressions: (A/B)+" in rlc("status")[1]
    (mirror,) = json.loads(rlc("status", "--json")[1])
    assert (mirror["confirmed_by"], mirror["types"]) == ("bookmark and fingerprint", ["A", "B"])
    assert rlc("verify") == (0, f"{file} equals the database neo4j\n")
    chain.execute_query("MATCH (a:N {key: 0})-[r:A]->(b) DELETE r CREATE (b)-[:A]->(a)")
    code, output = rlc("verify")
    assert (code, output.splitlines()[0]) == (1, "type A: 1 missing from the mirror, 1 no longer in the database")


@pytest.mark.parametrize("has_feed", [False, True])
def test_verify_tells_an_old_mirror_from_a_wrong_one(file, chain, rlc, has_feed):
    chain.execute_query("MATCH (a:N {key: 0})-[r:A]->(b) DELETE r")
    code, output = rlc("verify", "--allow-old")
    assert (code, "is old: " in output, "account for every difference" in output) == (0, True, has_feed), output

    # The file now claims to have that commit.
    snapshot = storage.Snapshot(file)
    claims = {"bookmarks": [read_bookmark(chain, None)[1]], "cursor": FindFeed("neo4j").run(Server(lambda: chain))}
    sections = [("nodes", snapshot.section("nodes")), *storage.sections_of_graph(read_saved(file).mirror.graph)]
    storage.write_snapshot(file, snapshot.header | claims | {"layout": None}, sections)
    if has_feed:
        chain.execute_query("MATCH (a:N {key: 1})-[r:B]->(b) DELETE r")
    code, output = rlc("verify", "--allow-old")
    assert (code, "is wrong: " in output, "type A" in output, "type B" in output) == (1, True, True, False), output
