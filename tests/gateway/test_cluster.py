"""The gateway before scripted members of a cluster, which share one real server."""

import shutil
import ssl
import subprocess
import sys

import pytest
from neo4j import READ_ACCESS
from neo4j.exceptions import AuthError, ClientError, DatabaseUnavailable, IncompleteCommit, NotALeader

from rlc_graphdb.gateway.bolt import messages as m
from rlc_graphdb.gateway.bolt.handshake import MAGIC
from rlc_graphdb.gateway.bolt.login import Login, LoginReplay
from rlc_graphdb.gateway.cluster import RoutingTable
from rlc_native.bolt import Malformed
from tests.driver.statements import PAIR, ask, graph_of
from tests.freshness.steps import LINK, run_steps, until
from tests.gateway.members import ScriptedCluster, fails_with
from tests.gateway.running import Gateway, RawClient, self_signed
from tests.gateway.test_bolt import ALL, SCRIPTS, VISIT, essence

READ = {"mode": "r"}
RETRY_AT_ONCE = {"initial_retry_delay": 0.01}


def run(word, **settings):
    return m.RUN, f"RETURN '{word}'", {}, settings


def outcomes(responses):
    return [each[0] for each in responses if each[0] != m.RECORD]


def count(plain, label):
    return plain.execute_query(f"MATCH (n:{label}) RETURN count(n)").records[0][0]


@pytest.fixture
def driver(routed, cluster):
    with routed.driver("neo4j", **RETRY_AT_ONCE) as opened:
        yield opened


@pytest.fixture
def client(routed, cluster, server):
    with RawClient(routed.port, server.auth) as opened:
        yield opened


@pytest.mark.parametrize("scheme", ["neo4j", "bolt"])
def test_writes_go_to_the_leader_and_reads_to_a_follower_with_their_bookmarks(routed, cluster, plain, scheme):
    with routed.driver(scheme, max_connection_pool_size=1) as driver, driver.session() as session:
        for _ in range(3):
            session.run("CREATE (:Written)").consume()
            bookmarks = list(session.last_bookmarks().raw_values)
            session.execute_read(lambda work: work.run("RETURN 'read'").consume())
            settings = cluster.statements[-1].settings
            assert (settings["mode"], settings["bookmarks"]) == ("r", bookmarks)
    assert (cluster.got("Written"), cluster.got("'read'"), count(plain, "Written")) == ([0] * 3, [1] * 3, 3)
    assert cluster.connections == {0: 1, 1: 1}
    context = {"policy": "near", "address": cluster.members[0].address}
    assert [hello["routing"] for hello in cluster.hellos] == [context] * 2
    assert cluster.tables_asked.count(("neo4j", context)) == 1


@pytest.mark.parametrize("minor", [0, 8])
def test_pipelined_transactions_of_both_modes_and_two_databases(routed, cluster, server, minor):
    cluster.leaders["system"] = 1
    users = m.RUN, "SHOW CURRENT USER", {}, {"db": "system"}
    requests = [run("a"), ALL, run("b", **READ), ALL, users, ALL, (m.BEGIN, {"db": "neo4j"}), run("c"), ALL]
    requests += [(m.COMMIT,), *[(m.TELEMETRY, 1)] * bool(minor), (m.BEGIN, READ), run("d"), ALL, (m.ROLLBACK,)]
    with RawClient(routed.port, server.auth, minor) as client:
        responses = client.ask(*requests)
    assert outcomes(responses) == [m.SUCCESS] * len(requests)
    assert [each[1][0] for each in responses if each[0] == m.RECORD] == ["a", "b", "neo4j", "c", "d"]
    assert [each.member for each in cluster.statements] == [0, 1, 1, 0, 1]


def test_the_scripts_of_a_single_server_give_the_same(client, cluster, chain, server):
    with RawClient(server.port, server.auth) as direct:
        for script in SCRIPTS.values():
            # A script may hold locks until its end.
            ours, theirs = ([essence(each) for sent in script for each in way.ask(*sent)] for way in (client, direct))
            assert ours == theirs


