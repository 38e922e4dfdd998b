"""One statement's way: plan, choose, get a graph, ask, run, confirm.

Whatever goes wrong on that way, the statement is still sent, and no row is shown before it has been confirmed.
"""

from __future__ import annotations

from collections.abc import Mapping
from dataclasses import dataclass, replace
from time import monotonic
from typing import Any

from neo4j.exceptions import Neo4jError

from rlc_graphdb.engine.access import Access
from rlc_graphdb.engine.answers import Answer, AnswerTooLarge
from rlc_graphdb.engine.calls import Call, Decision, Declined, Unavailable
from rlc_graphdb.engine.consistency import Asked, CurrentMirror, GraphSource, Retry, StaleMirror
from rlc_graphdb.engine.deadline import Deadline
from rlc_graphdb.engine.explain import ExplainCheck, FailedCheck
from rlc_graphdb.engine.plans import SHORT, Options, Prepared, expressions_of
from rlc_graphdb.engine.probes import Prober, keys_of
from rlc_graphdb.engine.requests import Attempt, Steps
from rlc_graphdb.engine.timings import Backoff, Timings, Way
from rlc_graphdb.mirror.databases import Database, Databases
from rlc_graphdb.server.errors import describe, is_timeout
from rlc_graphdb.server.reads import Read
from rlc_graphdb.settings import Settings
from rlc_rewriter.plan import ROUTES, Choice, Lookup, Rewrite, Site, best_choice, blank_answers, reworded_choice
from rlc_rewriter.questions import FUSE, TRUNCATED, Corridor

# The first that can serve a call does.
GRAPH_SOURCES: tuple[type[GraphSource], ...] = (StaleMirror, CurrentMirror)

_MOST_ROUNDS = 9
# Drivers fetch this many rows at first, and only rows that are held can be counted.
_LARGEST_LIMIT = 1000
_SPARE_ENDS = 50
_TOO_MANY_ENDS = "the pattern has too many ends to hand to Neo4j; pin one of them"
_SLOW_PROBE = "finding the pattern's ends takes too long; pin them by an indexed property"
_UNCONFIRMED = "no mirror could be confirmed: the database keeps changing, or the export fails"


@dataclass(frozen=True, slots=True)
class Shared:
    """What the executions of one engine share."""

    settings: Settings
    databases: Databases
    access: Access
    checks: ExplainCheck


class Chooser:
    """Takes the first way that is possible, as `use_index="always"` asks. `CostRule` is the one for `auto`."""

    reason = ""
    """Why the ways so far were not taken."""

    def require(self, way: Way) -> Steps[None]:
        """Raise `Declined` unless this way is to be taken."""
        yield from ()

    def reject(self, way: Way, declined: Declined) -> None:
        self.reason = str(declined) if isinstance(declined, FailedCheck) else self.reason or str(declined)


