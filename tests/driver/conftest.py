import pytest

from rlc_graphdb import GraphDatabase, Settings
from tests import multigraph


@pytest.fixture
def chain(plain):
    """0 -A-> 1 -B-> 2 -A-> 3 -B-> 4, and 5 alone."""
    multigraph.load_edges(plain, 6, [[0, "A", 1], [1, "B", 2], [2, "A", 3], [3, "B", 4]])
    return plain


@pytest.fixture
def connect(server, chain):
    """Makes wrapped drivers. An argument that is no setting goes to the driver."""
    drivers = []

    def make(uri=None, use_index="always", **options):
        settings = {name: options.pop(name) for name in Settings.model_fields if name in options}
        rlc = Settings(use_index=use_index, **settings)
        drivers.append(GraphDatabase.driver(uri or server.uri, **{"auth": server.auth} | options, rlc=rlc))
        return drivers[-1]

    yield make
    for driver in drivers:
        driver.close()


@pytest.fixture
def ours(connect):
    return connect()
