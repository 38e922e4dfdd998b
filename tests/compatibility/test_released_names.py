from tests.compatibility.listing import RELEASED, listing


def test_all_that_was_released_is_still_there():
    assert set(RELEASED.read_text().splitlines()) - set(listing()) == set()


def test_nothing_is_exported_unawares():
    new = set(listing()) - set(RELEASED.read_text().splitlines())
    assert new == set(), "if these are meant to stay for good, run `python -m tests.compatibility.listing`"
