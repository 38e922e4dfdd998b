"""A short differential run, and proof that it notices a missing check."""

from importlib import import_module

import pytest

from tests.differential.comparison import compare
from tests.differential.hedged import hedged_clients

SHORT_RUN = {"executions": 300, "seed": 4, "draws": 10, "respelled": 0.2}


@pytest.mark.usefixtures("plain")
def test_the_wrapper_gives_what_neo4j_gives(server):
    *_, totals = compare(server.uri, server.auth, **SHORT_RUN)
    assert not totals.differences, "\n\n".join(totals.differences)
    assert not totals.refused
    assert totals.indexed * 2 >= totals.executions, str(totals)
    assert {"answer", "witness"} <= set(totals.routes), str(totals)


@pytest.mark.usefixtures("plain")
def test_so_it_does_for_values_along_paths(server):
    *_, totals = compare(server.uri, server.auth, executions=18, seed=1, draws=6, valued=1)
    assert not totals.differences, "\n\n".join(totals.differences)
    assert not totals.refused
    assert totals.indexed, str(totals)


@pytest.mark.usefixtures("plain")
def test_so_does_each_front_end_whoever_wins_a_hedge(server):
    with hedged_clients(server, SHORT_RUN["seed"]) as hedged:
        *_, totals = compare(server.uri, server.auth, **SHORT_RUN | {"executions": 60}, hedged=hedged)
    assert not totals.differences, "\n\n".join(totals.differences)


@pytest.mark.usefixtures("plain")
@pytest.mark.parametrize(
    ("check", "verdict"),
    [("logical.query_graph.walks_are_trails", True), ("passes.push_distinct.what_counts_rows", None)],
    ids=["trails", "count"],
)
def test_the_run_fails_without_a_check(server, monkeypatch, check, verdict):
    module, _, name = check.rpartition(".")
    monkeypatch.setattr(import_module(f"rlc_rewriter.{module}"), name, lambda *_, **__: verdict)
    run = compare(server.uri, server.auth, executions=1000, seed=1, draws=4, paths=0)
    first = next((totals.differences[0] for totals in run if totals.differences), "no difference")
    run.close()
    assert first.startswith("other rows"), first
