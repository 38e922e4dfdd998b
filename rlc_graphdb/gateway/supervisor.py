"""Several workers, each a process with its own mirrors, that accept from one socket."""

from __future__ import annotations

import logging
import multiprocessing
import os
import signal
import socket
import threading
import time
from contextlib import suppress
from typing import Any

from rlc_graphdb.gateway.options import Options
from rlc_graphdb.gateway.worker import Worker

_REPORT_SECONDS = 5

_log = logging.getLogger(__name__)


def log_to_stderr(level: int) -> None:
    """The driver's own logger stays silent: at its debug level it logs parameters."""
    handler = logging.StreamHandler()
    handler.setFormatter(logging.Formatter("%(asctime)s %(levelname)s %(message)s"))
    logging.getLogger("rlc_graphdb").addHandler(handler)
    logging.getLogger("rlc_graphdb").setLevel(level)
    logging.getLogger("neo4j").addHandler(logging.NullHandler())


class Supervisor:
    """Has the methods of a `Worker`. One that dies is replaced."""

    def __init__(self, options: Options, listener: socket.socket) -> None:
        self.is_ending = False
        self._options, self._listener = options, listener
        self._asking = threading.Lock()
        self._children = [self._spawn() for _ in range(options.workers)]

    def report(self) -> list[dict[str, Any]]:
        reports: list[dict[str, Any]] = []
        with self._asking:
            for _, pipe in self._children:
                with suppress(OSError, EOFError):
                    while pipe.poll():
                        pipe.recv()
                    pipe.send(None)
                    reports += pipe.recv() if pipe.poll(_REPORT_SECONDS) else []
        return reports

    def end(self, *_: object) -> None:
        self.is_ending = True

    def run(self) -> None:
        for number in signal.SIGTERM, signal.SIGINT:
            signal.signal(number, self.end)
        while not self.is_ending:
            for place, (process, _) in enumerate(self._children):
                if not process.is_alive() and not self.is_ending:
                    _log.warning("A worker ended with status %s, and is replaced", process.exitcode)
                    self._children[place] = self._spawn()
            time.sleep(0.2)
        self._listener.close()
        for process, _ in self._children:
            process.terminate()
        for process, _ in self._children:
            process.join()

    def _spawn(self) -> tuple[Any, Any]:
        context = multiprocessing.get_context("spawn")
        ours, theirs = context.Pipe()
        level = logging.getLogger("rlc_graphdb").level
        process = context.Process(target=_work, args=(self._options, self._listener, theirs, level))
        process.start()
        theirs.close()
        return process, ours


def _work(options: Options, listener: socket.socket, pipe: Any, level: int) -> None:
    log_to_stderr(level)
    worker = Worker(options, listener)

    def answer() -> None:
        with suppress(OSError, EOFError):
            while True:
                pipe.recv()
                pipe.send(worker.report())
        # The parent has been killed, and its port must come free.
        os._exit(1)

    threading.Thread(target=answer, daemon=True).start()
    worker.run()
