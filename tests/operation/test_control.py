"""Opting in and out, the lists of fingerprints, and the switch."""

import errno
import logging
import subprocess
import sys
import time

import neo4j
import pytest
from pydantic import ValidationError

from rlc_graphdb import Settings
from rlc_graphdb.engine.control import Control
from rlc_graphdb.storage.control_file import LOOK_SECONDS, Rules, read_rules
from rlc_rewriter.fingerprint import fingerprint_id
from tests.driver.statements import PAIR, TARGETS
from tests.gateway.running import Gateway

PAIR_ID, TARGETS_ID = fingerprint_id(PAIR), fingerprint_id(TARGETS)
PGQL = "SELECT x.key FROM MATCH (s:N) -/:A+/-> (x) WHERE s.key = 0"


def switch(file, *arguments):
    command = [sys.executable, "-m", "rlc_graphdb", "switch", *arguments, "--file", file]
    return subprocess.run(command, capture_output=True, text=True, timeout=120)


def rewrite(file, text):
    file.write_text(text)
    time.sleep(LOOK_SECONDS)


def refusal(text=PAIR, metadata=None, **settings):
    return Control(Settings(**settings)).refusal(text, fingerprint_id(text), metadata)


def reports(driver, text, metadata=None):
    """The value and the report from each way of running a statement."""

    def read(result):
        return result.value(), result.consume().metadata["rlc"]

    values = {"s": 0, "t": 4}
    work = neo4j.unit_of_work(metadata)(lambda transaction: read(transaction.run(text, values)))
    found = [driver.execute_query(neo4j.Query(text, metadata), values, result_transformer_=read)]
    with driver.session() as session:
        found += [read(session.run(neo4j.Query(text, metadata), values)), session.execute_read(work)]
        with session.begin_transaction(metadata) as transaction:
            return [*found, read(transaction.run(text, values))]


def routes(driver, text=PAIR, metadata=None):
    found = reports(driver, text, metadata)
    assert all(value == found[0][0] != [] for value, _ in found)
    assert {report["fingerprint"] for _, report in found} == {fingerprint_id(text)}
    return {report["route"] for _, report in found}


def test_fingerprints_stay_as_users_have_listed_them():
    assert [PAIR_ID, TARGETS_ID, fingerprint_id(PGQL)] == ["69c5f0798e525dc9", "f37c654837712e17", "145be54ee0dedacf"]
    assert fingerprint_id(f"explain /* rlc: on */\n{PAIR};") == PAIR_ID
    assert fingerprint_id(PAIR.replace("$s", "1")) == fingerprint_id(PAIR.replace("$s", "'a'")) != PAIR_ID


@pytest.mark.parametrize(
    ("text", "is_out"),
    [
        (f"// rlc: off\n{PAIR}", True),
        (f"{PAIR} //RLC=false", True),
        (f"/* a */ /* rlc:off */ {PAIR} // rlc: on", True),
        (f"/* rlc: off */ {PGQL}", True),
        (f"{PGQL} AND s.name <> '\\' /* rlc: off */", True),
        (f"{PAIR}, '// rlc: off' AS a, ' /* rlc: off */' AS `/* rlc: off */`", False),
        (f"{PAIR}, '\\' /* rlc: off */'", False),
        (f"// rlc: off is what we once said\n{PAIR}", False),
    ],
)
def test_only_a_real_comment_opts_out(text, is_out):
    assert refusal(text) == ("the statement has opted out" if is_out else None)


def test_whatever_turns_a_statement_off_prevails():
    opted_in = f"// rlc: on\n{PAIR}"
    assert "not opted in" in refusal(opt_in=True) == refusal(allow=TARGETS_ID)
    assert not (refusal(opted_in, opt_in=True) or refusal(metadata={"rlc": True}, allow=TARGETS_ID))
    assert not refusal(allow=f"{TARGETS_ID}, {PAIR_ID.upper()}")
    assert "deny list" in refusal(opted_in, allow=PAIR_ID, deny=PAIR_ID)
    assert "opted out" in refusal(opted_in, {"rlc": "off"}, allow=PAIR_ID)


def test_what_is_not_understood_is_named(caplog):
    assert refusal(f"// rlc: of\n{PAIR}") is refusal(metadata={"rlc": ["off"]}) is refusal(metadata="rlc") is None
    assert caplog.text.count("neither on nor off") == 2
    with pytest.raises(ValidationError, match="16 hexadecimal digits"):
        Settings(deny=PAIR_ID[1:])


