"""Translates a PGQL statement with the database's names, and routes the Cypher.

The names are read for each statement, unless its answers have confirmed that nothing has been committed since.
"""

from __future__ import annotations

import re
from collections.abc import Callable
from dataclasses import dataclass, replace
from typing import TYPE_CHECKING, NamedTuple, TypeAlias

from rlc_graphdb.budget import Cache
from rlc_graphdb.engine.calls import Call, Decision
from rlc_graphdb.engine.context import Shared
from rlc_graphdb.engine.requests import Probe, Rollback, Steps
from rlc_graphdb.server.pool import Server, Task
from rlc_graphdb.server.reads import ReadValue
from rlc_rewriter.cypher.names import quote
from rlc_rewriter.pgql.catalog import Catalog, LabeledElements
from rlc_rewriter.pgql.tokens import Refused
from rlc_rewriter.splice import Spliced

if TYPE_CHECKING:
    from rlc_rewriter.pgql.translation import Translation

_NAMES = """RETURN [COLLECT { CALL db.labels() YIELD label RETURN label },
    COLLECT { CALL db.relationshipTypes() YIELD relationshipType RETURN relationshipType },
    COLLECT { CALL db.propertyKeys() YIELD propertyKey RETURN propertyKey }]"""
_SECONDS = 60
_MOST_HELD = 256

_Route: TypeAlias = Callable[[Call], Steps[Decision]]


@dataclass
class Translate(Task["Translation"]):
    text: str
    catalog: Catalog

    def run(self, server: Server) -> Translation:
        # Imported here, so that an application with no PGQL does not load sqlglot.
        from rlc_rewriter.pgql.translation import translate

        return translate(self.text, self.catalog)


class _Names(NamedTuple):
    catalog: Catalog
    bookmark: str | None
    translations: Cache[str, Translation]


class Pgql:
    def __init__(self, shared: Shared) -> None:
        self._shared = shared
        self._names: Cache[str | None, _Names] = Cache(_MOST_HELD)

    def route(self, call: Call, route_cypher: _Route) -> Steps[Decision]:
        try:
            return (yield from self._route(call, route_cypher))
        except Refused as refusal:
            return Decision("database", "the statement is refused", refusal=refusal.located(call.text))

    def _route(self, call: Call, route_cypher: _Route) -> Steps[Decision]:
        known, decision = self._names.get(call.database), None
        translation = known.translations.get(call.text) if known and self._are_current(known, call) else None
        if known and translation and not translation.wanted:
            decision = yield from _decide(call, translation, route_cypher)
            if decision.graph == "mirror" and self._are_current(known, call):
                return decision
        catalog, _, translations = yield from self._read_names(call)
        if decision and known and catalog == known.catalog:
            return decision
        if decision:
            yield Rollback()
        translation = translations.get(call.text) or translations.put(
            call.text, (yield from Translate(call.text, catalog))
        )
        if translation.wanted:
            access, databases = self._shared.access, self._shared.databases
            if reason := (yield from access.refusal(call)) or (yield from access.unproven(call, databases, _SECONDS)):
                star = re.search(r"\.\s*\*", call.text)
                raise Refused(f"v.* is not supported where {reason}", star.start() if star else 0)
            properties = {}
            for elements in translation.wanted:
                properties[elements] = frozenset(
                    (yield from ReadValue(call.database, _keys_of(elements), {}, _SECONDS)).value
                )
            translation = yield from Translate(call.text, replace(catalog, properties=properties))
        return (yield from _decide(call, translation, route_cypher))

    def _are_current(self, names: _Names, call: Call) -> bool:
        database = self._shared.databases.known(call.user, call.database)
        version = database.replica.version if database else None
        return bool(version and not version.behind and version.bookmarks[:1] == (names.bookmark,))

    def _read_names(self, call: Call) -> Steps[_Names]:
        database, in_session = call.database, Probe(_NAMES, {}, _SECONDS, call.earlier is not None)
        read = yield ReadValue(database, _NAMES, {}, _SECONDS) if self._shared.access.has_account else in_session
        labels, types, keys = read.value
        catalog, known = Catalog(frozenset(labels), frozenset(types), tuple(keys)), self._names.get(database)
        translations = known.translations if known and known.catalog == catalog else Cache(_MOST_HELD)
        return self._names.replace(database, _Names(catalog, read.bookmark, translations))


def _decide(call: Call, translation: Translation, route_cypher: _Route) -> Steps[Decision]:
    text = translation.indexed
    decision = yield from route_cypher(replace(call, text=text))
    if text != translation.plain and not decision.answers:
        text, decision = translation.plain, Decision("database", decision.reason)
    # None of it is the user's text, so no notification can point there.
    decision.rewritten = Spliced(decision.rewritten.text if decision.rewritten else text, [])
    return decision


def _keys_of(elements: LabeledElements) -> str:
    inner = "x" + (":" + "|".join(map(quote, elements.labels)) if elements.labels else "")
    pattern = f"({inner})" if elements.kind == "vertex" else f"()-[{inner}]->()"
    return f"MATCH {pattern} UNWIND keys(x) AS key RETURN collect(DISTINCT key)"
