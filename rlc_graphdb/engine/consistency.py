"""Confirms that a mirror is never stale. The table below has every proof by which one is trusted for a statement.

Two things must hold. The mirror has every commit that finished before the statement arrived. And no id in an answer
has come to mean another node or relationship by the time that Neo4j reads it. Neo4j reuses ids, but not while a
transaction from before the delete is open.

| proof             | needs                        | costs                      | shows                            |
|-------------------|------------------------------|----------------------------|----------------------------------|
| own bookmark      | a result that has ended      | nothing                    | that nothing has been committed  |
| leader's bookmark | a result that is still open  | a round trip               | the same, while that holds ids   |
| feed              | the plugin                   | a round trip               | that no change bears on answers  |
| spanning check    | an open transaction          | nothing                    | that one of these, or a refresh, |
|                   |                              |                            | began after it; it holds the ids |
| staleness         | `max_staleness`, and ends    | nothing                    | that the mirror is recent; the   |
|                   | that are found by a key      |                            | answers name no other node       |

In a cluster, the member that runs the statement must also have the mirror's last commit. A reader may lag, so its
bookmark confirms the mirror for its own statement only. Where the server has roles, the user must also be proven to see
the whole graph, which costs a round trip.

A probe is confirmed before its ends are used. An auto-commit statement is confirmed again after it has begun, while
its rows are held back. In an open transaction the probe's confirmation is enough, as it came after that began.

Where no proof works, the statement gets a slice, which needs no proof. Only under `always` does it wait for a refresh.

The feed has a commit before its writer is told of success. In an explicit transaction the probe runs on our own
connection, where an error cannot end the user's work. An auto-commit write cannot be taken back, so it gets such a
transaction.
"""

from __future__ import annotations

from collections.abc import Hashable, Sequence
from functools import lru_cache
from time import monotonic
from typing import Any

from neo4j.exceptions import AuthError, Neo4jError

from rlc_graphdb.engine.answers import Answer, Arguments, Rows
from rlc_graphdb.engine.answers.encoding import number_of
from rlc_graphdb.engine.calls import Call, Unavailable
from rlc_graphdb.engine.context import CallContext
from rlc_graphdb.engine.probes import guess, guess_rows, keys_of
from rlc_graphdb.engine.requests import Steps
from rlc_graphdb.engine.sources import Asked, GraphSource, Retry
from rlc_graphdb.mirror.databases import Database
from rlc_graphdb.mirror.indexed import IndexedMirror
from rlc_graphdb.mirror.refresher import Refresh
from rlc_graphdb.mirror.replica import FollowFeed, LogEntry, MirrorVersion
from rlc_graphdb.mirror.visibility import ProveVisible
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.reads import CatchUp, Read, ReadBookmark
from rlc_rewriter.plan import Lookup, best_choice
from rlc_rewriter.questions import GUARD, Question

# After this many, a statement puts up with a delete that was committed while it ran, as one of Neo4j's own does.
_STRICT_TRIES = 3
_HIDDEN = "SHOW USER PRIVILEGES does not show that the user and our own account see the whole graph"


