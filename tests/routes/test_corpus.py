"""Neo4j accepts every rewrite of a statement that others wrote or that is generated, with the same columns.

A seeded sample is checked, and with `TEST_CORPUS=all` every statement that the rewriter changes.
"""

import json
import os
import random

import pytest
from neo4j.exceptions import Neo4jError

from rlc_rewriter.plan import best_choice, blank_answers, reworded_choice
from rlc_rewriter.planner import plan_statement
from tests.differential.statements import random_statement

SAMPLE = 5
WHOLE = os.environ.get("TEST_CORPUS") == "all"


@pytest.fixture(scope="module", params=["generated", "public"])
def plans(request):
    if request.param == "generated":
        texts = [random_statement(random.Random(seed), False).text for seed in range(5 * SAMPLE)]
    else:
        with open(request.getfixturevalue("shared") / "data/cypher/queries.jsonl", encoding="utf-8") as rows:
            texts = sorted({row["query"] for row in map(json.loads, rows) if row["valid"]})
    changed = [plan for plan in map(plan_statement, texts) if plan.sites]
    return changed if WHOLE else random.Random(0).sample(changed, min(SAMPLE, len(changed)))


def rewrites(plan):
    """Yield each text to be explained, with its parameters and whether it must have the statement's columns."""
    choices = [best_choice(plan.sites), reworded_choice(plan.sites)]
    before = ()
    for site in plan.sites:
        ways = [*site.rewrites, *filter(None, [site.reworded])]
        for rewrite in ways:
            choices.append((rewrite,))
            for lookup in rewrite.lookups:
                yield f"EXPLAIN {plan.probe(before, lookup)}", blank_answers((*before, rewrite)), False
        before += tuple(ways[:1])
    for choice in filter(None, dict.fromkeys(choices)):
        yield plan.explained(choice), blank_answers(choice), True


def columns(session, explained, parameters):
    result = session.run(explained, parameters)
    result.consume()
    return result.keys()


@pytest.mark.timeout(3600 if WHOLE else 300)
def test_rewrites_are_accepted_with_the_same_columns(plans, plain):
    faults, checked = [], 0
    with plain.session(notifications_min_severity="OFF") as session:
        for plan in plans:
            try:
                expected = columns(session, plan.explained(()), {})
            except Neo4jError:
                # It is valid in another version, or with a plugin's procedures.
                continue
            checked += 1
            for text, parameters, keeps_columns in rewrites(plan):
                try:
                    found = columns(session, text, parameters)
                except Neo4jError as error:
                    faults.append(f"{plan.text}\n  as {text}\n  {error.message}")
                else:
                    if keeps_columns and found != expected:
                        faults.append(f"{plan.text}\n  as {text}\n  has {found}, not {expected}")
    print(f"{checked} of {len(plans)} statements checked")
    assert not faults, "\n\n".join(faults)
    assert checked * 2 > len(plans)
