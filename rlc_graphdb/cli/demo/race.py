"""Runs each question in each form, interleaved, within a fixed time."""

import random
import time
from collections import defaultdict
from collections.abc import Callable
from dataclasses import dataclass, field
from enum import Enum
from math import inf
from statistics import median

import neo4j

from rlc_graphdb.cli.demo.questions import Case, Question
from rlc_graphdb.cli.stopwatch import Run, ServerLostError, Stopwatch

LIMIT_SECONDS = 1.0
_WARM_LIMIT_SECONDS = 0.4
_FIRST_LIMIT_SECONDS = 20.0
# The JVM compiles what it has run some thousands of times, which takes longer on a busy machine.
_LEAST_WARM_RUNS = 6000
_WINDOW_SECONDS = 0.7
# A form that gets this much faster from one window to the next is still being compiled.
_STILL_FASTER = 0.9


class Form(Enum):
    WRITTEN = "Neo4j, as written"
    BEST = "Neo4j, best form"
    OURS = "rlc, as written"


@dataclass
class Entry:
    """One case of a question in one form, and its timed runs."""

    question: Question
    case: Case
    form: Form
    runs: list[Run] = field(default_factory=list)

    @property
    def text(self) -> str:
        return (self.form is Form.BEST and self.question.best) or self.question.written


class Race:
    """`restart` is called for a server that is lost. No statement is sent once `seconds` have passed."""

    def __init__(
        self,
        questions: list[Question],
        plain: neo4j.Driver,
        ours: neo4j.Driver,
        restart: Callable[[], None],
        seconds: float,
    ) -> None:
        self.entries = [
            Entry(question, case, form)
            for question in questions
            for case in question.cases
            for form in Form
            if question.best or form is not Form.BEST
        ]
        self._drivers = {Form.WRITTEN: plain, Form.BEST: plain, Form.OURS: ours}
        self._restart = restart
        self._deadline = time.monotonic() + seconds
        self._stopwatch = Stopwatch("neo4j")
        self._chance = random.Random(0)
        self._runaways: set[tuple[str, Form]] = set()
        self._is_cold = True
        self._warm_runs = 0
        self.unsteady: list[Question] = []
        """Those whose times were still falling, or the server young, when the warm-up ran out."""

    def build_index(self) -> None:
        """Send our first statement, which waits for the export and the index."""
        self._time(next(entry for entry in self.entries if entry.form is Form.OURS), _FIRST_LIMIT_SECONDS)

    def use(self, ours: neo4j.Driver) -> None:
        self._drivers[Form.OURS] = ours

    def run(self, question: Question, warm_seconds: float, measure_seconds: float) -> None:
        """Time rounds of the question's entries, each round in a new order. One that is cut off is not run again."""
        entries = [entry for entry in self.entries if entry.question is question]
        self._is_cold = True
        until = None
        while entries and (until is None or time.monotonic() < until):
            self._chance.shuffle(entries)
            for entry in entries:
                while self._is_cold:
                    self._warm(entries, warm_seconds)
                if run := self._time(entry, LIMIT_SECONDS):
                    entry.runs.append(run)
            entries = [entry for entry in entries if entry.runs and not entry.runs[-1].cut_off]
            # The first round holds the cut-off runs, so it is not counted against the time.
            until = min(until or time.monotonic() + measure_seconds, self._deadline)

    def is_runaway(self, entry: Entry) -> bool:
        """Whether this text, in this form, cost the server a restart. It is then never sent again."""
        return (entry.text, entry.form) in self._runaways

    def close(self) -> None:
        self._stopwatch.close()

    def _warm(self, entries: list[Entry], seconds: float) -> None:
        """Have every text planned, then run all forms alike until their times are steady, for at most `seconds`."""
        self._is_cold = False
        for entry in {entry.form: entry for entry in entries}.values():
            self._time(entry, _FIRST_LIMIT_SECONDS, prefix="EXPLAIN ")
            if entry.form is Form.OURS:
                # Only a real call has our own statements planned.
                self._time(entry, _FIRST_LIMIT_SECONDS)
        until = min(time.monotonic() + seconds, self._deadline)
        question, is_steady, before = entries[0].question, False, dict[Form, float]()
        while entries and not is_steady and time.monotonic() < until:
            times, end = defaultdict[Form, list[float]](list), time.monotonic() + _WINDOW_SECONDS
            while entries and time.monotonic() < end:
                # What is cut off would take the time that the rest needs, and it warms itself as it runs.
                runs = [(entry, self._time(entry, _WARM_LIMIT_SECONDS)) for entry in entries]
                ended = [(entry, run) for entry, run in runs if run and not run.cut_off]
                entries, self._warm_runs = [entry for entry, _ in ended], self._warm_runs + len(ended)
                for entry, run in ended:
                    times[entry.form].append(run.seconds)
            now = {form: median(each) for form, each in times.items()}
            is_falling = any(now[form] < _STILL_FASTER * before.get(form, inf) for form in now)
            is_steady, before = not is_falling and self._warm_runs >= _LEAST_WARM_RUNS, now
        if entries and not is_steady:
            self.unsteady.append(question)

    def _time(self, entry: Entry, limit: float, prefix: str = "") -> Run | None:
        if self.is_runaway(entry) or time.monotonic() > self._deadline:
            return None
        try:
            return self._stopwatch.time(self._drivers[entry.form], prefix + entry.text, entry.case.parameters, limit)
        except ServerLostError:
            self._runaways.add((entry.text, entry.form))
            if time.monotonic() < self._deadline:
                self._restart()
                self._is_cold, self._warm_runs = True, 0
            return None
