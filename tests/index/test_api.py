"""The public `Index`: its keys, its answers and its errors. `from_neo4j` is tested with the export."""

import doctest
import random
import subprocess
import sys

import numpy as np
import pytest

from rlc_graphdb.api import Index
from rlc_graphdb.api import index as index_module

PAYMENTS = [("ann", "debits", "p1"), ("p1", "credits", "bo"), ("bo", "debits", "p2"), ("p2", "credits", "cy")]
PAID = "(debits/credits)+"
NODES = 30


def alternating_closure(edges):
    """The pairs of (0/1)+, by joining until nothing is new."""
    rounds = {(s, t) for s, a, m in edges for n, b, t in edges if (a, b) == (0, 1) and m == n}
    pairs = set(rounds)
    while new := {(s, t) for s, m in pairs for n, t in rounds if m == n} - pairs:
        pairs |= new
    return pairs


def from_columns(edges):
    return Index.from_arrays(*map(np.array, zip(*edges, strict=True)))


@pytest.mark.parametrize("prepared", [False, True])
@pytest.mark.parametrize(
    ("build", "key"),
    [
        (Index.from_edges, str),
        (Index.from_edges, lambda number: ("node", number)),
        (from_columns, int),
        (from_columns, lambda number: number * 10**15),
        (from_columns, lambda number: -number),
    ],
    ids=["strings", "tuples", "dense", "sparse", "negative"],
)
def test_answers_are_those_of_a_plain_search(build, key, prepared):
    chance = random.Random(1)
    edges = [(key(chance.randrange(NODES)), chance.randrange(2), key(chance.randrange(NODES))) for _ in range(70)]
    nodes = sorted({end for source, _, target in edges for end in (source, target)})
    closure = alternating_closure(edges)
    pairs = [(source, target) for source in nodes for target in nodes]
    expected = [pair in closure for pair in pairs]
    assert 0 < sum(expected) < len(expected)
    index = build(edges)
    if prepared:
        index.prepare("(0/1)+")
    assert [index.reaches(source, target, "(0/1)+") for source, target in pairs] == expected
    answers = index.reaches_many((source for source, _ in pairs), [target for _, target in pairs], "(0/1)+")
    assert (answers.dtype, answers.tolist()) == (np.bool_, expected)
    for node in nodes:
        assert sorted(index.targets(node, "(0/1)+")) == [other for other in nodes if (node, other) in closure]
        assert sorted(index.sources(node, "(0/1)+")) == [other for other in nodes if (other, node) in closure]


def test_integer_types_are_named_by_their_digits():
    assert Index.from_arrays([0, 1], [7, 10**12], [1, 2]).targets(0, f"7/{10**12}") == [2]
    assert Index.from_edges([("a", 1, "b"), ("b", "1", "c"), ("c", np.int8(1), "d")]).targets("a", "1{3}") == ["d"]


def test_numbers_without_edges_are_nodes():
    index = Index.from_arrays([0], [0], [2], node_count=5)
    assert [number for number in range(-1, 7) if number in index] == [0, 1, 2, 3, 4]
    assert index.targets(4, "0*") == [4]
    assert not Index.from_arrays([0], [0], [2]).reaches(1, 2, "0+")


def test_empty_graphs_and_batches():
    for index in Index.from_edges([]), Index.from_arrays([], [], []):
        assert index.reaches_many([], [], "!()").tolist() == []
        assert 0 not in index


@pytest.mark.parametrize("prepared", [False, True])
@pytest.mark.parametrize("key", [-1, 3, 2**70, "1", 1.5, None])
def test_an_unknown_node_is_named(key, prepared):
    for index in Index.from_arrays([0, 1], [0, 0], [1, 2]), Index.from_edges([(0, 0, 1), (1, 0, 2)]):
        if prepared:
            index.prepare("0*")
        for ask, *ends in [
            (index.reaches, key, 0),
            (index.reaches, 0, key),
            (index.reaches_many, [0, 0], [1, key]),
            (index.targets, key),
            (index.sources, key),
        ]:
            with pytest.raises(KeyError, match=f"no node {key!r} "):
                ask(*ends, "0*")


@pytest.mark.parametrize(
    ("ask", "error", "cause"),
    [
        (lambda index: index.reaches("ann", "bo", "DEBITS+"), ValueError, "'DEBITS'.*did you mean 'debits'"),
        (lambda index: index.prepare("!xyz"), ValueError, "'xyz'.*it has 'debits', 'credits'"),
        (lambda index: index.targets("ann", "(debits"), ValueError, "position 7"),
        (lambda index: index.targets("ann", "debits/[Person]"), ValueError, "node label 'Person'"),
        (lambda index: index.reaches("ann", "bo", ["debits"]), TypeError, "must be a string"),
        (lambda index: index.reaches(["ann"], "bo", PAID), TypeError, "hashable"),
        (lambda index: index.reaches(7, "bo", PAID), KeyError, "such as the str 'ann'"),
        (lambda index: index.reaches_many("ann", ["bo"], PAID), TypeError, "collection of keys"),
        (lambda index: index.reaches_many(np.array([["ann"]]), ["bo"], PAID), ValueError, "one-dimensional"),
        (lambda index: index.reaches_many(["ann"], [], PAID), ValueError, "1 sources, 0 targets"),
        (lambda _: Index.from_edges([*PAYMENTS, ("a", "b")]), ValueError, "Edge 4 "),
        (lambda _: Index.from_edges(("ann", "pay", "bob")), ValueError, "Edge 0 "),
        (lambda _: Index.from_edges([("a", "b", [])]), ValueError, "Edge 0 "),
        (lambda _: Index.from_edges([("a", None, "b")]), TypeError, "type must be"),
        (lambda _: Index.from_edges("edges.csv"), TypeError, "not one string"),
        (lambda _: Index.from_arrays([0.5], [0], [1]), TypeError, "sources must be integers"),
        (lambda _: Index.from_arrays([0], [0, 0], [1]), ValueError, "differ in length"),
        (lambda _: Index.from_arrays([0], [0], [5], node_count=5), ValueError, "below 5"),
        (lambda _: Index.from_neo4j("a URI"), TypeError, "neo4j.Driver"),
    ],
)
def test_bad_input_is_named(ask, error, cause):
    index = Index.from_edges(PAYMENTS)
    with pytest.raises(error, match=cause):
        ask(index)
    assert index.reaches("ann", "cy", PAID)


def test_the_driver_is_not_imported():
    script = "import sys; from rlc_graphdb import Index; Index.from_edges([]); print('neo4j' in sys.modules)"
    assert subprocess.check_output([sys.executable, "-c", script], text=True) == "False\n"


def test_the_docstring_is_true():
    assert tuple(doctest.testmod(index_module)) == (0, 2)


def test_a_file_is_read_in_the_encoding_that_is_named(tmp_path):
    path = tmp_path / "edges.csv"
    path.write_text("source,type,target\nЮля,knows,Яш\n", "cp1251")
    assert Index.from_file(path, encoding="cp1251").targets("Юля", "knows") == ["Яш"]
