"""Starting, watching and ending a gateway. None of this depends on Neo4j's version, so one is enough."""

import shutil
import signal
import socket
import subprocess
import sys
import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import ExitStack, suppress
from itertools import count

import neo4j
import pytest
from neo4j.exceptions import DriverError
from prometheus_client.parser import text_string_to_metric_families
from websockets.sync.client import connect

from rlc_graphdb import GraphDatabase
from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.handshake import MAGIC
from rlc_graphdb.testing import LocalNeo4j
from tests.conftest import VERSIONS
from tests.driver.statements import PAIR, TARGETS, ask, read
from tests.freshness.steps import until, until_answered
from tests.gateway.running import Gateway, RawClient, self_signed
from tests.multigraph import TANGLE, load_tangle
from tests.proxy import Proxy

pytestmark = pytest.mark.skipif("current" not in VERSIONS, reason="these run on the current release")


@pytest.fixture(scope="module")
def server(servers):
    return servers.setdefault("current", LocalNeo4j("current")).start()


def test_the_routing_table_names_the_advertised_address(server):
    with (
        Gateway(server, "--advertise", "graph.example:1234") as gateway,
        RawClient(gateway.port, server.auth) as client,
    ):
        ((_, reply),) = client.ask((m.ROUTE, {"address": "elsewhere:1"}, [], {}))
    assert [each["addresses"] for each in reply["rt"]["servers"]] == [["graph.example:1234"]] * 3


def test_a_websocket_shares_the_port(gateway):
    with connect(f"ws://127.0.0.1:{gateway.port}", proxy=None) as client:
        client.send(MAGIC + bytes([0, 0, 8, 5]) + bytes(12))
        assert client.recv(10) == bytes([0, 0, 8, 5])
        client.send(m.encode(m.HELLO, {"user_agent": "test/1", "bolt_agent": {"product": "test/1"}}))
        assert m.metadata_of(client.recv(10))["server"].startswith("Neo4j/")


@pytest.mark.skipif(not shutil.which("openssl"), reason="it makes a certificate with openssl")
def test_tls_on_each_side(server, chain, tmp_path):
    """One gateway stands in for a server with TLS, behind another."""
    cert, key = self_signed(tmp_path)
    tls = "--tls-cert", cert, "--tls-key", key
    load_tangle(chain)
    with Gateway(server, *tls, "--use-index", "never") as inner:
        uri = f"bolt+s://127.0.0.1:{inner.port}"
        with Gateway(server, *tls, "--ca", cert, uri=uri) as outer, outer.driver("neo4j+ssc") as driver:
            assert ask(driver, TARGETS, s=0) == (TANGLE, "answer")
            assert outer.get("/readyz")[0] == 200
        with GraphDatabase.driver(uri.replace("+s", "+ssc"), auth=server.auth) as wrapper:
            assert [ask(wrapper, TARGETS, s=key)[0] for key in (20, 0)] == [[22], TANGLE]
        with Gateway(server, uri=uri) as distrustful, distrustful.driver() as driver:
            assert distrustful.get("/readyz")[0] == 503
            with pytest.raises(DriverError):
                driver.verify_connectivity()


def test_limits_on_connections_and_on_the_time_to_log_in(server):
    with Gateway(server, "--max-connections", 2, "--login-timeout", 1) as gateway, ExitStack() as stack:
        idle = stack.enter_context(RawClient(gateway.port, server.auth))
        silent, third = (stack.enter_context(socket.create_connection(("127.0.0.1", gateway.port), 10)) for _ in "ab")
        until(lambda: gateway.report()["connections"].get("refused"))
        assert silent.recv(1) == b""
        assert idle.ask((m.RESET,)) == [(m.SUCCESS, {})]
        assert gateway.report()["connections"] == {"accepted": 2, "open": 1, "refused": 1, "timed_out": 1}
        third.close()


@pytest.mark.parametrize("workers", [1, 2])
def test_sigterm_lets_a_transaction_end(server, chain, workers, tmp_path):
    flags = "--workers", workers, "--use-index", "always", "--snapshot-dir", tmp_path
    with Gateway(server, *flags) as gateway, gateway.driver() as driver, driver.session() as session:
        with RawClient(gateway.port, server.auth) as idle, session.begin_transaction() as transaction:
            assert read(transaction.run(PAIR, s=0, t=4)) == ([True], "answer")
            assert gateway.report()["statements"] == {"answer": 1}
            gateway.process.send_signal(signal.SIGTERM)
            assert idle.read(1) == []
            assert gateway.get("/readyz")[0] == 503
            transaction.run("CREATE (:Late)")
        assert gateway.process.wait(20) == 0
    assert len(chain.execute_query("MATCH (n:Late) RETURN n").records) == len(list(tmp_path.glob("*.rlc"))) == 1


def test_sigterm_waits_for_a_client_that_has_yet_to_read(server):
    size = 20_000_000
    large = f"RETURN reduce(s = 'x', i IN range(1, 25) | left(s + s, {size}))"
    with Gateway(server) as gateway, RawClient(gateway.port, server.auth) as client:
        client.send((m.RUN, large, {}, {}), (m.PULL, {"n": -1}))
        assert client.read(1)[0][0] == m.SUCCESS
        gateway.process.send_signal(signal.SIGTERM)
        with pytest.raises(subprocess.TimeoutExpired):
            gateway.process.wait(3)
        (_, (text,)), (outcome, _) = client.read(1)
        assert (len(text), outcome, gateway.process.wait(20)) == (size, m.SUCCESS, 0)


