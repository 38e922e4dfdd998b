"""Who is served from the mirror. Only Community can be run here, so Enterprise is its server under another name."""

from collections import defaultdict

import neo4j
import pytest

from rlc_graphdb.server.privileges import IsCommunity, Privilege, ReadPrivileges
from tests.driver.statements import PAIR, graph_of, read

GUEST = ("guest", "a guest's password")


@pytest.fixture
def guest(chain):
    create = "CREATE OR REPLACE USER guest SET PASSWORD $password CHANGE NOT REQUIRED"
    chain.execute_query(create, password=GUEST[1], database_="system")
    yield
    chain.execute_query("DROP USER guest", database_="system")


def route(driver, **options):
    with driver.session(**options) as session:
        linked, taken = graph_of(session.run(PAIR, s=0, t=2))
    assert linked == [True]
    return taken


def test_on_community_every_user_is_served(ours, guest):
    assert route(ours, auth=GUEST) == "mirror"
    with pytest.raises(neo4j.exceptions.AuthError):
        route(ours, auth=("nobody", "wrong"))


@pytest.fixture
def privileges(monkeypatch):
    """Makes the server an Enterprise one, whose users all have the privileges in this list."""
    held = [Privilege("GRANTED", "match", "all_properties", "*", each) for each in ("NODE(*)", "RELATIONSHIP(*)")]
    monkeypatch.setattr(IsCommunity, "run", lambda *_: False)
    monkeypatch.setattr(ReadPrivileges, "run", lambda *_: list(held))
    return held


def test_a_commit_to_system_has_the_privileges_read_again(connect, chain, guest, privileges):
    ours = connect()
    assert route(ours) == "mirror"
    privileges.append(Privilege("DENIED", "traverse", "graph", "neo4j", "RELATIONSHIP(A)"))
    assert route(ours) == "mirror"
    chain.execute_query("ALTER USER guest SET PASSWORD CHANGE REQUIRED", database_="system")
    assert route(ours) == "slice"


def test_a_server_that_will_not_show_privileges_gets_slices(connect, chain, monkeypatch):
    monkeypatch.setattr(IsCommunity, "run", lambda *_: False)
    assert route(connect()) == "slice"


def test_exports_and_checks_go_to_readers_and_bookmarks_to_the_leader(connect, chain, monkeypatch):
    modes, run, begin = defaultdict(set), neo4j.Session.run, neo4j.Session.begin_transaction

    def note_run(session, query, *more, **named):
        modes[str(query).split()[0]].add(session._config.default_access_mode)
        return run(session, query, *more, **named)

    def note_begin(session, metadata=None, timeout=None):
        modes[(metadata or {}).get("rlc")].add(session._config.default_access_mode)
        return begin(session, metadata, timeout)

    monkeypatch.setattr(neo4j.Session, "run", note_run)
    monkeypatch.setattr(neo4j.Session, "begin_transaction", note_begin)
    assert route(connect()) == "mirror"
    assert (modes["EXPLAIN"], modes["export"], modes["RETURN"]) == ({"READ"}, {"READ"}, {"WRITE"})


def test_elsewhere_only_our_account_and_the_listed_users_are(connect, server, guest, privileges):
    unlisted, listed = connect(), connect(indexed_users=["guest"])
    assert route(unlisted) == route(unlisted, auth=neo4j.basic_auth(*server.auth)) == "mirror"
    assert route(unlisted, auth=GUEST) == "slice"
    assert route(listed, auth=GUEST) == "mirror"


def test_use_gets_no_index(ours):
    assert ours.execute_query("USE neo4j " + PAIR, s=0, t=2, result_transformer_=read) == ([True], "database")


def test_impersonation_fails_as_it_does_on_community(ours, chain):
    errors = []
    for driver in (chain, ours):
        with pytest.raises(neo4j.exceptions.Neo4jError) as raised:
            route(driver, impersonated_user="someone")
        errors.append(raised.value.code)
    assert errors[0] == errors[1]
