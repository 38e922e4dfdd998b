"""The rewriter gives what the golden files hold. `tests/routes/test_cases.py` runs the same cases on Neo4j."""

import re
import textwrap
from pathlib import Path

import pytest

from rlc_rewriter.planner import plan_statement
from rlc_rewriter.rules import RULES
from tests.golden.rendering import FILES, cases_in, choice_for, renewed

DOCS = Path(__file__).parents[2] / "docs"

each_file = pytest.mark.parametrize("file", FILES, ids=lambda file: file.stem)


@each_file
def test_the_file_is_current(file):
    assert file.read_text() == renewed(file), "if the change is meant, run `make golden`"


@each_file
def test_each_case_fires_the_rule_of_its_file(file):
    cases = [case for case in cases_in(file) if case.route != "database"]
    fired = {case.name: [each.rule for each in choice_for(case, plan_statement(case.text))] for case in cases}
    assert {name: rules for name, rules in fired.items() if file.stem not in rules} == {}


def test_each_rule_has_a_file():
    assert {file.stem for file in FILES} == {"database", *(rule.__name__ for _, rule in RULES)}


def test_the_architecture_shows_a_golden_case():
    statement, *made = re.findall(r"(?s)```cypher\n(.*?)\n```", (DOCS / "architecture.md").read_text())
    probe, rewritten = (textwrap.indent(each, "//>   ") for each in made)
    shown = f"{statement};\n//> rule: answer_pair\n//> probe:\n{probe}\n//> rewritten:\n{rewritten}\n"
    assert any(shown in file.read_text() for file in FILES)


def test_the_manuals_examples_are_golden_cases():
    rows = re.findall(r"(?m)^\| `(\w+)` \| .+ \| `(MATCH .+)` \|$", (DOCS / "routes.md").read_text())
    examples = {(route, text.replace("\\|", "|")) for route, text in rows}
    assert len(examples) > 15
    assert examples - {(case.route, case.text) for file in FILES for case in cases_in(file)} == set()
