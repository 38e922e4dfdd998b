"""Plans a statement: finds its repeated patterns, lowers each to a tree, runs the passes, and writes the rewrites."""

from __future__ import annotations

from dataclasses import replace

from rlc_rewriter import passes
from rlc_rewriter.analysis.effects import has_shortest_path, is_read_only, may_leave_dangling, repeats
from rlc_rewriter.analysis.matches import find_matches
from rlc_rewriter.cypher.parser import MAX_LENGTH, Unreadable, parse
from rlc_rewriter.cypher.syntax import (
    Match,
    Parameter,
    Statement,
    SubqueryCall,
    Use,
    Variable,
)
from rlc_rewriter.cypher.traversal import descendants
from rlc_rewriter.emit.sites import site_of
from rlc_rewriter.logical.anchors import Narrowness, narrowness_of
from rlc_rewriter.logical.lowering import lower
from rlc_rewriter.logical.neo4j_defects import (
    filters_shortest_later,
    unstoppable_paths,
)
from rlc_rewriter.logical.printing import printed
from rlc_rewriter.naming import Names
from rlc_rewriter.pgql.comments import reveal_nested
from rlc_rewriter.plan import NotApplicable, Plan, Uninterruptible

NO_REPEAT = "the statement has no repeated pattern"
TOO_LONG = f"the statement is longer than {MAX_LENGTH:,} characters"

WALKS_MARK = "/*rlc:walks*/"
"""Follows a `MATCH` that PGQL was translated to. Only a translation is planned with `marked`."""

# Each site costs a round trip, and its probe repeats the text before it.
_MOST_SITES = 16


def plan_statement(text: str, marked: bool = False) -> Plan:
    try:
        statement = parse(reveal_nested(text) if marked else text)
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
        may_leave_dangling=may_leave_dangling(nodes),
    )
    if any(isinstance(node, Use) for node in nodes):
        plan.reason = "USE may name another database; name it in the session instead"
    elif any(isinstance(node, SubqueryCall) and node.in_transactions for node in nodes):
        plan.reason = "CALL ... IN TRANSACTIONS commits as it goes; read the ends in a statement of their own"
    elif filters_shortest_later(nodes):
        plan.reason = "the next MATCH reads a shortestPath(), which may change Neo4j's search; put a WITH between them"
    else:
        _add_sites(
            plan, statement, Names(text, (node.name for node in nodes if isinstance(node, Variable | Parameter)))
        )
    if sum(site.is_required for site in plan.sites) < len(required):
        plan.sites, plan.reason = (), "the index does not give all that the statement reads of its walks"
    return plan


def _is_marked(match: Match, text: str) -> bool:
    return text.startswith(f"MATCH{WALKS_MARK}", match.start)


def _add_sites(plan: Plan, statement: Statement, names: Names) -> None:
    reasons, unstoppable = [], unstoppable_paths(descendants(statement))
    plan.uninterruptible = Uninterruptible.SELDOM if unstoppable else Uninterruptible.NEVER
    for context in find_matches(statement.query, names):
        if len(plan.sites) == _MOST_SITES:
            break
        try:
            if context.upstream.obstacle:
                raise NotApplicable(context.upstream.obstacle)
            lowered = lower(context, names)
            tree, nodes = passes.optimised(lowered), lowered.scan.graph.nodes
            least = Narrowness.PINNED if has_shortest_path(context.match) else Narrowness.LISTED
            if tree.scan.enough or context.test or all(narrowness_of(node, lowered.scan) >= least for node in nodes):
                unstoppable -= {
                    path for path in unstoppable if context.match.start <= path.start < context.match.paths[-1].end
                }
            plan.sites += (site_of(tree),)
        except NotApplicable as refusal:
            reasons.append(str(refusal))
    if unstoppable:
        plan.uninterruptible = Uninterruptible.OFTEN
    if has_shortest_path(statement):
        plan.has_fragile_rewrites = True
        # Whether shortestPath() meets one node twice, and fails, depends on Neo4j's plan for the whole statement.
        reasons += ["a statement with shortestPath() is not reworded" for site in plan.sites if not site.rewrites]
        plan.sites = tuple(replace(site, reworded=None) for site in plan.sites if site.rewrites)
    if reasons:
        plan.reason = reasons[0]
    elif not plan.sites and repeats(statement):
        plan.reason = "the repeated pattern stands where the rewriter does not reach; move it to a MATCH or EXISTS"


def history_of(text: str) -> list[tuple[str, list[str]]]:
    """Return each site's printed tree as it is lowered, and after each pass that changes it, by the pass's name."""
    history: list[tuple[str, list[str]]] = []
    for site in plan_statement(text).sites:
        tree = lower(site.tree.scan.context, Names(text, site.tree.scan.variables))
        history.append(("lowered", printed(tree, text)))
        for each in passes.PASSES:
            tree = each(tree)
            if (lines := printed(tree, text)) != history[-1][1]:
                history.append((each.__name__, lines))
    return history
