"""The samples hold the same five calls in each form. They are made up, with the fields that Neo4j's manuals name."""

import gzip
import io
import json
import math
import tracemalloc
from datetime import datetime
from pathlib import Path
from zoneinfo import ZoneInfo

import pytest
from neo4j.spatial import WGS84Point
from neo4j.time import Date, DateTime, Duration, Time

from rlc_graphdb.cli.advise import records
from rlc_graphdb.cli.advise.entries import Found, Unread
from rlc_graphdb.cli.advise.files import statements_in
from rlc_graphdb.cli.advise.logged_values import parameters_in
from rlc_graphdb.cli.advise.obfuscation import filled
from tests.cli.advising import ODD, SESSION, advise, entry, report, run
from tests.driver.statements import PAIR

SAMPLES = sorted(Path(__file__).with_name("samples").iterdir())


@pytest.fixture
def found(tmp_path):
    def read(name, content, warn=pytest.fail):
        (tmp_path / name).write_bytes(content.encode() if isinstance(content, str) else content)
        return list(statements_in(tmp_path / name, warn))

    return read


@pytest.mark.parametrize("sample", SAMPLES, ids=lambda path: path.name)
@pytest.mark.parametrize(
    ("suffix", "saved"),
    [
        ("", str.encode),
        (".gz", lambda log: gzip.compress(log.encode())),
        ("", lambda log: log.replace("\n", "\r\n").encode("utf-16")),
        ("", lambda log: log.encode("cp1252")),
    ],
)
def test_each_form_of_log_is_found_in_a_folder_and_read_alike(tmp_path, sample, suffix, saved):
    (tmp_path / (sample.name + suffix)).write_bytes(saved(sample.read_text("utf-8")))
    (tmp_path / "queries.json").write_text('{"query": "{ user { name } }"}')
    advice = report(tmp_path)
    assert [(each["served"], each["gain"], each["calls"], each["logged_ms"]) for each in advice["statements"]] == [
        ("yes", "likely", 2, 4000),
        ("yes", "unlikely", 2, 8),
        ("no paths", "none", 1, 12),
    ]
    assert (advice["statements"][0]["saving_ms"], advice["unread"]) == (4000 - 2 * advice["slow_ms"], 0)


def test_a_text_log(found):
    log = entry(PAIR, start="Query started: ") + entry(PAIR, 70, " - {t: ['a - {']}", planning=30, waiting=4)
    log += "2026-01-02 03:04:05.678+0000 INFO  Transaction started: transaction id:3 - neo4j - ann\n"
    log += entry(ODD, parameters="") + entry("RETURN 1 +", level="ERROR", end=" - Invalid input\n  ^")
    assert found("query.log.1", log) == [
        Found(PAIR, (file := found("query.log.1", log)[0].file), 1, None, "{}", 0),
        Found(PAIR, file, 2, 70, "{t: ['a - {']}", 1, 34),
        Found(ODD, file, 4, 5, None),
        Found("RETURN 1 +", file, 6, 5, "{}"),
    ]


@pytest.mark.parametrize("end", ["", " - Invalid input: 'x'\n\"RETURN a - {b}\"\n ^"])
@pytest.mark.parametrize("parameters", ["{s: 1}", "{s: 'O'Brien', t: 'a\nb - {c}'}", "{s: 'cut...}", None])
@pytest.mark.parametrize(
    "text",
    [
        "RETURN 1 // it's the last",
        "// first - {a: 1}\nRETURN 1",
        "RETURN 1 /* - {a: 1} - runtime=x */",
        "RETURN ' - {a: 1} - runtime=x' AS `a - {`",
        "RETURN 'http://x'",
        "\n  RETURN 1 // last\n",
    ],
)
def test_a_statement_ends_where_its_parameters_begin(found, text, parameters, end):
    [read] = found("query.log", entry(text, parameters=f" - {parameters}" if parameters else "", end=end))
    assert (read.text, read.parameters) == (text, parameters)


@pytest.mark.parametrize(
    "session",
    [
        *(SESSION.replace("ann", user) for user in ["", "Ann Lee", "Ann - Ops", "O'Brien", "match", "use.case@x.org"]),
        SESSION.replace("neo4j - ann", "ann"),
        SESSION.replace("neo4j - ann", "show - Ann Lee"),
        SESSION.replace("neo4j-python/6.0", "Our app - call centre"),
        "embedded-session\t\tneo4j - ",
        "server-session\thttp\t127.0.0.1\t/db/neo4j/tx\tneo4j - Ann Lee",
    ],
)
def test_no_part_of_the_session_is_taken_for_the_statement(found, session):
    assert [each.text for each in found("query.log", entry("RETURN a - b", session=session))] == ["RETURN a - b"]


def test_a_log_with_no_runtime(found):
    read = found("query.log", (entry(PAIR, 1, " - {s: 1}") + entry(PAIR, 1, "")).replace(" - runtime=slotted", ""))
    assert [(each.text, each.parameters) for each in read] == [(PAIR, "{s: 1}"), (PAIR, None)]


GOOD = json.dumps({"query": PAIR, "executionTimeMs": 5})


