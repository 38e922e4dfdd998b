"""Who is served from the mirror. Only Community can be run here, so Enterprise is its server under another name."""

import neo4j
import pytest

from rlc_graphdb.server.reads import IsCommunity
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


def test_elsewhere_only_our_account_and_the_listed_users_are(connect, server, guest, monkeypatch):
    monkeypatch.setattr(IsCommunity, "run", lambda *_: False)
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
