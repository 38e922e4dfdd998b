"""Each front end under the default settings, before a proxy that notes what Neo4j is sent."""

import asyncio
import inspect
from contextlib import ExitStack
from functools import partial

import neo4j
import pytest

import rlc_graphdb
from rlc_graphdb.gateway.bolt import messages as m
from rlc_native.bolt import Framer
from tests import multigraph
from tests.gateway.running import Gateway
from tests.proxy import Proxy


class Blocking:
    """Makes an asynchronous driver, and all that comes of it, look like a blocking one."""

    def __init__(self, inner, run):
        self._inner, self._run = inner, run

    def __getattr__(self, name):
        return partial(self._call, getattr(self._inner, name))

    def __enter__(self):
        return self

    def __exit__(self, *error):
        self._call(self._inner.__aexit__, *error)

    def _call(self, method, *arguments, **options):
        value = method(*arguments, **options)
        value = self._run(value) if inspect.iscoroutine(value) else value
        is_async = isinstance(value, neo4j.AsyncSession | neo4j.AsyncTransaction | neo4j.AsyncResult)
        return Blocking(value, self._run) if is_async else value


class Wire:
    """What has been sent to Neo4j, on any connection. A burst is what travelled together."""

    def __init__(self):
        self.bursts = []

    def note(self, data):
        if data[2:3] >= b"\xb0" and data[2:3] <= b"\xb3":
            self.bursts.append(Framer(False, 2**24).feed(data))

    def take(self):
        bursts, self.bursts = self.bursts, []
        logins = m.HELLO, m.LOGON, m.GOODBYE
        return [request for burst in bursts for request in burst if request[0] not in logins]

    def texts(self):
        return [m.decode(framed, str, dict, dict)[0] for kind, framed in self.take() if kind == m.RUN]


@pytest.fixture
def tangle(plain):
    multigraph.load_tangle(plain)
    return plain


@pytest.fixture
def wire(server):
    wire = Wire()
    with Proxy(server.port, wire.note) as proxy:
        wire.uri = proxy.uri
        yield wire


@pytest.fixture(params=["wrapper", "async wrapper", "gateway"])
def connect(request, server, wire, monkeypatch):
    """`patient` names times of the policy's that become ten minutes. With `ours=False` it is Neo4j's own driver."""

    def make(ours=True, patient=(), **options):
        module, options = rlc_graphdb if ours else neo4j, {"auth": server.auth} | options
        for name in patient:
            monkeypatch.setattr(f"rlc_graphdb.engine.policy.{name}", 600)
        if request.param == "async wrapper":
            runner = stack.enter_context(asyncio.Runner())
            return stack.enter_context(Blocking(module.AsyncGraphDatabase.driver(wire.uri, **options), runner.run))
        if request.param == "gateway" and ours:
            prelude = "; ".join(f"import rlc_graphdb.engine.policy as policy; policy.{name} = 600" for name in patient)
            gateway = stack.enter_context(Gateway(server, uri=wire.uri, prelude=prelude))
            wire.take()
            return stack.enter_context(gateway.driver(**options))
        return stack.enter_context(module.GraphDatabase.driver(wire.uri, **options))

    with ExitStack() as stack:
        yield make
