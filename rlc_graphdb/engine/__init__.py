"""Decides each statement's route. It does no I/O: a front end carries out the requests that it yields."""

from rlc_graphdb.engine.engine import Engine

__all__ = ["Engine"]
