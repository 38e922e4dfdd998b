"""Builds the labels of several expressions at once, on threads or on any executor."""

from __future__ import annotations

import os
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from functools import partial
from itertools import islice
from typing import Any, TypeAlias, TypeVar

from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.reachability import reachability_of
from rlc_native.budget import Budget, current
from rlc_native.expression import PathExpression
from rlc_native.layout import IndexArrays, size_in_bytes

# Each thread holds the scratch memory of one build.
_MOST_THREADS = 8
# Finished labels wait their turn outside the memory budget, so few jobs are under way when there is one.
_JOBS_UNDER_BUDGET = 2
# The budget does not end a wait, and on Windows neither does Ctrl-C.
_WAIT_SECONDS = 0.02

_S = TypeVar("_S")
_T = TypeVar("_T")
_Task: TypeAlias = Callable[[_S], _T]
"""It gets what all tasks share."""


def build_each(
    graph: Graph,
    expressions: Sequence[PathExpression],
    deliver: Callable[[PathExpression, IndexArrays | None], None],
    executor: Executor | None,
    memory_budget: int | None,
) -> None:
    """Deliver each expression's arrays in order, on this thread; None for those that the budget has no room for."""
    # A task is made when its turn comes, with the budget that is left by then.
    tasks = (partial(_build, expression, memory_budget) for expression in expressions)
    with in_order(graph, tasks, executor, is_frugal=memory_budget is not None) as results:
        for expression, arrays in zip(expressions, results, strict=True):
            if arrays is not None and memory_budget is not None:
                if (size := size_in_bytes(arrays)) <= memory_budget:
                    memory_budget -= size
                else:
                    arrays = None
            deliver(expression, arrays)


@contextmanager
def in_order(
    shared: _S, tasks: Iterator[_Task[_S, _T]], executor: Executor | None, is_frugal: bool
) -> Iterator[Iterator[_T]]:
    """Give the tasks' results in order. If `is_frugal`, few run at once. Those not yet done end with the block."""
    jobs: deque[Future[_T]] = deque()

    def results() -> Iterator[_T]:
        while True:
            jobs.extend(map(submit, islice(tasks, _JOBS_UNDER_BUDGET - len(jobs) if is_frugal else None)))
            if not jobs:
                return
            while not jobs[0].done():
                wait([jobs[0]], _WAIT_SECONDS)
                current().check()
            yield jobs.popleft().result()

    with _workers(shared, executor) as submit:
        try:
            yield results()
        finally:
            for job in jobs:
                job.cancel()


@contextmanager
def _workers(shared: Any, executor: Any) -> Iterator[Callable[[_Task[Any, Any]], Future[Any]]]:
    with ExitStack() as stack:
        if executor is None:
            threads = min(_MOST_THREADS, os.cpu_count() or 1)
            executor = stack.enter_context(ThreadPoolExecutor(threads, "rlc-labels"))
        if isinstance(executor, ThreadPoolExecutor):
            budget = Budget()
            stack.callback(budget.cancel)
            yield lambda task: executor.submit(budget.run, task, shared)
            return
        # Dask's executor has no public way to its client.
        client = getattr(executor, "_client", executor)
        if hasattr(client, "scatter"):
            [shared] = client.scatter([shared], broadcast=True, hash=False)
            stack.callback(shared.release)
            if executor is client:
                executor = client.get_executor(pure=False)
        yield lambda task: executor.submit(task, shared)


def _build(expression: PathExpression, memory_budget: int | None, graph: Graph) -> IndexArrays | None:
    reachability = reachability_of(graph, expression)
    reachability.prepare(memory_budget=memory_budget)
    return reachability.arrays
