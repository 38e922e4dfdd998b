"""Carries a nested quantifier to our planner in a comment, since Neo4j refuses to read one.

Neo4j checks every statement that we plan, and each rewrite keeps the pattern for the ends that the index has not
answered. So the body of the outer quantifier goes into a comment, and Neo4j sees a step that fails if it ever runs.
"""

import re

QUOTED = r"'(?:[^'\\]|\\.)*+'|`[^`]*+`"
"""This matches a string or a quoted name, as a translation writes them."""

_OPENING, _CLOSING = "/*rlc:nested ", "*/()--() WHERE 1 / toInteger(rand()) = 1"
_DELIMITER = re.compile(rf"{QUOTED}|({re.escape(_OPENING)}|{re.escape(_CLOSING)})", re.DOTALL)


def can_hide(body: str) -> bool:
    """Tell whether the text is sure not to end a comment. Neo4j resolves Unicode escapes in comments too."""
    return "*/" not in body and "\\" not in body


def hide_nested(body: str) -> str:
    """Return what stands for the body of a quantified pattern that has a quantifier of its own."""
    return f"{_OPENING}{body}{_CLOSING}"


def reveal_nested(cypher: str) -> str:
    """Return a translation as our planner is to read it. Every character keeps its offset.

    >>> reveal_nested(f"({hide_nested('()-->+()<--()')})*").split()
    ['(', '()-->+()<--()', ')*']
    """
    return _DELIMITER.sub(lambda found: " " * len(found[0]) if found[1] else found[0], cypher)
