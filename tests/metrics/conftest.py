"""Each front end with a way to read its metrics, its spans and its log, before a proxy that may hold requests up."""

import asyncio
import json
import logging
import time
from contextlib import ExitStack

import pytest
from prometheus_client import generate_latest

import rlc_graphdb
from rlc_graphdb.gateway.bolt import messages as m
from tests.gateway.running import Gateway
from tests.hedging.conftest import Blocking, Wire, tangle
from tests.metrics.samples import samples_in
from tests.proxy import Proxy

__all__ = ["tangle"]

_TRACING = """
from opentelemetry import trace
from opentelemetry.sdk.trace import TracerProvider, export
provider = TracerProvider()
exporter = export.ConsoleSpanExporter(out=open({!r}, "w"), formatter=lambda span: span.to_json(None) + "\\n")
provider.add_span_processor(export.SimpleSpanProcessor(exporter))
"""


class FrontEnd:
    """`delays` holds up each request that has one of these bytes. Samples count from when this was made."""

    def __init__(self, name, server, stack, folder, monkeypatch, caplog):
        self.name, self.wire, self.delays, self._spans = name, Wire(), {}, folder / "spans"
        self._server, self._stack, self._monkeypatch, self._caplog = server, stack, monkeypatch, caplog
        self._proxy, self._gateway, self._before = stack.enter_context(Proxy(server.port, self._note)), None, {}

    def connect(self, traced=False, **settings):
        prelude = _TRACING.format(str(self._spans)) if traced else ""
        if self.name == "gateway":
            for name, value in settings.items():
                self._monkeypatch.setenv(f"RLC_{name.upper()}", str(value))
            prelude = prelude and f"{prelude}trace.set_tracer_provider(provider)"
            self._gateway = self._stack.enter_context(Gateway(self._server, uri=self._proxy.uri, prelude=prelude))
            self.wire.take()
            return self._stack.enter_context(self._gateway.driver())
        if traced:
            # A process can set its provider only once.
            exec(prelude, names := {})
            self._stack.enter_context(names["exporter"].out)
            self._monkeypatch.setattr("opentelemetry.trace.get_tracer_provider", lambda: names["provider"])
        options = {"auth": self._server.auth, "rlc": rlc_graphdb.Settings(**settings)}
        if self.name == "wrapper":
            driver = rlc_graphdb.GraphDatabase.driver(self._proxy.uri, **options)
        else:
            # Each call runs in the context that the test has just then.
            loop = self._stack.enter_context(asyncio.Runner()).get_loop()
            inner = rlc_graphdb.AsyncGraphDatabase.driver(self._proxy.uri, **options)
            driver = Blocking(inner, loop.run_until_complete)
        self._before = {key: value for key, value in self.samples().items() if "mirror_" not in key[0]}
        return self._stack.enter_context(driver)

    def samples(self):
        found = samples_in(self._gateway.get("/metrics")[1] if self._gateway else generate_latest().decode())
        found.subtract(self._before)
        return found

    def spans(self):
        return [json.loads(line) for line in self._spans.read_text().splitlines()]

    def log(self):
        """This ends a gateway."""
        self._stack.close()
        if self._gateway:
            return self._gateway.log
        return "\n".join(each.getMessage() for each in self._caplog.records if each.levelno >= logging.WARNING)

    def runs(self):
        return sum(kind == m.RUN for burst in self.wire.bursts for kind, _ in burst)

    def _note(self, data):
        self.wire.note(data)
        time.sleep(sum(seconds for part, seconds in self.delays.items() if part in data))


@pytest.fixture(params=["wrapper", "async wrapper", "gateway"])
def front_end(request, server, tangle, tmp_path, monkeypatch, caplog):
    with ExitStack() as stack:
        yield FrontEnd(request.param, server, stack, tmp_path, monkeypatch, caplog)
