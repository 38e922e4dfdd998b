"""Tells PGQL from Cypher by a statement's first words."""

import re

_GAP = r"(?:\s|/\*.*?\*/|//[^\n]*+)"
_START = re.compile(
    rf"""(?>{_GAP}*) (?: (?:EXPLAIN|PROFILE) (?>{_GAP}+) )?
    (?: (?:SELECT|PATH|UPDATE)\b
      | (?:CREATE|DROP) (?>{_GAP}+) PROPERTY (?>{_GAP}+) GRAPH\b
      | INSERT (?>{_GAP}+) (?:INTO|VERTEX|EDGE)\b (?!\s*=)
      | DELETE \s++ (?:[\w"]++ \s*+ ,? \s*+)+? (?:FROM|INSERT|UPDATE)\b
    )""",
    re.VERBOSE | re.IGNORECASE | re.DOTALL,
)


def is_pgql(text: str) -> bool:
    """Tell whether the text is PGQL. Its changes to data count too, so that they can be refused by name."""
    return _START.match(text) is not None
