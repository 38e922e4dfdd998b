"""Each reason in the source is in `docs/not-faster.md`, under the cause that `cause_of` gives it, and no other is."""

import re

import pytest

from rlc_graphdb.engine.causes import CAUSES, cause_of
from tests.reasons import HOLE, ROOT, Program, sources

PAGE = (ROOT / "docs/not-faster.md").read_text(encoding="utf-8")
_SECTION = re.compile(r"(?ms)^### `(\w+)`\n.*?^```text\n(.*?)^```")


@pytest.fixture(scope="module")
def reasons():
    return Program(sources()).reasons()


def faults(reasons, page):
    listed = [(line, cause) for cause, block in _SECTION.findall(page) for line in block.splitlines()]
    found = [f"the page has {line!r}, which the source does not" for line, _ in listed if line not in reasons]
    for reason, module in reasons.items():
        cause, headings = cause_of(reason), [cause for line, cause in listed if line == reason]
        if cause == "other":
            found.append(f"{reason!r} of {module} has no cause; give it a phrase in engine/causes.py")
        elif headings != [cause]:
            found.append(f"{reason!r} of {module} must be on the page once, under {cause}, and is under {headings}")
    return found


def test_the_page_has_every_reason_under_its_cause(reasons):
    found = faults(reasons, PAGE)
    assert not found, "\n".join(found)
    assert sorted(CAUSES) == sorted([*(cause for cause, _ in _SECTION.findall(PAGE)), "other"])


def test_the_reasons_of_the_golden_files_are_among_them(reasons):
    texts = [path.read_text(encoding="utf-8") for path in ROOT.glob("tests/golden/*.cypher")]
    given = {reason for text in texts for reason in re.findall(r"(?m)^//> reason: (.*)", text)}
    assert given
    for reason in given:
        forms = [each for each in reasons if re.fullmatch(re.escape(each).replace(HOLE, ".+"), reason)]
        assert [cause_of(each) for each in forms] == [cause_of(reason)], reason


def test_no_name_in_a_reason_changes_its_cause(reasons):
    names = {"x" * 10_000, *re.findall(r"[a-z_]+", " ".join(reasons))}
    for reason in (each for each in reasons if HOLE in each):
        assert {cause_of(reason.replace(HOLE, name)) for name in names} == {cause_of(reason)}, reason


def test_an_unknown_reason_has_the_cause_other():
    assert cause_of("") == cause_of("the moon is full") == "other"


@pytest.mark.parametrize(
    "old, new, named",
    [
        ("use_mirror is off\n", "", "use_mirror is off"),
        ("use_mirror is off\n", "use_mirror is off\n" * 2, "use_mirror is off"),
        ("use_mirror is off\n", "use_mirror is off\nthe moon is full\n", "the moon is full"),
        ("### `no_repeat`", "### `access`", "the statement has no repeated pattern"),
    ],
    ids=["missing", "twice", "gone", "misplaced"],
)
def test_a_fault_of_the_page_is_named(reasons, old, new, named):
    added = set(faults(reasons, PAGE.replace(old, new))) - set(faults(reasons, PAGE))
    assert len(added) == 1 and named in added.pop()


@pytest.mark.parametrize(
    "code, expected",
    [
        ('raise Declined("a b")', {"a b"}),
        ('WHY = "b"\nDecision("database", reason=f"a {WHY} {name}")', {"a b …"}),
        ('class Late(Declined): ...\nraise Late("a {}".format("b" if x else "c"))', {"a b", "a c"}),
        ('def why(): return "a b"\nif text := why(): plan.reason = text', {"a b"}),
        ('def give_up(why="a b"): raise Declined(why)\ngive_up("a c")', {"a b", "a c"}),
        ('def lower(): raise NotApplicable("a b")\ndef plan_statement(): lower()', {"a b"}),
        ('def plan_statement():\n with suppress(NotApplicable): raise NotApplicable("a b")', set()),
        ('Decision("answer", "a b")', set()),
        ("raise Declined(' '.join(words))", {"' '.join(words)"}),
    ],
)
def test_a_new_reason_is_found_and_named(code, expected):
    reasons = Program({"new.py": code}).reasons()
    assert set(reasons) == expected
    assert all(repr(reason) in fault for reason, fault in zip(reasons, faults(reasons, ""), strict=True))
