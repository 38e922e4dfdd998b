import gzip
import json
import shutil

import pytest
from typer.testing import CliRunner

from rlc_graphdb.cli import app
from rlc_graphdb.cli.advise import shapes
from rlc_graphdb.cli.advise.files import statements_in
from rlc_graphdb.cli.advise.logs import parameters_of
from rlc_graphdb.cli.advise.verdicts import advice_for
from rlc_graphdb.engine.plans import why_not_planned
from rlc_graphdb.index.trails import Trails
from rlc_rewriter.cypher.parser import MAX_LENGTH
from tests.driver.conftest import chain
from tests.driver.statements import PAIR, TARGETS
from tests.driver.test_verification import TWO_STEPS

__all__ = ["chain"]

SESSION = "bolt-session\tbolt\tneo4j-python/6.0\t\tclient/127.0.0.1:5\tserver/127.0.0.1:7687>\tneo4j - ann"
ODD = "MATCH (a {name: 'x - {secret}'})-[:A*]->(`<img src=x>`) // it's\nRETURN DISTINCT 1"


def entry(text, ms=5, parameters=" - {}", start="", level="INFO ", session=SESSION, end=""):
    facts = f"id:3 - transaction id:-1 - {ms} ms: (planning: 1, waiting: 0) - 9 B - 1 page hits, 0 page faults"
    stamp = f"2026-01-02 03:04:05.678+0000 {level} {start}"
    return f"{stamp}{facts} - {session} - {text}{parameters} - runtime=slotted - {{}}{end}\n"


@pytest.fixture
def found(tmp_path):
    def read(name, content):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(statements_in(tmp_path / name, pytest.fail))

    return read


def advise(*arguments):
    result = CliRunner().invoke(app, ["advise", *map(str, arguments)], catch_exceptions=False)
    heading, *lines = (line.split("\t") for line in result.stdout.splitlines() if "\t" in line)
    return [dict(zip(heading, line, strict=True)) for line in lines]


@pytest.mark.parametrize(
    "saved",
    [str.encode, lambda log: gzip.compress(log.encode()), lambda log: log.replace("\n", "\r\n").encode("utf-16")],
)
def test_a_text_log(found, saved):
    log = "the end of a line that was cut\n" + entry(PAIR, start="Query started: ")
    log += entry(PAIR, 70, " - {s: -1, t: ['a - {', {b: 2.5}], d: 2020-01-01}") + entry(ODD, parameters="")
    log += entry("RETURN 1 +", level="ERROR", session="embedded-session\t\tneo4j - ", end=" - Invalid input\n  ^")
    entries = found("query.log.1", saved(log))
    assert [(each.text, each.line, each.calls, each.milliseconds) for each in entries] == [
        (PAIR, 2, 0, None),
        (PAIR, 3, 1, 70),
        (ODD, 4, 1, 5),
        ("RETURN 1 +", 6, 1, 5),
    ]
    assert parameters_of(entries[1]._replace(parameters=entries[1].parameters.replace("2020-01-01", "date('x')"))) == {
        "s": -1,
        "t": ["a - {", {"b": 2.5}],
    }


def test_a_json_log(found):
    entries = [
        {"type": "transaction", "event": "commit"},
        {"type": "query", "event": "start", "query": ODD, "elapsedTimeMs": 1},
        {"type": "query", "event": "success", "query": ODD, "elapsedTimeMs": 9, "queryParameters": "{s: 1}"},
        {"message": entry(PAIR).partition("INFO  ")[2]},
    ]
    read = found("anything", "\n".join(map(json.dumps, entries)))
    assert [(each.text, each.milliseconds, parameters_of(each)) for each in read] == [
        (ODD, None, {}),
        (ODD, 9, {"s": 1}),
        (PAIR, 5, {}),
    ]


def test_a_script(found):
    read = found("a.cypher", f":param s => 1\n// one; two\n{ODD};\n\nRETURN ';' /* ; */;\n// the end")
    assert [(each.line, each.text) for each in read] == [(3, ODD), (6, "RETURN ';' /* ; */")]