class Execution:
    options: Options

    def __init__(
        self, shared: Shared, prepared: Prepared, timings: Timings, database: Database, call: Call, deadline: Deadline
    ) -> None:
        self.shared, self.prepared, self.plan, self.timings = shared, prepared, prepared.plan, timings
        self.database, self.call, self.deadline = database, call, deadline
        self.prober = Prober(call, deadline)
        self.sources: list[GraphSource] = []
        self.attempted: Read | None = None
        self._always = shared.settings.use_index == "always"
        self._may_guess = call.earlier is None and not timings.streams
        self._may_truncate = call.earlier is None
        # These are of the present round.
        self._asked: dict[Lookup, Asked] = {}
        self._guessed: list[Lookup] = []
        self._rows_due = 0
        """How many rows the result must have, where an answer has been truncated."""

    def run(self, chooser: Chooser) -> Steps[Decision]:
        yield from self.prepare()  # plan
        for way in self.options.ways:
            try:
                if way is Way.INDEX:
                    yield from self.shared.access.require(self.call)
                yield from chooser.require(way)  # choose
                if way is Way.REWORD or self.plan.mode == "EXPLAIN":
                    return (yield from self._without_answers(way, chooser.reason))
                for _ in range(_MOST_ROUNDS):
                    try:
                        source = yield from self._get_graph()  # get a graph
                        decision = yield from self._ask(source)  # ask
                        if self.call.earlier is None:
                            read = yield from self._attempt(decision)  # run
                            yield from source.confirm_attempt(read, list(self._asked.values()))  # confirm
                        self.database.note_use()
                        decision.age = source.age if self.shared.settings.max_staleness else None
                        return decision
                    except (Retry, Neo4jError) as error:
                        self._recover(error)
                raise Unavailable(_UNCONFIRMED)
            except Declined as declined:
                chooser.reject(way, declined)
        return Decision("database", chooser.reason)

    def prepare(self) -> Steps[None]:
        """Neo4j's own plan tells which of the rewrites can pay."""
        explained = yield from self.shared.checks.explained(self.plan, (), self.call, self.database.name, self.deadline)
        self.options = self.prepared.options_for(explained, self._always)
        if not self.options.sites:
            raise Declined(self.options.advice or SHORT)
        self._open_sources()

    def close(self) -> None:
        """A result may outlive its call, and must not keep a mirror's version, with the log that leads on from it."""
        while self.sources:
            self.sources.pop().close()

    def _open_sources(self) -> None:
        self.close()
        arguments = self.call, self.options, self.deadline, self.database, self.shared.settings
        self.sources = [source(*arguments) for source in GRAPH_SOURCES] if self.options.needs else []

    def _without_answers(self, way: Way, reason: str) -> Steps[Decision]:
        if way is Way.INDEX:
            choice = best_choice(self.options.sites)
            return (yield from self._checked(choice, blank_answers(choice)))
        decision = yield from self._checked(reworded_choice(self.options.sites), {})
        decision.reason = reason or decision.reason
        return decision

    def _get_graph(self) -> Steps[GraphSource]:
        self._asked, self._guessed, self._rows_due = {}, [], 0
        for source in self.sources:
            if (yield from source.acquire()):
                return source
        raise Unavailable

    def _ask(self, source: GraphSource) -> Steps[Decision]:
        choice: Choice = ()
        for number, site in enumerate(self.options.sites):
            if rewrite := (yield from self._answer_site(source, number, site, choice)):
                choice += (rewrite,)
        if not self._asked:
            raise Declined(self.options.advice or _TOO_MANY_ENDS)
        return (yield from self._checked(choice, self._answers))

    def _attempt(self, decision: Decision) -> Steps[Read]:
        decision.held, began = True, monotonic()
        read: Read = yield Attempt(*decision.statement_for(self.call), counted=bool(self._rows_due))
        self.deadline.idle += monotonic() - began
        self.attempted, self.timings.streams = read, read.bookmark is None
        if self._guessed and self.timings.streams:
            # Neo4j computes rows as they are fetched, so the fuse could still blow in the user's hands.
            self._may_guess = False
            raise Retry
        if self._rows_due and read.value < self._rows_due:
            self._may_truncate = False
            raise Retry
        return read

    def _recover(self, error: Retry | Neo4jError) -> None:
        """Return if another round may do better."""
        self.prober.early.clear()
        if isinstance(error, Retry):
            if error.database:
                self.database = self.shared.databases.note(self.call.user, self.call.database, error.database)
                self._open_sources()
        elif self._guessed and describe(error).endswith(".ArithmeticError"):
            self._may_guess = False
            for key in set().union(*map(keys_of, self._guessed)):
                self.database.key_maps.held.remove(key)
        elif describe(error).endswith(".SyntaxError"):
            # A probe has the rewrites of the sites before its own, which Neo4j has yet to check.
            raise FailedCheck(describe(error)) from None
        else:
            raise Declined(_SLOW_PROBE) if is_timeout(error) else error

    @property
    def _answers(self) -> dict[str, Any]:
        return {lookup.parameter: asked.answer for lookup, asked in self._asked.items()}

    def _checked(self, choice: Choice, answers: Mapping[str, Any]) -> Steps[Decision]:
        """A statement is known by the best route that any of its sites takes."""
        checks = self.shared.checks
        explained = yield from checks.explained(self.plan, choice, self.call, self.database.name, self.deadline)
        if explained.columns != self.options.columns:
            raise FailedCheck("other columns")
        best = min(choice, key=lambda rewrite: ROUTES.index(rewrite.route))
        return Decision(best.route, best.reason, self.plan.rewritten(choice), answers, expressions_of(choice))

    def _answer_site(self, source: GraphSource, number: int, site: Site, before: Choice) -> Steps[Rewrite | None]:
        """Take the first rewrite whose probes and answers stay within their bounds.

        One that has been past them twice in a row is tried last, for more and more calls.
        """
        overflows, earlier = self.timings.overflows, dict(self._asked)
        keys = [(number, position) for position in range(len(site.rewrites))]
        for key in sorted(keys, key=lambda key: key in overflows and not overflows[key].is_due()):
            rewrite = site.rewrites[key[1]]
            try:
                for lookup in rewrite.lookups:
                    self._asked[lookup] = yield from self._look_up(source, site, lookup, before)
            except AnswerTooLarge:
                if key in overflows:
                    overflows[key].lost()
                overflows.setdefault(key, Backoff())
                self._asked = dict(earlier)
                continue
            overflows.pop(key, None)
            if (
                rewrite.route != "prune"
                or self._always
                or not any(_is_open(self._asked[each].answer["open"]) for each in rewrite.lookups)
            ):
                return rewrite
            # A test on each node makes Neo4j's expansion many times slower, so it pays only with no path to list.
            self._asked = earlier
            break
        if site.is_required:
            raise Declined(_TOO_MANY_ENDS)
        return site.reworded

    def _look_up(self, source: GraphSource, site: Site, lookup: Lookup, before: Choice) -> Steps[Asked]:
        text, rows = self.plan.probe(before, lookup), source.known_ends(lookup)
        if not rows and self._may_guess and lookup.seeks and text not in self.prober.early:
            rows = yield from self.prober.guess(lookup, source.graph.mirror, self.database.key_maps)
        if is_guess := bool(rows):
            self._guessed.append(lookup)
        if not rows:
            read = yield from self.prober.probe(text, self._answers)
            yield from source.confirm_probe(read, is_first=not self._asked)
            rows = read.value
        if len(rows) > lookup.most_rows:
            raise AnswerTooLarge
        question, limit = lookup.question, self._limit_of(site)
        if limit:
            question = replace(question, most_ends=_SPARE_ENDS + 2 * limit)
        if isinstance(question, Corridor) and not self._always:
            question = replace(question, cuts=())
        answer = yield from Answer(question, rows, source.graph, self.deadline.answer_seconds)
        if TRUNCATED in answer:
            self._rows_due = limit
        # Where the index is required, Neo4j's own search would follow trails in the place of walks.
        if (is_guess and self.call.earlier is None) or site.is_required:
            answer[FUSE] = 0
        return Asked(lookup, rows, answer)

    def _limit_of(self, site: Site) -> int:
        """0 unless a few of the ends are worth a try."""
        limit = self.call.parameters[site.limit] if isinstance(site.limit, str) else site.limit
        return limit if self._may_truncate and type(limit) is int and 0 < limit <= _LARGEST_LIMIT else 0


def _is_open(walked: dict[str, Any] | bool) -> bool:
    return any(map(_is_open, walked.values())) if isinstance(walked, dict) else walked
