"""The index as a library, with no database behind it."""

from rlc_graphdb.api.index import Index

__all__ = ["Index"]
