"""Ladybug and pyoxigraph, each in a child process that is ended when a query outlasts its limit."""

import multiprocessing
from collections.abc import Callable
from multiprocessing.connection import Connection
from time import perf_counter
from typing import TypeAlias

from benchmarks.graphs import RandomGraph
from benchmarks.paper.queries import Constraint, Kernel, Query
from rlc_graphdb.cli.stopwatch import Run

Ask: TypeAlias = Callable[[Query], bool]
Loader: TypeAlias = Callable[[RandomGraph, list[Constraint]], Ask]

LOAD_SECONDS = 600
# Ladybug needs a bound. If a shortest walk is longer, the comparison of answers fails.
LADYBUG_DEPTH = 250


def load_pyoxigraph(graph: RandomGraph, _: list[Constraint]) -> Ask:
    import pyoxigraph

    store = pyoxigraph.Store()
    edges = zip(graph.sources.tolist(), graph.types.tolist(), graph.targets.tolist(), strict=True)
    store.load("".join(f"<v:{s}> <l:{label}> <v:{t}> .\n" for s, label, t in edges), pyoxigraph.RdfFormat.N_TRIPLES)

    def ask(query: Query) -> bool:
        path = "/".join(f"({'/'.join(f'<l:{label}>' for label in kernel)})+" for kernel in query.constraint)
        return bool(store.query(f"ASK {{ <v:{query.source}> {path} <v:{query.target}> }}"))

    return ask


def load_ladybug(graph: RandomGraph, constraints: list[Constraint]) -> Ask:
    """Its Cypher repeats only single edges, so each longer kernel is first joined into a table, free of charge."""
    import ladybug
    import pyarrow

    connection = ladybug.Connection(ladybug.Database(":memory:", max_num_threads=1))
    connection.execute(f"CALL var_length_extend_max_depth={LADYBUG_DEPTH}")
    connection.execute("CREATE NODE TABLE V(id INT64 PRIMARY KEY)")
    connection.execute(f"COPY V FROM (UNWIND range(0, {graph.vertex_count - 1}) AS id RETURN id)")

    def table(kernel: Kernel) -> str:
        return "L" + "_".join(map(str, kernel))

    for label in range(len(graph.type_names)):
        chosen = graph.types == label
        edges = pyarrow.table({"source": graph.sources[chosen], "target": graph.targets[chosen]})
        connection.execute(f"CREATE REL TABLE {table((label,))}(FROM V TO V)")
        connection.execute(f"COPY {table((label,))} FROM $edges", {"edges": edges})
    for kernel in {kernel for constraint in constraints for kernel in constraint if len(kernel) > 1}:
        steps = "(:V)".join(f"-[:{table((label,))}]->" for label in kernel)
        connection.execute(f"CREATE REL TABLE {table(kernel)}(FROM V TO V)")
        connection.execute(f"COPY {table(kernel)} FROM (MATCH (s:V){steps}(t:V) RETURN DISTINCT s.id, t.id)")

    def ask(query: Query) -> bool:
        source, target = f"(s:V {{id: {query.source}}})", f"(t:V {{id: {query.target}}})"
        names = [table(kernel) for kernel in query.constraint]
        repeats = [f"-[:{name}* SHORTEST 1..{LADYBUG_DEPTH}]->" for name in names]
        if len(names) == 1:
            patterns = [f"{source}{repeats[0]}{target}"]
        else:
            # SHORTEST finds no way back to its start, so the steps on either side of the middle are plain ones.
            first, second = (f"-[:{name}]->" for name in names)
            patterns = [
                f"{source}{start}{first}(:V){second}{end}{target}"
                for start in (f"{repeats[0]}(:V)", "")
                for end in (f"(:V){repeats[1]}", "")
            ]
        return any(connection.execute(f"MATCH {pattern} RETURN 1 LIMIT 1").has_next() for pattern in patterns)

    return ask


class Embedded:
    """Times queries inside the child, so the pipe costs the engine nothing."""

    def __init__(self, loader: Loader, graph: RandomGraph, constraints: list[Constraint]) -> None:
        self._arguments = loader, graph, constraints
        self._child: multiprocessing.process.BaseProcess | None = None

    def time(self, query: Query, limit: float) -> Run:
        if self._child is None:
            self._start()
        self._pipe.send(query)
        if self._pipe.poll(limit):
            return self._pipe.recv()
        self.close()
        return Run(limit, cut_off=True)

    def close(self) -> None:
        if self._child is not None:
            self._child.kill()
            self._child.join()
            self._pipe.close()
            self._child = None

    def _start(self) -> None:
        context = multiprocessing.get_context("spawn")
        self._pipe, theirs = context.Pipe()
        self._child = context.Process(target=_serve, args=(theirs, *self._arguments), daemon=True)
        self._child.start()
        theirs.close()
        if not self._pipe.poll(LOAD_SECONDS):
            raise SystemExit(f"{self._arguments[0].__name__} took over {LOAD_SECONDS} s")
        self._pipe.recv()


def _serve(pipe: Connection, loader: Loader, graph: RandomGraph, constraints: list[Constraint]) -> None:
    ask = loader(graph, constraints)
    pipe.send("loaded")
    while True:
        query = pipe.recv()
        started = perf_counter()
        answer = ask(query)
        pipe.send(Run(perf_counter() - started, answer))
