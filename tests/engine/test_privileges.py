"""The mirror on a server with roles. Only Community can be run here, so Enterprise's replies are scripted."""

import pytest
from neo4j.exceptions import TransientError

from rlc_graphdb.engine.requests import Probe, SpeculativeRun
from rlc_graphdb.mirror import visibility
from rlc_graphdb.mirror.export import Export
from rlc_graphdb.server.feed import FindFeed
from rlc_graphdb.server.privileges import Privilege, ReadPrivileges, ReadSecurityState, SecurityState, shows_whole_graph
from rlc_graphdb.server.reads import ReadBookmark, ReadValue
from tests.engine.script import at, by_slice, mirror_of, slice_of
from tests.engine.test_races import APART, ENDS, LINKED, PAIR, answer_in, export


def granted(action, resource="graph", graph="*", segments=("NODE(*)", "RELATIONSHIP(*)")):
    return [Privilege("GRANTED", action, resource, graph, segment) for segment in segments]


def denied(action, resource="graph", graph="*", segment="NODE(M)"):
    return [Privilege("DENIED", action, resource, graph, segment)]


def state(bookmark, *roles):
    return ReadSecurityState, SecurityState(bookmark, frozenset(roles))


READER = granted("match", "all_properties")
ONLY_N = granted("traverse", segments=("NODE(N)", "RELATIONSHIP(*)"))
BY_MIRROR = (Probe, at("b1", ENDS)), (SpeculativeRun, at("b1"))


@pytest.fixture
def enterprise(scripted):
    """A script whose mirror has answered once, under the bookmark s1 of `system`."""
    script = scripted(LINKED, is_community=False, indexed_users=["guest"])
    assert script.play(PAIR, state("s1"), (ReadPrivileges, READER), *BY_MIRROR).graph == "mirror"
    return script


@pytest.mark.parametrize(
    ("privileges", "traverses", "reads"),
    [
        ([], False, False),
        (READER, True, True),
        (granted("graph_actions", graph="neo4j"), True, True),
        (granted("traverse") + granted("read", "all_properties"), True, True),
        (granted("traverse"), True, False),
        (granted("match", "property(key)"), True, False),
        (granted("read", "all_properties") + granted("write"), False, False),
        (granted("match", "all_properties", "other"), False, False),
        (granted("match", "all_properties", "HOME"), False, False),
        (ONLY_N, False, False),
        (granted("traverse", segments=["NODE(*)"]), False, False),
        (READER + denied("traverse"), False, False),
        (READER + denied("traverse", graph="HOME"), False, False),
        (READER + denied("traverse", segment="FOR (n) WHERE n.secret = true"), False, False),
        (READER + denied("match", "all_properties", "neo4j"), False, False),
        (READER + denied("graph_actions"), False, False),
        (READER + denied("match", "property(key)"), True, False),
        (READER + denied("read", "all_properties"), True, False),
        (READER + denied("traverse", graph="other") + denied("write"), True, True),
    ],
)
def test_which_privileges_show_the_whole_graph(privileges, traverses, reads):
    assert [shows_whole_graph(privileges, "neo4j", each) for each in (False, True)] == [traverses, reads]


def test_unchanged_privileges_cost_one_request(enterprise):
    assert enterprise.play(PAIR, state("s1"), *BY_MIRROR).graph == "mirror"


@pytest.mark.parametrize("changed", [state("s2"), state("s1", "a role from LDAP")])
def test_a_denial_that_finished_before_the_statement_is_seen(enterprise, monkeypatch, changed):
    hidden = ReadPrivileges, READER + denied("traverse", segment="RELATIONSHIP(A)")
    monkeypatch.setattr(visibility, "_REFUSAL_SECONDS", float("inf"))
    assert answer_in(enterprise.play(PAIR, changed, hidden, *by_slice(ENDS, APART))) is False
    assert enterprise.play(PAIR, *by_slice(ENDS, APART)).graph == "slice"
    monkeypatch.setattr(visibility, "_REFUSAL_SECONDS", 0)
    assert enterprise.play(PAIR, state("s3"), (ReadPrivileges, READER), *BY_MIRROR).graph == "mirror"


