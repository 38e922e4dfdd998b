import asyncio
from contextlib import contextmanager

import neo4j
import pytest

from rlc_graphdb import AsyncGraphDatabase, GraphDatabase, Settings
from tests.driver.conftest import chain, connect
from tests.gateway.conftest import gateway

__all__ = ["chain", "connect", "gateway"]


@contextmanager
def asynchronously(uri, auth):
    async def ask(text, values):
        async with driver.session() as session:
            result = await session.run(text, values)
            return await result.value(), (await result.consume()).metadata["rlc"]

    with asyncio.Runner() as runner:
        driver = AsyncGraphDatabase.driver(uri, auth=auth, rlc=Settings(use_index="always"))
        yield lambda text, **values: runner.run(ask(text, values))
        runner.run(driver.close())


@contextmanager
def blocking(driver):
    def ask(text, **values):
        with driver.session() as session:
            result = session.run(text, values)
            return result.value(), result.consume().metadata["rlc"]

    with driver:
        yield ask


@pytest.fixture(params=["wrapper", "async wrapper", "gateway"])
def ask(request, server, gateway):
    """Runs a statement through each front end, and gives its first column and the report on its route."""
    if request.param == "async wrapper":
        front_end = asynchronously(server.uri, server.auth)
    elif request.param == "wrapper":
        front_end = blocking(GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="always")))
    else:
        front_end = blocking(neo4j.GraphDatabase.driver(gateway.uri, auth=server.auth))
    with front_end as function:
        yield function
