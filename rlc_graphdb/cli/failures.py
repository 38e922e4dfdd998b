"""Puts a failure into one line."""

from neo4j.exceptions import AuthError, DriverError, Neo4jError
from pydantic import ValidationError

from rlc_graphdb.api.keys import UnknownNodeError
from rlc_graphdb.cli.terminal import printable
from rlc_graphdb.settings import Connection
from rlc_graphdb.testing import LocalNeo4jError


def describe(error: Exception) -> str | None:
    """Return the line for a failure that the user can mend, and None for a defect of ours."""
    match error:
        case AuthError():
            cause = "Neo4j refused the login: check NEO4J_USERNAME and NEO4J_PASSWORD"
        case Neo4jError():
            # After its first line, a message repeats the statement with a caret under it.
            cause = f"{(error.message or 'Neo4j failed').splitlines()[0]} [{error.code}]"
        case ValidationError():
            prefix = "NEO4J_" if error.title == Connection.__name__ else "RLC_"
            problems = (f"{prefix}{'_'.join(map(str, e['loc'][:1])).upper()}: {e['msg']}" for e in error.errors())
            cause = f"bad setting {'; '.join(problems)}"
        case DriverError() | LocalNeo4jError() | OSError() | UnknownNodeError() | ValueError():
            cause = str(error)
        case MemoryError():
            cause = "out of memory"
        case _:
            return None
    return printable(" ".join("; ".join([cause, *getattr(error, "__notes__", [])]).split()))
