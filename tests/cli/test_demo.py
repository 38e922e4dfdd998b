import io
import re
import threading
from contextlib import closing

import pytest
from rich.console import Console

from rlc_graphdb import Settings
from rlc_graphdb.cli import stopwatch
from rlc_graphdb.cli.demo import race as race_module
from rlc_graphdb.cli.demo import steps
from rlc_graphdb.cli.demo.payments import payments
from rlc_graphdb.cli.demo.questions import Case, Question, choose_questions
from rlc_graphdb.cli.demo.race import Race
from rlc_graphdb.cli.demo.report import print_report
from rlc_graphdb.cli.demo.values import load_value_questions
from rlc_graphdb.edgefiles import Edges, load_edges

GRAPHS = {
    "one edge": [("a", "R", "b")],
    "one loop": [("a", "R", "a")],
    "types that never meet": [("a", "R", "b"), ("c", "S", "d")],
    "odd types": [("a", "x`...", "b"), ("b", "[/0]", "c"), ("c", "x`...", "d"), ("d", "[/0]", "a")],
    "payments": list(payments(12, 14)),
}


@pytest.mark.parametrize("name", GRAPHS)
def test_neo4j_gives_the_expected_answers_on_any_graph(plain, name):
    edges = Edges.of(GRAPHS[name])
    load_edges(plain, edges)
    questions = choose_questions(edges)
    answers = {case.answer for question in questions for case in question.cases if "t" in case.parameters}
    assert answers == ({True} if name == "one loop" else {True, False})
    for question in questions:
        for case in question.cases:
            for text in (question.written, question.best):
                assert plain.execute_query(text, case.parameters).records[0][0] == case.answer


def test_slices_answer_the_questions_about_values(plain, open_wrapper):
    questions, ours = load_value_questions(plain), open_wrapper(Settings(use_index="always"))
    with closing(stopwatch.Stopwatch("neo4j")) as watch:
        for question in questions:
            (case,) = question.cases
            run = watch.time(ours, question.written, case.parameters, 30)
            assert (run.answer, run.served_by) == (case.answer, "slice"), question.title
            assert case.answer > 10, question.title


def test_the_table_shows_a_wrong_answer_and_a_statement_that_hangs(plain, monkeypatch):
    real_time = stopwatch.Stopwatch.time
    restarts = []

    def time(self, driver, text, parameters, limit):
        if text == "RETURN 'hang'":
            raise stopwatch.ServerLostError
        return real_time(self, driver, text, parameters, limit)

    monkeypatch.setattr(stopwatch.Stopwatch, "time", time)
    monkeypatch.setattr(race_module, "LIMIT_SECONDS", 30)
    questions = [
        Question("wrong", "RETURN 1", "RETURN 2", [Case({}, 1)]),
        Question("stuck", "RETURN 3", "RETURN 'hang'", [Case({}, 3)]),
        Question("single", "RETURN 4", None, [Case({}, 4)]),
    ]
    with closing(Race(questions, plain, plain, lambda: restarts.append(1), 120)) as race:
        for question in questions:
            race.run(question, 0.1, 0.1)
    print_report(Console(file=(page := io.StringIO()), width=200), questions, race)
    assert re.search(r"wrong .* DIFFER", page.getvalue())
    assert re.search(r"stuck .* ms +hung .* ms +agree", page.getvalue())
    assert re.search(r"single .* ms +- .* ms +agree", page.getvalue())
    assert len(restarts) == 1
    assert "Q1 wrong ~" in page.getvalue()


def test_the_stopwatch_gives_up_on_a_statement_that_outlasts_its_limit(plain, monkeypatch):
    monkeypatch.setattr(stopwatch, "_GRACE_SECONDS", 0)
    released = threading.Event()
    with closing(stopwatch.Stopwatch(None)) as watch:
        with pytest.raises(stopwatch.ServerLostError):
            watch.time(plain, "MATCH (n) RETURN n", {}, 0.2, read=lambda _: released.wait(60))
        released.set()
        monkeypatch.undo()
        assert watch.time(plain, "RETURN 7", {}, 30).answer == 7


@pytest.mark.server
def test_the_demo_ends_with_its_table(tmp_path, monkeypatch, capsys):
    for duration in ("_FIRST_WARM_SECONDS", "_WARM_SECONDS", "_MEASURE_SECONDS"):
        monkeypatch.setattr(steps, duration, 0)
    # Dense enough that Neo4j alone does not finish the count, or no slice would be read.
    (tmp_path / "edges.csv").write_text("\n".join(map(",".join, [("source", "type", "target"), *payments(12, 60)])))
    steps.run_demo(tmp_path / "edges.csv", "5.26")
    page = capsys.readouterr().out
    assert re.search(r"Yes .* mirror +agree", page)
    assert re.search(r"No .* mirror +agree", page)
    assert re.search(r"The same, under.* slice +agree", page)
    assert "DIFFER" not in page
    assert page.endswith(" advise FOLDER_OR_QUERY_LOG\n")
