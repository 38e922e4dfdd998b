"""The wrappers and the gateway give the same metrics, spans and log."""

import json
import time
from concurrent.futures import ThreadPoolExecutor
from datetime import datetime

import neo4j
import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb.engine.causes import cause_of
from rlc_graphdb.gateway.bolt import messages as m
from rlc_rewriter.fingerprint import fingerprint_id
from tests.driver.statements import PAIR, TARGETS, ask
from tests.freshness.steps import until
from tests.hedging.test_hedges import by_execute_query, by_run
from tests.metrics.samples import by_label
from tests.multigraph import TANGLE

COUNT, SUM = "rlc_statement_duration_seconds_count", "rlc_statement_duration_seconds_sum"
DELAY = 0.15
ENDLESS = "UNWIND range(1, 100000) AS i UNWIND range(1, 1000000) AS j WITH * WHERE i + j < 0 RETURN count(*), 'secret'"


def test_the_times_are_the_callers_and_every_added_statement_is_counted(front_end):
    driver = front_end.connect(use_index="always", verify=1)
    # Neither Neo4j nor the user's connection is busy while our own connection waits.
    front_end.delays = {b"EXPLAIN": DELAY}
    began = time.monotonic()
    assert ask(driver, PAIR, s=20, t=22) == ([True], "answer")
    waited, front_end.delays = time.monotonic() - began, {}
    samples = front_end.samples()
    assert DELAY < samples["rlc_statement_seconds_total", "answer"] < waited
    assert by_label(samples, SUM) == {"mirror answer": pytest.approx(samples["rlc_statement_seconds_total", "answer"])}
    buckets = by_label(samples, "rlc_statement_duration_seconds_bucket")
    assert (buckets.get("mirror 0.1 answer"), buckets["mirror +Inf answer"]) == (None, 1)
    assert samples["rlc_mirror_relationships", *next(iter(by_label(samples, "rlc_mirror_bytes"))).split()] == 290
    until(lambda: by_label(front_end.samples(), "rlc_verifications_total"))

    assert ask(driver, f"// rlc: off\n{PAIR}", s=20, t=22) == ([True], "database")
    assert by_run(driver, "RETURN 1")[0] == [1]
    with driver.session() as session, session.begin_transaction() as transaction:
        transaction.run("CREATE (:Other)")
        assert transaction.run(TARGETS, s=0).consume().metadata["rlc"]["graph"] == "slice"
        transaction.rollback()
    samples = front_end.samples()
    assert by_label(samples, "rlc_statements_total") == {"answer": 2, "database": 3}
    assert by_label(samples, COUNT) == {"mirror answer": 1, "slice answer": 1, "none database": 3}
    assert by_label(samples, "rlc_declines_total") == {cause_of("the statement has opted out"): 1}
    assert by_label(samples, "rlc_errors_total") == by_label(samples, "rlc_hedges_total") == {}
    assert {"probe", "check", "bookmark", "export", "verify"} <= by_label(samples, "rlc_added_statements_total").keys()
    until(lambda: sum(by_label(front_end.samples(), "rlc_added_statements_total").values()) + 5 == front_end.runs(), 20)


