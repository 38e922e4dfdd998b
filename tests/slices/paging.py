"""Graphs on which Neo4j can list every path fit one read, so tests must shrink the pages to reach the other code."""

from unittest import mock

from rlc_graphdb.engine import slices


def tiny_pages():
    """A slice is read level by level, two nodes at a time, unless Neo4j's search ends within a few."""
    return mock.patch.multiple(slices, PAGE_NODES=2, _FIRST_CLOSURE_NODES=3, _NODES_PER_ROUND_TRIP=4)
