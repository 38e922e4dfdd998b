"""Translates the text of a PGQL statement to Cypher."""

from __future__ import annotations

import re
from typing import NamedTuple

from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.pgql.catalog import Catalog, LabeledElements
from rlc_rewriter.pgql.comments import QUOTED
from rlc_rewriter.pgql.parser import ParsedQuery
from rlc_rewriter.pgql.queries import write_select
from rlc_rewriter.pgql.scopes import Scope, TranslationContext
from rlc_rewriter.pgql.tokens import Refused

_PLACEHOLDER = re.compile(rf"{QUOTED}|\bv\d+_[a-z]+", re.DOTALL)


class Translation(NamedTuple):
    plain: str
    """This text means the same as the statement when Neo4j runs it by itself."""
    indexed: str
    """This text means the same only if the index answers each `MATCH` that is marked. It may equal `plain`."""
    wanted: frozenset[LabeledElements]
    """Both texts are right only if the catalog lists the properties of these elements."""


def translate(text: str, catalog: Catalog) -> Translation:
    """Translate a statement, or raise `Refused` with the cause and its place."""
    if len(text) > MAX_LENGTH:
        raise Refused(f"a statement longer than {MAX_LENGTH:,} characters is not supported", MAX_LENGTH)
    try:
        statement = ParsedQuery(text)
        plain, indexed = TranslationContext(statement, catalog, False), TranslationContext(statement, catalog, True)
        return Translation(_write(plain), _write(indexed), frozenset(plain.wanted))
    except RecursionError:
        raise Refused("a statement that is nested this deeply is not supported", 0) from None


def _write(context: TranslationContext) -> str:
    statement = context.statement
    cypher = write_select(context, statement.select, Scope(), is_outermost=True)[0]
    cypher = _PLACEHOLDER.sub(lambda found: context.placeholders.get(found[0], found[0]), cypher)
    return f"{statement.mode.kind} {cypher}" if statement.mode else cypher
