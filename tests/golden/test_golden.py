"""The rewriter gives what the golden files hold. `tests/routes/test_cases.py` runs the same cases on Neo4j."""

import re
import textwrap
from pathlib import Path

import pytest

from rlc_rewriter.passes import PASSES
from rlc_rewriter.planner import history_of
from tests.golden.rendering import FILES, cases_in, renewed

DOCS = Path(__file__).parents[2] / "docs"
NAMES = {each.__name__ for each in PASSES}


@pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)
def test_the_file_is_current(file):
    assert file.read_text() == renewed(file), "if the change is meant, run `make golden`"


@pytest.mark.parametrize("name", sorted(NAMES))
def test_each_pass_has_a_file_whose_cases_it_changes(name):
    cases = cases_in(Path(__file__).with_name(f"{name}.cypher"))
    assert cases
    assert [case.name for case in cases if name not in dict(history_of(case.text))] == []


def test_every_other_file_is_named_after_an_executor_or_a_route():
    assert {file.stem for file in FILES} - NAMES == {"reach", "fold", "enumerate", "prune", "reword", "database"}


def test_the_architecture_shows_a_golden_case_after_each_pass():
    page = (DOCS / "architecture.md").read_text()
    statement, *made = re.findall(r"(?s)```cypher\n(.*?)\n```", page)
    probe, rewritten = (textwrap.indent(each, "//>   ") for each in made)
    shown = (
        re.escape(f"{statement};\n") + r"(//>.*\n)+" + re.escape(f"//> probe:\n{probe}\n//> rewritten:\n{rewritten}\n")
    )
    assert any(re.search(shown, file.read_text()) for file in FILES)
    trees = [(name, tree.splitlines()) for name, tree in re.findall(r"(?s)```text\n# (\w+)\n(.*?)\n```", page)]
    assert trees == history_of(statement)


def test_the_manuals_examples_are_golden_cases():
    rows = re.findall(r"(?m)^\| `(\w+)` \| .+ \| `(MATCH .+)` \|$", (DOCS / "routes.md").read_text())
    examples = {(route, text.replace("\\|", "|")) for route, text in rows}
    assert len(examples) > 15
    assert examples - {(case.route, case.text) for file in FILES for case in cases_in(file)} == set()
