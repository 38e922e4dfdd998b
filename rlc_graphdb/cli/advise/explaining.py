"""Asks Neo4j for its plan of each statement that can be served, and has the engine judge that. Nothing is run."""

from __future__ import annotations

from collections.abc import Mapping
from typing import Any

import neo4j
from neo4j.exceptions import AuthError, ClientError

from rlc_graphdb.cli.advise.advice import Advice, Planned
from rlc_graphdb.cli.advise.obfuscation import filled
from rlc_graphdb.cli.advise.parameter_sets import Given
from rlc_graphdb.cli.advise.verdicts import Served
from rlc_graphdb.cli.terminal import progress_bar
from rlc_graphdb.engine.plans import Prepared
from rlc_graphdb.server.reads import Explained
from rlc_rewriter.pgql.scan import is_pgql
from rlc_rewriter.plan import best_choice, blank_answers
from rlc_rewriter.planner import plan_statement

_MOST_EXPLAINED = 500
_SECONDS = 30
_HIDDEN = "rlc_hidden"


def explain_all(advice: list[Advice], given: Given, driver: neo4j.Driver, database: str | None) -> None:
    served = [each for each in advice if each.can_be_served and not is_pgql(each.shape.example.text)]
    session = driver.session(database=database, default_access_mode=neo4j.READ_ACCESS)
    with session, progress_bar("Explaining") as show:
        for done, each in enumerate(served[:_MOST_EXPLAINED]):
            show(done, min(len(served), _MOST_EXPLAINED))
            _explain(each, given, session)
    for each in served[_MOST_EXPLAINED:]:
        each.planned = Planned(None, f"only the first {_MOST_EXPLAINED} are explained")


def _explain(advice: Advice, given: Given, session: neo4j.Session) -> None:
    plan = asked = advice.verdict.plan
    if advice.shape.is_obfuscated:
        # A parameter that is not given fits every type, which no stand-in does.
        asked = plan_statement(filled(advice.shape.example.text, f"${_HIDDEN}"))
        asked = plan if asked.query is None else asked
    # Neo4j plans by the parameters' types, and does without those that are missing.
    parameters = max((call.parameters for call in given.calls_of(advice.shape, plan.parameters)), key=len)
    try:
        columns, tree = _plan_of(session, asked.explained(()), parameters)
    except ClientError as error:
        advice.planned = Planned(None, f"Neo4j does not explain it: {_code_of(error)}")
        return
    options = Prepared(plan).options_for(Explained.of(columns, tree), False, True)
    advice.planned = Planned(options, rows=_most_rows(tree))
    if plan.has_fragile_rewrites and asked is plan and (choice := best_choice(options.sites)):
        try:
            _plan_of(session, plan.explained(choice), blank_answers(choice) | parameters)
        except ClientError as error:
            reason = f"Neo4j refuses the rewritten statement with {_code_of(error)}"
            advice.verdict = advice.verdict._replace(served=Served.NO, route="database", reason=reason)


def _plan_of(session: neo4j.Session, text: Any, parameters: dict[str, Any]) -> tuple[list[str], Mapping[str, Any]]:
    result = session.run(neo4j.Query(text, {"rlc": "check"}, _SECONDS), parameters)
    return list(result.keys()), result.consume().plan or {}


def _code_of(error: ClientError) -> str:
    """Return the code, as a message may quote the statement. An error that every statement would meet is raised."""
    if isinstance(error, AuthError) or ".Database." in str(error.code):
        raise error
    return str(error.code)


def _most_rows(step: Mapping[str, Any]) -> float:
    return float(max([step.get("args", {}).get("EstimatedRows", 0), *map(_most_rows, step.get("children", ()))]))
