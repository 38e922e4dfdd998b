import json
import shutil

import pytest

from rlc_graphdb.cli.advise import shapes
from rlc_graphdb.cli.advise.entries import Found
from rlc_graphdb.cli.advise.parameter_sets import Given, read_sets
from rlc_graphdb.engine.plans import why_not_planned
from rlc_graphdb.index.trails import Trails
from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.fingerprint import fingerprint_id
from tests.cli.advising import ODD, advise, entry, run, statements
from tests.driver.conftest import chain
from tests.driver.statements import PAIR, PRUNED, TARGETS
from tests.driver.test_verification import TWO_STEPS

__all__ = ["chain"]

SHORT = "MATCH (:N {key: $s})-[:A*1..2]->(x) RETURN DISTINCT x.key"
EVERY_PATH = "MATCH p = (:N {key: $s})-[:A*]->() RETURN p"


@pytest.fixture
def log(tmp_path):
    def write(*entries):
        (tmp_path / "query.log").write_text("".join(entries))
        return tmp_path / "query.log"

    return write


@pytest.mark.parametrize(
    "text", ["RETURN 1", "RETURN 1 // " + "x" * MAX_LENGTH, f"{PAIR} // " + "x" * MAX_LENGTH], ids=len
)
def test_a_statement_that_passes_gets_the_engines_reason(log, text):
    [advice] = statements(log(entry(text)))
    assert (advice["route"], advice["why"]) == ("database", why_not_planned(text))


def test_statements_are_grouped_and_judged(tmp_path):
    text = "MATCH (a:N)-[:A*1..{}]->(b) WHERE a.key IN {} RETURN DISTINCT b"
    log = entry(text.format(9, [1]), 10) + entry(text.format(9, ["secret", 2.5]), 20) + entry(text.format(2, [1]))
    (tmp_path / "query.log").write_text(log + entry(f"USE other {PAIR}") + entry("RETURN 1"))
    (tmp_path / "app.py").write_text('"SELECT id(b) FROM MATCH ANY (a) -[:A]->* (b)"')
    (tmp_path / "broken.py").write_bytes(b"\1\0\0\0\0")
    (tmp_path / "node_modules").mkdir()
    (tmp_path / "node_modules/theirs.cypher").write_text(TARGETS)
    rows = advise(tmp_path)
    assert [(row["served"], row["calls"], row["logged"], row["change"]) for row in rows] == [
        ("yes (answer)", "1", "", ""),
        ("yes (answer)", "2", "30.0 ms", ""),
        ("yes (answer)", "1", "5.0 ms", ""),
        ("no", "1", "5.0 ms", "name it in the session instead"),
        ("no paths", "1", "5.0 ms", ""),
    ]
    assert "*1..9]->(b) WHERE a.key IN [?] RETURN DISTINCT b // " in rows[1]["statement"]
    assert rows[1]["fingerprint"] == fingerprint_id(text.format(9, [7]))


@pytest.mark.parametrize(
    ("entries", "gain", "evidence"),
    [
        ([entry(TARGETS, 300)] * 2, "likely", "2 of 2 calls ran for over 75 ms"),
        ([entry(TARGETS, 5)] * 999 + [entry(TARGETS, 9000)], "likely", "1 of 1,000 calls ran for over 75 ms"),
        ([entry(TARGETS, 60)] * 999, "unlikely", "no call ran for 75 ms"),
        ([entry(TARGETS, 900, planning=500, waiting=390)] * 2, "unlikely", "no call ran for 75 ms"),
        ([entry(TARGETS, 5)] * 999 + [entry(TARGETS, 300)], "unlikely", "and by little"),
        ([entry(TARGETS, 300)], "possible", "cold cache"),
        ([entry(TARGETS, start="Query started: ")], "possible", "1 of 1 calls have no end in the log"),
        ([entry(SHORT, 300)] * 2, "possible", "its paths are short"),
        ([entry(EVERY_PATH, 300)] * 2, "possible", "it reads every path"),
        ([entry(PRUNED, 300)] * 2, "possible", "served only sometimes"),
    ],
)
def test_the_gain_is_judged_by_the_logs_times(log, entries, gain, evidence):
    [advice] = statements(log(*entries))
    assert (advice["gain"], evidence in advice["evidence"]) == (gain, True)


def test_statements_are_ranked_by_the_time_to_be_saved(log):
    other = TARGETS.replace(":B", ":C")
    path = log(
        *[entry(PAIR, 50)] * 200, *[entry(TARGETS, 200)] * 10, *[entry(other, 900)] * 2, entry("RETURN 1", 99999)
    )
    ranks = [(each["fingerprint"], each["saving_ms"]) for each in statements(path)]
    assert ranks[:3] == [(fingerprint_id(other), 1650), (fingerprint_id(TARGETS), 1250), (fingerprint_id(PAIR), 0)]
    assert statements(path, "--round-trip", 0)[0]["fingerprint"] == fingerprint_id(PAIR)