def test_a_failure_holds_what_follows_back_until_a_reset(client, cluster):
    failing = m.RUN, "RETURN 1 / 0", {}, {}
    assert outcomes(client.ask(failing, ALL, run("a", **READ), ALL))[-2:] == [m.IGNORED] * 2
    assert outcomes(client.ask((m.RESET,), run("b", **READ), ALL)) == [m.SUCCESS] * 3
    assert (cluster.got("'a'"), cluster.got("'b'")) == ([0], [1])


def test_a_reset_interrupts_a_move(client, cluster):
    client.ask(run("a"), ALL)
    assert outcomes(client.ask(run("b", **READ), ALL, (m.RESET,))) == [m.IGNORED, m.IGNORED, m.SUCCESS]
    assert outcomes(client.ask(run("c", **READ), ALL)) == [m.SUCCESS] * 2
    assert (cluster.got("'b'"), cluster.got("'c'")) == ([], [1])


def test_each_user_has_their_own_login_and_home_database(routed, cluster, plain):
    plain.execute_query("CREATE OR REPLACE USER ann SET PASSWORD 'a-password' CHANGE NOT REQUIRED", database_="system")
    cluster.homes["ann"], cluster.leaders["system"] = "system", 1
    with routed.driver(max_connection_pool_size=1) as driver:
        for auth in None, ("ann", "a-password"), None:
            for mode in "w", "r":
                driver.execute_query("RETURN 1", routing_=mode, auth_=auth)
    own = [("neo4j", 0), ("neo4j", 1)]
    assert [(each.user, each.member) for each in cluster.statements] == [*own, ("ann", 1), ("ann", 0), *own]


def test_a_user_can_change_a_password_that_has_expired(routed, cluster, plain):
    plain.execute_query("CREATE OR REPLACE USER bob SET PASSWORD 'a-password' CHANGE REQUIRED", database_="system")
    cluster.leaders["system"] = 1
    with routed.driver(auth=("bob", "a-password")) as driver:
        with pytest.raises(ClientError, match="CredentialsExpired"):
            driver.execute_query("MATCH (n) RETURN n")
        driver.execute_query("ALTER CURRENT USER SET PASSWORD FROM 'a-password' TO 'another-one'", database_="system")
    assert cluster.got("ALTER") == [1]


def test_a_client_that_says_goodbye_leaves_the_tables_in_force(routed, client, cluster, server):
    client.ask(run("a"), ALL)
    assert client.ask((m.GOODBYE,)) == []
    asked = len(cluster.tables_asked)
    with RawClient(routed.port, server.auth) as other:
        other.ask(run("a"), ALL)
    assert len(cluster.tables_asked) == asked


def test_a_member_that_refuses_the_login_says_so_to_the_client(routed, cluster):
    with routed.driver(max_connection_pool_size=1) as driver:
        driver.execute_query("RETURN 1")
        cluster.members[1].stop()
        cluster.members[1].is_up, cluster.members[1].takes_logins = True, False
        with pytest.raises(AuthError):
            until(lambda: not driver.execute_query("RETURN 1", routing_="r"), 20)


def test_a_database_that_does_not_exist_gets_the_servers_error(routed, cluster):
    with routed.driver() as driver:
        with pytest.raises(ClientError) as raised:
            driver.execute_query("RETURN 1", database_="nowhere")
        assert raised.value.code == "Neo.ClientError.Database.DatabaseNotFound"
        assert driver.execute_query("RETURN 1").records[0][0] == 1


def test_settings_of_the_wrong_kind_get_the_servers_error(client, server):
    with RawClient(server.port, server.auth) as direct:
        assert essence(client.ask((m.BEGIN, {"db": 1}))[0]) == essence(direct.ask((m.BEGIN, {"db": 1}))[0])


@pytest.mark.parametrize("scheme", ["neo4j", "bolt"])
def test_a_driver_retries_after_a_change_of_leader(routed, cluster, plain, scheme):
    with routed.driver(scheme, **RETRY_AT_ONCE) as driver:
        for leader in 0, 1:
            cluster.leaders["neo4j"] = leader
            driver.execute_query("CREATE (:Written)", database_="neo4j")
        driver.execute_query("RETURN 'read'", database_="neo4j", routing_="r")
        cluster.leaders["neo4j"] = 0
        error = NotALeader if scheme == "neo4j" else DatabaseUnavailable
        with pytest.raises(error), driver.session(database="neo4j") as session:
            session.run("CREATE (:Written)").consume()
    assert (cluster.got("Written"), cluster.got("'read'"), count(plain, "Written")) == ([0, 0, 1, 1], [0], 2)