def test_it_is_ready_only_once_every_worker_is_warm(server, chain, tmp_path, monkeypatch):
    """The second worker to export its mirror is held up."""
    (tmp_path / "statements").write_text(f":param {{s: 0, t: 4}}\n{PAIR};")
    monkeypatch.setenv("RLC_PRELOAD", str(tmp_path / "statements"))
    exports, is_released = count(), threading.Event()

    def hold_up(sent):
        if b"export" in sent and next(exports):
            is_released.wait()

    with Proxy(server.port, hold_up) as proxy, Gateway(server, "--workers", 2, uri=proxy.uri) as gateway:
        until(lambda: gateway.report()["mirrors"])
        assert gateway.get("/readyz")[0] == 503
        is_released.set()
        until(lambda: gateway.get("/readyz")[0] == 200)
        assert len(gateway.report()["mirrors"]) == 2


def test_a_wrong_password_for_the_mirror_leaves_the_other_routes(server, chain):
    load_tangle(chain)
    with Gateway(server, password="a-wrong-password") as gateway, gateway.driver() as driver:
        assert ask(driver, PAIR, s=0, t=22) == ([False], "reword")
    assert "NEO4J_USERNAME and NEO4J_PASSWORD" in gateway.log
    assert "a-wrong-password" not in gateway.log


@pytest.mark.parametrize(
    ("flags", "cause"),
    [(["--uri", "http://a:secret@b"], "must be bolt://"), (["--listen", "nowhere"], "--listen must be HOST:PORT")],
)
def test_bad_options(flags, cause):
    run = subprocess.run([sys.executable, "-m", "rlc_graphdb", "serve", *flags], capture_output=True, text=True)
    assert (run.returncode, cause in run.stderr, "secret" in run.stderr) == (1, True, False)


def test_metrics_and_the_page_in_a_browser(server, chain, tmp_path):
    with Gateway(server, "--use-index", "always") as gateway, gateway.driver() as driver:
        ask(driver, PAIR, s=0, t=4)
        driver.execute_query("UNWIND range(1, 300000) AS `<script>` RETURN count(*), 'a secret'")
        families = text_string_to_metric_families(gateway.get("/metrics")[1])
        samples = {(each.name, *each.labels.values()): each.value for family in families for each in family.samples}
        assert samples["rlc_statements_total", "answer"] == samples["rlc_statements_total", "database"] == 1
        assert samples["rlc_mirror_relationships", "neo4j", "0"] == 4
        assert gateway.get("/healthz")[0] == gateway.get("/readyz")[0] == 200
        status = subprocess.check_output([sys.executable, "-m", "rlc_graphdb", "status", "--admin", gateway.admin])
        assert b"4 relationships" in status
        if not (chromium := shutil.which("chromium")):
            pytest.skip("the page needs chromium")
        from playwright.sync_api import sync_playwright

        with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
            page = browser.new_page()
            page.goto(f"http://{gateway.admin}/")
            page.screenshot(path=tmp_path / "page.png")
            rows = page.locator("tr").all_inner_texts()
    assert "answer\t1\t50%" in rows
    assert rows[-1].endswith(
        "UNWIND range(?, ?) AS `<script>` RETURN count(*), ?\tthe statement has no repeated pattern"
    )


@pytest.mark.long
def test_drivers_carry_on_after_a_kill_and_a_restart(server, chain):
    """A commit that fails may have happened all the same, as without a gateway. So each attempt has its own number."""
    numbers, committing, done, stop = count(), [], [], threading.Event()
    text = PAIR.replace("RETURN", "WHERE").replace("AS linked", "CREATE (:Written {number: $number})")

    def attempt(transaction):
        number = next(numbers)
        transaction.run(text, s=0, t=4, number=number).consume()
        committing.append(number)
        return number

    def write(driver):
        while not stop.is_set():
            with suppress(neo4j.exceptions.IncompleteCommit), driver.session() as session:
                done.append(session.execute_write(attempt))

    def more_are_done():
        least = len(done) + 10
        until(lambda: len(done) > least or writer.done(), 90)

    with ExitStack() as stack:
        first = stack.enter_context(Gateway(server))
        driver = stack.enter_context(first.driver("neo4j", max_transaction_retry_time=120, retry_delay_multiplier=1.0))
        writer = stack.enter_context(ThreadPoolExecutor(1)).submit(write, driver)
        try:
            more_are_done()
            first.process.kill()
            first.process.wait()
            stack.enter_context(Gateway(server, "--use-index", "always", port=first.port))
            more_are_done()
            server.restart()
            more_are_done()
        finally:
            stop.set()
        writer.result()
        until_answered(driver, False)
    written = sorted(record[0] for record in chain.execute_query("MATCH (n:Written) RETURN n.number").records)
    assert len(done) > 30
    assert set(done) <= set(written) <= set(committing)
    assert len(written) == len(set(written))
