import json
import signal
import socket
import subprocess
import sys
from importlib.metadata import version

import neo4j
import pytest

from rlc_graphdb.cli.layout import broken_into_lines

PAIR = "MATCH (s:Node {id: $s}), (t:Node {id: $t}) RETURN EXISTS { (s)(()-[:A]->()-[:B]->())+(t) } AS found"
RLC = [sys.executable, "-m", "rlc_graphdb"]


def failure(run):
    assert (run.returncode, run.stdout) == (1, "")
    [line] = run.stderr.splitlines()
    return line


def test_version():
    assert subprocess.check_output([*RLC, "--version"], text=True) == f"rlc {version('rlc-graphdb')}\n"


def test_load_then_query_and_explain(rlc, tmp_path):
    (tmp_path / "edges.csv").write_text("source,type,target\n1,A,2\n2,B,3\n")
    assert rlc("load", tmp_path / "edges.csv").stdout == "Created 3 nodes and 2 relationships.\n"
    for target, found in [("3", True), ("2", False)]:
        run = rlc("query", PAIR, "-p", "s=1", "-p", f"t={target}", "--json", "--use-index", "always")
        assert json.loads(run.stdout) == [{"found": found}]
        assert "route: answer" in run.stderr
    run = rlc("explain", PAIR, "-p", "s=1")
    assert "route: answer" in run.stdout or "route: reword" in run.stdout
    assert "$t is taken to be null" in run.stderr


def test_explain_shows_the_plan_and_the_statements_in_lines(rlc):
    text = "MATCH p = (:N {key: 1})-[:A*]->() WITH nodes(p) AS chain RETURN DISTINCT chain[-1].key"
    report = json.loads(rlc("explain", text, "--json", "--use-index", "always").stdout)
    [tree], [probe] = report["plans"], report["probes"]
    assert {"Distinct", "PathScan p = (:N {key: 1})-[:A*]->()", "- reach trails for ends"} <= set(map(str.strip, tree))
    blocks = {"plan": tree, "probe": broken_into_lines(probe), "rewritten": broken_into_lines(report["rewritten"])}
    shown = "".join(f"{title}:\n" + "".join(f"  {line}\n" for line in lines) for title, lines in blocks.items())
    assert rlc("explain", text, "--use-index", "always").stdout.endswith(shown)


def test_a_mistyped_type_gets_neo4js_warning(rlc):
    assert "KNWOS" in rlc("query", "MATCH ()-[:KNWOS*]->(b) RETURN count(DISTINCT b)", RLC_USE_INDEX="always").stderr


@pytest.mark.parametrize(("scheme", "advice"), [("http", "NEO4J_URI"), ("bolt+s", "not with TLS")])
def test_a_wrong_scheme_is_named(rlc, server, scheme, advice):
    line = failure(rlc("query", "RETURN 1", NEO4J_URI=server.uri.replace("bolt", scheme)))
    assert advice in line
    assert "start it" not in line


@pytest.mark.parametrize("prefix", ["", "/* why */ explain "])
def test_explain_runs_nothing(rlc, plain, prefix):
    assert json.loads(rlc("explain", "--json", f"{prefix}CREATE (:A)").stdout)["route"] == "database"
    assert plain.execute_query("MATCH (n) RETURN n").records == []


def test_data_is_shown_as_text(rlc):
    run = rlc("query", "-", "-p", "v=[/red]:smile:\x1b[2J\x9b", stdin="CREATE (n:A) RETURN $v AS `[bold]x`")
    assert "[/red]:smile:\\u001b[2J\\x9b" in run.stdout
    assert "[bold]x" in run.stdout
    assert "nodes created: 1" in run.stderr


def test_every_kind_of_value_has_a_json_form(rlc):
    text = """CREATE p = (:A {n: $n})-[:R]->() RETURN p, 0.0 / 0 AS nan, date('2020-01-02') AS day,
        duration('P1D') AS span, {at: [point({x: 1, y: 2})]} AS map"""
    [row] = json.loads(rlc("query", text, "--json", "-p", "n:=[1, 2]").stdout)
    path = row.pop("p")
    assert path["nodes"][0]["properties"] == {"n": [1, 2]}
    assert path["relationships"][0]["end"] == path["nodes"][1]["elementId"]
    point = {"srid": 7203, "coordinates": [1, 2]}
    assert row == {"nan": "NaN", "day": "2020-01-02", "span": "P1D", "map": {"at": [point]}}


@pytest.mark.parametrize(
    ("arguments", "variables", "cause"),
    [
        (["query", "RETURN 1"], {"NEO4J_PASSWORD": "hunter22"}, "refused the login"),
        (["query", "RETRUN 1"], {}, "Invalid input 'RETRUN'"),
        (["query", "RETURN 1"], {"NEO4J_DATABASE": "absent"}, "absent"),
        (["query", "RETURN 1"], {"RLC_USE_INDEX": "sometimes"}, "RLC_USE_INDEX"),
        (["query", "RETURN $p", "-p", "p:=hunter22"], {}, "not valid JSON"),
        (["query", "SELECT n.id FROM MATCH (n) WHERE n.id = $s"], {}, "a parameter is written ?"),
        (["query", 'SELECT n.id FROM MATCH (n) WHERE n.id = "n232"'], {}, "is not defined; double quotes make a name"),
        (["advise", "absent.log"], {}, "absent.log: No such file"),
        (["load", "absent.csv"], {}, "absent.csv: No such file"),
    ],
)
@pytest.mark.long
def test_a_failure_is_one_line(rlc, arguments, variables, cause):
    line = failure(rlc(*arguments, **variables))
    assert cause in line
    assert "hunter22" not in line


def test_a_password_in_the_uri_is_refused_and_not_shown(rlc, server):
    line = failure(rlc("query", "RETURN 1", NEO4J_URI=server.uri.replace("//", "//neo4j:hunter22@")))
    assert "NEO4J_URI" in line
    assert "hunter22" not in line


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_a_server_that_is_down_is_one_line(rlc, scheme):
    with socket.socket() as closed:
        closed.bind(("127.0.0.1", 0))
        uri = f"{scheme}://127.0.0.1:{closed.getsockname()[1]}"
        assert f"cannot reach Neo4j at {uri}" in failure(rlc("query", "RETURN 1", NEO4J_URI=uri))


@pytest.mark.server
def test_neo4j_serves_until_ctrl_c():
    with subprocess.Popen([*RLC, "neo4j"], stdout=subprocess.PIPE, text=True) as command:
        try:
            login = dict(word.split("=") for word in command.stdout.readline().split()[1:])
            auth = login["NEO4J_USERNAME"], login["NEO4J_PASSWORD"]
            with neo4j.GraphDatabase.driver(login["NEO4J_URI"], auth=auth) as driver:
                assert driver.execute_query("RETURN 1").records[0][0] == 1
        finally:
            command.send_signal(signal.SIGINT)
    assert command.returncode == 0
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", int(login["NEO4J_URI"].rpartition(":")[2])))
