"""From a statement's text to its plan."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter.analysis.effects import is_read_only
from rlc_rewriter.analysis.places import Place, find_places
from rlc_rewriter.cypher.parser import MAX_LENGTH, Unreadable, parse
from rlc_rewriter.cypher.syntax import Constant, Node, Paging, Parameter, Statement, SubqueryCall, Use, Variable
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.naming import Names
from rlc_rewriter.patterns.shape import shape_of
from rlc_rewriter.plan import Plan, Site, Tactic, Unsuited
from rlc_rewriter.rules import RULES

NO_REPEAT = "the statement has no repeated pattern"
TOO_LONG = f"the statement is longer than {MAX_LENGTH:,} characters"

# Each site costs a round trip, and its probe repeats the text before it.
_MOST_SITES = 16


def plan_statement(text: str) -> Plan:
    try:
        statement = parse(text)
    except Unreadable:
        return Plan(text, "the statement is not a query that the rewriter can read")
    nodes = list(descendants(statement))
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
    else:
        _add_sites(plan, statement, Names(node.name for node in nodes if isinstance(node, Variable | Parameter)))
        plan.masked = _masked(text, nodes)
    return plan


def _add_sites(plan: Plan, statement: Statement, names: Names) -> None:
    reasons = []
    for place in find_places(statement.query, plan.text):
        if len(plan.sites) == _MOST_SITES:
            break
        try:
            plan.sites += (_site(place, names),)
        except Unsuited as refusal:
            reasons.append(str(refusal))
    if reasons:
        plan.reason = reasons[0]


def _site(place: Place, names: Names) -> Site:
    if place.approach.obstacle:
        raise Unsuited(place.approach.obstacle)
    shape = shape_of(place, names)
    tactics: list[Tactic] = []
    reworded = None
    refusal = Unsuited("no rule fits the pattern")
    for rule in RULES:
        try:
            offered = [replace(tactic, edits=place.aliases + tactic.edits) for tactic in rule(place, shape, names)]
        except Unsuited as unsuited:
            refusal = unsuited
            continue
        if offered and offered[0].route == "reword":
            reworded = reworded or offered[0]
        else:
            tactics = tactics or offered
    if not tactics and not reworded:
        raise refusal
    if reworded and not tactics:
        reworded = replace(reworded, reason=str(refusal))
    return Site(tuple(tactics), reworded, lists_paths=not reworded and shape.defeats_pruning)


def _masked(text: str, nodes: list[Node]) -> str:
    # Whether SKIP or LIMIT is valid depends on its value.
    bounds = {bound for node in nodes if isinstance(node, Paging) for bound in (node.skip, node.limit)}
    pieces, position = [], 0
    for node in nodes:
        if isinstance(node, Constant) and node not in bounds:
            pieces += [text[position : node.start], f"<{type(node.value).__name__}>"]
            position = node.end
    return "".join([*pieces, text[position:]])
