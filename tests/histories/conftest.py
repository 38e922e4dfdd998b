"""Here `server` comes without the change feed and with it."""

from tests.freshness.conftest import server

__all__ = ["server"]
