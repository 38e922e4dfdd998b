"""From a statement's text to its plan."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.analysis.effects import is_read_only, repeats
from rlc_rewriter.analysis.limits import limit_after
from rlc_rewriter.analysis.places import Place, find_places
from rlc_rewriter.cypher.parser import MAX_LENGTH, Unreadable, parse
from rlc_rewriter.cypher.syntax import (
    Constant,
    Match,
    Node,
    Paging,
    Parameter,
    Statement,
    SubqueryCall,
    Use,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.defects import (
    filters_shortest_later,
    has_shortest_path,
    require_no_defect,
    unstoppable_paths,
)
from rlc_rewriter.patterns.pins import anchored_nodes
from rlc_rewriter.patterns.shape import Shape, shape_of
from rlc_rewriter.patterns.trails import longest_walk
from rlc_rewriter.plan import Plan, Route, Runaway, Site, Tactic, Unsuited
from rlc_rewriter.rules import RULES

NO_REPEAT = "the statement has no repeated pattern"
TOO_LONG = f"the statement is longer than {MAX_LENGTH:,} characters"

WALKS_MARK = "/*rlc:walks*/"
"""Follows a `MATCH` that PGQL was translated to. Only a translation is planned with `marked`."""

# Each site costs a round trip, and its probe repeats the text before it.
_MOST_SITES = 16
_SHORT = 3


def plan_statement(text: str, marked: bool = False) -> Plan:
    try:
        statement = parse(text)
    except Unreadable:
        return Plan(text, "the statement is not a query that the rewriter can read")
    nodes = descendants(statement)
    required = [node for node in nodes if marked and isinstance(node, Match) and _is_marked(node, text)]
    for match in required:
        match.is_marked = True
    plan = Plan(
        text,
        NO_REPEAT,
        query=statement.query,
        options=f"CYPHER {statement.version} " if statement.version else "",
        mode=statement.mode,
        parameters=tuple(dict.fromkeys(node.name for node in nodes if isinstance(node, Parameter))),
        read_only=is_read_only(nodes),
    )
    if any(isinstance(node, Use) for node in nodes):
        plan.reason = "USE may name another database"
    elif any(isinstance(node, SubqueryCall) and node.in_transactions for node in nodes):
        plan.reason = "CALL ... IN TRANSACTIONS commits as it goes"
    elif filters_shortest_later(nodes):
        plan.reason = "the next MATCH reads a shortestPath(), which may change Neo4j's search; put a WITH between them"
    else:
        _add_sites(
            plan, statement, Names(text, (node.name for node in nodes if isinstance(node, Variable | Parameter)))
        )
        plan.masked = plan.options + _masked(text, statement.query.start, nodes)
    if sum(site.is_required for site in plan.sites) < len(required):
        plan.sites, plan.reason = (), "the statement reads the edges of walks, which the index does not give"
    return plan


def _is_marked(match: Match, text: str) -> bool:
    return text.startswith(f"MATCH{WALKS_MARK}", match.start)


def _add_sites(plan: Plan, statement: Statement, names: Names) -> None:
    reasons, unstoppable = [], unstoppable_paths(descendants(statement))
    plan.runaway = Runaway.SELDOM if unstoppable else Runaway.NEVER
    for place in find_places(statement.query, names):
        if len(plan.sites) == _MOST_SITES:
            break
        try:
            if place.approach.obstacle:
                raise Unsuited(place.approach.obstacle)
            shape, limit = shape_of(place, names), limit_after(place, statement.query)
            if limit is not None or place.test or shape.nodes.keys() <= anchored_nodes(place, shape):
                unstoppable -= set(place.match.paths)
            plan.sites += (replace(_site(place, shape, names), limit=limit),)
        except Unsuited as refusal:
            reasons.append(str(refusal))
    if unstoppable:
        plan.runaway = Runaway.OFTEN
    if has_shortest_path(statement):
        # Whether shortestPath() meets one node twice, and fails, depends on Neo4j's plan for the whole statement.
        reasons += ["a statement with shortestPath() is not reworded" for site in plan.sites if not site.tactics]
        plan.sites = tuple(replace(site, reworded=None) for site in plan.sites if site.tactics)
    if reasons:
        plan.reason = reasons[0]
    elif not plan.sites and repeats(statement):
        plan.reason = "the repeated pattern stands where the rewriter does not reach; move it to a MATCH or EXISTS"


def _site(place: Place, shape: Shape, names: Names) -> Site:
    require_no_defect(place.match, shape)
    offers: dict[Route, list[Tactic]] = {}
    refusals = []
    for route, rule in RULES:
        if place.match.is_marked and route in ("reword", "prune"):
            continue
        if (route in offers) if route == "reword" else (offers.keys() - {"reword", route}):
            continue
        try:
            for tactic in rule(place, shape, names):
                barriers = () if route == "reword" else place.barriers
                edits = barriers + place.aliases + tactic.edits
                offers.setdefault(route, []).append(replace(tactic, edits=edits, rule=rule.__name__))
        except Unsuited as refusal:
            refusals.append(str(refusal))
    why_not = refusals[-1] if refusals else "no rule fits the pattern"
    reworded = next(iter(offers.pop("reword", ())), None)
    tactics = [replace(tactic, reason=tactic.reason or why_not) for each in offers.values() for tactic in each]
    if not tactics and not reworded:
        raise Unsuited(why_not)
    is_short = sum(longest_walk(link.expression) for link in shape.links) <= _SHORT
    return Site(tuple(tactics), reworded, is_short and not place.match.is_marked, place.match.is_marked)


def _masked(text: str, start: int, nodes: list[Node]) -> str:
    # Whether SKIP or LIMIT is valid depends on its value.
    bounds = {bound for node in nodes if isinstance(node, Paging) for bound in (node.skip, node.limit)}
    pieces, position = [], start
    for node in nodes:
        if isinstance(node, Constant) and node not in bounds:
            pieces += [text[position : node.start], f"<{type(node.value).__name__}>"]
            position = node.end
    return "".join([*pieces, text[position:]])
