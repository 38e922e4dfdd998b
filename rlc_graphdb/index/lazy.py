"""Builds an expression's labels once its searches have cost as much as the build is expected to."""

from __future__ import annotations

import logging
import threading
from collections.abc import Callable
from contextlib import suppress
from time import perf_counter
from typing import TypeVar

import numpy as np
from numpy.typing import NDArray

from rlc_graphdb.index.integers import Integers
from rlc_graphdb.index.landmarks import Landmarks
from rlc_graphdb.index.reachability import Reachability
from rlc_native.budget import Budget, OutOfMemory, OverBudget, current

# The expected time of a build: a fixed part, and one for each vertex and edge of the graph.
BUILD_SECONDS = 1e-3
BUILD_SECONDS_PER_ELEMENT = 1e-7
_FIRST_SAMPLE = 16

_T = TypeVar("_T")
_log = logging.getLogger(__name__)


class LazyIndex:
    """Answers for one expression. `builder` is held during a background build, so one runs at a time.

    `on_grown` is called when it has come to take more memory: after its first search, and after a build.
    """

    def __init__(
        self,
        reachability: Reachability,
        builder: threading.Semaphore,
        memory_budget: int | None = None,
        on_grown: Callable[[LazyIndex], object] | None = None,
    ) -> None:
        self.reachability = reachability
        self._builder, self._memory_budget, self._on_grown = builder, memory_budget, on_grown
        graph = reachability.graph
        self._cost = BUILD_SECONDS + BUILD_SECONDS_PER_ELEMENT * (graph.vertex_count + graph.edge_count)
        self.landmarks = Landmarks(reachability, self._cost)
        # Threads may lose one another's additions, which only delays the build.
        self._spent = 0.0
        self._tried = reachability.prepared

    def build_nothing(self) -> None:
        """Leave the expression to search, however much it is asked."""
        self._tried = True

    def reaches(self, source: int, target: int) -> bool:
        return self._charged(self.reachability.reaches, source, target)

    def targets(self, source: int) -> NDArray[np.int64]:
        return self._charged(self.reachability.targets, source)

    def sources(self, target: int) -> NDArray[np.int64]:
        return self._charged(self.reachability.sources, target)

    def count_targets(self, source: int) -> int:
        return self._charged(self.reachability.count_targets, source)

    def _charged(self, question: Callable[..., _T], *vertices: int) -> _T:
        """Never waits for labels."""
        started = perf_counter()
        answer = question(*vertices)
        self._note_time(perf_counter() - started)
        if self._spent >= self._cost and not self._tried and self._builder.acquire(blocking=False):
            self._tried = True
            try:
                threading.Thread(target=self._build_in_background, name="rlc-labels", daemon=True).start()
            except RuntimeError:
                self._builder.release()
                _log.warning("No thread could be started to build labels, so search goes on answering")
        return answer

    def reaches_many(self, sources: Integers, targets: Integers) -> NDArray[np.bool_]:
        """Search for growing samples of the pairs, and build first if at their pace the rest would pay for it."""
        if self.reachability.prepared:
            return self.reachability.reaches_many(sources, targets)
        answers = np.empty(len(sources), np.bool_)
        done, may_build = 0, True
        while done < len(answers):
            end = len(answers) if self.reachability.prepared else min(len(answers), _FIRST_SAMPLE + 4 * done)
            started = perf_counter()
            answers[done:end] = self.reachability.reaches_many(sources[done:end], targets[done:end])
            seconds = perf_counter() - started
            self._note_time(seconds)
            remaining = seconds / (end - done) * (len(answers) - end)
            if self._spent + remaining >= self._cost and may_build and not self._tried:
                may_build = False
                # Search needs less memory, and a later call may have more.
                with suppress(OutOfMemory):
                    self.build()
            done = end
        return answers

    def _note_time(self, seconds: float) -> None:
        is_first, self._spent = not self._spent, self._spent + seconds
        if is_first and self._on_grown and not self.reachability.prepared:
            self._on_grown(self)

    def _build_in_background(self) -> None:
        try:
            self.build()
        finally:
            self._builder.release()

    def build(self) -> None:
        """Build under the current budget. If that ends first, nothing is kept, and a later call may build again."""
        self._tried, budget = True, current()
        try:
            self._prepare(budget)
        except OverBudget:
            self._tried = False
            raise
        except (MemoryError, OverflowError, ValueError) as error:
            _log.warning("Labels could not be built, so search goes on answering: %r", error)

    def _prepare(self, budget: Budget) -> None:
        held = budget.held
        # `run` turns an array that numpy was refused into the reason for it.
        budget.run(lambda: self.reachability.prepare(memory_budget=self._memory_budget))
        if self._memory_budget is not None:
            # The labels outlive the statement, and their cache counts them from now on.
            budget.refund(budget.held - held)
        if self._on_grown:
            self._on_grown(self)