def test_hedges_and_their_spans(front_end):
    trace = pytest.importorskip("opentelemetry.sdk.trace") and pytest.importorskip("opentelemetry.trace")
    driver = front_end.connect(traced=True)
    won = TARGETS.replace("RETURN", "WHERE x.name <> 'a secret' AND x.name <> $hidden RETURN")
    # We decline this, since its ends are joined, and Neo4j's rows are late.
    lost = "MATCH (:N {key: $s})-[a:A*]->()-[b:B*]->(:N {key: $t}) RETURN size(a) + size(b) + "
    lost += "COUNT { UNWIND range(1, 3000000) AS i RETURN i }"
    failing = "MATCH (:N {key: $s})-[:A*]->(x) RETURN DISTINCT date(x.name + $hidden)"
    parent = trace.SpanContext(0xABC, 0xDEF, False, trace.TraceFlags(trace.TraceFlags.SAMPLED))
    metadata = {"traceparent": f"00-{0xABC:032x}-{0xDEF:016x}-01"} if front_end.name == "gateway" else None
    with trace.use_span(trace.NonRecordingSpan(parent)):
        values, report = by_execute_query(driver, neo4j.Query(won, metadata), s=0, hidden="a secret")
    assert (values, report["route"]) == (TANGLE, "answer")
    assert by_run(driver, lost, s=20, t=22)[1]["route"] == "database"
    samples = front_end.samples()
    assert by_label(samples, "rlc_hedges_total") == {"won": 1, "lost": 1}
    assert samples["rlc_added_statements_total", "rerun"] >= 1
    by_run(driver, "RETURN 'this one only passes through'")
    with pytest.raises(ClientError, match="a secret"):
        by_run(driver, failing, s=20, hidden="a secret")

    first, second, third = spans = front_end.spans()
    assert "secret" not in json.dumps(spans)
    assert (int(first["context"]["trace_id"], 16), int(first["parent_id"], 16)) == (0xABC, 0xDEF)
    facts = first["attributes"]
    for name in "route", "reason", "graph", "fingerprint":
        assert facts[f"rlc.{name}"] == report[name]
    assert (facts["db.query.text"], facts["rlc.hedge"]) == (won.replace("'a secret'", "?"), "won")
    phases = {name.removeprefix("rlc.phase."): seconds for name, seconds in facts.items() if ".phase." in name}
    assert {"plan", "neo4j", "probe", "search", "run"} <= phases.keys()
    assert sum(phases.values()) == pytest.approx(samples["rlc_statement_seconds_total", "answer"])
    length = datetime.fromisoformat(first["end_time"]) - datetime.fromisoformat(first["start_time"])
    assert length.total_seconds() > sum(phases.values()) / 2
    assert (second["parent_id"], second["attributes"]["rlc.hedge"]) == (None, "lost")
    assert samples["rlc_declines_total", second["attributes"]["rlc.cause"]] == 1
    assert third["status"]["status_code"] == "ERROR"
    assert third["attributes"]["error.type"].startswith("Neo.ClientError.Statement.")


def test_a_timeout_is_logged_once_for_its_shape(front_end):
    driver = front_end.connect(use_index="always")
    rewritten = TARGETS.replace("RETURN DISTINCT x.key AS key ORDER BY key", f"WITH DISTINCT x {ENDLESS}")
    quick = rewritten.replace("1000000", "1").replace("100000", "1")
    assert by_run(driver, quick, s=20)[1]["route"] == "answer"

    def time_out(text, seconds=0.1):
        with driver.session() as session, pytest.raises(ClientError, match="TransactionTimedOut"):
            session.run(neo4j.Query(text, timeout=seconds), s=20).consume()

    # Our part gets a share of this timeout, which must be enough on a busy machine.
    time_out(rewritten, 3)
    if front_end.name != "async wrapper":
        with ThreadPoolExecutor() as pool:
            list(pool.map(time_out, [rewritten.replace("secret", "secret too"), ENDLESS]))
    samples, lines = front_end.samples(), [line for line in front_end.log().splitlines() if "timed out" in line]
    assert sum(by_label(samples, COUNT).values()) == sum(by_label(samples, "rlc_statements_total").values())
    assert "secret" not in "".join(lines)
    (line,) = [line for line in lines if fingerprint_id(rewritten) in line]
    assert "Route answer: " in line
    assert "UNWIND range(?, ?) AS i" in line
    others = [each for each in lines if "Route database: the statement has no repeated pattern" in each]
    assert len(others) == len(lines) - 1 == (front_end.name != "async wrapper")


@pytest.mark.parametrize("front_end", ["wrapper", "async wrapper"], indirect=True)
def test_a_commit_within_the_call_is_part_of_its_time(front_end):
    driver = front_end.connect(use_index="always")
    write = PAIR.replace("RETURN", "WHERE").replace("AS linked", "CREATE (:Written)")
    by_run(driver, write, s=20, t=0)
    before, front_end.delays = front_end.samples(), {m.encode(m.COMMIT): DELAY}
    by_execute_query(driver, "RETURN 1")
    assert by_run(driver, write, s=20, t=22)[1]["route"] == "answer"
    seconds = by_label(front_end.samples() - before, "rlc_statement_seconds_total")
    assert min(seconds["database"], seconds["answer"]) > DELAY
