"""`Settings(verify=...)`"""

from itertools import count
from math import inf, nan
from threading import Event

import pytest
from neo4j import Record

from rlc_graphdb import statistics
from rlc_graphdb.engine import replay, verification
from rlc_graphdb.engine.verification import DIFFERED
from rlc_graphdb.index.trails import Trails
from rlc_graphdb.server import rows as server_rows
from rlc_graphdb.server.rows import ReadRows, digests_of
from rlc_rewriter.analysis.determinism import Determined
from rlc_rewriter.planner import plan_statement
from tests import multigraph
from tests.driver.statements import PAIR, TARGETS, ask, graph_of
from tests.freshness.steps import LINK, until

# A trail must be searched for, since the two steps have one type.
TWO_STEPS = "MATCH (s:N {key: $s}), (t:N {key: 4, name: 'n4'}) RETURN EXISTS { (s)(()-[:A|B]->()-[:A|B]->())+(t) }"
COUNTED = "MATCH (:N {key: 0})-[:A|B*]->(:N {key: $t}) RETURN count(*)"
TOGGLE = """MATCH (a:N {key: 3}), (b:N {key: 4}) OPTIONAL MATCH (a)-[r:B]->(b)
    FOREACH (_ IN CASE WHEN r IS NULL THEN [1] END | CREATE (a)-[:B]->(b)) DELETE r"""
GROW = "MATCH (s:N {key: 2}) CREATE (s)-[:A]->()-[:B]->(:N {key: 100 + $number})"


def checked(driver, text, **values):
    """The outcome of the statement's check."""
    before = statistics(driver)["verified"]
    assert ask(driver, text, **values)[1] != "database"
    until(lambda: statistics(driver)["verified"] != before)
    return next(name for name, count in statistics(driver)["verified"].items() if count != before.get(name))


@pytest.fixture(autouse=True)
def _patient(monkeypatch):
    """No outcome may depend on how busy the machine is."""
    for name in "_SECONDS", "_LISTING_SECONDS":
        monkeypatch.setattr(replay, name, 60)
    monkeypatch.setattr(replay, "_MOST_STEPS", 2**16)


@pytest.fixture
def sent(monkeypatch):
    texts, run = [], ReadRows.run
    monkeypatch.setattr(ReadRows, "run", lambda task, server: texts.append(task.text) or run(task, server))
    return texts


@pytest.fixture
def keep_writing(chain, monkeypatch):
    """Has a statement committed after each run of a check, or before it, so that no round is quiet."""

    def start(text, before=False):
        run, numbers = ReadRows.run, count()

        def with_a_write(task, server):
            rows = None if before else run(task, server)
            chain.execute_query(text, number=next(numbers))
            return run(task, server) if before else rows

        monkeypatch.setattr(ReadRows, "run", with_a_write)

    return start


@pytest.mark.parametrize("use_mirror", [True, False])
def test_right_answers_pass(connect, sent, use_mirror):
    ours = connect(verify=1, use_mirror=use_mirror)
    assert [checked(ours, PAIR, s=0, t=t) for t in (4, 5)] + [checked(ours, TARGETS, s=0)] == ["same"] * 3
    assert sent[-1] == TARGETS


def test_a_planted_wrong_answer_is_caught(connect, monkeypatch, caplog):
    ours = connect(verify=1)
    assert checked(ours, TWO_STEPS, s=0) == "same"
    monkeypatch.setattr(Trails, "shortest", lambda *_: None)
    assert checked(ours, TWO_STEPS, s=0) == "different"
    records, summary, _ = ours.execute_query(TWO_STEPS, s=0)
    assert (records[0][0], summary.metadata["rlc"]["reason"]) == (True, DIFFERED)
    assert "another result than Neo4j" in caplog.text
    assert "n4" not in caplog.text
    assert ask(ours, TARGETS, s=0) == ([2, 4], "answer")


def test_a_planted_wrong_float_is_caught(connect, chain, monkeypatch, caplog):
    multigraph.load_edges(chain, 7, [[key, "A", key + 1, w] for key in range(6) for w in (1, 3, 7)])
    text = "MATCH (:N {key: $s})-[rs:A*1..6]->(x) RETURN x.key, sum(reduce(c = 0.1, r IN rs | c + r.w / 7.0)) AS cost"
    ours, run = connect(verify=1), ReadRows.run
    assert checked(ours, text, s=0) == "same"

    def with_our_floats_off(task, server):
        if task.text != text:
            task.text = task.text.replace(" AS cost", " * 1.000001 AS cost")
        return run(task, server)

    monkeypatch.setattr(ReadRows, "run", with_our_floats_off)
    assert checked(ours, text, s=0) == "different"
    assert not any("1.871" in each.getMessage() for each in caplog.records if each.name.startswith("rlc"))


def digest(rows, determined):
    return digests_of((Record(zip("abc", row, strict=False)) for row in rows), Determined[determined])