@pytest.mark.parametrize("encoding", ["utf-8", "utf-8-sig", "utf-16"])
def test_a_control_file_is_read_as_it_is_typed(tmp_path, encoding):
    file = tmp_path / "control"
    file.write_text(f"# größer\r\n OFF \r\n\r\nDeny\t{PAIR_ID.upper()} # slow\r\nallow {TARGETS_ID}", encoding)
    assert read_rules(file) == Rules(True, {TARGETS_ID}, {PAIR_ID})


def test_a_slip_in_the_file_turns_nothing_on(tmp_path, caplog):
    file = tmp_path / "control"
    file.write_text(f"\nallow {TARGETS_ID[1:]}\n")
    control = Control(Settings(control_file=file))
    assert "not opted in" in control.refusal(PAIR, PAIR_ID, None)
    assert f"line 2 of {file}" in caplog.text
    file.unlink()
    file.mkdir()
    time.sleep(LOOK_SECONDS)
    assert "not opted in" in control.refusal(PAIR, PAIR_ID, None)
    assert "not a regular file" in caplog.text


def test_a_file_that_could_not_be_read_once_is_read_later(tmp_path, monkeypatch):
    def fail(path):
        raise OSError(errno.EMFILE, "Too many open files")

    (file := tmp_path / "control").write_text("off")
    with monkeypatch.context() as patch:
        patch.setattr("rlc_graphdb.engine.control.read_rules", fail)
        control = Control(Settings(control_file=file))
    time.sleep(LOOK_SECONDS)
    assert "every statement off" in control.refusal(PAIR, PAIR_ID, None)


@pytest.mark.skipif(sys.platform != "linux", reason="it takes the home folder away as a container does")
def test_a_user_with_no_home_needs_no_control_file(monkeypatch):
    for name in "HOME", "XDG_CONFIG_HOME", "RLC_CONTROL_FILE":
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setattr("pwd.getpwuid", {}.__getitem__)
    assert refusal() is None


def test_the_command_changes_only_its_own_lines(tmp_path):
    file = tmp_path / "control"
    file.write_text(f"# ours\ndeny {PAIR_ID} # slow\nof\n")
    shown = switch(file, "off", PAIR_ID, TARGETS_ID)
    assert (shown.returncode, f"deny {TARGETS_ID}" in shown.stdout, "line 3 of" in shown.stderr) == (1, True, True)
    assert "is no fingerprint" in switch(file, "on", "12").stderr
    switch(file, "on", PAIR_ID)
    assert file.read_text() == f"# ours\nof\ndeny {TARGETS_ID}\n"


def test_a_statement_that_is_off_is_not_planned(server, chain, open_wrapper, monkeypatch):
    planned = []
    monkeypatch.setattr("rlc_graphdb.engine.plans.prepare", lambda *arguments: planned.append(arguments))
    driver = open_wrapper(Settings(use_index="always", opt_in=True, max_staleness=1))
    assert (routes(driver), planned) == ({"database"}, [])


def test_the_wrapper_heeds_choices_and_the_switch(chain, open_wrapper, tmp_path, caplog):
    file = tmp_path / "absent" / "control"
    driver = open_wrapper(Settings(use_index="always", control_file=file))
    assert routes(driver) == routes(driver, PGQL) == {"answer"}
    assert routes(driver, f"{PAIR} // rlc: off") == routes(driver, metadata={"rlc": "off"}) == {"database"}
    with caplog.at_level(logging.WARNING):
        assert "every statement is off" in switch(file, "off").stdout
        assert routes(driver, f"{PAIR} // rlc: on") == routes(driver, PGQL) == {"database"}
    assert "the index is off" in caplog.text
    rewrite(file, f"allow {TARGETS_ID}")
    assert (routes(driver), routes(driver, TARGETS)) == ({"database"}, {"answer"})
    assert routes(driver, metadata={"rlc": "on"}) == {"answer"}


def test_every_worker_of_a_gateway_heeds_them(server, chain, tmp_path, monkeypatch):
    monkeypatch.setenv("RLC_CONTROL_FILE", str(file := tmp_path / "control"))
    monkeypatch.setenv("RLC_OPT_IN", "1")
    with Gateway(server, "--use-index", "always", "--workers", 2) as gateway:

        def seen(*arguments):
            found = set()
            for _ in range(4):
                with gateway.driver() as driver:
                    found |= routes(driver, *arguments)
            return found

        assert (seen(PAIR), seen(PAIR, {"rlc": "on"})) == ({"database"}, {"answer"})
        rewrite(file, f"deny {PAIR_ID}")
        assert (seen(PAIR, {"rlc": "on"}), seen(f"/* rlc: on */ {TARGETS}")) == ({"database"}, {"answer"})
