"""When the public `Index` builds labels, and how long it keeps them."""

import threading
import time
import weakref
from concurrent.futures import ThreadPoolExecutor
from itertools import permutations

import numpy as np
import pytest

from rlc_graphdb.api import Index, expressions
from rlc_graphdb.index import Reachability, lazy

LENGTH = 2000


def new_chain():
    return Index.from_arrays(np.arange(LENGTH), np.zeros(LENGTH, int), np.arange(LENGTH) + 1)


@pytest.fixture
def chain():
    return new_chain()


def reachability(index, text):
    return index._expressions.get(text).reachability


def test_a_few_questions_build_nothing(chain, monkeypatch):
    monkeypatch.setattr(lazy, "BUILD_SECONDS", 60)
    assert chain.reaches(0, 5, "0+")
    assert chain.reaches_many([0, 5] * 50, [5, 0] * 50, "0+").tolist() == [True, False] * 50
    assert not reachability(chain, "0+").prepared


def test_many_questions_build_labels_and_none_waits(chain, monkeypatch):
    began, may_end, prepare = threading.Event(), threading.Event(), Reachability.prepare

    def slow_prepare(self, **options):
        began.set()
        may_end.wait(30)
        prepare(self, **options)

    monkeypatch.setattr(Reachability, "prepare", slow_prepare)
    deadline = time.monotonic() + 30
    while "0+" not in chain._expressions.labelled:
        assert time.monotonic() < deadline
        building = began.is_set()
        assert chain.reaches(0, LENGTH, "0+")
        assert not chain.reaches(LENGTH, 0, "0+")
        if building and not may_end.is_set():
            assert not reachability(chain, "0+").prepared
            may_end.set()
    assert reachability(chain, "0+").prepared


@pytest.mark.parametrize("fails", [False, True])
def test_a_large_batch_builds_labels_if_it_can(chain, monkeypatch, caplog, fails):
    def no_memory(self, **options):
        raise MemoryError

    if fails:
        monkeypatch.setattr(Reachability, "prepare", no_memory)
    sources, targets = np.random.default_rng(0).integers(LENGTH, size=(2, 5000))
    assert np.array_equal(chain.reaches_many(sources, targets, "0+"), sources < targets)
    assert reachability(chain, "0+").prepared != fails
    assert caplog.text.count("could not be built") == fails


def test_spellings_share_their_labels(chain):
    chain.prepare("0+")
    assert reachability(chain, " (0){1,} ").prepared


def test_only_unused_expressions_are_dropped(monkeypatch):
    monkeypatch.setattr(expressions, "MOST_EXPRESSIONS", 4)
    chain = new_chain()
    chain.prepare("0*")
    pinned, busy, idle = (reachability(chain, text) for text in ("0*", "0+", "0?"))
    busy.prepare()
    for steps in range(2, 20):
        assert chain.targets(0, f"0{{{steps}}}") == [steps]
        assert chain.reaches(0, 1, "0+")
    assert len(chain._expressions._recent.held) == 4
    assert reachability(chain, "0*") is pinned
    assert reachability(chain, "0+") is busy
    assert reachability(chain, "0?") is not idle


@pytest.mark.parametrize("method", ["kbs", "product"])
def test_hundreds_of_small_expressions_are_all_kept(method):
    index = Index.from_edges((kind, kind, kind + 1) for kind in range(20))
    index.prepare_all(2, method=method)
    kept = {}
    for a, b in permutations(range(20), 2):
        assert index.reaches(a, min(a + 2, 20), f"({a}/{b})+") == (b == a + 1)
        kept[f"({a}/{b})+"] = reachability(index, f"({a}/{b})+")
    assert all(reachability(index, text) is first for text, first in kept.items())


def test_expressions_are_dropped_for_their_scratch(monkeypatch):
    monkeypatch.setattr(expressions, "MOST_BYTES", LENGTH)
    chain = new_chain()
    idle, searched = reachability(chain, "0*"), reachability(chain, "0+")
    assert reachability(chain, "0*") is idle
    assert chain.reaches(0, 1, "0+")
    assert reachability(chain, "0+") is searched
    assert reachability(chain, "0*") is not idle


def test_threads_share_an_index_while_it_builds_and_drops(monkeypatch):
    monkeypatch.setattr(expressions, "MOST_EXPRESSIONS", 3)
    chain = new_chain()
    monkeypatch.setattr(lazy, "BUILD_SECONDS", 0)
    monkeypatch.setattr(lazy, "BUILD_SECONDS_PER_ELEMENT", 0)

    def ask(seed):
        for source, target, least in np.random.default_rng(seed).integers(1, [20, 20, 6], (150, 3)).tolist():
            assert chain.reaches(source, target, f"0{{{least},}}") == (target - source >= least)

    with ThreadPoolExecutor(4) as pool:
        list(pool.map(ask, range(4)))


def test_an_index_is_freed_with_its_last_reference():
    index = Index.from_edges([("a", "r", "b")])
    index.prepare("r+")
    graph = weakref.ref(index._graph)
    del index
    assert graph() is None
