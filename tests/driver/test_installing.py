"""Wrapping every driver of a process, by `install` and by `rlc run`."""

import asyncio
import os
import shutil
import signal
import subprocess
import sys

import neo4j
import pytest

import rlc_graphdb
from rlc_graphdb import Settings, install, statistics
from rlc_graphdb.cli.run_warnings import _isolating_flag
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
    # It runs once in `rlc`, whose output may be lost as the program takes its place.
    assert (run.stdout.count("theirs") in (1, 2), run.stderr) == (True, "")


APP = """
import multiprocessing, os, subprocess, sys

def report(who):
    import neo4j
    print(who, hasattr(neo4j.GraphDatabase.driver, "rlc_plain"), getattr(sys, "launched", 0), flush=True)
    if who in ("app", "worker"):
        assert neo4j.GraphDatabase.driver("bolt://127.0.0.1:1").rlc_engine

if __name__ == "__main__":
    report(sys.argv[1])
    if sys.argv[1] == "parent":
        subprocess.run([sys.executable, __file__, "child"])
        worker = multiprocessing.get_context("spawn").Process(target=report, args=["worker"])
        worker.start()
        worker.join()
"""
LAUNCHER = """
import os, subprocess, sys
command, folder = sys.argv[1:], os.path.join(os.path.dirname(__file__), "hook")
path = {{"PYTHONPATH": os.pathsep.join([folder, *filter(None, os.environ.get("PYTHONPATH", "").split(os.pathsep))])}}
{}
"""
HOOK = """
import os, sys
sys.launched, folder = getattr(sys, "launched", 0) + 1, os.path.dirname(__file__)
{}
"""
EXEC = "os.environ.update(path); os.execl(command[0], *command)"
LEAVE = "os.environ['PYTHONPATH'] = os.environ['PYTHONPATH'].replace(folder + os.pathsep, '')"
CHAIN = """from importlib.machinery import PathFinder
if spec := PathFinder.find_spec("sitecustomize", [each for each in sys.path if each != folder]):
    exec(spec.loader.get_code("sitecustomize"), {"__name__": "sitecustomize"})"""


def outcome(command, folder, **variables):
    """Returns the status, the lines of output and the standard error. No temporary file may be left."""
    (folder / "app.py").write_text(APP)
    (temporary := folder / "temporary").mkdir()
    environment = os.environ | {"TMPDIR": str(temporary)} | variables
    run = subprocess.run(command, cwd=folder, env=environment, capture_output=True, text=True, timeout=120)
    assert not list(temporary.glob("rlc-*"))
    return run.returncode, run.stdout.splitlines(), run.stderr


@pytest.mark.parametrize(
    ("start", "hook", "is_outside"),
    [
        ("os.execve(command[0], command, os.environ | path)", "", False),
        ("sys.exit(subprocess.call(command, env=os.environ | path))", "", False),
        (EXEC, LEAVE, True),
        (EXEC, CHAIN, False),
    ],
    ids=["execve", "subprocess", "leaves the path", "runs the next"],
)
def test_a_launcher_with_a_sitecustomize_takes_effect_too(tmp_path, start, hook, is_outside):
    (tmp_path / "hook").mkdir()
    (tmp_path / "hook/sitecustomize.py").write_text(HOOK.format(hook))
    (tmp_path / "launcher.py").write_text(LAUNCHER.format(start))
    launcher = [sys.executable, str(tmp_path / "launcher.py")]
    launchers = [*launcher, *RUN] if is_outside else [*RUN, *launcher]
    assert outcome([*launchers, sys.executable, "app.py", "app"], tmp_path) == (0, ["app True 1"], "")


@pytest.mark.parametrize("is_outside", [False, True])
def test_opentelemetry_instruments_the_program_and_its_children(tmp_path, is_outside):
    pytest.importorskip("opentelemetry.instrumentation.auto_instrumentation")
    # Its hook calls this entry point.
    (tmp_path / "mark.py").write_text("import sys\ndef mark(): sys.launched = 1")
    (package := tmp_path / "mark-1.dist-info").mkdir()
    (package / "METADATA").write_text("Name: mark\nVersion: 1\n")
    (package / "entry_points.txt").write_text("[opentelemetry_pre_instrument]\nmark = mark:mark\n")
    launcher = [sys.executable, "-c", "from opentelemetry.instrumentation.auto_instrumentation import run; run()"]
    launchers = [*launcher, *RUN] if is_outside else [*RUN, *launcher]
    silent = {f"OTEL_{kind}_EXPORTER": "none" for kind in ("TRACES", "METRICS", "LOGS")}
    found = outcome([*launchers, sys.executable, "app.py", "parent"], tmp_path, **silent)
    assert found == (0, ["parent True 1", "child True 1", "worker True 1"], "")


@pytest.mark.skipif(sys.platform != "linux", reason="only there does a process watch the program")
@pytest.mark.parametrize(
    ("command", "status", "cause"),
    [
        ([sys.executable, "-BI", "-c", "pass"], 0, "under -I, Python skips"),
        (["sh", "-c", "exit 3"], 3, "no Python process ran our start-up hook"),
        (["env", "-i", sys.executable, "-c", "pass"], 0, "no Python process ran our start-up hook"),
        ([sys.executable, "-c", "import os; os.kill(os.getpid(), 9)"], -9, "imported neo4j"),
        ([sys.executable, "-c", "import neo4j"], 0, "made no driver"),
        ([sys.executable, "-c", "import sys; sys.modules['rlc_graphdb'] = None; import neo4j"], 0, "cannot import"),
    ],
)
def test_a_run_with_no_effect_gets_one_warning(tmp_path, command, status, cause):
    code, _, errors = outcome([*RUN, *command], tmp_path)
    assert (code, errors.count("rlc: warning:"), cause in errors) == (status, 1, True), errors


@pytest.mark.parametrize(
    ("arguments", "flag"),
    [
        ("-u -E app.py", "E"),
        ("-X utf8 -W error -sS app.py", "S"),
        ("--check-hash-based-pycs never -Ic pass", "I"),
        ("-Werror::ImportWarning -s app.py -I", None),
        ("-m SERVER -E", None),
        ("-mSERVER -E", None),
        ("- -S", None),
    ],
)
def test_only_pythons_own_flags_count(arguments, flag):
    assert _isolating_flag(arguments.split()) == flag


@pytest.mark.skipif(os.name == "nt", reason="there the program is a child")
def test_the_program_has_our_process_and_no_child():
    program = """import os, sys
try: os.waitpid(-1, os.WNOHANG)
except ChildProcessError: print(os.getpid(), flush=True); sys.stdin.read()"""
    with subprocess.Popen([*RUN, sys.executable, "-c", program], stdin=subprocess.PIPE, stdout=subprocess.PIPE) as run:
        assert int(run.stdout.readline()) == run.pid
        run.terminate()
        assert run.wait(60) == -signal.SIGTERM


def test_as_process_1_the_program_has_no_child_and_warns_by_itself(tmp_path):
    alone = ["unshare", "--map-root-user", "--pid", "--fork"]
    if not shutil.which("unshare") or subprocess.call([*alone, "true"]):
        pytest.skip("no namespace of processes can be made here")
    program = "import os\ntry: os.waitpid(-1, os.WNOHANG)\nexcept ChildProcessError: print(os.getpid())"
    status, lines, errors = outcome([*alone, *RUN, sys.executable, "-c", program], tmp_path)
    assert (status, lines, errors.count("no driver was wrapped")) == (0, ["1"], 1)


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
