import subprocess
import sys

import pytest
from typer.testing import CliRunner

from rlc_graphdb import Index
from rlc_graphdb.api import snapshots
from rlc_graphdb.cli import app
from rlc_graphdb.cli.failures import describe
from rlc_native.notation import format_expression

PAYS = "(debits/credits)+"


@pytest.fixture(autouse=True)
def edges(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "edges.csv").write_text("source,type,target\nanna,debits,p\np,credits,007\n007,debits,q\nq,credits,7\n")


def output(*arguments):
    result = CliRunner().invoke(app, arguments, catch_exceptions=False)
    assert result.exit_code == 0, result.output
    return result.stdout


def test_edges_and_their_snapshot_answer_alike():
    assert "5 nodes, 4 edges" in output("build", "edges.csv", "a.rlc")
    for file in ("edges.csv", "a.rlc"):
        assert output("ask", file, PAYS, "007", "7") == "true\n"
        assert output("ask", file, PAYS, "7", "007") == "false\n"
        assert sorted(output("ask", file, PAYS, "anna").splitlines()) == ["007", "7"]
        assert output("ask", file, PAYS, "7") == ""
    assert output("ask", "edges.csv", "debits", "p", "--source", "target", "--target", "1") == "anna\n"


def test_build_prepares_what_is_asked_and_adds_to_a_snapshot():
    output("build", "edges.csv", "a.rlc", "-e", "debits*")
    assert set(map(format_expression, snapshots.load("a.rlc")[2])) == {"debits*"}
    output("build", "a.rlc", "a.rlc", "-k", "1")
    _, _, stored, _, repeats = snapshots.load("a.rlc")
    assert (set(map(format_expression, stored)), repeats.k) == ({"debits*"}, 1)


def test_a_snapshot_may_have_integer_keys():
    Index.from_arrays([0, 1], [0, 0], [1, 2]).save("a.rlc")
    assert output("ask", "a.rlc", "0+", "0") == "1\n2\n"


@pytest.mark.parametrize(
    ("arguments", "cause"),
    [
        (["ask", "edges.csv", "debit+", "anna"], "did you mean 'debits'?"),
        (["ask", "edges.csv", PAYS, "anna", "0007"], "did you mean '007'?"),
        (["ask", "absent", "(", "anna"], "Bad path expression"),
        (["ask", "absent", PAYS, "anna"], "absent: No such file"),
        (["build", "edges.csv", "edges.csv"], "exists and is not a snapshot"),
        (["build", "edges.csv", "absent/a.rlc"], "no folder absent"),
    ],
)
def test_a_failure_names_its_cause(arguments, cause):
    assert cause in describe(CliRunner().invoke(app, arguments).exception)


def test_an_unknown_node_is_one_line():
    command = [sys.executable, "-m", "rlc_graphdb", "ask", "edges.csv", PAYS, "Anna"]
    run = subprocess.run(command, capture_output=True, text=True)
    assert (run.returncode, run.stdout) == (1, "")
    assert run.stderr == "rlc: There is no node 'Anna' in the index: did you mean 'anna'?\n"
