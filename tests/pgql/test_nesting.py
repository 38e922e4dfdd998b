"""A macro or a quantifier inside another gives what a plain computation of distances gives."""

import random
from itertools import product

import pytest
from neo4j.exceptions import ClientError

from rlc_graphdb import Settings
from rlc_rewriter.pgql.catalog import Catalog
from rlc_rewriter.pgql.tokens import Refused
from rlc_rewriter.pgql.translation import translate
from tests import multigraph

NODES = 6
CATALOG = Catalog(frozenset("NL"), frozenset("AB"), ("key", "name"))
MACROS = """PATH ab AS () -[:a]-> () -[:b]-> ()
PATH alias AS () -/:ab/-> ()
PATH abs AS () -/:ab+/-> ()
PATH aba AS (x) -/:ab/-> (y) -[:a]-> (z)
PATH asb AS () -[:a]->+ () -[:b]-> ()
PATH deep AS (x) -/:asb*/-> (:l) <-[:b]- (y)
PATH ring AS (x) -/:a+/-> (x) -[:b]-> ()
PATH picky AS () (-[:a]-> (x) WHERE x.key <> 1)+ (y) -[:b]-> (z) WHERE z.key <> 2
PATH fussy AS (x) -/:a+/-> (y) -/:b*/-> (z) WHERE x.key <> 0 AND y.key <> 3 AND z.key <> 4
PATH rising AS (x) -/:a+/-> (y) WHERE x.key < y.key
PATH tricky AS () -/:a*/-> () -[:b]-> (z) WHERE z.name <> '*/ /*rlc:nested '
"""


class Distances(dict):
    """Maps each pair of ends to the length of the shortest walk that fits. `a @ b` is one walk after another."""

    @classmethod
    def of(cls, triples):
        return cls({(s, t): length for s, t, length in sorted(triples, reverse=True)})

    def triples(self):
        return [(*ends, length) for ends, length in self.items()]

    def __matmul__(self, other):
        pairs = product(self.triples(), other.triples())
        return self.of((s, t, first + second) for (s, m, first), (n, t, second) in pairs if m == n)

    def times(self, lower, upper=None):
        power, found = self.of((key, key, 0) for key in range(NODES)), []
        for rounds in range(1 + (lower + NODES if upper is None else upper)):
            found += power.triples() * (rounds >= lower)
            power @= self
        return self.of(found)

    def where(self, test):
        return self.of(each for each in self.triples() if test(*each[:2]))

    @property
    def back(self):
        return self.of((t, s, length) for s, t, length in self.triples())


INDEXED = {
    "(s) -/:alias+/-> (t)": lambda a, b: (a @ b).times(1),
    "(s) -/:abs{2}/-> (t)": lambda a, b: (a @ b).times(2),
    "(s) <-/:aba+/- (t)": lambda a, b: (a @ b @ a).times(1).back,
    "(s) -/:asb/-> (t)": lambda a, b: a.times(1) @ b,
    "(s) <-/:asb{1,2}/- (t)": lambda a, b: (a.times(1) @ b).times(1, 2).back,
    "(s) -/:deep+/-> (t)": lambda a, b: ((a.times(1) @ b).times(0).where(lambda _, t: t % 2 == 0) @ b.back).times(1),
    "(s) -/:picky*/-> (t)": lambda a, b: (a.where(lambda _, t: t != 1).times(1) @ b.where(lambda _, t: t != 2)).times(
        0
    ),
    "(s) -/:fussy+/-> (t)": lambda a, b: (
        a.times(1).where(lambda s, t: s != 0 and t != 3) @ b.times(0).where(lambda _, t: t != 4)
    ).times(1),
    "ANY (s) (-[:a]->{2})+ (t)": lambda a, _: (a @ a).times(1),
    "ANY (s) (-[:a]->* -[:b]->?){2,} (t)": lambda a, b: (a.times(0) @ b.times(0, 1)).times(2),
    "ANY SHORTEST (s) ((-[e:a]-> <-[:a]-)+ (m) -/:ab?/-> -[:b]->)+ (t)": lambda a, b: (
        (a @ a.back).times(1) @ (a @ b).times(0, 1) @ b
    ).times(1),
}
SEARCHED = {
    "(s) -/:ring+/-> (t)": lambda a, b: (a.times(1).where(lambda s, t: s == t) @ b).times(1),
    "(s) -/:rising{2}/-> (t)": lambda a, _: a.times(1).where(lambda s, t: s < t).times(2, 2),
    "(s) -/:tricky+/-> (t)": lambda a, b: (a.times(0) @ b).times(1),
    "ANY (s) (-[:a]->{0} -[:b]->)+ (t)": lambda _, b: b.times(1),
    "ANY (s) ((-[:a]-> (x) WHERE x <> s)+ -[:b]->) (t)": lambda a, b: Distances.of(
        each
        for key in range(NODES)
        for each in (a.where(lambda _, t, key=key: t != key).times(1) @ b).triples()
        if each[0] == key
    ),
}


def load(plain, seed):
    chance = random.Random(seed)
    edges = [[chance.randrange(NODES), kind, chance.randrange(NODES)] for kind in "AAAAAABBB"]
    multigraph.load_edges(plain, NODES, edges)
    return [Distances({(s, t): 1 for s, kind, t in edges if kind == wanted}) for wanted in "AB"]


def run(driver, text, **values):
    records, summary, _ = driver.execute_query(
        MACROS + text, {str(at): each for at, each in enumerate(values.values(), 1)}
    )
    return sorted(map(tuple, records)), summary.metadata["rlc"]["route"]


