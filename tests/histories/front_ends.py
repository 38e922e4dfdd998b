"""Opens a client of any front end, under any of the settings, on one server."""

import os
from contextlib import ExitStack, closing, contextmanager
from unittest import mock

from rlc_graphdb import Settings
from tests.differential.late_rows import LateRows
from tests.differential.random_turns import random_turns, random_turns_in_gateways
from tests.gateway.running import Gateway
from tests.histories.clients import AsyncClient, Client

FRONT_ENDS = ("blocking", "async", "gateway")
HEDGED = {"hedged": {}, "hedged slices": {"use_mirror": False}}
"""Under these, turns are drawn at random and Neo4j's rows are made late."""
SETTINGS = {
    "always": {"use_index": "always"},
    "auto": {},
    "slices": {"use_index": "always", "use_mirror": False},
    **HEDGED,
}


class FrontEnds(ExitStack):
    """A gateway is started for its first client, and lasts until this is closed."""

    def __init__(self, server, seed):
        super().__init__()
        self._server, self._seed, self._gateways = server, seed, {}
        self._late = self.enter_context(LateRows(server.port, seed))

    @contextmanager
    def client(self, front_end, name, fetch_size):
        """`name` is a key of `SETTINGS`."""
        uri, auth = (self._late if name in HEDGED else self._server).uri, self._server.auth
        if front_end == "gateway":
            client = Client(self._gateway(name, uri).uri, auth, fetch_size)
        else:
            wrapper = AsyncClient if front_end == "async" else Client
            client = wrapper(uri, auth, fetch_size, Settings(**SETTINGS[name]))
        with closing(client), ExitStack() as stack:
            if name in HEDGED:
                stack.enter_context(random_turns(f"{self._seed} {front_end} {fetch_size}"))
            yield _LateClient(client, self._late) if name in HEDGED else client

    def _gateway(self, name, uri):
        if name not in self._gateways:
            with ExitStack() as stack:
                variables = {f"RLC_{key}": str(each) for key, each in SETTINGS[name].items()}
                stack.enter_context(mock.patch.dict(os.environ, variables))
                if name in HEDGED:
                    stack.enter_context(random_turns_in_gateways())
                self._gateways[name] = self.enter_context(Gateway(self._server, uri=uri))
        return self._gateways[name]


class _LateClient:
    def __init__(self, client, late):
        self._client, self._late = client, late
        self.fetch_size, self.confirmed_by = client.fetch_size, client.confirmed_by

    def outcome(self, call):
        return self._late.outcome(self._client, call)