def test_a_summary_counts_only_the_slow_time_that_is_certain(log):
    row = {"query": TARGETS, "executionCount": 1000, "totalTimeSpent": 20, "maxExecutionTimeMs": 5075}
    [advice] = statements(log(json.dumps(row)))
    assert (advice["gain"], advice["slow_calls"], advice["saving_ms"]) == ("likely", 1, 5000)


def test_a_text_alone_promises_no_gain(tmp_path):
    (tmp_path / "a.py").write_text(f'{SHORT!r}, {TARGETS!r}, f"MATCH (a:{{x}})-[*]->(b) RETURN DISTINCT b"')
    assert [(each["served"], each["gain"], each["fingerprint"]) for each in statements(tmp_path)] == [
        ("yes", "unknown", fingerprint_id(TARGETS)),
        ("yes", "unknown", None),
        ("yes", "unlikely", fingerprint_id(SHORT)),
    ]


def test_an_obfuscated_statement_has_the_real_ones_verdict_and_fingerprint(log):
    text = "MATCH (a:N {{name: {}}})-[:A*]->(b) WHERE b.key IN [{}] RETURN count(*) > {} LIMIT {}"
    hidden = [text.format("******", ", ".join(["******"] * count), "******", "******") for count in (1, 3)]
    [advice] = statements(log(*(entry(each, 300) for each in hidden)))
    assert (advice["served"], advice["gain"], advice["calls"], advice["obfuscated"]) == ("yes", "likely", 2, True)
    assert advice["fingerprint"] == fingerprint_id(text.format("'Ann'", "-1, 2.5", 0, 10))


def test_the_source_tells_what_an_obfuscated_log_hides(log, tmp_path):
    text = "MATCH (:N {{key: $s, on: {}}})-[:A*{}..{}]->(b) RETURN DISTINCT b"
    path = log(*[entry(text.format(*["******"] * 3), 300)] * 2)
    [alone] = statements(path)
    assert (alone["served"], alone["fingerprint"], alone["statement"]) == ("yes", None, text.format(*"???"))
    (tmp_path / "a.cypher").write_text(real := text.format("true", 2, 30))
    [joined] = statements(tmp_path)
    assert (joined["gain"], joined["fingerprint"]) == ("likely", fingerprint_id(real))
    (tmp_path / "b.cypher").write_text(text.format("true", 2, 5))
    assert [each["fingerprint"] for each in statements(tmp_path) if each["logged_ms"]] == [None]


def test_the_calls_to_measure_span_the_logs_times():
    workload = shapes.Workload(75)
    for number, ms in enumerate([1] * 10 + [20] * 500 + [300] * 80 + [9000]):
        workload.add(Found(TARGETS, "", 1, ms, f"{{s: {ms}, unused: {number}}}"))
    workload.add(Found(TARGETS, "", 1, 99999, "{s: 'cut...}"))
    [shape] = workload.shapes.values()
    calls = list(Given({}, [{"s": 0}, {"other": 1}]).calls_of(shape, ["s"]))
    assert [call.parameters.get("s") for call in calls[:6]] == [0, None, 20, 1, 300, 9000]
    assert calls[1].obstacle == "the log's value for $s may be misread; add -p s=TEXT or -p s:=JSON"


def test_a_file_of_parameter_sets(tmp_path):
    path = tmp_path / "sets.json"
    for text in '[{"s": 1}, {"s": "é"}]', '{"s": 1}\n\n{"s": "é"}\n':
        path.write_text(text, "utf-8-sig")
        assert read_sets(path) == [{"s": 1}, {"s": "é"}]
    for text, cause in ("[1]", "an object for each set"), ('{"s": 1}\n{s: 2}', "line 2"):
        path.write_text(text)
        with pytest.raises(ValueError, match=cause):
            read_sets(path)


def test_a_terminal_gets_a_block_for_each_statement(log, monkeypatch):
    monkeypatch.setattr("rich.console.Console.is_terminal", True)
    shown = run(log(entry(ODD, 300, " - {s: 'secret'}"))).stdout
    assert (fingerprint_id(ODD) in shown, "\t" in shown, "secret" in shown) == (True, False, False)


def test_a_stray_quote_shows_no_literal(tmp_path):
    (tmp_path / "query.log").write_text(entry("MATCH (a {name: 'O' secret'})-[*]->(x) RETURN x", end=" - at 'secret'"))
    assert advise(tmp_path)[0]["statement"].startswith("MATCH ? // ")


def test_comments_neither_merge_nor_part_statements(tmp_path):
    text = "MATCH (a)-[:A]->{{1, {}}}(b) // it's {}\nRETURN {} // it's"
    cases = (3, "one", "a"), (3, "two", "a"), (3, "one", "b"), (30, "one", "a")
    (tmp_path / "query.log").write_text("".join(entry(text.format(*case)) for case in cases))
    assert [row["calls"] for row in advise(tmp_path)] == ["2", "1", "1"]


