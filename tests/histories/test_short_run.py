"""A short history through each front end, and proof that it notices a stale answer."""

import pytest

from tests.conftest import VERSIONS
from tests.histories.front_ends import FRONT_ENDS
from tests.histories.history import Mix, play

pytestmark = pytest.mark.usefixtures("plain")

# Planning takes most of a short run, so it has few texts, and each version plays one of the two histories.
FEW_TEXTS = {"episode_steps": 150, "generated_texts": 1, "keyed_share": 0.7, "write_share": 0.12}
WITHOUT_FEED, WITH_FEED = (VERSIONS[0], False), (VERSIONS[-1], True)


@pytest.mark.parametrize(
    ("server", "has_feed"), [WITHOUT_FEED, pytest.param(*WITH_FEED, marks=pytest.mark.long)], indirect=["server"]
)
def test_a_history_gives_what_neo4j_gives(server, has_feed):
    always = [(front_end, "always") for front_end in FRONT_ENDS] + [("gateway" if has_feed else "async", "slices")]
    hedged = [("async", "hedged")] if has_feed else [("blocking", "hedged"), ("gateway", "hedged slices")]
    mix = Mix((*always, *hedged), **FEW_TEXTS)
    *_, totals = play(server, len(mix.turns) * mix.episode_steps, int(has_feed), mix)
    assert not totals.differences, "\n\n".join(totals.differences)
    assert all(totals.indexed(", ".join(turn)) * 2 >= mix.episode_steps for turn in always), str(totals)
    assert totals.marks
    assert totals.writes["concurrent delete"]
    assert totals.after_own_writes["slice"]
    assert ("feed" in totals.confirmed_by) == has_feed


@pytest.mark.parametrize(("server", "has_feed"), [WITHOUT_FEED], indirect=["server"])
def test_that_fails_without_the_check(server, monkeypatch):
    monkeypatch.setattr("rlc_graphdb.mirror.replica.MirrorVersion.is_at", lambda self, bookmark: True)
    run = play(server, 900, 0, Mix((("blocking", "always"),), **FEW_TEXTS))
    is_noticed = any(each.startswith("other rows") for totals in run for each in totals.differences)
    run.close()
    assert is_noticed
