"""Reads edge files, and loads their edges into Neo4j."""

from rlc_graphdb.edgefiles.edges import Edges
from rlc_graphdb.edgefiles.loader import load_edges
from rlc_graphdb.edgefiles.options import FileOptions
from rlc_graphdb.edgefiles.reader import EdgeFileError, read_edges, read_numbered

__all__ = ["EdgeFileError", "Edges", "FileOptions", "load_edges", "read_edges", "read_numbered"]
