"""However a question is spelled, the same is pushed into its scan."""

import random

import pytest

from rlc_rewriter.logical.printing import described
from rlc_rewriter.planner import plan_statement
from tests.differential.questions import random_question
from tests.differential.spellings import RESPELLINGS, spelled

QUESTIONS = 60


def scans_of(statement):
    return [described(site.tree.scan) for site in plan_statement(statement.text).sites]


def lost_spellings(respellings, questions):
    """Yield the plainest spelling, another one, and what was pushed into the scan of each, where that differs."""
    for seed in range(questions):
        chance = random.Random(f"{seed} {respellings}")
        question = random_question(chance, writes=0.15)
        plainest, other = spelled(question, chance), spelled(question, chance, respellings)
        expected, found = scans_of(plainest), scans_of(other)
        if found != expected:
            yield plainest.text, other.text, expected, found


@pytest.mark.parametrize(
    "respellings", [*((each,) for each in RESPELLINGS), RESPELLINGS], ids=[*RESPELLINGS, "all at once"]
)
def test_a_respelling_has_the_scan_of_the_plainest(respellings):
    lost = ["{}\n{}\n  expected: {}\n  got: {}".format(*each) for each in lost_spellings(respellings, QUESTIONS)]
    assert not lost, "\n\n".join(lost)


def test_the_questions_have_many_different_scans():
    chances = [random.Random(seed) for seed in range(QUESTIONS)]
    scans = [scans_of(spelled(random_question(chance), chance)) for chance in chances]
    assert sum(map(bool, scans)) > 0.9 * QUESTIONS
    assert len(set(map(repr, scans))) > QUESTIONS / 2
