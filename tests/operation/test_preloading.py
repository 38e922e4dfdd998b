"""What a new process has before its first statement."""

import json
import socket
import time
from math import inf

import pytest
from pydantic import ValidationError

from rlc_graphdb import Settings, is_warm, status
from rlc_graphdb.engine.policy import History, Run, Strategy, choose
from rlc_graphdb.engine.saved_histories import SavedHistories
from rlc_rewriter.cypher.scripts import split_script
from tests import multigraph
from tests.driver.statements import PAIR, TARGETS, ask, graph_of
from tests.gateway.running import Gateway
from tests.proxy import Proxy

WRITE = "MATCH (:N {key: $s})-[:C*]->(x) WITH DISTINCT x SET x.seen = true"


def until(condition):
    end = time.monotonic() + 120
    while not condition():
        assert time.monotonic() < end
        time.sleep(0.02)


def script(folder, text):
    (folder / "preload.cypher").write_text(text)
    return folder / "preload.cypher"


def test_a_script_is_cut_as_cypher_shell_cuts_it():
    text = ":use a\n:param {s: ';',\n t: [1]};; // one;\nRETURN ';' /* ; */ AS `;`;\n:param x => 1\nRETURN 'open; "
    pieces = [":use a", ":param {s: ';',\n t: [1]}", "RETURN ';' /* ; */ AS `;`", ":param x => 1", "RETURN 'open"]
    assert list(split_script(text)) == [(text.index(each), each) for each in pieces]


def test_preloading_leaves_a_first_call_nothing_to_prepare(server, plain, open_wrapper, tmp_path, caplog):
    multigraph.load_edges(plain, 5, [[0, "A", 1], [1, "B", 2], [0, "C", 3]])
    file = script(tmp_path, f":use neo4j\n:param {{s: 1 - 1}}\n:param t => $s + 2\n{PAIR};\n{WRITE};\n")
    sent = []
    with Proxy(server.port, sent.append) as proxy:
        driver = open_wrapper(Settings(use_index="always", preload=file), proxy.uri)
        until(lambda: is_warm(driver))
        assert ([each["types"] for each in status(driver)], caplog.text) == ([["A", "B", "C"]], "")
        assert b"EXPLAIN" in b"".join(sent)
        sent.clear()
        assert [ask(driver, PAIR, graph_of, s=0, t=t) for t in (2, 3)] == [([True], "mirror"), ([False], "mirror")]
        assert b"EXPLAIN" not in b"".join(sent)
    assert plain.execute_query("MATCH (n) WHERE n.seen RETURN n").records == []


def test_each_fault_of_the_file_is_named_and_the_rest_is_loaded(chain, open_wrapper, tmp_path, caplog):
    lines = [":begin", ":param {s: 1 / 0}", "RETURN 1;", f"{TARGETS};", ":use absent", ":param {}", "MATCH ()-[*]->(;"]
    driver = open_wrapper(Settings(preload=script(tmp_path, "\n".join(lines))))
    until(lambda: is_warm(driver))
    for line, cause in [
        (1, "is neither"),
        (2, "cannot be"),
        (3, "is not"),
        (4, "is not"),
        (6, "cannot"),
        (7, "is not"),
    ]:
        assert f"preload.cypher:{line} {cause}" in caplog.text
    assert "the parameter s is missing" in caplog.text
    assert [each["types"] for each in status(driver)] == [["A", "B"]]
    with pytest.raises(ValidationError, match="preload"):
        Settings(preload=tmp_path / "absent.cypher")


def test_a_process_is_warm_after_the_stated_time_at_the_latest(server, open_wrapper, tmp_path):
    with socket.create_server(("127.0.0.1", 0)) as silent:
        uri, file = f"bolt://127.0.0.1:{silent.getsockname()[1]}", script(tmp_path, PAIR)
        drivers = [open_wrapper(Settings(preload=file, preload_timeout=seconds), uri) for seconds in (0, 600)]
        assert [*map(is_warm, drivers), is_warm(open_wrapper(Settings()))] == [True, False, True]


def test_a_gateway_is_ready_only_with_its_saved_mirror(server, chain, open_wrapper, tmp_path):
    with open_wrapper(Settings(use_index="always", snapshot_dir=tmp_path)) as driver:
        assert ask(driver, PAIR, graph_of, s=0, t=4) == ([True], "mirror")
    with Gateway(server, "--snapshot-dir", tmp_path) as gateway:
        until(lambda: gateway.get("/readyz")[0] == 200)
        assert [each["relationships"] for each in gateway.report()["mirrors"]] == [4]


def test_a_new_process_goes_first_where_the_last_one_did(server, plain, open_wrapper, tmp_path):
    multigraph.load_tangle(plain)
    text = "MATCH (:N {key: 0})(()-[:A]->()-[:B]->())+(x) RETURN count(DISTINCT x) AS secret"
    with open_wrapper(Settings(snapshot_dir=tmp_path)) as driver:
        assert [ask(driver, text)[0] for _ in range(2)] == [[12]] * 2
    saved = (tmp_path / "histories.json").read_text()
    assert "secret" not in saved
    # Neo4j was cut off twice. The times are set by hand, so that they do not depend on this machine's load.
    (history,) = (whole := json.loads(saved))["histories"].values()
    assert history["finished"] == [0, 0]
    history.update(expected=[60, 60], ours={"SLICE": [0.001], "MIRROR": [0.001]})
    (tmp_path / "histories.json").write_text(json.dumps(whole))
    sent = []
    with Proxy(server.port, sent.append) as proxy:
        assert ask(open_wrapper(Settings(snapshot_dir=tmp_path), proxy.uri), text) == ([12], "answer")
    as_it_came = [each for each in sent if text.encode() in each and f"EXPLAIN {text}".encode() not in each]
    assert as_it_came == []


def lost_twice():
    history = History()
    for _ in range(2):
        history.note_run(Run(inf, finished=False), True, time.monotonic())
        history.note_ours(Strategy.SLICE, 0.01)
    return history


def restored(folder, name):
    SavedHistories(folder).track(name, history := History())
    return history


def test_processes_keep_each_others_histories(tmp_path):
    processes = {name: SavedHistories(tmp_path) for name in "ab"}
    for name, saved in processes.items():
        saved.track(name, lost_twice())
        saved.save()
    turns = [choose(each, 0, time.monotonic()) for each in (lost_twice(), *(restored(tmp_path, n) for n in "abc"))]
    assert turns[0].first and turns[0] == turns[1] == turns[2] != turns[3]


@pytest.mark.parametrize("damage", [b"", b"\xff", b'{"format": 2}', json.dumps({"histories": {"a": {}}}).encode()])
def test_damaged_histories_are_passed_over_and_replaced(tmp_path, caplog, damage):
    (tmp_path / "histories.json").write_bytes(damage)
    saved = SavedHistories(tmp_path)
    assert "is damaged" in caplog.text
    saved.track("a", lost_twice())
    saved.save()
    assert restored(tmp_path, "a").expected == (inf, inf)