@pytest.mark.parametrize(
    ("log", "unread", "first"),
    [
        (f"the end of a line\n{entry(PAIR)}{entry(PAIR)[:250]}\n{entry('')}{entry(PAIR)}", 3, "line 1, it does not"),
        (
            f'{GOOD}\n{GOOD[:30]}\n{{"query": 3}}\n{{"type": "transaction"}}\n{GOOD}\n{GOOD[:-1]}',
            3,
            "line 2, it is not",
        ),
        (f"[{GOOD}, {GOOD.replace(':', '')}, {GOOD}, {GOOD[:30]}", 2, "line 1, it is not valid JSON"),
        (f'query;executionTimeMs\n"{PAIR}";5\nRETURN 1;1,234\nRETURN 1\n{PAIR};5\n"RETURN', 3, "line 3, its execution"),
        (f'Query,Execution time ms\n"{PAIR}",5\n"{PAIR}",2.400\n"{PAIR}",5.0', 1, "line 3, its executionTimeMs seems"),
        (f'[{GOOD}, {{"executionTimeMs": 9}}, {GOOD}]', 1, "line 1, its statement is left out"),
    ],
    ids=["text", "lines", "array", "csv", "thousands", "no statement"],
)
def test_entries_that_cannot_be_read_are_counted_and_the_rest_are_read(tmp_path, log, unread, first):
    (tmp_path / "log").write_text(log)
    advice, result = report(tmp_path / "log"), run(tmp_path / "log")
    assert (advice["unread"], [each["logged_ms"] for each in advice["statements"]]) == (unread, [10])
    assert f"could not be read: {unread} of {unread + 2}; at {first}" in result.output
    assert f"Entries that could not be read: {unread}." in result.stdout


def test_json_may_be_cut_into_chunks_anywhere():
    entries = [{"query": f'é"{at}\\', "executionTimeMs": 1.5, "x": [True, None, {}]} for at in range(3)]
    text = json.dumps(entries, indent=1).replace('\\"1', '"1') + json.dumps(entries)
    whole = list(records.in_json(io.StringIO(text).read, ""))
    assert [type(each) for each in whole].count(Found) == 5
    assert (whole[1].line, type(whole[1])) == (11, Unread)
    for size in range(1, 40):
        read = io.StringIO(text).read
        assert list(records.in_json(lambda _, read=read, size=size: read(size), "")) == whole


@pytest.mark.parametrize("form", ["text", "array", "csv"])
def test_a_log_is_never_held_whole(tmp_path, form):
    text = f"RETURN '{'x' * 4000}'"
    first, each = {
        "text": ("", entry(text)),
        "array": ("[", f'{{"query": "{text}"}},'),
        "csv": ("query\n", f"{text}\n"),
    }[form]
    (tmp_path / "log").write_text(first + each * 2500)
    tracemalloc.start()
    try:
        count = sum(1 for _ in statements_in(tmp_path / "log", pytest.fail))
        assert (count, tracemalloc.get_traced_memory()[1] < 4_000_000) == (2500, True)
    finally:
        tracemalloc.stop()


@pytest.mark.parametrize(
    "log",
    [
        "sep=;\nQuery;Count;Total time spent (s)\nRETURN 1, 2;3;0.03\n",
        'executionCount|avgExecutionTimeMs|query\n3|10|"RETURN 1, 2"\n||\n',
        '{"executionCount": "3", "totalTimeSpent": "0.03", "query": "RETURN 1, 2"}',
    ],
)
def test_a_summary_as_other_tools_write_it(found, log):
    assert [(each.text, each.calls, each.milliseconds) for each in found("log", log)] == [("RETURN 1, 2", 3, 30)]


def test_a_json_log_with_the_text_form_in_its_message(found):
    [read] = found("log", json.dumps({"message": entry(PAIR).partition("INFO  ")[2]}))
    assert (read.text, read.milliseconds) == (PAIR, 5)


@pytest.mark.parametrize(
    ("logged", "value"),
    [
        ("<null>", None),
        ("'O'Brien'", "O'Brien"),
        ("'James' car'", "James' car"),
        (r"'CORP\tom\'", "CORP\\tom\\"),
        ("''", ""),
        ("'a, b: c} \"d\"'", 'a, b: c} "d"'),
        ("[-1, 2.5, 1.0E-7, -Infinity, true, <null>, 'it's']", [-1, 2.5, 1e-7, -math.inf, True, None, "it's"]),
        ("[{first name: 'A'}{b: []}]", [{"first name": "A"}, {"b": []}]),
        ("{date: '2026-01-02'}", Date(2026, 1, 2)),
        ("{localTime: '03:04'}", Time(3, 4)),
        ("{localDateTime: '2026-01-02T03:04:05.000000006'}", DateTime(2026, 1, 2, 3, 4, 5, 6)),
        ("{datetime: '2026-01-02T03:04Z'}", DateTime.from_iso_format("2026-01-02T03:04:00+00:00")),
        (
            "{datetime: '2026-01-02T03:04+01:00[Europe/Oslo]'}",
            datetime(2026, 1, 2, 3, 4, 0, 0, ZoneInfo("Europe/Oslo")),
        ),
        ("{duration: {months: 1, days: 2, seconds: 3, nanos: 4}}", Duration(0, 1, 0, 2, 0, 0, 3, 0, 0, 4)),
        (
            '{geometry: {type: "Point", coordinates: [1.0, 2.0], crs: {type: link, properties: '
            '{href: "https://spatialreference.org/ref/epsg/4326/", code: 4326}}}}',
            WGS84Point((1, 2)),
        ),
    ],
)
def test_a_logged_value(logged, value):
    read, is_whole = parameters_in(f"{{s: 1, v: {logged}, t: 'x'}}", "RETURN n.date > $v")
    assert (read, type(read["v"]), is_whole) == ({"s": 1, "v": value, "t": "x"}, type(value), True)


