"""From a PGQL statement's text to Cypher."""

from __future__ import annotations

import re
from typing import NamedTuple

from rlc_rewriter.cypher.parser import MAX_LENGTH
from rlc_rewriter.pgql.catalog import Catalog, Owners
from rlc_rewriter.pgql.parser import Statement
from rlc_rewriter.pgql.pieces import QUOTED
from rlc_rewriter.pgql.queries import write_select
from rlc_rewriter.pgql.scopes import Context, Scope
from rlc_rewriter.pgql.tokens import Refused

_FORM = re.compile(rf"{QUOTED}|\bv\d+_[a-z]+", re.DOTALL)


class Translation(NamedTuple):
    plain: str
    """Means the same by itself."""
    indexed: str
    """Means the same only where the index answers each `MATCH` that is marked as one of walks. It may equal `plain`."""
    wanted: frozenset[Owners]
    """Those whose properties the catalog must have, for the two to be right."""


def translate(text: str, catalog: Catalog) -> Translation:
    """Raises `Refused`."""
    if len(text) > MAX_LENGTH:
        raise Refused(f"a statement longer than {MAX_LENGTH:,} characters is not supported", MAX_LENGTH)
    try:
        statement = Statement(text)
        plain, indexed = Context(statement, catalog, False), Context(statement, catalog, True)
        return Translation(_write(plain), _write(indexed), frozenset(plain.wanted))
    except RecursionError:
        raise Refused("a statement that is nested this deeply is not supported", 0) from None


def _write(context: Context) -> str:
    statement = context.statement
    cypher = write_select(context, statement.select, Scope(), is_outermost=True)[0]
    cypher = _FORM.sub(lambda found: context.forms.get(found[0], found[0]), cypher)
    return f"{statement.mode.kind} {cypher}" if statement.mode else cypher
