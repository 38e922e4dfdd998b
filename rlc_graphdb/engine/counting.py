"""A bounded count of Neo4j's steps. It decides for a statement that cannot be taken back once it has been sent."""

from __future__ import annotations

from neo4j.exceptions import AuthError, Neo4jError

from rlc_graphdb.engine.calls import Declined
from rlc_graphdb.engine.context import CallContext
from rlc_graphdb.engine.requests import Steps

# Neo4j takes about ten milliseconds for these, and longer to count them where its paths are long.
_MANY_STEPS = 2**13


def has_few_steps(context: CallContext) -> Steps[bool]:
    """Whether Neo4j alone is sure to finish soon. A count covers only the first search, and only from our ends."""
    options = context.options
    if not options.is_one_search or options.starts_elsewhere:
        return False
    text = context.prepared.counting_probes(options.sites[0].rewrites[0].lookups[0], _MANY_STEPS)
    try:
        steps: int = (yield from context.probe(text, {}, context.sees_as_we_do)).value
    except AuthError:
        raise
    except (Neo4jError, Declined):
        return False
    return steps < _MANY_STEPS
