"""A proxy that makes Neo4j's rows late, so that they race with our `RESET` even on a small graph."""

import random
import re
import select
import time
from dataclasses import dataclass
from math import inf

from rlc_graphdb.engine.hedging import IN_TIME
from rlc_graphdb.gateway.bolt import messages as m
from tests.proxy import Proxy

LATE, TAKEN_OVER = "Neo4j though late", "we by RESET"

_PULL = re.compile(rb"\0.\xb1\x3f[\xa1\xa2]", re.DOTALL)
_RESET = m.encode(m.RESET)
_POLL_SECONDS = 0.002
_LONGEST_RACE_SECONDS = 0.012
# Our work counts as given up once all other connections have been silent for this long.
_SILENT_SECONDS = 0.012
_LONGEST_HOLD_SECONDS = 2


@dataclass
class _Hold:
    run: bytes
    """The statement as a `RUN` has it, with its length, so that no longer text matches."""
    batch: int
    """Which `PULL` is held back, counted from 0."""
    seconds: float
    """Infinity holds it for as long as our work goes on."""
    lead: float
    """By how many seconds the `PULL` gets ahead of a `RESET`, so that rows can be on their way by then."""
    runs: int = 0


class LateRows(Proxy):
    """It holds back one `PULL` of the statement as the user wrote it, for a random time or until a `RESET` comes."""

    def __init__(self, port, seed):
        self._chance, self._hold = random.Random(f"{seed} holds"), None
        self._awaiting, self._last_heard = set(), 0.0
        super().__init__(port, None)

    def outcome(self, client, call):
        chance = self._chance
        hold = self._hold = _Hold(
            m.encode(m.RUN, call.text)[3 : -len(m.NOOP)],
            batch=chance.choice([0, 0, 0, 1, 2]) if call.fetch_size in (1, 2) else 0,
            seconds=chance.choices([0, chance.uniform(0, _LONGEST_RACE_SECONDS), inf], [1, 5, 4])[0],
            lead=chance.choice([0, chance.uniform(0, _POLL_SECONDS)]),
        )
        found = client.outcome(call)
        found.winner = _winner(found, hold.runs)
        found.how = f"{found.winner}; PULL {hold.batch} held for {hold.seconds:.4f} s, with a lead of {hold.lead:.4f} s"
        return found

    def _pass_bytes(self, client, server):
        hold, pulls, held, since = None, 0, b"", 0.0
        try:
            while True:
                wait = max(0, min(_POLL_SECONDS, since + hold.seconds - time.monotonic())) if held else None
                for ready in select.select([client, server], [], [], wait)[0]:
                    if not (data := ready.recv(65536)):
                        return
                    self._last_heard = time.monotonic()
                    if ready is server:
                        self._awaiting.discard(client)
                        client.sendall(data)
                        continue
                    self._awaiting.add(client)
                    if held and _RESET not in data:
                        held += data
                        continue
                    if held:
                        server.sendall(held)
                        time.sleep(hold.lead)
                        hold, held = None, b""
                    start = data.find(self._hold.run) if self._hold else -1
                    if start >= 0:
                        self._hold.runs += 1
                        hold, pulls = self._hold if self._hold.runs == 1 else None, 0
                    elif _RESET in data or hold is not self._hold:
                        hold = None
                    if hold and (pull := _PULL.search(data, max(start, 0))):
                        if pulls == hold.batch:
                            data, held, since = data[: pull.start()], data[pull.start() :], time.monotonic()
                        pulls += 1
                    server.sendall(data)
                if held and self._is_due(hold, since, client):
                    server.sendall(held)
                    hold, held = None, b""
        finally:
            self._awaiting.discard(client)

    def _is_due(self, hold, since, client):
        now = time.monotonic()
        is_silent = self._awaiting <= {client} and now > self._last_heard + _SILENT_SECONDS
        return is_silent or now >= since + min(hold.seconds, _LONGEST_HOLD_SECONDS)


def _winner(found, runs):
    """`runs` is how often Neo4j was sent the statement as the user wrote it."""
    if found.error:
        return "an error"
    if found.report["route"] != "database":
        return TAKEN_OVER if runs else "we first"
    if runs > 1:
        return "Neo4j after RESET"
    if found.report["reason"] == IN_TIME:
        return "Neo4j in time"
    return LATE if "came before ours" in found.report["reason"] else "Neo4j as we declined"
