"""Decides each statement's route. It does no I/O: it yields typed requests, and a front end carries them out.

Begin at `routing.Routing.auto`, which says who goes first, and `execution.Execution.run`, which is our own work.
"""

from rlc_graphdb.engine.engine import Engine

__all__ = ["Engine"]
