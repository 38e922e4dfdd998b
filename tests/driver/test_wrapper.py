"""The wrapper behaves as Neo4j's driver does, by every way of running a statement."""

import gc
import logging
import warnings
from concurrent.futures import ThreadPoolExecutor

import neo4j
import pytest
from neo4j.exceptions import AuthError, ClientError, DriverError, ResultConsumedError, ServiceUnavailable

from rlc_graphdb import GraphDatabase, Settings, wrap
from tests.driver.statements import PAIR, TARGETS, ask, graph_of, read


def by_execute_query(driver, text, values):
    return driver.execute_query(text, values, result_transformer_=read)


def by_run(driver, text, values):
    return ask(driver, text, **values)


def by_execute_read(driver, text, values):
    with driver.session() as session:
        return session.execute_read(lambda transaction: read(transaction.run(text, values)))


def by_execute_write(driver, text, values):
    with driver.session() as session:
        return session.execute_write(lambda transaction: read(transaction.run(text, **values)))


def by_transaction(driver, text, values):
    with driver.session(database="neo4j") as session, session.begin_transaction() as transaction:
        return read(transaction.run(text, values))


WAYS = [by_execute_query, by_run, by_execute_read, by_execute_write, by_transaction]


@pytest.mark.parametrize("scheme", ["bolt", "neo4j"])
def test_every_way_takes_every_route(connect, server, scheme):
    uri = f"{scheme}://{server.uri.partition('://')[2]}"
    indexed, small = connect(uri), connect(uri, memory_budget=1)
    for way in WAYS:
        for driver, route in [(indexed, "answer"), (small, "reword")]:
            assert way(driver, PAIR, {"s": 0, "t": 4}) == ([True], route)
            assert way(driver, PAIR, {"s": 0, "t": 3}) == ([False], route)
        assert way(indexed, TARGETS, {"s": 0}) == ([2, 4], "answer")
        assert way(indexed, "RETURN $x", {"x": 7}) == ([7], "database")


def test_the_types_are_the_drivers(ours):
    assert isinstance(ours, neo4j.BoltDriver)
    records, summary, keys = ours.execute_query(PAIR, s=0, t=2)
    assert (type(records[0]), type(summary), keys) == (neo4j.Record, neo4j.ResultSummary, ["linked"])
    with ours.session() as session:
        assert isinstance(session, neo4j.Session)
        assert type(session.run(PAIR, s=0, t=2)) is neo4j.Result
        assert session.execute_read(lambda transaction: isinstance(transaction, neo4j.ManagedTransaction))
        assert isinstance(session.begin_transaction(), neo4j.Transaction)


def test_the_summary_tells_of_the_users_statement(ours):
    summary = ours.execute_query(PAIR, s=0, t=2).summary
    assert (summary.query, summary.parameters, summary.database) == (PAIR, {"s": 0, "t": 2}, "neo4j")
    assert (summary.query_type, summary.counters.contains_updates) == ("r", False)
    assert summary.metadata["rlc"]["expressions"] == ["(A/B)+"]


def test_notifications_point_at_the_users_text(ours, chain):
    text = "MATCH (s:N {key: 0})-[:A*]->(x)\nRETURN DISTINCT x.misspelt"

    def unknown_keys(driver):
        statuses = driver.execute_query(text).summary.gql_status_objects
        return [(each.gql_status, str(each.position)) for each in statuses if each.gql_status == "01N52"]

    assert unknown_keys(ours) == unknown_keys(chain) != []


@pytest.mark.parametrize("way", WAYS)
@pytest.mark.parametrize(
    "text",
    [
        PAIR + ", nobody",
        PAIR + ", $missing",
        PAIR + ", 1 / ($s - $s)",
        PAIR.replace("$t", "1 / $s"),
        "MATCH (s:N {key: $s})-[s:A*]->(x) RETURN DISTINCT x",
    ],
)
def test_errors_are_neo4js(ours, chain, way, text):
    errors = []
    for driver in (chain, ours):
        with pytest.raises(ClientError) as raised:
            way(driver, text, {"s": 0, "t": 2})
        errors.append((raised.value.code, raised.value.message))
    assert errors[0] == errors[1]


def test_timeout_and_metadata_reach_the_server(ours, chain):
    rows = PAIR.replace(" RETURN ", " UNWIND range(1, 500000) AS i RETURN i, ")
    with ours.session(fetch_size=10) as session:
        result = session.run(neo4j.Query(rows, metadata={"app": "test"}), s=0, t=2)
        shown = chain.execute_query("SHOW TRANSACTIONS YIELD metaData WHERE metaData.app = 'test' RETURN count(*)")
        assert shown.records[0][0] == 1
        assert result.consume().metadata["rlc"]["route"] == "answer"
    slow = PAIR + ", COUNT { UNWIND range(1, 100000) AS a UNWIND range(a, 100000) AS b RETURN b } AS slow"
    with pytest.raises(ClientError, match="TransactionTimedOut"):
        ours.execute_query(neo4j.Query(slow, timeout=0.5), s=0, t=2)


