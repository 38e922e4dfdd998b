"""The respeller keeps a question's meaning, and the comparison notices a write that was done too seldom."""

import random

import pytest

from tests import multigraph
from tests.differential.comparison import ask_neo4j, fault_in, outcome
from tests.differential.graphs import random_graph
from tests.differential.questions import random_question
from tests.differential.spellings import RESPELLINGS, spelled
from tests.differential.statements import Statement

QUESTIONS = 6


def test_neo4j_gives_the_same_for_a_respelling(plain):
    graph = random_graph(random.Random(0))
    multigraph.load_edges(plain, graph.nodes, graph.edges)
    for seed in range(QUESTIONS):
        chance = random.Random(seed)
        question = random_question(chance, writes=0.2)
        plainest, other = spelled(question, chance), spelled(question, chance, chance.sample(RESPELLINGS, 5))
        for values in (graph.parameters(chance) for _ in range(4)):
            expected, allowed = ask_neo4j(plain, plainest, values)
            found = outcome(plain, other.text, values, writes=other.writes)
            # A column with no alias is named by its spelling.
            found.columns = expected.columns
            assert not expected.error, plainest.text
            assert not fault_in(found, expected, allowed, plainest), (plainest.text, other.text, values)


@pytest.mark.parametrize(
    ("write", "other", "fault"),
    [
        ("DETACH DELETE x", "WITH DISTINCT x DETACH DELETE x", None),
        ("DELETE x", "WITH DISTINCT x DELETE x", None),
        ("SET x.seen = 1", "WITH DISTINCT x SET x.seen = 1", "other counters"),
        ("SET x.seen = 1", "SET x.seen = 2", "another graph"),
    ],
)
def test_writes_are_compared_and_rolled_back(plain, write, other, fault):
    multigraph.load_edges(plain, 2, [[0, "A", 1], [0, "A", 1]])
    statement = Statement(f"MATCH ()-[:A]->(x) {write}", writes=True)
    expected, found = (outcome(plain, f"MATCH ()-[:A]->(x) {each}", {}, writes=True) for each in (write, other))
    assert not expected.error
    assert str(fault_in(found, expected, expected, statement)).startswith(str(fault))
    assert plain.execute_query("MATCH (x) WHERE x.seen IS NULL RETURN count(x)").records[0][0] == 2
