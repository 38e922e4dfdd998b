"""Neo4j, asked as a user would write the query, or in the form that it does best."""

import neo4j

from benchmarks.export import load
from benchmarks.graphs import RandomGraph
from benchmarks.paper.queries import Query
from rlc_graphdb.cli.stopwatch import Run, ServerLostError, Stopwatch
from rlc_graphdb.testing import LocalNeo4j


class Server:
    """Times include the driver and a round trip. A server that ignores a timeout is restarted."""

    def __init__(self, server: LocalNeo4j, driver: neo4j.Driver, graph: RandomGraph) -> None:
        self._server = server
        self._driver = driver
        self._stopwatch = Stopwatch("neo4j")
        load(driver, graph)
        with driver.session(notifications_min_severity="OFF") as session:
            # A new database numbers its nodes in the order of their creation. If not, the answers will differ.
            session.run("MATCH (n:Node) SET n.id = id(n)").consume()
            session.run("CREATE CONSTRAINT FOR (n:Node) REQUIRE n.id IS UNIQUE").consume()

    def as_written(self, query: Query, limit: float) -> Run:
        return self._time("", query, limit)

    def best_form(self, query: Query, limit: float) -> Run:
        return self._time("SHORTEST 1 ", query, limit)

    def close(self) -> None:
        self._stopwatch.close()

    def _time(self, selector: str, query: Query, limit: float) -> Run:
        # Cypher follows trails. They agree with walks here, since no label occurs twice in a constraint.
        repeats = [f"((){''.join(f'-[:`{label}`]->()' for label in kernel)})+" for kernel in query.constraint]
        text = (
            "MATCH (s:Node {id: $source}), (t:Node {id: $target}) "
            f"RETURN EXISTS {{ MATCH {selector}(s){'()'.join(repeats)}(t) }}"
        )
        try:
            return self._stopwatch.time(self._driver, text, {"source": query.source, "target": query.target}, limit)
        except ServerLostError:
            print("Neo4j ignored a timeout, and is restarted cold", flush=True)
            self._server.restart()
            return Run(limit, cut_off=True)
