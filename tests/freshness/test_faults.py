"""A fault gives a right answer or the driver's usual error, and the index comes back by itself."""

import signal
import subprocess
import sys

import pytest
from neo4j.exceptions import ServiceUnavailable

from rlc_graphdb import status
from rlc_graphdb.mirror import refresher
from rlc_graphdb.storage import atomic
from tests.driver.statements import PAIR, ask, graph_of
from tests.freshness.steps import LINK, until, until_answered
from tests.proxy import Proxy

KILLED_WHILE_SAVING = """
import os, signal, sys
from rlc_graphdb import GraphDatabase, Settings
os.fsync = lambda _: os.kill(os.getpid(), signal.SIGKILL)
uri, user, password, folder, text = sys.argv[1:]
with GraphDatabase.driver(uri, auth=(user, password), rlc=Settings(use_index="always", snapshot_dir=folder)) as driver:
    driver.execute_query(text, s=0, t=5)
"""


@pytest.mark.parametrize("has_feed", [True])
@pytest.mark.long
def test_a_restart(connect, chain, server):
    ours = connect()
    until_answered(ours, False)
    server.stop()
    with pytest.raises(ServiceUnavailable):
        ask(ours, PAIR, graph_of, s=0, t=5)
    server.start()
    chain.execute_query(LINK)
    until_answered(ours, True)
    assert status(ours)[0]["confirmed_by"] == "feed"


@pytest.mark.parametrize("has_feed", [False, True])
def test_a_connection_cut_in_the_export(connect, server):
    cuts = [True, True]
    with Proxy(server.port, lambda sent: b"$nodes" in sent and cuts and cuts.pop()) as proxy:
        until_answered(connect(proxy.uri), True, t=4)
    assert not cuts


def test_a_process_killed_while_saving(connect, chain, server, tmp_path):
    with connect(snapshot_dir=tmp_path) as first:
        assert ask(first, PAIR, graph_of, s=0, t=5) == ([False], "mirror")
    chain.execute_query(LINK)
    run = subprocess.run([sys.executable, "-c", KILLED_WHILE_SAVING, server.uri, *server.auth, tmp_path, PAIR])
    assert (run.returncode, len(list(tmp_path.iterdir()))) == (-signal.SIGKILL, 2)
    assert ask(connect(snapshot_dir=tmp_path), PAIR, graph_of, s=0, t=5) == ([True], "mirror")


@pytest.mark.skipif(sys.platform != "linux", reason="it writes to /dev/full")
def test_a_full_disk(connect, chain, tmp_path, monkeypatch, caplog):
    monkeypatch.setattr(refresher, "_SAVE_SECONDS", 0)
    with monkeypatch.context() as full:
        full.setattr(atomic, "open", lambda *_: open("/dev/full", "wb"), raising=False)  # noqa: SIM115
        ours = connect(snapshot_dir=tmp_path)
        assert ask(ours, PAIR, graph_of, s=0, t=5) == ([False], "mirror")
        until(lambda: "No space left" in caplog.text)
        chain.execute_query(LINK)
        assert ask(ours, PAIR, graph_of, s=0, t=5) == ([True], "mirror")
    until(lambda: list(tmp_path.glob("*.rlc")))
    assert caplog.text.count("could not be saved") == 1
