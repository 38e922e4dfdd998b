"""The manual's Python examples run, and its links lead somewhere."""

import ast
import asyncio
import inspect
import re
import textwrap
from contextlib import nullcontext
from pathlib import Path

import neo4j
import pytest

from rlc_graphdb import Index
from rlc_rewriter import passes, planner
from tests import multigraph, reference
from tests.driver.statements import PAIR

ROOT = Path(__file__).parents[1]
PAGES = [ROOT / "README.md", ROOT / "CONTRIBUTING.md", *sorted(ROOT.glob("docs/*.md"))]
WITH_A_SERVER = ("cli.md", "containers.md", "wrapper.md")


def examples_in(page):
    return [textwrap.dedent(code) for code in re.findall(r"(?s)```python\n(.*?) *```", page.read_text())]


def run(page, names, leave_out="\0"):
    """A comment after an expression is its value, if it is a literal."""
    for code in (code for code in examples_in(page) if leave_out not in code):
        for statement in ast.parse(code).body:
            comment = code.splitlines()[statement.end_lineno - 1].partition("  # ")[2]
            is_checked = isinstance(statement, ast.Expr) and comment and "..." not in comment
            source = f"assert ({ast.unparse(statement)}) == {comment}" if is_checked else ast.unparse(statement)
            outcome = eval(compile(source, page.name, "exec", ast.PyCF_ALLOW_TOP_LEVEL_AWAIT), names)
            if inspect.iscoroutine(outcome):
                asyncio.run(outcome)
    return names


@pytest.mark.parametrize(
    "page",
    [page for page in PAGES[2:] if examples_in(page) and page.name not in WITH_A_SERVER],
    ids=lambda page: page.name,
)
def test_examples_of_the_library(page, tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    Path("payments.csv").write_text("payer,method,payee\nann,debits,p1\n")
    distributed = pytest.importorskip("distributed") if "distributed" in page.read_text() else None
    if distributed:
        client, http = distributed.Client, {"dashboard_address": "127.0.0.1:0"}
        local = {"n_workers": 1, "host": "127.0.0.1", "dashboard_address": None, "scheduler_kwargs": http}
        monkeypatch.setattr(distributed, "Client", lambda _: client(**local))
    index = Index.from_edges([("ann", "debits", "p1"), ("p1", "credits", "bo")])
    assert run(page, {"Index": Index, "index": index})["index"].reaches("ann", "bo", "(debits/credits)+")


def test_examples_with_a_server(plain, server, monkeypatch):
    """The example with containers is run by `make test-containers`."""
    multigraph.load_edges(plain, 3, [[0, "A", 1], [1, "B", 2]])
    monkeypatch.setattr("rlc_graphdb.testing.LocalNeo4j", lambda _: nullcontext(server))
    for factory in neo4j.GraphDatabase, neo4j.AsyncGraphDatabase:
        # An example calls `install`.
        monkeypatch.setattr(factory, "driver", vars(factory)["driver"])
    names = {"uri": server.uri, "auth": server.auth, "statement": PAIR, "parameters": {"s": 0, "t": 2}}
    with neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as names["existing_driver"]:
        for page in WITH_A_SERVER:
            run(ROOT / "docs" / page, names, leave_out="Container")
    assert names["records"][0][0] is True
    plain.execute_query("MATCH (n) DETACH DELETE n")
    names["test_payments"](plain)


def test_the_reference_is_current():
    assert reference.PAGE.read_text(encoding="utf-8") == reference.reference(), "run `make golden`"


def test_the_worked_pass(monkeypatch):
    text = re.search(r"MATCH.*(?=;)", PAGES[1].read_text())[0]
    assert planner.plan_statement(text).sites[0].tree.scan.executor == "fold"
    added = run(PAGES[1], {})["drop_true_bounds"]
    monkeypatch.setattr(passes, "PASSES", (*passes.PASSES[:2], added, *passes.PASSES[2:]))
    assert planner.plan_statement(text).sites[0].tree.scan.executor == "reach"


@pytest.mark.parametrize("page", PAGES, ids=lambda page: page.name)
def test_links(page):
    for path, anchor in re.findall(r"\]\((?!http)([^)#]*)#?([^)]*)\)", page.read_text()):
        target = page.parent / (path or page.name)
        assert target.exists(), path
        if anchor:
            headings = re.findall(r"(?m)^#+ (.*)", target.read_text().lower())
            assert anchor in [re.sub(r"[^\w -]", "", each).replace(" ", "-") for each in headings], (path, anchor)
