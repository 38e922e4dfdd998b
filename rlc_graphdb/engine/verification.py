"""Under `Settings(verify=...)`, some accelerated reads are run again in the background, both by us and by Neo4j alone.

Once a difference between the two has been confirmed, that statement is left to Neo4j.

Neo4j runs the statement if that is sure to end soon, and otherwise its reworded form. A check is skipped in these
cases.

- There is no reworded form, and Neo4j would list over 500,000 partial paths, or take over a second to count them. If
  they cannot be counted, it gets a second to finish.
- A run takes over 5 seconds, or has over 100,000 rows or a million floats. A statement that keeps costing too much is
  tried less and less often.
- Neo4j may give any of several results, or our own account may see another graph than the statement did.
- Writes keep deleting what the statement has found.
- Samples that take 32 MB are already waiting. Checks run one at a time.
"""

from __future__ import annotations

import logging
import random
import sys
import threading
from collections import deque

from rlc_graphdb.budget import Cache
from rlc_graphdb.engine.confirmation import Skipped, results_differ
from rlc_graphdb.engine.counters import MOST_CHARACTERS, Counters
from rlc_graphdb.engine.execution import Execution
from rlc_graphdb.engine.replay import Replay, TooCostly
from rlc_graphdb.engine.requests import Start, Steps
from rlc_graphdb.engine.shapes import Backoff
from rlc_graphdb.server.errors import describe
from rlc_rewriter.masking import masked

DIFFERED = "a check found that our result for this statement differed from Neo4j's"

_MOST_WAITING_BYTES = 2**25
# A sample keeps its statement's plan alive.
_BYTES_PER_CHARACTER = 200
_MOST_COSTLY = 256

_log = logging.getLogger(__name__)


class Verifier:
    """The verifier samples a share of one engine's calls, and checks the samples one at a time in a thread."""

    def __init__(self, share: float, counters: Counters) -> None:
        self._share, self._counters, self._chance = share, counters, random.Random()
        self._waiting: deque[tuple[Replay, int]] = deque()
        self._waiting_bytes = 0
        self._queueing, self._checking = threading.Lock(), threading.Lock()
        self._costly: Cache[str, Backoff] = Cache(_MOST_COSTLY)
        """The last checks of the statements with these fingerprints were more than the server should be asked for."""
        self.distrusted: set[str] = set()
        """The results of the statements with these fingerprints have differed."""

    def consider(self, execution: Execution) -> Steps[None]:
        plan = execution.context.prepared.plan
        if not plan.read_only or plan.mode or self._chance.random() >= self._share:
            return
        try:
            self._enqueue(execution)
        except Exception as error:
            self._counters.note_check(_skipped(error))
        if self._waiting and not self._checking.locked():
            yield Start(self._check_all())

    def _enqueue(self, execution: Execution) -> None:
        call = execution.context.call
        size = _BYTES_PER_CHARACTER * len(call.text) + _bytes_in(dict(call.parameters))
        if self._waiting and self._waiting_bytes + size > _MOST_WAITING_BYTES:
            raise Skipped("too many others are waiting")
        sample = Replay(execution)
        with self._queueing:
            self._waiting.append((sample, size))
            self._waiting_bytes += size

    def _check_all(self) -> Steps[None]:
        # The queue is looked at after each release, so a sample that came while the lock was held is not left behind.
        while self._waiting and self._checking.acquire(blocking=False):
            try:
                with self._queueing:
                    if not self._waiting:
                        continue
                    sample, size = self._waiting.popleft()
                    self._waiting_bytes -= size
                self._counters.note_check((yield from self._check(sample)))
            finally:
                self._checking.release()

    def _check(self, sample: Replay) -> Steps[str]:
        """Return the outcome by which the check is counted."""
        fingerprint = sample.fingerprint
        backoff = self._costly.get(fingerprint) or Backoff()
        if fingerprint in self.distrusted:
            return _skipped(Skipped("the statement has already been found to differ"))
        if not backoff.is_due():
            return _skipped(Skipped("the last checks of this statement cost too much"))
        try:
            yield from sample.choose_judge()
            is_different = yield from results_differ(sample, self._chance)
        except Exception as error:
            if isinstance(error, TooCostly):
                self._costly.put(fingerprint, backoff).note_failure()
            return _skipped(error)
        self._costly.remove(fingerprint)
        if not is_different:
            return "same"
        self.distrusted.add(fingerprint)
        shown = masked(sample.text)[:MOST_CHARACTERS]
        _log.warning("Route %s gave another result than Neo4j, which now gets this as it is: %r", sample.route, shown)
        return "different"


def _bytes_in(value: object) -> int:
    inner = value.values() if isinstance(value, dict) else value if isinstance(value, list | tuple) else ()
    return sys.getsizeof(value) + sum(map(_bytes_in, inner))


def _skipped(cause: Exception) -> str:
    _log.debug("A check is skipped: %s", cause if isinstance(cause, Skipped) else describe(cause))
    return "skipped"
