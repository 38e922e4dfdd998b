"""The rounds of a check, against simulated databases that are written to between any two runs."""

from collections import Counter
from random import Random

import pytest
from neo4j import Record

from rlc_graphdb.engine.confirmation import Overtaken, Skipped, results_differ
from rlc_graphdb.server.rows import digests_of
from rlc_rewriter.analysis.determinism import Determined


class Simulated:
    """Each side is a function from the number of commits so far to its rows. A commit follows each run."""

    def __init__(self, ours, theirs, step=1, determined=Determined.ROWS_WITH_BAGS):
        self._ours, self._theirs, self._step, self._determined = ours, theirs, step, determined
        self.commits = self.runs = 0

    def ours(self):
        return self._run(self._ours)

    def theirs(self):
        return self._run(self._theirs)

    def last_commit(self):
        yield from ()
        return str(self.commits)

    def _run(self, side):
        yield from ()
        rows, self.commits, self.runs = side(self.commits), self.commits + self._step, self.runs + 1
        if rows is None:
            raise Overtaken
        return digests_of((Record({"value": value}) for value in rows), self._determined)


def outcome(sides, seed=0):
    steps = results_differ(sides, Random(seed))
    try:
        while True:
            next(steps)
    except StopIteration as stop:
        return "different" if stop.value else "same"
    except Skipped:
        return "skipped"


RIGHT = {
    "a toggled answer": lambda commits: [commits % 2 == 0],
    "a toggled row": lambda commits: ["a", "b"][: 1 + commits % 2],
    "a cycle of three": lambda commits: [commits % 3],
    "a growing count": lambda commits: [commits],
    "growing rows": lambda commits: range(commits),
    "a sliding list": lambda commits: [list(range(commits, commits + 5))],
    "many toggled rows": lambda commits: [key for key in range(200) if Random(key + 1000 * commits).random() < 0.5],
}


@pytest.mark.parametrize("name", RIGHT)
def test_no_writer_raises_an_alarm(name):
    seeds = range(5 if "many" in name else 150)
    assert {outcome(Simulated(RIGHT[name], RIGHT[name]), seed) for seed in seeds} == {"same"}


def test_runs_that_are_overtaken_leave_no_evidence():
    """The relationship is nearly always there. Where we see it, it has been replaced before our statement reads it."""
    outcomes = Counter()
    for seed in range(150):
        chance = Random(-seed - 1)
        sides = Simulated(lambda _, c=chance: None if c.random() < 0.8 else [], lambda _: ["path"])
        outcomes[outcome(sides, seed)] += 1
    assert outcomes == {"skipped": 150}


@pytest.mark.parametrize(
    ("ours", "theirs"),
    [
        (lambda _: [False], lambda _: [True]),
        (lambda commits: range(1, commits + 2), lambda commits: range(commits + 2)),
        (lambda commits: ["extra", commits % 2], lambda commits: [commits % 2]),
        (lambda commits: [2 * commits + 100], lambda commits: [commits + 50]),
        (lambda commits: [[f"n{commits}", "a"]], lambda commits: [[f"n{commits}", "b"]]),
        (lambda commits: [f"n{commits}"] * 2, lambda commits: [f"n{commits}"]),
    ],
    ids=["constant", "a missing row", "an extra row", "a growing count", "an item of a list", "the number of rows"],
)
def test_a_difference_that_lasts_is_confirmed(ours, theirs):
    assert {outcome(Simulated(ours, theirs), seed) for seed in range(5)} == {"different"}


def test_floats_that_change_places_are_a_lasting_difference():
    sides = Simulated(lambda _: [1.0, 3.0], lambda _: [2.0, 2.0], determined=Determined.CLOSE_ROWS)
    assert outcome(sides) == "different"


@pytest.mark.parametrize(("ours", "expected"), [([1], ("same", 2)), ([2], ("different", 4))])
def test_a_quiet_database_needs_few_runs(ours, expected):
    sides = Simulated(lambda _: ours, lambda _: [1], step=0)
    assert (outcome(sides), sides.runs) == expected
