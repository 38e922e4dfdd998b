import pytest
from pydantic import ValidationError

from rlc_graphdb import Settings


def test_the_environment_gives_what_the_arguments_do_not(monkeypatch):
    for name, value in {"USE_INDEX": "never", "MEMORY_BUDGET": "500MB", "INDEXED_USERS": "ann, bo"}.items():
        monkeypatch.setenv(f"RLC_{name}", value)
    settings = Settings(use_index="always")
    assert (settings.use_index, settings.memory_budget, settings.indexed_users) == (
        "always",
        500_000_000,
        {"ann", "bo"},
    )


@pytest.mark.parametrize("bad", [{"use_index": "often"}, {"max_wait": -1}, {"memory_budget": "lots"}, {"max_wiat": 1}])
def test_a_bad_setting_is_named(bad):
    with pytest.raises(ValidationError, match=next(iter(bad))):
        Settings(**bad)
