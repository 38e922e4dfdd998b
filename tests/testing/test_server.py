import os
import re
import shutil
import signal
import socket
import subprocess
import sys
import threading
import time
import zipfile
from pathlib import Path

import neo4j
import pytest

from rlc_graphdb.testing import LocalNeo4j, LocalNeo4jError

pytestmark = pytest.mark.server

needs_linux = pytest.mark.skipif(sys.platform != "linux" or not shutil.which("ss"), reason="needs /proc and ss")

# Ends its main thread as told, while the JVM is still starting: the hardest moment, and no wait for the test.
OWNER = """
import os, sys, threading, time
from rlc_graphdb.testing import LocalNeo4j
threading.Thread(target=LocalNeo4j().start, daemon=True).start()
order = sys.stdin.readline().strip()
if order == "fork":
    if os.fork() == 0:
        sys.stdin.read()
    os._exit(0)
raise RuntimeError(order)
"""


def processes_naming(text):
    found = []
    for process in Path("/proc").glob("[0-9]*"):
        try:
            if str(text).encode() in (process / "cmdline").read_bytes():
                found.append(int(process.name))
        except OSError:
            continue
    return found


def eventually(condition):
    deadline = time.monotonic() + 120
    while not condition() and time.monotonic() < deadline:
        time.sleep(0.05)
    return condition()


def ask(server, text):
    with neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as driver:
        return [record[0] for record in driver.execute_query(text).records]


def test_it_is_the_version_asked_for(server):
    assert [server.version] in ask(server, "CALL dbms.components() YIELD versions RETURN versions")


@pytest.mark.parametrize("auth", [None, ("neo4j", "not the password")])
def test_authentication_is_on(server, auth):
    with neo4j.GraphDatabase.driver(server.uri, auth=auth) as driver, pytest.raises(neo4j.exceptions.AuthError):
        driver.verify_connectivity()


@needs_linux
def test_its_only_sockets_are_bolt_on_loopback(server):
    owners = [f"pid={pid}," for pid in processes_naming(server.home)]
    listing = subprocess.run(["ss", "-Hantup"], capture_output=True, text=True, check=True).stdout
    sockets = [line.split() for line in listing.splitlines() if any(owner in line for owner in owners)]
    addresses = {(kind, re.sub(r"\[::ffff:(.*)\]", r"\1", local)) for kind, _, _, _, local, *_ in sockets}
    assert addresses == {("tcp", f"127.0.0.1:{server.port}")}


def test_reporting_and_discovery_are_off(server):
    names = "name =~ '.*(usage_report|fleet_discovery|fleet_manager)[.]enabled'"
    assert set(ask(server, f"SHOW SETTINGS YIELD name, value WHERE {names} RETURN value")) == {"false"}


@pytest.mark.long
def test_a_whole_life_begun_on_a_short_lived_thread(tmp_path):
    plugin = tmp_path / "empty.jar"
    zipfile.ZipFile(plugin, "w").close()
    server = LocalNeo4j(password="it's a \\secret", settings={"db.transaction.timeout": "77s"}, plugins=[plugin])
    starter = threading.Thread(target=server.start)
    starter.start()
    starter.join()
    ask(server, "CREATE (:Kept {n: 7})")
    with server:
        uri, home, port = server.uri, server.home, server.port
        assert (home / "plugins" / "empty.jar").exists()
        assert ask(server, "SHOW SETTINGS 'db.transaction.timeout' YIELD value") == ["1m17s"]
        server.restart()
        assert server.uri == uri
        assert ask(server, "MATCH (k:Kept) RETURN k.n") == [7]
    assert not home.exists()
    with pytest.raises(ConnectionRefusedError):
        socket.create_connection(("127.0.0.1", port))


@needs_linux
@pytest.mark.parametrize("end", ["raise", "fork", "SIGINT", "SIGTERM", "SIGKILL"])
def test_it_ends_with_its_owner(tmp_path, end):
    environment = os.environ | {"TMPDIR": str(tmp_path)}
    with subprocess.Popen([sys.executable, "-c", OWNER], stdin=subprocess.PIPE, env=environment, bufsize=0) as owner:
        assert eventually(lambda: len(processes_naming(tmp_path)) == 2)
        if end.startswith("SIG"):
            owner.send_signal(getattr(signal, end))
        else:
            owner.stdin.write(f"{end}\n".encode())
        owner.wait(60)
        assert eventually(lambda: not processes_naming(tmp_path))
        assert list(tmp_path.iterdir()) == []


def test_a_bad_setting_is_named():
    with pytest.raises(LocalNeo4jError, match=r"no\.such\.setting"), LocalNeo4j(settings={"no.such.setting": 1}):
        pass


def test_a_port_in_use_is_named():
    with socket.create_server(("127.0.0.1", 0)) as taken:
        port = taken.getsockname()[1]
        with pytest.raises(LocalNeo4jError, match=f"cannot listen on 127.0.0.1:{port}"):
            LocalNeo4j(port=port).start()


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        ({"version": "4.4.0"}, "unknown Neo4j version"),
        ({"port": 70000}, "port"),
        ({"password": "short"}, "8 characters"),
        ({"heap": "lots"}, "heap"),
    ],
)
def test_bad_arguments_are_refused(arguments, cause):
    with pytest.raises(ValueError, match=cause):
        LocalNeo4j(**arguments)