def test_more_rows_than_are_held_back(ours):
    rows = TARGETS.replace("RETURN DISTINCT x.key AS key ORDER BY key", "UNWIND range(1, 1500) AS i RETURN DISTINCT i")
    for fetch_size in (7, -1):
        with ours.session(fetch_size=fetch_size) as session:
            assert read(session.run(rows, s=0)) == (list(range(1, 1501)), "answer")


def test_bookmarks_are_kept(ours, chain):
    with chain.session() as session:
        session.run("CREATE (:Other)").consume()
        written = session.last_bookmarks()
    with ours.session(bookmarks=written) as session:
        assert read(session.run(PAIR, s=0, t=2)) == ([True], "answer")
        assert session.last_bookmarks().raw_values == written.raw_values


def test_a_bookmark_of_another_database_does_not_spoil_the_check(ours, chain):
    with chain.session(database="system") as session:
        session.run("SHOW DATABASES").consume()
        foreign = session.last_bookmarks()
    with ours.session(bookmarks=foreign) as session:
        assert [read(session.run(PAIR, s=0, t=t)) for t in (2, 3)] == [([True], "answer"), ([False], "answer")]


def test_results_of_one_session_stay_apart(ours):
    with ours.session() as session:
        results = [session.run(TARGETS, s=s) for s in (0, 2, 5)]
        assert [result.value() for result in results] == [[2, 4], [4], []]


def test_a_result_does_not_outlive_execute_query(ours):
    result = ours.execute_query(PAIR, s=0, t=2, result_transformer_=lambda result: result)
    with pytest.raises(ResultConsumedError):
        list(result)


def test_threads_share_a_pool_of_one(connect):
    driver = connect(max_connection_pool_size=1)
    jobs = [(way, t) for way in WAYS for t in range(6)] * 2
    with ThreadPoolExecutor(6) as pool:
        found = list(pool.map(lambda job: job[0](driver, PAIR, {"s": 0, "t": job[1]}), jobs))
    assert found == [([t in (2, 4)], "answer") for _, t in jobs]


def test_never_is_off(connect):
    assert ask(connect(use_index="never"), PAIR, s=0, t=2) == ([True], "database")


def test_explain_runs_nothing_and_profile_runs(ours):
    explained = ours.execute_query("EXPLAIN " + PAIR, s=0, t=2)
    profiled = ours.execute_query("PROFILE " + PAIR, s=0, t=2)
    assert (explained.records, explained.summary.metadata["rlc"]["route"]) == ([], "answer")
    assert (profiled.records[0][0], profiled.summary.metadata["rlc"]["route"]) == (True, "answer")
    assert explained.summary.plan and profiled.summary.profile


def test_wrap_shares_the_life_of_its_driver(server, chain):
    inner = neo4j.GraphDatabase.driver(server.uri, auth=server.auth)
    with wrap(wrap(inner), Settings(use_index="always")) as driver:
        assert ask(driver, PAIR, s=0, t=2) == ([True], "answer")
        assert driver.execute_query_bookmark_manager is inner.execute_query_bookmark_manager
    for closed in (inner, driver):
        # Driver 5 only warns.
        with warnings.catch_warnings(action="error"), pytest.raises((DriverError, DeprecationWarning), match="closed"):
            closed.session()


def test_failures_to_connect_are_the_drivers(connect):
    with pytest.raises(AuthError):
        ask(connect(auth=("nobody", "wrong")), PAIR, s=0, t=2)
    with pytest.raises(ServiceUnavailable):
        ask(connect(resolver=lambda address: []), PAIR, s=0, t=2)


def test_no_value_is_logged(ours, caplog):
    with caplog.at_level(logging.DEBUG, "rlc_graphdb"), pytest.raises(ClientError):
        ask(ours, PAIR.replace("$t", "date($t)"), s=0, t="a secret")
    assert "Route" in caplog.text
    assert "secret" not in caplog.text


def test_bad_arguments_are_named(server):
    with pytest.raises(TypeError, match=r"neo4j\.Driver, not str"):
        wrap(server.uri)
    with pytest.raises(TypeError, match="Settings, not dict"):
        GraphDatabase.driver(server.uri, rlc={"use_index": "always"})


def test_warnings_blame_the_users_line(connect):
    driver = connect(warn_notification_severity="WARNING")
    for text in ("MATCH (n:Misspelt) RETURN n", PAIR + ", s.misspelt"):
        with pytest.warns(neo4j.warnings.Neo4jWarning) as caught:
            driver.execute_query(text, s=0, t=2)
        assert {warning.filename for warning in caught} == {__file__}


def test_a_session_outlives_its_wrapper(server, chain):
    with wrap(chain, Settings(use_index="always")).session() as session:
        gc.collect()
        assert read(session.run(PAIR, s=0, t=2)) == ([True], "answer")


def test_a_change_of_schema_does_not_block_the_statement(ours):
    with ours.session() as session, session.begin_transaction() as transaction:
        transaction.run("CREATE CONSTRAINT FOR (n:N) REQUIRE n.key IS UNIQUE")
        assert graph_of(transaction.run(PAIR, s=0, t=2)) == ([True], "slice")
        transaction.rollback()
