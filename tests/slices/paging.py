"""Graphs on which Neo4j can list every path fit one read, so tests must shrink the pages to reach the other code."""

from contextlib import contextmanager
from unittest import mock

from rlc_graphdb.engine import exploration, slices


@contextmanager
def tiny_pages():
    """A slice is read at most four nodes at a time, by searches that are cut short and by levels."""
    with (
        mock.patch.multiple(slices, PAGE_NODES=4, _FIRST_SEARCH_NODES=3, _FEW_NODES=2, _NODES_PER_SECOND=1000),
        mock.patch.object(exploration, "_LARGE", 8),
    ):
        yield