def test_a_table_is_renewed_when_its_time_is_over(client, cluster):
    cluster.ttl = 0
    for leader in 0, 1, 0:
        cluster.leaders["neo4j"] = leader
        client.ask(run("a"), ALL)
    assert cluster.got("'a'") == [0, 1, 0]


def test_with_no_leader_a_write_is_not_sent(driver, cluster, plain):
    cluster.leaders["neo4j"] = None
    with pytest.raises(DatabaseUnavailable, match="takes writes"), driver.session() as session:
        session.run("CREATE (:Written)")
    cluster.leaders["neo4j"], cluster.members[0].knows_leader = 1, False
    driver.execute_query("CREATE (:Written)")
    assert cluster.got("Written") == [1]


def test_a_member_that_is_lost_between_transactions_goes_unnoticed(routed, client, cluster, chain):
    client.ask(run("a"), ALL)
    cluster.leaders["neo4j"] = 1
    cluster.members[0].stop()
    assert routed.get("/readyz")[0] == 200
    assert outcomes(client.ask((m.RESET,), run("b"), ALL, run("c", **READ), ALL)) == [m.SUCCESS] * 5
    assert [each.member for each in cluster.statements] == [0, 1, 1]
    with routed.driver("neo4j") as driver:
        assert ask(driver, PAIR, graph_of, s=0, t=4) == ([True], "mirror")
    cluster.members[1].stop()
    assert routed.get("/readyz")[0] == 503
    assert outcomes(client.ask(run("d"), ALL)) == [m.FAILURE]


def test_a_member_that_is_lost_in_a_transaction_is_the_drivers_to_retry(driver, cluster, plain):
    def work(transaction):
        transaction.run("CREATE (:Written)").consume()
        if cluster.members[0].is_up:
            cluster.leaders["neo4j"] = 1
            cluster.members[0].stop()
        transaction.run("RETURN 1").consume()

    with driver.session() as session:
        session.execute_write(work)
    assert (cluster.got("Written"), count(plain, "Written")) == ([0, 1], 1)


def test_a_commit_whose_reply_is_lost_is_not_sent_again(driver, cluster, plain):
    cluster.cuts = lambda member, signature, framed: signature == m.COMMIT
    with pytest.raises(IncompleteCommit):
        driver.execute_query("CREATE (:Written)")
    assert (cluster.got("Written"), count(plain, "Written")) == ([0], 1)


def test_the_index_serves_a_follower_that_has_caught_up(driver, cluster, chain):
    def read_pair():
        with driver.session() as session:
            return session.execute_read(lambda work: graph_of(work.run(PAIR, s=0, t=5)))

    def is_catching_up(statement):
        return statement.text == "RETURN 1" and statement.settings.get("tx_metadata") == {"rlc": "check"}

    assert read_pair() == ([False], "mirror")
    assert set(cluster.got("AS linked")) == {each.member for each in filter(is_catching_up, cluster.statements)} == {1}
    assert {each.member for each in cluster.statements if each.settings.get("tx_metadata") == {"rlc": "probe"}} == {0}
    chain.execute_query(LINK)
    cluster.rewrite = lambda each: is_catching_up(each) and fails_with("Neo.TransientError.Transaction.BookmarkTimeout")
    assert ask(driver, PAIR, graph_of, s=0, t=4) == ([True], "mirror")
    assert read_pair()[1] != "mirror"
    cluster.rewrite = lambda each: None
    assert read_pair()[1] == "mirror"
    with driver.session(default_access_mode=READ_ACCESS) as session:
        assert graph_of(session.run(PAIR, s=0, t=4)) == ([True], "mirror")
    assert cluster.got("AS linked")[-1] == 1


def test_a_write_by_the_index_and_our_own_reads_follow_the_leader(driver, cluster, chain):
    for leader in 0, 1:
        cluster.leaders["neo4j"] = leader
        cluster.statements.clear()
        assert driver.execute_query(VISIT, s=0).summary.metadata["rlc"]["graph"] == "mirror"
        probes = [each.member for each in cluster.statements if each.settings.get("tx_metadata") == {"rlc": "probe"}]
        assert (cluster.got("x.visits")[-1], probes[-1]) == (leader, leader)
    assert chain.execute_query("MATCH (n) RETURN sum(n.visits)").records[0][0] == 4


