"""Reads edge files, and loads their edges into Neo4j."""

from rlc_graphdb.edgefiles.edges import Edges
from rlc_graphdb.edgefiles.loader import load_edges
from rlc_graphdb.edgefiles.reader import EdgeFileError, read_edges

__all__ = ["EdgeFileError", "Edges", "load_edges", "read_edges"]
