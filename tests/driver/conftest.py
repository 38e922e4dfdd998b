import pytest

from rlc_graphdb import Settings
from tests import multigraph


@pytest.fixture
def chain(plain):
    """0 -A-> 1 -B-> 2 -A-> 3 -B-> 4, and 5 alone."""
    multigraph.load_edges(plain, 6, [[0, "A", 1], [1, "B", 2], [2, "A", 3], [3, "B", 4]])
    return plain


@pytest.fixture
def connect(open_wrapper, chain):
    """Makes wrapped drivers. An argument that is no setting goes to the driver."""

    def make(uri=None, use_index="always", **options):
        settings = {name: options.pop(name) for name in Settings.model_fields if name in options}
        return open_wrapper(Settings(use_index=use_index, **settings), uri, **options)

    return make


@pytest.fixture
def ours(connect):
    return connect()