def test_no_answer_is_stale(driver, plain):
    wrong, routes = run_steps(driver, plain, 20)
    assert (wrong, routes["database"]) == (0, 0)


def test_a_single_servers_advertised_address_is_never_dialled(server, chain):
    with ScriptedCluster(server) as cluster:
        cluster.only_address = cluster.members[1].address
        with Gateway(server, "--use-index", "always", uri=cluster.uri) as gateway, gateway.driver("neo4j") as driver:
            for mode in "rw":
                records, summary, _ = driver.execute_query(PAIR, s=0, t=4, routing_=mode)
                assert (records[0][0], summary.metadata["rlc"]["graph"]) == (True, "mirror")
            assert (gateway.get("/readyz")[0], list(cluster.connections)) == (200, [0])
            # It grows into a cluster, and hands the lead over.
            cluster.only_address, cluster.leaders["neo4j"] = None, 1
            with driver.session(**RETRY_AT_ONCE) as session:
                session.execute_write(lambda work: work.run("CREATE (:Written)").consume())
            assert cluster.got("Written") == [0, 1]


@pytest.mark.skipif(not shutil.which("openssl"), reason="it makes a certificate with openssl")
def test_each_members_certificate_is_checked_by_its_own_name_and_no_account_is_needed(server, plain, tmp_path):
    """The certificate is for 127.0.0.1, so it does not fit a member that the table calls localhost."""
    cert, key = self_signed(tmp_path)
    context = ssl.create_default_context(ssl.Purpose.CLIENT_AUTH)
    context.load_cert_chain(cert, key)
    with ScriptedCluster(server, tls=context) as cluster:
        cluster.ttl, uri = 0, cluster.uri.replace("neo4j", "neo4j+s")
        with Gateway(server, "--ca", cert, "--verbose", uri=uri, password="wrong") as gateway, gateway.driver() as ours:
            for mode in "wr":
                ours.execute_query("RETURN 'a'", routing_=mode)
            cluster.members[1].address = f"localhost:{cluster.members[1].port}"
            with pytest.raises(DatabaseUnavailable), ours.session(default_access_mode=READ_ACCESS) as session:
                session.run("RETURN 'a'")
    assert cluster.got("'a'") == [0, 1]
    assert "certificate verify failed" in gateway.log
    assert server.auth[1] not in gateway.log


def test_bolt_to_a_member_is_refused(cluster, server, monkeypatch):
    monkeypatch.setenv("NEO4J_PASSWORD", server.auth[1])
    cluster.rewrite = lambda statement: "SHOW DATABASES YIELD name AS address"
    command = [sys.executable, "-m", "rlc_graphdb", "serve", "--uri", cluster.members[0].uri, "--listen", "127.0.0.1:0"]
    ended = subprocess.run(command, capture_output=True, text=True, timeout=60)
    assert (ended.returncode, "write neo4j://" in ended.stderr) == (1, True)


def test_a_login_is_repeated_however_its_replies_are_cut():
    login = Login((5, 8), (b"hello", b"a-password"))
    replay, replies = LoginReplay(login), bytes([0, 0, 8, 5]) + 2 * m.encode(m.SUCCESS, {})
    sent = [(replay.feed(bytes([each])), replay.is_done) for each in replies]
    assert replay.opening + b"".join(data for data, _ in sent) == MAGIC + replies[:4] + bytes(12) + b"helloa-password"
    assert [is_done for _, is_done in sent].index(True) == len(replies) - 1
    assert "a-password" not in repr(login)
    with pytest.raises(Malformed, match="version"):
        LoginReplay(login).feed(bytes(4))


@pytest.mark.parametrize("reply", [None, {}, {"ttl": 1, "servers": [{"role": "READ", "addresses": [1]}]}])
def test_a_table_that_cannot_be_read_names_no_server(reply):
    assert RoutingTable.of(reply, 5.0) == RoutingTable(None, (), (), (), 5.0, 5.0)
