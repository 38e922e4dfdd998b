"""Reads what the engine must know of a statement from the driver's session and transaction."""

from __future__ import annotations

from collections.abc import Collection
from time import monotonic
from typing import Any

from neo4j import READ_ACCESS

from rlc_graphdb.driver.flows import Manner
from rlc_graphdb.engine import Engine
from rlc_graphdb.engine.requests import Call


class Origin:
    """A session's part in each of its calls. Made before the session, which wraps the credentials in its `config`."""

    __slots__ = ("_config", "_user", "bookmarks", "engine", "keeps_bookmarks", "manner")

    def __init__(self, engine: Engine, manner: Manner, config: Any, own_auth: Any) -> None:
        self.engine, self.manner, self._config = engine, manner, config
        self._user = None if config.auth is None else _user_of(config.auth, own_auth)
        self.bookmarks: Collection[str] = ()
        self.keeps_bookmarks = False
        """Set for a read that may be stale. Its own bookmark would bar the next one from being so."""

    @property
    def reads(self) -> bool:
        """Whether the session's own statements are in read mode."""
        return bool(self._config.default_access_mode == READ_ACCESS)

    def call_in(self, transaction: Any, text: str, parameters: dict[str, Any]) -> Call:
        age = monotonic() - transaction._began
        call = self.call(text, parameters, transaction._timeout and float(transaction._timeout) - age)
        call.earlier, call.age, call.member = transaction._earlier, age, transaction._member
        return call

    def call(self, text: str, parameters: dict[str, Any], timeout: float | None) -> Call:
        config = self._config
        impersonated = bool(config.impersonated_user)
        return Call(text, parameters, config.database, self._user, impersonated, timeout, None, self.bookmarks)


def _user_of(auth: Any, own_auth: Any) -> str | None:
    name = _name(auth)
    return None if name and name == _name(getattr(own_auth, "_auth", None)) else name


def _name(auth: Any) -> str:
    """The user's name, where the server checks it against a password."""
    if isinstance(auth, tuple):
        return str(auth[0]) if len(auth) == 2 else ""
    is_basic = getattr(auth, "scheme", None) == "basic" and not getattr(auth, "realm", None)
    return str(getattr(auth, "principal", "")) if is_basic else ""
