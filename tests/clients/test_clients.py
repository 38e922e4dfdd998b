"""The official drivers and cypher-shell, unchanged, through the gateway. `make test-clients` fetches and runs them."""

import os
import shutil
import subprocess
import sys
from pathlib import Path

import pytest

from rlc_graphdb.jvm.java import find_java
from rlc_graphdb.jvm.maven import cached_artifact
from tests.driver.statements import PAIR
from tests.gateway.conftest import chain, cluster, gateway, members, routed

__all__ = ["chain", "cluster", "gateway", "members", "routed"]

HERE = Path(__file__).parent


def output(command, **options):
    run = subprocess.run(list(map(str, command)), capture_output=True, text=True, timeout=280, **options)
    return run.returncode, run.stdout + run.stderr


def prepare(folder, *commands):
    for command in commands:
        if not shutil.which(command[0]):
            pytest.skip(f"{command[0]} is not installed")
        code, text = output(command, cwd=folder)
        assert code == 0, text


@pytest.fixture(scope="session")
def npm(tmp_path_factory):
    folder = tmp_path_factory.mktemp("npm")
    prepare(
        folder, ["npm", "install", "--no-package-lock", "--ignore-scripts", "--prefix", ".", "neo4j-driver@6", "ws@8"]
    )
    return shutil.copy(HERE / "client.cjs", folder)


@pytest.fixture(scope="session")
def javascript(npm):
    return lambda *login: ["node", npm, "neo4j-driver", *login, PAIR]


@pytest.fixture(scope="session")
def websocket(npm):
    return lambda *login: ["node", npm, "neo4j-driver/lib/browser/neo4j-web.js", *login, PAIR]


@pytest.fixture(scope="session")
def go(tmp_path_factory):
    folder = tmp_path_factory.mktemp("go")
    shutil.copy(HERE / "client.go", folder)
    driver = "github.com/neo4j/neo4j-go-driver/v5@v5.28.4"
    prepare(folder, ["go", "mod", "init", "client"], ["go", "get", driver], ["go", "build", "."])
    return lambda *login: [folder / "client", *login, PAIR]


@pytest.fixture(scope="session")
def java(tmp_path_factory):
    folder, runtime = tmp_path_factory.mktemp("java"), find_java(range(17, 26))
    jars = cached_artifact("org.neo4j.driver", "neo4j-java-driver", "6.3.0", runtime) / "*"
    prepare(folder, ["javac", "-cp", jars, "-d", ".", HERE / "Client.java"])
    return lambda *login: [runtime, "-cp", f"{jars}{os.pathsep}{folder}", "Client", *login, PAIR]


@pytest.fixture(scope="session")
def shell():
    runtime = find_java(range(17, 26))
    jars = cached_artifact("org.neo4j", "cypher-shell", "5.26.30", runtime) / "*"
    both = ";".join(PAIR.replace("$s", "0").replace("$t", target) for target in "45")
    start = [runtime, "-cp", jars, "org.neo4j.shell.Main", "--format", "plain", "-u", "neo4j"]
    return lambda uri, password: [*start, "-a", uri, "-p", password, both]


@pytest.fixture(scope="session")
def python_4_4(tmp_path_factory):
    folder = tmp_path_factory.mktemp("python")
    prepare(folder, [sys.executable, "-m", "pip", "install", "--quiet", "--target", ".", "neo4j==4.4.*"])
    return lambda *login: [sys.executable, shutil.copy(HERE / "client.py", folder), *login, PAIR]


@pytest.mark.parametrize("name", ["javascript", "websocket", "go", "java", "shell", "python_4_4"])
def test_a_client(request, gateway, chain, server, name):
    command = request.getfixturevalue(name)
    for scheme in "bolt", "neo4j":
        before = gateway.report()["statements"].get("answer", 0)
        _, text = output(command(f"{scheme}://127.0.0.1:{gateway.port}", server.auth[1]))
        assert [word for word in text.lower().split() if word in ("true", "false")] == ["true", "false"], text
        assert gateway.report()["statements"]["answer"] == before + 2
    _, text = output(command(gateway.uri, "a-wrong-password"))
    assert "unauthorized" in text.lower(), text


@pytest.mark.parametrize("scheme", ["neo4j", "bolt"])
def test_javascript_across_a_change_of_leader(npm, routed, cluster, chain, server, scheme):
    script = shutil.copy(HERE / "leader_change.cjs", Path(npm).parent)
    command = ["node", script, f"{scheme}://127.0.0.1:{routed.port}", server.auth[1], PAIR]
    before = routed.report()["statements"].get("answer", 0)
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE, text=True) as client:
        for leader in 0, 1:
            cluster.leaders["neo4j"] = leader
            print(leader, file=client.stdin, flush=True)
            assert client.stdout.readline() == "true\n"
    assert (client.returncode, cluster.got("Written"), cluster.got("AS linked")) == (0, [0, 0, 1], [1, 0])
    assert routed.report()["statements"]["answer"] == before + 2
    assert len(chain.execute_query("MATCH (n:Written) RETURN n").records) == 2


@pytest.mark.parametrize("name", ["go", "python_4_4"])
def test_a_client_before_a_cluster(request, routed, cluster, chain, server, name):
    _, text = output(request.getfixturevalue(name)(f"neo4j://127.0.0.1:{routed.port}", server.auth[1]))
    assert text.lower().split() == ["true", "false"], text
    sent = [each for each in cluster.statements if "AS linked" in each.text and not each.text.startswith("EXPLAIN")]
    assert {each.member == (each.settings.get("mode") == "r") for each in sent} == {True}
