"""Runs random statements with Neo4j's own driver and through the wrapper, and compares what comes back."""

import random
from collections import Counter
from contextlib import nullcontext
from dataclasses import dataclass, field, replace

import neo4j
from neo4j.exceptions import Neo4jError

from rlc_graphdb import GraphDatabase, Settings
from tests import multigraph
from tests.differential.graphs import random_graph
from tests.differential.properties import described, limits, load_properties
from tests.differential.spellings import respelled_statement
from tests.differential.statements import PATHS, random_statement
from tests.differential.value_questions import value_statement
from tests.slices.paging import tiny_pages

INDEX_ROUTES = ("answer", "witness", "prune")
SECONDS_FOR_US = 60

_INTERNAL = "Neo.DatabaseError.Statement.ExecutionFailed"
_RELAYED = {"route": "database", "reason": "it has no report"}
# Nothing writes while a statement runs, so no mirror has cause to go unconfirmed.
_OUR_FAILURES = ("our own part failed", "way through the index failed", "keeps changing")
# A new node or relationship has another id in each transaction. No write connects a new node.
_WHOLE_GRAPH = """MATCH (n) RETURN [labels(n), properties(n)] AS element
UNION ALL MATCH (a)-[r]->(b) RETURN [elementId(a), type(r), properties(r), elementId(b)] AS element"""
_TEXTS_PER_GRAPH = 20
_SECONDS_FOR_NEO4J = 5


@dataclass
class Outcome:
    columns: list = field(default_factory=list)
    rows: list = field(default_factory=list)
    error: str | None = None
    report: dict = field(default_factory=dict)
    winner: str | None = None
    """Whose rows these are, where Neo4j's were made late."""
    how: str = ""
    """What is needed to send the call again."""
    counters: dict = field(default_factory=dict)
    graph: Counter = field(default_factory=Counter)
    """The nodes and relationships after a write, before it was rolled back."""

    @classmethod
    def of(cls, records, summary, keys):
        rows = [multigraph.frozen(list(record)) for record in records]
        return cls(list(keys), rows, report=summary.metadata.get("rlc", _RELAYED))

    @property
    def timed_out(self):
        return "TimedOut" in (self.error or "")

    @property
    def rewrite_was_refused(self):
        return "fails its check" in self.report.get("reason", "")

    def __str__(self):
        return self.error or f"{self.columns}, {len(self.rows)} rows: {str(self.rows)[:1500]} {self.counters or ''}"


@dataclass
class Totals:
    texts: set = field(default_factory=set)
    respelled: set = field(default_factory=set)
    writes: set = field(default_factory=set)
    routes: Counter = field(default_factory=Counter)
    """Executions by route. One that raises has no report, and counts under `error`."""
    graphs: Counter = field(default_factory=Counter)
    winners: Counter = field(default_factory=Counter)
    too_slow: int = 0
    """Texts that were given up, since Neo4j alone ran out of time."""
    broken: int = 0
    """Texts that were given up, since Neo4j alone met an internal error."""
    refused: set = field(default_factory=set)
    """Texts that were sent as they came, since Neo4j did not accept their rewrite."""
    differences: list = field(default_factory=list)
    values: Counter = field(default_factory=Counter)
    """Executions of statements about values, by route."""
    spared: int = 0
    """Executions that were not compared, since Neo4j met an error that need not come."""
    declines: dict = field(default_factory=dict)
    """For each reason why a statement about values was left to Neo4j, the texts of its executions."""

    @property
    def executions(self):
        return self.routes.total()

    @property
    def indexed(self):
        return sum(self.routes[route] for route in INDEX_ROUTES)

    def __str__(self):
        return (
            f"{self.executions} executions of {len(self.texts)} distinct texts "
            f"({len(self.respelled)} respelled, {len(self.writes)} that write), {self.indexed} routed to the index "
            f"{dict(self.routes.most_common())}, {self.graphs['slice']} by slices; "
            f"{self.too_slow} texts too slow for Neo4j alone, and "
            f"{self.broken} too much for it; "
            f"{len(self.refused)} rewrites refused; {len(self.differences)} differences"
        ) + (self._describe_values() + describe_winners(self.winners))

    def _describe_values(self):
        routes = dict(self.values.most_common())
        return f"\n  about values: {routes}; {self.spared} spared an error" if routes else ""


def describe_winners(winners):
    counts = ", ".join(f"{winner} {count}" for winner, count in winners.most_common() if winner)
    return counts and f"\n  winners: {counts}"


