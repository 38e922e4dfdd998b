"""The admin port: health, readiness, metrics and the status page. It runs in threads of its own."""

from __future__ import annotations

import json
import socket
import threading
from collections.abc import Callable, Iterator
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from types import SimpleNamespace
from typing import Any

from prometheus_client import generate_latest
from prometheus_client.core import GaugeMetricFamily, Metric

from rlc_graphdb.gateway.status_page import page
from rlc_graphdb.metrics import Counter
from rlc_graphdb.metrics.families import counter_family, families

_TEXT = "text/plain; charset=utf-8"
_OUTCOMES = ("accepted", "refused", "malformed", "timed_out", "server_unreachable")
_CONNECTIONS = Counter("rlc_connections", "Connections by what became of them.", "outcome", known=_OUTCOMES)
_POLICY = "default-src 'none'; style-src 'unsafe-inline'; img-src data:"


class Admin(ThreadingHTTPServer):
    daemon_threads = True

    def __init__(
        self, listener: socket.socket, report: Callable[[], dict[str, Any]], is_ready: Callable[[], bool]
    ) -> None:
        super().__init__(("", 0), _Handler, bind_and_activate=False)
        self.socket.close()
        self.socket, self._report, self._is_ready = listener, report, is_ready
        threading.Thread(target=self.serve_forever, name="rlc-admin", daemon=True).start()

    def respond(self, path: str) -> tuple[int, str, str]:
        match path.partition("?")[0]:
            case "/healthz" | "/health":
                return 200, _TEXT, "alive\n"
            case "/readyz" | "/ready":
                return (200, _TEXT, "ready\n") if self._is_ready() else (503, _TEXT, "not ready\n")
            case "/metrics":
                registry: Any = SimpleNamespace(collect=lambda: _metrics(self._report()))
                return 200, "text/plain; version=0.0.4; charset=utf-8", generate_latest(registry).decode()
            case "/status.json":
                facts = {name: each for name, each in self._report().items() if name != "metrics"}
                return 200, "application/json", json.dumps(facts)
            case "/" | "/status":
                return 200, "text/html; charset=utf-8", page(self._report(), self._is_ready())
        return 404, _TEXT, "There are /, /healthz, /readyz, /metrics and /status.json\n"

    def handle_error(self, *_: Any) -> None:
        """A client that goes away is no news."""


class _Handler(BaseHTTPRequestHandler):
    server: Admin
    timeout = 10

    def do_GET(self) -> None:
        status, kind, text = self.server.respond(self.path)
        body = text.encode(errors="replace")
        self.send_response(status)
        headers = {"Content-Type": kind, "Content-Length": str(len(body)), "Cache-Control": "no-store"}
        for name, value in (
            headers | {"Content-Security-Policy": _POLICY, "X-Content-Type-Options": "nosniff"}
        ).items():
            self.send_header(name, value)
        self.end_headers()
        if self.command == "GET":
            self.wfile.write(body)

    do_HEAD = do_GET

    def log_message(self, *_: Any) -> None:
        pass


def _metrics(report: dict[str, Any]) -> Iterator[Metric]:
    yield from families(report["metrics"], report["mirrors"])
    connections = dict(report["connections"])
    yield GaugeMetricFamily("rlc_open_connections", "Clients connected now.", connections.pop("open", 0))
    yield counter_family(_CONNECTIONS, connections)
