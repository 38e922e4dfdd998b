from tests.driver.conftest import chain

__all__ = ["chain"]
