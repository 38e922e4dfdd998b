"""Repeats a few statements until every cache and key map is warm, between outside writes. Neo4j is the judge.

A history is a row of episodes. Each has a new graph, one front end and a few statements, which it shares with the
episodes around it, since Neo4j takes as long to plan a text as to run it a hundred times. A wrapper lasts for an
episode, and a gateway for the whole history. The seed fixes what is sent, but not when background work ends.
"""

import random
from collections import Counter, defaultdict, deque
from contextlib import ExitStack, nullcontext
from dataclasses import dataclass, field, replace
from itertools import count, cycle, islice

import neo4j

from tests.differential.comparison import (
    INDEX_ROUTES,
    ask_neo4j,
    broke_neo4j_alone,
    describe_winners,
    fault_in,
    outcome,
)
from tests.differential.statements import Statement, random_statement
from tests.histories.clients import FETCH_SIZES, random_call
from tests.histories.front_ends import FRONT_ENDS, SETTINGS, FrontEnds
from tests.histories.writes import MARK, Writer

TURNS = tuple((front_end, settings) for settings in SETTINGS for front_end in FRONT_ENDS)

_FROM_KEYS = "MATCH (s:N) WHERE s.key IN $keys MATCH (s)"
_PAIR = "EXISTS { (s)(()-[:A]->()-[:B]->())+(t) }"
# Their ends are found by key, and their rows stream. Each has its weight.
_KEYED = {
    f"MATCH (s:N {{key: $s}}), (t:N {{key: $t}}) RETURN {_PAIR}": 4,
    f"MATCH (s:N {{key: $s}}), (t:N) WHERE t.key IN $keys RETURN t.key, {_PAIR}": 8,
    _FROM_KEYS + "(()-[:A]->()-[:B]->())+(x) RETURN DISTINCT s.key, x.key": 8,
    _FROM_KEYS + "-[:A|B*]->(x) RETURN DISTINCT s.key, x.key": 8,
    "MATCH (:N {key: $s})(()-[:A|B]->(:L))+(x) RETURN count(DISTINCT x)": 4,
    "MATCH p = ALL SHORTEST (:N {key: $s})-[:A|B]->+(:N {key: $t}) RETURN p": 4,
    # Often more rows than a driver fetches at once by default.
    _FROM_KEYS + "-[:A|B*]->(x) WITH DISTINCT s, x UNWIND range(1, 120) AS copy RETURN x.key": 0.5,
}
_MOST_REPEATS = 3
_OWN_WRITE_SHARE = 0.1
_DELETING_SHARE = 0.1
_FRAIL_SHARE = 0.6
_MARKING_SHARE = 0.1
_MOST_ROWS = 300


@dataclass(frozen=True)
class Mix:
    """What a history is made of."""

    turns: tuple = TURNS
    """The front end and the `SETTINGS` of each episode, over and over."""
    episode_steps: int = 1000
    generated_texts: int = 4
    """How many are in use at once. Each episode replaces the oldest."""
    keyed_share: float = 0.35
    write_share: float = 0.06
    """Of Neo4j's results, the share that writes follow."""


@dataclass
class Totals:
    routes: defaultdict = field(default_factory=lambda: defaultdict(Counter))
    """Steps by front end and route. One that raises has no report, and counts under `error`."""
    texts: set = field(default_factory=set)
    writes: Counter = field(default_factory=Counter)
    """Those that were committed and changed something, by kind."""
    after_own_writes: Counter = field(default_factory=Counter)
    """Steps by the graph that answered."""
    winners: Counter = field(default_factory=Counter)
    marks: Counter = field(default_factory=Counter)
    """Steps that committed a write, which had to be applied once, by route."""
    reused_ids: int = 0
    confirmed_by: set = field(default_factory=set)
    given_up: int = 0
    """Calls with no verdict, since Neo4j alone ran out of time or met an internal error."""
    refused: set = field(default_factory=set)
    """Texts that were sent as they came, since Neo4j did not accept their rewrite."""
    differences: list = field(default_factory=list)

    @property
    def steps(self):
        return sum(routes.total() for routes in self.routes.values())

    def indexed(self, front_end):
        return sum(self.routes[front_end][route] for route in INDEX_ROUTES)

    def __str__(self):
        routes = "".join(f"\n  {name:26}{dict(each.most_common())}" for name, each in sorted(self.routes.items()))
        return (
            f"{self.steps} steps of {len(self.texts)} texts, {self.writes.total()} writes, "
            f"{self.reused_ids} ids reused, {self.after_own_writes.total()} steps after an own write, "
            f"{self.marks.total()} that wrote {dict(self.marks)}; "
            f"{self.given_up} calls given up, {len(self.refused)} rewrites refused; {len(self.differences)} differences"
            f"{describe_winners(self.winners)}{routes}"
        )


def play(server, steps, seed, mix):
    """Replace the database's graph, and yield the totals so far after each episode."""
    with ExitStack() as stack:
        plain = stack.enter_context(
            neo4j.GraphDatabase.driver(server.uri, auth=server.auth, notifications_min_severity="OFF", fetch_size=-1)
        )
        history, front_ends = _History(plain, seed, mix), stack.enter_context(FrontEnds(server, seed))
        for number, (front_end, name) in enumerate(cycle(mix.turns)):
            if (left := steps - history.totals.steps) <= 0:
                return
            chance = random.Random(f"{seed} episode {number}")
            with front_ends.client(front_end, name, chance.choice(FETCH_SIZES)) as client:
                history.play_episode(chance, client, f"{front_end}, {name}", min(left, mix.episode_steps))
            yield history.totals