class CurrentMirror(GraphSource):
    """This source confirms the mirror by any of the first four proofs in the table."""

    name = "mirror"
    _graph: IndexedMirror
    _version: MirrorVersion
    _entry: LogEntry
    """The feed stood at this entry when the graph was taken."""
    _caught_up: frozenset[Hashable]
    """These members had the mirror's last commit before this call's reads. What others learn later is no proof."""
    _tries = 0
    _visible: Database | None = None
    """This call's user has been proven to see the whole of this database."""

    def __init__(self, context: CallContext) -> None:
        assert context.options.needs is not None
        self.context, self._needs, self._budget = context, context.options.needs, context.budget

    def admit(self) -> Steps[None]:
        context, refresher = self.context, self._database.refresher
        if context.refusal or not context.shared.settings.use_mirror:
            raise Unavailable(context.refusal or "use_mirror is off")
        if self._was_just_refused:
            raise Unavailable(_HIDDEN)
        if (version := refresher.version_for(self._needs)) and not version.behind:
            return
        if refresher.is_too_large(self._needs):
            raise Unavailable("the mirror would be larger than memory_budget")
        # Under constant writes no bookmark will do, however long the wait.
        always = context.shared.settings.use_index == "always"
        if not always or refresher.schedule.is_busy or self._budget.wait_seconds <= 0:
            yield Refresh(refresher, self._needs, at_once=always)
            raise Unavailable

    def acquire(self) -> Steps[None]:
        if version := self._database.refresher.version_for(self._needs):
            self._take(version)
            if not version.behind or self._is_spanned:
                yield from self._require_visible()
                return
        yield from CurrentMirror.admit(self)
        if refreshed := (yield from Refresh(self._database.refresher, self._needs, awaited=True)):
            yield from self._budget.wait(refreshed, self._budget.wait_seconds)
        raise Retry

    def guess(self, lookup: Lookup) -> Steps[Rows | None]:
        context = self.context
        if not (context.may_guess and context.call.earlier is None and lookup.seeks and lookup.is_guarded):
            return None
        return (yield from guess(lookup, context.call, self._graph.mirror, self._database.key_maps))

    def probe(self, lookup: Lookup, text: str, answers: dict[str, Any]) -> Steps[Rows]:
        """In a transaction a read would give no bookmark. Before the first answer, the feed may bring a newer graph."""
        read = yield from self.context.probe(text, answers, on_pool=self.context.call.earlier is not None)
        self._require_same_database(read)
        if self._by_own_bookmark(read) or self._is_spanned:
            pass
        elif self._version.cursor is None:
            yield from self._by_leaders_bookmark(read)
        elif self.context.call.earlier is not None or self._version.checked <= self._budget.began:
            latest = yield from self._follow(read)
            if latest.indexed is not self._graph:
                if answers or not latest.indexed.mirror.needs.covers(self._needs):
                    raise Retry
                self._take(latest)
        if self._may_lag(member := self.context.call.member or read.member):
            # An export that writes overtook holds more than its own bookmark, but no more than the leader's.
            yield from self._catch_up(member, read.bookmark if read.member is None else None)
        rows: Rows = read.value
        return rows

    def answer(self, lookup: Lookup, question: Question, arguments: Arguments) -> Steps[dict[str, Any]]:
        return self.answer_on(self._graph, lookup, question, arguments)

    def test_ends(self, text: str, ours: dict[str, Any]) -> Steps[list[int]]:
        read = yield from self.context.probe(text, ours, on_pool=self.context.call.earlier is not None)
        self._require_same_database(read)
        if self._may_lag(read.member):
            yield from self._catch_up(read.member)
            raise Retry
        return list(read.value)

    def confirm(self, read: Read, asked: Sequence[Asked]) -> Steps[None]:
        self._require_same_database(read)
        if self._by_own_bookmark(read):
            return
        if self._may_lag(read.member):
            yield from self._catch_up(read.member)
            raise Retry
        yield from self._by_leaders_bookmark(read) if self._version.cursor is None else self._by_feed(read, asked)

    @property
    def _database(self) -> Database:
        return self.context.database

    @property
    def _was_just_refused(self) -> bool:
        return self.context.shared.databases.visibility.was_just_refused(self._database.name, self.context.call.user)

    def _require_visible(self) -> Steps[None]:
        call, database, visibility = self.context.call, self._database, self.context.shared.databases.visibility
        if visibility.is_community or self._visible is database:
            return
        try:
            proof = yield from ProveVisible(visibility, database.name, call.user, self._budget.probe_seconds)
        except AuthError:
            raise
        except Neo4jError as error:
            raise Unavailable(f"the user's privileges could not be read: {describe(error)}") from None
        if proof is None:
            raise Unavailable(_HIDDEN)
        # A transaction keeps the privileges with which it began.
        if call.is_in_users_transaction and proof.since > self._budget.began - call.age:
            raise Unavailable("privileges may have changed since the transaction began")
        self._visible = database

    def _require_same_database(self, read: Read) -> None:
        if read.database is not None and read.database != self._database.name:
            raise Retry(read.database)

    def _by_own_bookmark(self, read: Read) -> bool:
        self._version = self._database.replica.latest_of(self._version)
        if not self._version.is_at(read.bookmark):
            return False
        if read.member is None:
            self._note(checked=self._budget.began + 1e-9)
        else:
            self._note(member=read.member)
        return True

    def _by_leaders_bookmark(self, read: Read) -> Steps[None]:
        """The read has no bookmark yet, or spells it otherwise: a session's also names other databases that it used."""
        if not self._by_own_bookmark((yield from ReadBookmark(self._database.name))):
            self._note(behind=True)
            raise Retry
        if not self._may_lag(read.member):
            self._note(bookmark=read.bookmark)

    def _by_feed(self, read: Read, asked: Sequence[Asked]) -> Steps[None]:
        self._tries += 1
        was_current = self._version.checked > self._budget.began
        latest = yield from self._follow(read)
        entries, are_pairs = self._entry.up_to(latest.entry), all(each.lookup.question.is_pair_test for each in asked)
        if entries is None or self._ids_may_differ(entries, asked, names_only_ends=are_pairs):
            raise Retry
        if not was_current and any(entry.mattered for entry in entries):
            if not are_pairs:
                raise Retry
            for lookup, rows, answer in asked:
                now = yield from Answer(lookup.question, Arguments(rows), latest.indexed)
                if now | {GUARD: 0} != answer | {GUARD: 0}:
                    raise Retry

    def _ids_may_differ(self, entries: list[LogEntry], asked: Sequence[Asked], names_only_ends: bool) -> bool:
        """Whether the changes since the answers were made bear on the nodes or relationships that they name."""
        deleted = set().union(*(entry.changes.deleted for entry in entries))
        created = set().union(*(entry.changes.created for entry in entries))
        ends = (number_of(end, self._graph.mirror) for each in asked for row in each.rows for end in row if end)
        if (deleted or created) and not (deleted | created).isdisjoint(ends):
            return True
        if names_only_ends:
            return False
        edges = [(edge[3], exists) for entry in entries for edge, exists in entry.changes.edges.items()]
        removed = {number for number, exists in edges if not exists}
        if deleted & created or any(number in removed for number, exists in edges if exists):
            return True
        return bool(deleted or removed) and self._tries < _STRICT_TRIES and any(each.mattered for each in entries)

    @property
    def _is_spanned(self) -> bool:
        return self._version.whole and self._version.checked > self._budget.spanned_since

    def _may_lag(self, member: Hashable) -> bool:
        """Whether a server may have an older state than the mirror. A cluster has no feed."""
        return member is not None and member not in self._caught_up and self._version.cursor is None

    def _catch_up(self, member: Hashable, bookmark: str | None = None) -> Steps[None]:
        bookmark = bookmark or self._graph.mirror.bookmark
        if not (yield from CatchUp(member, self._database.name, bookmark, self._budget.probe_seconds)):
            raise Unavailable("the cluster's member may be behind the mirror")
        self._note(member=member)

    def _follow(self, read: Read) -> Steps[MirrorVersion]:
        replica = self._database.replica
        try:
            latest = yield from FollowFeed(replica, monotonic(), read.bookmark, self._budget.probe_seconds)
        except TimeoutError:
            raise Unavailable("the mirror is busy with a large batch of changes") from None
        if latest is None:
            raise Retry
        if latest.indexed is self._graph:
            self._version = latest
        return latest

    def _take(self, version: MirrorVersion) -> None:
        self._version, self._entry, self._caught_up, self._graph = (
            version,
            version.entry,
            version.members,
            version.indexed,
        )

    def _note(self, **facts: Any) -> None:
        self._caught_up |= {facts.get("member")}
        self._version = self._database.replica.amend(self._version, lambda version: version.with_facts(**facts))


