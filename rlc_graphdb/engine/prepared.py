"""A plan, with what the engine works out from it once."""

from __future__ import annotations

import logging
from dataclasses import dataclass, field
from functools import lru_cache

from rlc_graphdb.engine.cost import lists_paths, worthwhile
from rlc_graphdb.sync.errors import describe
from rlc_graphdb.sync.mirror import Needs
from rlc_graphdb.sync.source import Explained
from rlc_native.notation import format_expression
from rlc_rewriter.plan import Choice, Plan, Site, Tactic
from rlc_rewriter.planner import plan_statement

_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Options:
    """The sites that are left by the cost rule."""

    sites: tuple[Site, ...]
    needs: Needs | None
    needed: bool
    """Whether the statement may well not finish without the index."""
    passed_over: set[Tactic] = field(default_factory=set)
    """Tactics whose probes or answers have been past their bounds. They are tried last."""


@dataclass(slots=True)
class Prepared:
    plan: Plan
    needs: Needs | None
    """None where no site can use the index."""
    options: dict[Explained | None, Options] = field(default_factory=dict)
    """By how Neo4j plans the original, or None where the cost rule is off."""
    resting_until: float = 0.0
    """After a probe that took too long, none is tried until this time."""

    def options_for(self, explained: Explained | None) -> Options:
        if explained not in self.options:
            listing = explained is None or lists_paths(explained.operators)
            sites = worthwhile(self.plan.sites, listing) if explained else self.plan.sites
            needed = any(site.is_required or (listing and site.tactics and not site.reworded) for site in sites)
            self.options[explained] = Options(sites, _needs_of(sites), needed)
        return self.options[explained]


def prepare(text: str, marked: bool = False) -> Prepared:
    try:
        plan = plan_statement(text, marked)
    except Exception as error:
        _log.warning("A statement is left to the database, since planning it raised %s", describe(error))
        plan = Plan(text, f"our own part failed: {describe(error)}")
    return Prepared(plan, _needs_of(plan.sites))


def _needs_of(sites: tuple[Site, ...]) -> Needs | None:
    needs = None
    for lookup in (lookup for site in sites for tactic in site.tactics for lookup in tactic.lookups):
        needs = (needs or Needs()) | Needs.of(lookup.question.expression)
    return needs


@lru_cache(256)
def expressions_of(choice: Choice) -> tuple[str, ...]:
    return tuple(format_expression(lookup.question.expression) for tactic in choice for lookup in tactic.lookups)
