"""No answer is stale or wrong, while others write at the same time. `tests.histories` has them take turns."""

import threading
from collections import Counter
from concurrent.futures import ThreadPoolExecutor

import pytest

from tests import multigraph
from tests.driver.statements import PAIR, ask, graph_of

pytestmark = pytest.mark.parametrize("has_feed", [False, True], ids=["fingerprints", "feed"])


def test_writers_and_readers_at_once(connect, plain, has_feed):
    """One writer lengthens a chain, and another deletes and creates nodes, so that ids are reused."""
    multigraph.load_edges(plain, 1, [])
    ours, longest, stop = connect(), [0], threading.Event()
    count = "MATCH (:N {key: 0})(()-[:A]->()-[:B]->())+(x) RETURN count(DISTINCT x)"

    def lengthen():
        while not stop.wait(0.01 if has_feed else 0.15):
            text = "MATCH (s:N {key: $n}) CREATE (s)-[:A]->()-[:B]->(:N {key: $n + 1})"
            plain.execute_query(text, n=longest[0])
            longest[0] += 1

    def churn():
        kind = "A" if has_feed else "Other"
        while not stop.wait(0.005):
            plain.execute_query(f"MATCH (n:P) DETACH DELETE n FINISH UNION CREATE (:P)-[:{kind}]->(:P) FINISH")

    def read():
        routes = Counter()
        for _ in range(100):
            least = longest[0]
            linked, first = ask(ours, PAIR, graph_of, s=0, t=least)
            (reached,), second = ask(ours, count, graph_of)
            assert linked == [least > 0]
            assert least <= reached <= longest[0] + 1
            routes.update([first, second])
        return routes

    with ThreadPoolExecutor(4) as threads:
        writers = [threads.submit(lengthen), threads.submit(churn)]
        try:
            routes = sum((each.result() for each in [threads.submit(read), threads.submit(read)]), Counter())
        finally:
            stop.set()
    assert [each.result() for each in writers] == [None, None]
    assert longest[0] > 1
    assert routes["mirror" if has_feed else "slice"] > 250, routes
