"""Keeps the shapes' histories in a file beside the snapshots, so that a new process knows at once who should go first.

The file holds fingerprints and times, and no statement. A history is only a hint, so a file that cannot be read or
written costs some speed and nothing else. Several processes may share it, and the last to save a history prevails.
"""

from __future__ import annotations

import logging
import threading
from contextlib import suppress
from pathlib import Path
from time import monotonic
from typing import Annotated, Literal

from pydantic import BaseModel, ConfigDict, Field, NonNegativeInt

from rlc_graphdb.budget import Cache
from rlc_graphdb.engine.policy import History, Strategy
from rlc_graphdb.storage.atomic import replacing
from rlc_graphdb.threads import in_background

_NAME = "histories.json"
_SAVE_SECONDS = 10
_MOST_SAVED = 2048

_Times = Annotated[tuple[Annotated[float, Field(ge=0)], ...], Field(max_length=64)]

_log = logging.getLogger(__name__)


class _Saved(BaseModel):
    """These are the fields of a `History` that mean the same in another process."""

    # A run that was cut off has an infinite time.
    model_config = ConfigDict(ser_json_inf_nan="constants")

    finished: _Times
    expected: _Times
    takeovers: _Times
    counts: _Times
    ours: dict[str, Annotated[_Times, Field(min_length=1)]]
    losses: NonNegativeInt
    retests: NonNegativeInt

    @classmethod
    def of(cls, history: History) -> _Saved:
        fields = {name: getattr(history, name) for name in cls.model_fields}
        fields["ours"] = {strategy.name: times for strategy, times in history.ours.copy().items()}
        return cls.model_construct(**fields)

    def restore(self, history: History) -> None:
        for name, value in self:
            setattr(history, name, value)
        history.ours = {each: self.ours[each.name] for each in Strategy if each.name in self.ours}
        history.last_run_at = history.last_loss_at = monotonic()


class _File(BaseModel):
    model_config = _Saved.model_config

    format: Literal[1] = 1
    histories: dict[str, _Saved] = {}
    """The one that was saved last comes last."""


class SavedHistories:
    """With no folder, this keeps nothing."""

    def __init__(self, folder: Path | None) -> None:
        self._path = folder / _NAME if folder else None
        self._in_use: Cache[str, History] = Cache(_MOST_SAVED)
        self._saving, self._next_save, self._has_warned = threading.Lock(), monotonic() + _SAVE_SECONDS, False
        self._saved = self._read()
        """This is each history as this process last read or wrote it."""

    def track(self, name: str, history: History) -> None:
        """Fill a new history with what was saved under its name, and save it from now on."""
        if self._path:
            if saved := self._saved.get(name):
                saved.restore(history)
            self._in_use.replace(name, history)

    def save_if_due(self) -> None:
        if self._path and monotonic() > self._next_save:
            self._next_save = monotonic() + _SAVE_SECONDS
            in_background("rlc-histories", self.save)

    def save(self) -> None:
        with self._saving:
            held = {name: _Saved.of(history) for name, history in self._in_use.items() if history.finished}
            changed = {name: each for name, each in held.items() if each != self._saved.get(name)}
            if not (changed and self._path):
                return
            others = [(name, each) for name, each in self._read().items() if name not in changed]
            merged = dict([*others, *changed.items()][-_MOST_SAVED:])
            try:
                self._path.parent.mkdir(mode=0o700, parents=True, exist_ok=True)
                with replacing(self._path) as file:
                    file.write(_File.model_construct(histories=merged).model_dump_json().encode())
                self._saved = merged | held
            except OSError as error:
                self._warn(f"saved: {error}")

    def _read(self) -> dict[str, _Saved]:
        try:
            with suppress(FileNotFoundError):
                return _File.model_validate_json(self._path.read_bytes()).histories if self._path else {}
        except OSError as error:
            self._warn(f"read: {error}")
        except ValueError:
            self._warn(f"read: {self._path} is damaged, or of a later release")
        return {}

    def _warn(self, cause: str) -> None:
        level = logging.DEBUG if self._has_warned else logging.WARNING
        _log.log(level, "The statements' histories cannot be %s", cause)
        self._has_warned = True
