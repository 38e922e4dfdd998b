"""A relay on loopback that adds a round-trip time, half of it in each direction. It does not limit throughput.

python -m benchmarks.relay PORT MILLISECONDS    prints its own port, and ends when its input is closed
"""

import select
import socket
import subprocess
import sys
import threading
from collections import deque
from collections.abc import Iterator
from contextlib import contextmanager, suppress
from time import monotonic

# A thread wakes about this much later than it has asked to.
_WAKING_SECONDS = 0.00015


@contextmanager
def delayed(port: int, milliseconds: float) -> Iterator[str]:
    """Yield the URI of a relay to the server at this port. With no delay, it is the server's own."""
    if not milliseconds:
        yield f"bolt://127.0.0.1:{port}"
        return
    command = [sys.executable, "-m", "benchmarks.relay", str(port), str(milliseconds)]
    with subprocess.Popen(command, stdin=subprocess.PIPE, stdout=subprocess.PIPE) as process:
        yield f"bolt://127.0.0.1:{int(process.stdout.readline())}"


def _carry(source: socket.socket, target: socket.socket, seconds: float) -> None:
    """Reading goes on while earlier bytes wait for their time. The end of the stream is delayed like them."""
    waiting: deque[tuple[float, bytes]] = deque()
    sources = [source]
    with suppress(OSError):
        while sources or waiting:
            if select.select(sources, [], [], max(0, waiting[0][0] - monotonic()) if waiting else None)[0]:
                waiting.append((monotonic() + seconds, source.recv(1 << 20)))
                sources = sources if waiting[-1][1] else []
            while waiting and waiting[0][0] <= monotonic():
                target.sendall(waiting.popleft()[1])
    with suppress(OSError):
        target.shutdown(socket.SHUT_RDWR)


def _serve(client: socket.socket, port: int, seconds: float) -> None:
    with suppress(OSError), client, socket.create_connection(("127.0.0.1", port)) as server:
        for end in client, server:
            end.setsockopt(socket.IPPROTO_TCP, socket.TCP_NODELAY, 1)
        back = threading.Thread(target=_carry, args=(server, client, seconds), daemon=True)
        back.start()
        _carry(client, server, seconds)
        back.join()


def main() -> None:
    port, seconds = int(sys.argv[1]), max(0, float(sys.argv[2]) / 2000 - _WAKING_SECONDS)
    listener = socket.create_server(("127.0.0.1", 0))

    def accept() -> None:
        while True:
            threading.Thread(target=_serve, args=(listener.accept()[0], port, seconds), daemon=True).start()

    threading.Thread(target=accept, daemon=True).start()
    print(listener.getsockname()[1], flush=True)
    sys.stdin.read()


if __name__ == "__main__":
    main()
