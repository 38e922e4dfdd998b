"""The wrapper's metrics in one process and in several, and what becomes of failures."""

import asyncio
import os
import re
import subprocess
import sys
import urllib.request

import pytest
from prometheus_client import generate_latest

from rlc_graphdb import AsyncGraphDatabase, Settings, statistics
from rlc_graphdb.engine import counters, execution, measurement
from rlc_graphdb.mirror import export
from rlc_rewriter.fingerprint import fingerprint_id
from tests.driver.statements import PAIR, ask, graph_of
from tests.freshness.steps import until
from tests.metrics.samples import by_label, samples_in
from tests.multigraph import load_tangle

RLC = [sys.executable, "-m", "rlc_graphdb"]
FORKING = f"""
import os, sys, time, neo4j
driver = neo4j.GraphDatabase.driver(sys.argv[1], auth=tuple(sys.argv[2:4]))
driver.execute_query("RETURN 1")
for _ in range(2):
    if not (child := os.fork()):
        with neo4j.GraphDatabase.driver(sys.argv[1], auth=tuple(sys.argv[2:4])) as own:
            own.execute_query({PAIR!r}, s=0, t=4)
        os._exit(0)
    assert os.waitpid(child, 0)[1] == 0
print(driver.execute_query({PAIR!r}, s=0, t=4).records[0][0], flush=True)
sys.stdin.read()
"""


def now():
    return samples_in(generate_latest().decode())


def with_folder(folder):
    """`prometheus_client` knew only the second name before 0.10."""
    names = "PROMETHEUS_MULTIPROC_DIR", "prometheus_multiproc_dir"
    return os.environ | dict.fromkeys(names, str(folder)) | {"RLC_USE_INDEX": "always"}


def application(server, folder):
    command = [*RLC, "run", "--", sys.executable, "-c", FORKING, server.uri, *server.auth]
    pipes = dict.fromkeys(("stdin", "stdout", "stderr"), subprocess.PIPE)
    return subprocess.Popen(command, env=with_folder(folder), text=True, **pipes)


def test_the_drivers_of_a_process_add_up_and_a_closed_one_keeps_its_counts(connect):
    first, second = connect(), connect()
    before, mirror = now(), ("rlc_mirror_relationships", "neo4j", str(os.getpid()))
    for driver in first, second, second:
        assert ask(driver, PAIR, graph_of, s=0, t=4) == ([True], "mirror")
    both = now()[mirror]
    second.close()
    assert by_label(now() - before, "rlc_statements_total") == {"answer": 3}
    assert (both - now()[mirror], statistics(first)["statements"]) == (4, {"answer": 1})


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_the_workers_of_an_unchanged_application_add_up(server, chain, tmp_path):
    opener = urllib.request.build_opener(urllib.request.ProxyHandler({}))
    serving = [*RLC, "metrics", "--listen", "127.0.0.1:0", str(tmp_path)]
    with application(server, tmp_path) as process, subprocess.Popen(serving, stderr=subprocess.PIPE) as exporter:
        try:
            url = re.search(r"http://\S+", exporter.stderr.readline().decode())[0]
            assert process.stdout.readline() == "True\n"

            def served(name):
                with opener.open(url, timeout=30) as response:
                    return by_label(samples_in(response.read().decode()), name)

            assert served("rlc_statements_total") == {"answer": 3, "database": 1}
            until(lambda: served("rlc_mirror_relationships") == {f"neo4j {process.pid}": 4}, 30)
        finally:
            exporter.terminate()
            process.communicate()
    samples = samples_in(subprocess.check_output([*RLC, "metrics"], env=with_folder(tmp_path), text=True))
    assert by_label(samples, "rlc_statement_duration_seconds_count") == {"mirror answer": 3, "none database": 1}
    assert by_label(samples, "rlc_mirror_relationships") == {}
    assert ("rlc_errors_total", "statement") in samples


@pytest.mark.skipif(sys.platform != "linux", reason="it forks")
def test_a_folder_that_is_not_there_costs_only_the_metrics(server, chain, tmp_path):
    folder = tmp_path / "absent"
    output, log = application(server, folder).communicate()
    assert (output, log.count("PROMETHEUS_MULTIPROC_DIR must be a writable folder")) == ("True\n", 1)
    refused = subprocess.run([*RLC, "metrics"], env=with_folder(folder), capture_output=True, text=True)
    assert (refused.returncode, f"there is no folder {folder}" in refused.stderr) == (1, True)


def fail(*_, **__):
    raise RuntimeError("a secret")


def test_our_errors_are_counted_and_the_users_are_not(connect, monkeypatch):
    ours, before = connect(), now()
    with pytest.raises(Exception, match="by zero"):
        ask(ours, f"{PAIR}, 1 / $s", s=0, t=4)
    assert by_label(now() - before, "rlc_errors_total") == {}
    monkeypatch.setattr(export, "read_edges", fail)
    assert ask(connect(), PAIR, graph_of, s=0, t=4) == ([True], "slice")
    until(lambda: (now() - before)["rlc_errors_total", "mirror"])
    monkeypatch.setattr(execution.Execution, "run", fail)
    assert ask(ours, PAIR, s=0, t=4) == ([True], "database")
    assert (now() - before)["rlc_errors_total", "statement"] == 1
    assert fingerprint_id(PAIR) in [each["fingerprint"] for each in statistics(ours)["slowest"]]


@pytest.mark.parametrize("part", ["start_span", "seconds_by_phase", "end_span", "DURATION"])
def test_no_failure_of_a_measurement_reaches_the_user(ours, monkeypatch, caplog, part):
    provider = pytest.importorskip("opentelemetry.sdk.trace").TracerProvider()
    monkeypatch.setattr("opentelemetry.trace.get_tracer_provider", lambda: provider)
    monkeypatch.setattr(measurement, part, fail)
    measurement._warn_once.cache_clear()
    assert [ask(ours, PAIR, s=0, t=4) for _ in range(2)] == [([True], "answer")] * 2
    assert (caplog.text.count("could not be measured"), "secret" in caplog.text) == (1, False)


def test_a_statement_that_its_caller_gives_up_is_logged(server, plain, monkeypatch, caplog):
    load_tangle(plain)
    monkeypatch.setattr(measurement, "_SLOW_SECONDS", 0)

    async def give_up():
        driver = AsyncGraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="never"))
        async with driver, driver.session() as session:
            result = await session.run(PAIR, s=0, t=22)
            with pytest.raises(TimeoutError):
                await asyncio.wait_for(result.value(), 0.05)

    asyncio.run(give_up())
    assert re.search(f'given up .* Route database: use_index is "never". .*{fingerprint_id(PAIR)}', caplog.text)


def test_the_memory_of_what_was_logged_is_bounded():
    counts = counters.Counters()
    assert [counts.is_news(event) for event in "aab"] == [True, False, True]
    assert all(map(counts.is_news, range(10_000)))
    assert (counts.is_news(9_999), counts.is_news("a")) == (False, True)
