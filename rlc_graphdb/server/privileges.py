"""Reads from the database `system` which graphs a user sees whole. What is not understood counts as hidden."""

from __future__ import annotations

from collections.abc import Iterable, Sequence
from dataclasses import dataclass
from typing import NamedTuple

from neo4j import Query
from neo4j.exceptions import AuthError, ClientError, Forbidden

from rlc_graphdb.server.errors import is_timeout
from rlc_graphdb.server.pool import Server, Task

_EVERY_GRAPH = "*"
_HOME = ("HOME", "DEFAULT")
_EVERY_ELEMENT = {"NODE(*)", "RELATIONSHIP(*)"}
# The last is how ALL GRAPH PRIVILEGES is shown.
_TRAVERSING, _READING = ("traverse", "match", "graph_actions"), ("read", "match", "graph_actions")
_COLUMNS = "YIELD access, action, resource, graph, segment"


class Privilege(NamedTuple):
    """A row of `SHOW USER PRIVILEGES`."""

    access: str
    action: str
    resource: str
    graph: str
    segment: str

    @property
    def is_of_one_property(self) -> bool:
        return self.resource.startswith("property(")


class SecurityState(NamedTuple):
    """Privileges stay the same for as long as this does."""

    bookmark: str | None
    """The last commit to `system`, where each GRANT, DENY and REVOKE goes."""
    roles: frozenset[str] | None
    """Those of our own account, which LDAP or a token can change with no commit. None if authentication is off."""


class IsCommunity(Task[bool]):
    def run(self, server: Server) -> bool:
        try:
            with server.session("system") as session:
                editions = session.run("CALL dbms.components() YIELD edition").value()
        except Forbidden:
            return False
        return {edition for edition in editions if edition} == {"community"}


@dataclass
class ReadSecurityState(Task[SecurityState]):
    """Asks the leader of `system`, in one round trip. Any account may."""

    timeout: float

    def run(self, server: Server) -> SecurityState:
        with server.session("system") as session:
            rows = session.run(Query("SHOW CURRENT USER YIELD roles", {"rlc": "check"}, self.timeout)).value()
            bookmark = next(iter(session.last_bookmarks().raw_values), None)
        return SecurityState(bookmark, frozenset(rows[0] or ()) if rows else None)


@dataclass
class ReadPrivileges(Task[Sequence[Privilege]]):
    """Reads those of a user, or with None of our own account. There are none if the server will not show them."""

    user: str | None
    timeout: float

    def run(self, server: Server) -> Sequence[Privilege]:
        text = f"SHOW USER {'' if self.user is None else '$user '}PRIVILEGES {_COLUMNS}"
        try:
            with server.session("system") as session:
                rows = session.run(Query(text, {"rlc": "check"}, self.timeout), user=self.user).values()
                privileges = [Privilege(*map(str, row)) for row in rows]
                if self.user is None and any(each.graph in _HOME and _is_of_graphs(each) for each in privileges):
                    for home in session.run(Query("SHOW HOME DATABASE", {"rlc": "check"}, self.timeout)).value("name"):
                        privileges = [each._replace(graph=home) if each.graph in _HOME else each for each in privileges]
        except ClientError as error:
            if isinstance(error, AuthError) or error.is_retryable() or is_timeout(error):
                raise
            return []
        return privileges


def shows_whole_graph(privileges: Iterable[Privilege], database: str, with_properties: bool) -> bool:
    """Whether the privileges let every node and relationship of the database be found, and perhaps be read.

    A home graph that has not been resolved may be this one or another, so only its denials count.
    """
    traversed, read = set(), set()
    for each in filter(_is_of_graphs, privileges):
        applies = each.graph.lower() in (_EVERY_GRAPH, database.lower())
        traverses, reads = each.action in _TRAVERSING, each.action in _READING
        if each.access != "GRANTED":
            # DENY MATCH of one property hides only that property.
            hides = with_properties or (traverses and not each.is_of_one_property)
            if hides and (applies or each.graph in _HOME):
                return False
        elif applies:
            if traverses:
                traversed.add(each.segment)
            if reads and not each.is_of_one_property:
                read.add(each.segment)
    return traversed >= _EVERY_ELEMENT and (not with_properties or read >= _EVERY_ELEMENT)


def _is_of_graphs(privilege: Privilege) -> bool:
    return privilege.action in _TRAVERSING + _READING