def test_a_listed_user_is_served_only_with_proof(enterprise):
    enterprise.engine.databases.note("guest", None, "neo4j")
    assert enterprise.play(PAIR, state("s1"), (ReadPrivileges, READER), *BY_MIRROR, user="guest").graph == "mirror"
    turns = state("s2"), (ReadPrivileges, READER), (ReadPrivileges, ONLY_N), *by_slice(ENDS, APART)
    assert enterprise.play(PAIR, *turns, user="guest").graph == "slice"
    assert [each.user for each in enterprise.requests if type(each) is ReadPrivileges] == [None, "guest", None, "guest"]
    assert enterprise.play(PAIR, state("s2"), *BY_MIRROR).graph == "mirror"


def test_a_transaction_from_before_a_change_of_privileges_gets_a_slice(enterprise):
    probe = ReadValue, at("b1", ENDS)
    assert enterprise.play(PAIR, state("s1"), probe, earlier=()).graph == "mirror"
    turns = state("s2"), (ReadPrivileges, READER), probe, slice_of(APART)
    assert enterprise.play(PAIR, *turns, earlier=()).graph == "slice"


def test_a_proof_that_fails_leads_to_a_slice(enterprise):
    assert enterprise.play(PAIR, (ReadSecurityState, TransientError()), *by_slice(ENDS, LINKED)).graph == "slice"


def test_with_authentication_off_nothing_is_hidden(scripted):
    turns = (ReadSecurityState, SecurityState("s1", None)), *BY_MIRROR
    assert scripted(LINKED, is_community=False).play(PAIR, *turns).graph == "mirror"


def test_a_restricted_account_exports_nothing(scripted):
    script = scripted(LINKED, is_community=False)
    script.replica.evict()
    turns = (FindFeed, None), state("s1"), (ReadPrivileges, ONLY_N), *by_slice(ENDS, LINKED)
    assert (script.play(PAIR, *turns).graph, script.replica.version) == ("slice", None)


def test_an_export_is_kept_only_if_the_privileges_stood_still(enterprise):
    enterprise.replica.evict()
    exported, bookmark = export(LINKED, "b1")
    turns = (FindFeed, None), state("s1"), exported, state("s1"), bookmark, state("s1"), *BY_MIRROR
    assert enterprise.play(PAIR, *turns).graph == "mirror"
    assert [each.privileges for each in enterprise.requests if type(each) is Export] == ["s1"]

    enterprise.replica.evict()
    enterprise.engine.databases.known(None, None).refresher._find_feed = lambda: None
    denied_and_revoked = (Export, (mirror_of(APART, "b1"), {})), state("s3"), (ReadPrivileges, READER)
    assert answer_in(enterprise.play(PAIR, state("s1"), *denied_and_revoked, *by_slice(ENDS, LINKED))) is True
    assert enterprise.replica.version is None


def test_a_slice_finds_its_ends_as_the_listed_user(enterprise):
    enterprise.engine.databases.note("guest", "neo4j", "neo4j")
    turns = state("s1"), (ReadPrivileges, ONLY_N), slice_of(APART, ENDS)
    assert enterprise.play(PAIR, *turns, user="guest", database="neo4j", earlier=()).graph == "slice"


def test_our_account_lists_no_properties_for_a_listed_user_without_proof(enterprise):
    names = ReadValue, at("b1", [["N"], ["A"], ["key"]])
    turns = names, (ReadBookmark, at("b1")), state("s1"), (ReadPrivileges, ONLY_N)
    assert "not proven" in enterprise.play("SELECT v.* FROM MATCH (v:N)", *turns, user="guest").refusal
