"""A PGQL statement's way: translate it with the database's names, and route the Cypher."""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import replace
from functools import lru_cache, partial
from typing import TYPE_CHECKING, NamedTuple

from rlc_graphdb.engine.requests import Call, Decision, Offload, Steps
from rlc_graphdb.sync.databases import Databases
from rlc_graphdb.sync.source import Source
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.pgql.catalog import Catalog, Owners
from rlc_rewriter.pgql.tokens import Refused
from rlc_rewriter.splice import Spliced

if TYPE_CHECKING:
    from rlc_rewriter.pgql.translation import Translation

_NAMES = """RETURN [COLLECT { CALL db.labels() YIELD label RETURN label },
    COLLECT { CALL db.relationshipTypes() YIELD relationshipType RETURN relationshipType },
    COLLECT { CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey }]"""
_SECONDS = 60
_MOST_HELD = 256


class _Known(NamedTuple):
    catalog: Catalog
    bookmark: str | None
    translate: Callable[[str], Translation]


class Pgql:
    """`route` takes Cypher, and `refusal` says why a user may not learn what our own account sees."""

    def __init__(
        self,
        source: Source,
        databases: Databases,
        route: Callable[[Call], Steps[Decision]],
        refusal: Callable[[Call], Steps[str | None]],
    ) -> None:
        self._source, self._databases, self._route, self._refusal = source, databases, route, refusal
        self._known: dict[str | None, _Known] = {}

    def route(self, call: Call) -> Steps[Decision]:
        try:
            return (yield from self._translated(call))
        except Refused as refusal:
            return Decision("database", "the statement is refused", refusal=refusal.located(call.text))

    def _translated(self, call: Call) -> Steps[Decision]:
        """The names that were read last will do if the index confirms that nothing has been committed since."""
        known, decision = self._known.get(call.database), None
        if known and self._is_current(known, call):
            try:
                translation = known.translate(call.text)
                decision = None if translation.wanted else (yield from self._decide(call, translation))
            except Refused:
                decision = None
            if decision and decision.answers and self._is_current(known, call):
                return decision
        latest: _Known = yield Offload(partial(self._read, call.database))
        if decision and known and latest.catalog == known.catalog:
            return decision
        translation = yield Offload(partial(latest.translate, call.text))
        if translation.wanted:
            if reason := (yield from self._refusal(call)):
                star = re.search(r"\.\s*\*", call.text)
                raise Refused(f"v.* is not supported where {reason}", star.start() if star else 0)
            translation = yield Offload(partial(self._with_properties, call, latest.catalog, translation))
        return (yield from self._decide(call, translation))

    def _decide(self, call: Call, translation: Translation) -> Steps[Decision]:
        text = translation.indexed
        decision = yield from self._route(replace(call, text=text, is_translated=True))
        if text != translation.plain and not decision.answers:
            text, decision = translation.plain, Decision("database", decision.reason)
        # None of it is the user's text, so no notification can point there.
        decision.rewritten = Spliced(decision.rewritten.text if decision.rewritten else text, [])
        return decision

    def _is_current(self, known: _Known, call: Call) -> bool:
        keeper = self._databases.known(call.user, call.database)
        standing = keeper.standing if keeper else None
        return bool(standing and not standing.behind and standing.bookmarks[:1] == (known.bookmark,))

    def _read(self, database: str | None) -> _Known:
        read = self._source.read(database, _NAMES, {}, _SECONDS)
        labels, types, keys = read.value
        catalog, known = Catalog(frozenset(labels), frozenset(types), tuple(keys)), self._known.get(database)
        if known is None or known.catalog != catalog:
            known = _Known(catalog, None, lru_cache(_MOST_HELD)(partial(_translate, catalog=catalog)))
        if len(self._known) >= _MOST_HELD:
            self._known.clear()
        known = self._known[database] = known._replace(bookmark=read.bookmark)
        return known

    def _with_properties(self, call: Call, catalog: Catalog, translation: Translation) -> Translation:
        properties = {
            owners: frozenset(self._source.read(call.database, _keys_of(owners), {}, _SECONDS).value)
            for owners in translation.wanted
        }
        return _translate(call.text, replace(catalog, properties=properties))


def _translate(text: str, catalog: Catalog) -> Translation:
    # Imported here, so that an application with no PGQL does not load sqlglot.
    from rlc_rewriter.pgql.translation import translate

    return translate(text, catalog)


def _keys_of(owners: Owners) -> str:
    inner = "x" + (":" + "|".join(map(quote, owners.labels)) if owners.labels else "")
    pattern = f"({inner})" if owners.kind == "vertex" else f"()-[{inner}]->()"
    return f"MATCH {pattern} UNWIND keys(x) AS key RETURN collect(DISTINCT key)"
