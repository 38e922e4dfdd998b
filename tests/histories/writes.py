"""Outside writes, aimed at the keys that a statement has just asked for.

Relationships stay within their island, and an island has room for few, so that Neo4j can always list every path.
"""

import threading
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager

from tests import multigraph
from tests.differential.graphs import random_graph

MARK = "CREATE (:Mark)"

_SPARE_KEYS = 4
_ISLANDS = """
    UNWIND $islands AS island MATCH (n:N) WHERE island[0] <= n.key < island[1]
    SET n.island = island[0], n.room = CASE WHEN island[1] - island[0] < 5 THEN 5 ELSE island[1] - island[0] + 1 END
    RETURN id(n)"""
_ONE = "MATCH (s:N {key: $s}) WITH s LIMIT 1 "
_BOTH = "MATCH (s:N {key: $s}), (t:N {key: $t}) WITH s, t LIMIT 1 "
_ROOMY = "WITH * WHERE s.island = t.island AND COUNT { (a)-->() WHERE a.island = s.island } < s.room "
_NEW = "(n:N {key: $unused, name: 'n' + $unused, flag: false, island: s.island, room: s.room})"
_AN_EDGE = "MATCH (s)-[r]->() WITH * ORDER BY r.w LIMIT 1 "

# Each has its weight. One that creates a node returns its id.
_WRITES = {
    "link": (5, _BOTH + _ROOMY + "CREATE (s)-[:$($type) {w: $w}]->(t)"),
    "unlink": (1, _ONE + _AN_EDGE + "DELETE r"),
    "redirect": (
        2,
        _BOTH + _AN_EDGE + "WITH *, type(r) AS kind DELETE r " + _ROOMY + "CREATE (s)-[:$(kind) {w: $w}]->(t)",
    ),
    "reweigh": (1, _ONE + _AN_EDGE + "SET r.w = $w"),
    "relabel": (1, _BOTH + "SET s:L, t:M REMOVE t:L, s:M"),
    "touch": (1, _ONE + "SET s.flag = NOT s.flag"),
    "swap keys": (3, _BOTH + "SET s.key = $t, s.name = 'n' + $t, t.key = $s, t.name = 'n' + $s"),
    "move key": (2, _ONE + "SET s.key = $unused, s.name = 'n' + $unused"),
    "share key": (0.5, _ONE + "SET s.key = $t"),
    "delete": (1, _ONE + "DETACH DELETE s"),
    "create": (5, _ONE + f"CREATE {_NEW}-[:A {{w: $w}}]->(s) RETURN id(n)"),
    "re-create": (
        3,
        _ONE + "CREATE (n:N) SET n = properties(s) "
        "WITH s, n, [(s)-[r]->(x) WHERE x <> s | [type(r), r.w, x]] AS edges DETACH DELETE s "
        "WITH n, edges CALL (n, edges) { UNWIND edges AS edge WITH edge[0] AS kind, edge[1] AS w, edge[2] AS x "
        "CREATE (n)-[:$(kind) {w: w}]->(x) } RETURN id(n)",
    ),
}
_DEAD_ENDS = "MATCH (n:N) CREATE (n)-[:A]->(:DeadEnd)", "MATCH (n:DeadEnd) DETACH DELETE n"


class Writer:
    """Owns the database's graph, and counts in `totals` what it does to it."""

    def __init__(self, plain, totals):
        self._plain, self._totals, self._ids = plain, totals, set()
        self.graph, self.log, self._unused = None, [], 0

    def replace_graph(self, chance):
        self.graph, self.log = random_graph(chance), []
        self._unused = self.graph.nodes
        multigraph.load_edges(self._plain, self.graph.nodes, self.graph.edges)
        islands = [[island.start, island.stop] for island in self.graph.islands]
        islands.append([self.graph.nodes - 1, self.graph.nodes])
        with self._plain.session() as session:
            self._note_created(session.run(_ISLANDS, islands=islands).value())

    def parameters(self, chance):
        """Often a key is the next to be given out, or one of the last."""
        values = self.graph.parameters(chance)
        if chance.random() < 0.5:
            values["keys"][chance.randrange(len(values["keys"]))] = self._spare_key(chance)
        if chance.random() < 0.06:
            values[chance.choice("st")] = self._spare_key(chance)
        return values

    def write(self, chance, asked):
        """Return the parameters to ask with next: those that were `asked`, with any key that has been given out."""
        name, values = self._choose(chance, asked, _WRITES)
        with self._plain.session() as session, session.begin_transaction() as transaction:
            result = transaction.run(_WRITES[name][1], values)
            created = [record[0] for record in result]
            if chance.random() < 0.1:
                transaction.rollback()
            elif result.consume().counters.contains_updates:
                self._note_created(created)
                self._totals.writes[name] += 1
                self.log.append(f"{name} {values}")
        if "$unused" not in _WRITES[name][1]:
            return asked
        self._unused += 1
        return asked | {"keys": [*asked["keys"][1:], values["unused"]]}

    def own_write(self, chance, asked, may_create):
        """A text and its parameters. What is created gets other ids each time."""
        name, values = self._choose(chance, asked, [n for n in _WRITES if may_create or "CREATE" not in _WRITES[n][1]])
        return _WRITES[name][1], values

    def remove_marks(self):
        """Return how many times `MARK` has been committed since the last call."""
        with self._plain.session() as session:
            return session.run("MATCH (mark:Mark) DELETE mark RETURN count(*)").single()[0]

    @contextmanager
    def deleting(self):
        """Meanwhile, dead ends come and go. The slice of `(A B)+` reads them, but they change none of its ends."""
        stop = threading.Event()

        def churn():
            with self._plain.session() as session:
                while not stop.is_set():
                    for text in _DEAD_ENDS:
                        session.run(text).consume()
                    self._totals.writes["concurrent delete"] += 1

        with ThreadPoolExecutor(1) as threads:
            churning = threads.submit(churn)
            try:
                yield
            finally:
                stop.set()
        churning.result()

    def _choose(self, chance, asked, names):
        s, t = chance.sample([asked["s"], asked["t"], *asked["keys"]], 2)
        values = {"s": s, "t": t, "unused": self._unused, "type": chance.choice("AAABBC"), "w": chance.randrange(10)}
        return chance.choices(list(names), [_WRITES[name][0] for name in names])[0], values

    def _spare_key(self, chance):
        return self._unused - chance.randrange(_SPARE_KEYS)

    def _note_created(self, ids):
        self._totals.reused_ids += len(self._ids.intersection(ids))
        self._ids.update(ids)