class _History:
    def __init__(self, plain, seed, mix):
        self.totals, self._mix = Totals(), mix
        self._plain, self._seed, self._writer = plain, seed, Writer(plain, self.totals)
        # An index changes the plans, and the order in which keys are met.
        if seed % 2:
            plain.execute_query("CREATE INDEX IF NOT EXISTS FOR (n:N) ON (n.key)")
            plain.execute_query("CALL db.awaitIndexes()")
        cypher_25 = not outcome(plain, "CYPHER 25 RETURN 1", {}).error
        self._supply = (random_statement(random.Random(f"{seed} text {number}"), cypher_25) for number in count())
        self._generated = deque(islice(self._supply, mix.generated_texts), mix.generated_texts)

    def play_episode(self, chance, client, name, steps):
        self._writer.replace_graph(chance)
        end = self.totals.steps + steps
        while self.totals.steps < end:
            is_keyed = chance.random() < self._mix.keyed_share
            statement = _keyed_statement(chance) if is_keyed else chance.choice(self._generated)
            values = self._writer.parameters(chance)
            if not self._repeat(chance, client, name, statement, values, end):
                if not is_keyed:
                    self._generated[self._generated.index(statement)] = next(self._supply)
            elif chance.random() < self._mix.write_share:
                for _ in range(chance.randint(1, 3)):
                    values = self._writer.write(chance, values)
                # Only the first call to meet a change finds the caches out of date, so it is most often a frail one.
                if chance.random() < _FRAIL_SHARE:
                    self._repeat(chance, client, name, _keyed_statement(chance), values, end, is_frail=True)
                self._repeat(chance, client, name, statement, values, end)
        self.totals.confirmed_by |= client.confirmed_by()
        self._generated.append(next(self._supply))

    def _repeat(self, chance, client, name, statement, values, end, is_frail=False):
        """Compare a few calls with one result of Neo4j's, and return whether the statement is worth keeping."""
        totals, is_keyed, own_write = self.totals, statement.text in _KEYED, None
        if not is_frail and chance.random() < _OWN_WRITE_SHARE:
            own_write = self._writer.own_write(chance, values, is_keyed and not statement.text.endswith("RETURN p"))
        expected, allowed = ask_neo4j(self._plain, statement, values, own_write)
        if expected.timed_out or allowed.timed_out:
            totals.given_up += 1
            return False
        may_delete = is_keyed and "[:B]" in statement.text and not own_write
        with self._writer.deleting() if may_delete and chance.random() < _DELETING_SHARE else nullcontext():
            for _ in range(min(chance.randint(1, _MOST_REPEATS), end - totals.steps)):
                call = random_call(chance, client, statement.text, values, len(expected.rows), is_frail)
                call = replace(call, kind="explicit", own_write=own_write) if own_write else call
                is_marking = is_keyed and not (own_write or is_frail) and chance.random() < _MARKING_SHARE
                call = _marking(chance, call) if is_marking else call
                found = client.outcome(call)
                marks = self._writer.remove_marks() if is_marking else 0
                if broke_neo4j_alone(found, expected, statement):
                    totals.given_up += 1
                    return False
                fault = fault_in(found, expected, allowed, statement)
                if is_marking and not fault:
                    totals.marks[found.report.get("route")] += 1
                    fault = None if marks == (not found.error) else f"a write applied {marks} times"
                self._note(name, call, found, expected, fault)
        return "SyntaxError" not in (expected.error or "") and len(allowed.rows) <= _MOST_ROWS

    def _note(self, name, call, found, expected, fault):
        totals = self.totals
        totals.texts.add(call.text)
        totals.routes[name]["error" if found.error else found.report["route"]] += 1
        totals.winners[found.winner] += 1
        if call.own_write:
            totals.after_own_writes[found.report.get("graph")] += 1
        if found.rewrite_was_refused:
            totals.refused.add(call.text)
        if fault:
            totals.differences.append(
                f"{fault} (seed {self._seed}, step {totals.steps})\n"
                f"  statement: {call.text}\n  parameters: {call.values}\n"
                f"  call: {name}, {call}; {found.how}\n  graph: {self._writer.graph}\n"
                f"  writes since: {'; '.join(self._writer.log)}\n  own write: {call.own_write}\n"
                f"  report: {found.report}\n  Neo4j: {expected}\n  ours: {found}"
            )


def _marking(chance, call):
    """Have a call commit one mark: in the statement itself, or before or after it in its transaction."""
    kind = "execute_write" if call.kind == "execute_read" else call.kind
    place = "within" if kind in ("run", "execute_query") else chance.choice(["within", "before", "after", "after"])
    if place == "within":
        return replace(call, kind=kind, text=f"CALL () {{ {MARK} }} {call.text}")
    return replace(call, kind=kind, **{place: MARK})


def _keyed_statement(chance):
    return Statement(*chance.choices(list(_KEYED), list(_KEYED.values())))
