"""Sorts the reasons for which a statement is left to Neo4j into a few causes, which are fit for a metric's label.

`docs/not-faster.md` lists each reason under its cause, and `tests/test_reasons.py` checks that against the source.
"""

from __future__ import annotations

import re
from functools import lru_cache

# Of the phrases between the bars, the one that comes first in a reason decides. Each has a space, and so is no name.
_PHRASES = {
    "no_repeat": "no repeated pattern",
    "neo4j_quick": "rows came|few steps|quicker than Neo4j",
    "neo4j_first": "goes first",
    "switched_off": "use_index is|control file|deny list|has opted|has not opted",
    "warming_up": "finish planning|no key map",
    "no_mirror": "mirror is not current|mirror is busy|behind the mirror|no mirror could|use_mirror is",
    "ends_not_pinned": "too many ends|ends takes too long",
    "too_many_paths": "too many paths|paths this long",
    "time_budget": "touch takes too long",
    "memory_budget": "than memory_budget",
    "size_limit": "is longer than|is too long|for a slice|for the index",
    "statement_form": "USE may|IN TRANSACTIONS|after NEXT|must not run twice|the rewriter|a hint|name the columns",
    "pattern_form": "write it out|'s properties|two patterns|two node|no quantifier|inside a|is below|is asked",
    "paths_read": "for each path|statement reads|MATCH reads the|MATCH is read|are read|be rebuilt|a later variable",
    "step_filter": "on the steps |a step's condition|group's condition|no plain|an alias|left out|leaves out|a round",
    "path_values": "along the paths|path's value|paths' value|by a value|step is c|last step's|the limit",
    "step_comparison": "steps are compared|between steps|between two steps|times of the steps|the sentinel",
    "neo4j_plan": "Neo4j may|Neo4j's search|server forbids|lower bound of|node at both ends|not reworded",
    "transaction": "the transaction|no transaction|own connection|the connection is",
    "access": "own account|may see less|privileges may|privileges could|home database",
    "invalid_statement": "the parameter|a parameter that|did not pass|is refused|parameters raises",
    "verify_differed": "a check found",
    "our_error": "part failed|index failed|fails its check",
}
_ANY_PHRASE = re.compile("|".join(f"(?P<{cause}>{phrases})" for cause, phrases in _PHRASES.items()))
# A reason may quote a name of any length. Only its two ends are read, which keeps the cache small.
_END_CHARACTERS = 128

CAUSES = (*_PHRASES, "other")


def cause_of(reason: str) -> str:
    """Return the one of `CAUSES` that a reason comes under."""
    if len(reason) > 2 * _END_CHARACTERS:
        reason = reason[:_END_CHARACTERS] + reason[-_END_CHARACTERS:]
    return _cause_of(reason)


@lru_cache(maxsize=512)
def _cause_of(reason: str) -> str:
    found = _ANY_PHRASE.search(reason)
    return (found and found.lastgroup) or "other"
