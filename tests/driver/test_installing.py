"""Wrapping every driver of a process, by `install` and by `rlc run`."""

import asyncio
import os
import subprocess
import sys

import neo4j
import pytest

import rlc_graphdb
from rlc_graphdb import Settings, install, statistics
from tests.driver.statements import PAIR, ask

RUN = [sys.executable, "-m", "rlc_graphdb", "run", "--"]


@pytest.fixture
def installed(monkeypatch):
    for factory in neo4j.GraphDatabase, neo4j.AsyncGraphDatabase:
        monkeypatch.setattr(factory, "driver", vars(factory)["driver"])
    install(Settings(use_index="never"))
    install(Settings(use_index="always"))


def test_neo4js_own_factories_give_wrapped_drivers(server, chain, installed):
    async def asked():
        async with neo4j.AsyncGraphDatabase.driver(server.uri, auth=server.auth) as driver:
            await driver.execute_query(PAIR, s=0, t=4)
            return statistics(driver)["statements"]

    with neo4j.GraphDatabase.driver(server.uri, auth=server.auth) as driver:
        assert [ask(driver, PAIR, s=0, t=t) for t in (4, 5)] == [([True], "answer"), ([False], "answer")]
    assert asyncio.run(asked()) == {"answer": 1}


def test_our_own_factory_keeps_its_settings(server, chain, installed):
    with rlc_graphdb.GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="never")) as driver:
        assert ask(driver, PAIR, s=0, t=4) == ([True], "database")


def test_the_counts_have_no_literal(ours):
    ask(ours, PAIR, s=0, t=4)
    ours.execute_query("RETURN 'a secret'")
    counts = statistics(ours)
    assert counts["statements"] == {"answer": 1, "database": 1}
    assert min(counts["seconds"][route] for route in ("answer", "database")) > 0
    assert [each["statement"] for each in counts["slowest"]] == ["RETURN ?"]


@pytest.mark.parametrize("first", ["neo4j", "rlc_graphdb.driver", "rlc_graphdb.engine"])
def test_a_program_keeps_its_arguments_status_and_sitecustomize(tmp_path, first):
    (tmp_path / "sitecustomize.py").write_text("print('theirs')")
    program = f"""import sys; assert 'neo4j' not in sys.modules; import {first}, neo4j, rlc_graphdb
with neo4j.GraphDatabase.driver('bolt://127.0.0.1:1') as driver: print(rlc_graphdb.status(driver), sys.argv[1:])
sys.exit(7)"""
    paths = os.pathsep.join(filter(None, [str(tmp_path), os.environ.get("PYTHONPATH")]))
    command = [*RUN, sys.executable, "-c", program, "--help"]
    run = subprocess.run(command, env=os.environ | {"PYTHONPATH": paths}, capture_output=True, text=True, timeout=60)
    assert (run.returncode, run.stdout.splitlines()[-1]) == (7, "[] ['--help']"), run.stderr
    assert run.stdout.count("theirs") >= 1


@pytest.mark.parametrize(
    ("variables", "cause"), [({}, "no program app.py"), ({"RLC_VERIFY": "2"}, "bad setting RLC_VERIFY")]
)
def test_what_cannot_run_is_named(variables, cause):
    run = subprocess.run([*RUN, "app.py"], env=os.environ | variables, capture_output=True, text=True, timeout=60)
    assert (run.returncode, cause in run.stderr) == (1, True), run.stderr


def test_importing_the_wrapper_loads_nothing_heavy():
    program = """import sys, neo4j; before = set(sys.modules); from rlc_graphdb import GraphDatabase
print(*{name.partition('.')[0] for name in set(sys.modules) - before} - sys.stdlib_module_names)"""
    assert subprocess.check_output([sys.executable, "-c", program], text=True, timeout=60) == "rlc_graphdb\n"