def compare(
    uri,
    auth,
    executions,
    seed=0,
    draws=10,
    gateway=None,
    use_mirror=True,
    paths=PATHS,
    hedged=None,
    respelled=0,
    valued=0,
):
    """Replace the database's graph, and yield the totals so far after each text, which is run `draws` times at most.

    `valued` is the share of texts that come from `value_questions`, and `respelled` the share of the others that come
    from `spellings`. With `hedged`, its clients send the statements. They commit, so no statement writes then.
    """
    totals = Totals()
    with (
        neo4j.GraphDatabase.driver(uri, auth=auth) as plain,
        neo4j.GraphDatabase.driver(gateway, auth=auth)
        if gateway
        else GraphDatabase.driver(uri, auth=auth, rlc=Settings(use_index="always", use_mirror=use_mirror)) as indexed,
        GraphDatabase.driver(uri, auth=auth, rlc=Settings(use_index="always", memory_budget=1)) as starved,
    ):
        cypher_25 = not outcome(plain, "CYPHER 25 RETURN 1", {}).error
        number = 0
        while totals.executions < executions:
            # Each text has its own stream, so that it does not depend on what became of those before it.
            chance = random.Random(f"{seed} {number}")
            if number % _TEXTS_PER_GRAPH == 0:
                graph = random_graph(random.Random(f"{seed} {number} graph"))
                multigraph.load_edges(plain, graph.nodes, graph.edges)
                if valued:
                    load_properties(plain, random.Random(f"{seed} {number} properties"))
            number += 1
            is_valued = random.Random(f"{seed} {number} values").random() < valued
            is_respelled = not is_valued and random.Random(f"{seed} {number} kind").random() < respelled
            if is_valued:
                statement = value_statement(chance, cypher_25)
            elif is_respelled:
                statement = respelled_statement(chance, may_write=not hedged)
            else:
                statement = random_statement(chance, cypher_25, paths)
            for draw in range(min(draws, executions - totals.executions)):
                values, explicit = graph.parameters(chance), chance.random() < 0.15
                values |= limits(chance) if is_valued else {}
                ours = starved if draw % 8 == 7 or chance.random() < 0.02 else indexed
                expected, allowed = ask_neo4j(plain, statement, values)
                if expected.timed_out or allowed.timed_out:
                    totals.too_slow += 1
                    break
                with tiny_pages() if draw % 4 == 1 else nullcontext():
                    if hedged:
                        found = hedged.outcome(chance, number, statement.text, values, len(expected.rows))
                    else:
                        found = outcome(ours, statement.text, values, explicit, SECONDS_FOR_US, writes=statement.writes)
                        found.how = f"explicit transaction: {explicit}; no memory: {ours is starved}"
                if broke_neo4j_alone(found, expected, statement):
                    totals.broken += 1
                    break
                totals.texts.add(statement.text)
                totals.respelled.update([statement.text] * is_respelled)
                totals.writes.update([statement.text] * statement.writes)
                totals.routes["error" if found.error else found.report["route"]] += 1
                totals.graphs[found.report.get("graph")] += 1
                totals.winners[found.winner] += 1
                if found.rewrite_was_refused:
                    totals.refused.add(statement.text)
                if is_valued:
                    totals.values["error" if found.error else found.report["route"]] += 1
                    if found.report.get("route") == "database" and ours is not starved:
                        totals.declines.setdefault(found.report["reason"], []).append(statement.text)
                if expected.error and not found.error and statement.may_spare_errors:
                    if not statement.filtered_first:
                        totals.spared += 1
                        continue
                    expected = outcome(plain, statement.filtered_first, values)
                if fault := fault_in(found, expected, allowed, statement):
                    properties = f"  properties: {described(plain, statement.text)}\n" if is_valued else ""
                    totals.differences.append(
                        f"{fault} (seed {seed}, text {number})\n  graph: {graph}\n  statement: {statement.text}\n"
                        f"{properties}  parameters: {values}\n  {found.how}\n"
                        f"  report: {found.report}\n  Neo4j: {expected}\n  ours: {found}"
                    )
                if fault or "SyntaxError" in (expected.error or ""):
                    break
            yield totals


def ask_neo4j(plain, statement, values, own_write=None):
    """Neo4j's own result, and all the rows that it might have picked."""
    expected = outcome(plain, statement.text, values, own_write=own_write, writes=statement.writes)
    return expected, outcome(plain, statement.allowed, values, own_write=own_write) if statement.allowed else expected


def broke_neo4j_alone(found, expected, statement):
    """An internal error is nothing to match, but for the one that `shortestPath` raises by design."""
    return expected.error == _INTERNAL and not found.error and "shortestpath" not in statement.text.lower()


def fault_in(found, expected, allowed, statement):
    if found.error or expected.error:
        return None if found.error == expected.error else "another error"
    reason = found.report["reason"]
    if any(words in reason for words in _OUR_FAILURES):
        return "a failure of ours"
    if found.columns != expected.columns:
        return "other columns"
    if found.counters != expected.counters:
        return "other counters"
    if found.graph != expected.graph:
        return f"another graph, with {found.graph - expected.graph} for {expected.graph - found.graph}"
    if statement.tolerance:
        results = found, expected, allowed
        levelled = statement.tolerance.levelled(*(each.rows for each in results))
        found, expected, allowed = (replace(each, rows=rows) for each, rows in zip(results, levelled, strict=True))
    arranged = list if statement.ordered else Counter
    if not statement.allowed:
        return None if arranged(found.rows) == arranged(expected.rows) else "other rows"
    ours, theirs = (arranged(row[: statement.fixed_columns] for row in each.rows) for each in (found, expected))
    if ours != theirs:
        return "other rows"
    # Listing every row can meet an error that a LIMIT stops short of, or miss the loop that Neo4j itself has picked.
    may_pick = Counter(allowed.rows) | Counter(expected.rows)
    return None if allowed.error or Counter(found.rows) <= may_pick else "a row that is not allowed"


def outcome(driver, text, values, explicit=False, seconds=_SECONDS_FOR_NEO4J, own_write=None, writes=False):
    """Run a statement. Nothing is committed if it `writes`, or comes after an `own_write`."""
    try:
        with driver.session(notifications_min_severity="OFF") as session:
            if not (explicit or own_write or writes):
                return read(session.run(neo4j.Query(text, timeout=seconds), values))
            transaction = session.begin_transaction(timeout=seconds)
            if own_write:
                transaction.run(*own_write).consume()
            result = transaction.run(text, values)
            found = read(result)
            if writes:
                found.counters = vars(result.consume().counters)
                found.graph = Counter(map(multigraph.frozen, transaction.run(_WHOLE_GRAPH).value()))
            return found
    except Neo4jError as error:
        return Outcome(error=error.code)


def read(result):
    return Outcome.of(*result.to_eager_result())
