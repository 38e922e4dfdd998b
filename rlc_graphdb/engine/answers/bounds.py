"""The bounds on one answer."""

from time import monotonic

MOST_IDS = 2_000_000
TRAIL_SECONDS = 3.0
_MOST_SECONDS = 20.0

Rows = list[list[str]]


class AnswerTooLarge(Exception):
    pass


class Tally:
    def __init__(self) -> None:
        self._ids = 0
        self._deadline = monotonic() + _MOST_SECONDS

    def add(self, ids: int) -> None:
        self._ids += ids
        if self._ids > MOST_IDS or monotonic() > self._deadline:
            raise AnswerTooLarge
