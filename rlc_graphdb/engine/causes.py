"""Sorts the reasons for which a statement is left to Neo4j into a few causes, which are fit for a metric's label.

`docs/not-faster.md` lists each reason under its cause, and `tests/test_reasons.py` checks that against the source.
"""

from __future__ import annotations

import re
from functools import lru_cache

# The phrase that comes first in a reason decides, so a user's name later in it cannot change the cause.
_PHRASES = {
    "no_repeat": ("no repeated pattern",),
    "neo4j_quick": ("Neo4j's rows came", "few steps", "quicker than Neo4j"),
    "neo4j_first": ("goes first",),
    "switched_off": ("use_index is",),
    "verify_differed": ("a check found",),
    "ends_not_pinned": ("too many ends", "ends takes too long"),
    "too_many_paths": ("too many paths", "paths this long"),
    "time_budget": ("touch takes too long",),
    "memory_budget": ("than memory_budget",),
    "size_limit": ("is longer than", "is too long", "for a slice", "for the index"),
    "no_mirror": ("mirror is not current", "mirror is busy", "behind the mirror", "no mirror", "use_mirror is"),
    "warming_up": ("finish planning", "no key map"),
    "access": ("own account", "may see less", "privileges", "home database"),
    "transaction": (
        "the transaction",
        "a filter on the steps, or",
        "a statement with shortestPath() must",
        "no transaction",
        "the connection is",
    ),
    "statement_form": (
        "USE may",
        "IN TRANSACTIONS",
        "after NEXT",
        "run twice",
        "the rewriter",
        "a hint",
        "a * follows",
    ),
    "paths_read": ("each path", "the statement reads", "MATCH reads the paths", "is read;", "are read;", "rebuilt"),
    "pattern_form": (
        "write it out",
        "pattern's properties",
        "two patterns",
        "node patterns",
        "no quantifier",
        "is inside a",
        "below its lower bound",
        "no path is asked",
    ),
    "step_filter": ("filter on the steps", "step's condition", "group's condition", "repeated group", "an alias"),
    "path_values": (
        "along the paths",
        "path's value",
        "paths' values",
        "by a value",
        "last step",
        "greatest step",
        "the limit",
    ),
    "step_comparison": ("steps are compared", "between steps", "between two steps", "of the steps are", "sentinel"),
    "neo4j_plan": ("Neo4j may", "shortestPath()", "lower bound of", "one node at both ends", "undirected step"),
    "invalid_statement": ("the parameter", "a parameter that", "did not pass", "is refused", "parameters raises"),
    "our_error": ("failed:", "fails its check"),
}
_CAUSE_BY_PHRASE = {phrase: cause for cause, phrases in _PHRASES.items() for phrase in phrases}
_ANY_PHRASE = re.compile("|".join(map(re.escape, _CAUSE_BY_PHRASE)))
# A reason may quote a name of any length, and the cache must stay small.
_MOST_CHARACTERS = 256

CAUSES = (*_PHRASES, "other")


def cause_of(reason: str) -> str:
    """Return the one of `CAUSES` that a reason comes under."""
    return _cause_of(reason[:_MOST_CHARACTERS])


@lru_cache(maxsize=512)
def _cause_of(reason: str) -> str:
    found = _ANY_PHRASE.search(reason)
    return _CAUSE_BY_PHRASE[found[0]] if found else "other"
