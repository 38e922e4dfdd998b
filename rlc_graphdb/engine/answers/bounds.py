"""The bounds on one answer."""

from time import monotonic

from rlc_graphdb.index.trails import Trails
from rlc_graphdb.index.walks import Walks
from rlc_graphdb.threads import is_cancelled

MOST_IDS = 2_000_000
_TRAIL_SECONDS = 3.0

Rows = list[list[str]]


class AnswerTooLarge(Exception):
    pass


class Tally:
    """Stops an answer that has too many ids, has taken too long, or is no longer wanted."""

    def __init__(self, seconds: float) -> None:
        self._ids = 0
        self._deadline = monotonic() + seconds

    def add(self, ids: int = 0) -> None:
        self._ids += ids
        if self._ids > MOST_IDS or monotonic() > self._deadline or is_cancelled():
            raise AnswerTooLarge

    def trails(self, walks: Walks, repeats_allowed: bool = False) -> Trails:
        return Trails(walks, _TRAIL_SECONDS, repeats_allowed, self.add)
