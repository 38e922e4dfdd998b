"""Keeps the plans of the statements seen last, each with what the engine works out from it once.

A plan depends on its text alone. Its `Options` also depend on Neo4j's plan for that text.
"""

from __future__ import annotations

import logging
from dataclasses import dataclass, replace
from functools import cache, partial

from rlc_graphdb.budget import Cache, MemoryBudget
from rlc_graphdb.engine.policy import Strategy
from rlc_graphdb.mirror.mirror import Needs
from rlc_graphdb.server.errors import describe
from rlc_graphdb.server.reads import Explained
from rlc_native.notation import format_expression
from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.cypher.scan import may_repeat
from rlc_rewriter.emit.slices import SliceStatements, counting_probe, fallible_check
from rlc_rewriter.filters import filters_in, with_rounds_opened
from rlc_rewriter.plan import Choice, Gain, Plan, Site, reworded_choice
from rlc_rewriter.planner import NO_REPEAT, TOO_LONG, plan_statement

_MOST_PLANS = 1024
# About what a syntax tree, its rewrites and its probes take.
_BYTES_PER_CHARACTER = 200
_PAIR_SEARCHES = ("ShortestPath", "StatefulShortestPath(Into")
_SEARCHES = ("VarLengthExpand", "Repeat", "Trail", "ShortestPath", "StatefulShortestPath")

_log = logging.getLogger(__name__)


@dataclass(frozen=True, slots=True)
class Options:
    """The options are the sites whose rewrites can pay, and what the choice of a route must know of them."""

    sites: tuple[Site, ...]
    needs: Needs | None
    """A mirror must hold these types and labels. It is None where no mirror can answer."""
    strategies: tuple[Strategy, ...]
    """Only these strategies are possible."""
    columns: tuple[str, ...]
    read_only: bool
    lists_paths: bool
    """Whether Neo4j's plan goes through paths one by one, which can take exponential time. A search from each
    end that an earlier one has found counts too, and so do searches from other nodes than ours."""
    is_bounded: bool
    """Whether each answer is a yes, a no or a number, however much its ends reach."""
    starts_elsewhere: bool
    """Whether Neo4j searches from other nodes than we do, so that a count from our ends tells nothing."""
    is_one_search: bool
    advice: str | None
    """This says what keeps a site from a better route than `prune`."""


class Prepared:
    """This is a plan, with functions that remember what they have made of it."""

    def __init__(self, plan: Plan) -> None:
        self.plan = plan
        self.options_for = cache(partial(_options_for, plan))
        self.slice_statements = cache(partial(SliceStatements, plan))
        self.counting_probe = cache(partial(counting_probe, plan))
        self.fallible_check = cache(partial(fallible_check, plan))
        self.expressions_of = cache(_expressions_of)


class Plans:
    def __init__(self, budget: MemoryBudget) -> None:
        self._held: Cache[tuple[str, bool], Prepared] = Cache(_MOST_PLANS, budget)

    def get(self, text: str, marked: bool = False) -> Prepared:
        """Only a translation of PGQL is `marked`."""
        key = text, marked
        return self._held.get(key) or self._held.put(key, prepare(text, marked), _BYTES_PER_CHARACTER * len(text))


def _options_for(plan: Plan, explained: Explained, always: bool, may_reword: bool) -> Options:
    offered = plan.sites if may_reword else tuple(replace(site, reworded=None) for site in plan.sites)
    listing = _lists_paths(explained.operators, len(offered))
    sites = offered if always else _worthwhile(offered, listing)
    best = [site.rewrites[0] for site in sites if site.rewrites]
    lookups = [lookup for rewrite in best for lookup in rewrite.lookups]
    is_one_search = len(lookups) == len(offered) == 1
    needs = needs_of(sites)
    are_others = bool(explained.scanned_starts.difference(*(lookup.ends for lookup in lookups)))
    starts_elsewhere = are_others or any(rewrite.spares_searches for rewrite in best)
    return Options(
        sites,
        needs,
        (Strategy.KEYED, Strategy.MIRROR) * bool(needs)
        + (Strategy.SLICE,) * bool(best)
        + (Strategy.REWORD,) * bool(reworded_choice(sites)),
        explained.columns,
        plan.read_only,
        listing or (starts_elsewhere and bool(best)) or any(not rewrite.lookups[0].seeks for rewrite in best[1:]),
        is_bounded=all(rewrite.gain is Gain.ALWAYS for rewrite in best),
        starts_elsewhere=starts_elsewhere,
        is_one_search=is_one_search,
        advice=next((each.reason for site in offered for each in site.rewrites if each.route == "prune"), None),
    )


def _lists_paths(operators: tuple[str, ...], sites: int) -> bool:
    """A plan does not show the searches that are nested in its expressions, so one that is missing may list paths."""
    searches = [name for name in operators if name.startswith(_SEARCHES)]
    return len(searches) < sites or not all("BFS" in name or name.startswith(_PAIR_SEARCHES) for name in searches)


def _worthwhile(sites: tuple[Site, ...], listing: bool) -> tuple[Site, ...]:
    kept: list[Site] = []
    are_all_short = all(site.is_short for site in sites)
    for site in reversed(sites):
        # The probe for a later site passes through this one, where Neo4j might then list paths.
        must_answer = site.is_required or any(later.rewrites for later in kept)
        least = Gain.IF_LISTING if listing and site.reworded and not must_answer else Gain.IF_NOT_REWORDED
        rewrites = tuple(each for each in site.rewrites if each.gain >= least and (listing or each.route != "prune"))
        reworded = site.reworded if listing else None
        if (are_all_short or not site.is_short) and (rewrites or reworded):
            kept.append(replace(site, rewrites=rewrites, reworded=reworded))
    return tuple(reversed(kept))


def why_not_planned(text: str) -> str | None:
    """Say why a Cypher statement goes to the database without a plan, where one cheap scan shows it."""
    if len(text) > MAX_LENGTH:
        return TOO_LONG
    return None if may_repeat(text) else NO_REPEAT


def prepare(text: str, marked: bool = False) -> Prepared:
    try:
        plan = plan_statement(text, marked)
    except Exception as error:
        _log.warning("A statement is left to the database, since planning it raised %s", describe(error))
        plan = Plan(text, f"our own part failed: {describe(error)}")
    return Prepared(plan)


def needs_of(sites: tuple[Site, ...]) -> Needs | None:
    """Return what a mirror must hold for these sites, or None if no mirror can answer them."""
    needs = None
    for lookup in (lookup for site in sites for rewrite in site.rewrites for lookup in rewrite.lookups):
        if filters_in(lookup.question.expression) or lookup.question.step_values:
            return None
        needs = (needs or Needs()) | Needs.of(lookup.question.expression)
    return needs


def _expressions_of(choice: Choice) -> tuple[str, ...]:
    return tuple(
        format_expression(with_rounds_opened(lookup.question.expression))
        for rewrite in choice
        for lookup in rewrite.lookups
    )