@pytest.mark.parametrize(
    ("determined", "ours", "theirs", "agree"),
    [
        ("CLOSE_ROWS", [], [], True),
        ("CLOSE_ROWS", [[0.1 + 0.2]], [[0.3]], True),
        ("ROWS", [[0.1 + 0.2]], [[0.3]], False),
        ("CLOSE_ROWS", [[1e12]], [[1e12 + 100]], True),
        ("CLOSE_ROWS", [[1e12]], [[1e12 + 10_000]], False),
        ("CLOSE_ROWS", [[1e7 + 0.1 - 1e7 - 0.1]], [[0.0]], True),
        ("CLOSE_ROWS", [[0.001]], [[0.00101]], False),
        ("CLOSE_ROWS", [[1.7e308]], [[-1.7e308]], False),
        ("CLOSE_ROWS", [[1]], [[1.0]], False),
        ("CLOSE_ROWS", [[10**12]], [[10**12 + 1]], False),
        ("CLOSE_ROWS", [[nan], [inf]], [[nan], [nan]], True),
        ("CLOSE_ROWS", [[nan]], [[1.0]], False),
        ("CLOSE_ROWS", [["a", 1.0], ["b", 2.0]], [["b", 2.0], ["a", 1.0]], True),
        ("CLOSE_ROWS", [["a", 1.0], ["b", 2.0]], [["a", 2.0], ["b", 1.0]], False),
        ("CLOSE_ROWS", [[1.0, 2.0]], [[2.0, 1.0]], False),
        ("CLOSE_ROWS", [[0.3, 5.0], [0.1 + 0.2, 3.0]], [[0.1 + 0.2, 5.0], [0.3, 3.0]], True),
        ("CLOSE_ROWS", [[[1.0, 2.0]]], [[[2.0, 1.0]]], False),
        ("CLOSE_ROWS", [[{"x": 1.0, "y": 2.0}]], [[{"y": 2.0, "x": 1.0}]], True),
        ("CLOSE_ROWS", [[{"x": 1.0, "y": 2.0}]], [[{"x": 2.0, "y": 1.0}]], False),
        ("CLOSE_ROWS_WITH_BAGS", [[[0.3, 2.0]]], [[[2.0, 0.1 + 0.2]]], True),
        ("CLOSE_ROWS_WITH_BAGS", [[[["a", 1.0], ["b", 2.0]]]], [[[["a", 2.0], ["b", 1.0]]]], False),
        ("ROWS_WITHOUT_FLOATS", [[0.12]], [[0.13]], True),
    ],
)
def test_floats_are_compared_within_the_tolerance(determined, ours, theirs, agree):
    assert (digest(ours, determined) == digest(theirs, determined)) is agree


def test_floats_are_kept_only_where_needed_and_never_shown(monkeypatch):
    monkeypatch.setattr(server_rows, "MOST_FLOATS", 2)
    assert "1.25" not in repr(digest([[1.25]], "CLOSE_ROWS"))
    assert digest([[1.25]] * 3, "CLOSE_ROWS") is None
    assert not digest([[1.25]] * 3, "ROWS").floats.size


@pytest.mark.parametrize("use_mirror", [True, False])
def test_equal_results_need_no_quiet_moment(connect, keep_writing, sent, use_mirror):
    keep_writing("CREATE (:Other)")
    assert checked(connect(verify=1, use_mirror=use_mirror), TARGETS, s=0) == "same"
    # The first write leaves the mirror behind, so its run is dropped and a slice takes its place.
    assert len(sent) == 2 + use_mirror


@pytest.mark.parametrize(("write", "before"), [(TOGGLE, False), (TOGGLE, True), (GROW, False)], ids=range(3))
def test_a_writer_in_step_with_the_check_raises_no_alarm(connect, keep_writing, write, before):
    ours = connect(verify=1, use_mirror=False)
    keep_writing(write, before)
    assert [checked(ours, PAIR, s=0, t=4), checked(ours, TARGETS, s=0)] == ["same"] * 2


def test_a_wrong_row_is_caught_while_writes_change_the_other_rows(connect, keep_writing, monkeypatch, sent):
    ours, run = connect(verify=1, use_mirror=False), ReadRows.run

    def without_a_row(task, server):
        if "rlc_answer" in task.text:
            task.text = task.text.replace("RETURN DISTINCT x.key", "WITH x WHERE x.key <> 2 RETURN DISTINCT x.key")
        return run(task, server)

    monkeypatch.setattr(ReadRows, "run", without_a_row)
    keep_writing(GROW)
    assert checked(ours, TARGETS, s=0) == "different"
    assert len(sent) > 40


def test_a_stale_answer_is_no_difference(connect, chain):
    ours = connect(verify=1, max_staleness=1000)
    until(lambda: ask(ours, PAIR, graph_of, s=0, t=5) == ([False], "mirror"))
    until(lambda: sum(statistics(ours)["verified"].values()) == sum(statistics(ours)["statements"].values()))
    chain.execute_query(LINK)
    assert checked(ours, PAIR, s=0, t=5) == "same"


