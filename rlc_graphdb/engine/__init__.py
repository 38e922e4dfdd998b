"""Decides each statement's route. It does no I/O: it yields typed requests, and a front end carries them out.

Begin at `execution.Execution.run`, which is a statement's whole way.
"""

from rlc_graphdb.engine.engine import Engine

__all__ = ["Engine"]
