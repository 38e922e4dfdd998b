"""Runs a server for as long as its owner lives: `python guardian.py OWNER_PID HOME COMMAND...`.

An owner that is killed cannot stop its server, so this process stands between the two. A line on standard input asks
for an orderly stop that keeps HOME. If the input ends instead, the owner is gone or done: the server is killed and
HOME removed. Linux's parent-death signal would not do, since it fires when the starting *thread* ends.

Only the standard library may be imported here.
"""

import os
import shutil
import signal
import subprocess
import sys
import threading
import time
from contextlib import suppress

ORDERLY_STOP_SECONDS = 10


def guard(owner: int, home: str, command: list[str]) -> int:
    stop_asked, abandoned = threading.Event(), threading.Event()

    def listen() -> None:
        while os.read(0, 64):
            stop_asked.set()
        abandoned.set()

    signal.signal(signal.SIGTERM, lambda *_: abandoned.set())
    threading.Thread(target=listen, daemon=True).start()
    server = subprocess.Popen(command, stdin=subprocess.DEVNULL)
    deadline = None
    while server.poll() is None:
        # A forked child of the owner holds the pipe open, so its end alone would miss the owner's death.
        if os.name == "posix" and os.getppid() != owner:
            abandoned.set()
        if stop_asked.is_set() and deadline is None:
            server.terminate()
            deadline = time.monotonic() + ORDERLY_STOP_SECONDS
        if abandoned.is_set() or (deadline is not None and time.monotonic() > deadline):
            server.kill()
        with suppress(subprocess.TimeoutExpired):
            server.wait(0.1)
    if abandoned.is_set():
        shutil.rmtree(home, ignore_errors=True)
    return server.returncode


if __name__ == "__main__":
    sys.exit(guard(int(sys.argv[1]), sys.argv[2], sys.argv[3:]))
