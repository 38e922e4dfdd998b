"""On random multigraphs, a pattern gives what a plain listing of walks gives, with the index and without."""

import random
import re
from collections import Counter

import pytest

from rlc_graphdb import GraphDatabase, Settings
from tests import multigraph

NODES, LONGEST = 5, 8
# A word has a small letter for an edge that is followed, and a capital for one that is taken backwards.
REACHING = {
    "MATCH (s) -/:a+/-> (t)": "a+",
    "MATCH (s) <-/:a|b*/- (t)": "[AB]*",
    "MATCH (s) -/:a{2,}/-> (t)": "aa+",
    "MATCH (s) -/:a+/- (t)": "[aA]+",
    "MATCH (s) -/:twice+/-> (t)": "(aa)+",
    "MATCH (s) <-/:both{1,2}/- (t)": "(BA){1,2}",
    "MATCH ANY (s) (-[:a]-> () <-[:a]-)+ (t)": "(aA)+",
    "MATCH ANY SHORTEST (s) ((x) -[:a]-> (y) -[:a]-> (z) -[:b]-> ())* (t)": "(aab)*",
    "GRAPH_TABLE (g MATCH (s) (-[IS a]-> -[IS b]->)+ (t) KEEP ANY COLUMNS (s, t))": "(ab)+",
}
MACROS = "PATH twice AS () -[:a]-> () -[:a]-> () PATH both AS () -[:a]-> () -[:b]-> () "


def shortest(walks, count=None):
    lengths = sorted(len(ids) for _, ids in walks)
    return lengths[:count] if count else [length for length in lengths if length == lengths[0]]


def lengths_of(keeps):
    return lambda walks: [len(ids) for vertices, ids in walks if keeps(vertices, ids)]


def differ(items):
    return len(set(items)) == len(items)


COUNTING = {
    "ANY SHORTEST (s) -[e:a]->{2,} (t)": ("aa+", lambda walks: shortest(walks, 1)),
    "ALL SHORTEST (s) -[e:a]-+ (t)": ("[aA]+", shortest),
    "ALL SHORTEST (s) -[e:a|b]->* (t)": ("[ab]*", shortest),
    "SHORTEST 3 (s) -[e]->{1,6} (t)": ("[ab]{1,6}", lambda walks: shortest(walks, 3)),
    "ALL (s) -[e:a]-{,3} (t)": ("[aA]{0,3}", lengths_of(lambda *_: True)),
    "ALL TRAIL (s) -[e:a]-+ (t)": ("[aA]+", lengths_of(lambda _, ids: differ(ids))),
    "ALL ACYCLIC (s) -[e]->+ (t)": ("[ab]+", lengths_of(lambda vertices, _: differ(vertices))),
    "ALL SIMPLE (s) -[e]->+ (t)": ("[ab]+", lengths_of(lambda each, _: differ(each[1:]) and differ(each[:-1]))),
    "SHORTEST 2 ACYCLIC (s) -[e]->+ (t)": ("[ab]+", lambda walks: shortest([w for w in walks if differ(w[0])], 2)),
}


def listed(edges, pattern):
    """The walks that fit, by their two ends. The graphs are so small that each shortest one is among them."""
    letters = set(re.findall("[abAB]", pattern))
    steps = [(s, kind.lower(), t, at) for at, (s, kind, t) in enumerate(edges)]
    steps = [step for step in steps + [(t, kind.upper(), s, at) for s, kind, t, at in steps] if step[1] in letters]
    pending, found = [((vertex,), "", ()) for vertex in range(NODES)], {}
    for vertices, word, ids in pending:
        if re.fullmatch(pattern, word):
            found.setdefault((vertices[0], vertices[-1]), set()).add((vertices, ids))
        if len(ids) < LONGEST:
            pending += [((*vertices, t), word + kind, (*ids, at)) for s, kind, t, at in steps if s == vertices[-1]]
    return found


@pytest.fixture
def graphs(plain, server):
    def each(use_index):
        with GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index=use_index)) as ours:
            for seed in range(3):
                chance = random.Random(seed)
                edges = [[chance.randrange(NODES), kind, chance.randrange(NODES)] for kind in "AAAABB"]
                multigraph.load_edges(plain, NODES, edges)
                yield ours, edges

    return each


@pytest.mark.parametrize(("use_index", "route"), [("always", "answer"), ("never", "database")])
def test_one_row_for_each_pair_of_ends(graphs, use_index, route):
    for ours, edges in graphs(use_index):
        for source, pattern in REACHING.items():
            records, summary, _ = ours.execute_query(f"{MACROS} SELECT s.key AS a, t.key AS b FROM {source}")
            assert sorted(map(tuple, records)) == sorted(listed(edges, pattern)), source
            assert summary.metadata["rlc"]["route"] == route, source


@pytest.mark.parametrize("use_index", ["always", "never"])
def test_goals_and_modes(graphs, use_index):
    for ours, edges in graphs(use_index):
        for source, (pattern, kept) in COUNTING.items():
            expected = [(*ends, length) for ends, walks in listed(edges, pattern).items() for length in kept(walks)]
            records, summary, _ = ours.execute_query(f"SELECT s.key AS a, t.key AS b, COUNT(e) FROM MATCH {source}")
            assert Counter(map(tuple, records)) == Counter(expected), source
            assert (summary.metadata["rlc"]["route"] in ("answer", "witness")) == (use_index == "always"), source


def test_the_index_gives_the_edges_of_walks_and_their_number(graphs, server):
    texts = [
        "SELECT s.key AS a, t.key AS b, COUNT(*) FROM MATCH ALL (s) -[:a|b]-{1,5} (t) GROUP BY a, b",
        "SELECT COUNT(*) FROM MATCH ALL (s) (-[e]-> (x) WHERE x.key <> 1){1,4} (t)",
        "SELECT s.key, LISTAGG(x.key, ',') FROM MATCH ALL (s) (-[:a]- (x)){,3} (t)",
        "SELECT s.key AS a, t.key AS b, COUNT(x.key) FROM MATCH TOP 4 SHORTEST (s) (-[:a]-> (x))* (t)",
    ]
    with GraphDatabase.driver(server.uri, auth=server.auth, rlc=Settings(use_index="never")) as alone:
        for ours, _ in graphs("auto"):
            for text in texts:
                (found, report), (expected, _) = (multigraph.outcome(each, text, {}) for each in (ours, alone))
                assert (found, report["route"] in ("answer", "witness")) == (expected, True), text


def test_walks_differ_from_trails_and_two_patterns_share_an_edge(plain, server):
    multigraph.load_edges(plain, 2, [[0, "A", 0]])
    with GraphDatabase.driver(server.uri, auth=server.auth) as ours:
        for source in "(s) -/:twice+/-> (t)", "(s) -> () -> (t)", "((s) -> (t), (s) -> (t))":
            assert ours.execute_query(f"{MACROS} SELECT COUNT(*) FROM MATCH {source}").records[0][0] == 1
        assert ours.execute_query("SELECT COUNT(*) FROM MATCH ALL TRAIL (s) -> () -> (t)").records[0][0] == 0