def test_endless_shapes_leave_room_for_those_with_paths(monkeypatch):
    monkeypatch.setattr(shapes, "_MOST_SHAPES", 2)
    workload = shapes.Workload(75)
    for text in "RETURN a", "RETURN b", "RETURN c", "RETURN a", PAIR:
        workload.add(Found(text, "", 1))
    assert ([shape.calls for shape in workload.shapes.values()], workload.ungrouped) == ([2, 1, 1], 1)


def test_the_corpus(shared):
    rows = advise(shared / "data/cypher/queries.jsonl")
    assert sum(row["served"].startswith("yes") for row in rows) > 30
    assert not [row for row in rows if "our own part failed" in row["why"]]


def test_the_page_in_a_browser(tmp_path):
    if not (chromium := shutil.which("chromium")):
        pytest.skip("the page needs chromium")
    sync_playwright = pytest.importorskip("playwright.sync_api").sync_playwright
    (tmp_path / "<b>query.log").write_text(entry(ODD, 300) + entry("RETURN 1", 100))
    run(tmp_path / "<b>query.log", "--html", tmp_path / "a.html")
    with sync_playwright() as playwright, playwright.chromium.launch(executable_path=chromium) as browser:
        page, requests = browser.new_page(), []
        page.on("request", lambda request: requests.append(request.url))
        page.goto((tmp_path / "a.html").as_uri())
        longer, shorter = (bar.bounding_box()["width"] for bar in page.locator(".bar").all())
        assert longer == pytest.approx(3 * shorter, rel=0.02)
        assert "{name: ?}" in page.inner_text("table")
        assert "`<img src=x>`" in page.inner_text("table")
        assert (page.locator("img, b, script").count(), len(requests)) == (0, 1)
        assert "secret" not in page.content()


@pytest.fixture
def login(server, chain, monkeypatch):
    for name, value in zip(("URI", "USERNAME", "PASSWORD"), (server.uri, *server.auth), strict=True):
        monkeypatch.setenv(f"NEO4J_{name}", value)


@pytest.mark.usefixtures("login")
def test_neo4js_plan_tells_which_statements_may_gain(tmp_path, log):
    needs_no_help = "MATCH (:N {key: $s})-[:A*]->(x) RETURN DISTINCT x.key"
    hidden = TARGETS.replace("$s", "******").replace("RETURN", "WHERE toLower(******) = x.name RETURN")
    (tmp_path / "a.cypher").write_text(f"{needs_no_help}; {TARGETS.replace('x.key', 'y.key')}; {TARGETS}")
    log(*[entry(hidden, 300)] * 2)
    advice = statements(tmp_path, "--explain")
    assert [(each["served"], each["gain"], each["lists_paths"], each["measured"]) for each in advice] == [
        ("yes", "likely", True, []),
        ("yes", "possible", True, []),
        ("yes", "unknown", None, []),
        ("yes", "unlikely", False, []),
    ]
    assert advice[2]["evidence"] == "Neo4j does not explain it: Neo.ClientError.Statement.SyntaxError"


@pytest.mark.usefixtures("login")
def test_measuring_times_the_reads_and_runs_no_write(log, chain):
    write = PAIR.replace("RETURN", "WHERE").replace("AS linked", "CREATE (:Written)")
    path = log(
        entry(TARGETS, 6, " - {s: 0}"),
        entry(TARGETS, 1, " - {s: 'O'Brien'}"),
        entry(write, 5, " - {s: 0, t: 4}"),
        entry(PAIR, 4, " - {s: 0}"),
        entry(TARGETS.replace("x.key", "x.key / $zero"), 3, " - {s: 0}"),
        entry(TARGETS.replace("$s", "******"), 2),
    )
    notes = [row["measured"] for row in advise(path, "--measure", "--limit", 30, "-p", "zero:=0")]
    assert [note.endswith("the same result") for note in notes[0].split(" | ")] == [True, True]
    assert notes[1:] == [
        "not measured: it may write",
        "not measured: add -p t=TEXT or -p t:=JSON",
        "not measured: it fails with Neo.ClientError.Statement.ArithmeticError",
        "not measured: the log hides its literals",
    ]
    assert chain.execute_query("MATCH (n:Written) RETURN n").records == []


@pytest.mark.usefixtures("login")
def test_measuring_notices_a_wrong_answer(tmp_path, monkeypatch):
    monkeypatch.setenv("RLC_USE_INDEX", "always")
    monkeypatch.setattr(Trails, "shortest", lambda *_: None)
    (tmp_path / "a.cypher").write_text(TWO_STEPS)
    with pytest.raises(ValueError, match="differed"):
        advise(tmp_path, "--measure", "--limit", 30, "-p", "s:=0")
