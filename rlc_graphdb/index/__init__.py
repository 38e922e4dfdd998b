"""The mirror of a graph's edges, and reachability over it. Vertices are the integers from 0."""

from rlc_graphdb.index.graph import Graph
from rlc_graphdb.index.reachability import Reachability
from rlc_native.positions import ExpressionTooLarge

__all__ = ["ExpressionTooLarge", "Graph", "Reachability"]