class MirrorSource(CurrentMirror):
    """Under `max_staleness`, this source may trust the mirror in the first round only because it is recent.

    The statement then finds each end by its key, and looks the answer up by the id: both must agree.
    """

    _ends: dict[Lookup, Rows] | None = None
    _is_stale = False

    def admit(self) -> Steps[None]:
        if not (yield from self._find_ends()):
            self._ends = None
            yield from super().admit()

    def acquire(self) -> Steps[None]:
        self._is_stale = self._ends is not None and not self._is_stale
        if self._is_stale:
            yield from self._require_visible()
        else:
            self._ends, self.age = None, 0.0
            yield from super().acquire()

    def guess(self, lookup: Lookup) -> Steps[Rows | None]:
        if self._ends is None:
            return (yield from super().guess(lookup))
        if lookup not in self._ends:
            raise Retry
        return self._ends[lookup]

    def confirm(self, read: Read, asked: Sequence[Asked]) -> Steps[None]:
        if self._ends is None:
            yield from super().confirm(read, asked)
        else:
            self._require_same_database(read)
            if self._by_own_bookmark(read) and read.member is None:
                self.age = 0.0

    def _find_ends(self) -> Steps[bool]:
        """With the feed no answer need be stale. And a write that rested on an old one would outlast it."""
        context, call, refresher = self.context, self.context.call, self._database.refresher
        most = context.shared.settings.use_mirror and context.shared.settings.max_staleness
        if not most or context.refusal or self._was_just_refused or not context.options.read_only:
            return False
        lookups = [lookup for rewrite in best_choice(context.options.sites) for lookup in rewrite.lookups]
        version = refresher.version_for(self._needs)
        if (version and version.cursor) or not all(_is_by_key(lookup, call) for lookup in lookups):
            return False
        keys = set().union(*map(keys_of, lookups))
        refresher.mirror_keys(keys)
        unknown = (each for each in call.bookmarks if not (version and version.is_at(each)))
        demanded = max(map(_first_seen, unknown), default=0.0)
        self.age = monotonic() - version.checked if version and keys <= version.keys.keys() else float("inf")
        if self.age > most / 2 and not refresher.is_too_large(self._needs):
            self._database.note_use()
            yield Refresh(refresher, self._needs)
        if version is None or self.age > most or version.checked < demanded:
            return False
        self._take(version)
        prefix = version.indexed.mirror.node_prefix
        self._ends = {each: guess_rows(each, call.parameters, version.keys.get, prefix) or [] for each in lookups}
        return all(len(rows) == 1 for rows in self._ends.values())


@lru_cache(4096)
def _first_seen(bookmark: str) -> float:
    """Bookmarks cannot be compared. But a check that began after we first saw one has covered it."""
    return monotonic()


def _is_by_key(lookup: Lookup, call: Call) -> bool:
    question = lookup.question
    # A count for a start that has been replaced must fail the guard, which would end an open transaction.
    is_count = question.is_union_count and call.earlier is None
    by_key = bool(lookup.seeks) and all(seek.binding and not seek.many for seek in lookup.seeks)
    return by_key and (is_count or question.is_pair_test)
