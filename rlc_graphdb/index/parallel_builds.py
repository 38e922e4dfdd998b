"""Builds the labels of several expressions at once, on threads or on any executor."""

from __future__ import annotations

import os
import threading
from collections import deque
from collections.abc import Callable, Iterator, Sequence
from concurrent.futures import Executor, Future, ThreadPoolExecutor, wait
from contextlib import ExitStack, contextmanager
from functools import partial
from typing import Any

from rlc_graphdb.index.construction import Progress
from rlc_graphdb.index.counted import reachability_of
from rlc_graphdb.index.graph import Graph
from rlc_native.expression import PathExpression
from rlc_native.layout import IndexArrays, size_in_bytes

# Each thread holds the scratch memory of one build.
_MOST_THREADS = 8
# Finished labels wait their turn outside the memory budget, so few jobs are under way when there is one.
_JOBS_UNDER_BUDGET = 2
# On Windows, Ctrl-C does not end a wait.
_WAIT_SECONDS = 0.2

_Job = Future[IndexArrays | None]


class _Stopped(Exception):
    """Nobody waits for this build any more."""


def build_each(
    graph: Graph,
    expressions: Sequence[PathExpression],
    deliver: Callable[[PathExpression, IndexArrays | None], None],
    executor: Executor | None,
    memory_budget: int | None,
) -> None:
    """Deliver each expression's arrays in order, on this thread; None for those that the budget has no room for."""
    waiting = deque(expressions)
    jobs: deque[tuple[PathExpression, _Job]] = deque()
    with _workers(graph, executor) as submit:
        try:
            while waiting or jobs:
                while waiting and (memory_budget is None or len(jobs) < _JOBS_UNDER_BUDGET):
                    expression = waiting.popleft()
                    jobs.append((expression, submit(expression, memory_budget)))
                expression, job = jobs[0]
                while not job.done():
                    wait([job], _WAIT_SECONDS)
                arrays = jobs.popleft()[1].result()
                if arrays is not None and memory_budget is not None:
                    if (size := size_in_bytes(arrays)) <= memory_budget:
                        memory_budget -= size
                    else:
                        arrays = None
                deliver(expression, arrays)
        finally:
            for _, job in jobs:
                job.cancel()


@contextmanager
def _workers(graph: Graph, executor: Any) -> Iterator[Callable[[PathExpression, int | None], _Job]]:
    stopped = threading.Event()

    def check(_done: int, _total: int) -> None:
        if stopped.is_set():
            raise _Stopped

    with ExitStack() as stack:
        if executor is None:
            threads = min(_MOST_THREADS, os.cpu_count() or 1)
            executor = stack.enter_context(ThreadPoolExecutor(threads, "rlc-labels"))
        stack.callback(stopped.set)
        progress = check if isinstance(executor, ThreadPoolExecutor) else None
        shipped: Any = graph
        # Dask's executor has no public way to its client.
        client = getattr(executor, "_client", executor)
        if hasattr(client, "scatter"):
            [shipped] = client.scatter([graph], broadcast=True, hash=False)
            stack.callback(shipped.release)
            if executor is client:
                executor = client.get_executor(pure=False)
        yield lambda expression, budget: executor.submit(partial(_build, expression, budget, progress), shipped)


def _build(
    expression: PathExpression, memory_budget: int | None, progress: Progress | None, graph: Graph
) -> IndexArrays | None:
    reachability = reachability_of(graph, expression)
    reachability.prepare(progress=progress, memory_budget=memory_budget)
    return reachability.arrays
