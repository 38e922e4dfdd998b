"""Plays a list of replies to the engine, with no server, so that each race happens just when it is meant to."""

import threading
from collections import deque
from concurrent import futures

import numpy as np

from rlc_graphdb import Settings
from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.answers import Answer
from rlc_graphdb.engine.calls import Call
from rlc_graphdb.engine.pgql import Translate
from rlc_graphdb.engine.requests import Begin, Check, Offload, Probe, SpeculativeRun, Start, Wait
from rlc_graphdb.mirror.mirror import Needs, assemble
from rlc_graphdb.mirror.refresher import Refresh
from rlc_graphdb.mirror.replica import FollowFeed, LogEntry, MirrorVersion
from rlc_graphdb.mirror.visibility import ProveVisible
from rlc_graphdb.server.columns import Edges, Prefixes
from rlc_graphdb.server.pool import RoundTrips, Server
from rlc_graphdb.server.privileges import IsCommunity
from rlc_graphdb.server.reads import Explain, Explained, Read, ReadTimeout
from rlc_graphdb.threads import in_background
from rlc_rewriter.emit.slices import ID_BITS


def mirror_of(edges, bookmark):
    """Of relationships of the type A, each given as its two nodes' ids."""
    columns = Edges(np.arange(len(edges)), *np.array(edges, np.int64).T)
    return assemble("neo4j", bookmark, Needs(frozenset("A")), {"A": columns}, {}, Prefixes("n", "r"))


def at(bookmark, value=None, member=None):
    return Read(value, "neo4j", bookmark, member)


def slice_of(edges, *ends):
    """The turn that reads a whole slice of these relationships, and finds the `ends` too if they are given."""
    nodes = sorted({node for edge in edges for node in edge})
    packed = [nodes.index(source) << ID_BITS | target for source, target in edges]
    return Probe, at(None, [[packed, []], [], nodes, *ends])


def by_slice(ends, edges):
    """The turns of an auto-commit read."""
    return (Begin, at(None)), slice_of(edges, ends), (SpeculativeRun, at(None))


class Script(Server):
    """A turn is the type of a request and its reply: a value, an error, or a function of the request."""

    def __init__(self, edges, cursor=None, is_community=True, **settings):
        self._is_community = is_community
        self.round_trips = RoundTrips()
        self.closing, self.requests, self._turns = threading.Event(), [], deque()
        self.engine = Engine(self, Settings(use_index="always", **settings))
        self.replica = self.engine.databases.note(None, None, "neo4j").replica
        indexed = self.replica.indexed(mirror_of(edges, "b1"))
        self.replica.install(MirrorVersion(indexed, 0.0, LogEntry(), cursor, ("b1",)))

    def play(self, text, *turns, values=None, has_event_loop=False, **facts):
        """Return the decision. Every turn must be taken, in order."""
        self._turns += turns
        self._has_event_loop = has_event_loop
        try:
            next(self.engine.decide(Call(text, values or {}, **facts), self._carry_out, has_event_loop))
        except StopIteration as stop:
            assert not self._turns, f"{stop.value.reason}; not asked for: {list(self._turns)}"
            return stop.value

    def perform(self, task):
        if isinstance(task, Answer | FollowFeed | ProveVisible | Refresh | Start | Translate):
            return task.run(self)
        if isinstance(task, IsCommunity):
            return self._is_community
        if isinstance(task, Explain | Check):
            return Explained(("column",), ())
        return None if isinstance(task, ReadTimeout) else self._reply_to(task)

    def close(self):
        self.closing.set()

    def _carry_out(self, request):
        yield from ()
        if isinstance(request, Offload):
            return in_background("offload", request.function).result() if self._has_event_loop else request.function()
        if isinstance(request, Wait):
            return futures.wait([request.future], 10)
        return self.perform(request)

    def _reply_to(self, request):
        self.requests.append(request)
        kind, reply = self._turns[0]
        assert isinstance(request, kind), request
        self._turns.popleft()
        reply = reply(request) if callable(reply) else reply
        if isinstance(reply, BaseException):
            raise reply
        return reply