def test_samples_wait_for_their_turn_until_there_are_too_many(connect, monkeypatch):
    ours, run, begun, go_on = connect(verify=1), ReadRows.run, Event(), Event()
    monkeypatch.setattr(ReadRows, "run", lambda *each: (begun.set(), go_on.wait(60), run(*each))[-1])
    monkeypatch.setattr(verification, "_MOST_WAITING_BYTES", 3_500_000)
    for _ in range(5):
        assert ask(ours, PAIR, s=0, t=4, unused=["x" * 1_000_000]) == ([True], "answer")
        assert begun.wait(60)
    go_on.set()
    until(lambda: sum(statistics(ours)["verified"].values()) == 5)
    assert statistics(ours)["verified"] == {"same": 4, "skipped": 1}


def test_a_parameter_that_the_application_changes_later_is_no_difference(connect, monkeypatch):
    run, keys = ReadRows.run, [2]
    monkeypatch.setattr(ReadRows, "run", lambda task, server: (run(task, server), keys.append(4))[0])
    text = TARGETS.replace("RETURN", "WHERE x.key IN $keys RETURN")
    assert checked(connect(verify=1), text, s=0, keys=keys) == "same"


def test_a_search_without_end_is_never_sent(connect, chain, sent):
    multigraph.load_edges(chain, 41, [[key, "AB"[key % 2], key + 1] for key in range(40)] * 2)
    ours = connect(verify=1)
    assert checked(ours, COUNTED, t=40) == "skipped"
    assert checked(ours, PAIR, s=0, t=40) == "same"
    assert "SHORTEST" in sent[-1]
    assert not {PAIR, COUNTED} & set(sent)


def test_a_fold_is_judged_by_the_original_if_that_is_sure_to_end(connect, chain, sent):
    multigraph.load_edges(chain, 15, [[key, "AB"[key % 2], key + 1] for key in range(14)] * 2)
    assert checked(connect(verify=1), COUNTED, t=14) == "same"
    assert sent[-1] == COUNTED


def test_checks_that_cost_too_much_are_not_tried_each_time(connect, monkeypatch, sent):
    monkeypatch.setattr(server_rows, "MOST_ROWS", 1)
    ours = connect(verify=1)
    assert [checked(ours, TARGETS, s=0) for _ in range(4)] == ["skipped"] * 4
    assert len(sent) == 2
    assert checked(ours, TARGETS, s=2) == "same"


def test_a_write_is_not_run_again(connect, chain):
    ours = connect(verify=1)
    assert ask(ours, PAIR.replace("RETURN", "WHERE").replace("AS linked", "CREATE (:Once)"), s=0, t=4) == ([], "answer")
    assert checked(ours, PAIR, s=0, t=4) == "same"
    assert statistics(ours)["verified"] == {"same": 1}
    assert chain.execute_query("MATCH (n:Once) RETURN count(n)").records[0][0] == 1


@pytest.mark.parametrize(
    ("text", "determined"),
    [
        ("MATCH p = (a)-->+(b) RETURN p", "ROWS"),
        ("MATCH p = shortestPath((a)-[*]->(b)) RETURN b, length(p)", "ROWS"),
        ("MATCH p = ALL SHORTEST (a)-->+(b) RETURN p", "ROWS"),
        ("MATCH (a)-->+(b) RETURN a, collect(b)", "ROWS_WITH_BAGS"),
        ("MATCH (a)-->+(b) RETURN a, sum(b.x)", "CLOSE_ROWS"),
        ("MATCH (a)-[rs*]->(b) RETURN reduce(c = 0, r IN rs | c + r.x)", "CLOSE_ROWS"),
        ("MATCH (a)-->+(b) RETURN collect(b), avg(b.x)", "CLOSE_ROWS_WITH_BAGS"),
        ("MATCH (a)-->+(b) RETURN a, round(sum(b.x), 2)", "ROWS_WITHOUT_FLOATS"),
        ("MATCH (a)-->+(b) RETURN b LIMIT 3", "ROW_COUNT"),
        ("MATCH (a)-->+(b) WITH b LIMIT 3 WHERE b.x RETURN b", "NOTHING"),
        ("MATCH (a)-->+(b) RETURN collect(b)[0]", "NOTHING"),
        ("MATCH p = shortestPath((a)-[*]->(b)) RETURN p", "NOTHING"),
        ("MATCH p = ANY (a)-->+(b) RETURN length(p)", "NOTHING"),
        ("MATCH (a)-->+(b) RETURN b, rand()", "NOTHING"),
        ("MATCH (a)-->+(b) WHERE b.at < datetime() RETURN b", "NOTHING"),
    ],
)
def test_what_two_runs_must_have_in_common(text, determined):
    assert plan_statement(text).determined is Determined[determined]