@pytest.mark.parametrize(
    "logged",
    [
        "'******'",
        "******",
        "'cut...",
        "'cut",
        "'cut...'",
        "[1, 2...",
        "12...",
        "'two\nlines'",
        "'name: 'a', city: 'b''",
        "'a', t: 'b'",
        "['a', b']",
        "[{date: , '2026-01-02', }]",
        "{date: 'yesterday'}",
        "{datetime: '2026-01-02T03:04+05:00[Europe/Oslo]'}",
        "vector([1, 2], 2, INTEGER8)",
        "9223372036854775808",
        "[" * 600 + "]" * 600,
    ],
    ids=lambda logged: logged[:30],
)
def test_a_value_that_may_be_misread_is_left_out(logged):
    read, is_whole = parameters_in(f"{{v: {logged}, t: 'x'}}", "RETURN n.p = $v")
    assert (read in ({}, {"t": "x"}), is_whole) == (True, False)


@pytest.mark.parametrize(
    ("use", "read"),
    [
        ("(n {born: $v}) RETURN n", {"v": Date(2026, 1, 2)}),
        ("(n) WHERE n.born.year = $v.year RETURN n", {"v": Date(2026, 1, 2)}),
        ("(n) WHERE n.day = $v.date RETURN n", {"v": {"date": "2026-01-02"}}),
        ("(n) WITH n, $v AS v WHERE n.day = v.date RETURN n", {}),
        ("(n) WHERE all(k IN keys($v) WHERE n[k] = $v[k]) RETURN n", {}),
    ],
)
def test_the_statement_tells_a_date_from_a_map(use, read):
    assert parameters_in("{v: {date: '2026-01-02'}}", f"MATCH {use}")[0] == read


@pytest.mark.parametrize(
    ("hidden", "text"),
    [
        ("(a {k: #})-[:A*#..#]->(b)<-[*#]-()-[*#..]-()", "(a {k: 1})-[:A*1..9]->(b)<-[*9]-()-[*1..]-()"),
        ("SHORTEST # (a)-->{#,#}(b)(()--()){, #}", "SHORTEST 1 (a)-->{1,9}(b)(()--()){, 9}"),
        ("a.x*#, #*a.x, #*#, a.x*#*a.y, [#*x]", "a.x*1, 1*a.x, 1*1, a.x*1*a.y, [1*x]"),
        ("x IN # OR x IN [#, #] OR x CONTAINS#AND y", "x IN [1] OR x IN [1, 1] OR x CONTAINS 1 AND y"),
        ("'#', `#` /* # */ // #", "'#', `#` /* # */ // #"),
    ],
)
def test_hidden_literals_get_stand_ins(hidden, text):
    assert filled(f"RETURN {hidden}".replace("#", "******")) == f"RETURN {text}".replace("#", "******")


@pytest.mark.parametrize("command", ["SHOW INDEXES YIELD * WHERE name = '-[*]-'", "SHOW USERS YIELD * // all"])
def test_a_commands_star_is_no_path(tmp_path, command):
    (tmp_path / "query.log").write_text(entry(command) + entry("MATCH (a)-[*]->(b) RETRUN b"))
    assert [row["served"] for row in advise(tmp_path)] == ["no", "no paths"]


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
    assert [(each.text, bool(each.doubt)) for each in found(name, source)] == [(f"MATCH {text}", "X" in text)]


@pytest.mark.parametrize(
    ("content", "cause"),
    [
        (b"PK\x03\x04\0", "zip archive"),
        (gzip.compress(entry(PAIR).encode())[:-9], "cut or corrupt"),
        (b"2026-01-02 03:04:05.678+0000 INFO  Started.\n", "no entry of a query"),
        (b'{"level": "INFO"}\n', 'JSON with a "query"'),
        (b"[]", 'JSON with a "query"'),
        (b'[{"query": "RET', "at line 1, it is not valid JSON"),
        (b"Dear all", "no query log or script"),
        (b"", "no query log or script"),
    ],
)
def test_a_file_that_cannot_be_read_is_named_with_the_cause(found, content, cause):
    with pytest.raises(ValueError, match=f"file: .*{cause}"):
        found("file", content)


def test_csv_with_no_header_is_refused(found):
    with pytest.raises(ValueError, match="Include CSV headers"):
        found("details.csv", f'INFO,"{PAIR}",2026-01-02T03:04:05Z,5\n')