@pytest.mark.parametrize(
    ("use_index", "use_mirror"),
    [("auto", True), *(pytest.param(*each, marks=pytest.mark.long) for each in [("auto", False), ("never", True)])],
)
def test_one_row_for_each_pair_of_ends(plain, open_wrapper, use_index, use_mirror):
    ours = open_wrapper(Settings(use_index=use_index, use_mirror=use_mirror))
    for seed in range(3):
        a, b = load(plain, seed)
        for source, judge in (INDEXED | SEARCHED).items():
            route = "answer" if use_index == "auto" and source in INDEXED else "database"
            assert run(ours, f"SELECT s.key, t.key FROM MATCH {source}") == (sorted(judge(a, b)), route), source


def test_a_pair_is_joined_or_not(plain, open_wrapper):
    ours, (a, b), seen = open_wrapper(Settings()), load(plain, 0), set()
    for s, t in product(range(NODES), repeat=2):
        is_joined = (s, t) in (a.times(1) @ b).times(1)
        text = "SELECT COUNT(*) FROM MATCH (s:n) -/:asb+/-> (t:n) WHERE s.key = ? AND t.key = ?"
        assert run(ours, text, s=s, t=t) == ([(is_joined,)], "answer")
        seen.add(is_joined)
    assert seen == {True, False}


@pytest.mark.parametrize(("use_index", "route"), [("auto", "witness"), ("never", "database")])
def test_the_steps_are_those_of_a_shortest_walk(plain, open_wrapper, use_index, route):
    ours = open_wrapper(Settings(use_index=use_index))
    text = """SELECT s.key AS a, t.key AS b, COUNT(e) FROM MATCH ANY SHORTEST (s) (-[:a]->* -[:b]->){2,} (t)
        ONE ROW PER STEP (x, e, y) WHERE x IS SOURCE OF e AND y IS DESTINATION OF e GROUP BY a, b"""
    for seed in range(3):
        a, b = load(plain, seed)
        assert run(ours, text) == (sorted((a.times(0) @ b).times(2).triples()), route)


def test_a_transaction_sees_its_own_writes(plain, open_wrapper):
    multigraph.load_edges(plain, 3, [[0, "A", 1], [2, "B", 2]])
    text = MACROS + "SELECT t.key FROM MATCH (s) -/:asb+/-> (t) WHERE s.key = 0"
    with open_wrapper(Settings()).session() as session, session.begin_transaction() as transaction:
        assert transaction.run(text).value() == []
        transaction.run("MATCH (s {key: 1}), (t {key: 2}) CREATE (s)-[:B]->(t)").consume()
        assert transaction.run(text).value() == [2]


def test_neo4j_by_itself_gives_no_wrong_rows_for_a_nested_pattern(plain):
    load(plain, 0)
    indexed = translate(MACROS + "SELECT t.key FROM MATCH (s) -/:asb+/-> (t)", CATALOG).indexed
    with pytest.raises(ClientError, match="by zero"):
        plain.execute_query(indexed)


def test_quantifiers_are_merged_just_where_they_leave_no_gap():
    bounds, longest = [(lower, upper) for lower in range(4) for upper in (*range(max(lower, 1), 5), "")], 40
    for (a, b), (c, d) in product(bounds, repeat=2):
        rounds = range(c, (d or longest) + 1)
        lengths = {n for k in rounds for n in range(k * a, min(k * (b or longest), longest) + 1)}
        text = translate(f"SELECT t FROM MATCH ANY (s) (->{{{a},{b}}}){{{c},{d}}} (t)", CATALOG).indexed
        has_gap = len(lengths) <= max(lengths) - min(lengths)
        merged = f"{{{min(lengths)},{max(lengths) if b and d else ''}}}"
        assert "rlc:nested" in text if has_gap else "rlc:nested" not in text and merged in text, (a, b, c, d)


DOUBLING = "".join(f"PATH m{at + 1} AS () -/:m{at}/-> () -/:m{at}/-> () " for at in range(60))


@pytest.mark.parametrize(
    ("text", "message"),
    [
        ("SELECT t FROM MATCH ALL (s) (->{2} <-){1,3} (t)", "only with one path for each pair"),
        ("SELECT t FROM MATCH ALL SHORTEST (s) (->+ <-)+ (t)", "only with one path for each pair"),
        ("SELECT t FROM MATCH ANY CHEAPEST (s) (->+ <- COST 1)+ (t)", "only with one path for each pair"),
        ("SELECT t FROM MATCH ANY TRAIL (s) (->+ <-)+ (t)", "nested quantifiers under a path mode"),
        ("SELECT COUNT(e) FROM MATCH ANY (s) (-[e]->+ <-)+ (t)", "reading e outside its nested quantifiers"),
        ("SELECT t FROM MATCH ANY (s) (-[e]->+ <-[f]- WHERE e <> f)+ (t)", "reading e outside its nested quantifiers"),
        ("SELECT t FROM MATCH ANY (s) ((x) (-> (x))+ <-)+ (t)", "x stands both inside and outside"),
        ("SELECT t FROM MATCH ANY (s) ((x) (-> (y) WHERE x <> y)+ <-)+ (t)", "of the quantified pattern around it"),
        (f"{DOUBLING} SELECT t FROM MATCH (s) -/:m60/-> (t)", "nesting more than 16"),
        (f"SELECT t FROM MATCH ANY (s) {'(' * 6}->{' <-)+' * 6} (t)", "or 5 deep"),
    ],
    ids=lambda each: each[-40:],
)
def test_refusals_name_their_cause(text, message):
    with pytest.raises(Refused, match=message):
        translate(text, CATALOG)
