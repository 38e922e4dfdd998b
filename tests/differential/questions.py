"""Random questions about the paths of one pattern, which `spellings` then writes in many ways.

Conditions and endings are templates. Their fields are terms: `start`, `end`, `start_key`, `end_key`, `length`,
`nodes`, `relationships` and `path`. No result depends on the direction in which the pattern is written.
"""

from dataclasses import dataclass

from tests.differential.patterns import Pattern
from tests.differential.scope import Scope


@dataclass(frozen=True)
class StepTest:
    """A step passes if its `value` passes. The value's field is the step, and the other two have the value."""

    listed: str
    value: str
    passes: str
    fails: str
    may_be_null: bool = True


@dataclass(frozen=True)
class StepFilter:
    """All nodes or relationships must pass a test, but perhaps for the one at the start and the one at the end."""

    test: StepTest
    skips_start: bool
    skips_end: bool


@dataclass(frozen=True)
class End:
    labels: str
    pin: str | None
    """The parameter that its key must equal, if there is one."""


@dataclass(frozen=True)
class Question:
    start: End
    middle: str
    end: End
    is_start_bound: bool
    """Whether an earlier clause finds the start."""
    conditions: tuple[str, ...]
    step_filters: tuple[StepFilter, ...]
    ending: str
    writes: bool


_MIDDLES = ["-[:A*]->"] * 3 + ["-[:A|B*]->"] * 3 + ["<-[:A|B*]-", "-[:A|B*0..]->", "-[:A|B*1..10]-", "-[*..4]->"]
_MIDDLES += ["-[:A|B]->+", "<-[:A]-{1,5}", "-[:A|B*2..]->", "(()-[:A]->()-[:B]->())+"]
_STEP_TESTS = [
    StepTest("nodes", "{}", "NOT {}:M", "{}:M", may_be_null=False),
    StepTest("nodes", "{}", "{}:L", "NOT {}:L", may_be_null=False),
    StepTest("nodes", "{}", "{} <> {{start}}", "{} = {{start}}"),
    StepTest("nodes", "{}.key", "{} <> $t", "{} = $t"),
    StepTest("nodes", "{}.key", "{} % 4 > 0", "NOT {} % 4 > 0"),
    StepTest("nodes", "{}.flag", "{} <> true", "{} = true"),
    StepTest("relationships", "type({})", "{} <> 'B'", "{} = 'B'", may_be_null=False),
    StepTest("relationships", "{}.w", "{} > 1", "NOT {} > 1"),
    StepTest("relationships", "{}.w", "{} >= $w", "NOT {} >= $w"),
    StepTest("relationships", "{}.w", "{} <> $w", "{} = $w"),
    StepTest("relationships", "{}.none", "{} <> 1", "{} = 1"),
]
_CONDITIONS = [
    "{end_key} <> $t",
    "{end_key} IN $keys",
    "{end}:L",
    "{end}.flag = false",
    "{start} <> {end}",
    "{start_key} < {end_key}",
    "{length} <= 3",
    "{length} < $w",
    "{length} > 1",
]
_ENDINGS = [
    *["RETURN DISTINCT {end_key}"] * 3,
    "RETURN DISTINCT {end}",
    "RETURN DISTINCT {start_key}, {end_key}",
    "RETURN DISTINCT {start_key} AS k ORDER BY k",
    "RETURN DISTINCT {end_key} AS k ORDER BY k LIMIT 3",
    "RETURN DISTINCT {end_key}, {length}",
    "RETURN count(DISTINCT {end})",
    "RETURN {start_key} AS k, count(DISTINCT {end}) AS total",
    "RETURN max({end_key})",
    "RETURN count(*) > 0",
    "RETURN count(*)",
    "RETURN {end_key} AS k, count(*) AS total",
    "RETURN {end_key}",
    "RETURN {end_key} AS k, min({length}) AS hops",
    "RETURN max({length})",
    "RETURN {length} AS hops ORDER BY hops LIMIT 2",
    "RETURN {end_key} «LIMIT 2¦»",
    "UNWIND {nodes} AS element RETURN DISTINCT element.key",
    "UNWIND {relationships} AS element RETURN count(DISTINCT element)",
]
# Some of these give the same graph and counters when they are done once for each end, and the others only seem to.
_WRITES = [
    *["DETACH DELETE {end}"] * 3,
    "DETACH DELETE {start}, {end}",
    "DETACH DELETE {end} RETURN count(*)",
    "DELETE {end}",
    "SET {end}:Seen",
    "SET {end}:L",
    "SET {end}:Seen RETURN DISTINCT {end}.key",
    "SET {end}:Seen RETURN {end}.key",
    "SET {end}:Seen REMOVE {end}:Seen",
    "REMOVE {end}:L",
    "REMOVE {end}.flag",
    "SET {end}.seen = 1",
    "SET {end}.flag = null",
    "SET {end} += {{seen: true}}",
    "SET {end}.visits = coalesce({end}.visits, 0) + 1",
    "MERGE ({start})-[:R]->({end})",
    "MERGE ({start})-[made:R]->({end}) ON MATCH SET made.again = true",
    "MERGE (:Made {{key: {end}.key}})",
    "CREATE ({start})-[:R]->({end})",
    "FOREACH (element IN {relationships} | DELETE element)",
    "FOREACH (element IN {nodes} | SET element:Seen)",
]


def _step_filter(chance, test):
    share = 0.35 if test.listed == "nodes" else 0.1
    # The start itself always fails the test that compares a node with it.
    return StepFilter(test, chance.random() < (0.9 if "start" in test.passes else share), chance.random() < share)


def random_question(chance, writes=0.0):
    """Draw a question. `writes` is the share of those that end in a write."""
    if chance.random() < 0.7:
        middle = chance.choice(_MIDDLES)
    else:
        middle = Pattern(chance, Scope(), declares=False).middle(legacy=chance.random() < 0.5, most=1)
    start_pin, end_pin = chance.choices([("$s", None), ("$s", "$t"), (None, "$t"), (None, None)], [12, 2, 2, 1])[0]
    is_write = chance.random() < writes
    # A slice is read for each start that a step's filter names, so it is not pushed for an open start.
    tests = [test for test in _STEP_TESTS if start_pin or "start" not in test.passes]
    return Question(
        End(":N" if start_pin else chance.choice([":N", ":L"]), start_pin),
        middle,
        End(chance.choice(["", "", ":N"] if end_pin else ["", "", "", ":L", ":M"]), end_pin),
        is_start_bound=chance.random() < 0.3,
        conditions=tuple(chance.sample(_CONDITIONS, chance.choices([0, 1, 2], [6, 4, 1])[0])),
        step_filters=tuple(
            _step_filter(chance, test) for test in chance.sample(tests, chance.choices([0, 1, 2], [10, 8, 1])[0])
        ),
        ending=chance.choice(_WRITES if is_write else _ENDINGS),
        writes=is_write,
    )
