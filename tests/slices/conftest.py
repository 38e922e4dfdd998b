from tests.driver.conftest import chain, connect

__all__ = ["chain", "connect"]
