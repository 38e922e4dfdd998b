"""The cost rule: under `auto`, a tactic is used only where it beats Neo4j alone, as written or reworded."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import replace

from rlc_rewriter.plan import Gain, Site

_NO_GAIN = 'Neo4j does this well by itself; use_index="always" would use the index all the same'


def lists_paths(operators: Iterable[str]) -> bool:
    """Whether a plan of Neo4j's goes through paths one by one, which can take exponential time."""
    return any(
        (name.startswith("VarLengthExpand") and "BFS" not in name)
        or name.startswith(("Repeat", "Trail", "StatefulShortestPath(All"))
        for name in operators
    )


def why_no_gain(sites: Sequence[Site]) -> str:
    """Where a pattern could only have been pruned, the user is told what kept it from a better route."""
    tactics = (tactic for site in sites if not site.is_short for tactic in site.tactics)
    return next((tactic.reason for tactic in tactics if tactic.route == "prune"), _NO_GAIN)


def worthwhile(sites: Sequence[Site], listing: bool) -> tuple[Site, ...]:
    """The sites with only the tactics that pay. `listing` tells whether Neo4j lists paths for the statement."""
    kept: list[Site] = []
    for site in reversed(sites):
        least = Gain.ALWAYS if not listing else Gain.IF_LISTING if site.reworded else Gain.IF_NOT_REWORDED
        if site.is_required or any(later.tactics for later in kept):
            # The probe for a later site passes through this one, where Neo4j might then list paths.
            least = Gain.IF_NOT_REWORDED
        tactics = tuple(tactic for tactic in site.tactics if tactic.gain >= least)
        reworded = site.reworded if listing else None
        if not site.is_short and (tactics or reworded):
            kept.append(replace(site, tactics=tactics, reworded=reworded))
    return tuple(reversed(kept))
