"""Gives statements spans, where the application has set OpenTelemetry up. Otherwise that library is never loaded."""

from __future__ import annotations

import sys
from collections.abc import Mapping
from functools import lru_cache
from importlib import import_module
from time import monotonic, time_ns
from typing import Any

_TRACE = "opentelemetry.trace"
_tracer_of = lru_cache(1)(lambda provider: provider.get_tracer("rlc_graphdb"))


def start_span(began: float, metadata: object) -> Any:
    """Return a span that began at this `monotonic` time, or None if it would not be recorded.

    Its parent is the current span. Where there is none, as at the gateway, the transaction's metadata may name one.
    """
    if (trace := sys.modules.get(_TRACE)) is None:
        return None
    provider, parent = trace.get_tracer_provider(), None
    if type(provider) is trace.ProxyTracerProvider:
        return None
    if isinstance(metadata, Mapping) and "traceparent" in metadata:
        parent = _named_parent(trace, metadata)
    start = time_ns() - int(1e9 * (monotonic() - began))
    span = _tracer_of(provider).start_span("rlc statement", parent, trace.SpanKind.CLIENT, start_time=start)
    return span if span.is_recording() else None


def end_span(span: Any, attributes: Mapping[str, Any], error: str | None) -> None:
    """The span is told only the name of an error, since its message may quote a value."""
    span.set_attributes(attributes)
    if error:
        trace = sys.modules[_TRACE]
        span.set_attribute("error.type", error)
        span.set_status(trace.Status(trace.StatusCode.ERROR))
    span.end()


def _named_parent(trace: Any, metadata: Mapping[str, Any]) -> Any:
    if trace.get_current_span().get_span_context().is_valid or not isinstance(metadata["traceparent"], str):
        return None
    reader = import_module(f"{_TRACE}.propagation.tracecontext").TraceContextTextMapPropagator()
    return reader.extract({"traceparent": metadata["traceparent"]})
