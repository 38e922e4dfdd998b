"""Plans a statement from its text alone, for `rlc advise` and `rlc explain`."""

from rlc_graphdb.engine.plans import prepare, why_not_planned
from rlc_rewriter.pgql.catalog import Catalog
from rlc_rewriter.pgql.scan import is_pgql
from rlc_rewriter.plan import Plan


def plan_of(text: str) -> Plan:
    """Plan a statement as the engine would. PGQL is translated without a database's names, and may be `Refused`."""
    if is_translation := is_pgql(text):
        from rlc_rewriter.pgql.translation import translate

        text = translate(text, Catalog(frozenset(), frozenset(), ())).indexed
    reason = why_not_planned(text)
    return Plan(text, reason) if reason else prepare(text, is_translation).plan
