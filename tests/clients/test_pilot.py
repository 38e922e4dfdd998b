"""An owner pilots one statement of a running service, watches it, and turns it off."""

import json
import os
import socket
import subprocess
import sys
import threading
import time
from concurrent.futures import ThreadPoolExecutor
from contextlib import contextmanager
from urllib.request import ProxyHandler, build_opener

import pytest

from rlc_graphdb.storage.control_file import LOOK_SECONDS
from rlc_rewriter.fingerprint import fingerprint_id
from tests.clients.test_libraries import RUN, environment_with
from tests.driver.statements import PAIR, TARGETS
from tests.freshness.steps import until
from tests.metrics.samples import by_label, samples_in
from tests.multigraph import TANGLE, load_edges

WORKERS = 3
SERVICE = f"""
import os, time, fastapi, neo4j
TEXTS = {{"pair": {PAIR!r}, "targets": {TARGETS!r}}}
app = fastapi.FastAPI()
driver = neo4j.AsyncGraphDatabase.driver(os.environ["URI"], auth=("neo4j", os.environ["PASSWORD"]))

@app.get("/{{name}}")
async def ask(name: str, s: int, t: int):
    began = time.monotonic()
    records, summary, _ = await driver.execute_query(TEXTS[name], s=s, t=t)
    seconds, values = time.monotonic() - began, [record[0] for record in records]
    return {{"worker": os.getpid(), "values": values, "seconds": seconds, **summary.metadata["rlc"]}}
"""


@contextmanager
def steady_writer(driver):
    is_done = threading.Event()

    def write():
        while not is_done.wait(0.1):
            driver.execute_query("CREATE (:Other)-[:A]->(:Other)")

    with ThreadPoolExecutor(1) as pool:
        writing = pool.submit(write)
        try:
            yield
        finally:
            is_done.set()
        writing.result()


@contextmanager
def service(variables):
    with socket.create_server(("127.0.0.1", 0)) as listener:
        options = [f"--workers={WORKERS}", "--timeout-worker-healthcheck=120", f"--fd={listener.fileno()}", "web:app"]
        web = subprocess.Popen([*RUN, "-m", "uvicorn", *options], env=variables, pass_fds=[listener.fileno()])
        try:
            yield f"http://127.0.0.1:{listener.getsockname()[1]}"
        finally:
            web.terminate()
            web.wait(60)


def replies_of_every_worker(url):
    replies = []

    def get(_):
        with build_opener(ProxyHandler({})).open(url, timeout=120) as response:
            return json.load(response)

    def has_met_them_all():
        replies.extend(pool.map(get, range(WORKERS)))
        return len({reply["worker"] for reply in replies}) == WORKERS

    with ThreadPoolExecutor(WORKERS) as pool:
        until(has_met_them_all)
    return replies


@pytest.mark.skipif(os.name == "nt", reason="the workers share a socket by its descriptor")
def test_one_statement_is_piloted_watched_and_turned_off(server, plain, tmp_path):
    # Each end has a tangle of its own, so Neo4j does not finish from whichever it starts.
    tangles = [[s + at, kind, t + at] for at in (0, 30) for s in TANGLE for kind in "AB" for t in TANGLE]
    load_edges(plain, 42, [*tangles, [20, "A", 21], [21, "B", 22]])
    (tmp_path / "web.py").write_text(SERVICE)
    (metrics := tmp_path / "metrics").mkdir()
    variables = environment_with(["fastapi", "uvicorn"], tmp_path, URI=server.uri, PASSWORD=server.auth[1]) | {
        "RLC_USE_INDEX": "auto",
        "RLC_ALLOW": fingerprint_id(PAIR),
        "RLC_CONTROL_FILE": str(tmp_path / "control"),
        "PROMETHEUS_MULTIPROC_DIR": str(metrics),
    }

    def rlc(*arguments):
        return subprocess.check_output([sys.executable, "-m", "rlc_graphdb", *arguments], env=variables, text=True)

    with steady_writer(plain), service(variables) as url:
        others = replies_of_every_worker(f"{url}/targets?s=20&t=0")
        assert all(reply["values"] == [22] and "not on the allow list" in reply["reason"] for reply in others)

        # Neo4j alone would never finish this call.
        piloted = replies_of_every_worker(f"{url}/pair?s=0&t=30")
        assert [reply for reply in piloted if reply["values"] != [False] or reply["route"] == "database"] == []

        samples = samples_in(rlc("metrics"))
        counts, seconds = (by_label(samples, f"rlc_{name}_total") for name in ("statements", "statement_seconds"))
        assert (counts.pop("database"), sum(counts.values())) == (len(others), len(piloted))
        assert sum(seconds[route] for route in counts) == pytest.approx(sum(r["seconds"] for r in piloted), rel=0.5)

        rlc("switch", "off", fingerprint_id(PAIR))
        time.sleep(LOOK_SECONDS)
        turned_off = replies_of_every_worker(f"{url}/pair?s=20&t=22")
        assert all(reply["values"] == [True] and "deny list" in reply["reason"] for reply in turned_off)
        assert {reply["worker"] for reply in turned_off} == {reply["worker"] for reply in piloted}