@pytest.mark.parametrize(
    ("name", "source", "text"),
    [
        ("a.py", 'run("MATCH (a)-[*]->" \n "(b) RETURN b")\n"""Match (if any) the text."""', "(a)-[*]->(b) RETURN b"),
        ("a.py", 'f"MATCH (a:{x} {{k: {y}}})-[*1..{n}]->() RETURN a"', "(a:X {k: $value})-[*1..9]->() RETURN a"),
        ("a.py", '"MATCH (a:{0} {{k: 1}}) RETURN a".format(x)', "(a:X {k: 1}) RETURN a"),
        ("a.py", 'print "MATCH (a:%s) RETURN a" % x', "(a:X) RETURN a"),
        ("a.ts", "// it's\nrun(`MATCH (a:${x})\nRETURN a`)", "(a:X)\nRETURN a"),
        ("A.java", 'run("MATCH (a:" + label.name() + ")\\n"\n + "RETURN \\"b\\"");', '(a:X)\nRETURN "b"'),
        ("A.java", 'var q = """\n  MATCH (a) RETURN a\n  """;', "(a) RETURN a"),
        ("A.cs", 'Run($@"MATCH (a:{x} {{k: ""v""}}) RETURN a");', '(a:X {k: "v"}) RETURN a'),
    ],
)
def test_a_program(found, name, source, text):
    assert [(each.text, each.is_template) for each in found(name, source)] == [(f"MATCH {text}", "X" in text)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04\0", "zip archive"),
        (gzip.compress(entry(PAIR).encode())[:-9], "cut or corrupt"),
        (b"2026-01-02 03:04:05.678+0000 INFO  Started.\n", "no entry of a query"),
        (b'{"level": "INFO"}\n', 'JSON with a "query"'),
        (b"Dear all", "no query log or script"),
        (b"", "no query log or script"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_with_the_cause(found, content, cause):
    with pytest.raises(ValueError, match=f"file: .*{cause}"):
        found("file", content)


@pytest.mark.parametrize(
    "text", ["RETURN 1", "RETURN 1 // " + "x" * MAX_LENGTH, f"{PAIR} // " + "x" * MAX_LENGTH], ids=len
)
def test_a_statement_that_passes_gets_the_engines_reason(text):
    workload = shapes.Workload()
    workload.add(shapes.Found(text, "file", 1))
    [advice] = advice_for(workload)
    assert (advice.route, advice.reason) == ("database", why_not_planned(text))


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
        ("yes (answer)", "2", "30.0 ms", ""),
        ("yes (answer)", "1", "5.0 ms", ""),
        ("yes (answer)", "1", "", ""),
        ("no", "1", "5.0 ms", "name it in the session instead"),
        ("no paths", "1", "5.0 ms", ""),
    ]
    assert "*1..9]->(b) WHERE a.key IN [?, ?] RETURN DISTINCT b // " in rows[0]["statement"]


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
    workload = shapes.Workload()
    for text in "RETURN a", "RETURN b", "RETURN c", "RETURN a", PAIR:
        workload.add(shapes.Found(text, "", 1))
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
    CliRunner().invoke(app, ["advise", str(tmp_path / "<b>query.log"), "--html", str(tmp_path / "a.html")])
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
def test_measuring_times_the_reads_and_runs_no_write(tmp_path, chain):
    write = PAIR.replace("RETURN", "WHERE").replace("AS linked", "CREATE (:Written)")
    log = entry(TARGETS, 4, " - {s: 0}") + entry(write, 3, " - {s: 0, t: 4}") + entry(PAIR, 2, " - {s: 0}")
    (tmp_path / "query.log").write_text(log + entry(TARGETS.replace("x.key", "x.key / $zero"), 1, " - {s: 0}"))
    notes = [row["measured"] for row in advise(tmp_path, "--measure", "--limit", 30, "-p", "zero:=0")]
    assert notes[0].endswith("the same result")
    assert notes[1:] == [
        "not measured: it may write",
        "not measured: add -p t=TEXT or -p t:=JSON",
        "not measured: it fails with Neo.ClientError.Statement.ArithmeticError",
    ]
    assert chain.execute_query("MATCH (n:Written) RETURN n").records == []


@pytest.mark.usefixtures("login")
def test_measuring_notices_a_wrong_answer(tmp_path, monkeypatch):
    monkeypatch.setenv("RLC_USE_INDEX", "always")
    monkeypatch.setattr(Trails, "shortest", lambda *_: None)
    (tmp_path / "a.cypher").write_text(TWO_STEPS)
    with pytest.raises(ValueError, match="differed"):
        advise(tmp_path, "--measure", "--limit", 30, "-p", "s:=0")
