"""Says which statements we may touch, by their own choice, the settings' lists and the control file.

The question is settled before a statement is planned, so that one which is turned off meets none of our code.
"""

from __future__ import annotations

import logging
import os
import re
from collections.abc import Mapping
from math import inf
from pathlib import Path
from time import monotonic

from rlc_graphdb.settings import Settings
from rlc_graphdb.storage.control_file import LOOK_SECONDS, Rules, default_path, read_rules
from rlc_rewriter.fingerprint import comments_in

_SWITCHED_OFF = "the control file has turned every statement off"
_DENIED = "the statement's fingerprint is on the deny list"
_OPTED_OUT = "the statement has opted out"
_NOT_CHOSEN = "the statement has not opted in, and its fingerprint is not on the allow list"

_CHOICES = {"on": True, "true": True, "off": False, "false": False}
_MENTION = re.compile(r"(?i:rlc)\s*+[:=]")
_COMMENT = re.compile(r"/[/*]\s*+rlc\s*+[:=]\s*+(\w++)\s*+(?:\*/)?", re.IGNORECASE)

_log = logging.getLogger(__name__)


class Control:
    """One engine's statements share this. It takes no lock, so two threads may both read a file that has changed."""

    def __init__(self, settings: Settings) -> None:
        path = settings.control_file or default_path()
        self._settings, self._path = settings, path and path.absolute()
        self._rules, self._looked_at, self._version = Rules(), -inf, tuple[int, ...]()
        self._has_warned = self._is_unreadable = False
        self._look()

    def refusal(self, text: str, fingerprint: str, metadata: object) -> str | None:
        """Say why a statement is turned off. Whatever turns it off outweighs whatever turns it on."""
        if monotonic() > self._looked_at + LOOK_SECONDS:
            self._look()
        rules, settings = self._rules, self._settings
        if rules.is_off:
            return _SWITCHED_OFF
        if fingerprint in rules.denied or fingerprint in settings.deny:
            return _DENIED
        choices = self._choices(text, metadata)
        if False in choices:
            return _OPTED_OUT
        is_chosen = True in choices or fingerprint in rules.allowed or fingerprint in settings.allow
        return _NOT_CHOSEN if (settings.opt_in or settings.allow or rules.allowed) and not is_chosen else None

    def _choices(self, text: str, metadata: object) -> list[bool | None]:
        words = [metadata["rlc"]] if isinstance(metadata, Mapping) and "rlc" in metadata else []
        if _MENTION.search(text):
            words += [found[1] for comment in comments_in(text) if (found := _COMMENT.fullmatch(comment))]
        choices = [_CHOICES.get(str(word).lower()) if isinstance(word, str | bool) else None for word in words]
        if None in choices and not self._has_warned:
            self._has_warned = True
            _log.warning("A comment or metadata gives rlc a value that is neither on nor off, and is ignored")
        return choices

    def _look(self) -> None:
        """Read the file if it has changed. While it cannot be read, the rules stay as they were."""
        began = monotonic()
        try:
            if self._path and (version := _version_of(self._path)) != self._version:
                self._take(read_rules(self._path))
                self._version = version
            self._is_unreadable = False
        except OSError as error:
            # A home folder that may not be entered is no news to one who has never used the file.
            if not self._is_unreadable and (self._settings.control_file or os.path.exists(self._path or "")):
                _log.warning("The control file cannot be read, so its last rules still apply: %s", error)
            self._is_unreadable = True
        self._looked_at = began

    def _take(self, rules: Rules) -> None:
        if rules.fault:
            _log.warning("The control file has a fault: %s", rules.fault)
        if rules != self._rules:
            facts = self._path, "off" if rules.is_off else "on", len(rules.allowed), len(rules.denied)
            _log.warning("By %s the index is %s, with %d fingerprints allowed and %d denied", *facts)
        self._rules = rules


def _version_of(path: Path) -> tuple[int, ...]:
    try:
        found = path.stat()
    except (FileNotFoundError, NotADirectoryError):
        return ()
    return found.st_ino, found.st_size, found.st_mtime_ns, found.st_ctime_ns
