"""Text to syntax tree."""

from .errors import Unreadable
from .queries import QueryReader
from .syntax import Node, Statement
from .traversal import children

__all__ = ["MAX_DEPTH", "MAX_LENGTH", "Unreadable", "parse"]

MAX_LENGTH = 100_000
"""The most characters that a statement may have."""
MAX_DEPTH = 100
"""The most levels that a tree may have, so that a recursive visitor is safe."""


def parse(text: str) -> Statement:
    """Read one Cypher 5 or 25 query, or raise `Unreadable`.

    This checks syntax, and not meaning: Neo4j may still reject a statement that is read here.

    >>> parse("MATCH (a)-[:KNOWS*2..]->(b) RETURN b").query.clauses[0].paths[0].elements[1].length
    Quantifier(start=17, end=21, lower=2, upper=None)
    """
    if len(text) > MAX_LENGTH:
        raise Unreadable(f"longer than {MAX_LENGTH} characters", MAX_LENGTH)
    try:
        reader = QueryReader(text)
        statement = reader.statement()
    except RecursionError:
        # The reader's own limit on nesting cannot know how much of the stack the caller has used.
        raise Unreadable("nested too deeply for the stack that is left", 0) from None
    # Every level has a token of its own, but for the statement, its query and an item.
    if reader.at + 3 > MAX_DEPTH:
        _check_depth(statement)
    return statement


def _check_depth(statement: Statement) -> None:
    level: list[Node] = [statement]
    for _ in range(MAX_DEPTH):
        level = [child for node in level for child in children(node)]
        if not level:
            return
    raise Unreadable(f"more than {MAX_DEPTH} levels deep", level[0].start)
